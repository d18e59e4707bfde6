"""`nsp init --from`: what a draft makes of a roster's codes, and the roster that it leads to."""

import io
import json
from datetime import date, timedelta
from pathlib import Path

import pytest
from helpers.fitness import departures, roster_csv
from helpers.pages import blocks
from helpers.support import make_ward, parse, solved_here

from nsp_dsl import lint, load
from nsp_dsl.cli import init_codes
from nsp_dsl.formats.roster_table import Entry, RosterTable, TableRow
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.period import Period
from nsp_dsl.writing.draft.codes import Legend, classify
from nsp_dsl.writing.draft.nights import find_nights
from nsp_dsl.writing.draft.past import read_past
from nsp_dsl.writing.draft.text import Draft

APRIL = date(2027, 4, 1)
NAMES = ("Abbot", "Baker", "Clark", "Dixon", "Evans", "Frost", "Green", "Hardy")


def rotation(cycle="DDDNN...", step=2, days=30):
    """Rows of letters, with a dot for the day off. Each nurse is `step` days further on."""
    starts = range(0, len(cycle), step)
    return {NAMES[at]: (cycle * 9)[start : start + days] for at, start in enumerate(starts)}


def with_leave(rows, code):
    """Each nurse in turn has a week of the code, so that nearly every day has exactly one."""
    return {
        name: row[: 7 * at] + code * 7 + row[7 * at + 7 :]
        for at, (name, row) in enumerate(rows.items())
    }


def cells(rows):
    return {
        name: [{".": "off", "_": ""}.get(code, code) for code in row] for name, row in rows.items()
    }


def dates_from(start, rows):
    return [start + timedelta(day) for day in range(len(rows["Abbot"]))]


@pytest.fixture
def init(write, run):
    def call(rows, *flags, start=APRIL):
        write("past.csv", roster_csv(dates_from(start, rows), cells(rows)))
        return run("init", "--from", "past.csv", "--force", *flags)

    return call


@pytest.fixture
def answering(monkeypatch):
    def type_in(*answers):
        monkeypatch.setattr(init_codes, "can_ask", lambda _: True)
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{each}\n" for each in answers)))

    return type_in


def rules():
    text = Path("ward.yaml").read_text(encoding="utf-8").partition("rules: |")[2]
    return [line.partition("#")[0].strip() for line in text.splitlines()]


def next_roster():
    incumbent = solved_here(load("ward.yaml"), "sat", direction="probe", effort=0.2)
    assert incumbent.status == "optimal"
    return incumbent.best.roster


def drafted(rows, legend):
    """The notes and the ward, for a sheet with this legend."""
    span = Span("past.csv")
    days = [Entry(str(when), span) for when in dates_from(APRIL, rows)]
    body = [
        TableRow(Entry(name, span), [Entry(code, span) for code in line])
        for name, line in cells(rows).items()
    ]
    past, legend = read_past(RosterTable(span, days, body), Period(APRIL, 30), None), Legend(legend)
    codes = classify(past, legend, {})
    nights = find_nights(past.with_day_off(codes.off), codes, legend, None)
    draft = Draft(past, legend, codes, nights)
    return list(draft.notes()), parse(draft.text(None, []))


def test_times_on_a_12_hour_clock():
    _, ward = drafted(rotation("AAAPP..."), {"A": "7a-7:30p", "P": "Late 7pm - 7am"})
    assert [shift.time for shift in ward.shifts[:2]] == [(420, 1170), (1140, 1860)]


OFFICE = dict.fromkeys(NAMES[:3], "DD..DDDDD..DDDDD..DDDDD..DDDDD")


