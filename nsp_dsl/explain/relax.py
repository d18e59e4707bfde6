"""Elastic relaxation: hard rules become soft, at priorities above every other penalty.

They keep their order among themselves. So the relaxed ward's best roster breaks the rules of the
highest `hard priority` by the fewest units, then those of the next, and so on.
"""

from dataclasses import replace

from nsp_dsl.check.score import score
from nsp_dsl.ward.hardness import hard_priority
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Level, Result, Status, total_bound
from nsp_dsl.ward.rules import Rule, Soft


def elastic(rule: Rule, priority: int) -> Rule | None:
    """Make a rule that costs 1 a unit where this one's hard part is broken; None if it has none."""
    free = rule.soft.up_to if rule.soft else 0
    return None if free is None else replace(rule, soft=Soft(priority=priority, free=free))


def relaxed(ward: Ward, base: int | None = None) -> Ward:
    """Make every hard rule elastic, except facts, at the priority `base` plus its hard priority.

    By default, `base` is just above the ward's highest priority.
    """
    base = base or _base(ward)
    facts = [rule for rule in ward.rules if rule.is_fact]
    others = [rule for rule in ward.rules if not rule.is_fact]
    elastic_rules = filter(
        None, (elastic(rule, base + hard_priority(rule, ward)) for rule in others)
    )
    wishes = [replace(rule, soft=replace(rule.soft, up_to=None)) for rule in others if rule.soft]
    return replace(ward, rules=(*facts, *elastic_rules, *wishes))


def as_result_of(ward: Ward, result: Result) -> Result:
    """Restate the result of solving `relaxed(ward)` in the ward's own terms."""
    if result.roster is None:
        return replace(result, levels=(), bound=None)
    verdict = score(ward, result.roster)
    solved = {level.priority: level for level in result.levels}
    levels = tuple(solved.get(priority, Level(priority, 0, 0)) for priority in ward.priorities)
    restated = replace(
        result, penalty=verdict.penalty, violations=verdict.violations, levels=levels
    )
    return marked_as_relaxed(restated, result.levels, _base(ward))


def marked_as_relaxed(result: Result, solved: tuple[Level, ...], base: int) -> Result:
    """Record how far a roster breaks hard rules, if it does. `solved` are the relaxed levels."""
    broken = tuple(
        replace(level, priority=level.priority - base) for level in solved if level.priority >= base
    )
    units = sum(level.penalty or 0 for level in broken)
    if not units:
        return result
    # A bound holds for every roster that is no worse above it, as a valid one would be.
    status: Status = "infeasible" if any(level.bound for level in broken) else "unknown"
    total = Level(base, units, total_bound(broken))
    return replace(result, status=status, bound=None, relaxed=total, hard_levels=broken)


def _base(ward: Ward) -> int:
    return ward.priorities[0] + 1
