"""Staff lists and request lists: every row and column is read, or named as passed over."""

import io
from datetime import date, timedelta
from fractions import Fraction

import pytest
from helpers.support import errors_of, parse, ward_text
from helpers.workbooks import as_xlsx
from openpyxl import load_workbook

APRIL = "2027-04"


@pytest.fixture
def staff(write, tmp_path):
    def read(content, rules="", how=parse):
        name = "staff.csv" if isinstance(content, str) else "staff.xlsx"
        write(name, content if isinstance(content, str | bytes) else as_xlsx(content))
        return how(ward_text(rules, period=APRIL, nurses=name), tmp_path)

    return read


@pytest.fixture
def requests(write, tmp_path):
    def read(content, how=parse):
        write("r.csv", content)
        nurses = "[Abbot, Baker, Ann Clark]"
        return how(ward_text("", APRIL, nurses=nurses, extra="requests: r.csv"), tmp_path)

    return read


def groups(ward):
    return {nurse.name: set(nurse.groups) for nurse in ward.nurses}


def places(diagnostics):
    return [(each.code, each.span.cell.rpartition("!")[2]) for each in diagnostics]


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("スタッフ名,職種,夜勤回数\n青木,看護師,4\n石田,看護師,5", ["青木", "石田"]),
        (
            "Staff name,Role,FTE\nAbbot,Sister,1\nBaker,Nurse,0.8\nClark,HCA,1",
            ["Abbot", "Baker", "Clark"],
        ),
        ("Staff list,April\n\nStaff ID,Full name,FTE\n7,Abbot,1", ["Abbot"]),
        ("Staff\nName,FTE\nAbbot,1", ["Abbot"]),
        ("Nurse,Mentor name\nAbbot,\nBaker,Abbot", ["Abbot", "Baker"]),
        ("Employee,Name\n1001,Abbot", ["Abbot"]),
        ("사번,성명,직급\n1,김가람,간호사\n2,이나래,간호사", ["김가람", "이나래"]),
        ("Lp.;Imię i nazwisko;Etat\n1;Łucja Żak;0,5", ["Łucja Żak"]),
        ("Nom;Prénom\nRoux;Zoé", ["Roux Zoé"]),
        ("First name,Last name\nAnn,Clark", ["Ann Clark"]),
        ("Name;Vorname\nKoch;Eva\nKoch;Ute", ["Koch Eva", "Koch Ute"]),
        ("Name;Vorname\nKoch;Eva\nLang;Ute", ["Koch", "Lang"]),
    ],
)
def test_the_column_of_names(content, names, staff):
    assert [nurse.name for nurse in staff(content).nurses] == names


@pytest.mark.parametrize(
    "content",
    [
        "Who,What\nAbbot,Sister\nBaker,Nurse\nClark,Student\nDixon,HCA",
        "Abbot,Nurse,1\nBaker,HCA,1",
        "看護師,青木\n看護師,石田\n助手,上野",
    ],
)
def test_a_job_title_is_no_heading(content, staff):
    (error,) = staff(content, how=errors_of)
    assert "no column that is headed" in error.message and "'name'" in error.hint
    assert content.split(",")[0] in error.message


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["N", "D", "D,N"], [{"N"}, {"D"}, {"D", "N"}]),
        (["Y", "N", ""], [{"own"}, set(), set()]),
        (["Y", "N", "trainee"], [{"own"}, set(), {"trainee"}]),
        (["X", "Y", "Z"], [{"own", "X"}, {"own", "Y"}, {"Z"}]),
        (["S", "N", "F"], [{"S"}, {"N"}, {"F"}]),
        (["O", "X", ""], [{"own"}, set(), set()]),
        (["○", "x", "-"], [{"own"}, set(), set()]),
        (["ja", "nein", ""], [{"own"}, set(), set()]),
        (["J", "N", ""], [{"own"}, set(), set()]),
        ([True, False, ""], [{"own"}, set(), set()]),
        (["x", 1, 0], [{"own"}, {"own"}, set()]),
    ],
)
def test_the_column_tells_ticks_from_codes(cells, expected, staff):
    ward = staff([["name", "own"], *zip("ABC", cells, strict=True)])
    assert list(groups(ward).values()) == expected
    assert not ward.warnings


def test_a_lone_n_is_no_with_a_warning(staff):
    ward = staff("name,avoids,groups\nAbbot,N,\nBaker,,N")
    assert groups(ward) == {"Abbot": set(), "Baker": {"N"}}
    assert places(ward.warnings) == [("doubtful-cell", "B2")]


def test_a_word_among_numbers_gets_a_warning(staff):
    assert places(staff("name,fte\nA,1\nB,n/a\nC,0.5").warnings) == [("doubtful-cell", "B3")]


