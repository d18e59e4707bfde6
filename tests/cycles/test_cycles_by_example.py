"""What cyclic wards say, refuse, explain and hand on."""

from datetime import date
from math import inf

import pytest
from helpers.explaining import edited, explained
from helpers.support import errors_of, make_ward, parse, solve_here, ward_text

from nsp_dsl import InputError, check, cover, load, repair, swap
from nsp_dsl.cli.main import main
from nsp_dsl.columns.decomposition import decompose
from nsp_dsl.columns.penalties import Aim
from nsp_dsl.lint.overlaps import roster_overlaps
from nsp_dsl.report.marks import Marks
from nsp_dsl.report.words import describe

TIMED = "{D: {time: 06:00-14:00}, N: {time: 22:00-07:00}}"
EIGHT_DAYS = "2027-04-05..2027-04-12"


def lines(**texts):
    return {name: text.replace("-", "off").split() for name, text in texts.items()}


@pytest.mark.parametrize(
    ("cyclic", "roster", "message"),
    [
        (
            "true",
            lines(A="D - D D D D D", B="- D - - - - -"),
            "A has a run of 6 days of D from Wed 7 Apr to Mon 12 Apr: 2 too many",
        ),
        (
            "true",
            lines(A="D D D D D D D", B="- - - - - - -"),
            "A has D on every day of the cycle, so the run never ends",
        ),
        (
            "rotating",
            lines(A="- - - - D D D", B="D D - - - - -"),
            "B has a run of 5 days of D from Fri 2 Apr to Tue 6 Apr: 1 too many",
        ),
        (
            "rotating",
            lines(A="D D D D D D D", B="D D D D D D D"),
            "A has D on every day of the cycle, so the run never ends",
        ),
    ],
)
def test_a_run_across_the_wrap_is_one_violation_with_its_cells_marked(cyclic, roster, message):
    ward = make_ward("consecutive D at most 4", nurses="[A, B]", extra=f"cyclic: {cyclic}")
    (found,) = check(ward, roster).violations
    assert describe(found, ward, roster) == message
    marked = [
        roster[name][ward.period.day_of(when)] for name, when in Marks(ward, roster, [found]).cells
    ]
    assert marked == ["D"] * found.found


def test_windows_and_days_that_come_round():
    def misses(rule, line, **sections):
        ward = make_ward(rule, extra="cyclic: true", **sections)
        return [found.amount for found in check(ward, lines(A=line)).violations]

    assert misses("count D at most 3 per week", "D D D D - - - -", period=EIGHT_DAYS) == [1] * 4
    assert misses("count D at most 0 after N", "D - - - - - N") == [1]
    assert misses("assign off on 5\navoid N on day before granted days off", "- - - - - - N") == [1]
    assert misses("count D at most 1 per month", "D D" + " -" * 26, period="2027-02") == [1]
    assert misses("forbid dead ends\nconsecutive D at most 2", "- - - - - D D") == []


def test_shifts_that_overlap_across_the_wrap_are_warned_of():
    ward = make_ward("staff D at most 1", shifts=TIMED, nurses="[A, B]", extra="cyclic: rotating")
    (found,) = roster_overlaps(ward, lines(A="- - - - - - N", B="D - - - - - -"))
    assert found.message.startswith("A has N on Sun 11 Apr and D on Mon 12 Apr")


@pytest.mark.parametrize(
    ("rule", "sections"),
    [
        ("forbid N D", {"extra": "history: {A: D}"}),
        ("forbid N D", {"extra": "since: 2027-03-01"}),
        ("forbid N D", {"extra": "carried: {A: {nights: 1}}"}),
        ("forbid N D", {"nurses": "{A: {from: 2027-04-06}}"}),
        ("forbid N D", {"nurses": "{A: {until: 2027-04-10}}"}),
        ("assign off on 2027-04-12", {}),
        ("let leave = 2027-04-12..2027-04-14\nassign off on leave", {}),
        ("consecutive N at least 2 cut at edges", {}),
        ("count N at most 8 per month", {}),
        ("counter nights = N per week", {}),
        ("avoid N on every 3 days from 2027-04-05", {}),
        ("avoid N on day before granted days off", {}),
        ("avoid N during 00:00-24:00 on Mon for A", {}),
        ("staff D 1 on Mon..Fri", {"period": EIGHT_DAYS}),
        ("let busy = weekends\nstaff D 1 on busy", {"period": EIGHT_DAYS}),
        ("balance weekends with work within 1", {"period": EIGHT_DAYS}),
        ("weekends off at least 1", {"period": EIGHT_DAYS}),
    ],
)
def test_what_cannot_repeat_is_refused(rule, sections):
    text = ward_text(rule, **{"shifts": TIMED, "nurses": "[A, B]"} | sections)
    assert [found.code for found in errors_of(f"{text}cyclic: rotating")] == ["not-in-a-cycle"]


