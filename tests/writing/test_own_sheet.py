"""Filling a roster into the ward's own sheet."""

import io
import os
from pathlib import Path

import pytest
from helpers.own_workbooks import (
    DATES,
    ROSTER,
    SHEET_PART,
    own_ward,
    parts_of,
    plain_workbook,
    spelt,
    values_of,
    with_clutter,
)
from helpers.programs import saved_by_libreoffice
from helpers.workbooks import as_csv, as_xlsx
from lxml import etree
from openpyxl import load_workbook

from nsp_dsl import InputError, load
from nsp_dsl.formats.editing.workbook import WorkbookEditor
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.writing.own_sheet.filling import OwnSheet

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")
ROSTER_CELLS = {f"{column}{row}" for column in "BCDEFGH" for row in (2, 3, 4)}


@pytest.fixture
def fill(write):
    def call(data, roster=ROSTER, name="own.xlsx", is_revision=False, **sections):
        path, ward = write(name, data), load(write("ward.yaml", own_ward(**sections)))
        sheet = OwnSheet(path, ward, is_revision)
        sheet.rehearse()
        return sheet.filled(roster)

    return call


def codes_of(filled):
    return [warning.code for warning in filled.warnings]


def but_for_the_roster(name, content):
    """A part, without the roster's cells, the results of formulas, or the wish to calculate."""
    if not name.startswith(("xl/worksheets/sheet", "xl/workbook.xml")):
        return content
    root = etree.fromstring(content)
    etree.strip_attributes(root, "spans", "fullCalcOnLoad")
    for cell in list(root.iter("{*}c")):
        if name == SHEET_PART and cell.get("r") in ROSTER_CELLS:
            cell.getparent().remove(cell)
        elif cell.find("{*}f") is not None or name.endswith("sheet3.xml"):
            cell.attrib.pop("t", None)
            etree.strip_elements(cell, "{*}v")
    return etree.tostring(root, method="c14n")


def test_only_the_rosters_cells_differ_and_libreoffice_has_the_right_totals(fill, write):
    """Totals of 0 are stored in the files, and LibreOffice would show them if they were left."""
    sources = [plain_workbook(with_clutter)]
    if os.environ.get("NSP_WIDE"):
        sources.append(saved_by_libreoffice(write("source.xlsx", sources[0]))[0].read_bytes())
    results = []
    for number, source in enumerate(sources):
        filled = fill(source)
        before, after = parts_of(source), parts_of(filled.data)
        assert {"xl/charts/chart1.xml", "xl/media/image1.png"} <= after.keys()
        assert list(after) == list(before) and filled.warnings == ()
        for name in before:
            assert but_for_the_roster(name, after[name]) == but_for_the_roster(name, before[name])
        assert after["xl/worksheets/sheet2.xml"] == before["xl/worksheets/sheet2.xml"]
        assert values_of(filled.data, "A8:A8", "The year") == [[3]]
        sheet = load_workbook(io.BytesIO(filled.data)).active
        assert (sheet["B2"].border.left.style, sheet["H3"].fill.fill_type) == ("thin", "solid")
        results.append(write(f"filled-{number}.xlsx", filled.data))
        assert read_roster(results[-1], load("ward.yaml")) == ROSTER
    for data in map(Path.read_bytes, saved_by_libreoffice(*results)):
        assert values_of(data) == spelt("日夜休")
        assert values_of(data, "J2:K4") == [[2, 3], [3, 2], [3, 2]]
        assert values_of(data, "B6:H6") == [[1, 1, 1, 1, 1, 1, 2]]
        assert values_of(data, "A1:A8", "The year") == [[80], [8], [6], [0], [1], [0], [2], [3]]


def last_month(book, _):
    march = book.add_worksheet("March")
    march.write_row("A1", ["Name", "Night", "日", "公"])
    march.write_row("A2", ["Abbot", "ｄ", "夜", "休"])