def test_a_word_that_the_rules_use_stays_a_group(staff):
    assert groups(staff("name,夜勤\nA,有\nB,無", "avoid N for 無"))["B"] == {"無"}


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        (12.33333333333333, Fraction(37, 3)),
        (0.6133333333333333, Fraction(46, 75)),
        (3.14159265358979, Fraction(3142, 1000)),
        (12.345, Fraction(12345, 1000)),
        (0.1 + 0.2, Fraction(3, 10)),
        (-2, -2),
        ("−2", -2),
        ("1.2E+01", 12),
        ("0,613", Fraction(613, 1000)),
        ("62.5%", Fraction(5, 8)),
        (timedelta(hours=37.5), Fraction(75, 2)),
    ],
)
def test_numbers_as_excel_stores_them(cell, number, staff):
    (nurse,) = staff([["name", "nights"], ["A", cell]], "counter nights = N").nurses
    assert (nurse.numbers, nurse.groups) == ({"nights": number}, ())


@pytest.mark.parametrize("cell", ["#N/A", "=B2+1", "4回", "1,234", "many"])
def test_a_counter_does_not_start_from_a_cell_with_no_number(cell, staff):
    rows = [["name", "nights"], ["A", 12], ["B", cell]]
    (error,) = staff(rows, "counter nights = N", errors_of)
    assert error.span.cell == "Sheet!B3"


@pytest.mark.parametrize(("cell", "rule"), [("x", "avoid D for own"), ("red", "avoid D for red")])
def test_an_error_value_is_an_error_only_where_it_matters(cell, rule, staff):
    rows = [["name", "own"], ["A", cell], ["B", "#N/A"], ["C", '=IF(TRUE,"x","")']]
    expected = [("bad-cell", "B3"), ("bad-cell", "B4")]
    assert places(staff(rows, rule, errors_of)) == expected
    ward = staff(rows, "avoid D for A")
    assert places(ward.warnings) == expected
    assert groups(ward)["B"] == groups(ward)["C"] == set()


def test_first_and_last_days_in_other_words(staff):
    content = """Name,Start date,Austritt,Day,AL,Born
        A,5/4/2027,25/4/2027,x,20,1990-01-02
        B,3/4/2015,-"""
    ward = staff(content)
    first, second = ward.nurses
    assert (first.first, first.last) == (date(2027, 4, 5), date(2027, 4, 25))
    assert (first.groups, first.numbers) == (("Day",), {"al": 20})
    assert (second.first.year, second.last) == (2015, date.max)
    assert places(ward.warnings) == [
        ("passed-over", "F1"),
        ("doubtful-cell", "B2"),
        ("doubtful-cell", "C2"),
    ]


def test_a_column_of_dates_in_other_words_refuses_no_list(staff):
    ward = staff("name,Hire date,End date\nA,2015-03-04,permanent\nB,2016-01-01,2030-12-31")
    assert [nurse.last for nurse in ward.nurses] == [date.max, date(2030, 12, 31)]
    assert places(ward.warnings) == [("passed-over", "C2")]
    ward = staff("name,End date,Last day\nA,2027-04-05,2027-04-09")
    assert ward.nurses[0].last == date.max
    assert staff("name,AL,ab\nA,12.5,1.5").nurses[0].numbers == {"al": 12.5, "ab": 1.5}


def test_a_column_that_a_rule_names_keeps_its_groups(staff):
    content = "name,End date,Grund\nA,permanent,x\nB,2027-04-20,"
    ward = staff(content, rules="avoid N for permanent\navoid D for Grund")
    assert (groups(ward)["A"], ward.nurses[1].last) == ({"permanent", "Grund"}, date.max)


def test_a_last_nurse_may_be_called_like_a_total(staff):
    assert list(groups(staff("name,fte\nAbe,1\nIto,0.8\nSoma,0.5"))) == ["Abe", "Ito", "Soma"]
    assert list(groups(staff("name,fte\nAbe,1\nIto,0.8\nSoma,1.8"))) == ["Abe", "Ito"]


def test_a_first_row_with_a_job_title_is_no_heading(staff):
    (error,) = staff("Abbot,Nurse\nBaker,HCA", how=errors_of)
    assert "no column that is headed as the nurses' names" in error.message


@pytest.mark.parametrize(
    ("title", "warnings"),
    [
        ("Return by 10 March", 1),
        ("Deadline March 10", 1),
        ("3月中に提出", 1),
        ("Manager: June Smith", 0),
    ],
)
def test_a_title_may_name_another_month_in_passing(title, warnings, requests):
    ward = requests(f"{title}\nName,{','.join(map(str, range(1, 31)))}\nAbbot,,off")
    assert [rule.text for rule in ward.rules] == ["assign off for Abbot on 2027-04-02"]
    assert len(ward.warnings) == warnings


