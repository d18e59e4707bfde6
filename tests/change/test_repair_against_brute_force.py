"""A repair adds no hard violation from its first day on, and equals brute force.

Brute force sees only the whole ward and the checker, never the remainder that a repair solves.
"""

import itertools
import math
import os
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers.random_wards import STATEMENTS, RandomWard
from helpers.support import parse, run_here

from nsp_dsl import Score, Span, repair
from nsp_dsl.change.alternatives import distance
from nsp_dsl.change.repair import Repair
from nsp_dsl.check.score import score
from nsp_dsl.columns.decomposition import decompose
from nsp_dsl.columns.penalties import Aim
from nsp_dsl.ward.diagnostics import GIVEN_RULES
from nsp_dsl.ward.rules import (
    Assign,
    Average,
    Avoid,
    Balance,
    Band,
    Conditional,
    Consecutive,
    Count,
    Interval,
    Personal,
    Rule,
    Staff,
    days_of,
    overhang,
    shifts_in,
)

SEEDS = range(int(os.environ.get("NSP_WIDE", 2 * len(STATEMENTS))))
SICK_SEEDS = range(int(os.environ.get("NSP_WIDE", 2 * len(STATEMENTS))))
SOLVERS = ("cpsat", "sat", "mip")


def random_case(seed):
    generator = RandomWard(f"repair {seed}")
    statement = STATEMENTS[seed % len(STATEMENTS)]
    text = generator.text(statement, generator.chance(0.3), generator.chance(0.5), hardness=0.3)
    ward, rng = parse(text), generator.random
    posted = {name: rng.choices(ward.codes, k=ward.period.length) for name in ward.nurse_named}
    first = rng.randrange(ward.period.length)
    return ward, posted, first, f"seed {seed}, from day {first} of {posted}\n{text}"


def completions(ward, posted, first):
    rests = list(itertools.product(ward.codes, repeat=ward.period.length - first))
    for choice in itertools.product(rests, repeat=len(posted)):
        yield {
            name: [*posted[name][:first], *rest] for name, rest in zip(posted, choice, strict=True)
        }


def hard_amounts(ward, verdict):
    """By what tells a violation from the others, however the open days lengthen it."""
    amounts = {}
    for violation in verdict.violations:
        statement = violation.rule.statement
        is_shared = isinstance(statement, Balance | Average)
        is_total = is_shared or (isinstance(statement, Count) and not statement.window)
        begins = 0 if is_total else ward.period.day_of(violation.days[0])
        if violation.hard:
            rule = (violation.rule.span, violation.rule.text, type(statement))
            nurses = () if is_shared else violation.nurses
            amounts[rule, nurses, begins, violation.times, violation.short] = violation.amount
    return amounts


def beyond_mending(ward, posted, first, every):
    """The hard violations that begin before day `first`, as far as the fixed days settle them."""
    if first == 0:
        return {}
    # A nurse's days after she leaves are unknown to her own rules, and to `balance`.
    eve = ward.period.date_of(first - 1)
    unknown = replace(ward, nurses=tuple(replace(n, last=min(n.last, eve)) for n in ward.nurses))
    certain = hard_amounts(ward, score(unknown, posted))
    settled = {}
    for key in set.intersection(*map(set, every)):
        (span, _, kind), _, begins, _, _ = key
        is_written = any(rule.span == span for rule in ward.rules)
        if begins >= first:
            continue
        if is_written and issubclass(kind, Personal | Balance):
            settled[key] = certain.get(key, 0)
        else:
            settled[key] = min(amounts[key] for amounts in every)
    return settled


def best_by_brute_force(ward, posted, first):
    """Changes and penalties of the best repair, or None; and what a repair may leave broken."""
    rosters = list(completions(ward, posted, first))
    verdicts = [score(ward, roster) for roster in rosters]
    every = [hard_amounts(ward, verdict) for verdict in verdicts]
    settled = beyond_mending(ward, posted, first, every)
    ranks = (
        (distance(posted, roster), *map(verdict.penalty_at, ward.priorities))
        for roster, verdict, amounts in zip(rosters, verdicts, every, strict=True)
        if is_within(amounts, settled)
    )
    return min(ranks, default=None), settled


def is_settled_loosely(ward, key):
    """Whether the checker may be sure of less than brute force is: it judges terms one by one."""
    (span, _, _), *_ = key
    statement = next((rule.statement for rule in ward.rules if rule.span == span), None)
    if isinstance(statement, Average):
        is_locked = any(shift.on_request for shift in ward.shifts)
        return overhang(statement.parts) > 0 or statement.least is not None or is_locked
    return isinstance(statement, Staff) and statement.during and len(statement.parts) > 1


def is_within(amounts, settled):
    return all(amount <= settled.get(key, 0) for key, amount in amounts.items())


