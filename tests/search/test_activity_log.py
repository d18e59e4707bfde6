"""`--verbose`: what ran, in which worker, when, and what it gave."""

import json
import logging
import re

import pytest
from helpers.support import make_ward, ward_text

from nsp_dsl.search.activity import ActivityLog
from nsp_dsl.search.events import Bound, Failed, Found, Infeasible, StepBegan, StepEnded

# One nurse cannot be two, so each of the 7 days costs 1.
WARD = ward_text("staff D 2 soft", shifts="[D]")


@pytest.fixture
def logged(caplog):
    """Gives the lines for some events of one worker, each with its time."""

    def call(*timed_events):
        log = ActivityLog(make_ward("staff D 1"), started=0)
        with caplog.at_level(logging.DEBUG, "nsp_dsl.search"):
            for seconds, event in timed_events:
                log.record("prover", event, seconds)
        return [" ".join(line.split()) for line in caplog.messages]

    return call


def test_each_step_says_what_it_gave(logged):
    assert logged(
        (1, StepBegan("one")),
        (1.1, Found("sat", {}, 9)),
        (1.2, Bound("sat", 4)),
        (1.5, StepEnded()),
        (2, StepBegan("two")),
        (2.5, Failed("it ran out of memory")),
        (3, StepEnded()),
        (3, StepBegan("three")),
        (4, Infeasible("cpsat")),
        (4, StepEnded()),
    ) == [
        "1.0 s prover one began",
        "1.5 s prover one gave roster 9, bound 4 in 0.5 s",
        "2.0 s prover two began",
        "2.5 s prover two it ran out of memory",
        "3.0 s prover two gave nothing in 1.0 s",
        "3.0 s prover three began",
        "4.0 s prover three gave proof that there is no roster in 1.0 s",
    ]


def test_hundreds_of_rosters_take_a_few_lines(logged):
    rosters = [(turn / 100, Found("neighbourhoods", {}, 500 - turn)) for turn in range(500)]
    assert logged((0, StepBegan("turns")), *rosters, (5, StepEnded())) == [
        "0.0 s prover turns began",
        "2.0 s prover turns so far roster 300",
        "4.0 s prover turns so far roster 100",
        "5.0 s prover turns gave roster 1 in 5.0 s",
    ]


def test_solve_logs_to_standard_error_and_only_when_asked(run, write):
    ward = write("ward.yaml", WARD)
    status, out, err = run("solve", ward, "--json", "--workers", "1", "--verbose")
    assert (status, json.loads(out)["penalty"]) == (0, 7)
    assert re.search(r"\d\.\d s  alone +SAT, any roster +began", err)
    assert re.search(r"alone +SAT, .* gave roster 7", err)
    assert "began" not in run("solve", ward, "--workers", "1").err


def test_a_single_solver_is_one_step_of_a_repair(run, write):
    ward = write("ward.yaml", WARD)
    assert run("solve", ward, "--workers", "1", "-o", "roster.csv").status == 0
    change = ("--rule", "assign off on 6")
    status, _, err = run("repair", ward, "roster.csv", *change, "--solver", "cpsat", "--verbose")
    assert status == 0
    assert re.search(r"alone +cpsat +gave (roster \d+, )?bound \d+", err)


def test_with_many_wards_each_line_names_its_ward(run, write):
    for name in ("east.yaml", "west.yaml"):
        write(name, WARD)
    status, _, err = run("solve", "east.yaml", "west.yaml", "--workers", "1", "--verbose")
    assert status == 0
    assert set(re.findall(r"(\w+)\.yaml: .* began", err)) == {"east", "west"}
