"""From a file of any kind to its cells. The invented workbooks were saved by LibreOffice."""

import io
import struct
from datetime import date
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
import xlsxwriter
from helpers.support import parse, ward_text
from helpers.workbooks import as_xlsx

from nsp_dsl import InputError
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.formats.sheets.files import read_sheets

WORKBOOKS = Path(__file__).parent / "workbooks"
TYPES = ["xlsx", "xls", "ods"]


def rows_of(path):
    (sheet,) = read_sheets(path)
    return sheet.rows


def error_of(path):
    with pytest.raises(InputError) as caught:
        read_sheets(path)
    (error,) = caught.value.diagnostics
    return error


def zipped(parts):
    with ZipFile(stream := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def xlsx_with(rows, before=""):
    """A workbook with this XML for its rows."""
    old = ZipFile(io.BytesIO(as_xlsx([["x"]])))
    sheet = f"{before}<worksheet><sheetData>{rows}</sheetData></worksheet>"
    parts = {name: old.read(name) for name in old.namelist()}
    return zipped(parts | {"xl/worksheets/sheet1.xml": sheet})


def ods_with(rows):
    return zipped({"content.xml": f'<table:table table:name="S">{rows}</table:table>'})


@pytest.mark.parametrize("suffix", TYPES)
def test_every_kind_of_cell(suffix):
    sheet, hidden = read_sheets(WORKBOOKS / f"kinds.{suffix}", with_hidden=True)
    assert sheet.rows == [
        ["An invented ward"] * 3 + ["", ""],
        ["佐藤  花子", "Ann Bea", "12.3333333333333", "-2", "TRUE"],
        ["2027-04-01", "2027-04-01", "Thu", "4", "0.8"],
        ["08:30", "37:30", "#N/A", "", "2"],
        ["D"] * 5,
    ]
    assert (sheet.hidden_rows, sheet.hidden_columns) == ({4}, {4})
    assert (sheet.shown[2, 1], sheet.shown[2, 3]) == ("Thu", "4月")
    assert sheet.multiline == {(1, 1): ["Ann", "Bea"]}
    assert {(2, 2), (3, 2), (3, 4)} <= sheet.formulas
    assert (sheet.is_hidden, hidden.is_hidden) == (False, True)
    assert sheet.spelling(["8:30"]).rows[3][0] == "8:30"


@pytest.mark.parametrize("suffix", TYPES)
def test_a_hidden_sheet_is_read_only_by_name(suffix):
    path = WORKBOOKS / f"kinds.{suffix}"
    assert [sheet.name for sheet in read_sheets(path)] == ["Cells"]
    assert rows_of(Path(f"{path}#Old")) == [["x"]]
    assert error_of(Path(f"{path}#Odl")).hint == "did you mean 'Old'?"


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_a_roster_and_a_history(suffix):
    path, nurses = WORKBOOKS / f"roster.{suffix}", "[Abbot, Baker, Clark, Dixon]"
    roster = read_roster(path, parse(ward_text("", "2027-04", nurses=nurses)))
    assert roster["Abbot"][:3] == ["D", "D", "N"]
    may = parse(ward_text("", "2027-05", nurses=nurses, extra=f"history: {path.name}"), WORKBOOKS)
    assert list(may.nurses[0].history) == roster["Abbot"]


@pytest.mark.parametrize("name", ["a.csv", "a.xls", "a.xlsx"])
@pytest.mark.parametrize("suffix", TYPES)
def test_a_workbook_is_known_by_its_content(suffix, name, write):
    path = WORKBOOKS / f"kinds.{suffix}"
    assert rows_of(write(name, path.read_bytes())) == rows_of(path)


def test_text_and_web_pages_that_are_called_xls(write):
    assert rows_of(write("a.xls", "name\tfte\nAnn\t1")) == [["name", "fte"], ["Ann", "1"]]
    page = """<html><style>td {}</style><h1>April</h1><table>
        <tr><th rowspan=2>Name<th colspan=2>Week <tr><td>1<td>2
        <tr><td>Ann&nbsp;</td><td><b>D</b></td><td>N</td></tr></table>"""
    assert rows_of(write("a.xls", page)) == [
        ["April", "", ""],
        ["Name", "Week", "Week"],
        ["Name", "1", "2"],
        ["Ann", "D", "N"],
    ]


@pytest.mark.parametrize("is_1904", [False, True])
def test_dates_and_day_numbers_in_date_formats(is_1904, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"date_1904": is_1904}) as book:
        sheet = book.add_worksheet()
        for column, code in enumerate(("d", "aaa", '[$-411]ggge"年"m"月"d"日";@', 14, 31)):
            style = book.add_format({"num_format": code})
            sheet.write_datetime(0, column, date(2027, 4, 1), style)
        for column, code in enumerate(("d", "d(aaa)", '0 "days"', "[Red]0.0", "0.00E+00")):
            sheet.write(1, column, 12, book.add_format({"num_format": code}))
    assert rows_of(tmp_path / "a.xlsx") == [["2027-04-01"] * 5, ["12"] * 5]


