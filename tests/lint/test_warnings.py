"""When the warnings about unfit rosters are given, and that their advice is safe to follow."""

import re

import pytest
from helpers.support import make_ward, solve_here, valid_rosters

from nsp_dsl import lint
from nsp_dsl.lint.overlaps import roster_overlaps

MONTH = {"period": "2027-02", "nurses": "[A, B, C, E]"}
TIMED = "{D: {time: 07:00-15:00}, N: {time: 21:00-09:00}}"
STAFFING = "staff D 1\nstaff N 1\n"


def warnings(code, rules, **sections):
    return [found for found in lint(make_ward(rules, **sections)) if found.code == code]


def advice(warning):
    return re.findall(r"'([a-z]+ [^']+)'", warning.hint)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("", "nothing limits runs or load: any nurse may work all 28 days in a row"),
        ("consecutive N at most 3\nconsecutive D at most 5", "any nurse may work all 28 days"),
        ("count N at most 8", "any nurse may work all 28 days"),
        ("consecutive work at most 5 soft 0", "any nurse may work all 28 days"),
        ("consecutive work at most 5 for A, B, C", "load: E may work all 28 days"),
        (
            "count off at least 8",
            "nothing limits runs of work: any nurse may work 15 days in a row",
        ),
        ("assign off on 3, 25", "any nurse may work 15 days in a row"),
    ],
)
def test_a_ward_in_which_a_nurse_may_work_for_weeks_is_warned(rules, message):
    (warning,) = warnings("no-limit", STAFFING + rules, **MONTH)
    assert message in warning.message


@pytest.mark.parametrize(
    "rules",
    [
        "consecutive work at most 5",
        "consecutive work at most 5 soft",
        "interval off at most 6 soft",
        "forbid work{6}",
        "after work{5} require off off soft",
        "count off at least 1 per week soft",
        "hours at most 48 in any 7 days",
        "rest at least 35h per week",
        "count work at most 12",
        "balance work within 1",
        "assign off on Sun",
    ],
)
def test_any_rule_that_objects_to_a_long_run_is_a_limit(rules):
    assert not warnings("no-limit", STAFFING + rules, shifts=TIMED, **MONTH)


def test_a_ward_that_closes_on_sundays_or_plans_one_week_needs_no_limit():
    assert not warnings("no-limit", "staff D 1 on not Sun\nstaff work 0 on Sun", **MONTH)
    assert not warnings("no-limit", STAFFING, nurses="[A, B]")


@pytest.mark.parametrize(
    ("rules", "is_warned"),
    [
        ("", True),
        ("forbid D N", True),
        ("forbid N D on weekdays", True),
        ("rest at least 11h for A", True),
        ("avoid N soft", True),
        ("rest at least 11h", False),
        ("rest at least 11h soft", False),
        ("rest at least 24h after N", False),
        ("forbid N D soft", False),
        ("after N require off off soft", False),
        ("count N D at most 0", False),
        ("avoid N for A\navoid D for B", False),
    ],
)
def test_shifts_that_overlap_are_warned_of_unless_a_rule_objects(rules, is_warned):
    assert len(warnings("shifts-overlap", rules, shifts=TIMED, nurses="[A, B]")) == is_warned


@pytest.mark.parametrize(
    "shifts",
    [
        "{D: {time: 07:00-19:00}, N: {time: 19:00-07:00}}",
        "{E: {time: 16:00-00:30}, N: {time: 00:00-09:00, continues: E}}",
        "{N: {time: 21:00-09:00}, AL: {time: 08:00-16:00, leave: true}}",
        "{N: {time: 21:00-09:00}, Other: {time: 00:00-23:59}}",
    ],
)
def test_shifts_that_only_touch_or_are_not_two_duties_do_not_overlap(shifts):
    assert not warnings("shifts-overlap", "", shifts=shifts)


def test_a_roster_is_warned_of_each_overlap_even_from_the_history():
    ward = make_ward("forbid N D soft", shifts=TIMED, extra="history: {A: N D N}")
    found = roster_overlaps(ward, {"A": ["D", "N", "N", "off", "D", "N", "D"]})
    assert [warning.message for warning in found] == [
        "A has N on Sun 4 Apr and D on Mon 5 Apr, which overlap by 2h",
        "A has N on Sat 10 Apr and D on Sun 11 Apr, which overlap by 2h",
    ]


