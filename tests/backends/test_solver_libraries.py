"""What our proofs assume of the solvers: their statuses, budgets and ranges of numbers."""

import os
import random
import re

import pytest
from helpers.random_wards import random_text
from helpers.support import IS_WIDE, make_ward, outcome, parse, valid_rosters
from pysat.examples.genhard import PHP
from pysat.solvers import SolverNames

from nsp_dsl import InputError, SolverError, lint, solve
from nsp_dsl.backends.sat.cnf import Cnf
from nsp_dsl.backends.sat.oracle import OutOfConflictsError, satisfy
from nsp_dsl.ward.limits import MAX_SEED

SAT_SOLVERS = sorted(
    names[-1] for key, names in vars(SolverNames).items() if key[0] != "_" and "crypto" not in key
)


def formula(clauses):
    cnf = Cnf(max(abs(literal) for clause in clauses for literal in clause))
    cnf.clauses += clauses
    return cnf


@pytest.mark.parametrize("name", SAT_SOLVERS)
def test_a_spent_budget_is_never_a_refutation(name):
    pigeons = PHP(7)
    way_out = pigeons.nv + 1
    cnf = formula([*([*clause, way_out] for clause in pigeons.clauses), [way_out, way_out + 1]])
    try:
        assert way_out in satisfy(cnf, name, 0, conflicts=1)
    except OutOfConflictsError:
        assert way_out in satisfy(cnf, name, 0)
    assert satisfy(formula(pigeons.clauses), name, 0) is None
    assert satisfy(formula([[1], [-1]]), name, 0, conflicts=1000) is None


@pytest.mark.parametrize("solver", ["auto", "cpsat", "mip", "mip:scip", "mip:gurobi", "sat"])
def test_the_largest_settings(solver):
    ward = make_ward("staff D 1\ncount D at most 5 soft 1000000000")
    result = solve(ward, solver=solver, seed=MAX_SEED, time_limit=float("inf"), workers=3)
    assert (result.status, result.penalty) == ("optimal", 2 * 10**9)


@pytest.mark.parametrize("seed", range(int(os.environ.get("NSP_SEEDS", 6 if IS_WIDE else 2))))
def test_huge_numbers_give_the_truth_or_a_refusal(seed):
    rng = random.Random(seed)
    large = [999_999_999, 999_999_998, 9_999_999, 9_999_998, 123_456, 1]
    text = re.sub(
        r"(soft|points:) \d+|soft",
        lambda m: f"{m[1] or 'soft'} {rng.choice(large)}",
        random_text(seed),
    )
    try:
        ward = parse(text)
    except InputError as error:
        assert {each.code for each in error.diagnostics} == {"too-large"}
        return
    truth = outcome(valid_rosters(ward))
    assert truth[0] == "infeasible" or all(each.severity != "error" for each in lint(ward))
    for solver in ("auto", "cpsat", "mip", "sat"):
        try:
            result = solve(ward, solver=solver, time_limit=10)
        except SolverError as error:
            assert solver != "sat" and "--solver" in str(error), text
            continue
        found = tuple(level.penalty for level in result.levels) if result.roster else None
        assert (result.status, found) == truth or (
            result.status == "feasible" and found >= truth[1]
        ), text