def test_cells_as_other_programs_write_them(write):
    rows = """<x:row><x:c t="inlineStr"><x:is><x:r><x:t>佐</x:t></x:r><x:r><x:t>藤</x:t></x:r>
        <x:rPh><x:t>サトウ</x:t></x:rPh></x:is></x:c><x:c/>
        <x:c t="d"><x:v>2027-04-01T00:00:00</x:v></x:c></x:row>
        <row><c t="str"><v>A_x000D_B</v></c><c><f t="shared" si="0">1+1</f></c>
        <c><f t="shared" si="0"/><v/></c></row>"""
    assert rows_of(write("a.xlsx", xlsx_with(rows))) == [
        ["佐藤", "", "2027-04-01"],
        ["A B", "=1+1", "=1+1"],
    ]


def test_an_old_xls_file_that_names_no_encoding(write):
    def record(number, content=b""):
        return struct.pack("<HH", number, len(content)) + content

    def label(row, text):
        return record(4, struct.pack("<HH3xB", row, 0, len(text)) + text.encode("cp1251"))

    data = record(9, b"\0\2\x10\0") + label(0, "Иванова") + label(1, "Петрова") + record(10)
    assert rows_of(write("a.xls", data)) == [["Иванова"], ["Петрова"]]


def test_merely_formatted_cells_are_nothing(write):
    formatted = "".join(f'<row r="{row}"><c r="XFD{row}" s="0"/></row>' for row in range(2, 3000))
    rows = f'<row r="1"><c r="A1"><v>1</v></c></row>{formatted}<row r="1048576" ht="30"/>'
    assert rows_of(write("a.xlsx", xlsx_with(rows))) == [["1"]]
    empty = '<table:table-cell table:number-columns-repeated="16384"/>'
    rows = f'<table:table-row table:number-rows-repeated="1048576">{empty}</table:table-row>'
    assert rows_of(write("a.ods", ods_with(rows))) == []
    assert rows_of(write("a.csv", "a" + '\n,"", \n' * 100_000)) == [["a"]]


def test_a_stray_cell_far_away_keeps_its_address(write):
    rows = '<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576"><v>2</v></c></row>'
    (sheet,) = read_sheets(write("a.xlsx", xlsx_with(rows)))
    text, span = sheet.entry(len(sheet.rows) - 1, len(sheet.rows[0]) - 1)
    assert (text, span.cell) == ("2", "Sheet!XFD1048576")
    (sheet,) = read_sheets(write("a.csv", '"a\nb"' + "\n" * 2_000_000 + "c"))
    text, span = sheet.entry(len(sheet.rows) - 1, 0)
    assert (text, span.cell, span.line) == ("c", "A2000001", 2_000_002)


@pytest.mark.parametrize("suffix", [*TYPES, "csv"])
def test_the_limit_counts_filled_cells(suffix, write, monkeypatch):
    path = WORKBOOKS / f"kinds.{suffix}" if suffix in TYPES else write("a.csv", "a,,b\n" * 10)
    monkeypatch.setattr("nsp_dsl.formats.sheets.readers.cells.MAX_SHEET_CELLS", 25)
    assert rows_of(path)
    monkeypatch.setattr("nsp_dsl.formats.sheets.readers.cells.MAX_SHEET_CELLS", 19)
    assert error_of(path).message == "this has more than 19 filled cells"


def test_repeated_cells_are_counted_before_they_are_made(write):
    cell = '<table:table-cell table:number-columns-repeated="16384"><text:p>D</text:p>'
    rows = f'<table:table-row table:number-rows-repeated="1048576">{cell}</table:table-cell>'
    assert error_of(write("a.ods", ods_with(f"{rows}</table:table-row>"))).code == "too-large"


def test_a_loop_in_a_damaged_xls_file_is_refused(write):
    data = bytearray((WORKBOOKS / "kinds.xls").read_bytes())
    (small_sectors,) = struct.unpack_from("<i", data, 60)
    struct.pack_into("<i", data, 512 * (small_sectors + 1) + 4, 0)  # the second leads to the first
    assert error_of(write("a.xls", bytes(data))).code == "bad-workbook"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"xl/workbook.bin": ""}), ".xlsb"),
        (zipped({"word/document.xml": ""}), "not a workbook"),
        (xlsx_with("", '<!DOCTYPE a [<!ENTITY b "c">]>'), "not a workbook"),
        (b'<?xml version="1.0"?><Workbook/>', "XML"),
        (b"\x89PNG\0\0\0\x0dIHDR", "not a workbook"),
        (b"", "not a workbook"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read_says_why(content, words, write):
    assert words in error_of(write("a.xlsx", content)).message
