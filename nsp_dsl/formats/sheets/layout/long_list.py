"""A roster kept as a list, with a row for each nurse and day."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from nsp_dsl.formats.roster_table import Entry, PassedOver
from nsp_dsl.formats.sheets.calendar_words import weekdays_named
from nsp_dsl.formats.sheets.dates import Reading
from nsp_dsl.formats.sheets.layout.blocks import day_text
from nsp_dsl.formats.sheets.layout.dating import Days, dated
from nsp_dsl.formats.sheets.layout.day_rows import day_readings, step_between
from nsp_dsl.formats.sheets.layout.model import Layout, NurseLine
from nsp_dsl.formats.sheets.layout.name_columns import (
    Columns,
    known_columns,
    likeliest_columns,
    name_entry,
    stated_columns,
)
from nsp_dsl.formats.sheets.layout.name_lists import NameLists
from nsp_dsl.formats.sheets.layout.names_in_cells import add_duty
from nsp_dsl.formats.sheets.layout.nurse_rows import is_skipped
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.stretches import title_cells, titles_of
from nsp_dsl.formats.sheets.layout.titles import read_title
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import (
    exact_kind,
    is_clock,
    is_figure,
    is_short,
    kind_of,
    kinds_in,
    names_a_duty,
)
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.layout import Area
from nsp_dsl.ward.limits import MAX_DAYS

_HEADINGS_WITHIN = 30
_SAMPLE = 300
_WIDEST = 40
_LONGEST_GAP = 7  # days with no row
_NAME_KINDS = frozenset(("name", "staff", "family", "given"))


class ListColumns(NamedTuple):
    first_row: int
    dates: int
    names: Columns
    shifts: range  # two columns for a start and an end
    more_names: Sequence[int] = ()  # as under "Nurse 2" and "Nurse 3"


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
    shifts = _shift_columns(headings, values, query)
    others = [column for column in values if column not in (shifts or ())]
    kinds = {column: kinds_in(headings[column]) for column in others}
    headed = {
        column: {kind_of(headings[column])} for column in others if kinds[column] & _NAME_KINDS
    }
    names = known_columns(view, rows, kinds, query)
    if shifts and headed and not names:
        names = likeliest_columns(view, rows, headed, query)
    if not (shifts and names):
        return _by_content(view, rows, dates, values)
    more = [
        column
        for column in others
        if column not in names and kinds[column] <= kinds[names[0]]
        if 2 * len(values[column] & values[names[0]]) > len(values[column])
    ]
    return ListColumns(first, dates, names, shifts, more)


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
        if len(set(cells) - {""}) < 2:
            continue
        found = []
        for column, text in enumerate(cells):
            heading = view.rows[row - 1][column] if row else ""
            is_headed = "date" in kinds_in(heading) or heading.lower() == "day"
            has_month = any(each.month for each in day_readings(text))
            later = [each[column] for each in view.rows[row : row + _SAMPLE] if each[column]]
            is_mostly = 10 * sum(map(bool, map(day_readings, later))) >= 7 * len(later)
            if day_readings(text) and is_mostly and (is_headed or has_month):
                found.append((is_headed and has_month, is_headed, len(set(later)), -column))
        if found:
            return row, -max(found)[-1]
    return None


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
        is_headed = "shift" in kinds_in(heading) and kind_of(heading) != "total"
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


def _by_content(
    view: View, rows: range, dates: int, values: Mapping[int, set[str]]
) -> ListColumns | None:
    """With two columns of words and no headings to go by, a name is there once on each day."""
    worded = [column for column, texts in values.items() if not all(map(is_figure, texts))]
    dated_rows = [view.rows[row] for row in rows if day_readings(view.rows[row][dates])]
    is_repeated = 2 * len({row[dates] for row in dated_rows}) <= len(dated_rows)
    if len(worded) != 2 or not is_repeated or values[worded[0]] & values[worded[1]]:
        return None

    def as_names(column: int) -> tuple[int, float]:
        texts = values[column]
        like_shifts = sum(2 * names_a_duty(text) + is_short(text) for text in texts) / len(texts)
        return len({(row[dates], row[column]) for row in dated_rows}), -like_shifts

    shifts, names = sorted(worded, key=as_names)
    if as_names(shifts) == as_names(names):
        return None
    return ListColumns(rows.start, dates, (names,), range(shifts, shifts + 1))


class _Item(NamedTuple):
    row: int
    day: Entry
    name: Entry


class LongList:
    def __init__(self, view: View, columns: ListColumns, query: Query) -> None:
        self._view, self._columns, self._query = view, columns, query
        self._passed_over: list[PassedOver] = []

    def layout(self) -> Layout | None:
        view, columns, query = self._view, self._columns, self._query
        if not (items := list(self._items())):
            return None
        spans = {item.day.text: item.day.span for item in reversed(items)}
        texts = list(dict.fromkeys(item.day.text for item in items))
        offsets = _offsets(texts, items[0].day.span)
        self._refuse_gaps(offsets, spans)
        days = Days(
            items[0].day.span,
            dict(sorted((offset, (each,)) for offset, each in offsets.values())),
            1 + max(offset for offset, _ in offsets.values()),
        )
        above = range(max(0, columns.first_row - 1))
        title = read_title("the title", (title_cells(view.sheet, row) for row in above))
        dating = dated(days, titles_of(view.sheet, title), query)
        dates = {text: dating.extent.date_of(offset) for text, (offset, _) in offsets.items()}
        titles = [view.passed_row(row, "above the list") for row in above if any(view.rows[row])]
        return Layout(
            sheets=(view.sheet,),
            shape="a list",
            days_at=Area(None, range(columns.dates, columns.dates + 1)),
            labels_at=Area(None, range(min(columns.names), max(columns.names) + 1)),
            extent=dating.extent,
            period=dating.period,
            evidence=dating.evidence,
            headings={when: spans[text] for text, when in dates.items()},
            lines=self._lines(items, dates),
            passed_over=[*titles, *self._passed_over, *self._other_columns()],
            warnings=dating.warnings,
        )

    def _items(self) -> Iterator[_Item]:
        """A date or a name may be written only in the first of its rows."""
        view, columns = self._view, self._columns
        rows = [row for row in range(columns.first_row, len(view.rows)) if any(view.rows[row])]
        is_grouped_by_name = 2 * sum(bool(view.rows[row][columns.names[0]]) for row in rows) <= len(
            rows
        )
        last = None
        for row in rows:
            day, name = view.entry(row, columns.dates), name_entry(view, row, columns.names)
            shift = day_text(view.rows[row], columns.shifts)
            if last and shift and name.text and not day.text:
                day = last.day
            if last and day.text and not name.text and is_grouped_by_name:
                name = last.name
            is_known = self._query.nurse(name.text) is not None
            if not is_known and is_skipped(view, row, [name.text], self._query):
                self._passed_over.append(view.passed_row(row, "skipped, as stated"))
            elif not is_known and row in view.hidden_rows:
                self._passed_over.append(view.passed_row(row, "hidden", True, name))
            elif day_readings(day.text) and name.text:
                yield (last := _Item(row, day, name))
            elif shift and name.text and any(map(str.isdigit, day.text)) and not is_figure(shift):
                hint = "write year-month-day, as in 2027-04-03"
                raise mistake("bad-day", f"'{day.text}' is not a date", day.span, hint)
            else:
                reason = "no name" if day_readings(day.text) else "no date"
                self._passed_over.append(view.passed_row(row, reason, is_known and bool(shift)))

    def _refuse_gaps(
        self, offsets: Mapping[str, tuple[int, Reading]], spans: Mapping[str, Span]
    ) -> None:
        """A slip in one date would make a roster of months of empty days."""
        ordered = sorted(offsets, key=lambda text: offsets[text][0])
        for before, after in pairwise(ordered):
            gap = offsets[after][0] - offsets[before][0] - 1
            if gap > (MAX_DAYS if self._query.wanted else _LONGEST_GAP):
                message = f"the list has no row for the {gap} days between {before} and {after}"
                what = "the days to read, if both dates are right"
                raise self._query.unsettled(
                    "roster-dates", message, spans[after], "period", what, "2027-04"
                )

    def _lines(self, items: Sequence[_Item], dates: Mapping[str, date]) -> list[NurseLine]:
        view, columns = self._view, self._columns
        holders = (columns.names[0], *columns.more_names)
        places = ((item.row, column) for item in items for column in holders)
        lists = NameLists(view.sheet, places, self._query)
        lines: dict[str, NurseLine] = {}
        for row, day, name in items:
            text = day_text(view.rows[row], columns.shifts)
            shift = view.entry(row, columns.shifts.start)._replace(text=text)
            names = [each for column in holders for each in lists.names_at((row, column))]
            if len(columns.names) > 1 or not names:
                names = [name.text]
            for each in names:
                line = add_duty(lines, name._replace(text=each), dates[day.text], shift)
                if len(names) == len(columns.shifts) == 1:
                    line.planned[dates[day.text]] = (row, columns.shifts.start)
        return list(lines.values())

    def _other_columns(self) -> Iterator[PassedOver]:
        view, columns = self._view, self._columns
        read = {columns.dates, *columns.names, *columns.shifts, *columns.more_names}
        rows = range(max(0, columns.first_row - 1), len(view.rows))
        for column in sorted(set(range(view.width)) - read):
            if (row := next((row for row in rows if view.rows[row][column]), None)) is not None:
                yield view.passed_column(row, column, "no name, date or shift")


def _offsets(texts: Sequence[str], span: Span) -> dict[str, tuple[int, Reading]]:
    """Each date's days from the first. Of day-month and month-day, the closer dates are meant."""
    ways = []
    for order in (0, 1, -1):
        chosen = [(options := day_readings(text))[min(order, len(options) - 1)] for text in texts]
        if numbers := _day_numbers(chosen):
            pairs = zip(texts, numbers, chosen, strict=True)
            ways.append({text: (number - min(numbers), each) for text, number, each in pairs})
    if not ways:
        hint = "write year-month-day, as in 2027-04-03"
        raise mistake("bad-day", "these dates are not all written in one way", span, hint)
    return min(ways, key=lambda way: max(offset for offset, _ in way.values()))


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