def is_excused(violation, excuses):
    return any(excuse.accounts_for(violation) for excuse in excuses)


def test_a_repair_adds_no_hard_violation_and_equals_brute_force(monkeypatch):
    outcomes = set()
    for seed in SEEDS:
        ward, posted, first, story = random_case(seed)
        best, settled = best_by_brute_force(ward, posted, first)
        with monkeypatch.context() as patch:
            if seed % 40:  # starting processes takes far longer than solving
                patch.setattr("nsp_dsl.change.repair.run", run_here)
            solver = SOLVERS[seed % len(SOLVERS)] if seed % 40 else "auto"
            result = repair(ward, posted, start=ward.period.date_of(first), solver=solver)
        outcomes.add((result.status, bool(settled), bool(result.changes)))
        if result.status == "infeasible" and any(is_settled_loosely(ward, key) for key in settled):
            continue
        if excuses := Repair(ward, posted, first).excuses:  # the ward has absences that matter
            assert result.status == "optimal" or not best, story
            left = [found for found in result.violations if not is_excused(found, excuses)]
            assert is_within(hard_amounts(ward, Score(tuple(left))), settled), story
            continue
        assert result.status == ("optimal" if best else "infeasible"), story
        if best:
            verdict = score(ward, result.roster)
            assert is_within(hard_amounts(ward, verdict), settled), story
            assert all(result.roster[name][:first] == posted[name][:first] for name in posted)
            penalties = tuple(level.penalty for level in result.levels)
            assert (len(result.changes), *penalties) == best, story
            assert result.bound == result.penalty == verdict.penalty, story
    assert outcomes >= set(itertools.product(["optimal"], [False, True], [False, True]))


@cache
def sick_call(seed):
    """A valid roster, and an absence that breaks a hard rule in it. None if the ward has none.

    The last item is the roster with the absence written in, and nothing else changed.
    """
    generator = RandomWard(f"sick {seed}")
    rng, statement = generator.random, STATEMENTS[seed % len(STATEMENTS)]
    for _ in range(4):
        text = generator.text(statement, generator.chance(0.15), generator.chance(0.3), 0.4)
        ward = parse(text)
        leave = [code for code in ward.codes if code not in ward.work]
        for _ in range(15):
            posted = {
                name: rng.choices(ward.codes, k=ward.period.length) for name in ward.nurse_named
            }
            if not score(ward, posted).valid:
                continue
            struck, calls = {name: list(line) for name, line in posted.items()}, []
            for name in rng.sample(list(posted), rng.choice([1, 1, min(2, len(posted))])):
                start, code = rng.choice(ward.period.days), rng.choice(leave)
                days = tuple(ward.period.days[start : start + rng.choice([1, 1, 2, 4])])
                only = frozenset({code})
                forms = [Assign(only, only)] + [Avoid(ward.every - only)] * (code == "off")
                span = Span(rng.choice([GIVEN_RULES, "requests.xlsx"]), len(calls) + 1)
                calls.append(Rule(rng.choice(forms), (name,), days, None, span, "is ill"))
                struck[name][start : days[-1] + 1] = [code] * len(days)
            first = rng.randint(0, min(call.days[0] for call in calls))
            ill = replace(ward, rules=(*ward.rules, *calls))
            broken = [found for found in score(ill, struck).violations if found.hard]
            if broken and all(found.rule in ward.rules for found in broken):
                if seed % 3 == 0:  # her first shift must be covered
                    ill = replace(ill, rules=(*ill.rules, same_staffing(ward, posted, days[0])))
                story = f"seed {seed}, from day {first} of {posted}, with {struck}\n{text}"
                return ill, posted, first, story, struck
    return None


def same_staffing(ward, posted, day):
    at_work = sum(line[day] in ward.work for line in posted.values())
    staff = Staff(days_of(ward.work), Band(at_work))
    return Rule(staff, tuple(posted), (day,), None, Span("cover"), "as many at work")


def is_staffing(violation):
    return isinstance(violation.rule.statement, Staff | Conditional)


def is_long_run(violation):
    return isinstance(violation.rule.statement, Consecutive | Interval) and not violation.short


def rank_with_excuses(ward, posted, roster, excuses):
    """What a repair minimises, by the whole ward's checker. None if the roster is no repair."""
    verdict, standing = score(ward, roster), []
    for violation in (found for found in verdict.violations if found.hard):
        rule = violation.rule
        own = [excuse for excuse in excuses if excuse.violation.rule is rule]
        if isinstance(rule.statement, Balance):
            if not own or not is_balanced_without(ward, roster, rule, own):
                return None
            written_off = [excuse for excuse in own if excuse.is_written_off]
            standing += [True] * (not is_balanced_without(ward, roster, rule, written_off))
            continue
        own = [excuse for excuse in own if excuse.accounts_for(violation)]
        if is_long_run(violation):  # it may shrink, but not move
            own = [excuse for excuse in own if set(violation.days) <= set(excuse.violation.days)]
        if not own:
            return None
        standing += [own[0].is_shortfall] * (not own[0].is_written_off)
    penalties = map(verdict.penalty_at, ward.priorities)
    return standing.count(False), standing.count(True), distance(posted, roster), *penalties


