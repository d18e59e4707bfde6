"""What one period hands on to the next: histories, counters' totals, and each rule's reach."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from nsp_dsl.check.counts import Totals, in_period
from nsp_dsl.check.lines import RosterLine, known_lines
from nsp_dsl.check.sequences import days_in_lieu
from nsp_dsl.language.crossing import with_crossing_matches
from nsp_dsl.lowering.look_back import look_back
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import HOUR, NEARBY, days_spanned
from nsp_dsl.ward.cycles import place_of
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Number, Rule, exact, overhang
from nsp_dsl.ward.weekends import weekend_starts
from nsp_dsl.ward.windows import Window
from nsp_dsl.writing.periods import next_period

_LEAST_DAYS = 7  # of history: enough for staffing by the clock, and for a rule added later


class Handover(NamedTuple):
    """What a period's roster leaves to the next."""

    histories: Mapping[str, Sequence[str]]  # by nurse
    totals: Mapping[str, Mapping[str, Number]]  # by nurse and counter
    reaches: Mapping[Span, int]  # for each rule, how many past days its `on` still matters for


def handover(ward: Ward, roster: Roster) -> Handover:
    """Work out the handover, with as many days of history as any rule can use."""
    if ward.period.is_cyclic:  # its next turn is the same cycle, and needs nothing from this one
        return Handover({}, {}, {})
    lines = known_lines(ward, roster)
    reaches: dict[Span, int] = {}
    days = max([_LEAST_DAYS, *(overhang(counter.parts) for counter in ward.counters)])
    for rule in ward.rules:
        reaches[rule.span] = max(reaches.get(rule.span, 0), _reach(ward, rule, lines))
        days = max(days, reaches[rule.span], _days_of_history(ward, rule))
    days = min(days, MAX_DAYS)
    earliest = ward.period.date_of(ward.period.length - days)
    histories = {
        nurse.name: (*nurse.history, *roster[nurse.name])[-days:]
        for nurse in ward.nurses
        if nurse.last >= earliest
    }
    staying = [line for line in lines.values() if line.nurse.last > ward.period.end]
    return Handover(histories, {line.name: _totals(ward, line) for line in staying}, reaches)


def next_turn(ward: Ward, roster: Roster) -> Roster:
    """Give a cyclic roster as it is one period later."""
    lines = {name: place_of(ward, name, ward.period.length)[0] for name in ward.nurse_named}
    return {name: roster[line] for name, line in lines.items()}


def _reach(ward: Ward, rule: Rule, lines: dict[str, RosterLine]) -> int:
    """Count for how many of the period's last days the rule's `on` still matters in the next."""
    match statement := rule.statement:
        case rules.Count(parts, window=window) | rules.Total(parts, window=window) if window:
            return _days_into_window(ward, window, overhang(parts))
        case rules.Staff(during=during) if during:
            return days_spanned(during) - 1
        case rules.After(one_for_one=True):
            owed = (days_in_lieu(lines[name], rule.days, statement) for name in rule.nurses)
            return max((_days_of_queue(ward, given, statement.within) for given in owed), default=0)
        case rules.Avoid(offset=offset):
            return max(0, offset)
        case rules.WeekendRuns():
            return _weekends_still_priced(ward, rule, statement, lines)
        case rules.Forbid() | rules.After() | rules.Rest():
            return look_back(ward, rule)
        case rules.Consecutive() | rules.Interval():
            return _run_still_priced(ward, rule, statement, lines)
    return 0


def _days_of_history(ward: Ward, rule: Rule) -> int:
    """Count the days of history that the rule reads, where that can be more than its reach."""
    match statement := rule.statement:
        case rules.LongRest():  # a shift from before its window can run into it
            return _days_into_window(ward, statement.window, 0) - NEARBY.start
        case rules.Consecutive() | rules.Interval():
            return look_back(ward, rule)
        case rules.WeekendRuns():
            return statement.reach
    return 0


def _days_of_queue(ward: Ward, given: Mapping[int, int | None], within: int) -> int:
    """Count back to the oldest trigger that has taken a day which one still waiting could use."""
    first = ward.period.length - within
    for trigger, day in reversed(list(given.items())):
        if trigger < first and day is not None and day > first:
            first = trigger
    return ward.period.length - first


def _weekends_still_priced(
    ward: Ward, rule: Rule, runs: rules.WeekendRuns, lines: dict[str, RosterLine]
) -> int:
    """Count the days of the weekend under way, and of the longest run whose price is not linear."""
    soft, longest = rule.soft, 0
    if soft and (soft.curve != "linear" or soft.up_to is not None):
        for line in filter(None, (lines[name] for name in rule.nurses)):
            starts = weekend_starts(runs, ward.period, range(min(line), ward.period.length))
            verdicts = (line.has_any(start, runs.steps) for start in reversed(starts))
            longest = max(longest, len(list(takewhile(lambda had: had is not False, verdicts))))
    return 7 * longest + len(runs.steps) - 1


def _days_into_window(ward: Ward, window: Window, reach: int) -> int:
    """Count how long before the next period the first window that matters in it begins."""
    start = ward.period.length
    both = replace(ward.period, length=start + next_period(ward.period).length)
    unfinished = (days for days in window.ranges(both, reach) if days.stop + reach > start)
    return max(0, start - next((days.start for days in unfinished), start))


def _run_still_priced(
    ward: Ward,
    rule: Rule,
    statement: rules.Consecutive | rules.Interval,
    lines: dict[str, RosterLine],
) -> int:
    """Measure the longest run under way, if the price of one more day depends on its length."""
    soft = rule.soft
    if statement.longest is None or not soft or (soft.curve == "linear" and soft.up_to is None):
        return 0
    is_gap = isinstance(statement, rules.Interval)
    shifts = ward.every - statement.shifts if is_gap else statement.shifts
    last_day = ward.period.length - 1
    lengths = (_last_run(lines[name], shifts) for name in rule.nurses if last_day in lines[name])
    return max((length for length in lengths if length > statement.longest), default=0)


def _last_run(line: RosterLine, shifts: rules.Shifts) -> int:
    """Count the days of `shifts` with which the line ends."""
    return len(list(takewhile(lambda code: code in shifts, reversed(line.values()))))


def _totals(ward: Ward, line: RosterLine) -> dict[str, Number]:
    """Add the period to each of a nurse's counters."""
    totals = {}
    for counter in ward.counters:
        parts = in_period(ward, with_crossing_matches(ward, counter.parts))
        added = Totals(ward, line, parts, ward.period.days).certain
        added = Fraction(added, HOUR if counter.measure == "hours" else 1)
        totals[counter.name] = exact(line.nurse.numbers.get(counter.name, 0) + added)
    return totals
