"""Sorts the rules that were read into those of the period, and the outlook on later days."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from nsp_dsl.check.endings import look_ahead
from nsp_dsl.language.cycles import for_one_turn
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.outlook import LONGEST_HORIZON, SHORTEST_HORIZON, Outlook
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.windows import Window


class ReadRule(NamedTuple):
    """A rule with the days on which it applies in the period, and those that follow."""

    rule: Rule
    later_days: tuple[int, ...] = ()
    named_days: tuple[int, ...] = ()  # the later days that a request gives as dates


def with_rules(ward: Ward, read: Sequence[ReadRule]) -> Ward:
    """Give a ward its rules and its outlook. A request for later days alone is in the outlook."""
    if ward.period.is_cyclic:  # only the period itself follows it, so no ending is a dead end
        kept = (each.rule for each in read if not isinstance(each.rule.statement, rules.Ending))
        return replace(ward, rules=tuple(for_one_turn(rule, ward.period) for rule in kept))
    requests = tuple(replace(rule, days=named) for rule, _, named in read if named)
    onward = tuple(filter(None, (_onward(ward, each) for each in read)))
    edge = ward.period.length
    own = (
        _seeing_bookings(each, edge) if requests else each.rule
        for each in read
        if each.rule.days or not each.named_days
    )
    ward = replace(ward, outlook=Outlook(requests, onward, _horizon(onward)))
    return replace(ward, rules=tuple(_sparing_the_stuck(ward, rule) for rule in own))


def _sparing_the_stuck(ward: Ward, rule: Rule) -> Rule:
    """Free from `forbid dead ends` those whom no ending could help. No roster is to blame."""
    if not isinstance(rule.statement, rules.Ending):
        return rule
    search, named = look_ahead(ward), ward.nurse_named
    return replace(rule, nurses=tuple(n for n in rule.nurses if not search.is_stuck(named[n])))


def _seeing_bookings(read: ReadRule, edge: int) -> Rule:
    """Add the later days on which a run or a rest that began in the period can go wrong."""
    match read.rule.statement:
        case rules.Consecutive(_, shortest, longest) | rules.Interval(_, shortest, longest):
            reach = max(shortest, longest or 0)
        case rules.WeekendRuns(reach=reach):
            pass
        case rules.Rest(_, after):
            reach = len(after)
        case _:
            return read.rule
    later = (day for day in read.later_days if day < edge + reach)
    return replace(read.rule, days=(*read.rule.days, *later))


def _onward(ward: Ward, read: ReadRule) -> Rule | None:
    """Make a rule as it binds a nurse after the period; None if it does not."""
    rule, statement = read.rule, read.rule.statement
    if not isinstance(statement, rules.Personal) or isinstance(statement, rules.Ending):
        return None
    has_hard_part = rule.soft is None or rule.soft.up_to is not None
    if isinstance(statement, rules.Assign | rules.Avoid):
        matters = has_hard_part or _unlocks_a_shift(ward, statement)
        return replace(rule, days=read.later_days) if matters and read.later_days else None
    if not has_hard_part:
        return None
    rule = replace(rule, days=rule.days + read.later_days)
    if isinstance(statement, rules.Consecutive | rules.WeekendRuns) and statement.cut_at_edges:
        return replace(rule, statement=replace(statement, cut_at_edges=False))  # no edge is there
    return _onward_count(ward, rule, statement) if isinstance(statement, rules.Count) else rule


def _unlocks_a_shift(ward: Ward, request: rules.Assign | rules.Avoid) -> bool:
    named = request.named if isinstance(request, rules.Assign) else frozenset()
    return any(shift.on_request and shift.code in named for shift in ward.shifts)


def _onward_count(ward: Ward, rule: Rule, count: rules.Count) -> Rule | None:
    """Drop a sum whose days are over. One with no window starts again in the next period.

    Only its upper limit can be broken in the first days, and only if the sum never falls.
    """
    edge = ward.period.length
    matched = [part for part in count.parts if part.pattern]
    first = edge - (count.window.lead if count.window else 0)
    if not any(part.is_on(day) for day in rule.days if day >= first for part in matched):
        return None
    if count.window:
        return rule
    only_grows = all(len(part.pattern) == 1 and part.weight > 0 for part in matched)
    if count.band.high is None or not only_grows:
        return None
    each_period = replace(count, band=rules.Band(None, count.band.high), window=Window(edge, edge))
    return replace(rule, statement=each_period)


def _horizon(onward: Sequence[Rule]) -> int:
    """Count the days to look ahead: past all the stretches that rules can force, end to end."""
    forced = sum(_forced_stretches({rule.statement for rule in onward}))
    return min(max(SHORTEST_HORIZON, forced + 1), LONGEST_HORIZON)


def _forced_stretches(statements: set[rules.Statement]) -> Iterator[int]:
    for statement in statements:
        if isinstance(statement, rules.Consecutive | rules.Interval) and statement.shortest > 1:
            yield statement.shortest
        elif isinstance(statement, rules.After):
            yield statement.within + len(statement.required.pattern) - 1
