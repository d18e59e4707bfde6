"""Finds the columns of dates, names and shifts in a roster that is kept as a list."""

import re
from collections.abc import Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from nsp_dsl.formats.sheets.calendar_words import weekdays_named
from nsp_dsl.formats.sheets.layout.blocks import day_text
from nsp_dsl.formats.sheets.layout.day_rows import day_readings
from nsp_dsl.formats.sheets.layout.name_columns import (
    Columns,
    known_columns,
    likeliest_columns,
    stated_columns,
)
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import (
    NURSE_KINDS,
    exact_kind,
    is_clock,
    is_figure,
    is_short,
    kind_of,
    kinds_in,
    names_a_duty,
)

_HEADINGS_WITHIN = 30
_SAMPLE = 300
_WIDEST = 40
_TIME_OF_A_DATE = re.compile(r"(?<=\d)[ T](\d\d?:\d\d)(?::00)?(?:Z|[-+]\d\d:?\d\d)?$")


class ListColumns(NamedTuple):
    first_row: int
    dates: int
    names: Columns
    shifts: range  # two columns for a start and an end
    more_names: Sequence[int] = ()  # as under "Nurse 2" and "Nurse 3"

    def shift_in(self, cells: Sequence[str]) -> str:
        """Of a start and an end that have their dates with them, only the times count."""
        if len(self.shifts) == 2 and all(times := [_time_in(cells[at]) for at in self.shifts]):
            return "-".join(times)
        return day_text(cells, self.shifts)


def _time_in(date: str) -> str:
    return found[1] if (found := _TIME_OF_A_DATE.search(date)) else ""


def find_list(view: View, query: Query) -> ListColumns | None:
    """Its columns are known by their headings, or else by what they hold."""
    stated = query.stated
    if stated.days and stated.names and stated.shifts:
        return _stated(view, query)
    if stated.days or stated.names or stated.shifts or not 3 <= view.width <= _WIDEST:
        return None
    if (found := _date_column(view)) is None:
        return None
    first, dates = found
    rows = range(first, len(view.rows))[:_SAMPLE]
    headings = view.rows[first - 1] if first else [""] * view.width
    values = {
        column: {view.rows[row][column] for row in rows} - {""}
        for column in range(view.width)
        if column != dates
    }
    if len(values) > 2:
        values = {column: texts for column, texts in values.items() if not _are_weekdays(texts)}
    ends = [column for column, texts in values.items() if _are_full_dates(texts)]
    has_times = dates + 1 in ends and all(map(_time_in, values[dates + 1]))
    values = {column: texts for column, texts in values.items() if column not in ends}
    shifts = _shift_columns(headings, values, query)
    if has_times and not shifts:
        shifts = range(dates, dates + 2)
    others = [column for column in values if column not in (shifts or ())]
    kinds = {column: kinds_in(headings[column]) for column in others}
    headed = {
        column: {kind_of(headings[column])} for column in others if kinds[column] & NURSE_KINDS
    }
    names = known_columns(view, rows, kinds, query)
    if shifts and not headed and _has_repeats(view, rows, dates):
        worded = (column for column in others if not all(map(is_figure, values[column])))
        headed = {column: {kind_of(headings[column])} for column in worded}
    if headed and not names and (shifts or _has_repeats(view, rows, dates)):
        headed = {
            column: kind
            for column, kind in headed.items()
            if column == min(headed) or not _go_together(column, min(headed), headings, values)
        }
        names = likeliest_columns(view, rows, headed, query)
    if not (shifts and names):
        return _by_content(view, rows, dates, values, names)
    more = [
        column
        for column in others
        if column not in names and kinds[column] <= kinds[names[0]]
        if _go_together(column, names[0], headings, values)
    ]
    return ListColumns(first, dates, names, shifts, more)


def _go_together(
    column: int, names: int, headings: Sequence[str], values: Mapping[int, set[str]]
) -> bool:
    """Whether a column has more names: it shares most of them, or is "Nurse 2" to "Nurse 1"."""
    stem, other_stem = (headings[at].rstrip("0123456789 _") for at in (column, names))
    is_numbered = stem == other_stem and stem != headings[column]
    return is_numbered or 2 * len(values[column] & values[names]) > len(values[column])


def _stated(view: View, query: Query) -> ListColumns | None:
    stated = query.stated
    dates, names, shifts = (
        stated_columns(view, area) for area in (stated.days, stated.names, stated.shifts)
    )
    if not (dates and names and shifts):
        return None
    rows = range(stated.days.rows.start if stated.days and stated.days.rows else 0, len(view.rows))
    first = next((row for row in rows if day_readings(view.rows[row][dates[0]])), None)
    if first is None:
        return None
    return ListColumns(first, dates[0], names, range(shifts[0], shifts[-1] + 1))


