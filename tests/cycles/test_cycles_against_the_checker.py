"""Cyclic wards: the checker agrees with plain wards, and every model agrees with the checker."""

import os
import random
from dataclasses import replace
from datetime import date, timedelta
from math import inf

import numpy as np
import pytest
from backends.test_against_brute_force import assert_model_is
from helpers.cyclic_wards import CYCLIC_FORMS, cyclic_ward
from helpers.searches import run_auto
from helpers.support import IS_WIDE, METHODS, make_ward, outcome, solve_here, valid_rosters
from weekends.test_weekends_against_the_checker import pinned, random_roster, truth

from nsp_dsl import lint
from nsp_dsl.check.score import score
from nsp_dsl.columns.decomposition import decompose
from nsp_dsl.columns.penalties import Aim
from nsp_dsl.explain.relax import relaxed
from nsp_dsl.lowering.model import lower
from nsp_dsl.report import words, words_ja
from nsp_dsl.report.marks import Marks
from nsp_dsl.ward.outlook import Outlook

SEEDS = range(int(os.environ.get("NSP_SEEDS", 24 if IS_WIDE else 1)))
KINDS = ("true", "rotating")
TIMED = "{D: {time: 07:00-19:00}, N: {time: 19:00-07:00}}"
# These judge each day by itself, or only choose days and weights. Other forms' wards hold them too.
WITHIN_A_DAY = ("staff", "staff sum", "assign", "avoid", "apart", "together", "if", "weight")
each_form = pytest.mark.parametrize(
    "form", [form for form in CYCLIC_FORMS if IS_WIDE or form not in WITHIN_A_DAY]
)


def seeds_of(form):
    return (CYCLIC_FORMS.index(form) + seed for seed in SEEDS)


def assert_columns_cost_no_more(ward, rosters, text):
    """Their bound holds if no roster costs them more than it does. If exact, it is the same."""
    problem = decompose(ward, Aim(ward.priorities[0], inf))
    for roster, penalties in rosters if problem else ():
        schedules = np.array([list(map(ward.codes.index, line)) for line in roster.values()])
        cost, paid = problem.strict_cost(schedules), penalties[0] if penalties else inf
        assert cost == paid if problem.is_exact else cost <= paid, (text, roster)


