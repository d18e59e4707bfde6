"""`nsp cover` and `nsp swap`: against the whole checker, and by example."""

import json
import os
from datetime import date
from itertools import combinations

import pytest
from helpers.random_wards import STATEMENTS, RandomWard
from helpers.support import make_ward, parse, ward_text

from nsp_dsl import check, cover, swap
from nsp_dsl.check.score import score
from nsp_dsl.ward.rules import Balance, Conditional, Personal, Staff, Together

SEEDS = range(int(os.environ.get("NSP_WIDE", 2 * len(STATEMENTS))))


def random_case(seed):
    """Half the rosters are valid, where the ward allows that. The rest are as they fall."""
    generator = RandomWard(f"cover {seed}")
    generator.nurses, generator.days, rng = ["A", "B", "C", "F"], 7, generator.random
    text = generator.text(STATEMENTS[seed % len(STATEMENTS)], False, generator.chance(0.5), 0.3)
    ward = parse(text)
    for _ in range(20 if seed % 2 else 1):
        posted = {name: rng.choices(ward.codes, k=7) for name in ward.nurse_named}
        if score(ward, posted).valid:
            break
    days = rng.sample(range(7), rng.choice([1, 1, 2]))
    return ward, posted, days, rng, f"seed {seed}, days {days} of {posted}\n{text}"


def with_cells(roster, cells):
    return {
        name: [cells.get((name, day), code) for day, code in enumerate(line)]
        for name, line in roster.items()
    }


def hard_units(verdict):
    units = {}
    for found in (found for found in verdict.violations if found.hard):
        units[found.rule.text] = units.get(found.rule.text, 0) + found.amount
    return units


def assert_agrees(ward, posted, cells, trial, standing, story):
    """Hold a trial against the whole checker's scores of the two rosters. Tell if it is allowed."""
    roster = with_cells(posted, cells)
    before, after = score(ward, posted), score(ward, roster)
    assert trial.roster == roster, story
    assert trial.costs == {
        at: after.penalty_at(at) - before.penalty_at(at) for at in ward.priorities
    }, story
    reasons = [found for found in trial.violations if found.rule.span.file != "<roster>"]
    assert all(found in after.violations for found in reasons), story
    takes_leave = any(
        posted[name][day] not in (code, "off", *ward.work) for (name, day), code in cells.items()
    )
    assert not (takes_leave and trial.allowed), story
    is_refused = any(found.hard for found in reasons)
    if before.valid and not any(isinstance(found.rule.statement, Balance) for found in standing):
        left = [found for found in after.violations if found.hard and found not in standing]
        assert is_refused == bool(left), story
    else:  # no rule is broken more without a reason, and none is given where nothing is new
        excused = {found.rule.text for found in standing}
        was = hard_units(before)
        grown = {text for text, units in hard_units(after).items() if units > was.get(text, 0)}
        assert is_refused or grown <= excused, story
        new = [found for found in after.violations if found not in before.violations]
        assert not is_refused or new or any(len(found.days) == 1 for found in reasons), story
    return before.valid, trial.allowed


def test_cover_agrees_with_trying_every_nurse_through_the_checker():
    outcomes = set()
    for seed in SEEDS:
        ward, posted, days, rng, story = random_case(seed)
        dates, absent = list(map(ward.period.date_of, days)), rng.choice(list(posted))
        shifts = {day: posted[absent][day] for day in days if posted[absent][day] in ward.work}
        if shifts and seed % 3:
            answer = cover(ward, posted, dates, nurse=absent)
            vacated = {(absent, day): answer.roster[absent][day] for day in shifts}
            assert not set(vacated.values()) & ward.work, story
        elif ward.work:
            absent, vacated, shifts = None, {}, dict.fromkeys(days, min(ward.work))
            answer = cover(ward, posted, dates, shift=min(ward.work))
        else:
            continue
        for found in answer.standing:
            assert found in score(ward, with_cells(posted, vacated)).violations, story
            kind = found.rule.statement
            assert found.nurses == (absent,) or not isinstance(kind, Personal), story
            assert isinstance(kind, Personal | Balance | Together | Conditional | Staff) or (
                found.nurses == (absent,)
            ), story
        assert {found.nurse for found in (*answer.can, *answer.cannot)} == set(posted) - {absent}
        for candidate in (*answer.can, *answer.cannot):
            name = candidate.nurse
            cells = vacated | {(name, day): code for day, code in shifts.items()}
            outcomes.add(assert_agrees(ward, posted, cells, candidate, answer.standing, story))
            has_it = any(posted[name][day] == code for day, code in shifts.items())
            assert (candidate in answer.can) == (candidate.allowed and not has_it), story
        ranks = [
            (bool(found.warnings), -len(found.mended), *found.costs.values())
            for found in answer.can
        ]
        assert ranks == sorted(ranks), story
    assert len(outcomes) == 4


