"""`nsp why`: what one more rule costs, and when that is proved."""

import json
import time
from dataclasses import replace
from datetime import date
from functools import cache, partial

import pytest
from helpers.support import INSTANCES, make_ward, run_here, ward_text
from rich.console import Console

import nsp_dsl
from nsp_dsl import Answer, Explanation, Level, Result
from nsp_dsl.change import why
from nsp_dsl.report.why import print_answer


@pytest.mark.parametrize(
    ("rule", "status", "cost", "words"),
    [
        ("assign off for Sato on 10", 0, 0, "costs nothing"),
        ("avoid D for senior on 17", 0, 2, "A senior by day"),
        ("assign off for Ito on 5", 1, None, "history of Ito"),
    ],
)
def test_why_gives_the_cost_or_else_the_conflict(rule, status, cost, words, run, monkeypatch):
    first_answer = cache(partial(nsp_dsl.why, INSTANCES / "tiny.yaml", rule))
    monkeypatch.setattr("nsp_dsl.api.why", lambda *_, **__: first_answer())  # for both outputs
    ran = run("why", INSTANCES / "tiny.yaml", rule, "--json")
    assert (ran.status, json.loads(ran.out)["cost"], json.loads(ran.out)["proved"]) == (
        status,
        cost,
        True,
    )
    assert words in run("why", INSTANCES / "tiny.yaml", rule).out


def test_why_gives_the_cost_level_by_level(write, run):
    rules = "assign off for A on 7 soft priority 2\nstaff D 1 on 7 soft"
    ward = write("w.yaml", ward_text(rules, shifts="[D]"))
    found = json.loads(run("why", ward, "assign D on 7", "--json").out)
    assert found["costs"] == [{"priority": 2, "cost": 1}, {"priority": 1, "cost": -1}]
    assert (found["cost"], found["proved"]) == (1, True)
    assert [level["penalty"] for level in found["before"]["levels"]] == [0, 1]


def solved(status, penalties=None):
    levels = tuple(Level(priority, penalty, 0) for priority, penalty in (penalties or {}).items())
    roster, total = ({}, sum(penalties.values())) if penalties else (None, None)
    return Result(status, "", 0, (), roster, total, 0, levels=levels)


@pytest.mark.parametrize(
    ("before", "after", "cost", "proved", "words"),
    [
        (
            solved("optimal", {2: 0, 1: 5}),
            solved("optimal", {2: 1, 1: 0}),
            1,
            True,
            "costs 1 at priority 2, and saves 5 at priority 1.",
        ),
        (
            solved("feasible", {1: 2}),
            solved("optimal", {3: 0, 1: 6}),
            4,
            False,
            "costs 4 at priority 1, as far as was found",
        ),
        (solved("unknown"), solved("optimal", {1: 0}), None, False, "Without it: Unknown"),
        # A request can offer an `on_request` shift that the ward needs.
        (solved("infeasible"), solved("optimal", {1: 0}), None, True, "no roster without this"),
    ],
)
def test_what_an_answer_claims(before, after, cost, proved, words, capsys):
    answer = Answer(before, Explanation(after))
    assert (answer.cost, answer.proved) == (cost, proved)
    print_answer(Console(width=200, color_system=None), make_ward(""), answer)
    assert words in capsys.readouterr().out


def test_an_interrupted_why_claims_no_cost(monkeypatch):
    stopped = replace(solved("optimal", {1: 3}), interrupted=True)
    monkeypatch.setattr(why, "run", lambda *_: stopped)
    answer = why.compare(make_ward(""), make_ward("staff D 1"), time.monotonic() + 10)
    assert (answer.cost, answer.proved, answer.before.status) == (None, False, "unknown")


def test_a_misspelt_name_in_the_rule_is_reported(run):
    status, _, err = run("why", INSTANCES / "tiny.yaml", "assign off for Stao")
    assert (status, "did you mean 'Sato'" in err) == (2, True)


@pytest.fixture
def posted(write, monkeypatch):
    """A ward and its roster. A has the first two nights, and B the other two."""
    monkeypatch.setattr(
        "nsp_dsl.change.repair.run",
        lambda ward, settings, linted: run_here(ward, replace(settings, solver="sat"), linted),
    )
    rules = "staff N 1\navoid N for A on 7 soft 4"
    write("w.yaml", ward_text(rules, "2027-04-05..2027-04-08", "[N]", "[A, B]"))
    write("r.csv", ",5,6,7,8\nA,N,N,off,off\nB,off,off,N,N\n")


@pytest.mark.usefixtures("posted")
@pytest.mark.parametrize(
    ("call", "status", "words"),
    [
        (("r.csv", "assign off for B on 7"), 0, "Who must move:\n  A: Wed 7 Apr off"),
        (("r.csv", "--from", 6, "assign off for B on 7"), 0, "takes 2 changes, and costs 4."),
        (("assign off for B on 8", "--roster", "r.csv"), 0, "2 changes, and adds no penalty."),
        (("r.csv", "assign off for B on 2027-04-20"), 0, "Nobody has to move."),
        (("r.csv", "assign off for B on 5"), 0, "Nobody has to move."),
        (("r.csv", "assign off for A on 5", "--from", 6), 1, "A has already had N"),
        (("assign off for A on 7", "--from", 6), 2, "--from goes with a posted roster"),
        (("r.csv",), 2, "stands where the rule is expected"),
    ],
)
def test_why_on_a_posted_roster(call, status, words, run):
    ran = run("why", "w.yaml", *call)
    assert (ran.status, words in ran.out + ran.err) == (status, True), ran


@pytest.mark.usefixtures("posted")
def test_a_roster_that_needs_repair_anyway_is_compared_with_that_repair(write, run):
    write("r.csv", ",5,6,7,8\nA,N,N,off,off\nB,off,off,N,off\n")
    found = json.loads(run("why", "w.yaml", "r.csv", "avoid N for B on 7", "--json").out)
    assert (len(found["before"]["changes"]), len(found["changes"])) == (1, 3)
    assert (found["cost"], found["proved"]) == (4, True)


@pytest.mark.usefixtures("posted")
def test_why_takes_a_roster_from_python():
    answer = nsp_dsl.why("w.yaml", "avoid N for B on 8", roster="r.csv", start=date(2027, 4, 8))
    assert {change.nurse for change in answer.after.result.changes} == {"A", "B"}
    assert (answer.before.changes, answer.cost) == ((), 0)
