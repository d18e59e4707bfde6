"""Gathers the filled cells that a reader finds, within the limits, and makes sheets of them."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import TypeVar

from nsp_dsl.formats.sheets.sheet import Block, Place, Sheet, clean
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, too_large
from nsp_dsl.ward.limits import MAX_SHEET_CELLS, MAX_UNZIPPED
from nsp_dsl.ward.names import tidy

T = TypeVar("T")
SheetTest = Callable[[str, Sequence[object]], bool]  # of a sheet's name and its first row

# Longer runs of empty rows and columns are cut to these, so that a stray cell costs nothing.
_LONGEST_ROW_GAP = 1000
_LONGEST_COLUMN_GAP = 256
_LARGEST_RECTANGLE = 5 * MAX_SHEET_CELLS
_LAST_COLUMN = 16_384
# How the totals under each day of nsp's own rosters start.
_DAY_TOTAL = re.compile(r"=SUMPRODUCT\(--EXACT\([A-Z]+\$\d+:[A-Z]+\$\d+,\$[A-Z]+\d+\)")
_SMALLER = "copy the cells in use to a new file"

_clean = lru_cache(maxsize=4096)(clean)  # a roster repeats a few codes


class SheetCells:
    """One sheet's cells, by their places in the file."""

    def __init__(self, file: str, name: str = "", is_hidden: bool = False) -> None:
        self.file, self.name, self.is_hidden = file, name, is_hidden
        self.hidden_rows: list[range] = []
        self.hidden_columns: list[range] = []
        self.merged: list[Block] = []
        self.times: set[Place] = set()
        self.shown: dict[Place, str] = {}
        self.verbatim: dict[Place, str] = {}
        self.lines: dict[int, int] = {}  # for CSV: the line on which each filled row starts
        self._rows: dict[int, dict[int, str]] = {}
        self._multiline: dict[Place, list[str]] = {}
        self._formulas: set[Place] = set()
        self._total_rows: set[int] = set()
        self._count = 0

    def put(self, row: int, column: int, text: str) -> None:
        if cleaned := _clean(text):
            self._count += 1
            if self._count > MAX_SHEET_CELLS:
                raise self.too_many()
            self._rows.setdefault(row, {})[column] = cleaned
        if cleaned == text:
            return
        if "\u200b" in text or "\ufeff" in text:
            self.verbatim[row, column] = tidy(text)
        if len(lines := list(filter(None, map(_clean, text.splitlines())))) > 1:
            self._multiline[row, column] = lines

    def note_formula(self, row: int, column: int, formula: str = "") -> None:
        self._formulas.add((row, column))
        if _DAY_TOTAL.match(formula):
            self._total_rows.add(row)

    def expect(self, count: int) -> None:
        """Refuse the sheet at once if this many more cells would be too many."""
        if self._count + count > MAX_SHEET_CELLS:
            raise self.too_many()

    def too_many(self) -> InputError:
        return too_large("filled cells", MAX_SHEET_CELLS, Span(self.file, cell=self.name), _SMALLER)

    def first_row(self) -> list[str]:
        cells = self._rows.get(0, {})
        width = min(max(cells, default=-1) + 1, _LAST_COLUMN)
        return [cells.get(column, "") for column in range(width)]

    def sheet(self) -> Sheet:
        file_rows = self._kept(self._rows, _LONGEST_ROW_GAP, 1)
        filled_columns = set[int]().union(*self._rows.values())
        file_columns = self._kept(filled_columns, _LONGEST_COLUMN_GAP, len(file_rows))
        row_at = {row: at for at, row in enumerate(file_rows)}
        column_at = {column: at for at, column in enumerate(file_columns)}
        rows = [[""] * len(file_columns) for _ in file_rows]
        for row, cells in self._rows.items():
            texts = rows[row_at[row]]
            for column, text in cells.items():
                texts[column_at[column]] = text

        def moved(found: dict[Place, T]) -> dict[Place, T]:
            return {
                (row_at[row], column_at[column]): value
                for (row, column), value in found.items()
                if row in row_at and column in column_at
            }

        merged = [
            Block(_within(block.rows, file_rows), _within(block.columns, file_columns))
            for block in self.merged
            if block.rows.start in row_at and block.columns.start in column_at
        ]
        merged = [block for block in merged if len(block.rows) * len(block.columns) > 1]
        _fill_merged(rows, merged)
        return Sheet(
            self.file,
            self.name,
            rows,
            self._line_spans(file_rows),
            {row_at[row] for row in self._total_rows if row in row_at},
            moved(self.verbatim),
            multiline=moved(self._multiline),
            is_hidden=self.is_hidden,
            hidden_rows=_covered(self.hidden_rows, file_rows),
            hidden_columns=_covered(self.hidden_columns, file_columns),
            merged=merged,
            formulas=set(moved(dict.fromkeys(self._formulas))),
            times=set(moved(dict.fromkeys(self.times))),
            shown=moved(self.shown),
            file_rows=file_rows if _has_cuts(file_rows) else [],
            file_columns=file_columns if _has_cuts(file_columns) else [],
        )

    def _kept(self, filled: Iterable[int], longest_gap: int, breadth: int) -> list[int]:
        """The rows, or the columns, of the rectangle. Each has `breadth` cells."""
        kept: list[int] = []
        for index in sorted(filled):
            after_last = kept[-1] + 1 if kept else 0
            kept += range(after_last, min(index, after_last + longest_gap))
            kept.append(index)
            if len(kept) > MAX_SHEET_CELLS or len(kept) * breadth > _LARGEST_RECTANGLE:
                what = "rows" if breadth == 1 else "cells, with the empty ones among those in use"
                limit = MAX_SHEET_CELLS if breadth == 1 else _LARGEST_RECTANGLE
                raise too_large(what, limit, Span(self.file, cell=self.name), _SMALLER)
        return kept

    def _line_spans(self, file_rows: list[int]) -> list[Span]:
        spans, extra_lines = [], 0  # those of cells with line breaks in them
        for row in file_rows if self.lines else ():
            extra_lines = self.lines.get(row, row + extra_lines) - row
            spans.append(Span(self.file, max(row + extra_lines, row + 1)))
        return spans


