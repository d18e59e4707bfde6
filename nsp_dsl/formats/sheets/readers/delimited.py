"""CSV files, with commas, semicolons or tabs between their cells."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress, count, islice

from nsp_dsl.formats.sheets.readers.cells import SheetCells
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.limits import MAX_SHEET_CELLS

_FORMULA = re.compile(r"'*[=+\-@＝＋－＠]")
_DECLARATION = re.compile(r'"?sep=(.)"?[^\S\n]*(?=\n|\Z)')
_SAMPLE = 2**18  # the characters from which the delimiter is told


def protect(text: str) -> str:
    """Keep a spreadsheet from running text in a CSV file as a formula. Reading undoes this."""
    return "'" + text if _FORMULA.match(text) else text


def read_delimited(file: str, text: str) -> Sheet:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := _DECLARATION.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text.lstrip("\n")[:_SAMPLE])
    cells = SheetCells(file)
    lines = _Lines(text, delimiter)
    if lines.has_more_cells_than(MAX_SHEET_CELLS):
        raise cells.too_many()
    try:
        for texts in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            cells.lines[lines.row] = lines.row_start
            for column in compress(count(), texts):
                cell = texts[column]
                is_protected = cell.startswith("'") and _FORMULA.match(cell)
                cells.put(lines.row, column, cell[1:] if is_protected else cell)
            lines.end_row()
    except (csv.Error, ValueError) as error:
        message = f"this is not valid CSV: {error}"
        raise mistake("csv-syntax", message, Span(file, lines.number)) from None
    return replace(cells.sheet(), delimiter=delimiter)


def _delimiter(text: str) -> str:
    """It is on most lines, while a comma in a name or a title is on few."""
    bare = re.sub(r'"[^"]*"', "", text).split("\n")
    return max(",\t;", key=lambda each: (sum(each in line for line in bare), text.count(each)))


class _Lines:
    """Feeds the CSV reader, and jumps over runs of empty rows, of which there may be millions."""

    def __init__(self, text: str, delimiter: str) -> None:
        self._text = text
        self.row = 0
        self.number = 0  # of the last line given, from 1
        self.row_start = 0  # the line on which this row starts; 0 between rows
        mark = re.escape(delimiter)
        emptiness = rf'(?:[\s{mark}]++|" *+"(?![^\n{mark}]))*+'
        self._emptiness = re.compile(emptiness)
        self._cell = re.compile(rf'{emptiness}(?:(?:"(?:[^"]++|"")*+")?[^\n{mark}]*+)')

    def has_more_cells_than(self, limit: int) -> bool:
        if len(self._text) < 2 * limit:
            return False
        # The end of the text gives up to two matches that are no cells.
        return next(islice(self._cell.finditer(self._text), limit + 2, None), None) is not None

    def end_row(self) -> None:
        self.row, self.row_start = self.row + 1, 0

    def __iter__(self) -> Iterator[str]:
        text, start = self._text, 0
        while start < len(text):
            if not self.row_start:
                found = self._emptiness.match(text, start)
                filled = found.end() if found else start
                if filled == len(text):
                    return
                if empty_rows := text.count("\n", start, filled):
                    start = text.rindex("\n", start, filled) + 1
                self.row += empty_rows
                self.number += empty_rows
                self.row_start = self.number + 1
            end = text.find("\n", start) + 1 or len(text)
            self.number += 1
            yield text[start:end]
            start = end
