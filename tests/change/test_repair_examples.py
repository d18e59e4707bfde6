"""`nsp repair`, by example. Rosters run from Monday 5 April."""

import json
import random
from datetime import date
from functools import cache

import pytest
from helpers.support import make_ward, run_here, valid_rosters, ward_text

from nsp_dsl import repair
from nsp_dsl.change.alternatives import distance

SMALL = {"period": "2027-04-05..2027-04-08", "nurses": "[A, B]"}
SMALL_RULES = "staff work at least 1\nforbid N D\nconsecutive work at most 3\n"
SMALL_RULES += "staff N 1 soft 2\ncount off 2 soft\n"


@cache
def small_rosters():
    return valid_rosters(make_ward(SMALL_RULES, **SMALL))


@pytest.mark.parametrize("seed", range(6))
def test_a_repair_is_the_nearest_and_then_the_cheapest(seed, monkeypatch):
    if seed >= 3:  # each solver is run once in a process of its own, which is slow to start
        monkeypatch.setattr("nsp_dsl.change.repair.run", run_here)

    def is_a_off_on_the_7th(lines):
        return lines[0][2] == "off"

    rng = random.Random(seed)
    posted = rng.choice([lines for lines in small_rosters() if not is_a_off_on_the_7th(lines)])
    old, first = dict(zip("AB", posted, strict=True)), rng.randrange(3)
    ward = make_ward(SMALL_RULES + "assign off for A on 7", **SMALL)
    best = min(
        (
            (distance(old, dict(zip("AB", lines, strict=True))), *penalty)
            for lines, penalty in small_rosters().items()
            if is_a_off_on_the_7th(lines)
            and all(was[:first] == now[:first] for was, now in zip(posted, lines, strict=True))
        ),
        default=None,
    )
    solver = ("auto", "cpsat", "sat", "mip", "cpsat", "sat")[seed]
    result = repair(ward, old, start=ward.period.date_of(first), solver=solver)
    assert result.status == ("optimal" if best else "infeasible")
    assert not best or (len(result.changes), result.penalty, result.bound) == (*best, best[1])


def test_what_was_broken_in_the_past_does_not_stop_a_repair(write, run):
    ward = write("ward.yaml", ward_text(SMALL_RULES, **SMALL))
    roster = write("r.csv", ",5,6,7,8\nA,N,D,off,D\nB,off,N,N,off\n")
    status, out, err = run("repair", ward, roster, "--from", "7", "--rule", "assign off for A on 8")
    assert status == 0
    assert "A: Thu 8 Apr D → off" in out
    assert "broken before --from" in err
    status, out, _ = run("repair", ward, roster, "--from", "7", "--rule", "assign off for A on 6")
    assert (status, "A has already had D" in out, "--relax" in out) == (1, True, False)


def test_a_relaxed_repair_keeps_the_past_and_the_sick_call(write, run):
    ward = write("ward.yaml", ward_text("staff D 1\nconsecutive D at most 2", **SMALL))
    call = ("repair", ward, write("r.csv", ",5,6,7,8\nA,D,D,off,off\nB,off,off,D,D\n"), "--json")
    call += ("--from", "7", "--rule", "assign off for B on 7..8")
    assert json.loads(run(*call).out)["roster"] is None
    status, out, _ = run(*call, "--relax")
    found = json.loads(out)
    assert (status, found["status"], found["relaxed"]) == (1, "infeasible", True)
    assert found["roster"] == {"A": ["D", "D", "off", "D"], "B": ["off"] * 4}


CLOCKED = "{D: {time: 08:00-16:00}, E: {time: 16:00-24:00}, N: {time: 23:00-07:00}}"


@pytest.fixture
def repaired(in_process):
    """The new roster lines, as text, after a repair from the given day of April."""

    def call(rules, lines, day, **sections):
        names = "ABC"[: len(lines)]
        ward = make_ward(rules, shifts=CLOCKED, **{"nurses": f"[{', '.join(names)}]"} | sections)
        posted = {
            name: ["off" if code == "." else code for code in line]
            for name, line in zip(names, lines, strict=True)
        }
        roster = repair(ward, posted, start=date(2027, 4, day), solver="cpsat").roster
        return roster and ["".join(line).replace("off", ".") for line in roster.values()]

    return call


