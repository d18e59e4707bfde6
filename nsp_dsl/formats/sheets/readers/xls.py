"""The .xls files of Excel 97 to 2003 and before, through xlrd.

calamine is quicker, but gives no hidden cells, reads an error value as a blank, and can abort the
whole process when a sparse or damaged sheet asks for too much memory.
"""

import io
import struct
from collections.abc import Callable
from typing import Any

import xlrd
from xlrd.compdoc import SIGNATURE, CompDoc

from nsp_dsl.formats.sheets.readers.cells import Book, SheetCells
from nsp_dsl.formats.sheets.readers.numbers import (
    EPOCH_1900,
    EPOCH_1904,
    NumberFormat,
    number_format,
    put_number,
)
from nsp_dsl.formats.sheets.sheet import Block

# Records of the file format, by their numbers in [MS-XLS] 2.3.
_BOF, _EOF, _FORMULA, _MULRK, _BLANK, _MULBLANK = 0x809, 0xA, 0x6, 0xBD, 0x201, 0xBE
_ONE_CELL = {_FORMULA, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}
_UNKNOWN = 0x7FFF
_RECORD = struct.Struct("<HH")  # its number and its length; also a cell's row and column


def read_xls(data: bytes, book: Book, detect: Callable[[bytes], str]) -> None:
    """`detect` gives the encoding of some text, for a file from before Excel 97 that names none."""
    if data.startswith(SIGNATURE):
        _refuse_loops(CompDoc(data, logfile=io.StringIO()).SSAT)
    workbook = _open(data)
    if workbook.biff_version < 80 and workbook.codepage is None:
        workbook = _open(data, detect(_raw_text(workbook)))
    codes = {number: each.format_str for number, each in workbook.format_map.items()}
    formats = {at: number_format(xf.format_key, codes) for at, xf in enumerate(workbook.xf_list)}
    for index, name in enumerate(workbook.sheet_names()):
        if cells := book.add(name, bool(workbook._sheet_visibility[index])):
            if workbook.biff_version >= 50:  # older files have been read whole by now
                _survey(workbook, workbook._sh_abs_posn[index], cells)
            _copy(workbook.sheet_by_index(index), formats, cells)
            workbook.unload_sheet(index)


def _open(data: bytes, encoding: str | None = None) -> Any:
    return xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        encoding_override=encoding,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # some exporters mark a sector twice, and Excel allows it
    )


def _raw_text(workbook: Any) -> bytes:
    """With no encoding to go by, xlrd has read each byte as one character."""
    rows = (sheet.row_values(row) for sheet in workbook.sheets() for row in range(sheet.nrows))
    texts = (value for row in rows for value in row if isinstance(value, str))
    return "\n".join(texts).encode("latin-1")


def _refuse_loops(next_sector: list[int]) -> None:
    """xlrd would follow a damaged chain of small sectors for ever."""
    ended: set[int] = set()
    for sector in range(len(next_sector)):
        chain: set[int] = set()
        while 0 <= sector < len(next_sector) and sector not in ended:
            if sector in chain:
                raise ValueError("a chain of sectors loops")
            chain.add(sector)
            sector = next_sector[sector]
        ended |= chain


def _survey(workbook: Any, position: int, cells: SheetCells) -> None:
    """Count a sheet's cells before xlrd reads them, and find the formulas, which it does not mark.

    Merely formatted cells are renumbered as records that xlrd passes over.
    """
    records = bytearray(workbook.mem)
    count = depth = 0
    while position + _RECORD.size <= len(records):
        kind, length = _RECORD.unpack_from(records, position)
        if kind in _ONE_CELL:
            count += 1
            if kind == _FORMULA:
                cells.note_formula(*_RECORD.unpack_from(records, position + _RECORD.size))
        elif kind == _MULRK:
            count += length // 6 - 1
        elif kind in (_BLANK, _MULBLANK):
            _RECORD.pack_into(records, position, _UNKNOWN, length)
        elif kind in (_BOF, _EOF):  # a chart on the sheet has a pair of its own
            depth += 1 if kind == _BOF else -1
            if not depth:
                break
        position += _RECORD.size + length
    cells.expect(count)
    workbook.mem = bytes(records)


def _copy(sheet: Any, formats: dict[int, NumberFormat], cells: SheetCells) -> None:
    epoch = EPOCH_1904 if sheet.book.datemode else EPOCH_1900
    for row in range(sheet.nrows):
        values = sheet.row_values(row)
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_TEXT:
                cells.put(row, column, values[column])
            elif kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                style = formats.get(sheet.cell_xf_index(row, column), NumberFormat())
                put_number(cells, row, column, values[column], style, epoch)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cells.put(row, column, "TRUE" if values[column] else "FALSE")
            elif kind == xlrd.XL_CELL_ERROR:
                cells.put(row, column, xlrd.error_text_from_code.get(values[column], "#N/A"))
    for row, info in sheet.rowinfo_map.items():
        if info.hidden:
            cells.hidden_rows.append(range(row, row + 1))
    for column, info in sheet.colinfo_map.items():
        if info.hidden or not info.width:
            cells.hidden_columns.append(range(column, column + 1))
    for top, bottom, left, right in sheet.merged_cells:
        cells.merged.append(Block(range(top, bottom), range(left, right)))
