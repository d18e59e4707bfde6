"""How a sheet's layout is worked out, on worked examples. All the wards are invented."""

import json
import os
from datetime import date, timedelta
from pathlib import Path

import pytest
from helpers.pages import blocks
from helpers.support import ROOT, parse, ward_text
from helpers.workbooks import as_csv, as_xlsx

from nsp_dsl import InputError, load
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.legend import legend_of
from nsp_dsl.formats.sheets.layout.places import roster_places
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.language.period_section import parse_period
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.layout import StatedLayout, parse_area

CASES = ROOT.parent / "shared/cases/sheets"
needs_cases = pytest.mark.skipif(
    not CASES.is_dir() and os.environ.get("CI") != "true",
    reason="the sample sheets are not beside the checkout",
)
NAMES = ["Abbot", "Baker", "Clark", "Dixon"]
CYCLE = ["D", "D", "D", "N", "N", "off", "off", "off"]
APRIL = [date(2027, 4, 1) + timedelta(day) for day in range(30)]  # from a Thursday
HEADER = ["Name", *range(1, 31)]
WARD = {"period": "2027-04", "nurses": json.dumps(NAMES)}


def lines(length=30, first=0):
    return {
        name: [CYCLE[(day + 1 + 2 * at) % 8] for day in range(first, first + length)]
        for at, name in enumerate(NAMES)
    }


def nurse_rows(length=30, first=0):
    return [[name, *line] for name, line in lines(length, first).items()]


def weekday_row(words, dates=APRIL):
    return ["", *(words.split()[when.weekday()] for when in dates)]


def understood(path, period=None, **stated):
    areas = {key: parse_area(text) for key, text in stated.items()}
    wanted = period and parse_period(period, Span(""))
    return find_layout(read_sheets(Path(path)), Query("draft", StatedLayout(**areas), wanted))


def roster_of(layout):
    return {
        line.name.text: [
            line.cells[when].text if when in line.cells else "" for when in layout.period.dates
        ]
        for line in layout.lines
    }


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    return str(caught.value)


def ward_with(extra="", folder=ROOT, **sections):
    return parse(ward_text("", extra=extra, **WARD | sections), folder)


@needs_cases
@pytest.mark.parametrize(
    ("name", "period", "codes"),
    [
        ("00-control.xlsx", "2027-04-01..2027-04-30", "D N off"),
        ("01a-sparse-rows.csv", "2027-04-01..2027-04-30", "Day Night"),
        ("02a-range-title-counted-days.csv", "2027-03-28..2027-04-24", "D N off"),
        ("02f-title-in-cells.xlsx", "2027-03-01..2027-03-31", "D N off"),
        ("03a-weekday-row-labelled.csv", "2027-04-01..2027-04-30", "D N off"),
        ("03b-weekday-row-letters.csv", "2027-04-01..2027-04-30", "D N off"),
        ("04e-lead-in-days.csv", "2027-04-01..2027-04-30", "D N off"),
        ("07a-days-ko.csv", "2027-04-01..2027-04-30", "D N off"),
        ("07b-days-de.csv", "2027-04-01..2027-04-30", "D N off"),
        ("08a-days-down.csv", "2027-04-01..2027-04-30", "D N off"),
        ("08b-long-list.csv", "2027-04-01..2027-04-14", "D N off"),
        ("08c-names-in-cells.csv", "2027-04-01..2027-04-30", "Day Night"),
        ("08d-two-blocks.csv", "2027-04-01..2027-04-28", "D N off"),
        ("11-which-sheet.xlsx", "2027-04-01..2027-04-30", "D N off"),
    ],
)
def test_the_sample_sheets(name, period, codes):
    layout = understood(CASES / name)
    roster = roster_of(layout)
    assert (str(layout.period), len(roster)) == (period, 4)
    assert {code for line in roster.values() for code in line} - {""} == set(codes.split())
    if "Abbot" in roster and name[:2] not in ("01", "04"):
        first_days = [code[:1].replace("o", "") for code in roster["Abbot"][:8]]
        assert first_days == ["D", "D", "N", "N", "", "", "", "D"]


@needs_cases
def test_samples_of_other_days_are_refused():
    assert "not those of 2027-10-01" in refusal(
        understood, CASES / "02c-period-ignored.csv", "2027-10"
    )
    assert "2027-03-01..2027-03-31, by the title and the weekdays" in refusal(
        load, CASES / "02d-june.yaml"
    )
    counted = understood(CASES / "02a-range-title-counted-days.csv", "2027-03-28..2027-04-24")
    assert str(counted.period) == "2027-03-28..2027-04-24"


