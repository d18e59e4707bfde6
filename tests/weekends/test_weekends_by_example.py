"""Weekends, days and sums in messages, fixes, the next period and repairs."""

import pytest
from helpers.explaining import opened
from helpers.support import ROOT, errors_of, make_ward, parse, run_here, ward_text

from nsp_dsl import Fix, check, lint, load, repair
from nsp_dsl.explain.atoms import hard_problem
from nsp_dsl.explain.conflict import conflicts
from nsp_dsl.formats.text import Source
from nsp_dsl.lsp.symbols import kind_after
from nsp_dsl.report import words, words_ja
from nsp_dsl.writing.amend.files import Amender
from nsp_dsl.writing.formatter import formatted
from nsp_dsl.writing.next_ward.handover import handover
from nsp_dsl.writing.next_ward.text import next_text

SECTIONS = {
    "period": "2027-04-05..2027-04-18",
    "shifts": "{D: {time: 07:00-15:00}, N: {time: 23:00-07:00}}",
    "nurses": "{A: {fte: 1, mentor: B}, B: {fte: 0.5, from: 2027-04-12}}",
}


def line(cells):
    return [code.replace(".", "off") for code in cells]


ROSTER = {"A": line("....ND.DD...DN"), "B": line(".......DD.....")}
# A rule that this roster breaks, the violation in both languages, and the rules that allow it.
BROKEN = [
    (
        "weekends with work at most 1 for A",
        "A has 2 weekends with work: 1 over",
        "A: 勤務のある週末が1回超過",
        ["weekends with work at most 2 for A"],
    ),
    (
        "consecutive weekends with work at most 1 for A",
        "A has 2 weekends in a row with work from Sat 10 Apr to Sun 18 Apr: 1 too many",
        "A: 4月10日(土)〜4月18日(日)に勤務のある週末が2回連続（1回超過）",
        ["consecutive weekends with work at most 1 for A on not 2027-04-17..2027-04-18"],
    ),
    (
        "whole weekends for A",
        "A has a split weekend, D off, from Sat 10 Apr to Sun 11 Apr",
        "A: 4月10日(土)〜4月11日(日)の週末が「D off」（勤務と休みが混在）",
        ["whole weekends for A on not 2027-04-10..2027-04-11"],
    ),
    (
        "consecutive N at least 2 cut at edges on Sun",
        "A has a run of 1 day of N on Sun 18 Apr: 1 too few",
        "A: 4月18日(日)にNが1日連続（1日不足）",
        [
            "consecutive N at least 2 cut at edges on Sun for all except A",
            "consecutive N at least 2 cut at edges on Sun except 2027-04-18 for A",
        ],
    ),
    (
        "avoid N during 00:00-24:00 for A on 10, 11",
        "A has N on Fri 9 Apr",
        "A: 4月9日(金)が「N」",
        ["avoid N during 00:00-24:00 for A on 11"],
    ),
    (
        "after D on 12, 13 require N within 6 days one for one for B",
        "B has no day of N in lieu of Mon 12 Apr",
        "B: 4月12日(月)の代わりのNがありません",
        ["after D on 13 require N within 6 days one for one for B"],
    ),
    (
        "total hours at most 40 per week",
        "In total, the roster has 48h of work from Mon 12 Apr to Sun 18 Apr: 8h over",
        "合計で4月12日(月)〜4月18日(日)の勤務が8時間超過",
        ["total hours at most 48 per week"],
    ),
    (
        "together D for A with mentor at least 3",
        "A shares 2 days of D with B: 1 short",
        "A・Bが一緒のDが1回不足",
        ["together D for A with mentor at least 2"],
    ),
    (
        "count distinct work at most 1 for A",
        "A has 2 kinds of work: 1 over",
        "A: 勤務の種類が1回超過",
        ["count distinct work at most 2 for A"],
    ),
    (
        "hours at least 48 pro rata for B",
        "B has 16h of work: 8h short",
        "B: 勤務が8時間不足",
        ["hours at least 32 pro rata for B"],
    ),
    (
        "count N - D -1..1 for A",
        "A has 1 day too few of N",
        "A: Nが1回不足",
        ["count N - D between -1 - 1 and 1 for A"],
    ),
]


@pytest.mark.parametrize(("rule", "english", "japanese", "eased"), BROKEN, ids=range(len(BROKEN)))
def test_a_violation_is_put_into_words_and_can_be_allowed(rule, english, japanese, eased):
    text = ward_text(rule, **SECTIONS)
    ward = parse(text)
    (violation,) = check(ward, ROSTER).violations
    assert words.describe(violation, ward, ROSTER) == english
    assert words_ja.describe(violation, ward, ROSTER) == japanese
    (edit,) = Amender(ward, opened(text)).with_edits(Fix((violation,), ROSTER, ())).edits
    assert list(edit.rules) == eased


@pytest.mark.parametrize(
    ("rule", "eased"),
    [
        ("average count c at most 0 for A", "average count c at most 3 for A"),
        ("count c 1 for A", "count c 1..3 for A"),
    ],
)
def test_a_new_limit_holds_on_both_sides_of_a_restart(rule, eased):
    text = ward_text(f"counter c = D per week\n{rule}", **SECTIONS)
    ward = parse(text)
    fix = Fix(check(ward, ROSTER).violations, ROSTER, (ward.rules[0].span,))
    (edit,) = Amender(ward, opened(text)).with_edits(fix).edits
    assert edit.rules == (eased,)