def a_hidden_list(book, sheet):
    last_month(book, sheet)
    lists = book.add_worksheet("Lists")
    lists.write_column("A1", ["Day", "Night", "OFF"])
    lists.hide()
    book.define_name("codes", "=Lists!$A:$A")
    sheet.data_validation("B2:H4", {"validate": "list", "source": "=codes"})


def totals(book, sheet):
    last_month(book, sheet)
    sheet.write_formula("J2", '=COUNTIF(B2:H2,"Night")+COUNTIF(B2:H2,J1)')
    sheet.write("J1", "公")


def entries(book, sheet):
    totals(book, sheet)
    sheet.write_row("B2", ["日", "日", "n"])


@pytest.mark.parametrize(
    ("build", "spellings"),
    [
        (lambda *_: None, ["D", "N", "公"]),
        (lambda _, sheet: sheet.write_column("K7", ["日", "夜", "休"]), "日夜休"),
        (last_month, "ｄ夜休"),
        (a_hidden_list, ["Day", "Night", "OFF"]),
        (totals, ["ｄ", "Night", "公"]),
        (entries, "日n公"),
    ],
)
def test_the_sheets_own_codes(build, spellings, fill):
    assert values_of(fill(plain_workbook(build)).data) == spelt(spellings)


def test_numbers_for_codes(fill):
    def build(_, sheet):
        sheet.data_validation("B2:H4", {"validate": "list", "source": [1, 2]})

    filled = fill(plain_workbook(build), shifts="{D: {aliases: ['1']}, N: {aliases: ['2']}}")
    assert values_of(filled.data) == spelt([1, 2, "off"])
    assert codes_of(filled) == ["into-unlisted"]


def test_a_day_off_is_blank_where_the_ward_says_so(fill):
    data = plain_workbook(lambda _, sheet: sheet.write_row("F2", ["休", "N"]))
    filled = fill(data, extra="blank: off")
    expected = spelt(["D", "N", None])
    expected[0][4] = "休"  # which was right already
    assert values_of(filled.data) == expected
    assert "1 cell ('N' in G2)" in filled.warnings[0].message


def test_days_before_a_nurse_joins_stay_blank(fill):
    filled = fill(plain_workbook(), nurses="{Abbot: [], Baker: [], Clark: {from: 2027-04-07}}")
    assert values_of(filled.data, "B4:D4") == [[None, None, "D"]]


def test_lead_in_days_and_other_peoples_rows_are_left(fill):
    rows = [["April 2027"], ["Name", 3, 4, *range(5, 12)], ["Evans", "", "", "N"]]
    rows += [[name, "夜", "休"] for name in reversed(ROSTER)]
    filled = fill(as_xlsx(("April", rows)))
    assert values_of(filled.data, "D4:J6") == spelt("D夜休")[::-1]
    assert values_of(filled.data, "B4:C6") == [["夜", "休"]] * 3
    assert values_of(filled.data, "D3:E3") == [["N", None]]
    assert codes_of(filled) == ["into-stranger"]


def test_the_one_sheet_that_has_the_period_is_chosen(fill):
    march = [["Name", *range(1, 32)], *([name, *"夜" * 31] for name in ROSTER)]
    april = [["April 2027"], ["Name", *range(1, 31)], *([name] for name in ROSTER)]
    data = as_xlsx(("March", march), ("April", april), ("Phones", [["Abbot", 555]]))
    filled = fill(data)
    before, after = parts_of(data), parts_of(filled.data)
    assert [name for name in before if before[name] != after[name]] == ["xl/worksheets/sheet2.xml"]
    assert values_of(filled.data, "F3:L5") == spelt("D夜公")


def test_days_down(fill):
    filled = fill(as_xlsx(("April", [["Date", *ROSTER], *([when] for when in DATES)])))
    assert values_of(filled.data, "B2:D8") == list(map(list, zip(*spelt("DN公"), strict=True)))


def test_a_csv_file(fill):
    def with_lines(lines):
        rows = ([name, *line] for name, line in zip(ROSTER, lines, strict=True))
        return as_csv([["氏名", *DATES], *rows], ";", "cp932")

    assert fill(with_lines([[]] * 3), name="own.csv").data == with_lines(spelt("DN公"))