@needs_cases
def test_the_sample_request_sheets():
    asked = [rule.text for rule in load(CASES / "07d.yaml").rules if "assign" in rule.text]
    names = ["가람", "나래", "다솜", "라온"]
    assert asked == [
        f"assign off for {name} on 2027-04-0{day}" for day, name in enumerate(names, 4)
    ]
    (warning,) = load(CASES / "10.yaml").warnings
    assert (warning.span.cell, "'Mary B.'" in warning.message) == ("A4", True)


@needs_cases
def test_the_samples_with_hidden_cells(run):
    assert run("check", CASES / "15.yaml", CASES / "15-hidden-column.xlsx").status == 0
    status, out, _ = run("check", CASES / "15.yaml", CASES / "15-hidden-row.xlsx", "--json")
    (warning,) = json.loads(out)["diagnostics"]
    assert (status, warning["message"]) == (0, "row 5, 'Cy', is passed over: hidden")


def test_the_manuals_example(write, run):
    write("april.csv", blocks("docs/spreadsheets.md", "csv")[0])
    status, out, _ = run("init", "--from", "april.csv")
    assert (status, blocks("docs/spreadsheets.md", "report")[0].strip() in out) == (0, True)


@pytest.mark.parametrize(
    "title",
    [
        "Apr-27",
        "Ward 5 April 2027",
        "04/2027",
        "Rota|2027-04-01",
        "2027|4",
        "Monat:|April||Jahr:|2027|Stand: 25.03.2027",
        "Grafik|miesiąc kwiecień|rok 2027",
        "График на апрель 2027 г.",
        "ESCALA ABRIL/2027",
        "Tháng 4 năm 2027",
        "เมษายน 2570",
        "令和|9|(|2027|)|年|4|月",
        "R9.4 勤務表",
        "116年4月",
        "2027年四月",
        "27년 4월",
        "01.04. - 30.04.2027",
        "April 2027|School holidays 5.4.-9.4.",
        "April 2027|Nights 2000-0800|Shifts may change",
    ],
)
def test_titles(title, write):
    layout = understood(write("r.csv", as_csv([title.split("|"), HEADER, *nurse_rows()])))
    assert (layout.period.dates, roster_of(layout)) == (tuple(APRIL), lines())


@pytest.mark.parametrize(
    "words",
    [
        "M D M D F S S",
        "Pn Wt Śr Cz Pt Sb Nd",
        "S T Q Q S S D",
        "пн вт ср чт пт сб вс",
        "T2 T3 T4 T5 T6 T7 CN",
        "Δευ Τρί Τετ Πέμ Παρ Σάβ Κυρ",
    ],
)
def test_weekdays_are_held_against_the_title(words, write):
    rows = [HEADER, weekday_row(words), *nurse_rows()]
    assert roster_of(understood(write("r.csv", as_csv([["2027-04"], *rows])))) == lines()
    june = write("r.csv", as_csv([["2027-06"], *rows]))
    assert "days and weekdays are not those of June 2027" in refusal(understood, june)


def test_weekdays_of_an_unknown_language_are_no_nurse(write):
    weekdays = ["Siku", *weekday_row("Jtt Jnn Jtn Alh Iju Jms Jpl")[1:]]
    path = write("r.csv", as_csv([["2027-04"], HEADER, weekdays, *nurse_rows()]))
    assert roster_of(understood(path)) == lines()


def test_a_month_from_the_21st_that_could_be_two(write):
    rows = [["August 2027"], ["Name", *range(21, 32), *range(1, 21)], *nurse_rows(31)]
    path = write("r.csv", as_csv(rows))
    assert "2027-07-21..2027-08-20 or 2027-08-21..2027-09-20" in refusal(understood, path)
    assert understood(path, "2027-07-21..2027-08-20").period.start == date(2027, 7, 21)


@pytest.mark.parametrize(
    ("title", "header", "message"),
    [
        ("March 2027", HEADER, "says March 2027, but the days end at 30"),
        ("Printed 25 March 2027", HEADER, "but the days end at 30"),
        ("April", HEADER, "nothing says which year"),
        ("April 2027", [*HEADER[:15], 14, *HEADER[16:]], "does not go on from the days"),
    ],
)
def test_evidence_that_disagrees_or_runs_out(title, header, message, write):
    assert message in refusal(understood, write("r.csv", as_csv([[title], header, *nurse_rows()])))


