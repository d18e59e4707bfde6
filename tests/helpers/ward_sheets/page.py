"""A sheet as it is being drawn, and the kinds of file that it is saved as."""

import io
import struct
import zipfile
from dataclasses import dataclass, field
from datetime import date
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter

from helpers.workbooks import as_csv


@dataclass
class Page:
    name: str = "Sheet1"
    rows: list = field(default_factory=list)
    merged: list = field(default_factory=list)  # top, left, bottom, right
    hidden_rows: set = field(default_factory=set)
    hidden_columns: set = field(default_factory=set)

    def add(self, *rows):
        self.rows += map(list, rows)
        return len(self.rows) - 1

    def put(self, row, column, value):
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = value

    def merge(self, top, left, bottom, right):
        if (top, left) != (bottom, right):
            self.merged.append((top, left, bottom, right))

    def cells(self):
        for row, values in enumerate(self.rows):
            yield from ((row, column, value) for column, value in enumerate(values) if value != "")


def as_text(page, delimiter, encoding):
    width = max(map(len, page.rows))
    return as_csv([row + [""] * (width - len(row)) for row in page.rows], delimiter, encoding)


def as_xlsx(pages):
    book = xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True})
    as_day = book.add_format({"num_format": "d"})
    for page in pages:
        sheet = book.add_worksheet(page.name)
        for block in page.merged:
            sheet.merge_range(*block, "")
        for row, column, value in page.cells():
            sheet.write(row, column, value, as_day if isinstance(value, date) else None)
        for row in page.hidden_rows:
            sheet.set_row(row, options={"hidden": True})
        for column in page.hidden_columns:
            sheet.set_column(column, column, options={"hidden": True})
    book.close()
    return stream.getvalue()


def as_ods(pages):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    tables = "".join(map(_ods_table, pages))
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def _ods_table(page):
    width, hidden = max(map(len, page.rows), default=1), ' table:visibility="collapse"'
    spans = {
        (top, left): f' table:number-rows-spanned="{bottom - top + 1}"'
        f' table:number-columns-spanned="{right - left + 1}"'
        for top, left, bottom, right in page.merged
    }
    parts = [f"<table:table-column{hidden * (at in page.hidden_columns)}/>" for at in range(width)]
    for row, values in enumerate(page.rows):
        cells = (_ods_cell(value, spans.get((row, at), "")) for at, value in enumerate(values))
        parts.append(f"<table:table-row{hidden * (row in page.hidden_rows)}>")
        parts += [*cells, "<table:table-cell/></table:table-row>"]
    return f"<table:table table:name={quoteattr(page.name)}>{''.join(parts)}</table:table>"


def _ods_cell(value, span):
    if value == "":
        return f"<table:table-cell{span}/>"
    kind = 'office:value-type="string"'
    if isinstance(value, date):
        kind = f'office:value-type="date" office:date-value="{value}"'
    elif not isinstance(value, str):
        kind = f'office:value-type="float" office:value="{value}"'
    lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in str(value).split("\n"))
    return f"<table:table-cell {kind}{span}>{lines}</table:table-cell>"


def as_xls(page, code_page):
    """In BIFF2, the oldest form, which has one sheet with no name, and no merged cells."""

    def record(kind, data):
        return struct.pack("<HH", kind, len(data)) + data

    records = [
        record(0x09, struct.pack("<HH", 0x200, 0x10)),
        record(0x42, struct.pack("<H", code_page)),
    ]
    records += [record(0x1E, b"\x07General"), record(0x43, bytes(4))]
    for row, column, value in page.cells():
        place = struct.pack("<HH3x", row, column)
        if isinstance(value, int | float):
            records.append(record(0x03, place + struct.pack("<d", value)))
        else:
            text = str(value).encode(f"cp{code_page}")
            records.append(record(0x04, place + bytes([len(text)]) + text))
    return b"".join([*records, record(0x0A, b"")])
