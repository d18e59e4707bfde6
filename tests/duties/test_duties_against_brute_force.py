"""Wards with posts and second duties: the model, lint and the solvers against the checker."""

import os

import pytest
from backends.test_against_brute_force import assert_model_is
from helpers.duty_wards import DutyWard
from helpers.random_wards import STATEMENTS
from helpers.support import outcome, parse, solve_here, valid_rosters
from lint.test_soundness import errors_in, only_cited

SEEDS = range(int(os.environ.get("NSP_SEEDS", 24 if os.environ.get("NSP_WIDE") else 1)))
# These look inside a cell, so they get more wards.
INSIDE = ["during", "together", "long rest", "rest", "hours"]


@pytest.mark.parametrize("number, statement", list(enumerate([*STATEMENTS, *INSIDE * 2])))
def test_the_model_agrees_with_the_checker(number, statement):
    for seed in SEEDS:
        text = DutyWard(f"{number} {seed}").text(statement, (number + seed) % 2, number % 3)
        ward = parse(text)
        penalties = valid_rosters(ward)
        assert_model_is(ward, penalties, text)
        assert solve_here(ward, "sat") == outcome(penalties), text
        for error in errors_in(ward):
            assert solve_here(only_cited(ward, error), "sat") == ("infeasible", None), text
