"""The table of `auto`: which steps a worker takes, and how a method is added."""

from types import SimpleNamespace

import pytest
from helpers.searches import run_auto
from helpers.support import make_ward

from nsp_dsl.search import auto, strategy
from nsp_dsl.search.conditions import has_roster, lacks_roster, suits_sat
from nsp_dsl.search.methods import sizes
from nsp_dsl.search.methods.interface import Context, Method
from nsp_dsl.search.strategy import ALL, ONLY_IMPROVER, Step

RULES = "staff D 1 soft"
AVERAGE = "\naverage count D at most 6"  # SAT is slow on it, and column generation leaves it out
ALL_OFF = {"A": ["off"] * 7, "B": ["off"] * 7}
ALL_OFF_PENALTY = 7


def two_nurses(rules=RULES):
    return make_ward(rules, shifts="[D]", nurses="[A, B]")


@pytest.fixture
def steps_taken(monkeypatch):
    """Runs two rounds in which a step only offers one poor roster. Gives titles and efforts."""
    taken, run = [], Context.run

    def record(context, method, effort):
        taken.append((method.title, effort))
        run(context, method._replace(run=offer), effort)
        context._methods_run.add(method)

    def offer(context, effort):
        context.state.offer("test", ALL_OFF, ALL_OFF_PENALTY)

    def call(role, rules):
        assert not run_auto(two_nurses(rules), role).failures
        return taken

    monkeypatch.setattr(auto, "_ROUNDS", 2)
    monkeypatch.setattr(Context, "run", record)
    return call


def test_the_prover_of_a_small_ward(steps_taken):
    assert steps_taken("prover", RULES) == [
        ("SAT, any roster", 0),
        ("SAT, rising bound", 1),
        ("CP-SAT, whole ward", 3),
        ("SAT, rising bound", 3),
        ("columns, bound and dives", 0),
        ("columns, improving", 30),
        ("CP-SAT, whole ward", 6),
        ("SAT, rising bound", 6),
        ("columns, improving", 60),
    ]


def test_the_prover_keeps_to_cpsat_where_columns_leave_out_a_rule(steps_taken):
    assert steps_taken("prover", RULES + AVERAGE) == [
        ("CP-SAT, any roster", 3),
        ("CP-SAT, whole ward", 3),
        ("CP-SAT, full portfolio", 6),
    ]


def test_an_improver_turns_to_neighbourhoods_where_columns_leave_out_a_rule(steps_taken):
    assert steps_taken("improver", RULES + AVERAGE) == [
        ("columns, bound and dives", 0),
        ("columns, tighter bound", 0),
        ("neighbourhoods", 150),
        ("columns, tighter bound", 0),
        ("neighbourhoods", 300),
    ]


@pytest.mark.parametrize(
    ("rule", "is_suited"),
    [
        ("balance D within 1", True),
        ("balance D + 0.3 * AL within 1", True),  # few cells can hold leave
        ("hours at most 40", False),
        ("hours D|AL at most 40", True),
        ("balance D + 2 * N within 1", False),
        ("balance hours D within 8h", False),
        ("balance D within 1 relative to fte", False),
    ],
)
def test_sat_is_kept_from_sums_with_unequal_weights(rule, is_suited):
    shifts = "{D: {hours: 8}, N: {hours: 10}, AL: {hours: 7, leave: true, on_request: true}}"
    ward = make_ward(rule, shifts=shifts, nurses="{A: {fte: 1}, B: {fte: 0.5}}")
    assert suits_sat(SimpleNamespace(state=SimpleNamespace(ward=ward))) == is_suited


def test_no_model_is_made_of_a_large_ward(steps_taken, monkeypatch):
    monkeypatch.setattr(sizes, "SMALL", 0)
    monkeypatch.setattr(sizes, "MEDIUM", 0)
    assert steps_taken("alone", RULES) == [
        ("columns, bound and dives", 0),
        ("columns, improving", 30),
        ("columns, improving", 60),
    ]


def test_a_method_is_added_with_one_line_in_the_table(monkeypatch):
    def let_a_work(context, effort):
        context.state.offer("rota", {**ALL_OFF, "A": ["D"] * 7}, 0)

    step = Step(Method("rota", "A works every day", let_a_work), ALL, [lacks_roster])
    monkeypatch.setattr(strategy, "OPENING", [step, *strategy.OPENING])
    incumbent = run_auto(two_nurses())
    assert (incumbent.status, incumbent.best.solver) == ("optimal", "rota")


def test_an_added_method_is_guarded(monkeypatch):
    step = Step(Method("rota", "divides by zero", lambda *_: 1 / 0), ALL, [])
    monkeypatch.setattr(strategy, "OPENING", [step, step, *strategy.OPENING])
    incumbent = run_auto(two_nurses())
    (failure,) = incumbent.failures
    assert (incumbent.status, "'rota' crashed" in failure.reason) == ("optimal", True)


def test_a_step_needs_its_role_and_its_conditions(monkeypatch):
    monkeypatch.setattr(strategy, "ROUND", [])
    ran = []

    def step(name, roles, conditions):
        return Step(Method(name, name, lambda *_: ran.append(name)), roles, conditions)

    steps = [
        step("other role", ONLY_IMPROVER, []),
        step("one condition fails", ALL, [lacks_roster, has_roster]),
        step("applies", ALL, [lacks_roster]),
    ]
    monkeypatch.setattr(strategy, "OPENING", steps)
    run_auto(two_nurses(), "prover")
    assert ran == ["applies"]
