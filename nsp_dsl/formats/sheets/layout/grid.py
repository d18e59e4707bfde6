"""A sheet of nurses by days, with shifts in the cells."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from nsp_dsl.formats.roster_table import Entry, PassedOver
from nsp_dsl.formats.sheets.layout.assembly import assembled
from nsp_dsl.formats.sheets.layout.blocks import SURE_RUN, Block
from nsp_dsl.formats.sheets.layout.day_rows import Day, day_readings
from nsp_dsl.formats.sheets.layout.model import Layout, NurseLine, Shape
from nsp_dsl.formats.sheets.layout.name_columns import Columns
from nsp_dsl.formats.sheets.layout.nurse_rows import OWN_FOOTER, NurseRows, Row, RowSorter
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.stretches import DatedBlock, Filled, dated_stretches
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure
from nsp_dsl.formats.sheets.sheet import Place
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.layout import Area


class Grid:
    def __init__(
        self,
        view: View,
        blocks: Sequence[Block],
        names: Columns,
        query: Query,
        own_footer: Collection[int] | None = None,
    ) -> None:
        """`own_footer` is given for a sheet that nsp wrote, which leaves nothing to work out."""
        self._view, self._names, self._query = view, names, query
        self._is_own = own_footer is not None
        self._sorter = RowSorter(view, blocks, names, query, own_footer or ())
        self._blocks = blocks
        self._nurses: dict[int, list[NurseRows]] = {}  # by the row of their days
        for each in self._sorter.nurses:
            self._nurses.setdefault(blocks[each.block].row, []).append(each)

    def layout(self) -> Layout | None:
        """None if no row is a nurse's, unless the ward says who is missing."""
        view, passed_over = self._view, list(self._sorter.passed_over)
        blocks = [block for block in self._blocks if block.row in self._nurses]
        if not blocks and self._query.ward is None:
            return None
        blocks = blocks or [self._blocks[0]]
        if not self._is_own:
            blocks = [self._without_totals(block) for block in blocks]
            passed_over += [each for block in blocks for each in self._shifts_beside(block)]
        parts = [self._filled(block) for block in blocks]
        stretches = dated_stretches(view, parts, self._names[0], self._query, self._is_own)
        shape: Shape = "days down" if view.is_down else "days across"
        found = assembled(
            view, shape, stretches, self._names, self._lines, passed_over, self._query
        )
        if self._is_own:  # its title, totals and legend need no mention
            added = [each for each in passed_over if each.reason != OWN_FOOTER]
            return replace(found, passed_over=added)
        return found

    def _rows(self, block: Block) -> list[Row]:
        return [nurse.main for nurse in self._nurses.get(block.row, ())]

    def _filled(self, block: Block) -> Filled:
        rows = self._rows(block)
        used = {
            day.offset
            for at, day in enumerate(block.days)
            if any(self._is_shift(row.texts[at]) for row in rows)
        }
        last_row = max((row.index for row in rows), default=block.row)
        return Filled(block, frozenset(row.name.text for row in rows), last_row, used)

    def _is_shift(self, text: str) -> bool:
        """A form may have a dash or a stroke under a day that the month lacks."""
        return any(map(str.isalnum, text)) and not (is_figure(text) and text[0] in "0#=")

    def _without_totals(self, block: Block) -> Block:
        """After the 30th, totals of the shifts 1, 2 and 3 look like the next month's days."""
        rows, days = self._rows(block), block.days
        for start in range(len(days) - 1, max(6, len(days) - 10), -1):
            is_fresh_start = any(each.day == 1 for each in days[start].readings)
            if not is_fresh_start and days[start].readings:
                continue
            tail = [text for row in rows for text in row.texts[start : len(days)] if text]
            rest = [text for row in rows for text in row.texts[:start] if text]
            has_no_weekdays = block.weekday_row is not None and not any(
                self._view.rows[block.weekday_row][day.column] for day in days[start:]
            )
            is_figures = all(map(is_figure, tail)) and not set(tail) <= set(rest)
            if tail and (has_no_weekdays or is_figures):
                days = days[:start]
        return block._replace(days=days)

    def _shifts_beside(self, block: Block) -> Iterator[PassedOver]:
        """Refuse days that do not follow the others, as their shifts would be lost."""
        view, query, rows = self._view, self._query, self._rows(block)
        days = {column for day in block.days for column in day.columns}
        names = [row.name.text for row in rows]
        strays = []
        for column in range(view.width):
            if column in days or column in self._names:
                continue
            texts = [view.rows[row.index][column] for row in rows]
            codes = [text for text in texts if self._sorter.is_code(text)]
            words = [text for text in codes if not is_figure(text)]
            if min(days) < column < max(days) and set(texts) == set(names) and texts != names:
                message = "the nurses are in another order here than before the first day"
                hint = "put each nurse's days in one row, or this part under the other"
                raise mistake("roster-dates", message, view.entry(block.row, column).span, hint)
            if codes and day_readings(view.rows[block.row][column]):
                strays += [column] * (SURE_RUN if words else 1)
            elif len(words) > 1 and 2 * len(words) > len(rows) and column > self._names[0]:
                yield view.passed_column(block.row, column, "shifts under no day")
        is_harmless = query.stated.days or query.purpose in ("roster", "places")
        if len(strays) >= SURE_RUN and not is_harmless:
            nearest = min(strays, key=lambda column: min(abs(column - at) for at in days))
            heading = view.entry(block.row, nearest)
            cells = Area(range(block.row, block.row + 1), range(min(days), max(days) + 1))
            message = f"'{heading.text}' does not go on from the days in {view.turned(cells)}"
            what = "the cells of the days, if this is none; or correct the heading"
            raise query.unsettled(
                "roster-dates", message, heading.span, "days", what, view.turned(cells)
            )

    def _lines(self, dated: DatedBlock) -> list[NurseLine]:
        lines = []
        for nurse in self._nurses.get(dated.block.row, ()):
            line = NurseLine(nurse.name)
            for when, entry, place in self._cells(nurse.main, dated):
                line.cells[when] = entry
                if place:
                    line.planned[when] = place
            for when, entry, place in self._cells(nurse.actual, dated) if nurse.actual else ():
                if entry.text and self._query.purpose != "requests":
                    line.cells[when] = entry
                if place:
                    line.actual[when] = place
            lines.append(line)
        return lines

    def _cells(self, row: Row, dated: DatedBlock) -> Iterator[tuple[date, Entry, Place | None]]:
        for text, (day, when) in zip(row.texts, dated.dates, strict=False):
            column = day.column if len(day.columns) == 1 else self._holder(row, day, text)
            entry = self._view.entry(row.index, day.column if column is None else column)
            if column is None:
                yield when, entry._replace(text=text), None
            else:
                yield when, entry, self._view.place(row.index, column)

    def _holder(self, row: Row, day: Day, text: str) -> int | None:
        """Which of a day's columns holds the text. None if it was put together from several."""
        cells = self._view.rows[row.index]
        return next((column for column in day.columns if cells[column] == text), None)