@each_form
def test_every_solver_and_lint_agree_with_brute_force(form):
    for seed in seeds_of(form):
        ward, text = cyclic_ward(form, seed, KINDS[seed % 2])
        penalties = valid_rosters(ward)
        assert_model_is(ward, penalties, text)
        solver, options = list(METHODS.values())[seed // 2 % 3]
        assert solve_here(ward, solver, **options) == outcome(penalties), text
        assert not (penalties and any(found.severity == "error" for found in lint(ward))), text
        rosters = (
            (dict(zip(ward.nurse_named, lines, strict=True)), paid)
            for lines, paid in penalties.items()
        )
        assert_columns_cost_no_more(ward, rosters, text)
        if not IS_WIDE and seed % 3:
            continue
        best = run_auto(ward)
        found = best.status, best.best and tuple(best.best.penalties.values())
        assert (found, list(best.failures)) == (outcome(penalties), []), text


@each_form
def test_over_whole_weeks_the_model_and_the_columns_cost_what_the_checker_does(form):
    for seed in seeds_of(form):
        ward, text = cyclic_ward(form, seed, KINDS[1 - seed % 2], days=(7, 14)[seed // 2 % 2])
        rosters = [random_roster(ward, random.Random(f"{seed} {at}")) for at in range(4)]
        assert_columns_cost_no_more(ward, [(each, truth(ward, each)) for each in rosters], text)
        assert solve_here(pinned(ward, rosters[0]), "sat")[1] == truth(ward, rosters[0]), text
        violations = score(ward, rosters[0]).violations
        assert {when for _, when in Marks(ward, rosters[0], violations).cells} <= {
            *ward.period.dates
        }
        for violation in violations:
            assert words.describe(violation, ward, rosters[0])
            assert words_ja.describe(violation, ward, rosters[0])


@pytest.mark.parametrize(
    "price", ["", "soft", "soft squared", "soft 3 once", "soft up to 2", "soft squared up to 6"]
)
def test_runs_that_fill_the_ring_or_outgrow_it(price):
    for band, clauses, cyclic in [
        ("at most 1", "", "rotating"),
        ("2..3", "for A, C on 5", "rotating"),
        ("7..9", "", "rotating"),
        ("at most 0", "", "true"),
    ]:
        ward = make_ward(
            f"consecutive D {band} {clauses} {price}",
            period="2027-04-05..2027-04-06",
            shifts="[D]",
            nurses="[A, B, C]",
            extra=f"cyclic: {cyclic}",
        )
        for each in (ward, relaxed(ward)):
            assert_model_is(each, valid_rosters(each), (band, clauses, cyclic))
        assert lower(ward).flat().size < 100


def weeks(rule, number, cyclic="false"):
    """From a Sunday, so that a weekend lies across the wrap."""
    end = date(2027, 4, 4) + timedelta(7 * number - 1)
    extra = f"cyclic: {cyclic}"
    ward = make_ward(rule, period=f"2027-04-04..{end}", shifts=TIMED, nurses="[A, B]", extra=extra)
    return replace(ward, outlook=Outlook())


@pytest.mark.parametrize(
    "rule",
    [
        "consecutive work 2..3 soft squared",
        "interval N 2..4 on weekdays soft 3 once",
        "forbid N any{16} D on Fri..Sun soft",
        "after N D require (off on weekdays) within 3 days soft",
        "after work on Sat..Mon require off within 4 days one for one soft",
        "rest at least 30h after N N soft",
        "rest at least 48h per week soft",
        "count N off at least 3 in any 20 days soft",
        "count off at least 2 per week after N soft squared",
        "hours at most 100 on Tue..Sun in any 3 weeks soft",
        "total count D 9..10 per 2 weeks soft",
        "weekends with N at most 1 in any 3 weeks soft",
        "consecutive weekends with N 2..2 soft",
        "whole weekends soft",
        "identical weekends soft",
        "avoid N during 00:00-24:00 on Sun soft",
        "avoid D on day before Sun soft",
        "staff work 1 during 22:00-10:00 on Sat, Mon soft",
    ],
)
@pytest.mark.parametrize("cyclic", KINDS)
def test_a_turn_costs_what_it_adds_to_a_long_plain_ward(rule, cyclic):
    """Two more turns bring both nurses back to their lines, so the edges cost the same."""
    ward, short, long = weeks(rule, 2, cyclic), weeks(rule, 8), weeks(rule, 12)
    for seed in SEEDS:
        roster = random_roster(ward, random.Random(f"{rule} {seed}"))
        one, other = roster["A"], roster["B"]
        one[6:8], one[3], other[6:8], other[3] = (
            ["off", "off"],
            "N",
            ["off", "off"],
            "N",
        )  # no endless run
        rings = (
            {"A": one + other, "B": other + one}
            if ward.rotation
            else {"A": 2 * one, "B": 2 * other}
        )
        lived = [
            score(plain, {name: turns * ring for name, ring in rings.items()}).penalty
            for plain, turns in ((short, 2), (long, 3))
        ]
        assert lived[1] - lived[0] == 2 * score(ward, roster).penalty, roster
        if "per 2 weeks" not in rule:
            a_week_on = {name: ring[7:21] for name, ring in rings.items()}
            assert score(ward, a_week_on).penalty == score(ward, roster).penalty, roster


def test_a_hard_limit_keeps_squared_runs_short_in_the_model():
    rules = "consecutive D at most 1 soft squared\nconsecutive work at most 4"
    sections = {"shifts": "[D]", "nurses": "[A, B]", "extra": "cyclic: rotating"}
    ward = make_ward(rules, period="2027-04-05..2027-04-08", **sections)
    assert_model_is(ward, valid_rosters(ward), rules)
    assert lower(make_ward(rules, period="2027-04", **sections)).flat().size < 500
