"""The ward's weekends, which `weekend` lines define, and the sums that rules make of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from nsp_dsl.language.days import weekday_named
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import clock
from nsp_dsl.ward.clock import DAY
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.period import SATURDAY
from nsp_dsl.ward.rules import Part, Pattern, Shifts, Sum, Times

_LONGEST = 5  # days


class Weekend(NamedTuple):
    """It starts on a day of the week, with 0 for Monday. `times` count from 00:00 on that day."""

    weekday: int = SATURDAY
    times: Times = (0, 2 * DAY)
    is_by_clock: bool = False

    @property
    def main_days(self) -> range:
        """The days whose noon it holds, counted from its first."""
        start, end = (-((DAY // 2 - minute) // DAY) for minute in self.times)
        return range(start, end)

    def steps(self, shifts: Shifts, ward: Ward) -> tuple[int, Pattern]:
        """Give a weekday, and for each day from it those of `shifts` that lie in the weekend.

        By the clock, a shift does so if it overlaps the weekend, and a day off on a main day.
        """
        times = ward.times_of(shifts) if self.is_by_clock else {}

        def lies_in(code: str, day: int) -> bool:
            if code not in times:
                return day in self.main_days
            return any(clock.overlap(clock.on_day(own, day), self.times) for own in times[code])

        nearby = range(clock.NEARBY.start, _LONGEST + 1)
        steps = {day: frozenset(code for code in shifts if lies_in(code, day)) for day in nearby}
        used = [*self.main_days, *(day for day in nearby if steps[day])]
        days = range(min(used), max(used) + 1)[:7]
        return (self.weekday + days.start) % 7, tuple(steps[day] for day in days)


def read_weekend(node: Node) -> Weekend:
    """Of `weekend Fri..Sun`, or `weekend Fri 16:00..Mon 06:00`."""
    moments = [child for child in node.children if child.kind == "moment"]
    first, last = moments[0], moments[-1]
    days = [weekday_named(each.children[0].name(), each.children[0].span) for each in (first, last)]
    end = (days[1] - days[0]) % 7 * DAY + _minute(last, DAY)
    is_by_clock = any(each.child("CLOCK") for each in moments)
    weekend = Weekend(days[0], (_minute(first, 0), end), is_by_clock)
    if not weekend.main_days or end > _LONGEST * DAY:
        message = f"a weekend must hold a noon, and lie within {_LONGEST} days"
        hint = "write it as in 'weekend Fri..Sun', or 'weekend Fri 16:00..Mon 06:00'"
        raise mistake("bad-range", message, node.span, hint)
    return weekend


def _minute(moment: Node, default: int) -> int:
    written = moment.child("CLOCK")
    minute = clock.parse_clock(written.text) if written else default
    if minute is None:
        message = f"{moment.text} has no time of day"
        raise mistake("bad-time", message, moment.span, "write it as in Fri 16:00")
    return minute


@dataclass
class Weekends:
    """Each nurse's weekends among `days`. With `picked`, only those that hold one of those days."""

    ward: Ward
    defined: dict[str, Weekend]  # by nurse
    days: frozenset[int]
    picked: frozenset[int] | None = None

    def groups(self, nurses: Iterable[str]) -> dict[Weekend, tuple[str, ...]]:
        """Sort nurses by their weekend. With no nurse, there is still one group."""
        found: dict[Weekend, list[str]] = defaultdict(list)
        for name in nurses:
            found[self.defined.get(name, Weekend())].append(name)
        return {weekend: tuple(names) for weekend, names in found.items()} or {Weekend(): ()}

    def starts(self, weekday: int, length: int) -> frozenset[int]:
        """Find the first days of the weekends that have this first weekday and length."""
        earliest = min(self.days) - length + 1
        first = earliest + (weekday - self.ward.period.weekday(earliest)) % 7
        return frozenset(
            start
            for start in range(first, max(self.days) + 1, 7)
            if self.picked is None or not self.picked.isdisjoint(range(start, start + length))
        )

    def having(self, shifts: Shifts, nurses: Iterable[str]) -> Sum:
        """Make the sum of `weekends with SHIFTS`."""
        groups, parts = self.groups(nurses), []
        for weekend, names in groups.items():
            weekday, steps = weekend.steps(shifts, self.ward)
            whom = frozenset(names) if len(groups) > 1 else None
            parts.append(Part(steps, 1, (), self.starts(weekday, len(steps)), whom, "weekends"))
        return tuple(parts)

    def wholly(self, shifts: Shifts, weekend: Weekend) -> Sum:
        """Make the sum of `weekends SHIFTS`: those in which nothing else lies."""
        weekday, others = weekend.steps(self.ward.every - shifts, self.ward)
        pattern = tuple(self.ward.every - step for step in others)
        return (Part(pattern, days=self.starts(weekday, len(pattern))),)

    def broken_up(self, shifts: Shifts, weekend: Weekend) -> Sum:
        """Add up, for each run of `shifts` in a weekend, the weekend's days before and after it."""
        length, others = len(weekend.main_days), self.ward.every - shifts
        parts = []
        for day in range(length - 1):
            days = self._main_day(weekend, day)
            parts.append(Part((others, shifts), day + 1, days=days))
            parts.append(Part((shifts, others), length - 1 - day, days=days))
        return tuple(parts)

    def mixed(self, kinds: Iterable[Shifts], weekend: Weekend) -> Sum:
        """Add up, for each kind of shift that a weekend has, its days without that kind."""
        length = len(weekend.main_days)
        days = frozenset().union(*(self._main_day(weekend, day) for day in range(length)))
        parts = []
        for kind in kinds:
            parts.append(Part((kind,), length, days=days, counts="kind"))
            parts.append(Part((kind,), -1, days=days))
        return tuple(parts)

    def _main_day(self, weekend: Weekend, day: int) -> frozenset[int]:
        main_days = weekend.main_days
        starts = self.starts((weekend.weekday + main_days.start) % 7, len(main_days))
        return frozenset(start + day for start in starts)


def cut_to_period(ward: Ward, parts: Sum, is_carried: bool) -> Iterator[Part]:
    """Leave out the days of weekends that lie outside the period, for a sum with no window.

    If the sum `is_carried`, it has already counted a weekend that an earlier period began.
    """
    if ward.period.is_cyclic:  # no day lies outside it
        yield from parts
        return
    length = ward.period.length
    for part in parts:
        size = len(part.pattern)
        starts = [start for start in part.days or () if -size < start < length]
        whole = frozenset(start for start in starts if 0 <= start <= length - size)
        yield replace(part, days=whole)
        for start in sorted(set(starts) - whole):
            steps, nurses = part.pattern[max(0, -start) : length - start], part.nurses
            if is_carried and start < 0:
                nurses = frozenset(
                    nurse.name
                    for nurse in ward.nurses
                    if nurse.worth(part) and not _has_begun(ward, nurse, part.pattern, start)
                )
            yield replace(part, pattern=steps, days=frozenset({max(0, start)}), nurses=nurses)


def _has_begun(ward: Ward, nurse: Nurse, steps: Pattern, start: int) -> bool:
    first = max(start, ward.period.since, -len(nurse.history), ward.period.day_of(nurse.first))
    return any(nurse.history[day] in steps[day - start] for day in range(first, 0))