def test_swap_agrees_with_the_checker_for_every_pair():
    outcomes = set()
    for seed in SEEDS:
        ward, posted, days, _, story = random_case(seed)
        for one, other in combinations(posted, 2):
            cells = {(one, day): posted[other][day] for day in days}
            cells |= {(other, day): posted[one][day] for day in days}
            answer = swap(ward, posted, one, other, map(ward.period.date_of, days))
            outcomes.add(assert_agrees(ward, posted, cells, answer, (), story))
    assert len(outcomes) == 4


SHIFTS = """
  D: {time: 08:00-16:00}
  E: {time: 14:00-22:00}
  N: {time: 22:00-08:00}
  T: {time: 09:00-17:00, on_request: true}
  L: {leave: true}"""


def april(day):
    return date(2027, 4, day)


def lines(**texts):
    """Roster lines from Monday 5 April, with a dot for a day off."""
    return {
        name: ["off" if code == "." else code for code in text.ljust(7, ".")]
        for name, text in texts.items()
    }


def ward_for(posted, rules, nurses=None):
    return make_ward(rules, shifts=SHIFTS, nurses=nurses or f"[{', '.join(posted)}]")


def first_reasons(answer):
    return {found.nurse: found.violations[0].rule.text for found in answer.cannot}


def test_each_nurse_who_cannot_has_her_reason():
    posted = lines(A=".D", B=".D", C=".L", F="N", G="", H="", J=".E", K="")
    nurses = "{A: , B: , C: , F: , G: , H: {from: 2027-04-08}, J: , K: }"
    rules = "forbid N D\nassign off for G on 6\nstaff E 1 on 6\nstaff D 2 on 6"
    answer = cover(ward_for(posted, rules, nurses), posted, april(6), nurse="a")
    assert [found.nurse for found in answer.can] == ["K"]
    assert first_reasons(answer) == {
        "B": "already on that shift",
        "C": "leave is not given up",
        "F": "forbid N D",
        "G": "assign off for G on 6",
        "H": "H is off while not on the ward's staff",
        "J": "staff E 1 on 6",
    }


def test_the_ranking_is_by_priority_and_calls_in_before_it_moves():
    posted = lines(A="D", B="", C="", F="E", G="")
    rules = "avoid D for B soft priority 2\navoid D for C soft 50\nstaff D 1 on 5"
    answer = cover(ward_for(posted, rules), posted, april(5), nurse="A")
    assert [(found.nurse, found.moved, found.costs) for found in answer.can] == [
        ("G", False, {2: 0, 1: 0}),
        ("F", True, {2: 0, 1: 0}),
        ("C", False, {2: 0, 1: 50}),
        ("B", False, {2: 1, 1: 0}),
    ]


def test_what_the_absence_breaks_is_held_against_nobody_but_staffing_is():
    posted = lines(A=".NN", B="", C="")
    rules = "consecutive N 2 for A\nstaff N at least 1 for A, C on 6..7"
    answer = cover(ward_for(posted, rules), posted, april(7), nurse="A")
    assert [found.rule.text for found in answer.standing] == ["consecutive N 2 for A"]
    assert first_reasons(answer) == {"B": "staff N at least 1 for A, C on 6..7"}


def test_one_more_goes_first_to_the_nurse_who_mends_most():
    posted = lines(A="", B="")
    rules = "staff N 1 on 5\nstaff N 1 for B on 5\navoid N for B soft"
    answer = cover(ward_for(posted, rules), posted, april(5), shift="n")
    assert [(found.nurse, len(found.mended)) for found in answer.can] == [("B", 2), ("A", 1)]


def test_a_nurse_whose_shifts_would_overlap_is_ranked_last():
    posted = lines(A=".D", B="N", C="")
    shifts = "{D: {time: 07:00-15:00}, N: {time: 22:00-08:00}}"
    ward = make_ward("avoid D for C soft", shifts=shifts, nurses="[A, B, C]")
    answer = cover(ward, posted, april(6), nurse="A")
    codes = [(found.nurse, [warning.code for warning in found.warnings]) for found in answer.can]
    assert codes == [("C", []), ("B", ["roster-overlap"])]


def test_a_swap_that_makes_a_dead_end_is_warned_of_or_forbidden():
    posted, rules = lines(A="......N", B=""), "after N require E for B\nafter E require D for B"
    rules += "\nforbid E D"
    (warning,) = swap(ward_for(posted, rules), posted, "A", "B", april(11)).warnings
    assert (warning.code, warning.message[:9]) == ("dead-end", "B ends on")
    ward = ward_for(posted, rules + "\nforbid dead ends")
    assert not swap(ward, posted, "A", "B", april(11)).allowed


def test_a_shift_on_request_cannot_be_handed_on():
    posted = lines(A="T", B="")
    ward = ward_for(posted, "assign T for A on 5")
    assert first_reasons(cover(ward, posted, april(5), nurse="A")) == {
        "B": "T is given only on request"
    }
    assert not swap(ward, posted, "A", "B", april(5)).allowed


