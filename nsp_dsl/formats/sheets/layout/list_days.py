"""Puts the dates of a list in order, though they may lack their year or their month."""

import re
from collections.abc import Sequence
from itertools import pairwise

from nsp_dsl.formats.sheets.dates import Reading
from nsp_dsl.formats.sheets.layout.day_rows import day_readings, step_between
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake

ListedDay = tuple[int, tuple[Reading, ...]]  # days from the first, and the readings


def listed_days(texts: Sequence[str], span: Span) -> dict[str, ListedDay]:
    """Each date's days from the first. Of day-month and month-day, the closer dates are meant."""
    ways = []
    for place in range(3):
        chosen = [_with_day_at(text, place) for text in texts]
        if numbers := _day_numbers([options[0] for options in chosen]):
            pairs = zip(texts, numbers, chosen, strict=True)
            ways.append({text: (number - min(numbers), each) for text, number, each in pairs})
    if not ways:
        hint = "write year-month-day, as in 2027-04-03"
        raise mistake("bad-day", "these dates are not all written in one way", span, hint)
    return min(ways, key=lambda way: max(offset for offset, _ in way.values()))


def _with_day_at(text: str, place: int) -> tuple[Reading, ...]:
    """The readings, which differ only in weekday, that have the day at this place, if any do."""
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    options = sorted(day_readings(text), key=lambda each: not each.month)
    best = next((each for each in options if [each.day] == numbers[place : place + 1]), options[0])
    return tuple(each for each in options if each[:3] == best[:3])


def _day_numbers(days: Sequence[Reading]) -> list[int] | None:
    """Numbers that differ as the dates do."""
    if not any(each.month for each in days):
        if all(step_between(before, after) for before, after in pairwise(days)):
            return list(range(len(days)))  # they may go on from the 31st to the 1st
        return [each.day for each in days]
    if len({each.year is None for each in days}) > 1:
        return None
    months = {each.month for each in days}
    february = 2004 if any(each[:2] == (29, 2) for each in days) else 2002
    dates = [
        each.in_year(february - ({1, 12} <= months and (each.month or 0) > 6)) for each in days
    ]
    return [when.toordinal() for when in dates if when] if all(dates) else None
