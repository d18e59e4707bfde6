"""One sheet of a workbook, or a CSV file, as a rectangle of text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.layout import column_letters
from nsp_dsl.ward.names import tidy

Place = tuple[int, int]  # a row and a column, counted from 0

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\ufeff"))
_CLOCK = re.compile(r"0?(\d+:\d\d)(?::00)?")


class Block(NamedTuple):
    rows: range
    columns: range


@dataclass
class Sheet:
    file: str
    name: str  # empty for CSV
    rows: list[list[str]]  # all of one length; a merged cell's text is in each of its cells
    lines: list[Span] = field(default_factory=list)  # for CSV: where each row starts
    total_rows: set[int] = field(default_factory=set)  # those that hold nsp's totals of each day
    # The cells with invisible or escaped characters, which `rows` leaves out.
    verbatim: dict[Place, str] = field(default_factory=dict)
    multiline: dict[Place, list[str]] = field(default_factory=dict)  # `rows` joins such lines
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)  # their text is in `rows` all the same
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Block] = field(default_factory=list)
    formulas: set[Place] = field(default_factory=set)
    times: set[Place] = field(default_factory=set)  # the cells that hold a time, as in 08:30
    # What a number looks like where its format makes words of it: 4 as 4月, or a date as Thu.
    shown: dict[Place, str] = field(default_factory=dict)
    # Of a very long run of empty rows or columns, `rows` keeps only the start. These then give
    # each row's and each column's index in the file. Otherwise they are empty.
    file_rows: list[int] = field(default_factory=list)
    file_columns: list[int] = field(default_factory=list)
    encoding: str = ""  # for CSV
    delimiter: str = ""

    def spelling(self, names: Iterable[str]) -> "Sheet":
        """This sheet with the cells that stand for one of these names spelt as the name is."""
        if not self.verbatim and not self.times:
            return self
        names = list(names)
        odd = [name for name in names if name != clean(name) or "_x000D_" in name]
        respelt = {at: text for at, text in self.verbatim.items() if any(n in text for n in odd)}
        clocks = {found[1]: name for name in names if (found := _CLOCK.fullmatch(name))}
        for row, column in self.times if clocks else ():
            found = _CLOCK.fullmatch(self.rows[row][column])
            if found and found[1] in clocks:
                respelt[row, column] = clocks[found[1]]
        if not respelt:
            return self
        rows = [list(row) for row in self.rows]
        for (row, column), text in respelt.items():
            rows[row][column] = text
        return replace(self, rows=rows)

    @property
    def span(self) -> Span:
        return Span(self.file, cell=self.name)

    def in_file(self, row: int, column: int) -> Place:
        return (
            self.file_rows[row] if self.file_rows else row,
            self.file_columns[column] if self.file_columns else column,
        )

    def entry(self, row: int, column: int) -> Entry:
        text = self.rows[row][column]
        file_row, file_column = self.in_file(row, column)
        cell = f"{column_letters(file_column)}{file_row + 1}"
        if self.name:
            cell = f"{self.name}!{cell}"
        line = self.lines[row].line if self.lines else file_row + 1
        return Entry(text, Span(self.file, line, 1, len(text), text, cell))


def clean(text: str) -> str:
    """A cell's text on one line, without its invisible characters or the spaces round it."""
    return tidy(re.sub(r"[\r\n\t]+", " ", text.translate(_INVISIBLE)))
