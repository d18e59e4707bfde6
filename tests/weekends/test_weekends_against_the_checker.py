"""Weekends, days and sums: every model of them agrees with the checker, on seeded wards."""

import os
import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from math import inf

import numpy as np
import pytest
from backends.test_against_brute_force import assert_model_is
from check import test_endings as endings
from helpers.support import IS_WIDE, ROOT, outcome, parse, solve_here, valid_rosters, ward_text
from helpers.weekend_wards import FORMS, WeekendWard

from nsp_dsl import lint
from nsp_dsl.change.remainder import remainder
from nsp_dsl.check.score import score
from nsp_dsl.columns.decomposition import decompose
from nsp_dsl.columns.penalties import Aim
from nsp_dsl.formats.text import Source
from nsp_dsl.report import words, words_ja
from nsp_dsl.report.rule_words import rule_lines
from nsp_dsl.ward import rules
from nsp_dsl.ward.outlook import Outlook
from nsp_dsl.writing.formatter import formatted
from nsp_dsl.writing.next_ward.handover import handover
from nsp_dsl.writing.next_ward.text import next_text

SEEDS = range(int(os.environ.get("NSP_SEEDS", 24 if IS_WIDE else 1)))
each_form = pytest.mark.parametrize("form", FORMS)


@each_form
def test_the_model_and_lint_agree_with_brute_force(form):
    for seed in SEEDS:
        number = FORMS.index(form) + seed
        maker = WeekendWard(f"{form} {seed}")
        if not IS_WIDE and maker.days > 2:  # a day less is several times fewer rosters
            maker.days, maker.start = maker.days - 1, maker.start + timedelta(1)
        text = maker.text(form, number % 2, number % 3)
        ward = parse(text)
        penalties = valid_rosters(ward)
        assert_model_is(ward, penalties, text)
        solver = ("sat", "cpsat", "mip")[number % 3]
        assert solve_here(ward, solver) == outcome(penalties), text
        assert not (penalties and any(found.severity == "error" for found in lint(ward))), text
        assert formatted(Source("ward.yaml", text)), text


def long_ward(form, seed, days):
    """A ward with just this form and some later requests, so that nothing hides a wrong cost."""
    maker = WeekendWard(f"long {form} {seed}", days)
    maker.minding_endings = 0
    rule = maker.rule(form, soft=seed % 4 != 3)
    maker.rule = lambda word, soft: ""
    text = maker.text(form, soft=False, history=seed % 3)
    return text.replace("rules: |\n", f"rules: |\n  {rule}\n")


def random_roster(ward, draw):
    """With long runs, and no shift that a nurse may not have."""
    roster = {}
    for nurse in ward.nurses:
        codes, line = [code for code in ward.codes if code not in ward.on_request], []
        for when in ward.period.dates:
            code = line[-1] if line and draw.random() < 0.4 else draw.choice(codes)
            line.append(code if nurse.first <= when <= nurse.last else "off")
        roster[nurse.name] = line
    return roster


def pinned(ward, roster):
    """The ward with rules that leave it only this roster."""
    span, pins = ward.rules[0].span, []
    for name, line in roster.items():
        for code in set(line):
            days = tuple(day for day, held in enumerate(line) if held == code)
            others = rules.Avoid(ward.every - {code})
            pins.append(rules.Rule(others, (name,), days, None, span, "pin"))
    return replace(ward, rules=(*ward.rules, *pins))


def truth(ward, roster):
    found = score(ward, roster)
    return tuple(map(found.penalty_at, ward.priorities)) if found.valid else None