def test_a_title_and_a_sheets_name_that_disagree(write):
    path = write("r.xlsx", as_xlsx(("June", [["April 2027"], HEADER, *nurse_rows()])))
    assert "the sheet's name says June" in refusal(understood, path)
    (warning,) = understood(path, "2027-04").warnings
    assert "the sheet's name says June" in warning.message
    assert "does not fit --period" in refusal(understood, path, "2027-06")


def test_a_history_that_is_named_for_the_month_it_serves(write, tmp_path):
    write("2027-04.xlsx", as_xlsx(("April", [["", 29, 30, 31], *nurse_rows(3)])))
    ward = ward_with("history: 2027-04.xlsx", tmp_path)
    assert (list(ward.nurses[0].history), ward.warnings) == (lines(3)["Abbot"], ())


def test_a_sheet_for_each_week(write):
    weekdays = ["Name", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    sheets = [
        (
            f"Week {week + 1}",
            [[f"w/c {5 + 7 * week} April 2027"], weekdays, *nurse_rows(7, 7 * week)],
        )
        for week in range(3)
    ]
    path = write("r.xlsx", as_xlsx(*sheets))
    assert roster_of(understood(path)) == lines(21)
    assert read_roster(path, ward_with(period="2027-04-12..2027-04-25")) == lines(14, 7)


def test_months_under_each_other(write, tmp_path):
    march = [["March 2027"], [*HEADER, 31], *nurse_rows(31, -31)]
    path = write("r.csv", as_csv([*march, [], ["April 2027"], HEADER, *nurse_rows()]))
    ward = ward_with("history: r.csv", tmp_path)
    assert read_roster(path, ward) == lines()
    assert list(ward.nurses[1].history) == lines(31, -31)["Baker"]
    assert roster_of(understood(path, "2027-03")) == lines(31, -31)


def test_a_calendar_with_names_in_its_days(write):
    rows = [["April 2027"], ["", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]]
    for monday in range(-3, 30, 7):
        days = [day if 0 <= day < 30 else None for day in range(monday, monday + 7)]
        rows.append(["", *("" if day is None else day + 1 for day in days)])
        for label, code in (("Day", "D"), ("Night", "N")):
            cells = [
                ", ".join(
                    name for name, line in lines().items() if day is not None and line[day] == code
                )
                for day in days
            ]
            rows.append([label, *cells])
    ward = ward_with("blank: off", shifts="{D: {name: Day}, N: {name: Night}}")
    path = write("r.csv", as_csv(rows))
    assert read_roster(path, ward) == lines()
    assert understood(path).period.dates == tuple(APRIL)


def test_a_start_and_an_end_under_each_day(write):
    times = {"D": ["07:00", "19:00"], "N": ["19:00", "07:00"], "off": ["off", ""]}
    rows = [
        [name, *(text for code in line for text in times[code])] for name, line in lines().items()
    ]
    header = ["Name", *(text for when in APRIL for text in (when, ""))]
    found = roster_of(
        understood(write("r.csv", as_csv([header, ["", *["In", "Out"] * 30], *rows])))
    )
    assert found["Abbot"][:5] == [*["07:00-19:00"] * 2, *["19:00-07:00"] * 2, "off"]


def test_days_counted_by_a_program(write):
    for heading in ("Day {}", "day_{}", "D{}"):
        header = ["Nurse", *map(heading.format, range(1, 15))]
        layout = understood(
            write("r.csv", as_csv([header, *nurse_rows(14)])), "2027-04-19..2027-05-02"
        )
        assert (str(layout.period), roster_of(layout)) == ("2027-04-19..2027-05-02", lines(14))


def test_numbers_for_names_and_for_codes(write):
    numbers = {"off": "0", "D": "1", "N": "2"}
    roster = {str(at): [numbers[code] for code in line] for at, line in enumerate(lines().values())}
    rows = [["2027-04"], HEADER, *([name, *line] for name, line in roster.items())]
    assert roster_of(understood(write("r.csv", as_csv(rows)))) == roster


def test_names_after_the_days(write):
    path = write(
        "r.csv", as_csv([["2027-04"], *([*row[1:], row[0]] for row in (HEADER, *nurse_rows()))])
    )
    assert roster_of(understood(path)) == read_roster(path, ward_with()) == lines()


def test_columns_of_history_that_have_no_dates(write):
    rows = [["", "H-2", "H-1", *APRIL], *nurse_rows(32, -2)]
    layout = understood(write("r.csv", as_csv(rows)))
    assert roster_of(layout) == lines()
    assert [each.reason for each in layout.passed_over] == ["shifts under no day"] * 2


def test_a_list_with_a_column_for_each_name(write):
    rows = [["Date", "Shift", "Nurse 1", "Nurse 2"]]
    for day, when in enumerate(APRIL):
        for code in ("D", "N", "off"):
            names = [name for name, line in lines().items() if line[day] == code]
            rows.append([when if code == "D" else "", code, *names])
    assert roster_of(understood(write("r.csv", as_csv(rows)))) == lines()


def test_a_cell_of_a_list_holds_several_names_only_in_a_list_of_shifts(write):
    by_nurse = [
        [f"{name} / RN", *day] for name in NAMES for day in zip(APRIL, lines()[name], strict=True)
    ]
    found = roster_of(understood(write("r.csv", as_csv([["Name", "Date", "Shift"], *by_nurse]))))
    assert found == {f"{name} / RN": line for name, line in lines().items()}
    by_shift = [
        [" / ".join(name for name, line in lines().items() if line[day] == code), when, code]
        for day, when in enumerate(APRIL)
        for code in ("D", "N", "off")
    ]
    assert (
        roster_of(understood(write("r.csv", as_csv([["Name", "Date", "Shift"], *by_shift]))))
        == lines()
    )


def test_layouts_that_cannot_be_read_are_refused(write):
    halves = [
        row for name, line in lines().items() for row in ([name, *line[:15]], ["", *line[15:]])
    ]
    folded = as_csv([["2027-04"], HEADER[:16], ["", *HEADER[16:]], *halves])
    assert "folded" in refusal(understood, write("r.csv", folded))
    ticks = [
        [name, *("x" * (code == each) for code in line for each in "DN")]
        for name, line in lines().items()
    ]
    header = ["", *(text for when in APRIL for text in (when, ""))]
    assert "ticks" in refusal(
        understood, write("r.csv", as_csv([header, ["", *"DN" * 30], *ticks]))
    )


def test_a_row_of_requests_over_each_row_of_shifts(write, tmp_path):
    rows = [["氏名", "", *APRIL]]
    for name, line in lines().items():
        rows += [[name, "希望", "off" * (name == "Baker")], ["", "勤務", *line]]
    path = write("r.csv", as_csv(rows))
    ward = ward_with("requests: r.csv", tmp_path)
    assert [rule.text for rule in ward.rules] == ["assign off for Baker on 2027-04-01"]
    assert read_roster(path, ward) == lines()


def test_rows_that_are_passed_over_are_named(write, run):
    others = [["Total", *[2] * 30], ["Doctor", *["Lee", "Kim"] * 15]]
    write("r.csv", as_csv([HEADER, *nurse_rows(), *others]))
    status, _, err = run("check", write("w.yaml", ward_text("", **WARD)), "r.csv")
    assert (status, "row 6 (totals: Total)" in err, "row 7, 'Doctor'" in err) == (0, True, True)
    status, _, err = run(
        "check", write("w.yaml", ward_text("", extra="layout: {skip: Doctor}", **WARD)), "r.csv"
    )
    assert (status, "warning" in err, "skipped, as stated: Doctor" in err) == (0, False, True)


def test_a_form_or_wishes_do_not_stand_in_for_the_roster(write):
    ward, stale = ward_with("blank: off"), [["February 2027"], HEADER, *nurse_rows()]
    form, wishes = (
        [HEADER, *([name] for name in NAMES)],
        [HEADER, *([name, "off"] for name in NAMES)],
    )
    assert "February" in refusal(
        read_roster, write("r.xlsx", as_xlsx(("A", stale), ("B", form))), ward
    )
    assert "B, A could each" in refusal(
        read_roster, write("r.xlsx", as_xlsx(("A", stale), ("B", wishes))), ward
    )


def test_a_stated_layout_is_kept_in_the_draft(write, run):
    """The headings are no days, and the second column could be the names as well as the first."""

    def sheet(length):
        header = ["", "", *(f"{day:02}:x" for day in range(length))]
        return as_csv(
            [header, *([name[::-1], name, *line] for name, line in lines(length).items())]
        )

    write("r.csv", sheet(30))
    assert "--days" in run("init", "--from", "r.csv").err
    assert (
        run(
            "init", "--from", "r.csv", "--days", "c1:af1", "--names", "B", "--period", "2027-04"
        ).status
        == 0
    )
    ward = load("ward.yaml")
    assert (str(ward.layout.days), str(ward.layout.names)) == ("C1:AF1", "B")
    assert read_roster(write("may.csv", sheet(31)), ward) == lines(31)


def test_a_stated_layout_does_not_bind_other_sheets(write, run):
    ward = write("w.yaml", ward_text("", extra="layout: {days: C4:AG4, names: B}", **WARD))
    write("r.csv", as_csv([HEADER, *nurse_rows()]))
    status, _, err = run("check", ward, "r.csv", "-o", "own.csv")
    assert (status, "is not as 'layout:' says" in err) == (0, True)
    assert run("check", ward, "own.csv").err == ""


def test_stated_names_settle_which_rows_are_nurses(write):
    rows = [["April 2027"], HEADER, *nurse_rows(), ["Evans"], [], *nurse_rows(30, 3)]
    path = write("r.csv", as_csv(rows))
    assert roster_of(understood(path, names="A3:A7")) == lines() | {"Evans": [""] * 30}
    assert read_roster(path, ward_with("layout: {names: A3:A6}")) == lines()


def test_a_stated_list_and_stated_shifts(write):
    items = [
        [code, name, when]
        for name, line in lines().items()
        for when, code in zip(APRIL, line, strict=True)
    ]
    assert (
        roster_of(understood(write("r.csv", as_csv(items)), days="C", names="B", shifts="A"))
        == lines()
    )
    rows = [["", "X", "Y"], *([when, *("AB" if when.day % 2 else "BA")] for when in APRIL)]
    assert roster_of(understood(write("r.csv", as_csv(rows)), shifts="B1:C1"))["A"][:3] == [*"XYX"]


@pytest.mark.parametrize("text", ["", "4B", "A1:B", "A0", "A1:B2:C3", "AAAA1"])
def test_cells_that_are_none(text):
    assert "write cells as in" in refusal(ward_with, f"layout: {{days: '{text}'}}")


def test_init_asks_what_it_cannot_tell(write, run, monkeypatch):
    rows = [HEADER, *nurse_rows()]
    write("r.xlsx", as_xlsx(("Draft", rows), ("Final", rows)))
    assert "--sheet Final" in run("init", "--from", "r.xlsx", "--period", "2027-04").err
    answers = iter(["April 2027", "3", "2"])
    monkeypatch.setattr("nsp_dsl.cli.init_sheet.can_ask", lambda _: True)
    monkeypatch.setattr("nsp_dsl.cli.init_sheet.ask", lambda _: next(answers))
    status, out, err = run("init", "--from", "r.xlsx")
    assert (status, "Sheet Final" in out, "give its number or its name" in err) == (0, True, True)
    ward = load("ward.yaml")
    assert (ward.period.start, ward.layout.sheet) == (date(2027, 5, 1), "Final")


def test_the_legend(write):
    header, footer = (
        [*HEADER, "N", "AL"],
        [["D = Day 08:00-16:00, off = Rest"], ["N", "Night", "21:00", "07:00"]],
    )
    sheets = read_sheets(write("r.csv", as_csv([["2027-04"], header, *nurse_rows(), [], *footer])))
    assert legend_of(find_layout(sheets, Query("draft", StatedLayout())), sheets) == {
        "D": "Day 08:00-16:00",
        "off": "Rest",
        "N": "Night 21:00-07:00",
    }


def test_the_legend_of_our_own_workbook(write, run):
    shifts = "{D: {name: Day, time: 08:00-16:00}, N: {name: Night, time: 22:00-06:00}, AL: {}}"
    write("r.csv", as_csv([HEADER, *nurse_rows()]))
    run("check", write("w.yaml", ward_text("", shifts=shifts, **WARD)), "r.csv", "-o", "own.xlsx")
    sheets = read_sheets(Path("own.xlsx#Roster"))
    legend = legend_of(find_layout(sheets, Query("draft", StatedLayout())), sheets)
    assert (legend["D"], legend["N"]) == ("Day 08:00-16:00", "Night 22:00-06:00")


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([HEADER, *([name] for name in NAMES)], (2, 20)),
        ([["Date", *NAMES], *([when] for when in APRIL)], (20, 2)),
        (
            [row for days in (HEADER[1:16], HEADER[16:]) for row in (["", *days], *zip(NAMES))],
            (7, 5),
        ),
        ([["Name", "Date", "Shift"], *([name, when] for name in NAMES for when in APRIL)], (50, 2)),
    ],
)
def test_the_places_of_an_empty_sheet(rows, place, write):
    places = roster_places(write("r.xlsx", as_xlsx(rows)), ward_with())
    assert (len(places.planned), places.planned["Baker", APRIL[19]]) == (120, place)


def test_names_in_cells_have_no_places(write):
    path = write("r.csv", as_csv([["Date", "D", "N"], *([when, *NAMES[:2]] for when in APRIL)]))
    assert "has names in its cells" in refusal(roster_places, path, ward_with())
