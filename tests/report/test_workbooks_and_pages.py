"""Workbooks, pages and calendars."""

import json
import random
import re
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from helpers.programs import program, saved_by_libreoffice
from helpers.random_wards import random_ward
from helpers.support import INSTANCES, ward_text
from icalendar import Calendar
from openpyxl import load_workbook

from nsp_dsl import load
from nsp_dsl.check.score import score
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.report.as_html import roster_html
from nsp_dsl.report.labels import describe
from nsp_dsl.report.marks import Marks
from nsp_dsl.report.verdicts import of_score

SHIFTS = """
  D: {name: Day, time: 08:30-17:00, hours: 7.5}
  "N*": {name: <i>Night</i>, time: 21:00-07:00}"""
RULES = """
"<script>document.title = 'run'</script>": forbid "N*" D soft 5
staff D at least 1 soft 2
assign off for 佐々木 on 6
"""
ROSTER = {
    "=1+1": ["N*", "D", "D", "off", "off", "D", "D"],
    "<script>": ["D", "D", "off", "N*", "off", "off", "off"],
    "佐々木": ["off", "off", "D", "D", "off", "N*", "N*"],
}


@pytest.fixture
def written(write, run):
    """`check` writes the roster above, which breaks two soft rules."""

    def call(name, *flags):
        nurses = json.dumps(list(ROSTER), ensure_ascii=False)
        ward = write(
            "ward.yaml",
            ward_text(RULES, shifts=SHIFTS, nurses=nurses, extra="holidays: [2027-04-08]"),
        )
        roster = write("roster.json", json.dumps({"roster": ROSTER}))
        assert run("check", ward, roster, "-o", name, *flags).status == 0
        return Path(name).absolute()

    return call


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_workbook_is_edited_and_read_back(language, written):
    path = written("out.xlsx", "--lang", language)
    assert read_roster(path, load("ward.yaml")) == ROSTER
    book = load_workbook(path)
    assert (
        book.sheetnames
        == {"en": ["Roster", "Violations", "Fairness"], "ja": ["勤務表", "違反", "公平性"]}[
            language
        ]
    )
    sheet = book.active
    assert (sheet["A5"].value, sheet["A5"].data_type) == ("=1+1", "s")
    assert (sheet.freeze_panes, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("B5", True)
    assert sheet.page_setup.fitToHeight in (1, None)  # one page, which is the default
    assert sheet["B5"].comment and sheet["C7"].font.underline
    assert [cell.fill.fill_type for cell in sheet[3][1:8]] == [
        None,
        None,
        None,
        "solid",
        None,
        "solid",
        "solid",
    ]
    sheet["E5"] = "d"
    book.save(path)
    assert read_roster(path, load("ward.yaml"))["=1+1"][3] == "D"


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_libreoffice_recalculates_the_totals(written, run):
    path = written("out.xlsx")
    saved_totals = list(load_workbook(path, data_only=True).active.values)
    load_workbook(path).save(path)  # which drops the results of the formulas
    saved_by_libreoffice(path)
    rows = list(load_workbook("saved/out.xlsx", data_only=True).active.values)
    assert rows == saved_totals
    codes = ("D", "N*", "off")
    for found, (name, row) in zip(rows[4:7], ROSTER.items(), strict=True):
        hours = 7.5 * row.count("D") + 10 * row.count("N*")
        assert (found[0], *found[9:13]) == (name, *map(row.count, codes), hours)
    for found, code in zip(rows[8:11], codes, strict=True):
        assert found[:8] == (code, *(day.count(code) for day in zip(*ROSTER.values(), strict=True)))
    assert read_roster("saved/out.xlsx", load("ward.yaml")) == ROSTER
    assert run("check", "ward.yaml", "roster.json", "-o", "saved/out.xlsx").status == 0


def test_the_page_in_chromium(written):
    from playwright.sync_api import sync_playwright

    path, browser_path = (
        written("out.html"),
        program("chromium", "chromium-browser", "google-chrome"),
    )
    with sync_playwright() as playwright:
        page, asked = playwright.chromium.launch(executable_path=browser_path).new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(path.as_uri())
        assert asked == [path.as_uri()]
        assert page.locator("script, .legend i").count() == 0
        assert page.locator("#roster th[scope=row]").all_inner_texts()[:3] == list(ROSTER)
        page.click("#v1 a")
        assert page.locator(":target").get_attribute("id") == "c0-2027-04-05"
        page.click(":target a")
        assert 'forbid "N*" D soft 5' in page.locator(":target").inner_text()
        under = page.locator("#staffing .under b")
        assert under.evaluate("cell => getComputedStyle(cell, '::after').content") == '"▼"'
        assert page.locator("figure").count() == 5
        printed = page.pdf(prefer_css_page_size=True)
        assert len(re.findall(rb"/Type\s*/Page\b", printed)) == 2


def test_more_violations_than_are_listed(write, run, monkeypatch):
    monkeypatch.setattr("nsp_dsl.report.marks._MOST_LISTED", 12)
    rules = "\n".join(f"avoid D on 5..6 soft {weight}" for weight in range(1, 12))
    ward = write("ward.yaml", ward_text(rules))
    roster = write("r.json", json.dumps({"roster": {"A": ["D"] * 7}}))
    assert run("check", ward, roster, "-o", "r.xlsx", "-o", "r.html").status == 0
    book, page = load_workbook("r.xlsx"), Path("r.html").read_text(encoding="utf-8")
    _, *listed, last = book["Violations"].values
    assert [row[2] for row in listed] == [11, 11, 10, 10, 9, 9, 8, 8, 7, 7, 6, 6]
    assert last[4] == "... and 10 more, which --json lists" and last[4] in page
    assert book.active["B5"].comment.text.endswith("... and 5 more, which --json lists")
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))