def test_what_is_no_nurse_is_named(staff):
    rows = [
        ["", "Eve", 1, "x"],
        ["", "Name", "FTE", "Senior"],
        ["", "Team A"],
        [1, "Abbot", 1, "x"],
        [2, "Baker", 0.5],
        [3, "Clark", 0.5],
        ["", "Team B"],
        ["", "※ as of March"],
        ["", "Total", 2],
    ]
    ward = staff(as_xlsx(rows, merged=["B3:D3"]))
    assert list(groups(ward)) == ["Abbot", "Baker", "Clark", "Team B"]
    assert sorted(cell for _, cell in places(ward.warnings)) == ["A4", "B1", "B3", "B7", "B8", "B9"]


def test_hidden_rows_are_read_and_said_to_be_hidden(staff):
    def hiding(rows):
        book = load_workbook(io.BytesIO(as_xlsx(rows)))
        book.active.row_dimensions[3].hidden = True
        book.save(stream := io.BytesIO())
        return stream.getvalue()

    ward = staff(hiding([["name"], ["A"], ["B"]]))
    assert (len(ward.nurses), places(ward.warnings)) == (2, [("hidden-cells", "A3")])
    (error,) = staff(hiding([["name"], ["A"], ["A"]]), how=errors_of)
    assert error.message == "A has two rows (in a hidden row)"


@pytest.mark.parametrize(
    "content",
    [
        "Name,Date requested,Shift\nAbbot,2027-04-12,off",
        "Nome;Giorno;Turno\nAbbot;12;off",
        "Mitarbeiter;Datum;Dienst;Bemerkung\nAbbot;12.04.2027;off;Arzt",
        "성명,날짜,근무\nAbbot,4/12,off",
        "スタッフ名,希望日,希望勤務\nAbbot,4月12日,off",
        "Leave in April\nStaff name,Start date,End date,Type\nAbbot,12 Apr,12 Apr,off",
    ],
)
def test_a_request_list_in_other_words(content, requests):
    ward = requests(content)
    assert [rule.text for rule in ward.rules] == ["assign off for Abbot on 2027-04-12"]
    assert not ward.warnings


@pytest.mark.parametrize(
    "content",
    [
        "Kuka;Milloin;Vuoro\nAbbot;30;off\nAbbot;2;off",
        "Name,When,Shift\nAbbot,2027-04-12,off",
        "Name,Date\nAbbot,2027-04-12",
        "Date,Shift\n2027-04-12,off",
        "Abbot,2027-04-12,off",
        "Name,Date,Shift,Approved\nAbbot,2027-04-12,off,no",
    ],
)
def test_a_list_whose_headings_are_not_understood(content, requests):
    (error,) = requests(content, errors_of)
    assert "the headings nurse, date and shift" in error.hint


def test_columns_and_rows_that_are_no_request_are_named(requests):
    ward = requests("Staff ID,Surname,Forename,Date,Shift,Note\n7,Clark,Ann,12,N,\n,,,,,ask Eve")
    assert [rule.text for rule in ward.rules] == ['assign N for "Ann Clark" on 2027-04-12']
    assert places(ward.warnings) == [("passed-over", "A1"), ("passed-over", "F3")]


def test_each_request_keeps_its_own_day_and_cell(requests):
    ward = requests("nurse,date,until,shift\nAbbot,2027-03-30,2,off\nAbbot,5,,D\nAbbot,9,,D")
    found = [(sorted(rule.days), rule.span.cell) for rule in ward.rules]
    assert found == [([0, 1], "D2"), ([4], "D3"), ([8], "D4")]


def test_requests_after_the_period_reach_the_ward(requests):
    ward = requests("nurse,date,until,shift\nAbbot,29 Apr,2 May,off\nBaker,2027-05-09,,off")
    texts = [rule.text for rule in ward.outlook.requests]
    assert [text.rpartition(" on ")[2] for text in texts] == [
        "2027-04-29..2027-05-02",
        "2027-05-09",
    ]


def test_one_date_settles_the_order_of_the_others(write, tmp_path):
    def days(other):
        write("r.csv", f"nurse,date,shift\nA,4/5,D\nA,{other},D")
        ward = parse(ward_text("", "2027-04-01..2027-05-09", extra="requests: r.csv"), tmp_path)
        return ward.rules[0].text[-10:]

    assert (days("25/4"), days("4/25")) == ("2027-05-04", "2027-04-05")


@pytest.mark.parametrize(
    ("row", "place"),
    [
        ("Abbot,2027-03-30,,off", ("bad-day", "B2")),
        ("Abbot,12,3,off", ("bad-range", "C2")),
        ("Abbot,#REF!,,off", ("bad-cell", "B2")),
        ("Abbot,12,,#N/A", ("bad-cell", "D2")),
        ("#NV,12,,off", ("bad-cell", "A2")),
    ],
)
def test_a_bad_request_is_named_by_its_cell(row, place, requests):
    assert places(requests(f"nurse,date,until,shift\n{row}", errors_of)) == [place]
