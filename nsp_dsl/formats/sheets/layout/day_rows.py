"""Finds the cells of a row that count up like days."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from nsp_dsl.formats.sheets.calendar_words import weekdays_named
from nsp_dsl.formats.sheets.dates import WORD, Reading, readings

_WIDEST_GAP = 6  # columns of totals or space between two days
_LONGEST_STEP = 4  # days, where full dates leave out a weekend and a holiday
_COUNT = re.compile(r"(?i)(?:d|day)?[ _]?(\d{1,3})")
_COUNT_AND_WEEKDAY = re.compile(rf"(?i)day[ _]?(\d{{1,3}})[ _(-]+({WORD})\)?")
_DAY_NUMBER, _SHORT_WORD = r"(?P<number>\d\d?(?:[./]\d\d?\.?)?)", r"(?P<word>\d?[^\W\d_]{1,3})"
_NUMBER_FIRST = re.compile(rf"{_DAY_NUMBER} ?[ (]{_SHORT_WORD}\)?")
_WORD_FIRST = re.compile(rf"{_SHORT_WORD} {_DAY_NUMBER}")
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
            2 * sum(any(each.month for each in day.readings) for day in self.days) > len(self.days),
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
    if not found and (match := _COUNT_AND_WEEKDAY.fullmatch(text)):
        return tuple(
            Reading(int(match[1]), weekday=day) for day in sorted(weekdays_named(match[2]))
        )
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
    if before.month and before.weekday is None and not after.month and after.weekday is not None:
        return 0  # a code such as F1 after the last date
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
    written, texts = texts, _without_unknown_weekdays(texts)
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
            could_be_next = step and any(each.day > 28 for each in fitting)
            if not could_be_next and _is_between_days(
                last, written[column], texts[column + 1 : column + 3]
            ):
                continue
            if step:
                days.append(Day(last.offset + step, range(column, column + 1), fitting))
                continue
        if days:
            yield DayRow(row, days)
        days = [Day(0, range(column, column + 1), options)]
    if days:
        yield DayRow(row, days)


def _is_between_days(last: Day, text: str, later: Sequence[str]) -> bool:
    """A heading such as Wk 1 is not Tuesday the 1st, if the next day comes after it."""
    if not any(map(str.isalpha, text)):
        return False
    after = next((each for each in later if each and each != text), "")
    return following(last, day_readings(after))[0] == 1


def _without_unknown_weekdays(texts: Sequence[str]) -> Sequence[str]:
    """A few words that take turns beside the numbers are weekdays, as 2ª and 3ª are in Brazil."""
    joined = {text: parts for text in texts if (parts := _number_and_word(text))}
    if len(joined) < 7 or not 4 <= len({word for _, word in joined.values()}) <= 8:
        return texts
    unread = {text: number for text, (number, _) in joined.items() if not readings(text)}
    return [unread.get(text, text) for text in texts]


@lru_cache(maxsize=16384)
def _number_and_word(text: str) -> tuple[str, str] | None:
    match = _NUMBER_FIRST.fullmatch(text) or _WORD_FIRST.fullmatch(text)
    return (match["number"], match["word"]) if match else None


def evenly_wide(run: DayRow, texts: Sequence[str]) -> DayRow | None:
    """The run with as many columns to each day as most have. None if it is a row of figures."""
    days = list(run.days)
    if len(days) < 3:
        return run._replace(days=[day._replace(columns=day.columns[-1:]) for day in days])
    width = Counter(len(day.columns) for day in days).most_common(1)[0][0]
    days[0] = days[0]._replace(columns=days[0].columns[-width:])  # the corner may repeat it
    days[-1] = days[-1]._replace(columns=days[-1].columns[:width])  # and so may a total's heading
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
