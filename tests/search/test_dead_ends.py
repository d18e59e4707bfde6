"""Solving, explaining and repairing near the period's end."""

import json
import time

import pytest
from helpers.searches import run_auto, state_for
from helpers.support import make_ward, solved_here, ward_text, wide

from nsp_dsl import lint, repair, solve
from nsp_dsl.backends.protocol import Options
from nsp_dsl.change.repair import Repair
from nsp_dsl.check.ending_warnings import dead_end_warnings
from nsp_dsl.explain.atoms import hard_problem
from nsp_dsl.explain.conflict import conflicts
from nsp_dsl.search.methods.neighbourhood_search import NeighbourhoodSearch
from nsp_dsl.search.run import Settings, _Search, run
from nsp_dsl.ward.results import Level

SECTIONS = {"period": "2027-04-05..2027-04-08", "shifts": "[D, SE, SN]", "nurses": "[A, B]"}
# If A takes the last day's SE, the SN that must follow is her fourth day running.
TRAP = """consecutive work at most 3
after SE require SN
assign D for A on 6..7
staff SE 1 on 8
"""
TRAPPED = {"A": ["off", "D", "D", "SE"], "B": ["off"] * 4}


def dead_ends(result):
    return [found.message for found in result.diagnostics if found.code == "dead-end"]


@pytest.mark.parametrize(
    "solver", ["auto", *(pytest.param(name, marks=wide) for name in ("sat", "cpsat", "mip"))]
)
def test_a_dead_end_is_avoided_where_that_is_free(solver):
    ward = make_ward(TRAP + "avoid D for A on 6 soft 2 priority 2", **SECTIONS)
    result = run(ward, Settings(solver, time.monotonic() + 60, workers=1, start=TRAPPED), None)
    assert (result.roster["B"][-1], dead_ends(result)) == ("SE", [])
    assert (result.status, result.penalty, result.levels) == ("optimal", 2, (Level(2, 2, 2),))
    assert [violation.cost for violation in result.violations] == [2]


@pytest.mark.parametrize(("last_shifts", "has_time_left"), [("SE off", False), ("off SE", True)])
def test_the_last_of_the_time_is_kept_back_only_for_a_dead_end(last_shifts, has_time_left):
    now = time.monotonic()
    search = _Search(make_ward(TRAP, **SECTIONS), Settings("sat", now + 100), None)
    search._started = now - 900
    lines = zip(TRAPPED.items(), last_shifts.split(), strict=True)
    search._incumbent.adopt("start", {name: [*line[:3], last] for (name, line), last in lines})
    assert (search._seconds_left(now + 100) > 0) == has_time_left


def test_a_dead_end_that_saves_a_penalty_is_kept_with_a_warning():
    ward = make_ward(TRAP + "avoid SE for B soft", **SECTIONS)
    result = solve(ward, solver="sat", workers=1)
    assert (result.status, result.penalty) == ("optimal", 0)
    assert [message.partition(" from")[0] for message in dead_ends(result)] == ["A ends on D D SE"]


def test_a_ward_can_forbid_dead_ends_at_that_price():
    ward = make_ward(TRAP + "avoid SE for B soft\nforbid dead ends", **SECTIONS)
    incumbent = run_auto(ward)
    assert (incumbent.status, incumbent.penalty, incumbent.failures) == ("optimal", 1, [])
    assert not dead_end_warnings(ward, incumbent.best.roster)


def test_neighbourhood_search_trades_a_dead_end_for_a_smaller_penalty():
    ward = make_ward(TRAP + "avoid SE for B soft\nforbid dead ends soft 5", **SECTIONS)
    state, incumbent = state_for(ward, TRAPPED)
    search = NeighbourhoodSearch(state, Options(state.deadline))
    assert any(search.improve() for _ in range(20))
    assert incumbent.penalty == 1


def test_a_repair_makes_no_further_change_for_an_ending():
    result = repair(make_ward(TRAP, **SECTIONS), TRAPPED, solver="sat", workers=1)
    assert (result.changes, len(dead_ends(result))) == ((), 1)


def test_a_repair_sees_later_requests():
    ward = make_ward(TRAP + "assign off for A on 2027-04-09", **SECTIONS)
    last_day = solved_here(Repair(ward, TRAPPED, 3).problem(), "sat").best.roster
    assert [line == ["SE"] for line in last_day.values()] == [False, True]


@pytest.mark.parametrize("command", ["check", "next"])
def test_a_given_roster_is_warned_of(command, write, run):
    write("ward.yaml", ward_text(TRAP, **SECTIONS))
    write("roster.json", json.dumps({"roster": TRAPPED}))
    status, out, err = run(command, "ward.yaml", "roster.json", "--json")
    assert (status, "A ends on D D SE" in err) == (0, True)
    assert [found["code"] for found in json.loads(out)["diagnostics"]] == ["dead-end"]


LEAVE = """after SE require SN
assign off for A on 2027-04-09..2027-04-12
assign off for A on 2027-04-20
assign D for B on 2027-04-10
"""


@pytest.mark.parametrize(
    ("rules", "lines"),
    [
        (LEAVE + "assign SE for A on 8", {5, 6, 9}),
        (LEAVE + "staff SE 2 on 8", {5, 6, 9}),
        (LEAVE + "assign SE for A on 6\navoid SN", {5, 9, 10}),
    ],
)
def test_lint_cites_just_the_later_request_that_it_needs(rules, lines):
    (error,) = (found for found in lint(make_ward(rules, **SECTIONS)) if found.severity == "error")
    assert {span.line for span in (error.span, *error.related)} == lines


@pytest.mark.parametrize(
    ("rules", "lines"),
    [
        (LEAVE + "staff SE 2 on 8", {5, 6, 9}),
        (LEAVE + "assign SE for A on 6\navoid SN", {5, 9, 10}),
        (TRAP + "avoid SE for B\nforbid dead ends\nforbid SN D", {5, 6, 7, 8, 9, 10}),
    ],
)
def test_a_conflict_cites_just_the_lines_for_later_days_that_it_needs(rules, lines):
    ward = make_ward(rules, **SECTIONS)
    *_, finding = conflicts(hard_problem(ward), time.monotonic() + 60)
    assert {member.span.line for member in finding.conflict.members} == lines
