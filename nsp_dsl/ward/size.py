"""Refuses a ward whose model could not be built, before any time goes into it."""

from dataclasses import replace
from math import lcm

from nsp_dsl.ward import rules
from nsp_dsl.ward.cycles import ring_days
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import too_large
from nsp_dsl.ward.limits import MAX_CELLS, MAX_NURSES, MAX_SHIFTS, MAX_SUM, MAX_TERMS
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Number, Rule


class Budget:
    def __init__(self, ward: Ward, whole: Span) -> None:
        for what, number, limit in (
            ("nurses", len(ward.nurses), MAX_NURSES),
            ("shifts", len(ward.shifts), MAX_SHIFTS),
            ("nurses × days × shifts", ward.size, MAX_CELLS),
        ):
            if number > limit:
                raise too_large(what, limit, whole, "split the ward, or shorten its period")
        self._ward, self._terms = ward, 0

    def spend(self, rule: Rule) -> None:
        days = ring_days(self._ward)
        reach = _reach(rule.statement, days) + _reach_of_squares(rule, self._ward)
        self._terms += max(1, len(rule.nurses)) * len(rule.days) * reach
        if self._terms > MAX_TERMS:
            hint = "shorten the period, or this rule's pattern or window"
            raise too_large(
                "terms in its model, with the rules before it", MAX_TERMS, rule.span, hint
            )
        if _largest_sum(rule, self._ward) > MAX_SUM:
            raise too_large(
                "of its smallest steps in a sum",
                MAX_SUM,
                rule.span,
                "round its numbers and attributes",
            )


def _largest_sum(rule: Rule, ward: Ward) -> Number:
    statement = rule.statement
    if isinstance(statement, rules.Conditional):
        tests = (statement.condition, statement.consequence)
        return max(
            _largest_sum(replace(rule, statement=t.staff, nurses=t.nurses), ward) for t in tests
        )
    if not isinstance(
        statement, rules.Count | rules.Staff | rules.Balance | rules.Average | rules.Total
    ):
        return 0
    nurses = [ward.nurse_named[name] for name in rule.nurses]
    worths = {part.weight for part in statement.parts}
    worths.update(
        nurse.worth(part) for part in statement.parts if part.attributes for nurse in nurses
    )
    cells = len(statement.parts) * len(nurses) * len(rule.days)
    largest: Number = max([0, *worths, *(-each for each in worths)])
    return largest * lcm(*(each.denominator for each in worths)) * cells


def _reach(statement: rules.Statement, days: int) -> int:
    """About how many cells a statement looks at for each nurse and day."""
    match statement:
        case rules.Consecutive(_, shortest, longest) | rules.Interval(_, shortest, longest):
            return 1 + min(days, shortest) ** 2 // 2 + min(days, longest or 0)
        case rules.Forbid(pattern):
            return len(pattern)
        case rules.After(trigger, required, within):
            return len(trigger) + within * len(required.pattern)
        case rules.Rest(minutes, after):
            return len(after) + min(days, 2 + minutes // 1440) ** 2
        case rules.LongRest(minutes, window):
            return (2 + minutes // 1440) * (window.length // (window.step or window.length))
        case rules.WeekendRuns():
            return min(days, statement.reach) ** 2 // 49 + 1
        case rules.Count(parts, _, window) | rules.Total(parts, _, window) if window:
            return _length(parts) * (window.length // (window.step or window.length))
        case (
            rules.Count(parts)
            | rules.Staff(parts)
            | rules.Balance(parts)
            | rules.Average(parts)
            | rules.Total(parts)
        ):
            return _length(parts)
    return 1


def _reach_of_squares(rule: Rule, ward: Ward) -> int:
    """Under `squared`, a day's price depends on the whole run, which may go through all lines."""
    statement, soft = rule.statement, rule.soft
    is_limited = isinstance(statement, rules.Consecutive | rules.Interval) and statement.longest
    is_squared = soft and soft.curve == "squared" and soft.up_to is None
    return ring_days(ward) ** 2 if ward.rotation and is_limited and is_squared else 0


def _length(parts: rules.Sum) -> int:
    """A part for named nurses and days, as each wish in `refusals` is, adds next to nothing."""
    return 1 + sum(len(part.pattern) for part in parts if part.nurses is None or part.days is None)
