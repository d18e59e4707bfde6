"""Real wards that are impossible as written. `pytest -s` shows the figures."""

import os
import time
from dataclasses import replace

import pytest
from helpers.explaining import CASES, explained
from helpers.support import ROOT, wide

from nsp_dsl import check, explain, load, solve
from nsp_dsl.explain.atoms import hard_problem
from nsp_dsl.explain.oracle import can_hold
from nsp_dsl.ward.hardness import grants_leave

WARDS = ROOT.parent / "shared" / "wards"
needs_wards = pytest.mark.skipif(
    not WARDS.is_dir() and os.environ.get("CI") != "true",
    reason="the real wards are not beside the checkout",
)


def can_all_hold(ward, members):
    """By CP-SAT, with each of these lines whole, and with only these histories."""
    spans = {member.span for member in members}
    histories = {member.nurses[0] for member in members if member.kind == "history"}
    nurses = [each if each.name in histories else replace(each, history=()) for each in ward.nurses]
    rules = tuple(rule for rule in ward.rules if rule.span in spans)
    problem = hard_problem(replace(ward, rules=rules, nurses=tuple(nurses)))
    return can_hold(problem, problem.atoms, time.monotonic() + 60)


@needs_wards
def test_a_real_ward_gets_every_conflict_and_a_proved_plan():
    """Its conflicts are each one nurse's, so two of its nurses stand for it here."""
    ward = load(WARDS / "yamanashi-leaders.yaml")
    nurses = (ward.nurses[0], ward.nurse_named["P25"])
    names = {nurse.name for nurse in nurses}
    rules = (replace(rule, nurses=tuple(names.intersection(rule.nurses))) for rule in ward.rules)
    rules = tuple(rule for rule in rules if rule.nurses and not rule.soft)
    found = explained(replace(ward, nurses=nurses, rules=rules))
    assert (len(found.conflicts) > 1, found.complete, found.plan.proved) == (True, True, True)


@wide
@pytest.mark.parametrize(
    "path",
    [
        CASES / "fix-too-big.yaml",
        *(
            pytest.param(WARDS / f"yamanashi-{name}.yaml", marks=needs_wards)
            for name in ("4s", "7n", "leaders")
        ),
    ],
    ids=lambda path: path.stem,
)
def test_conflicts_are_minimal_and_the_plan_is_small(path):
    ward, started = load(path), time.monotonic()
    found = explain(ward)
    seconds, relaxed = time.monotonic() - started, solve(ward, relax=True, time_limit=30)
    amounts = [fix.amount for fix in found.fixes]
    print(f"\n{len(found.conflicts)} conflicts in {seconds:.1f} s; fixes of {amounts} units")
    print(f"--relax: {relaxed.hard_levels}, then {relaxed.levels}")
    assert found.complete
    for conflict in found.conflicts:
        assert conflict.minimal
        assert not can_all_hold(ward, conflict.members)
        for member in conflict.members:
            assert can_all_hold(ward, [other for other in conflict.members if other != member])
    assert found.plan.amount <= 1.25 * relaxed.relaxed.penalty + 1
    for roster in (relaxed.roster, *(fix.roster for fix in found.fixes)):
        broken = (each.rule for each in check(ward, roster).violations if each.hard)
        assert not any(grants_leave(rule, ward) for rule in broken)