@pytest.mark.parametrize(
    ("rows", "codes", "doubt"),
    [
        (rotation(), "D (work); N (night); off (day off)", ""),
        (with_leave(rotation(), "U"), "D (work); N (night); U (leave); off (day off)", ""),
        (with_leave(rotation(), "Z"), "D (work); N (night); Z (leave); off (day off)", "leave: Z"),
        (rotation("DDDUU..."), "D, U (work); off (day off)", None),  # steady, in short runs
        (rotation("DDDQQ..."), "D (work); Q (night); off (day off)", "the night: Q"),
        (rotation("日日入明休休", 1), "日 (work); 入 then 明 (night); 休 (day off)", ""),
        (rotation("DDPQ..", 1), "D (work); P then Q (night); off (day off)", "the night: P"),
        (rotation("DDDNNXXX"), "D (work); N (night); X (day off)", ""),
        (rotation("MMTTNNLL"), "L (day off)", "a day off: L"),
        (rotation("DDDNNOOO") | {"Evans": "." + "DDOO" * 7 + "D"}, "O, off (day", "a day off: O"),
        (rotation("DDDNNWWW") | {"Evans": "." + "DDWW" * 7 + "D"}, "W, off (day", "a day off: W"),
        (rotation("DDDNN...") | {"Abbot": "d" + ("DDNN...D" * 4)[:29]}, "Codes: D (work)", ""),
        (rotation("XXXXX..."), "X (work); off (day off)", ""),
        (rotation("N" * 7 + "." * 7 + "D" * 7 + "." * 7, 7), "D (work); N (night)", ""),
        (rotation("Q" * 7 + "." * 7 + "DDDDD.." * 2, 7), "D (work); Q (night)", "work: Q"),
        (OFFICE | {"Dixon": "T" + OFFICE["Abbot"][1:]}, "D (work); T (on request)", "work: T"),
        ({name: row.replace(".", "R") for name, row in OFFICE.items()}, "D (work); R (day", ""),
        ({name: row.replace(".", "Z") for name, row in OFFICE.items()}, "Z (day", "a day off: Z"),
    ],
)
def test_what_the_codes_are_taken_for(rows, codes, doubt, init):
    status, out, _ = init(rows, "--json")
    notes = json.loads(out)["notes"]
    (line,) = (note for note in notes if note.startswith("Codes:"))
    doubts = "".join(note for note in notes if note.startswith("Taken for"))
    if doubt is None:
        assert (status, "leave" in line, "staff U 1 soft 100" in rules()) == (0, False, True)
    else:
        assert (status, codes in line, bool(doubts)) == (0, True, bool(doubt)), notes
        assert doubt in doubts


def test_a_legend_outweighs_custom_and_gives_names_and_times():
    legend = {"N": "Normal 0800-1600", "D": "Dunkel (21:00–07:00)", "Z": "Erholungs-Urlaub"}
    notes, ward = drafted(with_leave(rotation("NNNDD..."), "Z"), legend)
    assert notes == ["Codes: N (work); D (night); Z (leave); off (day off)."]
    assert [(shift.name, shift.time) for shift in ward.shifts] == [
        ("Normal", (480, 960)),
        ("Dunkel", (1260, 1860)),
        ("Erholungs-Urlaub", None),
    ]


@pytest.mark.parametrize(
    ("text", "times"),
    [("7-19", (420, 1140)), ("22.00～6.30", (1320, 1830)), ("7-3", None), ("7:00-3:30", None)],
)
def test_times_are_taken_only_from_a_24_hour_clock(text, times):
    assert Legend({}).times(text) == times


def test_flags_outweigh_the_evidence(init):
    rows = with_leave(rotation("DDDQQ..."), "U")
    assert "Codes: D, U, Q (work); off (day off)." in init(rows, "--work=u", "--night=none").out
    assert "Codes: D (night); U, Q (leave);" in init(rows, "--leave=Q,U", "--night=D").out
    assert "Codes: D (work); U, off, Q" not in init(rows, "--off=Q", "--off=U").out
    assert set(load("ward.yaml").day_off.aliases) == {"Q", "U"}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--leave", "K"], "no code 'K'"),
        (["--leave", "N", "--night", "N"], "cannot be both"),
        (["--leave", "D,N"], "no code of this roster is a working shift"),
    ],
)
def test_a_wrong_flag_is_refused(flags, words, init):
    status, _, err = init(rotation(), *flags)
    assert (status, words in err, Path("ward.yaml").exists()) == (2, True, False)


def test_the_flags_go_with_a_roster(write, run):
    assert "--night goes with --from" in run("init", "--night", "N").err


UNKNOWN_DAY_OFF = rotation("日日日夜明週週週")


def test_an_unknown_day_off_is_not_guessed(init):
    status, _, err = init(UNKNOWN_DAY_OFF)
    assert (status, "--off CODE" in err, "--off 日" in err) == (2, True, False)
    assert all(f"{code} (" in err for code in "日夜明週")
    assert init(UNKNOWN_DAY_OFF, "--off", "週").status == 0


def test_a_blank_is_not_guessed(init):
    rows = {"Abbot": "__夜公__公", "Baker": "公夜公__夜公"}
    status, _, err = init(rows)
    assert (status, "past.csv:B2" in err, "--blank" in err) == (2, True, True)
    assert init(rows, "--blank", "日").status == 0
    assert load("ward.yaml").nurses[0].history == ("日", "日", "夜", "off", "日", "日", "off")


def test_a_person_is_asked(init, answering):
    answering("Y", "週")
    _, out, err = init(UNKNOWN_DAY_OFF)
    assert ("週 (day off)" in out, "no code 'Y'" in err) == (True, True)

    rows = with_leave(rotation("DDDQQ___"), "Z")
    answering("off", "", "q")
    _, out, err = init(rows)
    assert "Codes: D (work); Q (night); Z (leave); off (day off)." in out
    assert ("Is Z work, leave or off?" in err, "Taken for" in out) == (True, False)

    answering("off", "what?", "w", "none")
    assert "Codes: D, Z, Q (work);" in init(rows).out