def test_a_split_weekend_that_began_in_the_history_can_be_allowed():
    text = ward_text("whole weekends", "2027-04-04..2027-04-06", extra="history: {A: D}")
    ward, roster = parse(text), {"A": line("...")}
    fix = Fix(check(ward, roster).violations, roster, ())
    (edit,) = Amender(ward, opened(text)).with_edits(fix).edits
    assert edit.rules == ("whole weekends on not 2027-04-03..2027-04-04",)


def test_the_days_of_an_avoid_by_the_clock_do_not_imply_each_other():
    ward = make_ward("avoid work during 06:00-24:00 for A", **SECTIONS)
    assert "implied-rule" not in {found.code for found in lint(ward)}


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("weekend Mon..Sun", "a weekend must hold a noon, and lie within 5 days"),
        ("weekend Fri..Sun\nweekend Sat..Mon", "A has two weekends"),
        ("avoid N on every 2 weeks", "this needs a day to start from"),
        ("avoid N on every 0 days from 2027-04-05", "days cannot be 0 apart"),
        ("avoid N for last Fri", "'last Fri' picks days, but nurses are needed here"),
        ("avoid N for years > 2", "no nurse has an attribute 'years' that is a number"),
        ("staff N 1 on granted off", "granted days are each nurse's own"),
        ("staff N 1 soft fte", "this rule is about several nurses at once"),
        ("avoid N soft fte", "B's weight is not a whole number"),
        ("avoid N soft sqared", "'sqared' is not a keyword"),
        ("hours weekends with work at most 8", "'hours' takes shifts"),
        ("hours N", "expected a band"),
        ("hours at most 3 days", "this rule does not count days"),
        ("rest at least 2 days", "2 days is not a whole number of minutes"),
        ("consecutive N at least -1", "expected a number, but found '-1'"),
        ("after N N require off one for one", "'one for one' gives one day for one day"),
        ("counter c = N in any 7 days", "'in any 7 days' has no meaning here"),
        ("counter c = distinct work", "kinds of shift cannot be added up"),
        ("staff N 1 pro rata", "'pro rata' has no meaning here"),
    ],
)
def test_a_mistake_is_named(rules, message):
    (error,) = errors_of(ward_text(rules, **SECTIONS))
    assert error.message.startswith(message)


def test_a_counter_that_restarts_leaves_the_new_year_possible_and_one_that_does_not_is_cited():
    def january(counter):
        text = ward_text(
            f"staff D 1\ncounter sundays = work on Sun {counter}\ncount sundays at most 37",
            "2027-12-25..2027-12-31",
            "[D]",
            "[Ada, Bea]",
            "carried:\n  Ada: {sundays: 37}\n  Bea: {sundays: 36}",
        )
        ward, roster = parse(text), {"Ada": line("D.DD..D"), "Bea": line(".D..DD.")}
        return parse(next_text(Source("ward.yaml", text), ward, handover(ward, roster), ROOT).text)

    restarted, stuck = january("per year"), january("")
    assert [nurse.numbers["sundays"] for nurse in restarted.nurses] == [0, 0]
    assert not [found for found in lint(restarted) if found.severity == "error"]
    (error,) = (found for found in lint(stuck) if found.severity == "error")
    assert "Bea starts with sundays: 37 from 'carried'" in error.message
    assert {nurse.carried_span for nurse in stuck.nurses} <= set(error.related)
    *_, finding = conflicts(hard_problem(stuck), deadline=float("inf"))
    assert ["'carried'" in note for note in finding.conflict.notes] == [True, True]


def test_the_next_period_keeps_the_day_after_its_eve_and_retires_other_past_days():
    text = ward_text("avoid N on day after (10, 18)\navoid D on day before 12", **SECTIONS)
    ward = parse(text)
    after = parse(next_text(Source("ward.yaml", text), ward, handover(ward, ROSTER), ROOT).text)
    assert [(rule.text, rule.days) for rule in after.rules] == [
        ("avoid N on day after (2027-04-18)", (0,))
    ]


def test_a_day_before_leave_in_the_next_period_is_in_this_one():
    ward = make_ward("assign off on 2027-04-12\navoid N on day before granted off")
    assert [rule.days for rule in ward.rules] == [(6,)]


@pytest.mark.parametrize(
    "rule",
    [
        "whole weekends",
        "consecutive weekends with D at least 2 cut at edges",
        "consecutive weekends with off at most 0",
        "total count D at least 4",
        "weekends with D at least 2",
    ],
)
def test_what_a_sick_call_breaks_is_excused(rule, monkeypatch, tmp_path):
    monkeypatch.setattr("nsp_dsl.change.repair.run", run_here)
    posted = {"A": line(".....DD.....DD")}
    sick = "assign off on 18" if rule.startswith("whole") else "assign off on 17..18"
    (tmp_path / "ward.yaml").write_text(ward_text(rule, SECTIONS["period"], "[D]"))
    ward = load(tmp_path / "ward.yaml", rules=[sick])
    result = repair(ward, posted, start=ward.period.date_of(12), solver="sat")
    assert result.status == "optimal"
    assert result.roster["A"][-1] == "off"


def test_fmt_tidies_the_new_forms():
    rules = """
        Weekend Fri 16:00 .. Mon 06:00
        TOTAL  hours >=  11 hours for fte  >= 1
        count D - N  -1 .. 1
    """
    tidied = formatted(Source("ward.yaml", ward_text(rules, **SECTIONS)))
    assert tidied.splitlines()[-3:] == [
        "  weekend Fri 16:00..Mon 06:00",
        "  total hours >= 11 hours for fte >= 1",
        "  count D - N -1..1",
    ]


def test_the_editor_knows_what_kind_of_name_comes_next():
    starts = ["balance weekends with ", "together N with ", "avoid N on granted ", "avoid N soft "]
    assert list(map(kind_after, starts)) == ["shift", "nurse", "shift", "number"]
