"""Tells which shape a sheet has, and reads it as that."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from nsp_dsl.formats.sheets.layout.blocks import SURE_RUN, Block, find_blocks
from nsp_dsl.formats.sheets.layout.day_rows import DayRow
from nsp_dsl.formats.sheets.layout.grid import Grid
from nsp_dsl.formats.sheets.layout.list_columns import find_list
from nsp_dsl.formats.sheets.layout.long_list import LongList
from nsp_dsl.formats.sheets.layout.model import Layout
from nsp_dsl.formats.sheets.layout.name_columns import grid_name_columns, known_columns
from nsp_dsl.formats.sheets.layout.names_in_cells import NamesInCells
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure, kind_of
from nsp_dsl.formats.sheets.layout.weekday_lists import with_counted_days
from nsp_dsl.formats.sheets.own_layout import (
    NURSE_HEADINGS,
    footer_rows,
    own_csv_header,
    own_header,
)
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.layout import StatedLayout

_TALL = 30  # rows for each column, which makes a list likelier than a grid


class Candidate(NamedTuple):
    """A sheet that has days, before anything is asked of it that could be refused."""

    days: int
    size: int  # how many of its days' cells are filled
    read: Callable[[], Layout | None]
    is_own: bool = False


class _Orientation(NamedTuple):
    view: View
    blocks: Sequence[Block]

    @property
    def days(self) -> int:
        lengths = [block.day_row.length for block in self.blocks]
        return sum(lengths) if max(lengths) >= SURE_RUN else max(lengths)

    @property
    def detail(self) -> int:
        return max(max(block.day_row.detail, bool(block.weekdays)) for block in self.blocks)

    @property
    def size(self) -> int:
        return sum(
            bool(self.view.rows[row][day.column])
            for block in self.blocks
            for row in block.body
            for day in block.days
        )

    def labels_nurses(self, query: Query) -> bool:
        for block in self.blocks if query.ward else ():
            columns = dict.fromkeys(block.label_columns(self.view.width), ())
            if known_columns(self.view, block.body, columns, query):
                return True
        return False


def candidate(sheet: Sheet, query: Query) -> Candidate | None:
    view = View(sheet)
    if header := own_header(sheet) or own_csv_header(sheet, query.nurse):
        return _own(view, header, query)
    stated = query.stated
    is_stated_list = stated.days and stated.names and stated.shifts
    is_tall = len(view.rows) > _TALL * view.width
    if is_tall and (listed := _list_candidate(view, query)):
        return listed
    across = None if is_stated_list else _oriented(view, query)
    if across and across.days >= SURE_RUN and across.labels_nurses(query):
        return _grid_candidate(across, query)
    is_grid = across and across.days >= (SURE_RUN if across.detail else 7)
    if not (is_grid or is_tall) and (listed := _list_candidate(view, query)):
        return listed
    down = None if is_stated_list else _oriented(View(sheet, is_down=True), query)
    if down and not (stated.days or _could_be_days(down, query)):
        down = None
    best = max(
        filter(None, (across, down)),
        key=lambda each: (each.days >= SURE_RUN, each.labels_nurses(query), min(each.detail, 2)),
        default=None,
    )
    return best and _grid_candidate(best, query)


def _list_candidate(view: View, query: Query) -> Candidate | None:
    """Requests in a list have more columns than a roster's, and a reader of their own."""
    if query.purpose == "requests":
        return None
    columns = find_list(view, query)
    if columns is None and (counted := with_counted_days(view)):
        view, columns = counted, find_list(counted, query)
    if columns is None:
        return None
    rows = view.rows[columns.first_row :]
    days = len({row[columns.dates] for row in rows})
    return Candidate(days, len(rows), LongList(view, columns, query).layout)


def _own(view: View, header: DayRow, query: Query) -> Candidate:
    """What the ward states is about its own sheets, and not about those that nsp writes."""
    query = replace(query, stated=StatedLayout(skip=query.stated.skip))
    days = range(header.days[0].column, header.days[-1].column + 1)
    labels = view.rows[header.row][: days.start]
    names = next((at for at, text in enumerate(labels) if text in NURSE_HEADINGS), 0)
    body = range(header.row + 1, len(view.rows))
    if body and not view.rows[body.start][names]:  # the weekdays
        body = body[1:]
    block = Block(header.row, header.days, frozenset(range(header.row, body.start)), body)
    footer = footer_rows(view.sheet, body, names, days)

    def read() -> Layout | None:
        return Grid(view, [block], (names,), query, footer).layout()

    return Candidate(len(days), len(days) * len(body), read, is_own=True)


def _oriented(view: View, query: Query) -> _Orientation | None:
    """None if what is stated runs the other way: days along a row, and labels along a column."""
    stated = query.stated
    for area, is_along_a_row in ((stated.days, True), (stated.names or stated.shifts, False)):
        rows, columns = view.turned(area) if area else (None, None)
        height, width = (len(each or range(2**30)) for each in (rows, columns))
        if height != width and (width > height) != is_along_a_row:
            return None
    blocks = find_blocks(view, query)
    return _Orientation(view, blocks) if blocks else None


def _could_be_days(down: _Orientation, query: Query) -> bool:
    """A column that counts 1, 2, 3 more often numbers the nurses, whose names stand beside it."""
    view, block = down.view, down.blocks[0]
    if down.days < SURE_RUN:
        return down.labels_nurses(query)
    if down.detail or down.labels_nurses(query):
        return True
    headings = [text for text in view.rows[block.row][: block.days[0].column] if text]
    if kinds := {kind_of(text) for text in headings[-1:]} & {"id", "date"}:
        return "date" in kinds
    different = (
        {text for day in block.days if not is_figure(text := view.rows[row][day.column])}
        for row in block.body[:3]
    )
    return all(len(texts) < 0.8 * len(block.days) for texts in different)


def _grid_candidate(found: _Orientation, query: Query) -> Candidate:
    view, blocks = found

    def read() -> Layout | None:
        if not found.labels_nurses(query) or query.stated.shifts:
            by_shift = NamesInCells(view, blocks, query)
            if by_shift.is_the_shape():
                return by_shift.layout()
        names = grid_name_columns(view, blocks, query)
        return Grid(view, blocks, names, query).layout() if names else None

    return Candidate(found.days, found.size, read)
