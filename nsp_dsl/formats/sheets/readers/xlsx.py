"""Excel's .xlsx and .xlsm files (SpreadsheetML, in ECMA-376 part 1).

Read here in one pass, since no library gives values, formulas and hidden cells while it streams.
openpyxl also makes an object of every merely formatted cell, and calamine reads #N/A as a blank.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from zipfile import ZipFile

from nsp_dsl.formats.sheets.readers.cells import Book, SheetCells
from nsp_dsl.formats.sheets.readers.numbers import (
    EPOCH_1900,
    EPOCH_1904,
    NumberFormat,
    number_format,
    put_number,
)
from nsp_dsl.formats.sheets.readers.xml_stream import Attributes, XmlStream, elements
from nsp_dsl.formats.sheets.sheet import Block, Place, clean
from nsp_dsl.formats.xml_escapes import unescape_characters
from nsp_dsl.ward.limits import MAX_UNZIPPED

_CHUNK = 2**18
_LARGEST_PART = 4 * MAX_UNZIPPED  # with its merely formatted cells and rows
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*(?:(?<=/)>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="(?![^<>]*hidden="[1t])[^<>]*(?:(?<=/)>|></row>)')
_TRUE = ("1", "true")
_PLAIN = NumberFormat()


def read_xlsx(archive: ZipFile, book: Book) -> None:
    package = _Package(archive, book)
    for sheet in elements(package.workbook, "sheet"):
        link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
        kind, part = package.parts.get(link, ("", ""))
        if kind != "worksheet":  # a chart or a macro
            continue
        if cells := book.add(_unescaped(sheet["name"]), sheet.get("state", "visible") != "visible"):
            _read_sheet(package, part, cells, book)


class _Package:
    """The parts of a workbook that its sheets refer to."""

    def __init__(self, archive: ZipFile, book: Book) -> None:
        self._archive, self._book = archive, book
        self._entries = {_part_name(each.filename): each for each in archive.infolist()}
        main = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        self.workbook = self._whole(main)
        self.parts = self._links(main)
        settings = elements(self.workbook, "workbookPr")
        is_1904 = any(each.get("date1904") in _TRUE for each in settings)
        self.epoch = EPOCH_1904 if is_1904 else EPOCH_1900
        by_kind = {kind: part for kind, part in self.parts.values() if part in self._entries}
        self.formats = _cell_formats(self._whole(by_kind["styles"])) if "styles" in by_kind else {}
        self._strings: list[str] | None = None
        self._strings_part = by_kind.get("sharedStrings", "xl/sharedstrings.xml")

    def string(self, index: int) -> str:
        if self._strings is None:  # not before it is needed, as a sheet may be refused first
            self._strings = _shared_strings(self._whole(self._strings_part))
        return self._strings[index]

    def chunks(self, part: str) -> Iterator[bytes]:
        if self._entries[part].file_size > _LARGEST_PART:
            raise self._book.too_much()
        with self._archive.open(self._entries[part]) as stream:
            yield from iter(lambda: stream.read(_CHUNK), b"")

    def _whole(self, part: str) -> bytes:
        self._book.unpack(self._entries[part].file_size)
        return b"".join(self.chunks(part))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """By their ids, the kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = elements(self._whole(listing), "Relationship") if listing in self._entries else []
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                _part_name(posixpath.join(folder, link["Target"])),
            )
            for link in links
        }


