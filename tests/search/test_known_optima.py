"""The example wards and the paper's wards, solved to their optima. NSP_WIDE adds the slowest."""

import pytest
from helpers.support import BENCHMARKS, INSTANCES, needs_benchmarks, wide

from nsp_dsl import check, load, solve


def assert_proves(path, solver, optimum):
    ward = load(path)
    result = solve(ward, solver=solver, time_limit=240)
    assert (result.status, result.penalty, result.bound) == ("optimal", optimum, optimum)
    score = check(ward, result.roster)
    assert (score.valid, score.penalty) == (True, optimum)


@pytest.mark.parametrize(
    ("name", "solver", "optimum"),
    [
        pytest.param("byoto", "auto", 0, marks=wide),
        pytest.param("icu", "auto", 0, marks=wide),
        ("two-shift", "auto", 0),
        pytest.param("three-shift", "sat", 4, marks=wide),
        pytest.param("two-shift-large", "mip", 21, marks=wide),
    ],
)
def test_example_wards(name, solver, optimum):
    assert_proves(INSTANCES / f"{name}.yaml", solver, optimum)


def test_the_large_ward_has_the_size_of_the_papers():
    ward = load(INSTANCES / "two-shift-large.yaml")
    groups = {rule.nurses for rule in ward.rules if rule.text.startswith("staff")}
    assert (len(ward.nurses), ward.period.length, len(groups)) == (35, 31, 17)


@needs_benchmarks
@pytest.mark.parametrize(
    ("name", "solver", "optimum"),
    [
        ("2Shift-DATA1", "sat", 0),
        pytest.param("2Shift-DATA1", "cpsat", 0, marks=wide),
        ("2Shift-DATA1", "mip", 0),
        pytest.param("3Shift-DATA1", "sat", 2, marks=wide),
        pytest.param("3Shift-DATA1.1", "sat", 3, marks=wide),
        pytest.param("3Shift-DATA1.2", "sat", 3, marks=wide),
    ],
)
def test_the_papers_wards(name, solver, optimum):
    assert_proves(BENCHMARKS / "ros" / f"Ikegami-{name}.ros", solver, optimum)