KILLED = {
    "after N require off off": ["after N require N|off", "after N off require off"],
    "after N N require off": ["after N N require N|off"],
    "forbid N work": ["forbid N D"],
    "rest at least 16h": ["rest at least 16h after N"],
    "forbid (not D) N\nforbid N D": [],
}


@pytest.mark.parametrize("killer", KILLED)
def test_the_spelling_that_was_meant_allows_the_run_and_all_that_the_line_did(killer):
    sections = {"shifts": TIMED, "period": "2027-04-05..2027-04-09"}
    limit = "\nconsecutive N at most 3"
    (warning,) = warnings("kills-rule", killer + limit, **sections)
    assert warning.span.text == killer.splitlines()[0]
    assert warning.related[-1].text == limit.strip()
    assert advice(warning) == KILLED[killer]
    if KILLED[killer]:
        meant = make_ward("\n".join(KILLED[killer]) + limit, **sections)
        before, after = valid_rosters(make_ward(killer + limit, **sections)), valid_rosters(meant)
        assert before.keys() < after.keys()
        assert not any("NNN" in "".join(line) for (line,) in before)
        assert any("NNN" in "".join(line) for (line,) in after)
        assert "kills-rule" not in [found.code for found in lint(meant)]


@pytest.mark.parametrize(
    "dead",
    [
        "consecutive N at least 2",
        "consecutive N 2..3 soft",
        "after N N require off off",
        "forbid N N N",
        "interval not N at most 2",
    ],
)
def test_any_rule_that_takes_a_run_for_granted_can_be_killed(dead):
    (warning,) = warnings("kills-rule", f"after N require off\n{dead}")
    assert warning.message.startswith("this line bans N on 2 days running")


def test_a_line_that_kills_another_is_named_even_beside_the_error_that_it_causes():
    found = lint(make_ward("consecutive N 2..3\nafter N require off\nstaff N 1"))
    assert {"day-short", "kills-rule"} <= {diagnostic.code for diagnostic in found}


@pytest.mark.parametrize(
    "rules",
    [
        "after N require off off",
        "after N require off off\nconsecutive N at most 1",
        "after N (not N) require off\nconsecutive N at most 3",
        "after N require off off for A\nconsecutive N at most 3",
        "after N require off off on Mon\nconsecutive N at most 3",
        "consecutive work at most 2\nconsecutive N at most 3",
        "forbid D D D\nforbid N N\nforbid N D\nconsecutive work at most 5",
    ],
)
def test_a_rule_that_still_has_a_point_or_is_plainly_outdone_is_not_killed(rules):
    assert not warnings("kills-rule", rules, nurses="[A, B]")


def test_following_every_hint_leaves_a_tight_ward_possible():
    rules = "staff D|N 1\nassign N on 1\nassign D on 2..28"
    shifts = TIMED.replace("}}", "}, X: {time: 09:00-12:00}}")
    sections = {"period": "2027-02", "shifts": shifts}
    found = lint(make_ward(rules.replace("2..28", "2..27"), **sections))
    assert {warning.code for warning in found} == {"no-limit", "shifts-overlap", "shift-unstaffed"}
    added = [rule for warning in found for rule in advice(warning)]
    assert len(added) == 3
    assert solve_here(make_ward("\n".join([rules, *added]), **sections), "sat")[0] == "optimal"


@pytest.mark.parametrize("rule", ["count N at most 0", "avoid N"])
def test_a_shift_that_is_switched_off_gets_no_warning_unless_it_is_wanted(rule):
    assert lint(make_ward(f"staff D 1\n{rule}")) == ()
    assert warnings("shift-unreachable", f"staff N 1 soft\n{rule}")


@pytest.mark.parametrize(
    "rules", ["count N at most 2\ncount N at most 2 soft", "assign D on 6\navoid N on 6"]
)
def test_rules_that_merely_agree_get_no_warning(rules):
    assert not warnings("implied-rule", rules)
