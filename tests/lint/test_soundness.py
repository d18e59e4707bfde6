"""An error is a proof: on seeded tiny wards, lint never rules out a roster that exists."""

import os
import random
import re
from dataclasses import replace

import pytest
from helpers.lint_wards import LintWard
from helpers.random_wards import STATEMENTS, RandomWard
from helpers.support import make_ward, parse, solve_here, valid_rosters

from nsp_dsl import lint
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.rules import Assign

SCALE = int(os.environ.get("NSP_SEEDS", "3"))
WIDE = int(os.environ.get("NSP_WIDE", "0"))
RANDOM_WARDS = 2 * WIDE or 80 * SCALE
THEMED_WARDS = WIDE // 4 or 20 * SCALE
ENUMERATED_WARDS = WIDE // 10 or 3 * SCALE


def errors_in(ward):
    return [found for found in lint(ward) if found.severity == "error"]


def only_cited(ward, error):
    """The ward with just the rules that an error cites. Other requests still unlock shifts."""
    cited, kept = {error.span, *error.related}, []
    for rule in ward.rules:
        if rule.span in cited:
            kept.append(rule)
        elif isinstance(rule.statement, Assign):
            kept.append(replace(rule, statement=replace(rule.statement, shifts=ward.every)))
    return replace(ward, rules=tuple(kept))


@pytest.mark.parametrize("part", range(4))
def test_the_lines_that_an_error_cites_have_no_roster(part):
    seeds, caught = range(part, RANDOM_WARDS, 4), 0
    for seed in seeds:
        if seed % 5:
            maker = RandomWard(f"lint {seed}")
            text = maker.text(STATEMENTS[seed % len(STATEMENTS)], False, seed % 3 > 0, hardness=0.7)
        else:
            text = LintWard(f"cited {seed}").any_text()
        ward = parse(text)
        errors = errors_in(ward)
        caught += bool(errors)
        for error in errors:
            assert solve_here(only_cited(ward, error), "sat") == ("infeasible", None), (text, error)
    assert len(seeds) / 5 < caught < len(seeds)


def test_a_shortage_of_weekends_is_never_claimed_on_a_ward_that_has_a_roster():
    caught = 0
    for seed in range(THEMED_WARDS):
        pick = random.Random(seed).choice
        clause = pick(["", "", "for g", "on 10..17", "soft up to 1"])
        joins = pick(["", "", ", from: 2027-04-11", ", until: 2027-04-17"])
        ward = parse(f"""
period: 2027-04-{pick(["03", "04", "05"])}..2027-04-{pick([17, 18, 25])}
shifts: [D, N]
nurses: {{A: [g], B: [g], C: [h], E: {{groups: [h]{joins}}}}}
rules: |
  staff D {pick([1, 2, 3])} on {pick(["Sat", "Sun", "weekends", "10..11"])}
  staff N 1 {pick(["", "for g", "for h on Sun", "soft"])}
  weekends {pick(["off", "off|N"])} at least {pick([1, 2])} {clause}
""")
        if any(error.code == "weekends-short" for error in errors_in(ward)):
            caught += 1
            assert solve_here(ward, "cpsat")[0] == "infeasible", seed
    assert caught > THEMED_WARDS // 12


def test_two_minimums_that_crowd_each_other_out_are_caught_exactly():
    caught = 0
    for seed in range(THEMED_WARDS):
        pick = random.Random(seed).choice
        rules = [
            pick(
                ["after N require off", "forbid (not D) N", "forbid N D", "interval N at least 2"]
            ),
            f"count {pick(['D', 'off', 'D|N'])} at least {pick([3, 4, 5])}",
            f"count N at least {pick([2, 3])} {pick(['', '', 'soft up to 1', 'on 6..10'])}",
            f"assign {pick(['off', 'D'])} on {pick([5, 8, 11])}",
        ]
        ward = make_ward("\n".join(rules), extra=pick(["", "history: {A: D N}"]))
        errors = errors_in(ward)
        assert bool(errors) == (solve_here(ward, "sat")[0] == "infeasible"), rules
        caught += any("but with" in error.message for error in errors)
    assert caught > THEMED_WARDS // 25


def test_the_cells_ranges_and_certain_penalties_hold_for_every_roster():
    narrowed = 0
    for seed in range(ENUMERATED_WARDS):
        text = RandomWard(f"facts {seed}").text(random.Random(seed).choice(STATEMENTS), False, True)
        ward = parse(text)
        facts, rosters = Facts(ward), valid_rosters(ward)
        for lines in rosters:
            for line, study in zip(lines, facts.ranged_studies.values(), strict=True):
                cells = [ward.codes.index(code) for code in line]
                assert study.allowed[range(len(line)), cells].all(), text
                for measure, reach in zip(facts.measures, study.measure_ranges, strict=True):
                    assert reach.least <= facts.weights(measure)[cells].sum() <= reach.most, text
        if rosters:
            matches = [re.search(r"of (\d+) certain", found.message) for found in lint(ward)]
            certain = sum(int(match[1]) for match in matches if match)
            assert certain <= min(map(sum, rosters.values())), text
            narrowed += facts.domains != facts.given
    assert narrowed > 0
