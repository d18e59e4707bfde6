"""Every figure, group, nurse and day in lint's messages, against brute force.

A check gives its claim as data and makes its words from that, so the claims are tested here, and
the words by snapshots. By default a few claims of each kind are tested; with NSP_WIDE=2000, every
claim on that many wards.
"""

import os
import re
from collections import Counter
from dataclasses import replace
from itertools import product
from operator import le

from helpers.lint_truth import Truth
from helpers.lint_wards import LintWard
from helpers.support import all_rosters, parse

from nsp_dsl import lint
from nsp_dsl.check.score import score
from nsp_dsl.lint.capacity import capacity
from nsp_dsl.lint.checks import (
    average_too_high,
    bands_collide,
    cannot_hold,
    implied_rule,
    never_binds,
    never_met,
    shift_unreachable,
    short_history,
    spread_too_wide,
    weekends_short,
)
from nsp_dsl.lint.history_needs import days_needed
from nsp_dsl.lint.proofs.day_gaps import day_gaps
from nsp_dsl.lint.proofs.dead_ends import dead_ends
from nsp_dsl.lint.proofs.forcing import chains
from nsp_dsl.lint.proofs.period_totals import period_gaps
from nsp_dsl.lowering.look_back import look_back
from nsp_dsl.ward import rules
from nsp_dsl.ward.words import day_words, shift_words

WIDE = int(os.environ.get("NSP_WIDE", "0"))
QUICK_WARDS, QUICK_CLAIMS = 300, 2


def assert_miss(truth, miss, rosters):
    limit, reach, is_exact = miss
    if limit.day is None or limit.day >= 0:  # else the history may have eased it
        assert limit.amount == truth.written_limit(limit)
    assert reach < limit.amount if limit.is_minimum else reach > limit.amount
    nearest = max if limit.is_minimum else min
    by_stretch = zip(*(truth.sums(one, limit) for one in rosters), strict=True)
    found = list(map(nearest, by_stretch))
    if is_exact:
        assert reach in found
    elif found:
        assert any(nearest(total, reach) == reach for total in found)


def verify_dead_end(truth, end):
    name = end.nurse.name
    assert not truth.keeping(end.rules, name)
    assert not any(truth.keeping(core.rules, core.nurse.name) for core in end.cores)
    if end.miss:
        others = [rule for rule in end.rules if rule is not end.miss.limit.rule]
        assert_miss(truth, end.miss, truth.keeping(others, name))
    if end.crowded_by:
        assert end.crowded_by.amount == truth.written_limit(end.crowded_by)
    for day in end.dead_days if end.requests == end.rules else ():
        when = truth.ward.period.date_of(day)
        assert not any(one.keeps(end.rules, name, when) for one in truth.rosters)


def verify_chain(truth, chain):
    day = chain.days[0]
    for nurses, shifts in chain.premises:
        names = truth.facts.names_in(nurses)
        assert not any(one.heads(names, day, shifts) for one in truth.own_kept)
    is_daily = all(isinstance(rule.statement, rules.Shared) for rule in chain.rules)
    for when in map(truth.ward.period.date_of, chain.days) if is_daily else [None]:
        assert not any(one.keeps(chain.rules, when=when) for one in truth.own_kept)


def assert_reasons(truth, day, bound, is_least):
    """Each term of the working holds by itself."""
    assert bound.number == sum(reason.number for reason in bound.reasons)
    for reason in bound.reasons:
        names, shifts = truth.facts.names_in(reason.region.nurses), reason.region.shifts
        counts = truth.head_counts(names, day, shifts, [bound._replace(reasons=(reason,))])
        if reason.rule:
            assert reason.number >= 0
            assert names == list(reason.rule.nurses)
            assert truth.facts.groups[reason.region.nurses] in spellings(truth, names)
            assert all(n >= reason.number if is_least else n <= reason.number for n in counts)
        else:
            assert abs(reason.number) == len(names)
            assert counts <= {len(names)} or reason.number < 0 or not is_least


def spellings(truth, names):
    return {"", *(rule.who for rule in truth.ward.rules if list(rule.nurses) == names)}


def verify_day_gap(truth, gap):
    day, names, shifts = gap.days[0], truth.facts.names_in(gap.region.nurses), gap.region.shifts
    assert 0 <= gap.most.number < gap.least.number
    assert all(n >= gap.least.number for n in truth.head_counts(names, day, shifts, [gap.least]))
    assert all(n <= gap.most.number for n in truth.head_counts(names, day, shifts, [gap.most]))
    assert_reasons(truth, day, gap.least, is_least=True)
    assert_reasons(truth, day, gap.most, is_least=False)
    if len(gap.least.reasons) == 1:
        assert gap.least.reasons[0].region.nurses & ~gap.region.nurses == 0
    reasons = (*gap.least.reasons, *gap.most.reasons)
    cited = [reason.rule for reason in reasons if reason.rule]
    for later in gap.days if not any(reason.successions for reason in reasons) else ():
        when = truth.ward.period.date_of(later)
        assert not any(one.keeps(cited, when=when) for one in truth.own_kept)


