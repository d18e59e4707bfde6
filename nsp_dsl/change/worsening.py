"""Matches the violations of two rosters, to tell which are new or have grown."""

from collections.abc import Iterable

from nsp_dsl.ward import rules
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.results import Violation


def not_within(violations: Iterable[Violation], known: Iterable[Violation]) -> list[Violation]:
    """Select the violations that are not among the known ones, or are larger than they were."""
    by_line: dict[Span, list[Violation]] = {}
    for violation in known:
        by_line.setdefault(violation.rule.span, []).append(violation)
    return [
        new
        for new in violations
        if not any(
            is_same_place(old, new) and _is_no_worse(old, new)
            for old in by_line.get(new.rule.span, ())
        )
    ]


def is_same_place(old: Violation, new: Violation) -> bool:
    """Tell whether two rosters' violations are the same one, whatever its size in each."""
    if (old.short, old.times, old.rule) != (new.short, new.times, new.rule):
        return False
    match new.rule.statement:
        case rules.Balance() | rules.Average():
            return True
        case rules.Count(window=None) | rules.Total(window=None) | rules.Ending():
            return old.nurses == new.nurses
        case rules.Consecutive() | rules.Interval() | rules.WeekendRuns():
            # A run may have moved, shrunk or been split.
            return old.nurses == new.nurses and not set(old.days).isdisjoint(new.days)
        case _:
            return old.nurses == new.nurses and old.days[0] == new.days[0]


def _is_no_worse(old: Violation, new: Violation) -> bool:
    if isinstance(new.rule.statement, rules.Rest | rules.LongRest):  # one unit, however short
        return new.found >= old.found
    return new.amount <= old.amount
