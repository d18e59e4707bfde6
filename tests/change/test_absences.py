"""What a repair does about an absence, by example. Rosters run from Monday 5 April."""

import json
from datetime import date

import pytest
from helpers.support import ward_text

from nsp_dsl import load, repair
from nsp_dsl.change.repair import Repair

SHIFTS = "{D: {hours: 8}, E: {hours: 8}, N: {hours: 8}, S: {leave: true, on_request: true}}"
NIGHTS = "staff N 1\nconsecutive N 2..3"
NIGHT_LINES = ["NN.....", "..NN...", "....NNN"]
NIGHTS_CSV = """,5,6,7,8,9,10,11
A,N,N,off,off,off,off,off
B,off,off,N,N,off,off,off
C,off,off,off,off,N,N,N"""


@pytest.fixture
def case(write):
    """The ward and the roster, from roster lines with a dot for each day off."""

    def call(rules, lines, given=(), extra=""):
        names = "ABC"[: len(lines)]
        text = ward_text(rules, shifts=SHIFTS, nurses=f"[{', '.join(names)}]", extra=extra)
        posted = {
            name: ["off" if code == "." else code for code in line]
            for name, line in zip(names, lines, strict=True)
        }
        return load(write("ward.yaml", text), rules=given), posted

    return call


@pytest.fixture
def repaired(case, in_process):
    """The new roster lines, and the text of each hard rule that they break."""

    def call(rules, lines, day, given=(), extra="", **options):
        ward, posted = case(rules, lines, given, extra)
        result = repair(ward, posted, start=date(2027, 4, day), solver="sat", **options)
        if result.roster is None:
            return result.status
        new = ["".join(line).replace("off", ".") for line in result.roster.values()]
        return new, [found.rule.text for found in result.violations if found.hard]

    return call


@pytest.mark.parametrize("relax", [False, True])
@pytest.mark.parametrize(
    ("call", "is_given"),
    [
        ("assign off for B on 8", True),
        ("avoid work for B on 8", True),
        ("assign S for B on 8", True),
        ("assign off for B on 8", False),
        ("sheet", False),
    ],
)
def test_the_night_is_covered_and_her_short_run_reported(repaired, write, call, is_given, relax):
    rules, given, extra = NIGHTS + "\navoid D|E", [], ""
    if call == "sheet":
        write("sick.csv", "nurse,date,shift\nB,2027-04-08,S")
        extra = "requests: sick.csv"
    elif is_given:
        given = [call]
    else:
        rules += f"\n{call}"
    lines, broken = repaired(rules, NIGHT_LINES, 8, given, extra, relax=relax)
    assert lines[1][:4] in ("..N.", "..NS")
    assert broken == ["consecutive N 2..3"]


@pytest.mark.parametrize(
    ("rules", "posted", "day", "away", "new", "broken"),
    [
        # A minimum that a long absence puts out of reach, or within it, is not made up.
        ("hours at least 40", "DDDDD..", 5, "5..8", "....D..", 1),
        ("count N at least 3", "NNN....", 5, "5..7", ".......", 1),
        ("count off 2 per week", "DDDDD..", 5, "6..8", "D...D..", 1),
        ("count work at least 2 in any 3 days", "DDD.DDD", 5, "5..7", "....DDD", 4),
        ("consecutive off at most 3", "DDD.DDD", 5, "5..7", "....DDD", 1),
        # After a short one, all of it is made up or none.
        ("count off 2\navoid E|N\nassign off on 11", "DDDDD..", 5, "6", "D.DDDD.", 0),
        ("count off 2\navoid E|N\nassign off on 11", "DDDDD..", 5, "6..7", "D..DD..", 1),
        # The second half of a night goes with the first, even if that breaks a count.
        ("forbid (not E) N\ncount N 1\navoid E on 7..11", ".EN....", 6, "6", ".......", 1),
        # Where the first half is worked already, nothing can be done.
        ("after E require N", ".EN....", 7, "7", ".E.....", 1),
        # A dead end that the absence makes is reported.
        ("forbid off any\nforbid dead ends", "DDDDDDD", 11, "11", "DDDDDD.", 1),
        # The absence overrules what she had asked for.
        ("assign D on 6..7", ".DD....", 5, "6", "..D....", 1),
        # A rule that the roster breaks elsewhere is still mended.
        ("consecutive N 2\navoid N on 9, 11\navoid D|E", ".NN..N.", 7, "7", ".N.....", 1),
        ("assign D on 7", ".D.....", 5, "6", "..D....", 0),
    ],
)
def test_one_nurse(repaired, rules, posted, day, away, new, broken):
    lines, found = repaired(rules, [posted], day, [f"assign off for A on {away}"])
    assert (lines, len(found)) == ([new], broken)


def test_make_up_says_how_many_shifts_are_made_up(repaired):
    call = ("count off 4\navoid E|N\navoid D on 11", ["DDD...."], 5)
    assert repaired(*call, ["assign off on 5..7"], make_up=3) == (["...DDD."], [])
    assert repaired(*call, ["assign off on 5"], make_up=0) == ([".DD...."], ["count off 4"])