def test_leave_is_never_handed_out_and_no_night_is_left_empty(init):
    init(with_leave(rotation(), "U"))
    assert "staff N 1 soft 100" in rules()
    assert not any("U" in rule for rule in rules())
    days = list(zip(*next_roster().values(), strict=True))
    assert {(day.count("N"), day.count("U")) for day in days} == {(1, 0)}


PART_TIME = rotation("DDDNN...") | {"Evans": (".....D." * 5)[:30]}


@pytest.mark.parametrize(
    ("start", "days"),
    [(APRIL, 30), (date(2027, 2, 1), 28), (date(2027, 4, 5), 14), (date(2027, 4, 5), 7)],
)
def test_the_next_period_is_like_the_roster(start, days, init):
    rows = {name: row[:days] for name, row in PART_TIME.items()}
    init(rows, start=start)
    ward, truth = load("ward.yaml"), make_ward("")
    assert (ward.period.start, lint(ward)) == (start + timedelta(days), ())
    assert "let part_time = Evans" in rules() or days == 7
    old = dates_from(start, rows), cells(rows)
    assert departures(truth, *old, ward.period.dates, next_roster()) == []


def test_counts_follow_the_length_of_the_month_and_the_days_on_the_ward(init):
    rows = rotation("DDDDD..", 1, days=31)
    rows["Abbot"] = "U" * 14 + rows["Abbot"][14:]
    rows["Baker"] = "_" * 14 + rows["Baker"][14:]
    rows["Clark"] = "U" * 31
    _, out, _ = init(rows, "--blank", "off", start=date(2027, 1, 1))
    assert [rule for rule in rules() if "count off" in rule] == [
        "count off 6..8 for Abbot, Baker soft 10",  # 4 in 17 days, which is 6.6 in 28
        "count off 8..10 for all except Abbot, Baker, Clark soft 10",
    ]
    assert "assign U for Clark soft 200" in rules()
    assert "Baker has no entry on 2027-01-01..2027-01-14" in out


def test_a_clinic_keeps_its_days(init):
    rows = OFFICE | {"Dixon": "DD..DCDDD..DCDDD..DCDDD..DCDDD"}
    init(rows)
    assert {
        "staff C 1 on Tue soft 100",
        "staff D 0 on Sat, Sun soft 100",
        "let night = not any",
    } <= set(rules())
    assert lint(load("ward.yaml")) == ()


def test_lead_in_days_are_not_learned_from(init):
    init({name: "D._D." + row for name, row in rotation().items()}, start=date(2027, 3, 27))
    assert "staff N 1 soft 100" in rules()
    assert load("ward.yaml").period.start == date(2027, 5, 1)


def test_placeholder_days_are_not_learned_from(init):
    _, out, _ = init({name: row[:20] + "D" * 10 for name, row in rotation().items()})
    assert {"staff N 1 soft 100", "staff D 1..2 soft 100"} <= set(rules())
    assert "Not learned from: 2027-04-21..2027-04-30" in out
    ward = load("ward.yaml")
    assert (ward.period.start, ward.nurses[0].history) == (date(2027, 5, 1), ())


def test_a_rule_of_comfort_that_the_ward_does_not_keep_is_disabled(init):
    init(rotation("DDN.", 1))
    assert [rule for rule in rules() if rule.startswith("disable")] == [
        'disable "Days off come in pairs"',
        'disable "No lone night"',
        'disable "A second day off after nights"',
        'disable "Four days between blocks of nights"',
        'disable "A free weekend"',
    ]


def test_a_large_ward_gets_counts_in_place_of_balances(init):
    lines = list(rotation().values())
    init({f"Abbot{at or ''}": lines[at % 4] for at in range(72)})
    assert "count work at most 8 on weekends for rotating soft 3" in rules()
    assert not any(rule.text.count("balance") for rule in load("ward.yaml").rules)


def test_a_code_may_be_a_word_of_the_rules(init):
    words = {"D": "work", "N": "night", ".": "free"}
    assert init({name: [words[code] for code in row] for name, row in rotation().items()})[0] == 0
    assert load("ward.yaml").codes == ("Work", "Night", "off")


def test_the_tutorial_shows_what_init_says(write, run):
    write("february.csv", blocks("docs/tutorial.md", "csv")[0])
    assert blocks("docs/tutorial.md", "text")[0] in run("init", "--from", "february.csv").out


def test_the_manual_describes_the_comfort_pack():
    (example,) = blocks("docs/starting.md", "yaml")
    assert parse(example).warnings == ()
    manual = (Path(__file__).parents[2] / "docs/starting.md").read_text(encoding="utf-8")
    for rule in parse(example.partition("  disable")[0]).rules:
        assert f"| {rule.label} | {rule.soft.weight} |" in manual
