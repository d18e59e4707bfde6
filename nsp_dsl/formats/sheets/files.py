"""Opens a spreadsheet of any kind, which is known by its content and not by its name."""

import io
import re
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from zipfile import ZipFile

from nsp_dsl.formats.sheets.readers.cells import Book, SheetTest
from nsp_dsl.formats.sheets.readers.delimited import protect, read_delimited
from nsp_dsl.formats.sheets.readers.ods import read_ods
from nsp_dsl.formats.sheets.readers.xlsx import read_xlsx
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.formats.text import decoded_text, read_bytes
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.names import suggest

__all__ = ["NURSE_TOTAL", "SHEET_SUFFIXES", "Sheet", "protect", "read_sheets", "split_sheet"]

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".xlt", ".ods", ".ots")
SHEET_SUFFIXES = (*_WORKBOOK_SUFFIXES, ".csv", ".tsv")
# How the totals beside each nurse of nsp's own rosters start.
NURSE_TOTAL = re.compile(r"=SUMPRODUCT\(--EXACT\(\$[A-Z]+\d+:\$[A-Z]+\d+,[A-Z]+\$\d+\)")

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_BARE_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04-\x14]\x00\x00[\x00-\x06][\x05\x10]\x00")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|head|body|meta|style|table|div)\b", re.I)
_CONVERT = "open it in Excel or LibreOffice, and save it as .xlsx or .csv"
_NAME_THE_ENCODING = (
    "name the encoding in the ward, as in 'layout: {{encoding: {0}}}', or with --encoding {0} for "
    'nsp init; or save the file as UTF-8 (in Excel, "CSV UTF-8")'
)


def split_sheet(path: Path) -> tuple[Path, str]:
    """`ward.xlsx#Staff` names one sheet of a workbook."""
    suffixes = "|".join(map(re.escape, _WORKBOOK_SUFFIXES))
    found = re.fullmatch(rf"(?i)(.*(?:{suffixes}))#(.+)", path.name)
    return (path.with_name(found[1]), found[2]) if found else (path, "")


def read_sheets(
    path: Path,
    named_at: Span | None = None,
    skip: SheetTest | None = None,
    *,
    encoding: str | None = None,
    names: Collection[str] = (),
    with_hidden: bool = False,
) -> list[Sheet]:
    """The visible sheets but for those to `skip`, or else the one that the path names.

    `encoding` is the code page of a text file that is not in Unicode. Without one it is detected,
    and `names`, such as the ward's nurses and shifts, are evidence.
    """
    path, wanted = split_sheet(path)
    file, asked_at = str(path), named_at or Span(str(path))
    if path.suffix.lower() not in (*SHEET_SUFFIXES, ".txt"):
        message = f"'{path.name}' is not a kind of file that can be read here"
        raise mistake("unknown-format", message, asked_at, "save it as .xlsx or .csv")
    data = read_bytes(path, named_at)
    if not data.startswith((_ZIP, _COMPOUND_FILE)) and not _BARE_XLS.match(data):
        return [_text_sheet(path, data, encoding, names)]

    def detect(text: bytes) -> str:
        return decoded_text(path, text, encoding, names, _NAME_THE_ENCODING)[1]

    book = Book(file, wanted, with_hidden, skip)
    sheets = _workbook_sheets(data, book, detect)
    if not sheets and wanted:
        message = f"{path.name} has no sheet called '{wanted}'"
        raise mistake("unknown-name", message, asked_at, suggest(wanted, book.names, "sheets"))
    if not sheets and skip:
        return _workbook_sheets(data, Book(file, wanted, with_hidden, None), detect)
    return sheets


def _text_sheet(path: Path, data: bytes, encoding: str | None, names: Collection[str]) -> Sheet:
    file, is_named_workbook = str(path), path.suffix.lower() in _WORKBOOK_SUFFIXES
    try:
        text, encoding = decoded_text(path, data, encoding, names, _NAME_THE_ENCODING)
    except InputError:
        if is_named_workbook and b"\0" in data:
            raise _unreadable(file) from None
        raise
    if _MARKUP.match(text):
        if "<td" not in text.lower():
            message = "this is XML or a web page, with no table that can be read"
            raise mistake("unknown-format", message, Span(file), _CONVERT)
        from nsp_dsl.formats.sheets.readers.web_page import read_web_page

        try:
            return read_web_page(file, text)
        except (AssertionError, ValueError):  # how html.parser refuses
            raise _unreadable(file) from None
    sheet = read_delimited(file, text)
    if is_named_workbook and (len(sheet.rows) < 2 or len(sheet.rows[0]) < 2):
        raise _unreadable(file)
    return replace(sheet, encoding=encoding)


def _workbook_sheets(data: bytes, book: Book, detect: Callable[[bytes], str]) -> list[Sheet]:
    try:
        if data.startswith(_ZIP):
            _read_archive(ZipFile(io.BytesIO(data)), book)
        elif "EncryptedPackage".encode("utf-16-le") in data:
            raise _locked(book.file)
        else:
            from nsp_dsl.formats.sheets.readers.xls import read_xls  # slow to import

            read_xls(data, book, detect)
        if not book.names:
            raise _unreadable(book.file)
        return book.sheets()
    except (InputError, ImportError):
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise (_locked if "encrypted" in str(error) else _unreadable)(book.file) from None


def _read_archive(archive: ZipFile, book: Book) -> None:
    parts = archive.namelist()
    if "xl/workbook.bin" in parts:
        message = "this is a binary workbook (.xlsb), which cannot be read"
        raise mistake("unknown-format", message, Span(book.file), _CONVERT)
    if "encrypted-package" in parts:
        raise _locked(book.file)
    (read_ods if "content.xml" in parts else read_xlsx)(archive, book)


def _unreadable(file: str) -> InputError:
    hint = "open it in Excel, and save it as .xlsx with no password"
    return mistake("bad-workbook", "this is not a workbook that can be read", Span(file), hint)


def _locked(file: str) -> InputError:
    hint = "open it, and save a copy with no password"
    return mistake("bad-workbook", "this workbook has a password", Span(file), hint)
