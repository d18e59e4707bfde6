"""The copy that is posted: its title, legend and column of groups, and what it leaves out."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from helpers.support import make_ward, ward_text
from openpyxl import load_workbook

from nsp_dsl import load
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.report.labels import period_label

SHIFTS = "{D: {name: Day, time: 08:30-17:00}, N: {time: 21:00-07:00}}"
NURSES = "{Ito: [east, senior], Sato: [<b>west], Ueda: []}"
ROSTER = {"Ito": ["D"] * 30, "Sato": ["N", "off"] * 15, "Ueda": ["off"] * 30}


@pytest.fixture
def written(write, run):
    """Gives the workbook, with the stored results of its formulas, and the body of the page."""

    def call(*flags, rules="avoid N soft\nassign D for Ito on 3"):
        write("East.yaml", ward_text(rules, "2027-04", SHIFTS, NURSES))
        write("r.json", json.dumps({"roster": ROSTER}))
        assert run("check", "East.yaml", "r.json", "-or.xlsx", "-or.html", *flags).status < 2
        assert read_roster("r.xlsx", load("East.yaml")) == ROSTER
        page = Path("r.html").read_text(encoding="utf-8")
        return load_workbook("r.xlsx", data_only=True), page.partition("<body>")[2]

    return call


def test_a_wall_copy_has_the_roster_alone(written):
    book, page = written("--wall")
    sheet = book.active
    assert book.sheetnames == ["Roster"]
    assert [cell.value for cell in sheet["A"][:2]] == ["East  April 2027", None]
    assert sheet.cell(sheet.max_row, 1).value == (
        "D Day 08:30-17:00    N 21:00-07:00    off day off    * holiday"
    )
    for cell in (cell for row in sheet.rows for cell in row):
        assert not cell.comment and not cell.font.underline and cell.border.left.style != "medium"
    assert "April 2027" in page and "21:00-07:00" in page
    assert not re.search("(?i)penalty|valid|broken|violation|asked|flag|<h2", page)


def test_totals_are_stored_for_viewers_that_do_not_calculate(written):
    rows = list(written("--wall")[0].active.values)
    assert [row[32:] for row in rows[4:7]] == [(30, 0, 0, 255), (0, 15, 15, 150), (0, 0, 30, 0)]
    assert [row[:3] for row in rows[8:11]] == [("D", 1, 1), ("N", 1, 0), ("off", 1, 2)]


@pytest.mark.parametrize(("language", "warning"), [("en", "NOT VALID"), ("ja", "無効")])
def test_a_wall_copy_that_breaks_hard_rules_says_so_on_each_page(language, warning, written):
    book, page = written("--wall", "--lang", language, rules="avoid N")
    assert book.active["A2"].value.startswith(warning)
    assert book.active.print_title_rows == "$1:$4"
    assert warning in page.partition("<thead>")[2].partition("</thead>")[0]


@pytest.mark.parametrize(
    ("groups", "column"),
    [("all", ["east, senior", "<b>west", None]), ("<b>west, East", ["east", "<b>west", None])],
)
def test_a_column_of_groups(groups, column, written):
    written("--wall", "--groups", groups)
    book, page = written("--groups", groups)  # which replaces the first as one of nsp's own
    assert [cell.value for cell in book.active["B"][2:7]] == ["Group", None, *column]
    assert load_workbook("r.xlsx").active["AH5"].value == "=SUMPRODUCT(--EXACT($C5:$AF5,AH$3))"
    assert '<td class="group">&lt;b&gt;west</td>' in page


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--groups eats -o x.html", "did you mean 'east'"), ("--wall -o x.csv", "none is being")],
)
def test_a_look_that_cannot_be_had(flags, words, written, run):
    written()
    status, _, err = run("check", "East.yaml", "r.json", *flags.split())
    assert (status, words in err, list(Path().glob("x.*"))) == (2, True, [])


@pytest.mark.parametrize(
    ("period", "english", "japanese"),
    [
        ("2027-04", "April 2027", "2027年4月"),
        ("2027-04-01..2027-04-28", "1 April – 28 April 2027", "2027年4月1日～4月28日"),
        ("2027-04-01..2027-05-31", "1 April – 31 May 2027", "2027年4月1日～5月31日"),
        (
            "2027-12-16..2028-01-15",
            "16 December 2027 – 15 January 2028",
            "2027年12月16日～2028年1月15日",
        ),
    ],
)
def test_titles(period, english, japanese):
    ward = make_ward("", period=period)
    assert (period_label(ward), period_label(replace(ward, language="ja"))) == (english, japanese)