def _date_column(view: View) -> tuple[int, int] | None:
    """The first row with a date, and the column. Plain numbers need a heading that says so."""
    for row, cells in enumerate(view.rows[:_HEADINGS_WITHIN]):
        is_one_text = len(set(cells) - {""}) < 2 and not all(map(str.isdecimal, cells))
        if is_one_text or row + 1 == len(view.rows):
            continue
        found = []
        for column, text in enumerate(cells):
            if not day_readings(text):
                continue
            heading = view.rows[row - 1][column] if row else ""
            is_headed = "date" in kinds_in(heading) or heading.lower() == "day"
            has_month = any(each.month for each in day_readings(text))
            later = [each[column] for each in view.rows[row : row + _SAMPLE] if each[column]]
            is_mostly = 10 * sum(map(bool, map(day_readings, later))) >= 7 * len(later)
            is_title = not day_readings(view.rows[row + 1][column]) and not is_headed
            if is_mostly and not is_title and (is_headed or has_month):
                days = len({day_readings(each) for each in later})
                is_end = re.search(r"(?i)(\b|_)end(\b|_)", heading) is not None
                found.append((not is_end, is_headed and has_month, is_headed, days, -column))
        if found:
            return row, -max(found)[-1]
    return None


def _are_full_dates(texts: set[str]) -> bool:
    return bool(texts) and all(
        not text.isdecimal() and any(each.year for each in day_readings(text)) for text in texts
    )


def _are_weekdays(texts: set[str]) -> bool:
    return (
        4 <= len(texts) <= 7
        and len(set().union(*map(weekdays_named, texts))) == 7
        and all(weekdays_named(text) and (len(text) > 1 or not text.isascii()) for text in texts)
    )


def _shift_columns(
    headings: Sequence[str], values: Mapping[int, set[str]], query: Query
) -> range | None:
    def merit(column: int) -> tuple[bool, bool, bool]:
        texts, heading = values[column], headings[column]
        has_codes = 2 * sum(query.code(text) is not None for text in texts) > len(texts)
        is_headed = kinds_in(heading) & {"shift", "duty", "total"} == {"shift"}
        is_headed &= not any(map(is_clock, texts))
        return (
            has_codes and not all(map(is_figure, texts)),
            is_headed,
            exact_kind(heading) == "shift",
        )

    best = max(values, key=merit, default=None)
    if best is not None and any(merit(best)):
        return range(best, best + 1)
    clocks = [column for column, texts in values.items() if texts and all(map(is_clock, texts))]
    return next(
        (range(start, end + 1) for start, end in pairwise(clocks) if end == start + 1), None
    )


def _has_repeats(view: View, rows: range, dates: int) -> bool:
    days = [text for row in rows if day_readings(text := view.rows[row][dates])]
    return 3 * len(set(days)) <= 2 * len(days)


def _by_content(
    view: View, rows: range, dates: int, values: Mapping[int, set[str]], names: Columns
) -> ListColumns | None:
    """A name is there once on each day. Her shift is what differs from day to day for her."""
    cells = [view.rows[row] for row in rows if day_readings(view.rows[row][dates])]
    worded = [
        column
        for column, texts in values.items()
        if not all(map(is_figure, texts))
        and 4 * sum(bool(row[column]) for row in cells) > len(cells)
    ]
    shares_words = any(values[one] & values[other] for one, other in combinations(worded, 2))
    if len(worded) < 2 or shares_words or not _has_repeats(view, rows, dates):
        return None

    def pairs(one: int, other: int) -> int:
        return len({(row[one], row[other]) for row in cells if row[one] and row[other]})

    def as_names(column: int) -> tuple[int, float]:
        texts = values[column]
        like_shifts = sum(2 * names_a_duty(text) + is_short(text) for text in texts) / len(texts)
        return pairs(dates, column), -like_shifts

    best, second = sorted(worded, key=as_names, reverse=True)[:2]
    if not names and as_names(best) == as_names(second):
        return None
    name = names[0] if names else best
    shifts = [
        column
        for column in worded
        if column not in (names or (best,)) and pairs(name, column) > len(values[name])
    ]
    if len(shifts) != 1:
        return None
    return ListColumns(rows.start, dates, names or (best,), range(shifts[0], shifts[0] + 1))
