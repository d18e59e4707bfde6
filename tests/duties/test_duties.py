"""Posts and second duties, from the ward file to the outputs. docs/duties.md has more cases."""

import random
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from helpers.support import errors_of, parse, ward_text
from icalendar import Calendar

from nsp_dsl import InputError, check, load, solve, to_cpmpy
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.formats.text import Source
from nsp_dsl.language.ward_file import read_leniently
from nsp_dsl.lowering.domains import given_domains
from nsp_dsl.lsp.symbols import Symbols, kind_after
from nsp_dsl.report.labels import describe
from nsp_dsl.search.trimming import trim
from nsp_dsl.ward.spelling import ShiftSpeller

SHIFTS = """
  D: {name: Day, time: 08:00-16:00, aliases: [日]}
  L: {time: 16:00-22:00, beside: [D]}
  S: {time: [07:00-11:00, 16:00-20:00]}
  OC: {time: 17:00-08:00, on_call: true, beside: [D], aliases: [待]}"""
POSTS = "posts: {charge: {for: senior, shifts: [D, L], aliases: [C]}}\n"
MONDAY = date(2027, 4, 5)


def text_of(rules, shifts=SHIFTS, extra=POSTS, days=2):
    period = f"{MONDAY}..2027-04-{4 + days:02}"
    return ward_text(rules, period, shifts, "{Ada: [senior], Bea: [senior], Cal: []}", extra)


def ward_of(*arguments, **options):
    return parse(text_of(*arguments, **options))


def roster_of(*lines):
    return {name: line.split() for name, line in zip(("Ada", "Bea", "Cal"), lines, strict=True)}


def csv_of(*lines):
    rows = (",".join((name, *line)) for name, line in roster_of(*lines).items())
    return "\n".join(("nurse,2027-04-05,2027-04-06", *rows))


def test_only_what_can_be_worked_has_a_code():
    assert ward_of("").codes == (
        *("D", "L", "S", "OC", "D+L", "D+OC"),
        *("D:charge", "L:charge", "D+L:charge", "D+OC:charge", "off"),
    )
    three = ward_of("", "{OC: {beside: work, on_call: true}, D: , L: {beside: D}}", "")
    assert three.codes == ("OC", "D", "L", "D+OC", "L+OC", "D+L", "D+L+OC", "off")


@pytest.mark.parametrize(
    "written", ["OC+D:charge", "d + oc : CHARGE", "日:C+待", "Ｄ＋ＯＣ：Ｃ", "D+OC as charge"]
)
def test_a_cell_may_be_spelt_in_many_ways(written):
    roster = roster_of("off off", "off off", "off off") | {"Ada": [written, "off"]}
    assert read_roster(roster, ward_of(""))["Ada"][0] == "D+OC:charge"


@pytest.mark.parametrize(
    ("written", "hint"),
    [
        ("L+OC", "OC may not be worked beside L"),
        ("S:charge", "held on D, L"),
        ("D:chrage", "did you mean 'charge'?"),
    ],
)
def test_a_cell_that_cannot_be_worked_says_why(written, hint):
    with pytest.raises(InputError) as caught:
        read_roster(roster_of(f"{written} off", "off off", "off off"), ward_of(""))
    assert hint in caught.value.diagnostics[0].hint


def test_the_wards_own_names_win():
    ward = ward_of("count D+OC + as at most 0", "{D: , OC: {beside: D}, D+OC: , D+: , as: }", "")
    assert ward.codes == ("D", "OC", "D+OC", "D+", "as", "OC+D", "off")
    broken = check(ward, roster_of("OC+D D+", "D+OC off", "as D")).violations
    assert [violation.nurses for violation in broken] == [("Bea",), ("Cal",)]


