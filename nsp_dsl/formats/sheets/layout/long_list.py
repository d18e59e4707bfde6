"""A roster kept as a list, with a row for each nurse and day."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from nsp_dsl.formats.roster_table import Entry, PassedOver
from nsp_dsl.formats.sheets.layout.dating import Days, dated
from nsp_dsl.formats.sheets.layout.day_rows import day_readings
from nsp_dsl.formats.sheets.layout.list_columns import ListColumns
from nsp_dsl.formats.sheets.layout.list_days import ListedDay, listed_days
from nsp_dsl.formats.sheets.layout.model import Layout, NurseLine
from nsp_dsl.formats.sheets.layout.name_columns import name_entry
from nsp_dsl.formats.sheets.layout.name_lists import NameLists
from nsp_dsl.formats.sheets.layout.names_in_cells import add_duty
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.row_groups import is_skipped
from nsp_dsl.formats.sheets.layout.stretches import title_cells, titles_of
from nsp_dsl.formats.sheets.layout.titles import read_title
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.layout import Area
from nsp_dsl.ward.limits import MAX_DAYS

_LONGEST_GAP = 7  # days with no row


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
        offsets = listed_days(texts, items[0].day.span)
        self._refuse_gaps(offsets, spans)
        days = Days(
            items[0].day.span,
            dict(sorted(offsets.values(), key=lambda each: each[0])),
            1 + max(offset for offset, _ in offsets.values()),
            is_labelled=items[0].day.text[:1].isalpha(),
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
        named = sum(bool(view.rows[row][columns.names[0]]) for row in rows)
        is_grouped_by_name = 2 * named <= len(rows)
        last = None
        for row in rows:
            day, name = view.entry(row, columns.dates), name_entry(view, row, columns.names)
            shift = columns.shift_in(view.rows[row])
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

    def _refuse_gaps(self, offsets: Mapping[str, ListedDay], spans: Mapping[str, Span]) -> None:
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
        duties = {(item.day.text, columns.shift_in(view.rows[item.row])) for item in items}
        is_by_shift = len(duties) == len(items)  # only then can a cell list several nurses
        places = [(item.row, column) for item in items if is_by_shift for column in holders]
        lists = NameLists(view.sheet, places, self._query)
        lines: dict[str, NurseLine] = {}
        listed = 0
        for row, day, name in items:
            text = columns.shift_in(view.rows[row])
            shift = view.entry(row, columns.shifts.start)._replace(text=text)
            names = [view.rows[row][column] for column in holders if view.rows[row][column]]
            if is_by_shift:
                names = [each for column in holders for each in lists.names_at((row, column))]
            if len(columns.names) > 1 or not names:
                names = [name.text]
            listed += len(names)
            for each in names:
                line = add_duty(lines, name._replace(text=each), dates[day.text], shift)
                if len(names) == len(columns.shifts) == 1:
                    line.planned[dates[day.text]] = (row, columns.shifts.start)
        _refuse_crowding(list(lines.values()), listed, items[0].name.span)
        return list(lines.values())

    def _other_columns(self) -> Iterator[PassedOver]:
        view, columns = self._view, self._columns
        read = {columns.dates, *columns.names, *columns.shifts, *columns.more_names}
        rows = range(max(0, columns.first_row - 1), len(view.rows))
        for column in sorted(set(range(view.width)) - read):
            if (row := next((row for row in rows if view.rows[row][column]), None)) is not None:
                yield view.passed_column(row, column, "no name, date or shift")


def _refuse_crowding(lines: Sequence[NurseLine], listed: int, span: Span) -> None:
    """A nurse has two shifts on a day now and then. If it is often, these are not the names."""
    if 5 * sum(len(line.cells) for line in lines) < 4 * listed:
        message = "many of these names have several rows for one day"
        hint = "keep a row for each nurse and day, or state the columns of days, names and shifts"
        raise mistake("duplicate-name", message, span, hint)