def assert_staffing(truth, subject, total, is_least):
    reasons = [reason for bound in total.bounds for reason in bound.reasons if reason.rule]
    cited = [rule for reason in reasons for rule in (reason.rule, *reason.successions)]
    names = truth.facts.names_in(subject.nurses)
    for day, number in enumerate(total.by_day):
        assert number >= 0
        is_carried = any(reason.successions for reason in reasons)
        when = None if is_carried else truth.ward.period.date_of(day)
        for one in truth.own_kept:
            if one.keeps(cited, when=when):
                found = sum(truth.worked(one, name, subject.measure, [day]) for name in names)
                assert found >= number if is_least else found <= number


def assert_own_limit(truth, name, measure, number, is_least):
    """It holds, and lies within what a schedule could have at all."""
    assert 0 <= number <= truth.facts.weights(measure).max() * truth.ward.period.length
    for one in truth.keeping(truth.personal, name):
        found = truth.worked(one, name, measure)
        assert found >= number if is_least else found <= number


def verify_period_gap(is_short):
    def verify(truth, gap):
        assert_staffing(truth, gap.subject, gap.staffing, is_short)
        assert list(gap.by_nurse) == truth.facts.names_in(gap.subject.nurses)
        for name, number in gap.by_nurse.items():
            assert_own_limit(truth, name, gap.subject.measure, number, not is_short)

    return verify


def verify_average(truth, claim):
    assert_staffing(truth, claim.subject, claim.demand, is_least=True)
    outsiders = [name for name in truth.facts.names if name not in claim.sharing]
    for one in truth.keeping(truth.personal):
        worked = {name: truth.worked(one, name, claim.subject.measure) for name in one.roster}
        assert sum(worked[name] for name in outsiders) <= claim.outside
        if one.keeps([claim.rule]):
            assert sum(worked[name] for name in claim.sharing) <= claim.limit * len(claim.sharing)


def verify_spread(truth, claim):
    assert claim.top != claim.bottom
    assert_own_limit(truth, claim.top, claim.shifts, claim.least, is_least=True)
    assert_own_limit(truth, claim.bottom, claim.shifts, claim.most, is_least=False)


def verify_weekends(truth, claim):
    def has(one, name, saturday):
        return claim.free.issuperset(one.roster[name][saturday : saturday + 2])

    for name, promised in claim.promised.items():
        for one in truth.keeping([claim.rule], name):
            assert sum(has(one, name, saturday) for saturday in claim.needed) >= promised
    for (saturday, term), left in zip(claim.needed.items(), claim.left, strict=True):
        staffing = [reason.rule for reason in term.bound.reasons if reason.rule]
        for one in truth.own_kept:
            if one.keeps(staffing):
                assert sum(has(one, name, saturday) for name in claim.promised) <= left


def verify_cannot_hold(truth, claim):
    for _, nurse, day in (claim.tally.origin, *claim.others):
        is_daily = not isinstance(claim.rule.statement, rules.Personal) and day is not None
        when = truth.ward.period.date_of(day) if is_daily else None
        assert not any(one.keeps([claim.rule], nurse, when) for one in truth.in_domains)
    if claim.miss:
        assert_miss(truth, claim.miss, truth.in_domains)


def verify_never_met(truth, claim):
    for one in truth.keeping([*truth.personal, claim.rule]):
        found = [violation for violation in one.violations if violation.rule is claim.rule]
        assert sum(violation.cost for violation in found) >= claim.penalty > 0
        for _, nurse, day in claim.places:
            hers = [v for v in found if nurse is None or nurse in v.nurses]
            days = {truth.ward.period.day_of(when) for v in hers for when in v.days}
            # A run that is too short is at fault on the day after it.
            assert hers
            assert day is None or day in days or day - 1 in days


def verify_short_history(truth, claim):
    assert {len(nurse.history) for nurse in claim.nurses} == {claim.length}
    assert claim.length < claim.needed


def settled_histories(facts):
    """The rules and nurses for which a history is short of the rule's reach, yet called enough."""
    ward = facts.ward
    return [
        (rule, nurse)
        for rule in ward.rules
        for nurse in ward.nurses
        if isinstance(rule.statement, rules.Personal) and nurse.name in rule.nurses
        if len(nurse.history) < look_back(ward, rule) and not days_needed(ward, rule, nurse.history)
    ]


