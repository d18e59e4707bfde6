"""Changing cells in place, and finding the formulas that depend on them."""

import codecs
import re

import pytest
from helpers.own_workbooks import SHEET_PART, parts_of, plain_workbook, values_of, zipped

from nsp_dsl import InputError
from nsp_dsl.formats.editing.delimited import edited_csv
from nsp_dsl.formats.editing.references import References, Table, area_of, place_of
from nsp_dsl.formats.editing.workbook import WorkbookEditor
from nsp_dsl.formats.sheets.files import read_sheets

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
REFERENCES = References(
    ["Jan", "April", "Ito's 4月", "勤務　表"],
    {
        ("", "Nights"): "April!$B$2:$H$4",
        ("Jan", "Nights"): "Jan!$B$2",
        ("", "HerRow"): "April!$B1:$H1",
        ("", "Loop"): "Loop+Nights",
    },
    {"Rota": Table("April", area_of("A1:H4"), ["Name", "5", "6", "7", "8", "9", "10", "#11"])},
)


@pytest.mark.parametrize(
    ("formula", "areas"),
    [
        ('COUNTIF($B2:H$2,"A1")+LOG10(1E5)', ["April!B2:H2"]),
        ("SUM(C:D,$3:$4)", ["April!C:D", "April!3:4"]),
        ("'Ito''s 4月'!B2+勤務　表!C3+jan!a1", ["Ito's 4月!B2", "勤務　表!C3", "Jan!A1"]),
        ("SUM(Jan:April!J2)", ["Jan!J2", "April!J2"]),
        ("SUM('Jan:April'!J2)", ["Jan!J2", "April!J2"]),
        ("SUM(Jan!B2:Jan!H2,B3:April!H3)", ["Jan!B2:H2", "April!B3:H3"]),
        ("[1]April!B2+'[1]April'!B2", []),
        ('ROW(B2)+COLUMNS($B2:D2)&CELL("filename",B2)', []),
        ("SUM(nights,Jan!Nights)", ["April!B2:H4", "Jan!B2"]),
        ("COUNTA(HerRow)", ["April!B:H"]),
        ("Loop", ["April!B2:H4"]),
        ("COUNTA(Rota[[#This Row],[5]:['#11]])", ["April!B1:H4"]),
        ("Rota[Name]&ROWS(Rota[#All])", ["April!A1:A4", "April!A1:H4"]),
    ],
)
def test_what_a_formula_reads(formula, areas):
    expected = [(sheet, area_of(cells)) for sheet, cells in (each.split("!") for each in areas)]
    assert list(REFERENCES.areas(formula, "April")) == expected


def workbook_with(rows, before="", after=""):
    xml = f'<worksheet xmlns="{MAIN}">{before}<sheetData>{rows}</sheetData>{after}</worksheet>'
    return zipped(parts_of(plain_workbook()) | {SHEET_PART: xml})


def edited(data, grid=None, **changes):
    """The keywords are cells. `grid` has those that are filled in already."""
    grid = dict.fromkeys(changes, "") | (grid or {})
    places = ({place_of(cell): text for cell, text in each.items()} for each in (grid, changes))
    return WorkbookEditor("own.xlsx", data, "April").edited(*places)


def sheet_xml(data):
    return parts_of(data)[SHEET_PART].decode()


def test_new_cells_are_in_order_and_take_the_style_of_their_row_or_column():
    data = workbook_with(
        '<row r="1" spans="3:3"><c r="C1"/></row><row r="3" s="5" customFormat="1"/>',
        before='<cols><col min="2" max="3" style="7"/></cols>',
    )
    xml = sheet_xml(edited(data, A1="x", B1="x", C1="x", D1="x", B2="x", B3="x"))
    cells = re.findall(r'<c r="(\w+)"(?: s="(\d)")?', xml)
    assert list(map("s".join, cells)) == ["A1s", "B1s7", "C1s", "D1s", "B2s7", "B3s5"]
    assert "spans" not in xml


def test_cells_and_rows_that_do_not_say_where_they_are():
    data = workbook_with('<row><c><v>1</v></c><c r="C1"><v>3</v></c><c><v>4</v></c></row><row/>')
    assert values_of(edited(data, B1="b", D1="d", B2="e"), "A1:D2") == [
        [1, "b", 3, "d"],
        [None, "e", None, None],
    ]


def test_prefixes_and_namespaces_that_only_excel_asks_for_are_kept():
    opening = (
        f'<x:worksheet xmlns:x="{MAIN}" xmlns:mc="urn:mc" xmlns:xr="urn:xr" mc:Ignorable="xr">'
    )
    parts = parts_of(plain_workbook()) | {SHEET_PART: f"{opening}<x:sheetData/></x:worksheet>"}
    assert f'{opening}<x:sheetData><x:row r="2"><x:c r="B2"' in sheet_xml(
        edited(zipped(parts), B2="D")
    )


