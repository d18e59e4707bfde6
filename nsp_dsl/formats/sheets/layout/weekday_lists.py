"""A list that has no dates, but a column of weekdays and perhaps one of weeks."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from nsp_dsl.formats.sheets.calendar_words import languages_of, weekdays_in
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import NURSE_KINDS, exact_kind, kinds_in
from nsp_dsl.ward.period import WEEKDAYS

_HEADINGS_WITHIN = 30


def with_counted_days(view: View) -> View | None:
    """The list with "Day 9 (Tuesday)" for Tuesday of week 2. None if it is no such list."""
    top = next((at for at, row in enumerate(view.rows[:_HEADINGS_WITHIN]) if _heads(row)), None)
    if top is None:
        return None
    headings = [text.lower() for text in view.rows[top]]
    week = headings.index("week") if "week" in headings else None
    for column in range(view.width):
        body = [row for row in range(top + 1, len(view.rows)) if view.rows[row][column]]
        if weekdays := _weekdays([view.rows[row][column] for row in body]):
            weeks = ["" if week is None else view.rows[row][week] for row in body]
            if any(weeks) and not all(weeks):
                return None
            rows = [list(row) for row in view.rows]
            rows[top][column] = "day"
            for row, count, weekday in zip(body, _counts(weeks, weekdays), weekdays, strict=True):
                rows[row][column] = f"Day {count} ({WEEKDAYS[weekday]})"
            return View(replace(view.sheet, rows=rows))
    return None


def _heads(row: Sequence[str]) -> bool:
    return "shift" in map(exact_kind, row) and any(kinds_in(text) & NURSE_KINDS for text in row)


def _weekdays(texts: Sequence[str]) -> list[int]:
    """Empty unless the texts are the seven days' names in one language."""
    names = set(texts)
    for language in languages_of(texts[0]) if len(names) == 7 else ():
        meant = {name: weekdays_in(name, language) for name in names}
        if set(meant.values()) == {frozenset([day]) for day in range(7)}:
            return [min(meant[text]) for text in texts]
    return []


def _counts(weeks: Sequence[str], weekdays: Sequence[int]) -> list[int]:
    """Each row's day, from 1. A week starts on the day that leaves the rows most in order."""

    def steps_back(start: int) -> tuple[int, bool]:
        steps = pairwise(zip(weeks, ((day - start) % 7 for day in weekdays), strict=True))
        back = sum(week == later and then < day for (week, day), (later, then) in steps)
        return back, start != weekdays[0]

    start = min(range(7), key=steps_back)
    in_order = sorted(set(weeks), key=lambda week: (len(week), week))
    return [
        7 * in_order.index(week) + (weekday - start) % 7 + 1
        for week, weekday in zip(weeks, weekdays, strict=True)
    ]
