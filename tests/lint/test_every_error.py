"""One run reports each independent contradiction once, by date, with the lines that make it."""

import pytest
from helpers.support import make_ward

from nsp_dsl import lint
from nsp_dsl.lint.schedules import bans

APRIL = {"period": "2027-04", "nurses": "{A: [senior], B: [senior], C: [], E: []}"}


def errors(rules, **sections):
    """Each error as its code, its day of the month, and its rules by their place in `rules`."""
    found = lint(make_ward("\n".join(rules), **APRIL | sections))
    return [
        (
            error.code,
            error.day and error.day.day,
            {span.line - 5 for span in (error.span, *error.related) if span.text in rules},
        )
        for error in found
        if error.severity == "error"
    ]


def messages(rules, **sections):
    found = lint(make_ward("\n".join(rules), **APRIL | sections))
    return [error.message for error in found if error.severity == "error"]


def test_five_kinds_of_conflict_do_not_mask_each_other():
    rules = [
        "staff D 2",
        "staff N at least 1 for senior",
        "forbid N D",
        "consecutive work at most 5",
        "assign D for E on 22..27",
        "assign off for C, E on 20",
        "together D for C with E on 15",
        "apart D for C, E on 15",
        "assign D for C on 15",
        "assign off for A, B on 10",
        "assign N for C on 3",
        "assign D for C on 4",
    ]
    assert errors(rules) == [
        ("request-breaks-rule", 4, {2, 10, 11}),
        ("day-short", 10, {1, 9}),
        ("day-collides", 15, {6, 7, 8}),
        ("day-short", 20, {0, 1, 5}),  # though C and E each have no schedule
        ("request-breaks-rule", 27, {3, 4}),
    ]


SEVERAL_FOR_ONE_NURSE = [
    "forbid N D",
    "count N at most 1",
    "count D at least 31 for A",
    "assign N for A on 3",
    "assign D for A on 4",
    "assign N for A on 12",
    "assign D for A on 13",
    "assign off for A on 20",
    "avoid off for A on 20",
]


def test_one_nurse_has_an_error_for_each_contradiction():
    assert errors(SEVERAL_FOR_ONE_NURSE) == [
        ("no-row", None, {2}),
        ("request-breaks-rule", 3, {1, 3, 5}),
        ("request-breaks-rule", 4, {0, 3, 4}),
        ("request-breaks-rule", 13, {0, 5, 6}),
        ("requests-collide", 20, {7, 8}),
    ]


def test_patterns_too_many_to_single_out_still_give_an_error(monkeypatch):
    monkeypatch.setattr(bans, "_MOST_STATES", 0)
    rules = ["forbid N D", "assign N for A on 3", "assign D for A on 4"]
    assert errors(rules) == [("request-breaks-rule", 4, {0, 1, 2})]


def test_days_that_are_short_for_different_reasons_are_different_errors():
    rules = ["staff D 4", "assign off for A on 9, 16", "assign off for B on 2"]
    assert errors(rules) == [("day-short", 2, {0, 2}), ("day-short", 9, {0, 1})]
    assert messages(rules)[1].endswith("the same rules fail on Fri 16 Apr")


def test_a_band_that_no_day_can_meet_is_one_error_whoever_is_on_leave():
    rules = ["staff D 5", "assign off for A on 9", "assign off for B on 12"]
    assert errors(rules) == [("day-short", 1, {0})]


def test_a_short_day_does_not_mask_a_short_period_on_the_same_line():
    rules = ["staff N 1", "assign off on 9", "count N at most 5"]
    assert errors(rules) == [("period-short", None, {0, 2}), ("day-short", 9, {0, 1})]


def test_a_shortage_is_not_told_again_on_the_day_that_it_is_carried_to():
    rules = ["staff D 4 on 9", "after D require N", "assign off for A on 10"]
    assert errors(rules) == [("day-short", 9, {0, 1, 2})]


def test_each_week_that_requests_overfill_is_an_error():
    rules = ["count D at most 2 per week", "assign D for A on 5..7", "assign D for A on 19..21"]
    assert errors(rules) == [
        ("request-breaks-rule", 5, {0, 1}),
        ("request-breaks-rule", 19, {0, 2}),
    ]


def test_overlapping_windows_with_one_cause_are_one_error():
    assert len(errors(["count D at most 2 in any 7 days", "assign D for A on 12..14"])) == 1


@pytest.mark.parametrize("rule", ["count off at most 1", "forbid off off"])
def test_a_rule_that_many_nurses_requests_break_is_one_error_that_cites_them_all(rule):
    requests = [f"assign off for {name} on {day}..{day + 1}" for day, name in enumerate("ABCE", 7)]
    assert [lines for _, _, lines in errors([rule, *requests])] == [{0, 1, 2, 3, 4}]
    assert messages([rule, *requests])[0].endswith("requests of B, C, E fail in the same way")
    assert len(errors([rule, *requests[:2]])) == 2


def test_like_histories_are_one_error():
    found = messages(["after N require N", "avoid N on 1"], extra="history: {A: N, C: D N, E: D}")
    assert found == [
        "after the history 'N', no shift is left for A on Thu 1 Apr, not even a day off; "
        "the same rules fail for C"
    ]


def test_every_barred_nurse_is_traced_however_many_there_are():
    names = [f"P{number}" for number in range(12)]
    requests = [f"assign N for {name} on 8" for name in names]
    found = errors(["staff D 1 on 9", "forbid N D", *requests], nurses=f"[{', '.join(names)}]")
    assert found == [("day-short", 9, set(range(14)))]


def test_each_day_on_which_a_pair_is_parted_is_an_error():
    rules = [
        "together N for C with A",
        "assign N for C on 6, 16",
        "assign off for A on 6",
        "assign D for A on 16",
    ]
    assert errors(rules) == [("cannot-hold", 6, {0, 1, 2}), ("cannot-hold", 16, {0, 1, 3})]


def test_a_condition_is_followed_both_ways():
    link = "if assign off for A then staff D at least 1 for B"
    forwards = [link, "assign off for A on 6", "staff N at least 1 for senior on 6"]
    backwards = [link, "avoid D for B on 6", "apart work for A, C on 6", "avoid off for C on 6"]
    assert errors(forwards) == [("day-collides", 6, {0, 1, 2})]
    assert errors(backwards) == [("day-collides", 6, {0, 1, 2, 3})]
