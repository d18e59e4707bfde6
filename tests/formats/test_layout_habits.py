"""Invented sheets with the habits of rostering programs, and rows that could pass for nurses."""

from datetime import date, timedelta

import pytest
from helpers.workbooks import as_csv

from nsp_dsl import InputError
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.ward.layout import StatedLayout, parse_area
from nsp_dsl.ward.period import Period

PERIOD = Period(date(2027, 4, 5), 35)  # from a Monday
DATES = PERIOD.dates
NAMES = ["Abbot", "Baker", "Clark", "Dixon", "Evans", "Frost", "Green", "Hardy"]
CYCLE = ["Day", "Day", "Day", "Night", "Night", "", "", ""]
ROSTER = {name: [CYCLE[(day + at) % 8] for day in range(35)] for at, name in enumerate(NAMES)}
NURSE_ROWS = [[name, *line] for name, line in ROSTER.items()]
DUTIES = [(day, name, line[day]) for day in range(35) for name, line in ROSTER.items() if line[day]]


@pytest.fixture
def layout_of(write):
    def read(rows, period=None, **stated):
        sheets = read_sheets(write("r.csv", as_csv(rows)))
        return find_layout(sheets, Query("draft", StatedLayout(**stated), period))

    return read


def roster_of(layout):
    return {
        line.name.text: [line.cells[when].text if when in line.cells else "" for when in DATES]
        for line in layout.lines
    }


def on_duty(day, shift):
    return [name for name in NAMES if ROSTER[name][day] == shift]


@pytest.mark.parametrize(
    "heading",
    [
        lambda day: f"W{day // 7 + 1} {DATES[day]:%a}",
        lambda day: f"{DATES[day]:%a}.{day // 7}".removesuffix(".0"),
        lambda day: f"Day {day + 1} ({DATES[day]:%a})",
        lambda day: f"{DATES[day]} 00:00:00+09:00",
        lambda day: f"{DATES[day]:%d/%m}/2570",
    ],
)
def test_headings_of_days(heading, layout_of):
    assert roster_of(layout_of([["", *map(heading, range(35))], *NURSE_ROWS], PERIOD)) == ROSTER


def test_counted_days_must_fit_their_weekdays(layout_of):
    rows = [["", *(f"Day {day + 1} ({DATES[day]:%a})" for day in range(35))], *NURSE_ROWS]
    with pytest.raises(InputError, match="these days and weekdays are not"):
        layout_of(rows, Period(DATES[1], 35))


@pytest.mark.parametrize(
    "title", ["ตารางเวรเดือนพฤศจิกายน2570", "KASIM 2027", "二〇二七年十一月", "नवंबर 2027"]
)
def test_titles(title, layout_of):
    rows = [[title], ["", *range(1, 31)], *(row[:31] for row in NURSE_ROWS)]
    assert layout_of(rows).period == Period(date(2027, 11, 1), 30)


@pytest.mark.parametrize("spell", [str, " ".join, "・".join])
def test_several_names_in_a_cell(spell, layout_of):
    rows = [
        [when, *(spell(on_duty(day, each)) for each in ("Day", "Night"))]
        for day, when in enumerate(DATES)
    ]
    assert roster_of(layout_of([["Date", "Day", "Night"], *rows])) == ROSTER


def test_staff_numbers_in_the_cells(layout_of):
    rows = [[when, f"{day % 5}, {(day + 1) % 5}", (day + 3) % 5] for day, when in enumerate(DATES)]
    roster = roster_of(layout_of([["Date", "Day", "Night"], *rows]))
    assert (len(roster), roster["0"][:5]) == (5, ["Day", "", "Night", "", "Day"])


def test_a_list_by_weeks_and_weekdays(layout_of):
    rows = [[day // 7 + 1, f"{DATES[day]:%A}", name, shift] for day, name, shift in DUTIES]
    for body in (rows, sorted(rows, key=lambda row: row[2], reverse=True)):
        assert roster_of(layout_of([["week", "day", "nurse", "shift"], *body], PERIOD)) == ROSTER


def test_a_list_of_starts_and_ends(layout_of):
    def times(when, shift):
        if shift == "Day":
            return f"{when}T07:00:00", f"{when}T19:00:00"
        return f"{when}T19:00:00", f"{when + timedelta(1)}T07:00:00"

    rows = [[name, *times(DATES[day], shift), "ICU"] for day, name, shift in DUTIES]
    roster = roster_of(layout_of([["employee", "start", "end", "location"], *rows]))
    assert roster["Abbot"][2:6] == ["07:00-19:00", "19:00-07:00", "19:00-07:00", ""]


def test_a_list_whose_second_column_of_names_has_other_nurses(layout_of):
    rows = [
        [when, shift, NAMES[(day + at) % 4], NAMES[4 + (day + at) % 3]]
        for day, when in enumerate(DATES)
        for at, shift in enumerate(("Day", "Night"))
    ]
    layout = layout_of([["Date", "Shift", "Nurse 1", "Nurse 2"], *rows])
    assert sorted(roster_of(layout)) == NAMES[:7]


def test_a_list_of_numbers_alone(layout_of):
    rows = [[nurse, day, (nurse + day) % 3] for nurse in range(4) for day in range(35)]
    roster = roster_of(layout_of([["nurse_id", "day", "shift_id"], *rows], PERIOD))
    assert (len(roster), roster["1"][:3]) == (4, ["1", "2", "0"])


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        (["Check", *["OK"] * 34, "NG"], "checks"),
        (["In lead", *(NAMES * 5)[:35]], "other nurses' names"),
        (["D/E/N", *["3/0/2"] * 35], "totals"),
        (["Type", *(["Weekday"] * 5 + ["Weekend"] * 2) * 5], "a note, or a nurse"),
        (["Night : 21-7", *[""] * 20, "Signed"], "the legend"),
    ],
)
def test_rows_that_are_no_nurses(row, reason, layout_of):
    layout = layout_of([["Name", *DATES], *NURSE_ROWS, [], row])
    assert roster_of(layout) == ROSTER
    assert [each.reason[: len(reason)] for each in layout.passed_over] == [reason]


def test_a_nurses_row_is_not_taken_for_the_days(layout_of):
    with pytest.raises(InputError, match="this row holds shifts"):
        layout_of(NURSE_ROWS, PERIOD, days=parse_area("B1:AJ1"))


def test_a_column_of_ones_and_zeros_for_each_shift_is_refused(layout_of):
    shifts = ("Day", "Night")
    header = [["", *(when for when in DATES for _ in shifts)], ["", *shifts * 35]]
    rows = [
        [name, *(int(code == each) for code in line for each in shifts)]
        for name, line in ROSTER.items()
    ]
    with pytest.raises(InputError, match="they hold ticks"):
        layout_of([*header, *rows])