def test_a_short_rest_in_the_past_does_not_excuse_the_next_one(repaired):
    # A's N E is past mending. A D after her E would be a new breach, so C is called in.
    rules = "rest at least 11h\nstaff D at least 1 on 7\navoid D for C soft\nassign off for B on 7"
    new = repaired(rules, ["NE.....", "..D....", "......."], 7)
    assert new == ["NE.....", ".......", "..D...."]


@pytest.mark.parametrize(
    ("rules", "posted", "day", "new"),
    [
        # A run that is too long already is ended at once.
        ("consecutive work at most 2", "DDDD...", 8, "DDD...."),
        # One day too many was allowed, and a second would be a new hard violation.
        ("consecutive work at most 2 soft up to 1", "DDDD...", 8, "DDD...."),
        ("consecutive work at most 1 soft up to 1", "DDDD...", 8, "DDD...."),
        # A run that the first open day would end too soon goes on.
        ("consecutive N at least 2", ".N.....", 7, ".NN...."),
        ("consecutive N at least 2", ".N.....", 8, ".N....."),
        # What was required can no longer follow, whatever the open days hold.
        ("after N require off off", "ND.....", 7, "ND....."),
        ("after N require off off", "N.D....", 7, "N......"),
        # A window that is over, and one that is under way, get no worse.
        ("count work at most 1 per 3 days", "DD.DD..", 9, "DD.D..."),
        ("count work at most 1 per week", "DD...D.", 8, "DD....."),
        ("rest at least 48h per 3 days", "DDD....", 8, "DDD...."),
        # So does a count over the whole period.
        ("count N at most 1", "NN...N.", 8, "NN....."),
        ("count N at least 3", ".......", 10, ".....NN"),
        ("average count N at most 1", "NN...N.", 8, "NN....."),
        # The past counts towards a limit that it has not broken.
        ("count N at most 2", "NN...N.", 8, "NN....."),
        ("count N N at most 0", "..NN...", 8, "..N...."),
    ],
)
def test_what_the_fixed_days_have_settled_gets_no_worse(repaired, rules, posted, day, new):
    assert repaired(rules + "\navoid D|E on 8..11 soft", [posted], day) == [new]


def test_a_spread_that_cannot_be_closed_is_narrowed_as_far_as_it_goes(repaired):
    rules = "balance N within 1\navoid D|E soft"
    assert repaired(rules, ["NNNNNNN", "......."], 10) == ["NNNNN..", ".....NN"]


def test_days_worked_after_leaving_stay_as_they_were(repaired):
    assert repaired("count N at most 7", ["DDDDD.."], 8, nurses="{A: {until: 2027-04-05}}") == [
        "DDD...."
    ]


def test_last_nights_staffing_is_kept_into_the_morning(repaired):
    # No shift covers 07:00 to 08:00. That is past mending, but the hours after it are not.
    rules = "staff work at least 1 during 23:00-12:00 on 6"
    assert repaired(rules, [".N....."], 7) == [".ND...."]


def test_a_standing_rule_given_with_the_call_holds_from_the_first_open_day(write, run):
    ward = write("ward.yaml", ward_text("count D at most 7"))
    roster = write("r.csv", ",5,6,7,8,9,10,11\nA,N,N,off,off,N,off,off\n")
    call = ("--from", "8", "--rule", "avoid N", "--solver", "sat", "--json")
    status, out, _ = run("repair", ward, roster, *call)
    assert (status, [change["day"] for change in json.loads(out)["changes"]]) == (0, ["2027-04-09"])


def test_an_impossible_repair_cites_the_days_already_worked(write, run):
    ward = write("ward.yaml", ward_text("staff D 1\ncount D at most 2", **SMALL))
    roster = write("r.csv", ",5,6,7,8\nA,D,D,off,off\nB,off,off,D,D\n")
    call = ("--from", "7", "--rule", "assign off for B on 8", "--solver", "sat", "--json")
    found = json.loads(run("repair", ward, roster, *call).out)
    assert (found["status"], len(found["days"])) == ("infeasible", 4)
    assert [(member["rule"], member["days"]) for member in found["conflict"]][-1] == (
        "history of A: D D",
        ["2027-04-05", "2027-04-06"],
    )
    assert found["fixes"]
