"""An invented ward's own workbook, and ways to look inside it."""

import io
import zlib
from datetime import date
from zipfile import ZipFile

import xlsxwriter
from openpyxl import load_workbook
from xlsxwriter.utility import xl_col_to_name

from helpers.support import ward_text

ROSTER = {
    "Abbot": ["D", "D", "N", "N", "off", "off", "D"],
    "Baker": ["N", "N", "off", "off", "D", "D", "N"],
    "Clark": ["off", "off", "D", "D", "N", "N", "N"],
}
DATES = [date(2027, 4, day) for day in range(5, 12)]
SHIFTS = "{D: {aliases: [日, Day]}, N: {aliases: [夜, Night]}, off: {aliases: [公, 休]}}"
SHEET_PART = "xl/worksheets/sheet1.xml"


def own_ward(rules="", shifts=SHIFTS, nurses="[Abbot, Baker, Clark]", extra=""):
    return ward_text(rules, shifts=shifts, nurses=nurses, extra=extra)


def plain_workbook(build=lambda book, sheet: None):
    """The sheet April has the dates in row 1, and a nurse's empty cells in each of B2:H4."""
    book = xlsxwriter.Workbook(stream := io.BytesIO(), {"default_date_format": "d"})
    sheet = book.add_worksheet("April")
    sheet.write_row("A1", ["Name", *DATES])
    sheet.write_column("A2", list(ROSTER))
    build(book, sheet)
    book.close()
    return stream.getvalue()


def with_clutter(book, sheet):
    """Each formula is stored with its result for the empty roster, as Excel would store it."""
    day = book.add_format({"num_format": "d", "bold": True})
    for column, when in enumerate(DATES, 1):
        letter, serial = xl_col_to_name(column), (when - date(1899, 12, 30)).days
        sheet.write_formula(0, column, f"=Setup!$B$1+COLUMN({letter}2)-2", day, serial)
        sheet.write_formula(5, column, f'=COUNTIF({letter}2:{letter}4,"夜")')
    sheet.write("A6", "Nights")
    sheet.write_row("J1", ["Nights", "日"])
    for row, name in enumerate(ROSTER, 2):
        sheet.write_formula(f"A{row}", f"=Setup!A{row + 1}", None, name)
        sheet.write_formula(f"J{row}", f'=COUNTIF(B{row}:H{row},"夜")')
        sheet.write_formula(f"K{row}", f"=COUNTIF($B{row}:$H{row},K$1)")
    sheet.set_column("G:H", 4, book.add_format({"bg_color": "#DDDDFF"}))
    sheet.write_blank("B2", None, book.add_format({"border": 1}))
    sheet.write_comment("C3", "Ask first")
    night = {"type": "cell", "criteria": "==", "value": '"夜"'}
    sheet.conditional_format("B2:H4", night | {"format": book.add_format({"bg_color": "#99BBEE"})})
    sheet.data_validation("B2:H4", {"validate": "list", "source": ["日", "夜", "休"]})
    sheet.add_sparkline("J6", {"range": "B6:H6"})
    chart = book.add_chart({"type": "column"})
    chart.add_series({"categories": "=April!$A$2:$A$4", "values": "=April!$J$2:$J$4"})
    sheet.insert_chart("B9", chart)
    sheet.insert_image("M1", "logo.png", {"image_data": io.BytesIO(_picture())})
    setup = book.add_worksheet("Setup")
    setup.write_row("A1", ["First day", DATES[0]])
    setup.write_column("A3", list(ROSTER))
    book.define_name("shifts", "=April!$B$2:$H$4")
    year = book.add_worksheet("The year")
    year.write_formula("A1", "=A2*10")
    year.write_formula("A2", "=SUM(April!J2:J4)")
    year.write_formula("A3", '=COUNTIF(shifts,"休")')
    year.write_array_formula("A4:A6", '{=IF(April!B2:B4="夜",1,0)}')
    year.write_formula("A7", '=COUNTIF(INDIRECT("April!B2:H2"),"夜")')
    year.write_formula("A8", "=COUNTA(Setup!A3:A5)", None, 3)


def _picture():
    """A PNG of one pixel."""
    chunks = (
        b"IHDR\0\0\0\1\0\0\0\1\x08\0\0\0\0",
        b"IDAT" + zlib.compress(b"\0\x80"),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) for chunk in chunks
    )


def parts_of(data):
    archive = ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    with ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def values_of(data, cells="B2:H4", sheet="April", data_only=True):
    rows = load_workbook(io.BytesIO(data), data_only=data_only)[sheet][cells]
    return [[cell.value for cell in row] for row in rows]


def spelt(spellings):
    """`ROSTER` as a sheet would hold it, given what it writes for D, N and off."""
    text_for = dict(zip(("D", "N", "off"), spellings, strict=True))
    return [[text_for[code] for code in line] for line in ROSTER.values()]
