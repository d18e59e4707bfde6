"""Dead ends: the checker's search against trying every way on, and against lowering."""

import os
import re
from dataclasses import replace
from datetime import timedelta
from itertools import product

import pytest
from helpers.random_wards import RandomWard
from helpers.support import errors_of, make_ward, parse, ward_text
from pysat.solvers import Solver

from nsp_dsl.backends.sat import encode
from nsp_dsl.check.ending_warnings import dead_end_warnings
from nsp_dsl.check.endings import stays_on
from nsp_dsl.check.score import score
from nsp_dsl.lowering.model import lower
from nsp_dsl.ward.rules import Forbid

PERSONAL = ["consecutive", "interval", "forbid", "after", "rest", "long rest", "window"]
PERSONAL += ["count after", "consecutive", "after"]
SEEDS = range(int(os.environ.get("NSP_WIDE", 2 * len(PERSONAL))))
HORIZON = 4


def random_text(seed):
    """One nurse for three days, under rules that she can keep in most of them."""
    generator = RandomWard(f"ending {seed}")
    generator.nurses, generator.shifts, generator.days = ["A"], ["D", "N"], 3
    generator.minding_endings = 0
    pick, start = generator.random.choice, generator.start
    words = [PERSONAL[seed % len(PERSONAL)], pick(PERSONAL)]
    rules = [f"{generator.statement(word)} {pick(['', '', '', 'soft up to 1'])}" for word in words]
    rules.append(pick(["after N require D", "consecutive N at least 3", "forbid work off"]))
    rules.append(pick(["avoid D on Mon", "", f"assign off on {start + timedelta(pick([4, 5]))}"]))
    shifts = "{" + ", ".join(map(generator.shift, generator.shifts)) + "}"
    history = " ".join(generator.random.choices(["D", "N", "off"], k=pick([0, 3])))
    period, nurses = f"{start}..{start + timedelta(2)}", f"{{{generator.nurse('A')}}}"
    return ward_text("\n".join(rules), period, shifts, nurses, f"history: {{A: {history}}}")


def looking_ahead(ward):
    return replace(ward, outlook=replace(ward.outlook, horizon=HORIZON))


def test_a_dead_end_is_an_ending_that_no_longer_roster_keeps():
    verdicts = []
    for seed in SEEDS:
        text = random_text(seed)
        ward = looking_ahead(parse(text))
        end = ward.period.end + timedelta(HORIZON)
        longer = parse(re.sub(r"\.\.[\d-]+", f"..{end}", text, count=1))
        # A count with no window starts again in the next period, but not in the longer ward.
        restarts = any(getattr(rule.statement, "window", True) is None for rule in ward.rules)
        if restarts or not stays_on(ward, ward.nurses[0]):
            continue
        for line in product(ward.codes, repeat=3):
            if score(ward, {"A": line}).valid:
                ways = product(reversed(ward.codes), repeat=HORIZON)
                goes_on = any(score(longer, {"A": line + way}).valid for way in ways)
                assert goes_on == (not dead_end_warnings(ward, {"A": line})), (text, line)
                verdicts.append(goes_on)
    assert min(verdicts.count(True), verdicts.count(False)) > len(SEEDS) / 4


def test_lowering_forbids_the_endings_that_the_checker_does():
    forbidden = 0
    for seed in SEEDS:
        text = random_text(seed).replace("rules: |", "rules: |\n  forbid dead ends")
        whole = parse(text)
        ward = replace(whole, rules=whole.rules[:1])
        lowered = lower(ward)
        with Solver(bootstrap_with=encode.hard_rules(lowered.flat(), "tuned").clauses) as solver:
            for line in product(ward.codes, repeat=3):
                violations = score(ward, {"A": line}).violations
                if all(violation.rule is ward.rules[0] for violation in violations):
                    cells = lowered.variables.literals_of({"A": line})
                    assert solver.solve(cells) == (not violations), (text, line)
                    forbidden += len(violations)
    assert forbidden > len(SEEDS)


def warnings_for(rules, line, **sections):
    ward = make_ward(rules, **{"shifts": "[D, SE, SN]"} | sections)
    codes = line.split()
    return dead_end_warnings(ward, {"A": ["off"] * (7 - len(codes)) + codes})


def test_a_warning_names_the_nurse_the_ending_and_just_the_rules_that_stop_her():
    rules = "consecutive work at most 3\nforbid D SN\nafter SE require SN"
    (warning,) = warnings_for(rules, "SN off D D SE")
    assert warning.message == (
        "A ends on D D SE from Fri 9 Apr to Sun 11 Apr, and then cannot keep "
        "'consecutive work at most 3' and 'after SE require SN'"
    )
    assert [span.line for span in (warning.span, *warning.related)] == [5, 7]


@pytest.mark.parametrize(
    "obstacle",
    [
        "after SN require off\nassign D on 2027-04-13",  # at the end of a forced chain
        "consecutive SN at least 8\nassign off on 2027-04-19",
        "avoid SN on Mon",
        "assign SE|off on 2027-04-11..2027-04-13",
        "count work at most 1 in any 2 days",
        "count SN at most 0",  # it starts again in the next period
        "consecutive work at most 0 soft up to 1",
    ],
)
def test_what_can_stop_a_forced_shift(obstacle):
    assert len(warnings_for(f"after SE require SN\n{obstacle}", "SE")) == 1
    assert not warnings_for(f"after SE require SN\n{obstacle}", "off")


def test_an_on_request_shift_is_a_way_on_only_where_it_is_asked_for():
    shifts = "{SE: {}, SN: {on_request: true}}"
    assert warnings_for("after SE require SN", "SE", shifts=shifts)
    assert not warnings_for("after SE require SN\nassign SN on Mon soft", "SE", shifts=shifts)


def test_a_leaver_need_not_go_on():
    rules = "after SE require SN\nafter SN require D\navoid D on Tue"
    assert warnings_for(rules, "SE", nurses="{A: {until: 2027-04-13}}")
    assert not warnings_for(rules, "SE", nurses="{A: {until: 2027-04-12}}")


def test_a_rule_that_is_broken_already_makes_no_dead_end():
    assert not warnings_for("count D at most 1 per month", "D D")


def test_no_ending_is_blamed_for_requests_that_break_a_rule_by_themselves():
    rules = "forbid SE D\nassign SE on 2027-04-13\nassign D on 2027-04-14\nforbid dead ends"
    (warning,) = warnings_for(rules, "off")
    assert "however it ends" in warning.message
    assert score(make_ward(rules, shifts="[D, SE]"), {"A": ["off"] * 7}).valid


def test_the_words_are_not_reserved():
    (rule,) = make_ward("forbid dead ends", shifts="[dead, ends]").rules
    assert rule.statement == Forbid((frozenset({"dead"}), frozenset({"ends"})))


def test_an_ending_takes_no_days():
    assert make_ward("forbid dead ends").rules[0].days == (6,)
    assert [error.code for error in errors_of(ward_text("forbid dead ends on Sun"))] == [
        "stray-clause"
    ]
