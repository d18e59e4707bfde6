"""A sheet of nurses by days, with shifts in the cells."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.layout.assembly import assembled
from nsp_dsl.formats.sheets.layout.blocks import Block
from nsp_dsl.formats.sheets.layout.day_rows import Day
from nsp_dsl.formats.sheets.layout.grid_edges import (
    refuse_prose,
    refuse_ticks,
    shifts_beside,
    without_totals,
)
from nsp_dsl.formats.sheets.layout.model import Layout, NurseLine, Shape
from nsp_dsl.formats.sheets.layout.name_columns import Columns
from nsp_dsl.formats.sheets.layout.nurse_rows import RowSorter
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.row_groups import OWN_FOOTER, Row, RowGroup, RowGrouper
from nsp_dsl.formats.sheets.layout.stretches import DatedBlock, Filled, dated_stretches
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure
from nsp_dsl.formats.sheets.sheet import Place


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
        if not self._is_own:
            blocks = [without_totals(view, block) for block in blocks]
        self._sorter = RowSorter(RowGrouper(view, blocks, names, query, own_footer or ()))
        self._blocks = blocks
        self._nurses: dict[int, list[RowGroup]] = {}  # by the row of their days
        for each in self._sorter.nurses:
            self._nurses.setdefault(blocks[each.block].row, []).append(each)

    def layout(self) -> Layout | None:
        """None if no row is a nurse's, unless the ward says who is missing."""
        view, passed_over = self._view, list(self._sorter.passed_over)
        blocks = [block for block in self._blocks if block.row in self._nurses]
        if not blocks and self._query.ward is None:
            return None
        blocks = blocks or [self._blocks[0]]
        passed_over += [
            view.passed_row(row, "days with no nurse under them")
            for block in self._blocks
            if block not in blocks
            for row in block.header
            if any(view.rows[row])
        ]
        for block in () if self._is_own else blocks:
            rows, is_code = self._rows(block), self._sorter.is_code
            if self._query.ward is None:
                refuse_ticks(view, block, rows)
            passed_over += shifts_beside(view, block, rows, self._names, is_code, self._query)
        if self._query.ward is None and not self._query.stated.names:
            refuse_prose(view, [nurse.main for nurse in self._sorter.nurses], self._names)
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
        last_row = max(
            (each.last_row for each in self._nurses.get(block.row, ())), default=block.row
        )
        return Filled(block, frozenset(row.name.text for row in rows), last_row, used)

    def _is_shift(self, text: str) -> bool:
        """A form may have a dash or a stroke under a day that the month lacks."""
        return any(map(str.isalnum, text)) and not (is_figure(text) and text[0] in "0#=")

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