def is_balanced_without(ward, roster, rule, excuses):
    others = tuple(set(rule.nurses) - {excuse.nurse for excuse in excuses})
    violations = score(replace(ward, rules=(replace(rule, nurses=others),)), roster).violations
    return not any(found.hard and found.rule.span == rule.span for found in violations)


@pytest.fixture
def solved_here(in_process):
    def call(ward, posted, first, **options):
        return repair(ward, posted, start=ward.period.date_of(first), solver="sat", **options)

    return call


def sick_calls():
    return [case for case in map(sick_call, SICK_SEEDS) if case]


def test_what_an_absence_breaks_is_excused_and_staffing_is_not():
    for ward, posted, first, story, struck in sick_calls():
        excuses = Repair(ward, posted, first).excuses
        broken = [found for found in score(ward, struck).violations if found.hard]
        for violation in broken:
            if not is_staffing(violation) and not isinstance(violation.rule.statement, Balance):
                assert is_excused(violation, excuses), story
        for excuse in excuses:
            violation, ill = excuse.violation, [n for n in posted if posted[n] != struck[n]]
            assert excuse.is_shortfall or violation in broken, story
            assert excuse.nurse in ill or isinstance(violation.rule.statement, Balance), story
            if isinstance(violation.rule.statement, Staff):  # only a limit on leave
                assert not shifts_in(violation.rule.statement.parts) & {"off", *ward.work}, story


def test_a_repair_after_a_sick_call_equals_brute_force(solved_here):
    outcomes = set()
    for number, (ward, posted, first, story, struck) in enumerate(sick_calls()):
        make_up = number % 3
        excuses = Repair(ward, posted, first, make_up).excuses
        away = [
            (call.nurses[0], day)
            for call in ward.rules
            if call.text == "is ill"
            for day in call.days
        ]
        every = (
            roster
            for roster in completions(ward, posted, first)
            if all(roster[name][day] == struck[name][day] for name, day in away)
        )
        ranks = (rank_with_excuses(ward, posted, roster, excuses) for roster in every)
        best = min(filter(None, ranks), default=None)
        result = solved_here(ward, posted, first, make_up=make_up)
        assert result.status == ("optimal" if best else "infeasible"), story
        if not best:
            relaxed = solved_here(ward, posted, first, make_up=make_up, relax=True)
            assert relaxed.relaxed, story
            assert all(found.rule.text != "is ill" for found in relaxed.violations), story
            outcomes.add("infeasible")
            continue
        # A hard violation has no cost, but the repair goes on charging a `soft up to` rule for it.
        compared = 3 if any(excuse.violation.rule.soft for excuse in excuses) else None
        found = rank_with_excuses(ward, posted, result.roster, excuses)
        assert found and found[:compared] == best[:compared], story
        is_valid = Score(result.violations).valid
        assert is_valid or any("absence" in remark for remark in result.remarks), story
        outcomes.add("mended" if is_valid else "stands" if any(best[:2]) else "written off")
        if not is_valid:
            # An absence that is in the roster, and yet to begin, is known only by its --rule.
            given = Span(GIVEN_RULES)
            rules = (
                replace(rule, span=given) if rule.text == "is ill" else rule for rule in ward.rules
            )
            again = solved_here(
                replace(ward, rules=tuple(rules)), result.roster, first, make_up=make_up
            )
            assert (again.status, again.changes) == ("optimal", ()), story
    assert outcomes == {"infeasible", "mended", "stands", "written off"}


def test_column_generation_prices_the_remainder_as_the_checker_does():
    for seed in SEEDS:
        case = sick_call(seed) if seed in SICK_SEEDS and seed % 2 else None
        ward, posted, first, story = (case or random_case(seed))[:4]
        rest = Repair(ward, posted, first).problem()
        priority = rest.priorities[0] if case else ward.priorities[0]
        problem = decompose(rest, Aim(priority, math.inf))
        for roster in list(completions(ward, posted, first))[::5][:40]:
            rows = {name: row[first:] for name, row in roster.items()}
            verdict = score(rest, rows)
            truth = verdict.penalty_at(priority) if verdict.valid else math.inf
            codes = np.array([[ward.codes.index(code) for code in row] for row in rows.values()])
            cost = problem.strict_cost(codes)
            assert cost == truth if problem.is_exact else cost <= truth, story
