"""Finds rows of weekdays, in any language. Shifts may have the same letters, but not the order."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest

from nsp_dsl.formats.sheets.calendar_words import (
    Language,
    languages_of,
    weekdays_in,
    weekdays_named,
)
from nsp_dsl.formats.sheets.layout.day_rows import Day, DayRow

EVERY_WEEKDAY = frozenset(range(7))
_FEWEST_LETTERS = 4  # as in M D M D F S S
_MOSTLY = 0.8  # a holiday may be marked in place of its weekday
_LONGEST_NAME = 16
_WIDEST_GAP = 3
_WEEK, _WEEKDAY = r"(?:w(?:ee)?k?[ _]?)?(?P<week>\d\d?)", r"(?P<day>[^\W\d_]{2,})"
_WITH_WEEK = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (rf"{_WEEK}[ _.-]*{_WEEKDAY}", rf"{_WEEKDAY}[ _.(-]*{_WEEK}\)?")
]


def first_weekdays(texts: Sequence[str], days: Sequence[Day]) -> frozenset[int] | None:
    """The weekdays that the first day could be, or None if this is not a row of weekdays."""
    texts = _without_week_numbers(texts)
    named = [(day.offset, texts[day.column]) for day in days if texts[day.column]]
    if not named or len(named) < _MOSTLY * len(days):
        return None
    words = {text for _, text in named}
    if len(words) < min(_FEWEST_LETTERS, len(named) // 2 + 1):
        return None
    cycle = {(offset % 7, text) for offset, text in named}
    if len(cycle) > 14:
        return None
    if found := _in_some_language(named) or _in_some_language(named[:7]):
        return found
    is_unknown_language = len(named) >= 14 and len(cycle) == len(words) == 7
    return EVERY_WEEKDAY if is_unknown_language and not any(map(str.isdigit, words)) else None


def _without_week_numbers(texts: Sequence[str]) -> Sequence[str]:
    """A number that seven weekdays share is their week's, as in "W2 Mon" and pandas' "Mon.1"."""
    numbered = {text: found for text in set(texts) if (found := _with_week(text))}
    if 7 not in Counter(found["week"] for found in numbered.values()).values():
        return texts
    return [numbered[text]["day"] if text in numbered else text for text in texts]


@lru_cache(maxsize=16384)
def _with_week(text: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(text) for pattern in _WITH_WEEK)), None)


def _in_some_language(named: Sequence[tuple[int, str]]) -> frozenset[int]:
    most, found = _MOSTLY * len(named), set[int]()
    for language in languages_of(named[0][1]):
        votes = [0] * 7
        for offset, text in named:
            for weekday in weekdays_in(text, language):
                votes[(weekday - offset) % 7] += 1
        if max(votes) > most:
            most, found = max(votes), set()
        found.update(first for first in range(7) if votes[first] == most)
        if most == len(named) >= 7:
            break
    return frozenset(found)


def weekday_run(row: int, texts: Sequence[str], columns: range) -> DayRow | None:
    """A week or more of days that have no heading but their weekdays."""
    texts = _without_week_numbers(texts)
    filled = [column for column in columns if 0 < len(texts[column]) <= _LONGEST_NAME]
    if len(filled) < 7 or len({texts[column] for column in filled}) < _FEWEST_LETTERS:
        return None
    named = [column for column in filled if weekdays_named(texts[column])]
    for start in named[: max(0, min(3, len(named) - 4))]:  # a heading such as No could be a weekday
        later = filled[filled.index(start) :]
        runs = (
            _in_turn(texts, later, first, language)
            for language in languages_of(texts[start])
            for first in weekdays_in(texts[start], language)
        )
        if len(run := max(runs, key=len, default=[])) >= 7:
            return DayRow(row, [Day(at, range(each, each + 1), ()) for at, each in enumerate(run)])
    return None


def _in_turn(
    texts: Sequence[str], columns: Sequence[int], first: int, language: Language
) -> list[int]:
    """The columns that name one day after another. A word that CLDR lacks is known by its place."""
    run: list[int] = []
    for column, after in zip_longest(columns, columns[1:]):
        weekday, meant = (first + len(run)) % 7, weekdays_in(texts[column], language)
        if len(run) >= 7:
            is_next = texts[column] == texts[run[-7]]
        else:
            next_meant = weekdays_in(texts[after], language) if after else frozenset()
            is_unknown = not meant and texts[column].isalpha()
            is_next = is_unknown and (weekday + 1) % 7 in next_meant and weekday not in next_meant
        if weekday in meant or is_next:
            run.append(column)
        elif meant or column - run[-1] > _WIDEST_GAP:
            break
    return run
