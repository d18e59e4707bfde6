"""Every backend against brute force over the checker. NSP_SEEDS sets how many wards a case has."""

import os
from importlib.util import find_spec

import pytest
from helpers.random_wards import STATEMENTS, RandomWard
from helpers.searches import seeded_truth
from helpers.support import IS_WIDE, METHODS, outcome, parse, solve_here, valid_rosters
from pysat.solvers import Solver

from nsp_dsl.backends.sat import encode
from nsp_dsl.lowering.model import lower

SEEDS = range(int(os.environ.get("NSP_SEEDS", 24 if IS_WIDE else 1)))
OPTIONAL_METHODS = {
    solver: (solver, {})
    for solver, package in (("mip:scip", "pyscipopt"), ("mip:gurobi", "gurobipy"))
    if find_spec(package)
}


def assert_model_is(ward, penalties, text):
    """The lowered model allows exactly the valid rosters, each at the checker's penalties."""
    lowered = lower(ward)
    flats = [lowered.flat(priority) for priority in ward.priorities]
    found = {}
    with Solver(
        name="glucose4", bootstrap_with=encode.hard_rules(flats[0], "tuned").clauses
    ) as solver:
        while solver.solve():
            true = set(solver.get_model()).intersection(flats[0].variables)
            roster = lowered.variables.roster(true)
            found[tuple(map(tuple, roster.values()))] = tuple(flat.penalty(true) for flat in flats)
            solver.add_clause([-1, *(-each for each in lowered.variables.literals_of(roster))])
    if not lowered.variables.free:
        assert found == penalties, text
        return
    # Free bits can be set badly, so some rosters are asked for at their true penalties.
    assert found.keys() == penalties.keys(), text
    for rows in list(penalties)[:: len(penalties) // 3 + 1]:
        cells = lowered.variables.literals_of(dict(zip(ward.nurse_named, rows, strict=True)))
        for flat, penalty in zip(flats, penalties[rows], strict=True):
            for bound in (penalty - 1, penalty):
                clauses = encode.within(flat, "tuned", bound).clauses
                with Solver(name="glucose4", bootstrap_with=clauses) as solver:
                    assert solver.solve(assumptions=cells) == (bound == penalty), text


@pytest.mark.parametrize("history", [False, True], ids=["no-history", "history"])
@pytest.mark.parametrize("soft", [False, True], ids=["hard", "soft"])
@pytest.mark.parametrize("statement", STATEMENTS)
def test_model_and_backends_agree_with_the_checker(statement, soft, history):
    for seed in SEEDS:
        text = RandomWard(f"{statement} {soft} {history} {seed}").text(statement, soft, history)
        ward = parse(text)
        penalties = valid_rosters(ward)
        assert_model_is(ward, penalties, text)
        for name, (solver, options) in (METHODS | OPTIONAL_METHODS).items():
            if name == "sat-paper" and "balance hours" in text and not IS_WIDE:
                continue  # its one-hot adder can take a minute on shares of minutes
            assert solve_here(ward, solver, seed=seed, **options) == outcome(penalties), (
                name,
                text,
            )


def test_the_random_wards_are_varied():
    outcomes = [outcome(seeded_truth(seed)) for seed in range(2 * len(STATEMENTS))]
    assert ("infeasible", None) in outcomes
    assert ("optimal", (0,)) in outcomes
    assert len(set(outcomes)) > 8
