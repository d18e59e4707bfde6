"""What all of the checker shares: a roster's lines as the rules see them, and a rule's misses."""

from typing import NamedTuple

from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import DAY
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Band, Number, Pattern, Rule, Shifts, Times

_CLOCK_DAYS = 7  # more than a shift, and the hours of a rule, can reach out of their own day


class RosterLine(dict[int, str]):
    """A nurse's codes by day, in order, the history included.

    A missing day is unknown, except for what her firm requests say of the `booked` days. Those lie
    at or after `edge`, the first day after the period.
    """

    def __init__(self, ward: Ward, nurse: Nurse, cells: dict[int, str]) -> None:
        super().__init__(cells)
        self._ward, self.nurse, self.name = ward, nurse, nurse.name
        self.edge, self.booked = ward.period.length, ward.bookings.get(nurse.name, {})

    @property
    def meets_bookings(self) -> bool:
        """Whether she has booked days, and the line runs to the period's end."""
        return bool(self.booked) and self.edge - 1 in self

    def options(self, day: int) -> Shifts:
        """Return the shifts that a day which is not in the line could hold."""
        return self.booked.get(day, self._ward.every)

    def past(self, first_unknown: int = 0) -> "RosterLine":
        """Return the line as it was known before the period, or before another day."""
        cells = {day: code for day, code in self.items() if day < first_unknown}
        return RosterLine(self._ward, self.nurse, cells)

    def matches(self, start: int, pattern: Pattern) -> bool:
        """Tell whether the pattern matches from `start`, whatever unknown days hold.

        A match must end on a day of the line, or on a booked one.
        """
        if start + len(pattern) - 1 in self.booked:
            return all(self.must_have(day, shifts) for day, shifts in enumerate(pattern, start))
        return all(self.get(day) in shifts for day, shifts in enumerate(pattern, start))

    def may_match(self, start: int, pattern: Pattern) -> bool:
        """Tell whether the pattern could match from `start`, if unknown days went its way."""
        return all(self.may_have(day, shifts) for day, shifts in enumerate(pattern, start))

    def has_any(self, start: int, steps: Pattern) -> bool | None:
        """Tell whether some day from `start` fits its step; None if unknown days decide that."""
        placed = list(enumerate(steps, start))
        if any(self.must_have(day, shifts) for day, shifts in placed):
            return True
        return None if any(self.may_have(day, shifts) for day, shifts in placed) else False

    def may_have(self, day: int, shifts: Shifts) -> bool:
        return self[day] in shifts if day in self else not shifts.isdisjoint(self.options(day))

    def must_have(self, day: int, shifts: Shifts) -> bool:
        return self.get(day) in shifts if day < self.edge else self.options(day) <= shifts


class _UnrolledLine(RosterLine):
    """A line of a cyclic roster, with as much of the turns around it as any rule looks at."""

    def __init__(self, ward: Ward, nurse: Nurse, roster: Roster, margin: int) -> None:
        names, length = ward.rotation or (nurse.name,), ward.period.length
        ring = [code for name in names for code in roster[name]]
        start, days = names.index(nurse.name) * length, range(-margin, length + margin)
        super().__init__(ward, nurse, {day: ring[(start + day) % len(ring)] for day in days})
        self.edge = days.stop

    def past(self, first_unknown: int = 0) -> RosterLine:
        """Earlier turns are no history: the roster decides them too."""
        return RosterLine(self._ward, self.nurse, {})


def _reach(statement: rules.Statement, ring_days: int) -> int:
    """Count the days that a statement can look at around one of its own, but for clock times."""
    match statement:
        case rules.Forbid(pattern):
            return len(pattern)
        case rules.After(trigger, required, within):
            return len(trigger) + within + len(required.pattern)
        case rules.Rest(minutes, after):
            return len(after) + min(minutes // DAY, ring_days)
        case rules.LongRest(window=window):
            return window.length
        case rules.Count(parts, window=windows) | rules.Total(parts, window=windows):
            return rules.overhang(parts) + (windows.length + windows.lead if windows else 0)
        case rules.Balance(parts) | rules.Average(parts):
            return rules.overhang(parts)
    return 0


class Miss(NamedTuple):
    """A violation before it is priced."""

    nurses: tuple[str, ...]
    days: tuple[int, ...]
    found: Number  # what the roster has, such as a head count or the length of a run
    amount: int  # by how many units it misses
    short: bool = False  # it has too little, not too much
    times: Times | None = None  # the stretch of the day, for staffing by the clock
    earlier: int = 0  # further units of the same violation, which an earlier period was charged


def is_hard(rule: Rule, miss: Miss) -> bool:
    """Tell whether a miss is of a hard rule, or goes beyond what `soft up to` allows."""
    soft = rule.soft
    return soft is None or (soft.up_to is not None and miss.earlier + miss.amount > soft.up_to)


def known_lines(ward: Ward, roster: Roster) -> dict[str, RosterLine]:
    """Join each nurse's history to her days in the roster, keeping those when she is on staff."""
    if ward.period.is_cyclic:
        ring_days = ward.period.length * (len(ward.rotation) or 1)
        reach = max((_reach(rule.statement, ring_days) for rule in ward.rules), default=0)
        margin = reach + _CLOCK_DAYS
        return {nurse.name: _UnrolledLine(ward, nurse, roster, margin) for nurse in ward.nurses}
    lines = {}
    for nurse in ward.nurses:
        first, last = ward.period.day_of(nurse.first), ward.period.day_of(nurse.last)
        cells = enumerate((*nurse.history, *roster[nurse.name]), start=-len(nurse.history))
        lines[nurse.name] = RosterLine(
            ward, nurse, {day: code for day, code in cells if first <= day <= last}
        )
    return lines


def outside(band: Band, least: Number, most: Number, unit: int = 1) -> tuple[int, bool]:
    """Count the units by which a sum in `least..most` must miss, and tell if it falls short."""
    if band.high is not None and least > band.high:
        return started_units(least - band.high, unit), False
    if band.low is not None and most < band.low:
        return started_units(band.low - most, unit), True
    return 0, False


def started_units(amount: Number, unit: int) -> int:
    """Divide exactly, and round up: 61 minutes are 2 started hours."""
    full, rest = divmod(amount, unit)
    return full + 1 if rest else full
