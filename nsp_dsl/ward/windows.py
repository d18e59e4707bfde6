"""The stretches of days over which a rule counts."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from math import gcd

from nsp_dsl.ward.period import Period


@dataclass(frozen=True, slots=True)
class Window:
    """`length` days, starting on day `anchor` and every `step` days before and after it.

    Under `count P after Q`, a match belongs to the window in which P starts. Its Q starts `lead`
    days earlier, and so do the ranges.
    """

    length: int
    step: int
    anchor: int = 0
    lead: int = 0

    def ranges(self, period: Period, reach: int = 0) -> Iterator[range]:
        """The windows that hold a day of the period, or one of the `reach` days before it.

        In a cyclic period, they are those that start in it, in this turn or in any other.
        """
        windows = self._ranges(period, max(0, reach - self.lead))
        return (range(each.start - self.lead, each.stop - self.lead) for each in windows)

    def _ranges(self, period: Period, reach: int) -> Iterator[range]:
        if period.is_cyclic:
            step = gcd(self.step, period.length)
            starts = range(self.anchor % step, period.length, step)
            return (range(day, day + self.length) for day in starts)
        earliest = 1 - reach - self.length
        first = earliest + (self.anchor - earliest) % self.step
        return (range(day, day + self.length) for day in range(first, period.length, self.step))


@dataclass(frozen=True, slots=True)
class Months(Window):
    length: int = 31
    step: int = 0

    def _ranges(self, period: Period, reach: int) -> Iterator[range]:
        day = period.day_of(period.date_of(-reach).replace(day=1))
        while day < period.length:
            when = period.date_of(day)
            start, day = day, day + calendar.monthrange(when.year, when.month)[1]
            yield range(start, day)


@dataclass(frozen=True, slots=True)
class Years(Window):
    length: int = 366
    step: int = 0
    month: int = 1  # these two give the first day of each year
    day: int = 1

    def _ranges(self, period: Period, reach: int) -> Iterator[range]:
        years = range(period.date_of(-reach).year - 1, period.end.year + 2)
        starts = (period.day_of(date(year, self.month, self.day)) for year in years)
        for start, stop in pairwise(starts):
            if stop > -reach and start < period.length:
                yield range(start, stop)
