"""Follows one hard rule along a line that grows by a day at a time.

A monitor is a finite automaton, built only as far as a search needs it. Its verdicts are the
checker's own. Lines that the rule can no longer tell apart share a state, so each verdict is asked
for once, whatever the number of nurses and of ways to get there.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import takewhile
from typing import assert_never

from nsp_dsl.check.counts import Totals
from nsp_dsl.check.lines import RosterLine, is_hard
from nsp_dsl.check.personal import OnOneLine, personal_misses
from nsp_dsl.check.rests import duty_times, longest_rest, times_at_work
from nsp_dsl.check.sequences import days_in_lieu
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import DAY, NEARBY
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.rules import Pattern, Rule, overhang
from nsp_dsl.ward.weekends import weekend_starts


@dataclass(eq=False)
class State:
    """`line` stands for all that lead here. It keeps the rule, and `day` is the next to fill."""

    monitor: "Monitor"
    line: RosterLine
    day: int
    setting: Hashable  # what the rule sees of the nurse, apart from her recent days
    moves: dict[str, "State | None"] = field(default_factory=dict)

    def after(self, code: str) -> "State | None":
        """Return the state after one more day; None if that breaks the rule."""
        if code not in self.moves:
            line = RosterLine(self.monitor.ward, self.line.nurse, {**self.line, self.day: code})
            self.moves[code] = self.monitor.state_of(line, self.day + 1, self.setting)
        return self.moves[code]


class Monitor:
    """`rule` is one of the rules of `ward`, which is a continuation."""

    def __init__(self, ward: Ward, rule: Rule) -> None:
        assert isinstance(rule.statement, OnOneLine)
        self.ward, self.rule, self._statement = ward, rule, rule.statement
        self._states: dict[Hashable, State] = {}
        self._first_day = rule.days[0] - _days_before(self._statement)

    def start(self, nurse: Nurse, cells: dict[int, str], day: int) -> State | None:
        """Return the state after cells that end before `day`; None if they break the rule."""
        seen = {at: code for at, code in cells.items() if at >= self._first_day}
        line = RosterLine(self.ward, nurse, seen)
        parts = self._statement.parts if isinstance(self._statement, rules.Count) else ()
        # The history can excuse a miss, and a day before the line's first is unknown.
        setting = tuple(line.past().items()), min(line, default=day), tuple(map(nurse.worth, parts))
        return self.state_of(line, day, setting)

    def state_of(self, line: RosterLine, day: int, setting: Hashable) -> State | None:
        misses = personal_misses(self.ward, [line], self.rule.days, self._statement)
        if any(is_hard(self.rule, miss) for miss in misses):
            return None
        key = (setting, day, self._memory(line, day))
        return self._states.setdefault(key, State(self, line, day, setting))

    def _memory(self, line: RosterLine, day: int) -> Hashable:
        """Give all about the days before `day` that the rule's later verdicts can depend on."""
        ward, days = self.ward, self.rule.days
        match statement := self._statement:
            case rules.Assign() | rules.Avoid():
                return None
            case rules.Consecutive(shifts) | rules.Interval(shifts):
                run = shifts if isinstance(statement, rules.Consecutive) else ward.every - shifts
                return len(list(takewhile(run.__contains__, reversed(line.values()))))
            case rules.Forbid(pattern):
                return _under_way(line, day, pattern)
            case rules.WeekendRuns(steps=steps):
                starts = weekend_starts(statement, ward.period, range(self._first_day, day))
                return tuple(line.has_any(start, steps) for start in starts)
            case rules.After(one_for_one=True):
                served = days_in_lieu(line, days, statement)
                return tuple(
                    start for start, given in served.items() if given is None or given >= day
                )
            case rules.After(trigger, required):
                waiting = _waiting_triggers(line, days, statement)
                patterns = (trigger, required.pattern)
                return waiting, *(_under_way(line, day, pattern) for pattern in patterns)
            case rules.Rest():
                return _rest_under_way(ward, line, day, statement)
            case rules.LongRest():
                return _long_rests_so_far(ward, line, day, statement)
            case rules.Count(parts, window=window):
                assert window
                totals, reach = Totals(ward, line, parts, days), overhang(parts)
                windows = (
                    each for each in window.ranges(ward.period, reach) if each.stop + reach > day
                )
                sums = tuple((totals.over(each), totals.spent(each, day)) for each in windows)
                return sums, *(_under_way(line, day, part.pattern) for part in parts)
            case _:
                assert_never(statement)


def _days_before(statement: OnOneLine) -> int:
    """Count how many days before the first of its own a rule can look at."""
    match statement:
        case rules.Consecutive(_, shortest, longest) | rules.Interval(_, shortest, longest):
            return max(shortest, longest or 0) + 1
        case rules.WeekendRuns():
            return statement.reach + 7
        case rules.Rest(_, after):
            return len(after)
        case rules.LongRest(window=window) | rules.Count(window=window) if window:
            return window.length - NEARBY.start
    return 0


def _under_way(line: RosterLine, day: int, pattern: Pattern) -> tuple[int, ...]:
    """List how many of the pattern's steps can have matched just before `day`."""
    lengths = range(1, len(pattern))
    return tuple(length for length in lengths if line.may_match(day - length, pattern[:length]))


def _waiting_triggers(line: RosterLine, days: tuple[int, ...], after: rules.After) -> Hashable:
    """List the matches of the trigger that the required pattern has not followed yet."""

    def is_followed(start: int) -> bool:
        first = start + len(after.trigger)
        starts = filter(after.required.is_on, range(first, first + after.within))
        return any(line.matches(day, after.required.pattern) for day in starts)

    return tuple(day for day in days if line.matches(day, after.trigger) and not is_followed(day))


def _rest_under_way(ward: Ward, line: RosterLine, day: int, rest: rules.Rest) -> Hashable:
    """Give her last duty, if the rest after it may still be cut short."""
    last_duty = None
    for last, (_, end) in list(duty_times(ward, line).items())[-1:]:
        is_due = line.matches(last - len(rest.after) + 1, rest.after)
        if is_due and end + rest.minutes > day * DAY:
            last_duty = last, line[last]
    return last_duty, _under_way(line, day, rest.after)


def _long_rests_so_far(ward: Ward, line: RosterLine, day: int, rest: rules.LongRest) -> Hashable:
    """Give the windows that have had their rest, since when she is free, and duties to come."""
    duties = times_at_work(ward, line)
    rested = tuple(
        longest_rest(duties, range(window.start, min(day, window.stop))) >= rest.minutes
        for window in rest.window.ranges(ward.period)
    )
    free_from = max((end for start, end in duties if start < day * DAY), default=None)
    return rested, free_from, tuple(duty for duty in duties if duty[0] >= day * DAY)