def with_actual_rows(plans, actual):
    rows = [["Name", "", *DATES]]
    for name, plan in zip(ROSTER, plans, strict=True):
        rows += [[name, "plan", *plan], ["", "actual", *(actual if name == "Abbot" else [])]]
    return as_xlsx(("April", rows))


def test_a_new_roster_leaves_what_was_really_worked(fill):
    filled = fill(with_actual_rows([[]] * 3, ["N"]))
    assert values_of(filled.data, "C2:D3") == [["D", "D"], ["N", None]]
    assert codes_of(filled) == ["into-actual"]


def test_a_repair_changes_the_cells_that_it_read(fill, write):
    repaired = ROSTER | {"Abbot": ["N", "off", "D", *ROSTER["Abbot"][3:]]}
    data = with_actual_rows(spelt(["D", "N", None]), ["N", "N"])
    filled = fill(data, repaired, is_revision=True, extra="blank: off")
    assert values_of(filled.data, "C2:E3") == [["D", "D", "D"], ["N", "公", None]]
    assert (filled.changed_cells, filled.warnings) == (2, ())
    assert read_roster(write("own.xlsx", filled.data), load("ward.yaml")) == repaired


def test_a_formula_stays_in_the_roster_only_while_it_gives_the_right_shift(fill):
    def build(_, sheet):
        sheet.write_formula("B2", "=K9", None, "D")
        sheet.write_formula("C2", '=IF(D2="","D","")', None, "D")
        sheet.write_formula("B3", "=K9", None, "D")
        sheet.write("K9", "D")

    filled = fill(plain_workbook(build))
    assert values_of(filled.data, "B2:C3", data_only=False) == [["=K9", "D"], ["N", "N"]]
    assert "2 formulas" in filled.warnings[0].message


def test_a_protected_table(fill):
    def build(_, sheet):
        columns = [{"header": str(each)} for each in ("Name", *DATES)]
        nights = {"header": "Nights", "formula": f'=COUNTIF(Table1[@[{DATES[0]}]],"N")'}
        sheet.add_table("A1:I4", {"columns": [*columns, nights]})
        sheet.protect()

    filled = fill(plain_workbook(build))
    assert values_of(filled.data, "B2:I4") == [[*line, None] for line in spelt("DN公")]
    assert codes_of(filled) == ["into-protected"]


@pytest.mark.parametrize("requests", ["own.xlsx", "own.xlsx#April"])
@pytest.mark.parametrize("mark", ["", "N?"])
def test_a_request_sheet_is_filled_with_a_warning(requests, mark, fill):
    data = plain_workbook(lambda _, sheet: sheet.write("B2", mark))
    filled = fill(data, extra=f"requests: {requests}")
    assert (values_of(filled.data), codes_of(filled)) == (spelt("DN公"), ["into-requests"])


def test_requests_in_rows_of_their_own_stay_and_need_no_warning(fill):
    rows = [["Name", "", *DATES]]
    for name in ROSTER:
        rows += [[name, "request", "D?"], ["", "roster"]]
    filled = fill(as_xlsx(("April", rows)), extra="requests: own.xlsx#April")
    assert values_of(filled.data, "C2:D3") == [["D?", None], ["D", "D"]]
    assert filled.warnings == ()


def test_requests_on_another_sheet_need_no_warning(fill):
    def build(book, _):
        wishes = book.add_worksheet("Wishes")
        wishes.write_row("A1", ["nurse", "date", "shift"])
        wishes.write_row("A2", ["Abbot", DATES[0], "D"])

    assert fill(plain_workbook(build), extra="requests: own.xlsx").warnings == ()


def test_a_result_that_reads_back_wrongly_is_never_given(fill, monkeypatch):
    edited = WorkbookEditor.edited
    monkeypatch.setattr(
        WorkbookEditor, "edited", lambda *given: edited(*given[:2], given[2] | {(2, 3): "?"})
    )
    with pytest.raises(InputError, match=r"April!D3: .* would not read back"):
        fill(plain_workbook())
