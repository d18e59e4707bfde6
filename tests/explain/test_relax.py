"""`--relax` breaks the hard rules least, in their order, and says what it did."""

import json
import os
import random
import re
import time
from dataclasses import replace
from itertools import islice

import pytest
from helpers.explaining import Latest, units
from helpers.random_wards import STATEMENTS, RandomWard
from helpers.support import all_rosters, make_ward, parse, solve_here, ward_text

from nsp_dsl import InputError, solve
from nsp_dsl.check.score import score
from nsp_dsl.explain import relax
from nsp_dsl.explain.head_start import head_starts
from nsp_dsl.explain.maxsat import MaxSat
from nsp_dsl.ward.hardness import hard_priority

SEEDS = range(int(os.environ.get("NSP_WIDE", "0")) // 10 or len(STATEMENTS))
LEAVE = "{D: {}, N: {}, AL: {leave: true, on_request: true}}"


def best_by_brute_force(ward):
    """The units at each hard priority, and then the penalties."""
    broken = [(found, roster) for roster in all_rosters(ward) if (found := units(ward, roster))]
    fewest = min(found for found, _ in broken)
    wishes = (
        replace(rule, soft=replace(rule.soft, up_to=None)) for rule in ward.rules if rule.soft
    )
    priced = replace(ward, rules=tuple(wishes))
    scores = (score(priced, roster) for found, roster in broken if found == fewest)
    return fewest, min([each.penalty_at(at) for at in ward.priorities] for each in scores)


def with_random_priorities(ward, seed):
    choose = random.Random(seed).choice
    rules = (replace(rule, hard_priority=choose([None, None, 0, 2, 5])) for rule in ward.rules)
    return replace(ward, rules=tuple(rules))


def test_relaxing_agrees_with_brute_force_with_and_without_a_head_start():
    impossible = 0
    for seed in SEEDS:
        statement = STATEMENTS[seed % len(STATEMENTS)]
        text = RandomWard(f"relax {seed}").text(statement, seed % 2, True, hardness=0.7)
        ward = with_random_priorities(parse(text), seed)
        best = best_by_brute_force(ward)
        impossible += any(best[0])
        channel = Latest()
        relax._find_head_start(ward, time.monotonic() + 100, channel)
        if channel.value:
            assert units(ward, channel.value.roster) == best[0], text
        for head_start in (None, channel.value):
            problem = relax.relaxed(ward, head_start=head_start)
            penalties = dict(zip(problem.priorities, solve_here(problem, "cpsat")[1], strict=True))
            base = ward.priorities[0] + 1
            broken = [penalties.get(base + at, 0) for at in range(5, -1, -1)]
            assert (broken, [penalties.get(at, 0) for at in ward.priorities]) == best, text
    assert impossible > len(SEEDS) / 5


@pytest.mark.parametrize(
    ("rule", "priority"),
    [
        ("staff D 1", 1),
        ("count N at most 2 per week", 1),
        ("balance N within 1", 1),
        ("forbid N D", 2),
        ("consecutive N at most 2 soft up to 1", 2),
        ("assign off on 6", 2),
        ("assign free on 6", 2),
        ("avoid N on 6", 2),
        ("assign AL on 6", 3),
        ("assign AL|off on 6", 3),
        ("assign AL on 6 hard priority 0", 0),
        ("staff D 1 HARD PRIORITY 7 on 6", 7),
        ("forbid N D hard priority 4", 4),
        ("count N at most 2 soft 3 up to 1 priority 2 hard priority 4", 4),
    ],
)
def test_the_priority_of_a_hard_rule(rule, priority):
    ward = make_ward(rule, shifts=LEAVE)
    assert hard_priority(ward.rules[0], ward) == priority


def test_cpsat_settles_the_priority_on_which_maxsat_stalls(monkeypatch):
    settled = MaxSat.settled
    monkeypatch.setattr(MaxSat, "settled", lambda *given: islice(settled(*given), 1))
    rules = "staff D 2\ncount D at most 4\nassign D for A on 5..9\nassign off for A on 9"
    ward = make_ward(rules, nurses="[A, B]")
    by_maxsat, by_cpsat = head_starts(ward, time.monotonic() + 100)
    assert (by_maxsat.settled, by_cpsat.settled) == (2, 1)
    assert units(ward, by_cpsat.roster) == [0, 0, 0, 1, 6, 0]


def test_hard_is_still_a_name():
    ward = make_ward(
        "forbid N hard priority 3 soft\nforbid N hard hard priority 4\n"
        "avoid N for hard priority 2 soft",
        shifts="[N, hard]",
        nurses="{A: [hard], B: []}",
    )
    soft, hard, for_group = ward.rules
    assert soft.statement.pattern == hard.statement.pattern == ({"N"}, {"hard"})
    assert (soft.soft.priority, soft.hard_priority, hard.soft, hard.hard_priority) == (
        3,
        None,
        None,
        4,
    )
    assert for_group.nurses == ("A",)


def test_a_soft_rule_has_no_hard_priority():
    with pytest.raises(InputError, match="goes with a hard rule"):
        make_ward("staff D 1 soft 2 hard priority 3")


@pytest.mark.parametrize(
    ("more", "flags", "broken"),
    [
        ("", [], ["staff D at least 2", "staff D at least 1 for senior"]),
        ("", ["--alike"], ["assign AL for A on 6"]),
        (" hard priority 5", ["--solver", "cpsat"], ["assign AL for A on 6"]),
    ],
)
def test_leave_gives_way_last_unless_told_otherwise(more, flags, broken, write, run):
    rules = f"staff D at least 2{more}\nstaff D at least 1 for senior\nassign AL for A on 6"
    ward = write("w.yaml", ward_text(rules, shifts=LEAVE, nurses="{A: [senior], B: []}"))
    found = json.loads(run("solve", ward, "--relax", "--json", *flags).out)
    assert [each["rule"] for each in found["violations"] if each["hard"]] == broken
    assert all(level["penalty"] == level["bound"] for level in found["hard_levels"])


def test_a_relaxed_roster_says_what_is_proved_at_each_level(write, run):
    ward = write("w.yaml", ward_text("staff D 1\nassign off on 6\ncount D 0 soft"))
    status, out, _ = run("solve", ward, "--relax", "-o", "r.json")
    assert status == 1
    assert "RELAXED" in out
    assert re.findall(r"(?m)^(?:Hard p|P)riority.*", out) == [
        "Hard priority 2: broken by 0",
        "Hard priority 1: broken by 1, proved",
        "Priority 1: penalty 6, proved",
    ]
    found = json.loads(ward.with_name("r.json").read_text())
    assert (found["status"], found["relaxed"], found["penalty"]) == ("infeasible", True, 6)
    assert [violation["line"] for violation in found["violations"] if violation["hard"]] == [5]


def test_a_ward_that_is_possible_is_not_marked_as_relaxed():
    result = solve(make_ward("staff D 1 soft 2\navoid D on 6"), relax=True)
    assert (result.status, result.penalty, result.bound, result.relaxed) == ("optimal", 2, 2, None)
