"""Finds the cells of a row that count up like days."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from nsp_dsl.formats.sheets.dates import Reading, readings

_WIDEST_GAP = 6  # columns of totals or space between two days
_LONGEST_STEP = 4  # days, where full dates leave out a weekend and a holiday
_COUNT = re.compile(r"(?i)(?:d|day)?[ _]?(\d{1,3})")
_YEAR_FIRST = re.compile(r"(\d\d)[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?")


class Day(NamedTuple):
    offset: int  # in days, from the first of its row
    columns: range
    readings: tuple[Reading, ...]  # none if only its weekday is written

    @property
    def column(self) -> int:
        return self.columns.start


class DayRow(NamedTuple):
    row: int
    days: Sequence[Day]

    @property
    def length(self) -> int:
        return self.days[-1].offset + 1

    @property
    def detail(self) -> int:
        """How much it tells of the dates: 3 with years, 2 with months, 1 with weekdays, else 0."""
        last = self.days[-1].readings
        has = [
            all(each.weekday is not None for each in last),
            any(each.month for day in self.days for each in day.readings),
            any(each.year for each in last),
        ]
        return max((level for level, is_so in enumerate(has, 1) if is_so), default=0)


@lru_cache(maxsize=16384)
def day_readings(text: str) -> tuple[Reading, ...]:
    """Also the readings that only a run of days can bear out: 27/04/01, and a day 0 or 42."""
    if match := _YEAR_FIRST.fullmatch(text):
        return (*readings(text), *readings("20{}-{}-{}".format(*match.groups())))
    if not (found := readings(text)) and (match := _COUNT.fullmatch(text)):
        return (Reading(int(match[1])),)
    return found


def step_between(before: Reading, after: Reading) -> int:
    """The days from one to the other, or 0 if `after` cannot be the next day of a roster."""
    if before.year and after.year:
        first, second = before.in_year(), after.in_year()
        step = (second - first).days if first and second else 0
        return step if 0 < step <= _LONGEST_STEP else 0
    wraps = after.day == 1 and 28 <= before.day <= 31
    if not wraps and after.day != before.day + 1:
        return 0
    if before.month and after.month and after.month != (before.month + wraps - 1) % 12 + 1:
        return 0
    if before.weekday is None or after.weekday is None:
        return 1
    return int(after.weekday == (before.weekday + 1) % 7)


def following(last: Day, options: Sequence[Reading]) -> tuple[int, tuple[Reading, ...]]:
    """The least step from the last day to one of these readings, and those that make it."""
    steps = [(step_between(before, after), after) for before in last.readings for after in options]
    least = min((step for step, _ in steps if step), default=0)
    return least, tuple(dict.fromkeys(after for step, after in steps if step == least))


def runs_in(row: int, texts: Sequence[str], columns: range) -> Iterator[DayRow]:
    """Each stretch of days in these columns. Other headings may stand between the days."""
    days: list[Day] = []
    for column in columns:
        if not (options := day_readings(text := texts[column])):
            continue
        if days and (gap := column - days[-1].columns.stop) <= _WIDEST_GAP:
            last = days[-1]
            if not gap and text == texts[column - 1]:  # merged cells
                days[-1] = last._replace(columns=range(last.column, column + 1))
                continue
            step, fitting = following(last, options)
            if step:
                days.append(Day(last.offset + step, range(column, column + 1), fitting))
                continue
            if len(days) > 1 and _is_other_heading(text, texts[last.column]):
                continue
        if days:
            yield DayRow(row, days)
        days = [Day(0, range(column, column + 1), options)]
    if days:
        yield DayRow(row, days)


def _is_other_heading(text: str, day: str) -> bool:
    """Among days with no letters, "Wk 1" is not Tuesday the 1st."""
    return any(map(str.isalpha, text)) and not any(map(str.isalpha, day))


def evenly_wide(run: DayRow, texts: Sequence[str]) -> DayRow | None:
    """The run with as many columns to each day as most have. None if it is a row of figures."""
    days = list(run.days)
    if len(days) < 3:
        return run._replace(days=[day._replace(columns=day.columns[-1:]) for day in days])
    width = Counter(len(day.columns) for day in days).most_common(1)[0][0]
    days[0] = days[0]._replace(columns=days[0].columns[-width:])  # the corner may repeat it
    if any(len(day.columns) != width for day in days):
        return None
    stride = min(after.column - before.column for before, after in pairwise(days))
    # Saved as text, a merged heading is in the first of its columns only.
    if stride > width and not any(texts[days[0].columns.stop : days[0].column + stride]):
        days = [
            day._replace(columns=range(day.column, min(day.column + stride, len(texts))))
            for day in days
        ]
    return run._replace(days=days)