@pytest.mark.parametrize(
    ("rules", "one", "other", "day", "is_allowed"),
    [
        # A violation that stays as it is, or shrinks, or is elsewhere, does not count.
        ("consecutive work at most 2", "DDDD", ".E", 6, True),
        ("consecutive work at most 2", "DDDD", "", 5, True),
        ("count work at most 1 for A", "DDD", "E", 5, True),
        # One that grows does, and so does a new one that takes an old one's place in the total.
        ("consecutive work at most 2", "DDD.", "...D", 8, False),
        ("forbid N D", "ND.", "N..", 6, False),
        # A short rest is one unit, however short.
        ("rest at least 12h", "NE", ".D", 6, False),
        ("rest at least 12h", "ND", ".E", 6, True),
        # A nurse who should not be working is given no other shift.
        ("assign off for A on 5", "D", "E", 5, False),
    ],
)
def test_only_what_gets_worse_counts(rules, one, other, day, is_allowed):
    posted = lines(A=one, B=other)
    ward = ward_for(posted, rules)
    assert not check(ward, posted).valid
    assert swap(ward, posted, "A", "B", april(day)).allowed == is_allowed


@pytest.fixture
def files(write):
    rules = "after E require N\nforbid (not E) N\nstaff D at most 1\navoid D for Cy soft 3"
    ward = write("ward.yaml", ward_text(rules, shifts=SHIFTS, nurses="[Al, Bo, Cy, D]"))
    rows = lines(Al=".EN", Bo="....D", Cy=".....D", D="D")
    table = [",5,6,7,8,9,10,11", *(",".join([name, *line]) for name, line in rows.items())]
    return ward, write("roster.csv", "\n".join(table))


@pytest.mark.parametrize(
    ("call", "status", "words"),
    [
        ("cover Bo 9th", 0, "3. Cy, called in: costs 3"),
        ("cover Al 6", 1, "ask for 2027-04-06..2027-04-07"),
        ("cover Al 6..7", 0, "3 of 3 nurses can cover"),
        ("cover E\tN 9..10", 0, "One more E on Fri 9 Apr and N on Sat 10 Apr"),
        ("cover D 5", 0, "D's D on Mon 5 Apr"),
        ("cover D 5 --extra", 1, "already on that shift: D"),
        ("cover Bo 9 --rule=avoid\tD\tfor\tAl", 0, "Al has D on Fri 9 Apr"),
        ("swap Al Bo 6", 1, "They may swap Tue 6 Apr to Wed 7 Apr together"),
        ("swap Al Bo 6..7", 0, "Allowed: the swap costs nothing"),
        ("swap Bo Cy 9,10", 0, "Bo: Fri 9 Apr D → off, Sat 10 Apr off → D"),
        ("swap Bo Cy 2027-04-09 10", 0, "Changes: 4"),
        ("swap Bo Cy 11", 0, "changes nothing"),
        ("cover Boo 9", 2, "did you mean 'Bo'?"),
        ("cover Bo 8", 2, "Bo has no shift on Thu 8 Apr"),
        ("cover L 8", 2, "the working shifts are D, E, N, T"),
        ("cover E\tN 8", 2, "2 shifts for 1 day"),
        ("cover Bo 12", 2, "not a date in the period 2027-04-05..2027-04-11"),
        ("cover Bo 9..8", 2, "runs backwards"),
        ("cover Bo 9-4", 2, "could be a range or a date"),
        ("cover Bo tomorrow", 2, "as in 4, 4..5"),
        ("swap Bo Cyy 9", 2, "did you mean 'Cy'?"),
        ("swap Bo bo 9", 2, "named twice"),
    ],
)
def test_the_commands(call, status, words, files, run):
    command, *rest = (word.replace("\t", " ") for word in call.split(" "))
    ran = run(command, *files, *rest)
    assert (ran.status, words in ran.out + ran.err) == (status, True), ran


def test_json(files, run):
    sick = ("--rule", "assign L for Bo on 9", "--rule", "avoid D for Al")
    found = json.loads(run("cover", *files, "Bo", 9, *sick, "--json").out)
    assert (found["nurse"], found["shifts"]) == ("Bo", [{"day": "2027-04-09", "shift": "D"}])
    assert [(each["nurse"], each["costs"][0]["cost"]) for each in found["can"]] == [
        ("D", 0),
        ("Cy", 3),
    ]
    assert [each["to"] for each in found["can"][0]["changes"]] == ["L", "D"]
    assert [each["violations"][0]["rule"] for each in found["cannot"]] == ["avoid D for Al"]
    found = json.loads(run("swap", *files, "Bo", "Cy", 10, "--json").out)
    assert (found["allowed"], found["costs"]) == (True, [{"priority": 1, "cost": -3}])
    assert found["roster"]["Bo"][4:6] == ["D", "D"]


@pytest.mark.parametrize(
    ("days", "what"),
    [(april(5), {}), (april(5), {"nurse": "A", "shift": "D"}), (april(4), {"shift": "D"})],
)
def test_a_wrong_call_from_python(days, what):
    with pytest.raises(ValueError, match=r"either|period"):
        cover(make_ward(""), lines(A="D"), days, **what)