@pytest.mark.parametrize(
    ("days", "words"), [("5", "A makes up for her absence"), ("5..7", "is not asked to make it up")]
)
def test_a_remark_says_whether_she_makes_up(case, in_process, days, words):
    ward, posted = case("count D 3", ["DDD...."], [f"assign off on {days}"])
    (remark,) = repair(ward, posted, solver="sat").remarks
    assert words in remark


def test_sick_leave_replaces_a_day_off_that_she_had_asked_for(repaired):
    rules = "assign S for A on 6..8\nassign off for A on 7"
    assert repaired(rules, ["DD.D..."], 6) == (["DSSS..."], ["assign off for A on 7"])


def test_the_nurse_who_covers_is_excused_nothing(repaired):
    rules = "staff D 1 on 5..8\ncount work 2\navoid E|N"
    sick = ["assign off for A on 6..11"]
    assert repaired(rules, ["DD.....", "..DD..."], 6, sick) == "infeasible"
    lines, broken = repaired(rules, ["DD.....", "..DD..."], 6, sick, relax=True)
    assert (lines[0], len(broken)) == ("D......", 2)


def test_a_balance_holds_among_the_others(repaired):
    rules = "staff N 1 on 5..10\nbalance N within 0\navoid D|E\navoid N on 11"
    rules += "\navoid N for B on 5 soft"
    sick = ["assign off for A on 5..11"]
    lines, broken = repaired(rules, ["NN.....", "..NN...", "....NN."], 5, sick)
    assert (lines, broken) == ([".......", ".NNN...", "N...NN."], ["balance N within 0"])


def test_a_novice_is_moved_from_a_sick_mentor_if_she_can_be(repaired):
    rules, sick = "together N for B with A", ["assign off for A on 5"]
    lines, broken = repaired(rules, ["N......"] * 2, 5, sick)
    assert (lines[1][0] != "N", broken) == (True, [])
    lines, broken = repaired(rules + "\nstaff N at least 1 on 5", ["N......"] * 2, 5, sick)
    assert (lines[1], broken) == ("N......", [rules])


def test_too_many_on_leave_is_reported(repaired):
    rule = "staff S at most 1"
    lines = ["DD.....", "DD....."]
    assert repaired(rule, lines, 5, ["assign S on 5"]) == (["SD....."] * 2, [rule])


def test_a_second_repair_leaves_what_the_first_one_left(repaired):
    rules = "count work 5\nassign off for A on 6..8\navoid E|N"
    first, _ = repaired(rules, ["DDDDD..", "..DDDDD"], 6)
    assert first == ["D...D..", "..DDDDD"]
    for day in (6, 8, 10):
        lines, broken = repaired(rules, first, day, ["assign off for B on 11"], make_up=0)
        assert (lines, len(broken)) == (["D...D..", "..DDDD."], 2)
    assert repaired(rules, first, 9) == (first, ["count work 5"])


def test_planned_days_off_excuse_nothing_that_can_be_mended(repaired):
    rules = "count work 4\nassign off on 8..10\navoid E|N"
    assert repaired(rules, ["DDD...."], 5) == (["DDD...D"], [])


@pytest.mark.parametrize(
    ("lines", "day", "is_fact"),
    [
        (["DDDDDDD"], 5, True),  # the roster contradicts it
        (["DD..DDD"], 8, True),  # she is away already
        (["DD..D.."], 5, True),  # it has left a run too short
        (["DD..DDD"], 5, False),  # a plain request, which gives way in its turn
    ],
)
def test_which_days_off_are_facts(case, lines, day, is_fact):
    ward, posted = case("consecutive D at least 2\nassign off on 7..8", lines)
    rules = Repair(ward, posted, day - 5).problem(relax=True).rules
    assert [rule.soft is None for rule in rules if rule.text == "assign off on 7..8"] == [is_fact]


def test_the_command_says_why_a_violation_stands(write, run, in_process):
    files = write("ward.yaml", ward_text(NIGHTS, nurses="[A, B, C]")), write("r.csv", NIGHTS_CSV)
    call = ("--from", "8", "--rule", "assign off for B on 8", "--solver", "sat")
    status, out, err = run("repair", *files, *call)
    assert (status, "hard  B has a run of 1 day of N" in out) == (0, True)
    assert "B's absence on Thu 8 Apr itself breaks the rule at ward.yaml:6" in err
    assert "before --from" not in err


def test_no_fix_drops_an_absence_that_is_in_the_ward(write, run):
    rules = "staff N 1\nassign off for B on 8\navoid N for A, C on 8"
    files = write("ward.yaml", ward_text(rules, nurses="[A, B, C]")), write("r.csv", NIGHTS_CSV)
    found = json.loads(run("repair", *files, "--from", "8", "--solver", "sat", "--json").out)
    eased = {violation["rule"] for fix in found["fixes"] for violation in fix["violations"]}
    assert (found["status"], "staff N 1" in eased) == ("infeasible", True)
    assert "assign off for B on 8" not in eased