def test_a_shift_named_like_a_measure_of_fairness(write, run):
    ward = write("ward.yaml", ward_text("", shifts="{Hours: {hours: 8}}"))
    run("check", ward, write("r.json", json.dumps({"roster": {"A": ["Hours"] * 7}})), "-or.xlsx")
    assert list(load_workbook("r.xlsx")["Fairness"].values)[1] == ("A", 7, 0, 2, 56)


def events(path):
    found = Calendar.from_ical(Path(path).read_bytes()).walk("vevent")
    return [
        (each.decoded("dtstart"), each.decoded("dtend"), str(each["summary"])) for each in found
    ]


def test_calendars_cross_midnight_and_the_change_of_clocks(write, run):
    shifts = """
  N: {name: "Night; late, long", time: 20:00-08:00}
  I: {time: 16:30-24:00}
  M: {time: 00:00-09:00, continues: I}
  L: {time: 24:30-33:00}
  AL: {leave: true}"""
    text = ward_text("", "2027-10-29..2027-11-01", shifts, "[A, a/../b]", "timezone: Europe/London")
    roster = {"A": ["N", "N", "N", "off"], "a/../b": ["I", "M", "L", "AL"]}
    run(
        "check",
        write("ward.yaml", text),
        write("r.json", json.dumps({"roster": roster})),
        "-o",
        "c.ics",
    )

    def at(month, day, hour, minute=0):
        return datetime(2027, month, day, hour, minute, tzinfo=UTC)

    assert events("c-A.ics") == [
        (at(10, 29, 19), at(10, 30, 7), "Night; late, long"),
        (at(10, 30, 19), at(10, 31, 8), "Night; late, long"),  # 13 hours: the clocks go back
        (at(10, 31, 20), at(11, 1, 8), "Night; late, long"),
    ]
    assert events("c-a_b.ics") == [
        (at(10, 29, 15, 30), at(10, 30, 8), "I + M"),
        (at(11, 1, 0, 30), at(11, 1, 9), "L"),
        (date(2027, 11, 1), date(2027, 11, 2), "AL"),
    ]


@pytest.mark.parametrize("seed", range(30))
def test_every_violation_has_words_in_both_languages(seed):
    rng = random.Random(seed)
    for ward in (replace(random_ward(seed), language=each) for each in ("en", "ja")):
        roster = {name: rng.choices(ward.codes, k=ward.period.length) for name in ward.nurse_named}
        found = score(ward, roster)
        for violation in found.violations:
            assert describe(violation, ward, roster).isascii() == (ward.language == "en")
        page = roster_html(
            ward, roster, Marks(ward, roster, found.violations), of_score(ward, found)
        )
        assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))


def test_the_terminal_in_japanese(run):
    status, out, _ = run("solve", INSTANCES / "tiny.yaml", "--lang", "ja")
    assert (status, out.splitlines()[-1][:10]) == (0, "最適: ペナルティ2")


def test_a_roster_is_never_written_over_itself(written, run):
    path = written("out.xlsx")
    before = path.read_bytes()
    for command in ("check", "repair"):
        assert run(command, "ward.yaml", f"{path}#Roster", "-o", path.name).status == 2
    assert path.read_bytes() == before