class Book:
    """Chooses which of a workbook's sheets are read, and holds their cells."""

    def __init__(self, file: str, wanted: str, with_hidden: bool, skip: SheetTest | None) -> None:
        self.file = file
        self.names: list[str] = []  # of every sheet, read or not
        self._wanted, self._with_hidden, self._skip = wanted, with_hidden, skip
        self._sheets: list[SheetCells] = []
        self._unpacked = 0

    def add(self, name: str, is_hidden: bool) -> SheetCells | None:
        """Where to put this sheet's cells, unless it is not wanted."""
        self.names.append(name)
        if self._wanted:
            is_wanted = tidy(name) == tidy(self._wanted)
        else:
            is_wanted = self._with_hidden or not is_hidden
        if not is_wanted:
            return None
        self._sheets.append(SheetCells(self.file, name, is_hidden))
        return self._sheets[-1]

    def skips(self, cells: SheetCells) -> bool:
        """Once its first row is in: whether the rest of a sheet can be left unread."""
        return bool(self._skip and not self._wanted and self._skip(cells.name, cells.first_row()))

    def unpack(self, size: int) -> None:
        """Count bytes that are about to be parsed."""
        self._unpacked += size
        if self._unpacked > MAX_UNZIPPED:
            raise self.too_much()

    def too_much(self) -> InputError:
        hint = f"name one sheet after #, or {_SMALLER}"
        return too_large("MB of cells, once unpacked", MAX_UNZIPPED // 2**20, Span(self.file), hint)

    def sheets(self) -> list[Sheet]:
        return [cells.sheet() for cells in self._sheets if not self.skips(cells)]


def _has_cuts(kept: list[int]) -> bool:
    return bool(kept) and kept[-1] != len(kept) - 1


def _within(indexes: range, kept: list[int]) -> range:
    """Where those of the file's rows or columns that are kept lie in the rectangle."""
    return range(bisect_left(kept, indexes.start), bisect_left(kept, indexes.stop))


def _covered(runs: list[range], kept: list[int]) -> set[int]:
    covered: set[int] = set()
    end = 0
    for run in sorted(runs, key=lambda run: run.start):
        covered.update(_within(range(max(run.start, end), run.stop), kept))
        end = max(end, run.stop)
    return covered


def _fill_merged(rows: list[list[str]], merged: list[Block]) -> None:
    area = sum(len(block.rows) * len(block.columns) for block in merged)
    if area > 2 * _LARGEST_RECTANGLE:
        raise ValueError("merged cells overlap")
    for down, across in merged:
        text = rows[down.start][across.start]
        for row in down:
            rows[row][across.start : across.stop] = [text] * len(across)