@each_form
def test_over_several_weekends_the_model_and_the_columns_cost_what_the_checker_does(form):
    for seed in (FORMS.index(form) + each for each in SEEDS):
        text, draw = long_ward(form, seed, days=20 + seed % 9), random.Random(seed)
        ward = parse(text)
        ward = replace(ward, rules=tuple(r for r in ward.rules if not r.text.startswith("assign")))
        problem = decompose(ward, Aim(ward.priorities[0], inf))
        if form in ("weekends with", "weekend runs", "whole", "identical", "lieu"):
            assert problem.is_exact, text
        for attempt in range(8):
            roster = random_roster(ward, draw)
            expected, story = truth(ward, roster), f"{text}\n{roster}"
            if problem:
                schedules = np.array(
                    [list(map(ward.codes.index, line)) for line in roster.values()]
                )
                cost, paid = problem.strict_cost(schedules), expected[0] if expected else inf
                assert cost == paid if problem.is_exact else cost <= paid, story
            if attempt < 2:
                assert solve_here(pinned(ward, roster), "sat")[1] == expected, story
        for violation in score(ward, roster).violations:
            assert words.describe(violation, ward, roster)
            assert words_ja.describe(violation, ward, roster)
            assert all(rule_lines(violation.rule, ward))
        # A repair's model is of the days that are left.
        first = draw.randrange(1, ward.period.length)
        rest, left = remainder(ward, roster, first), {n: line[first:] for n, line in roster.items()}
        if rest.rules:
            assert solve_here(pinned(rest, left), "sat")[1] == truth(rest, left), (first, story)


def units_by_nurse(ward, roster):
    units = Counter()
    for found in score(replace(ward, outlook=Outlook()), roster).violations:
        statement = found.rule.statement
        starts_again = isinstance(statement, rules.Balance | rules.Average) or (
            isinstance(statement, rules.Count | rules.Total) and not statement.window
        )
        if not starts_again and not found.rule.text.startswith("assign"):
            units[found.nurses] += found.amount
    return units


@pytest.mark.parametrize(
    "rule",
    [
        "weekends with work at most 1 in any 2 weeks",
        "consecutive weekends with D 2..2",
        "whole weekends",
        "identical weekends",
        "after D on Sun, Tue require off within 9 days one for one",
        "total count D 3..5 per week",
        "together work at most 1 for A with B per week",
        "count distinct work at most 1 per week",
        "count off at least 5 per 14 days pro rata",
        "avoid N during 00:00-24:00 on every other Sat, day after 2027-03-31",
    ],
)
def test_chained_periods_score_as_one_long_ward(rule):
    for seed in SEEDS:
        draw = random.Random(f"{rule} {seed}")
        days, weekend = draw.randint(10, 15), draw.choice(["Sat..Sun", "Fri 20:00..Mon 08:00"])
        text = first_text = (
            f"period: 2027-03-22..{day_text(days - 1)}\n"
            "shifts: {D: {time: 07:00-19:00}, N: {time: 19:00-07:00}}\n"
            "nurses: {A: {}, B: {from: 2027-03-28}}\n"
            f"rules: |\n  weekend {weekend}\n  {rule} soft\n"
            "  counter worked = weekends with work\n  counter anew = D per month\n"
        )
        long = parse(text.replace(day_text(days - 1), day_text(3 * days - 1), 1))
        whole, units = random_roster(long, draw), Counter()
        for first in range(0, 3 * days, days):
            ward = parse(text)
            roster = {name: line[first : first + days] for name, line in whole.items()}
            units, handed = units + units_by_nurse(ward, roster), handover(ward, roster)
            text = next_text(Source("ward.yaml", text), ward, handed, ROOT).text
        assert units == units_by_nurse(long, whole), (first_text, whole)
        assert handed.totals == handover(long, whole).totals, (first_text, whole)


def day_text(day):
    return str(date(2027, 3, 22) + timedelta(day))


# Wednesday to Friday, under rules that some endings cannot keep over the weekend.
ENDINGS = [
    "weekend Fri..Sun\nwhole weekends\nconsecutive work at most 3",
    "weekend Fri..Sun\nidentical weekends\nforbid N N N",
    "consecutive weekends with N at most 1\nconsecutive N at least 2",
    "consecutive weekends with N at least 2\nforbid D any N\nforbid D N",
    "weekends with work at most 0 per week\nafter N require work",
    "count distinct work at most 1 per week\nafter N require D",
    "after N require D within 3 days one for one\navoid D on Sun, Mon",
]


def test_dead_ends_are_found_and_lowered_as_for_other_rules(monkeypatch):
    def text(number):
        history = "history: {A: off off off off off off off N N off off}"
        return ward_text(ENDINGS[number], "2027-04-07..2027-04-09", extra=history)

    monkeypatch.setattr(endings, "random_text", text)
    monkeypatch.setattr(endings, "SEEDS", range(len(ENDINGS)))
    endings.test_lowering_forbids_the_endings_that_the_checker_does()
    endings.test_a_dead_end_is_an_ending_that_no_longer_roster_keeps()
