"""`--relax` breaks the hard rules by the fewest units, and says that it did."""

import json
import math
import os

from helpers.random_wards import STATEMENTS, RandomWard
from helpers.support import all_rosters, make_ward, parse, solve_here, ward_text

from nsp_dsl import solve
from nsp_dsl.check.score import score
from nsp_dsl.explain.relax import relaxed
from nsp_dsl.ward.hardness import with_hard_rules_alike

SEEDS = range(int(os.environ.get("NSP_WIDE", "0")) // 10 or len(STATEMENTS))


def units_broken(ward, roster):
    """Absences and `on_request` are not relaxed, so a roster that breaks them is out."""
    hard = [violation for violation in score(ward, roster).violations if violation.hard]
    if any(violation.rule not in ward.rules for violation in hard):
        return math.inf
    allowed = sum(violation.rule.soft.up_to for violation in hard if violation.rule.soft)
    return sum(violation.amount for violation in hard) - allowed


def test_relaxing_breaks_the_fewest_units():
    impossible = 0
    for seed in SEEDS:
        statement = STATEMENTS[seed % len(STATEMENTS)]
        text = RandomWard(f"relax {seed}").text(statement, seed % 2, True, hardness=0.7)
        ward = parse(text)
        if any(rule.soft is None or rule.soft.up_to is not None for rule in ward.rules):
            fewest = min(units_broken(ward, roster) for roster in all_rosters(ward))
            _, penalties = solve_here(relaxed(with_hard_rules_alike(ward)), "cpsat")
            assert penalties[0] == fewest, text
            impossible += fewest > 0
    assert impossible > len(SEEDS) / 5


def test_a_roster_is_marked_as_relaxed_only_if_it_breaks_a_hard_rule(write, run):
    ward = write("w.yaml", ward_text("staff D 1\nassign off on 6\ncount D 0 soft"))
    status, out, _ = run("solve", ward, "--relax", "--json", "-o", "r.json")
    found = json.loads(out)
    assert (status, found["status"], found["relaxed"], found["penalty"]) == (
        1,
        "infeasible",
        True,
        6,
    )
    assert [violation["line"] for violation in found["violations"] if violation["hard"]] == [5]
    assert "RELAXED" in run("solve", ward, "--relax").out
    result = solve(make_ward("staff D 1 soft 2\navoid D on 6"), relax=True)
    assert (result.status, result.penalty, result.bound, result.relaxed) == ("optimal", 2, 2, None)
