"""One line bans what another takes for granted, so that the other loses its point.

`consecutive N at most 3` is there for runs of up to three nights. But `after N require off off`
applies after *every* night, and so bans a second one. Lint looks in the same way at an `interval`,
at the pattern that an `after` or a `rest` waits for, and at a `forbid` that starts with a run.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.schedules.bans import Bans
from nsp_dsl.lowering.schedules import NurseRules
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import spell_hours
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Pattern, Rule, Shifts
from nsp_dsl.ward.spelling import ShiftSpeller

_REACH = 7  # days on each side of a pattern, within which rules may combine to ban it
CHECK = Check("kills-rule", "A line that kills another", "warning")
EXAMPLE = """
rules: |
  consecutive N at most 3
  "Two days off after nights": after N require off off
"""


class Claim(NamedTuple):
    """Under the `killers`, no nurse of the `dead` rule can have the pattern from day `start`."""

    dead: Rule
    killers: list[Rule]
    banned: Pattern
    start: int


def claims(facts: Facts) -> Iterator[Claim]:
    bans_of = _daily_bans(facts)
    for rule in facts.ward.rules:
        premise = _premise(facts.ward, rule)
        if rule.in_pack or not rule.days or not 1 < len(premise) <= facts.ward.period.length:
            continue
        start = (facts.ward.period.length - len(premise)) // 2
        kinds = list(dict.fromkeys(bans_of[name] for name in rule.nurses if name in bans_of))
        if kinds and all(bans.blocks(start, premise, _REACH, ignoring=rule) for bans in kinds):
            claim = _claim(rule, premise, start, kinds[0])
            if claim and not _is_harmless(claim):
                yield claim


def find(facts: Facts) -> Iterator[Diagnostic]:
    for claim in claims(facts):
        subject = "this line bans" if len(claim.killers) == 1 else "these lines together ban"
        banned = _pattern_words(facts.ward, claim.banned)
        message = f"{subject} {banned}, which the rule at {claim.dead.span.short} takes for granted"
        meant = " and ".join(f"'{line}'" for line in _probably_meant(facts.ward, claim))
        hint = "ease this line, or else remove that rule"
        if meant:
            hint = f"if it is meant for the end of a run, write {meant}"
        yield CHECK.diagnostic([rule.span for rule in (*claim.killers, claim.dead)], message, hint)


def _daily_bans(facts: Facts) -> dict[str, Bans]:
    """Take apart each nurse's hard rules on sequences that hold on every day. Like nurses share.

    With these alone, a pattern that is banned in the middle of the period is banned everywhere but
    at its very ends.
    """
    ward = facts.ward
    daily = [rule for rule in ward.rules if rule.soft is None and facts.is_daily(rule)]
    any_cell = np.ones((ward.period.length, len(ward.codes)), dtype=bool)
    by_kind: dict[tuple[int, ...], Bans] = {}
    bans_of = {}
    for name in filter(facts.is_on_staff_throughout, facts.names):
        sequences = facts.personal_rules[name].under(daily).sequences
        kind = tuple(rule.key for rule, _ in sequences)
        if kind not in by_kind:
            own = NurseRules(replace(ward.nurse_named[name], history=()), sequences)
            by_kind[kind] = Bans(ward, own, any_cell)
        bans_of[name] = by_kind[kind]
    return bans_of


def _premise(ward: Ward, rule: Rule) -> Pattern:
    """Give the pattern that must be able to occur for the rule to have any point."""
    match rule.statement:
        case rules.Consecutive(shifts, shortest, longest):
            return (shifts,) * min(longest or shortest, ward.period.length + 1)
        case rules.Interval(shifts, _, int(longest)):
            return (ward.every - shifts,) * min(longest, ward.period.length + 1)
        case rules.After(trigger) | rules.Rest(_, trigger):
            return trigger
        case rules.Forbid(pattern):
            return tuple(takewhile(pattern[0].__eq__, pattern[:-1]))
    return ()


def _claim(dead: Rule, premise: Pattern, start: int, bans: Bans) -> Claim | None:
    """Find the shortest start of the premise that is banned, and by which rules."""
    starts = (premise[:length] for length in range(1, len(premise) + 1))
    banned = next(part for part in starts if bans.blocks(start, part, _REACH, ignoring=dead))
    cause = bans.cause_against(start, banned, ignoring=dead)
    if cause is None:  # the patterns overlap in too many ways
        return None
    return Claim(dead, sorted(cause.rules, key=lambda rule: rule.in_pack), banned, start)


def _is_harmless(claim: Claim) -> bool:
    """Tell whether there is nothing silent about it, or another check says it better."""
    dead, killers = claim.dead.statement, [rule.statement for rule in claim.killers]
    if len(claim.banned) == 1 or not killers:  # a shift that nobody gets, or an empty set
        return True
    # A limit that several rules together keep out of reach is a backstop, unless no run is left.
    shortest = dead.shortest if isinstance(dead, rules.Consecutive) else 0
    if len(killers) > 1 and len(claim.banned) > max(2, shortest):
        return True
    # A stricter rule of the same kind leaves this one idle, but takes nothing from what it means.
    kind = rules.Consecutive | rules.Interval
    if isinstance(dead, kind):
        return all(isinstance(killer, kind) for killer in killers)
    return isinstance(dead, rules.Forbid) and not any(
        isinstance(killer, rules.After | rules.Rest) for killer in killers
    )


def _pattern_words(ward: Ward, pattern: Pattern) -> str:
    speller = ShiftSpeller(ward)
    if len(set(pattern)) == 1:
        return f"{speller.alone(pattern[0])} on {len(pattern)} days running"
    return f"'{speller.pattern(pattern)}'"


def _probably_meant(ward: Ward, claim: Claim) -> list[str]:
    """Spell a line that stops a run from going on as it would apply only once the run has ended.

    These statements allow all that the line did, so they cannot make a ward impossible.
    """
    if len(claim.killers) > 1 or claim.killers[0].in_pack or len(set(claim.banned)) > 1:
        return []
    run, speller = claim.banned[0], ShiftSpeller(ward)

    def is_in_run(*steps: Shifts) -> bool:
        return all(run <= step for step in steps)

    match claim.killers[0].statement:
        case rules.After(trigger, required, within=1) if is_in_run(*trigger):
            (first, *rest), spelt = required.pattern, speller.pattern(trigger)
            if required.days is not None or first & run:
                return []
            either = first | run
            meant = (
                [f"after {spelt} require {speller.alone(either)}"] if either != ward.every else []
            )
            if rest:
                ending = speller.pattern((*trigger, first))
                meant.append(f"after {ending} require {speller.pattern(tuple(rest))}")
            return meant
        case rules.Forbid((*before, last)) if is_in_run(*before, last) and last != run:
            return [f"forbid {speller.pattern((*before, last - run))}"]
        case rules.Rest(minutes, ()):
            return [f"rest at least {spell_hours(minutes)} after {speller.alone(run)}"]
    return []