def _part_name(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()


def _cell_formats(styles: bytes) -> dict[str, NumberFormat]:
    """By the `s` of a cell."""
    codes: dict[int, str] = {}
    numbers: list[int] = []
    formats: dict[str, NumberFormat] = {}

    def define(each: Attributes) -> None:
        codes[int(each["numFmtId"])] = each.get("formatCode", "")

    def finish() -> None:
        formats.update((str(at), number_format(each, codes)) for at, each in enumerate(numbers))

    starts = {
        "numFmt": define,
        "cellXfs": lambda _: numbers.clear(),  # the list before it is of named styles
        "xf": lambda each: numbers.append(int(each.get("numFmtId", 0))),
    }
    XmlStream(starts, {"cellXfs": finish}).feed(styles, is_last=True)
    return formats


class _Texts:
    """Follows the runs of a text, and leaves out the phonetic guide of Japanese ones."""

    def __init__(self) -> None:
        self._is_phonetic = False
        self.starts: dict[str, Callable[[Attributes], None]] = {
            "t": self._start_run,
            "rPh": self._start_guide,
        }
        self.ends = {"t": self._end_run, "rPh": self._end_guide}
        self.stream = XmlStream(self.starts, self.ends)

    def _start_run(self, _: Attributes) -> None:
        self.stream.collect(not self._is_phonetic)

    def _end_run(self) -> None:
        self.stream.collect(False)

    def _start_guide(self, _: Attributes) -> None:
        self._is_phonetic = True

    def _end_guide(self) -> None:
        self._is_phonetic = False


def _shared_strings(data: bytes) -> list[str]:
    strings: list[str] = []
    texts = _Texts()
    texts.ends["si"] = lambda: strings.append(texts.stream.collected())
    texts.stream.feed(data, is_last=True)
    return strings


def _read_sheet(package: _Package, part: str, cells: SheetCells, book: Book) -> None:
    """Cells are counted before they are parsed, which is a hundred times quicker."""
    stream = _SheetParser(package, cells).stream
    chunks = map(_without_empty_cells, package.chunks(part))
    stream.feed(first := next(chunks, b""))
    if book.skips(cells):
        return
    count = 0
    for chunk in islice(package.chunks(part), 1, None):
        count += chunk.count(b"</v>") + chunk.count(b"</is>")
        cells.expect(count)
    book.unpack(len(first))
    rest = []
    for chunk in chunks:
        book.unpack(len(chunk))
        rest.append(chunk)
    for chunk in rest:
        stream.feed(chunk)
    stream.feed(b"", is_last=True)


def _without_empty_cells(xml: bytes) -> bytes:
    """A cell or a row that does not say where it is follows the one before, which must stay."""
    if xml.count(b"<c ") + xml.count(b"<c>") > xml.count(b'<c r="') + 1:
        return xml
    xml = _EMPTY_CELL.sub(b"", xml)
    if xml.count(b"<row ") + xml.count(b"<row>") > xml.count(b'<row r="') + 1:
        return xml
    return _EMPTY_ROW.sub(b"", xml)


class _SheetParser(_Texts):
    def __init__(self, package: _Package, cells: SheetCells) -> None:
        super().__init__()
        self._package, self._cells = package, cells
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._value: str | None = None
        self._formula: str | None = None
        self._formula_id = ""
        self._shared_formulas: dict[str, str] = {}
        self.starts.update(
            row=self._start_row,
            c=self._start_cell,
            v=lambda _: self.stream.collect(),
            f=self._start_formula,
            col=self._columns,
            mergeCell=self._merge,
        )
        self.ends.update(c=self._end_cell, v=self._end_value, f=self._end_formula)
        self.ends["is"] = self._end_value

    def _start_row(self, row: Attributes) -> None:
        self._row = int(float(row["r"])) - 1 if "r" in row else self._row + 1
        self._column = -1
        if self._row < 0:
            raise ValueError("rows count from 1")
        if _is_hidden(row, "ht"):
            self._cells.hidden_rows.append(range(self._row, self._row + 1))

    def _columns(self, columns: Attributes) -> None:
        if _is_hidden(columns, "width"):
            self._cells.hidden_columns.append(range(int(columns["min"]) - 1, int(columns["max"])))

    def _merge(self, merge: Attributes) -> None:
        first, _, last = merge.get("ref", "").partition(":")
        if first[-1:].isdecimal() and last[:1].isalpha():
            (top, left), (bottom, right) = _place(first), _place(last)
            self._cells.merged.append(Block(range(top, bottom + 1), range(left, right + 1)))

    def _start_cell(self, cell: Attributes) -> None:
        self._cell, self._value, self._formula = cell, None, None
        if "r" in cell:
            self._row, self._column = _place(cell["r"])
        else:
            self._column += 1

    def _start_formula(self, formula: Attributes) -> None:
        self._formula_id = formula.get("si", "")
        self.stream.collect()

    def _end_formula(self) -> None:
        """Of the cells that share a formula, only the first spells it out."""
        self._formula = self.stream.collected()
        if self._formula_id:
            self._formula = self._shared_formulas.setdefault(self._formula_id, self._formula)

    def _end_value(self) -> None:
        self._value = self.stream.collected()

    def _end_cell(self) -> None:
        cells, row, column, value = self._cells, self._row, self._column, self._value
        kind = self._cell.get("t", "n")
        if self._formula is not None:
            formula = "=" + self._formula.removeprefix("=")
            cells.note_formula(row, column, formula)
            if value is None or (not value and kind not in ("str", "inlineStr")):
                cells.put(row, column, formula)  # one that was never worked out is not a blank
        if not value:
            return
        if kind == "n":
            style = self._package.formats.get(self._cell.get("s", "0"), _PLAIN)
            put_number(cells, row, column, float(value), style, self._package.epoch)
        elif kind == "b":
            cells.put(row, column, "TRUE" if value in _TRUE else "FALSE")
        elif kind == "d":  # in ISO 8601, as strict workbooks have it
            cells.put(row, column, value[:5] if value[2:3] == ":" else value[:10])
        else:
            self._put_text(self._package.string(int(value)) if kind == "s" else value)

    def _put_text(self, text: str) -> None:
        self._cells.put(self._row, self._column, _unescaped(text))
        if "_x000D_" in text and "_x005F_" not in text:
            # The first release left this line break as it is, so a ward may have it in a name.
            self._cells.verbatim[self._row, self._column] = clean(text)


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    # An escape may be one half of a surrogate pair.
    return unescape_characters(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _is_hidden(line: Attributes, size: str) -> bool:
    return line.get("hidden") in _TRUE or line.get(size) in ("0", "0.0")


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    row = int(reference[len(letters) :]) - 1
    if row < 0:
        raise ValueError("rows count from 1")
    return row, _column(letters)


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    if not re.fullmatch(r"\$?[A-Za-z]{1,3}\$?", letters):
        raise ValueError(f"{letters} is no column")
    number = 0
    for letter in letters.strip("$").upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
