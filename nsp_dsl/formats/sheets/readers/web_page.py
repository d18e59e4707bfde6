"""Tables in HTML, which many hospital systems export under the name .xls."""

import re
from html.parser import HTMLParser

from nsp_dsl.formats.sheets.readers.cells import SheetCells
from nsp_dsl.formats.sheets.sheet import Block, Sheet

_WIDEST, _TALLEST = 1000, 65_534  # HTML's own limits on a cell


def read_web_page(file: str, text: str) -> Sheet:
    """One sheet, as Excel opens it: table below table, with other text in rows between."""
    cells = SheetCells(file)
    cells.expect(text.lower().count("<td"))
    parser = _Tables(cells)
    parser.feed(text)
    parser.close()
    parser.end_cell()
    return cells.sheet()


class _Tables(HTMLParser):
    def __init__(self, cells: SheetCells) -> None:
        super().__init__()
        self._cells = cells
        self._row, self._next_column = -1, 0
        self._column: int | None = None  # of the open cell
        self._pieces: list[str] = []
        self._is_in_script = False
        self._taken_until: dict[int, int] = {}  # by column, the row below a cell that spans rows

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("script", "style", "title", "xml"):
            self._is_in_script = True
        elif tag == "br":
            self._pieces.append("\n")
        elif tag == "tr":
            self.end_cell()
            self._row, self._next_column = self._row + 1, 0
        elif tag in ("td", "th"):
            self.end_cell()
            self._start_cell(dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("script", "style", "title", "xml"):
            self._is_in_script = False
        elif tag in ("td", "th", "tr", "table"):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if not self._is_in_script:
            self._pieces.append(re.sub(r"[ \t\r\n]+", " ", data))

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        self._row = max(self._row, 0)
        column = self._next_column
        while self._taken_until.get(column, 0) > self._row:
            column += 1
        rows = range(self._row, self._row + _span(attributes.get("rowspan"), _TALLEST))
        columns = range(column, column + _span(attributes.get("colspan"), _WIDEST))
        if len(rows) * len(columns) > 1:
            self._cells.merged.append(Block(rows, columns))
        if len(rows) > 1:
            self._taken_until.update(dict.fromkeys(columns, rows.stop))
            self._cells.expect(len(self._taken_until))
        self._column, self._next_column = column, columns.stop

    def end_cell(self) -> None:
        text = re.sub(" +", " ", "".join(self._pieces)).strip()
        if self._column is not None:
            self._cells.put(self._row, self._column, text)
        elif text:
            self._row += 1
            self._cells.put(self._row, 0, text)
        self._column, self._pieces = None, []


def _span(text: str | None, most: int) -> int:
    return min(max(int(text[:9]), 1), most) if text and text.isdecimal() else 1
