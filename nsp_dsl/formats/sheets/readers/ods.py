"""LibreOffice's .ods files (OpenDocument 1.3, part 3, chapter 9).

Read here, since calamine gives no hidden or merged cells, reads an error value as a blank, and
writes out repeated cells in memory before anything can count them.
"""

import re
from zipfile import ZipFile

from nsp_dsl.formats.sheets.readers.cells import Book, SheetCells
from nsp_dsl.formats.sheets.readers.numbers import clock_text, number_text
from nsp_dsl.formats.sheets.readers.xml_stream import Attributes, XmlStream
from nsp_dsl.formats.sheets.sheet import Block, clean

_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_FIRST_REAL_YEAR = "1901"  # an earlier date is a day's or a weekday's number in a date's format
_MOST_SPACES = 100
# Comments and drawings lie inside the cells that they are anchored to.
_OBJECTS = ("annotation", "shapes", "frame", "custom-shape", "rect", "ellipse", "line", "g")


def read_ods(archive: ZipFile, book: Book) -> None:
    book.unpack(archive.getinfo("content.xml").file_size)
    with archive.open("content.xml") as part:
        data = part.read(archive.getinfo("content.xml").file_size)
    _ContentParser(book).stream.feed(data, is_last=True)


class _ContentParser:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._cells: SheetCells | None = None
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._rows, self._column, self._columns_declared = range(0), 0, 0
        self._cell: Attributes = {}
        self._depth = 0  # of elements inside a cell; its own paragraphs, not a comment's, are at 0
        self._paragraphs = 0
        starts = {
            "style": self._start_style,
            "table-properties": self._table_style,
            "table": self._start_table,
            "table-column": self._declare_columns,
            "table-row": self._start_row,
            "table-cell": self._start_cell,
            "covered-table-cell": self._start_cell,
            "p": self._start_paragraph,
            "s": lambda space: self._add(" " * min(int(space.get("text:c", 1)), _MOST_SPACES)),
            "tab": lambda _: self._add("\t"),
            "line-break": lambda _: self._add("\n"),
        }
        ends = {
            "table-row": self._end_row,
            "table-cell": self._end_cell,
            "covered-table-cell": self._end_cell,
            "p": lambda: self.stream.collect(False),
        }
        for tag in _OBJECTS:
            starts[tag], ends[tag] = self._enter_object, self._leave_object
        self.stream: XmlStream = XmlStream(starts, ends)

    def _start_style(self, style: Attributes) -> None:
        self._style = style.get("style:name", "")

    def _table_style(self, properties: Attributes) -> None:
        if properties.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def _enter_object(self, _: Attributes) -> None:
        self._depth += 1

    def _leave_object(self) -> None:
        self._depth -= 1

    def _start_table(self, table: Attributes) -> None:
        name = table.get("table:name", "")
        is_hidden = table.get("table:style-name") in self._hidden_styles
        # A table with no name, or one named after a file, is a copy of linked data.
        is_copy = not name or name.startswith("'file:")
        self._cells = None if is_copy else self._book.add(name, is_hidden)
        self._rows, self._columns_declared = range(0), 0

    def _declare_columns(self, column: Attributes) -> None:
        first = self._columns_declared
        self._columns_declared += _count(column, "columns-repeated")
        if self._cells and _is_hidden(column):
            self._cells.hidden_columns.append(range(first, self._columns_declared))

    def _start_row(self, row: Attributes) -> None:
        self._rows = range(self._rows.stop, self._rows.stop + _count(row, "rows-repeated"))
        self._column = 0
        if self._cells and _is_hidden(row):
            self._cells.hidden_rows.append(self._rows)

    def _end_row(self) -> None:
        if self._cells and self._rows.start == 0 and self._book.skips(self._cells):
            self._cells = None

    def _start_cell(self, cell: Attributes) -> None:
        self._cell, self._paragraphs = cell, 0
        self.stream.collected()

    def _start_paragraph(self, _: Attributes) -> None:
        if not self._depth:
            if self._paragraphs:
                self._add("\n")
            self._paragraphs += 1
            self.stream.collect()

    def _add(self, text: str) -> None:
        if not self._depth:
            self.stream.collect(False)  # hands over the text that the parser still holds
            self.stream.pieces.append(text)
            self.stream.collect()

    def _end_cell(self) -> None:
        cell, cells, shown = self._cell, self._cells, self.stream.collected()
        columns = range(self._column, self._column + _count(cell, "columns-repeated"))
        self._column = columns.stop
        if cells is None:
            return
        top, left = self._rows.start, columns.start
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if height * width > 1:
            cells.merged.append(Block(range(top, top + height), range(left, left + width)))
        formula = _as_in_excel(cell["table:formula"]) if "table:formula" in cell else ""
        kind = cell.get("office:value-type", "")
        text = _value(cell, shown) if kind or self._paragraphs else formula
        if formula in ("=TRUE()", "=FALSE()"):  # a tick from Excel, which has become 1 or 0
            text = formula.strip("=()")
        if not clean(text):
            return
        cells.expect(len(self._rows) * len(columns))
        is_in_words = kind in ("float", "date") and any(map(str.isalpha, shown))
        for row in self._rows:
            for column in columns:
                cells.put(row, column, text)
                if formula:
                    cells.note_formula(row, column, formula)
                if kind == "time":
                    cells.times.add((row, column))
                elif is_in_words:
                    cells.shown[row, column] = clean(shown)


def _value(cell: Attributes, shown: str) -> str:
    if cell.get("calcext:value-type") == "error":
        return shown
    match cell.get("office:value-type"):
        case "float" | "percentage" | "currency":
            return number_text(float(cell["office:value"]))
        case "date" if cell["office:date-value"] >= _FIRST_REAL_YEAR:
            return cell["office:date-value"][:10]
        case "time" if found := _DURATION.fullmatch(cell["office:time-value"]):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
            return clock_text(round(((days * 24 + hours) * 60 + minutes) * 60 + seconds))
        case "boolean":
            return "TRUE" if cell["office:boolean-value"] in ("true", "1") else "FALSE"
    return cell.get("office:string-value") or shown


def _as_in_excel(formula: str) -> str:
    """of:=SUM([.A1:.A9];1) as =SUM(A1:A9,1)."""
    bare = re.sub(r"\[\.?|\]|(?<=:)\.", "", formula.partition("=")[2])
    return "=" + bare.replace(";", ",")


def _count(element: Attributes, what: str) -> int:
    return max(1, int(element.get(f"table:number-{what}", 1)))


def _is_hidden(line: Attributes) -> bool:
    return line.get("table:visibility", "visible") != "visible"