MANY = "{" + ", ".join(f"S{number}: {{beside: work}}" for number in range(60)) + "}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (text_of("", MANY, ""), "more than 400 combinations"),
        (text_of("", "{D: {beside: D}}", ""), "beside itself"),
        (text_of("", "{D: {beside: X}}", ""), "no shift called 'X'"),
        (text_of("", "{D: {leave: true, on_call: true}}", ""), "both leave and standby"),
        (text_of("", "{D: {time: [16:00-20:00, 07:00-11:00]}}", ""), "starts before the end"),
        (text_of("", "{D: {needs_post: true}}", ""), "no post is held on D"),
        (text_of("", extra="posts: {charge: {for: senoir}}"), "no nurse or group called 'senoir'"),
        (text_of("staff S as charge 1"), "is held on D, L, not S"),
        (text_of("staff D as chief 1"), "no post called 'chief'"),
        (text_of("staff charge 1"), "'charge' is a post"),
        (text_of("staff OC 1 during 20:00-22:00", "{OC: {on_call: true}}", ""), "'time' of OC"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_mistake_is_named(text, message):
    (error,) = errors_of(text)
    assert message in error.message


def test_a_post_is_for_a_set_of_nurses():
    ward = ward_of("", extra="posts: {a: {for: senior except Bea}, b: {for: [Bea, Cal]}, c: }")
    assert [post.holders for post in ward.posts] == [{"Ada"}, {"Bea", "Cal"}, None]
    assert not ward.unused


@pytest.mark.parametrize(("cyclic", "codes"), [("true", []), ("rotating", ["some-lines-only"])])
def test_a_rotation_warns_of_a_post_that_not_all_may_hold(cyclic, codes):
    ward = ward_of("", extra=f"posts: {{a: {{for: senior}}, b: }}\ncyclic: {cyclic}")
    assert [found.code for found in ward.warnings] == codes


def test_a_cell_is_open_once_each_of_its_shifts_is():
    shifts = "{D: {needs_post: true}, T: {beside: D, on_request: true}}"
    extra = "posts: {a: {for: Ada, shifts: D}, b: {shifts: D}}\nhistory: {Cal: D}"
    ward = ward_of("assign T for Cal on Tue soft", shifts, extra)
    domains = given_domains(ward)
    assert domains["Ada", 1] == {"D:a", "D:b", "off"}
    assert domains["Cal", 1] == {"D:b", "T", "D+T:b", "off"}
    broken = check(ward, roster_of("D D+T:a", "D:a off", "off D+T:b")).violations
    assert [violation.rule.text for violation in broken] == [
        "T is given only on request",
        "the post a is only for Ada",
        "D needs a post",
    ]


def test_the_break_between_two_shifts_of_a_day_can_be_a_long_rest():
    shifts = "{D: {time: 00:00-06:00}, N: {time: 20:00-24:00, beside: D}}"
    roster = roster_of("D+N D+N", "off off", "off off")
    assert check(ward_of("rest at least 14h per 2 days", shifts, ""), roster).valid
    assert not check(ward_of("rest at least 15h per 2 days", shifts, ""), roster).valid


def test_any_set_of_codes_is_spelt_so_that_it_reads_back():
    ward, rng = ward_of(""), random.Random(0)
    sets = [frozenset(rng.sample(ward.codes, rng.randint(1, 9))) for _ in range(30)]
    lines = "\n".join(f"forbid {ShiftSpeller(ward).pattern((each, each))}" for each in sets)
    assert [rule.statement.pattern[0] for rule in ward_of(lines).rules] == sets


@pytest.mark.parametrize(
    ("rule", "language", "words"),
    [
        ("staff D 3", "en", "Mon 5 Apr has 2 nurses on D: 1 short"),
        ("staff D as charge 2", "en", "Mon 5 Apr has 1 nurse on D as charge: 1 short"),
        ("staff work as C 2", "en", "Mon 5 Apr has 1 nurse on work as charge: 1 short"),
        ("staff (D except OC) 2", "en", "Mon 5 Apr has 1 nurse on D (not OC): 1 short"),
        ("staff D as charge 2", "ja", "4月5日(月)のDのchargeが1名不足"),
    ],
)
def test_messages_speak_of_shifts_and_posts(rule, language, words):
    ward = ward_of(rule, extra=f"{POSTS}language: {language}", days=1)
    roster = roster_of("D:charge", "D+OC", "off")
    (violation,) = check(ward, roster).violations
    assert describe(violation, ward, roster) == words


def test_what_no_rule_asks_for_is_taken_out():
    rules = "staff D 3\nstaff OC at least 1 on Mon\nassign D as charge for Bea on Tue soft"
    ward, kept = ward_of(rules), []
    roster = roster_of("D+OC:charge D+L", "D+OC D+OC:charge", "D+OC D")
    trim(ward, roster, check(ward, roster), lambda trimmed, _: kept.append(trimmed))
    assert kept[-1] == roster_of("D D", "D D:charge", "D+OC D")


def test_a_solve_gives_no_more_than_is_asked_for():
    ward = ward_of("staff D 3\nstaff OC at least 1\nstaff D as charge at least 1")
    result = solve(ward, solver="sat")
    assert result.status == "optimal"
    for cells in zip(*result.roster.values(), strict=True):
        assert [" ".join(cells).count(part) for part in ("OC", "charge", "L")] == [1, 1, 0]


def test_a_cell_of_the_cpmpy_model_is_true_for_all_that_hold_it():
    model = to_cpmpy(ward_of("assign D+OC for Ada"))
    model.model += ~model.cell("Ada", MONDAY, "D")
    assert not model.model.solve(solver="ortools")


def test_every_output_has_totals_by_shift_and_post_and_reads_back(write, run):
    ward = write("ward.yaml", text_of("staff D as charge 1"))
    lines = "D+OC:charge S", "D+L OC", "D L"
    names = [f"out.{suffix}" for suffix in ("xlsx", "html", "json", "roster", "csv")]
    ran = run("check", ward, write("r.csv", csv_of(*lines)), *(f"-o{name}" for name in names))
    rows = [line.split() for line in ran.out.splitlines()]
    assert ["Mo", "Tu", "|", "D", "L", "S", "OC", "charge", "off"] in rows
    assert ["Ada", "D+OC:charge", "S", "|", "1", "0", "1", "1", "1", "0"] in rows
    assert ["D", "3", "0"] in rows and ["charge", "1", "!0"] in rows
    for name in (name for name in names if name != "out.html"):
        assert read_roster(name, load(ward)) == roster_of(*lines)
    cells = list(openpyxl.load_workbook("out.xlsx", data_only=True).active.values)
    assert cells[2][4:] == ("D", "L", "S", "OC", "charge", "off", "Hours")
    assert cells[5][4:] == (1, 1, 0, 1, 0, 0, 14)
    assert "D<small>+OC:charge</small>" in Path("out.html").read_text(encoding="utf-8")


def test_each_duty_is_an_event_that_can_be_cancelled(write, run):
    ward = write("ward.yaml", text_of(""))

    def publish(line):
        run("check", ward, write("r.csv", csv_of(line, "off off", "off off")), "-ox.ics")
        return [
            (each["summary"], f"{each.start:%a %H}-{each.end:%H}", each["status"][:3])
            for each in Calendar.from_ical(Path("x-Ada.ics").read_bytes()).walk("vevent")
        ]

    split = [("S", "Tue 07-11", "CON"), ("S", "Tue 16-20", "CON")]
    day = ("Day (charge)", "Mon 08-16", "CON")
    assert publish("D+OC:charge S") == [day, ("OC", "Mon 17-08", "CON"), *split]
    assert publish("D:charge S") == [day, ("OC", "Mon 17-08", "CAN"), *split]


def test_requests_and_the_history_may_name_combinations(write, run):
    write("asked.csv", "nurse,2027-04-05,2027-04-06\nAda,D:charge?,!OC\nBea,OC+D,D\n")
    path = write("ward.yaml", text_of("forbid OC D", extra=f"{POSTS}requests: asked.csv"))
    ward = load(path)
    assert len(check(ward, roster_of("D+L:charge D+OC", "D+OC D+L", "off off")).violations) == 2
    posted = write("r.csv", csv_of("D D+OC:charge", "off S", "off OC"))
    assert run("next", path, posted, "-o", "next.yaml").status == 0
    assert [nurse.history[-1] for nurse in load("next.yaml").nurses] == ["D+OC:charge", "S", "OC"]


def test_the_editor_knows_posts_and_second_duties(tmp_path):
    symbols = Symbols(read_leniently(Source("ward.yaml", text_of("")), tmp_path))
    assert kind_after("staff D as ") == "post"
    assert symbols.find("C", "post").about == "a post, on D, L, for Ada, Bea"
    assert symbols.find("OC", "shift").about.endswith("standby, may be worked beside D")
    assert symbols.find("D+OC", "shift").about == "Day and OC on one day"
