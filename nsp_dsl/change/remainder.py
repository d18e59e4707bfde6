"""The rest of a period as a ward of its own, whose history holds the days already worked.

The remainder continues the period just as next month continues this one. So whatever the fixed days
have made certain is not held against it, and only what the open days add counts as a violation.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never

from nsp_dsl.check import counts, fairness, totals
from nsp_dsl.check.lines import Miss, RosterLine, known_lines
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import days_spanned
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Part, Rule, Soft, Statement, Sum
from nsp_dsl.ward.trials import POSTED_ROSTER
from nsp_dsl.ward.windows import Window


def remainder(ward: Ward, roster: Roster, first: int) -> Ward:
    """Make the ward of the days from `first` on. The roster's earlier days join the history."""
    if first == 0:
        return ward
    period = replace(
        ward.period,
        start=ward.period.date_of(first),
        length=ward.period.length - first,
        since=ward.period.since - first,
        counted_from=-first,
    )
    nurses = tuple(
        replace(
            nurse, history=(*nurse.history, *roster[nurse.name][:first]), history_span=POSTED_ROSTER
        )
        for nurse in ward.nurses
    )
    outlook = ward.outlook.mapped(lambda rule: _renumbered_rule(rule, first))
    rest = replace(ward, period=period, nurses=nurses, counters=(), outlook=outlook)
    lines = known_lines(rest, {name: line[first:] for name, line in roster.items()})
    fixed = {name: line.past() for name, line in lines.items()}
    new_rules: list[Rule] = []
    for rule in (_renumbered_rule(rule, first) for rule in ward.rules):
        if not _is_over(rule, rest):
            new_rules += _held_no_worse(rule, rest, fixed)
    return replace(rest, rules=tuple(new_rules))


def _renumbered_rule(rule: Rule, first: int) -> Rule:
    """Renumber the rule's days so that day `first` is day 0, and drop those that are over."""
    days = [day - first for day in rule.days]
    match rule.statement:
        case rules.Staff(during=during) if during:
            days = [day for day in days if day + days_spanned(during) > 0]
        case (
            rules.Staff() | rules.Assign() | rules.Avoid() | rules.Together() | rules.Conditional()
        ):
            days = [day for day in days if day >= 0]  # these judge each day by itself
    return replace(rule, statement=_renumbered(rule.statement, first), days=tuple(days))


def _renumbered(statement: Statement, first: int) -> Statement:
    """Renumber the days that a statement holds within its parts and windows."""

    def part(old: Part) -> Part:
        if old.days is None:
            return old
        return replace(old, days=frozenset(day - first for day in old.days))

    def parts(old: Sum) -> Sum:
        return tuple(map(part, old))

    def window(old: Window) -> Window:
        return replace(old, anchor=old.anchor - first)

    def test(old: rules.Test) -> rules.Test:
        return replace(old, staff=replace(old.staff, parts=parts(old.staff.parts)))

    match statement:
        case rules.Count() | rules.Total():
            moved = window(statement.window) if statement.window else None
            return replace(statement, parts=parts(statement.parts), window=moved)
        case rules.Staff() | rules.Balance() | rules.Average():
            return replace(statement, parts=parts(statement.parts))
        case rules.LongRest():
            return replace(statement, window=window(statement.window))
        case rules.After():
            return replace(statement, required=part(statement.required))
        case rules.Conditional(condition, consequence):
            return rules.Conditional(test(condition), test(consequence))
        case (
            rules.Consecutive()
            | rules.WeekendRuns()
            | rules.Interval()
            | rules.Forbid()
            | rules.Rest()
            | rules.Assign()
            | rules.Avoid()
            | rules.Together()
            | rules.Ending()
        ):
            return statement
        case _:
            assert_never(statement)


def _held_no_worse(rule: Rule, rest: Ward, fixed: dict[str, RosterLine]) -> Iterator[Rule]:
    """Ease a whole-period sum that the fixed days have broken, so that it may get no worse.

    It becomes `soft 0 up to` the certain miss. A count is eased only for the nurses concerned.
    """
    allowed = rule.soft.up_to if rule.soft else 0
    has_window = isinstance(rule.statement, rules.Count | rules.Total) and rule.statement.window
    lines = [fixed[name] for name in rule.nurses]
    misses = () if allowed is None or has_window else certain_misses(rest, rule, lines)
    broken = [miss for miss in misses if miss.amount > (allowed or 0)]
    if not broken:
        yield rule
        return
    priority = rule.soft.priority if rule.soft else min(rest.priorities)
    if not isinstance(rule.statement, rules.Count):
        yield replace(rule, soft=Soft(0, broken[0].amount, priority=priority))
        return
    for miss in broken:
        yield replace(rule, nurses=miss.nurses, soft=Soft(0, miss.amount, priority=priority))
    excused = {miss.nurses[0] for miss in broken}
    yield replace(rule, nurses=tuple(name for name in rule.nurses if name not in excused))


def certain_misses(ward: Ward, rule: Rule, lines: list[RosterLine]) -> Iterator[Miss]:
    """Find the misses of a rule on totals that no choice of the lines' missing days can avoid."""
    match statement := rule.statement:
        case rules.Count():
            yield from counts.count_misses(ward, lines, rule.days, statement)
        case rules.Total():
            yield from totals.total_misses(ward, lines, rule.days, statement)
        case rules.Balance():
            yield from fairness.balance_misses(ward, lines, rule.days, statement)
        case rules.Average():
            yield from fairness.certain_average_misses(ward, lines, rule.days, statement)


def _is_over(rule: Rule, rest: Ward) -> bool:
    """Tell whether a count is for a single window, which lies wholly in the fixed days."""
    count = rule.statement
    if not isinstance(count, rules.Count | rules.Total) or count.window is None:
        return False
    return not any(count.window.ranges(rest.period, rules.overhang(count.parts)))