def test_text_stays_text_and_digits_are_stored_as_the_sheet_would_store_them():
    def build(book, sheet):
        sheet.write_blank("G2", None, book.add_format({"num_format": "@"}))
        sheet.write_string("B3", "2")

    texts = {"B2": "=1+1", "C2": "<b>&", "D2": "1", "E2": "01", "F2": "2", "G2": "1", "H2": "7.5"}
    data = edited(plain_workbook(build), {"B3": "2"}, **texts)
    assert values_of(data, "B2:H2") == [["=1+1", "<b>&", 1, "01", "2", "1", 7.5]]


def test_a_shared_formula_outlives_the_cell_that_spelt_it_out():
    data = workbook_with(
        '<row r="2"><c r="B2"><f t="shared" ref="B2:C2" si="0">B$1+$A1</f><v>1</v></c>'
        '<c r="C2"><f t="shared" si="0"/><v>2</v></c></row>'
    )
    assert '<c r="C2"><f>C$1+$A1</f><v>2</v></c>' in sheet_xml(edited(data, B2="D"))


def test_each_cell_of_a_shared_formula_has_its_own_inputs():
    data = workbook_with(
        '<row r="2"><c r="J2"><f t="shared" ref="J2:J3" si="0">COUNTA(B2:H2)</f><v>0</v></c></row>'
        '<row r="3"><c r="J3"><f t="shared" si="0"/><v>0</v></c></row>'
    )
    assert values_of(edited(data, B3="D"), "J2:J3") == [[0], [None]]


def test_the_totals_of_unchanged_cells_are_worked_out_again_but_not_their_shifts():
    def build(_, sheet):
        sheet.write("B3", "N")
        sheet.write_formula("C3", "=B3", None, "N")
        sheet.write_formula("D3", "=COUNTA(B3:C3)")  # stored as 0

    data = edited(plain_workbook(build), {"B3": "N", "C3": "N"}, B2="D")
    assert values_of(data, "B3:D3") == [["N", "N", None]]


def test_the_calculation_chain_goes_only_with_a_formula():
    parts = parts_of(plain_workbook(lambda _, sheet: sheet.write_formula("B2", "=A2")))
    parts["xl/calcChain.xml"] = f'<calcChain xmlns="{MAIN}"><c r="B2" i="1"/></calcChain>'.encode()
    for part, end, entry in (
        ("[Content_Types].xml", "</Types>", '<Override PartName="/xl/calcChain.xml"/>'),
        (
            "xl/_rels/workbook.xml.rels",
            "</Relationships>",
            '<Relationship Id="c" Type="urn:x/calcChain" Target="calcChain.xml"/>',
        ),
    ):
        parts[part] = parts[part].replace(end.encode(), (entry + end).encode())
    assert "xl/calcChain.xml" in parts_of(edited(zipped(parts), C2="D"))
    assert "calcChain" not in str(parts_of(edited(zipped(parts), B2="D")))


@pytest.mark.parametrize("settings", ["", '<calcPr calcId="191029"/>'])
def test_excel_is_asked_to_calculate(settings):
    parts = parts_of(plain_workbook(lambda _, sheet: sheet.write_formula("J2", "=COUNTA(B2:H2)")))
    ending = f"{settings}<extLst/>".encode()
    parts["xl/workbook.xml"] = re.sub(rb"<calcPr[^>]*>", ending, parts["xl/workbook.xml"])
    book = parts_of(edited(zipped(parts), B2="D"))["xl/workbook.xml"]
    assert re.search(rb'</sheets><calcPr [^>]*fullCalcOnLoad="1"/><extLst/>', book)


def test_only_a_merged_block_of_days_that_changes_is_split():
    def build(_, sheet):
        for cells in ("B2:D2", "F2:G2", "B3:B4"):
            sheet.merge_range(cells, "AL")

    grid = dict.fromkeys(["B2", "C2", "D2", "F2", "G2", "B3"], "AL")
    data = edited(plain_workbook(build), grid, C2="N", B3="D")
    assert re.findall('mergeCell ref="(.*?)"', sheet_xml(data)) == ["F2:G2", "B3:B4"]
    assert values_of(data, "B2:D3") == [["AL", "N", "AL"], ["D", None, None]]


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda _, sheet: sheet.merge_range("A3:C3", "x"), "April!A3: this merged cell"),
        (lambda _, sheet: sheet.write_array_formula("B3:H3", "{=B1:H1}"), "April!B3: an array"),
    ],
)
def test_cells_that_cannot_be_changed_alone(build, words):
    with pytest.raises(InputError, match=words):
        edited(plain_workbook(build), C3="D")


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "cp932"),
    ],
)
def test_a_csv_file_keeps_its_encoding_quotes_and_line_ends(mark, encoding, write):
    before = 'sep=;\r\n"勤務表\nです; ""4月""";\r\n\r\n"佐藤";x; "y"\r\n鈴木'
    after = 'sep=;\r\n"勤務表\nです; ""4月""";\r\n\r\n"佐藤";"a;b"; "y"\r\n鈴木;;\'=夜'
    data = mark + before.encode(encoding)
    (sheet,) = read_sheets(write("own.csv", data))
    assert edited_csv(data, sheet, {(3, 1): "a;b", (4, 2): "=夜"}) == mark + after.encode(encoding)