def verify_settled_history(truth, claim):
    """Two more days of history make no roster line's verdict worse."""
    rule, nurse = claim

    def verdicts(past):
        alone = replace(
            truth.ward,
            nurses=(replace(nurse, history=(*past, *nurse.history)),),
            rules=(replace(rule, nurses=(nurse.name,)),),
        )
        scores = (score(alone, roster) for roster in all_rosters(alone))
        return [(not found.valid, found.penalty) for found in scores]

    known = verdicts(())
    for past in product(truth.ward.codes, repeat=2):
        assert all(map(le, verdicts(past), known))


def verify_bands(truth, found):
    both, period = truth.rules_at(found.span, *found.related), truth.ward.period
    where = found.message.rpartition("no number ")[2]
    nurses = [name for name in truth.facts.names if name in re.split("for |, ", where)]
    days = [day for day in period.dates if day_words(day) in where]
    assert nurses or days
    for nurse, when in product(nurses or [None], days or [None]):
        assert not any(one.keeps(both, nurse, when) for one in truth.rosters)


def is_broken(one, span):
    return any(violation.rule.span == span for violation in one.violations)


def verify_implied(truth, found):
    strict = truth.rules_at(*found.related)
    assert not any(is_broken(one, found.span) for one in truth.keeping(strict))


def verify_never_binds(truth, found):
    broken = [v for one in truth.rosters for v in one.violations if v.rule.span == found.span]
    assert not any(v.cost or v.hard or "could break" in found.message for v in broken)


def verify_unreachable(truth, found):
    code = re.search(r"get (\w+) on", found.message)[1]
    for name in truth.facts.names:
        assert not any(code in one.roster[name] for one in truth.keeping(truth.personal, name))


def verify_capacity(truth, entry):
    ward, facts = truth.ward, truth.facts
    (names,) = [
        facts.names_in(n) for n, who in facts.groups.items() if entry.group == (who or "all")
    ]
    (shifts,) = [shifts for shifts in facts.shift_sets if shift_words(shifts, ward) == entry.shifts]
    assert entry.nurses == len(names)
    assert 0 <= entry.required <= entry.wanted
    assert entry.supply <= len(names) * ward.period.length
    staffing = [r for r in ward.rules if isinstance(r.statement, rules.Staff)]
    for one in truth.keeping(truth.personal):
        worked = sum(truth.worked(one, name, shifts) for name in names)
        assert worked <= entry.supply
        assert worked >= entry.required or not one.keeps(staffing)
        if not any(is_broken(one, rule.span) for rule in staffing):
            assert worked >= entry.wanted
            assert (entry.missing, entry.spare_that_day >= 0) == (0, True)


KINDS = {
    "dead end": (lambda facts: [e for e in dead_ends(facts) if not e.miss], verify_dead_end),
    "sum": (lambda facts: [e for e in dead_ends(facts) if e.miss], verify_dead_end),
    "day short": (lambda facts: [g for g in day_gaps(facts) if not g.is_capped], verify_day_gap),
    "day over": (lambda facts: [g for g in day_gaps(facts) if g.is_capped], verify_day_gap),
    "period short": (lambda facts: period_gaps(facts, True), verify_period_gap(True)),
    "period over": (lambda facts: period_gaps(facts, False), verify_period_gap(False)),
    "average": (average_too_high.claims, verify_average),
    "spread": (spread_too_wide.claims, verify_spread),
    "weekends": (weekends_short.claims, verify_weekends),
    "cannot hold": (cannot_hold.claims, verify_cannot_hold),
    "chain": (chains, verify_chain),
    "never met": (never_met.claims, verify_never_met),
    "short history": (short_history.claims, verify_short_history),
    "settled history": (settled_histories, verify_settled_history),
    "bands": (bands_collide.find, verify_bands),
    "implied": (implied_rule.find, verify_implied),
    "never binds": (never_binds.find, verify_never_binds),
    "unreachable": (shift_unreachable.find, verify_unreachable),
    "capacity": (capacity, verify_capacity),
}


def test_every_claim_is_true():
    verified = Counter()
    for seed in range(WIDE or QUICK_WARDS):
        wanted = [kind for kind in KINDS if WIDE or verified[kind] < QUICK_CLAIMS]
        if not wanted:
            break
        text = LintWard(seed).any_text()
        truth = Truth(parse(text))
        for kind in wanted:
            claims, verify = KINDS[kind]
            for claim in claims(truth.facts):
                verified[kind] += 1
                try:
                    verify(truth, claim)
                except AssertionError as error:
                    raise AssertionError(f"{kind}, seed {seed}:\n{text}") from error
        if WIDE and any(found.severity == "error" for found in lint(truth.ward)):
            assert not truth.keeping(truth.ward.rules), text
    print(verified)
    assert verified.keys() == KINDS.keys()