def test_the_key_and_its_warning():
    (error,) = errors_of(ward_text("forbid N D", extra="cyclic: weekly"))
    assert error.message == "expected true, false or rotating, but found 'weekly'"
    assert not make_ward("forbid N D", extra="cyclic: false").period.is_cyclic
    ward = make_ward("avoid N for A\navoid D for all", nurses="[A, B]", extra="cyclic: rotating")
    assert [(found.code, found.span.line) for found in ward.warnings] == [("some-lines-only", 5)]


def test_a_posted_cycle_is_not_changed_for_one_occasion():
    ward = make_ward("staff D 1", nurses="[A, B]", extra="cyclic: true")
    roster, day = lines(A="D D D D - - -", B="- - - - D D D"), date(2027, 4, 6)
    for ask in (
        lambda: repair(ward, roster),
        lambda: cover(ward, roster, day, nurse="A"),
        lambda: swap(ward, roster, "A", "B", day),
    ):
        with pytest.raises(InputError, match="come back in every turn"):
            ask()


def test_columns_are_exact_across_a_nurses_own_wrap_only():
    rules = "staff D 1\nconsecutive work 2..4\nforbid N D\ncount N at most 2 in any 5 days"
    for cyclic, is_exact in (("true", True), ("rotating", False)):
        ward = make_ward(rules, nurses="[A, B]", extra=f"cyclic: {cyclic}")
        assert decompose(ward, Aim(1, inf)).is_exact == is_exact


@pytest.mark.parametrize(
    ("cyclic", "rules"),
    [
        ("true", "consecutive D at most 8\nassign D for A hard priority 5"),
        ("true", "consecutive D at most 2\nassign D for A on 10, 11, 5 hard priority 5"),
        ("rotating", "consecutive D at most 2\nassign D on 10, 11, 5 hard priority 5"),
        ("rotating", "forbid N D\nassign N for B on 11\nassign D for A on 5"),
        (
            "rotating",
            "after N require D within 2 days one for one\nassign N on 10, 11\navoid D on 6",
        ),
    ],
)
def test_a_conflict_across_the_wrap_is_explained_and_mended(cyclic, rules):
    text = ward_text(rules, nurses="[A, B]", extra=f"cyclic: {cyclic}")
    assert solve_here(parse(text), "sat")[0] == "infeasible"
    found = explained(parse(text), text=text)
    assert {member.text for member in found.conflict.members} == set(rules.splitlines())
    assert found.fixes
    for fix in found.fixes:
        assert check(parse(edited(text, fix)), fix.roster).valid


@pytest.mark.parametrize(("cyclic", "firsts"), [("true", "D N off"), ("rotating", "N off D")])
def test_next_goes_on_to_the_next_turn(cyclic, firsts, tmp_path, capsys):
    path, roster = tmp_path / "ward.yaml", tmp_path / "roster.csv"
    rules = "staff D 1\navoid N for A\nassign D for A on 6"
    path.write_text(
        ward_text(rules, "2027-04-05..2027-04-06", nurses="[A, B, C]", extra=f"cyclic: {cyclic}")
    )
    roster.write_text("nurse,2027-04-05,2027-04-06\nA,D,D\nB,N,N\nC,off,off\n")
    assert main(["next", str(path), str(roster)]) == 0
    following, turn = load(tmp_path / "ward-2027-04-07.yaml"), tmp_path / "ward-2027-04-07.csv"
    assert (str(following.period), following.period.is_cyclic) == ("2027-04-07..2027-04-08", True)
    assert [row.split(",")[1] for row in turn.read_text().splitlines()[1:]] == firsts.split()
    said = "".join(capsys.readouterr())
    assert check(following, turn).valid == ("VALID" not in said) == (cyclic == "true")
