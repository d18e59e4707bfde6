"""Dates as people write them in cells, which often leave out the year or the month."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import product
from typing import NamedTuple
from unicodedata import normalize

from nsp_dsl.formats.sheets.calendar_words import (
    folded,
    month_contracted,
    month_named,
    unit_named,
    weekdays_named,
)
from nsp_dsl.ward.period import YEARS, without_era

# To `re`, the vowel signs of Devanagari and Thai are no letters.
WORD = r"(?:[^\W\d_]|[\u0900-\u0963\u0e31-\u0e3a\u0e47-\u0e4e])+"
MINGUO = 1911  # Taiwan counts years from this one
_BUDDHIST = -543  # and Thailand from this one
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_SERIALS = range(32_874, 73_051)  # 1990 to 2099
_LONGEST = 48
_TIME = re.compile(r"(?<=\d)[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AaPp][Mm]|Z|[-+]\d\d:?\d\d)?$")
_DAY_ENDING = re.compile(r"(?<=\d)(?:[日일号號](?![曜요])|(?:st|nd|rd|th|er|o)\b)")
_YEAR_OR_MONTH_ENDING = re.compile(r"(?<=\d) ?[年년月월] ?(?=\d)")
_DATE_SIGNS = re.compile(r"(?!-)[\w\s/.,()\[\]*'-]+")
_FILLERS = ("d", "de", "of", "feira", "r", "г", "第", "日", "일")


class Reading(NamedTuple):
    """One thing that a cell could mean."""

    day: int
    month: int | None = None
    year: int | None = None
    weekday: int | None = None

    def fits(self, when: date) -> bool:
        return (
            self.day == when.day
            and self.month in (None, when.month)
            and self.year in (None, when.year)
            and self.weekday in (None, when.weekday())
        )

    def in_year(self, year: int | None = None) -> date | None:
        """The date that this is, if there is one. `year` stands in where it has none."""
        try:
            when = date(self.year or year or 0, self.month or 0, self.day)
        except ValueError:
            return None
        return when if when.year in YEARS else None


class _Meaning(NamedTuple):
    """Of a word in a date. Neither is set for a word such as "of"."""

    month: int | None = None
    weekday: int | None = None


@lru_cache(maxsize=16384)
def readings(text: str) -> tuple[Reading, ...]:
    """4/3 has two, and so has "mar 6", a Tuesday or a day in March. None if it is no date."""
    if len(text) > _LONGEST or not any(map(str.isdigit, text)):
        return ()
    text = folded(_TIME.sub("", without_era(normalize("NFKC", text)).strip()))
    text, marks = _YEAR_OR_MONTH_ENDING.subn("/", re.sub(r"^(\d+)\.0+$", r"\1", text))
    text = _DAY_ENDING.sub(" ", text)
    numbers, words = re.findall(r"\d+", text), re.findall(WORD, text)
    if not _DATE_SIGNS.fullmatch(text) or not 1 <= len(numbers) <= 3 or len(words) > 5:
        return ()
    found: dict[Reading, None] = {}
    for meanings in product(*map(_meanings, words)):
        months = [each.month for each in meanings if each.month]
        weekdays = [each.weekday for each in meanings if each.weekday is not None]
        if len(months) > 1 or len(weekdays) > 1:
            continue
        orders = _with_month(numbers, months[0]) if months else _orders(numbers, marks > 0)
        for each in orders:
            if 1 <= each.day <= 31 and each.month in (None, *range(1, 13)):
                found[each._replace(weekday=weekdays[0] if weekdays else None)] = None
    return tuple(found)


def _meanings(word: str) -> list[_Meaning]:
    if word in _FILLERS or unit_named(word) == "day":
        return [_Meaning()]
    meanings = [_Meaning(weekday=day) for day in sorted(weekdays_named(word))]
    month = month_named(word) or (None if meanings else month_contracted(word))
    return [*meanings, _Meaning(month)] if month else meanings


def _year(digits: str) -> int:
    return gregorian(int(digits)) + {1: 2000, 2: 2000, 3: MINGUO}.get(len(digits), 0)


def gregorian(year: int) -> int:
    return year + _BUDDHIST if 2500 < year < 2600 else year


def _with_month(numbers: Sequence[str], month: int) -> Iterator[Reading]:
    match numbers:
        case [day]:
            yield Reading(int(day), month)
        case [year, day] if len(year) == 4:
            yield Reading(int(day), month, _year(year))
        case [day, year]:
            yield Reading(int(day), month, _year(year))


def _orders(numbers: Sequence[str], is_largest_first: bool) -> Iterator[Reading]:
    match numbers:
        case [serial] if len(serial) == 5 and int(serial) in _EXCEL_SERIALS:
            when = _EXCEL_EPOCH + timedelta(int(serial))
            yield Reading(when.day, when.month, when.year)
        case [digits] if len(digits) == 8 and int(digits[:4]) in YEARS:
            yield Reading(int(digits[6:]), int(digits[4:6]), int(digits[:4]))
        case [day] if len(day) <= 2:
            yield Reading(int(day))
        case [month, day] if is_largest_first:
            yield Reading(int(day), int(month))
        case [first, second] if len(first) <= 2 and len(second) <= 2:
            yield from (Reading(int(first), int(second)), Reading(int(second), int(first)))
        case [year, month, day] if is_largest_first or len(year) > 2:
            yield Reading(int(day), int(month), _year(year))
        case [first, second, year]:
            yield Reading(int(first), int(second), _year(year))
            yield Reading(int(second), int(first), _year(year))


def month_in(text: str) -> tuple[int, int] | None:
    """The year and month of a text such as 2027-04, 令和9年4月 or April 2027."""
    text = without_era(normalize("NFKC", text))
    year = month = None
    if match := re.search(r"(?<!\d)(\d{4}) ?[-/.年년] ?(\d{1,2})(?!\d)", text):
        year, month = int(match[1]), int(match[2])
    elif match := re.search(rf"({WORD})[ ,.-]+(\d{{4}})\b", text):
        year, month = int(match[2]), month_named(match[1]) or month_contracted(match[1])
    return (year, month) if year and month and year in YEARS and month <= 12 else None
