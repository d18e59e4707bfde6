"""A soft rule is broken in every roster, so part of the penalty is certain.

The hard rules, the history and the number of nurses leave no way to meet it for the nurses and days
that are named. The figure is the least that this rule costs. The whole penalty may be higher.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.intervals import certain_miss, sum_range
from nsp_dsl.lint.schedules.study import Range
from nsp_dsl.lowering.tally import Origin, Tally
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted, listing
from nsp_dsl.ward.rules import Count, LongRest, Rule
from nsp_dsl.ward.words import days_words

_MOST_GROUPS = 4
CHECK = Check("never-met", "A soft rule that can never be met", "warning")
EXAMPLE = """
rules: |
  assign D for Sato on 6
  assign off for Sato on 6..7 soft 5
"""


class Claim(NamedTuple):
    """Every valid roster breaks the rule at these places, and pays `penalty` for it or more."""

    rule: Rule
    places: list[Origin]
    penalty: int


def claims(facts: Facts) -> Iterator[Claim]:
    # The studies bound a nurse's counts more tightly than interval arithmetic does.
    counts: dict[int, list[tuple[Tally, Range]]] = defaultdict(list)
    for study in facts.ranged_studies.values():
        for schedule_sum, reach in zip(study.rules.sums, study.sum_ranges, strict=True):
            counts[schedule_sum.tally.origin.rule_key].append((schedule_sum.tally, reach))
    with_error = {core.nurse.name for core in facts.cores}  # whose rules are yet to be mended
    for rule in facts.ward.rules:
        if rule.soft is None:
            continue
        ranged = counts[rule.key] if isinstance(rule.statement, Count) else _ranged(facts, rule)
        places, penalty = [], 0
        for tally, reach in ranged:
            if tally.origin.nurse not in with_error and (cost := _certain_cost(tally, reach)):
                places.append(tally.origin)
                penalty += cost
        if places:
            yield Claim(rule, places, penalty)


def find(facts: Facts) -> Iterator[Diagnostic]:
    for claim in claims(facts):
        soft, is_ranked = claim.rule.soft, len(facts.ward.priorities) > 1
        level = f" at priority {soft.priority}" if soft and is_ranked else ""
        message = (
            f"this can never be met{_places_words(facts.ward, claim)}, "
            f"which makes a penalty of {claim.penalty} certain{level}"
        )
        yield CHECK.diagnostic([claim.rule.span], message, "correct it, or accept the penalty")


def _certain_cost(tally: Tally, reach: Range) -> int:
    """Price the miss that is certain. One beyond `up to` is hard, and has no cost."""
    soft, units = tally.soft, certain_miss(tally, *reach)
    if soft is None or (soft.up_to is not None and units > soft.up_to):
        return 0
    return soft.price(units)


def _places_words(ward: Ward, claim: Claim) -> str:
    """Say for whom and when. Nurses are named together only where their days are the same."""
    days_of: dict[str | None, set[date]] = {place.nurse: set() for place in claim.places}
    for _, nurse, day in claim.places:
        if day is not None:
            days_of[nurse].add(ward.period.date_of(day))
    nurses_on: dict[str, list[str]] = {}
    for nurse, days in days_of.items():
        names = nurses_on.setdefault(_days_words(claim.rule, days), [])
        if nurse:
            names.append(nurse)
    groups = [(f" for {listing(names)}" if names else "") + on for on, names in nurses_on.items()]
    others = sum(map(len, list(nurses_on.values())[_MOST_GROUPS:]))
    more = f"; and for {counted(others, 'more nurse')}" if others else ""
    return ";".join(groups[:_MOST_GROUPS]) + more


def _days_words(rule: Rule, days: set[date]) -> str:
    if not days:
        return ""
    if isinstance(rule.statement, Count | LongRest):
        windows = "window that starts" if len(days) == 1 else "windows that start"
        return f" in the {windows} on {days_words(days)}"
    return f" on {days_words(days)}"


def _ranged(facts: Facts, rule: Rule) -> Iterator[tuple[Tally, Range]]:
    """Yield each of the rule's tallies with the range of its sum."""
    for tally in facts.lowerer.for_rule(rule):
        yield tally, Range(*sum_range(tally.terms, tally.weights, facts.domains))
