"""When one method of `auto` fails, the others go on."""

import pytest
from helpers.searches import methods_of, replace_methods, run_auto
from helpers.support import make_ward

from nsp_dsl import InternalError, SolverError, check, solve
from nsp_dsl.lint.run import checks
from nsp_dsl.search.methods import feasibility_repair, sat, sizes

OPTIMUM = 10  # a nurse has one shift a day, so two of the 21 are left open


@pytest.fixture
def ward():
    rules = "staff D 2 soft 5\nstaff N 1 soft 5\ncount work at most 6 for A, B\nforbid N D"
    return make_ward(rules + "\navoid N for A soft", nurses="[A, B, C]")


def raising(error):
    def fail(*_):
        raise error

    return fail


# Each in a role that comes to it before another family has the proof.
@pytest.mark.parametrize(
    ("family", "role"), [("sat", "alone"), ("cpsat", "prover"), ("columns", "alone")]
)
def test_each_family_fails_in_turn(family, role, ward, monkeypatch):
    replace_methods(monkeypatch, methods_of(family), raising(KeyError("slip")))
    incumbent = run_auto(ward, role)
    assert (incumbent.status, incumbent.penalty) == ("optimal", OPTIMUM)
    (failure,) = incumbent.failures
    assert f"'{family}' crashed" in failure.reason and "KeyError" in failure.reason


def test_neighbourhoods_fail(ward, monkeypatch):
    monkeypatch.setattr(sizes, "SMALL", 0)
    replace_methods(monkeypatch, methods_of("neighbourhoods"), raising(MemoryError()))
    incumbent = run_auto(ward, "prover")
    assert (incumbent.status, incumbent.penalty) == ("optimal", OPTIMUM)
    (failure,) = incumbent.failures
    assert failure.reason == "the method 'neighbourhoods' ran out of memory"


def test_feasibility_repair_fails_and_columns_go_on(monkeypatch):
    monkeypatch.setattr(feasibility_repair, "repair_feasibility", raising(KeyError("slip")))
    # Columns leave out the last rule, and SAT is not tried on it.
    rules = "staff D 1\navoid D for A soft\nbalance hours D within 8h"
    incumbent = run_auto(make_ward(rules, shifts="{D: {hours: 8}}", nurses="[A, B]"))
    assert (incumbent.status, incumbent.penalty) == ("optimal", 3)
    (failure,) = incumbent.failures
    assert "'feasibility repair'" in failure.reason


@pytest.mark.parametrize("role", ["alone", "prover", "improver"])
def test_with_no_method_left_the_worker_ends(role, ward, monkeypatch):
    methods = methods_of("sat", "cpsat", "columns", "neighbourhoods") - {sat.FIRST_ROSTER}
    replace_methods(monkeypatch, methods, raising(KeyError("slip")))
    incumbent = run_auto(ward, role)
    assert incumbent.status == ("unknown" if role == "improver" else "feasible")
    assert incumbent.failures


@pytest.mark.parametrize(
    "lie",
    [
        lambda context, _: context.state.offer("sat", dict.fromkeys("ABC", ["off"] * 7), 0),
        lambda context, _: context.state.prove("sat", 1000),
    ],
    ids=["roster", "bound"],
)
def test_a_disagreement_with_the_checker_is_fatal(lie, ward, monkeypatch):
    replace_methods(monkeypatch, {sat.PROBE_ONE_ABOVE}, lie)
    with pytest.raises(InternalError):
        run_auto(ward)


@pytest.fixture
def break_library(write, monkeypatch):
    """In the child processes, which import what this one would."""

    def call(name, code):
        monkeypatch.syspath_prepend(write(f"broken/{name}.py", code).parent)

    return call


@pytest.mark.parametrize(("library", "method"), [("pysat", "sat"), ("numba", "columns")])
def test_a_process_that_dies_starts_again_without_that_method(library, method, ward, break_library):
    break_library(library, "import os\nos._exit(9)")
    result = solve(ward, workers=1)
    assert (result.status, check(ward, result.roster).penalty) == ("optimal", OPTIMUM)
    assert result.notes == (f"the method '{method}' stopped with status 9",)


def test_a_method_that_takes_too_much_memory_is_dropped(ward, break_library, monkeypatch):
    break_library("pysat", "import time\nheld = b'x' * 400_000_000\ntime.sleep(600)")
    monkeypatch.setenv("NSP_MEMORY_GB", "0.4")
    result = solve(ward, workers=1)
    assert (result.status, result.penalty) == ("optimal", OPTIMUM)
    assert "'sat' was stopped as memory passed 0.4 GB" in result.notes[0]
    monkeypatch.setenv("NSP_MEMORY_GB", "plenty")
    with pytest.raises(SolverError, match="NSP_MEMORY_GB is 'plenty'"):
        solve(ward)


def test_a_bug_in_every_method_is_an_internal_error(ward, break_library):
    for library in ("pysat", "ortools", "numba"):
        break_library(library, "raise KeyError('slip')")
    with pytest.raises(InternalError, match="KeyError"):
        solve(ward, workers=1)


def test_a_crash_of_lint_does_not_end_the_solve(monkeypatch):
    monkeypatch.setattr(checks()[0], "find", lambda _: 1 / 0)
    result = solve(make_ward("staff D 1"), workers=1)
    assert (result.status, "lint crashed" in result.notes[0]) == ("optimal", True)
