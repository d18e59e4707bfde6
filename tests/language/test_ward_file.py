"""Reading ward files and rule files."""

import re
from datetime import date

import pytest
from helpers.support import errors_of, make_ward, parse, ward_text
from lark import Lark

from nsp_dsl import InputError, load
from nsp_dsl.language import bundled
from nsp_dsl.ward.rules import Band, Soft
from nsp_dsl.ward.spelling import quote

TEAM = "{Sato: [senior, a], Ito: [a], Mori: [b], 佐々木: [senior, b], Mary Ann: []}"


def only_rule(text, **sections):
    (rule,) = make_ward(text, **sections).rules
    return rule


def test_the_grammar_has_no_conflicts():
    grammar = bundled.grammar()
    assert Lark(grammar, parser="lalr", strict=True).parse("forbid N D")


def test_words_that_yaml_would_turn_into_other_things_stay_text():
    ward = make_ward(
        'forbid OFF NO "010"',
        shifts="{OFF: {}, NO: {time: 16:30-01:00}, 010: {}, ON: {}}",
        nurses="[yes, 1.50, null_]",
        extra="holidays: NO\nhistory: {yes: [OFF, off, 010]}",
    )
    assert ward.codes == ("OFF", "NO", "010", "ON", "off")
    assert list(ward.nurse_named) == ["yes", "1.50", "null_"]
    assert ward.shifts[1].time == (16 * 60 + 30, 25 * 60)
    assert ward.nurses[0].history == ("OFF", "off", "010")
    assert date(2027, 5, 17) in ward.period.holidays  # Norway's national day


@pytest.mark.parametrize(
    ("selection", "nurses"),
    [
        ("all", "Sato Ito Mori 佐々木 Mary_Ann"),
        ("senior & a", "Sato"),
        ("not senior & a", "Ito"),
        ("a | b & senior", "Sato Ito 佐々木"),
        ("all except Ito, Mori", "Sato 佐々木 Mary_Ann"),
        ("(a except Ito), Mori", "Sato Mori"),
        ('"Mary Ann", 佐々木', "佐々木 Mary_Ann"),
    ],
)
def test_nurse_sets(selection, nurses):
    rule = only_rule(f"avoid N for {selection}", nurses=TEAM)
    assert rule.nurses == tuple(name.replace("_", " ") for name in nurses.split())


@pytest.mark.parametrize(
    ("selection", "days"),
    [
        ("3, 17..18", [3, 17, 18]),
        ("2027-04-28..2027-05-09", [28, 29, 30]),
        ("2nd Tue, 4th Tue", [13, 27]),
        ("holidays", [6, 29]),
        ("workdays & 26..30", [26, 27, 28, 30]),
        ("weekends except 1..20", [24, 25]),
        ("Sat..Mon & 1..7", [3, 4, 5]),
        ("not (2..30)", [1]),
    ],
)
def test_day_sets(selection, days):
    extra = "holidays: [JP, 2027-04-06]"
    rule = only_rule(f"avoid N on {selection}", period="2027-04", extra=extra)
    assert [day + 1 for day in rule.days] == days


def test_days_of_the_month_follow_a_period_across_months():
    rule = only_rule("avoid N on 30..1", period="2027-04-29..2027-05-02")
    assert rule.days == (1, 2)


def test_clauses_come_in_any_order():
    one = only_rule('"Label": staff D 1..2 for A on Mon soft 3 up to 1  # why')
    other = only_rule("staff D 1..2 soft 3 up to 1 on Mon for A")
    assert (one.label, one.statement.band, one.soft) == ("Label", Band(1, 2), Soft(3, 1))
    assert (one.statement, one.days, one.soft) == (other.statement, other.days, other.soft)


def test_a_name_may_start_with_a_keyword():
    rule = only_rule("avoid note for forest, online", shifts="[note]", nurses="[forest, online]")
    assert rule.nurses == ("forest", "online")


def test_a_let_may_follow_its_use_and_serve_any_kind():
    ward = make_ward("avoid late for pair on start\nlet late = N\nlet pair = A\nlet start = 5..6")
    (rule,) = ward.rules
    assert (rule.statement.shifts, rule.nurses, rule.days) == ({"N"}, ("A",), (0, 1))


def test_composed_and_decomposed_names_are_one():
    assert only_rule("avoid N for Zoe\u0308", nurses="[Zo\u00eb]").nurses == ("Zo\u00eb",)


def test_lines_and_columns_are_those_of_the_file():
    (error,) = errors_of("# title\n" + ward_text("forbid N D\n\n# note\nforbid N  wrok"))
    assert (error.span.line, error.span.column, error.span.text) == (9, 13, "wrok")
    assert error.hint == "did you mean 'work'?"


def test_used_files_are_found_beside_their_user_and_read_once(write):
    write("shared/base.rules", "count N at most 2 soft\n")
    write("shared/more.rules", '# more\nuse "base.rules"\nforbid N D\n')
    path = write("ward.yaml", ward_text('use "shared/more.rules"\nuse "shared/base.rules"'))
    places = [(rule.span.file.rpartition("/")[2], rule.span.line) for rule in load(path).rules]
    assert places == [("base.rules", 1), ("more.rules", 3)]


def test_a_circle_of_uses_is_an_error(write):
    write("a.rules", 'use "b.rules"')
    write("b.rules", 'use "a.rules"')
    with pytest.raises(InputError, match="leads back to itself"):
        load(write("ward.yaml", ward_text('use "a.rules"')))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encodings_and_line_ends(write, encoding):
    text = ward_text("avoid N for 佐々木", nurses="[佐々木]").replace("\n", "\r\n")
    assert load(write("ward.yaml", text.encode(encoding))).rules[0].nurses == ("佐々木",)


def test_a_later_format_is_refused():
    assert parse("format: 1\n" + ward_text("")).name == "ward"
    assert [error.code for error in errors_of("format: 2\n" + ward_text(""))] == ["unknown-format"]


def test_history_from_a_roster_file(write):
    write("march.csv", "nurse,2027-04-03,2027-04-04,2027-04-05\nA,N,off,D\nLeft,D,D,D\n")
    ward = load(write("ward.yaml", ward_text("", extra="history: march.csv")))
    assert ward.nurses[0].history == ("N", "off")
    assert [warning.code for warning in ward.warnings] == ["history-stranger"]


def test_history_of_the_wrong_month_is_refused(write):
    write("march.csv", "nurse,2027-03-03,2027-03-04\nA,N,off\n")
    with pytest.raises(InputError, match="must hold 2027-04-04"):
        load(write("ward.yaml", ward_text("", extra="history: march.csv")))


@pytest.mark.parametrize(
    "word", sorted(set(re.findall(r'"([a-z]+)" END', bundled.grammar())) - {"any"})
)
def test_any_keyword_can_be_spelt_as_a_name(word):
    name = quote(word)
    rules = f"forbid {name} {name}\nhours {name} at most 1\ncount {name} {name} at most {name}"
    rules += f"\nafter {name} {name} require {name} {name} for {name}\nbalance {name} within 1"
    ward = make_ward(rules, shifts=f"{{{word}: {{hours: 1}}}}", nurses=f"[{word}]")
    assert len(ward.rules) == 5
