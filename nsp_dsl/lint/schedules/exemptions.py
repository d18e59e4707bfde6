"""Exempts a nurse from rules on some days, so that lint can look past a contradiction."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from nsp_dsl.lint.schedules.study import days_of_sum
from nsp_dsl.lowering.schedules import Matches, NurseRules, ScheduleSum


class Exemption(NamedTuple):
    """One rule loses its patterns that lie within these days, and its sums that touch them."""

    rule_key: int
    days: range


def exempted(own: NurseRules, exemptions: Iterable[Exemption]) -> NurseRules:
    """Copy a nurse's rules, less these exemptions."""
    stretches: dict[int, tuple[range, ...]] = {}
    for rule_key, days in exemptions:
        stretches[rule_key] = (*stretches.get(rule_key, ()), days)

    def is_exempt(schedule_sum: ScheduleSum) -> bool:
        exempt = stretches.get(schedule_sum.tally.origin.rule_key, ())
        days = days_of_sum(schedule_sum) if exempt else range(0)
        return any(other.start < days.stop and days.start < other.stop for other in exempt)

    return replace(
        own,
        sequences=[
            (rule, _without(matches, stretches[rule.key]) if rule.key in stretches else matches)
            for rule, matches in own.sequences
        ],
        cells=[
            (rule, cell, soft)
            for rule, cell, soft in own.cells
            if not any(cell.day in days for days in stretches.get(rule.key, ()))
        ],
        sums=[schedule_sum for schedule_sum in own.sums if not is_exempt(schedule_sum)],
    )


@lru_cache(maxsize=256)  # nurses with one object for their patterns can share a graph
def _without(sequence: Matches, stretches: tuple[range, ...]) -> Matches:
    kept = [
        match
        for match in sequence.matches
        if not any(
            max(0, match.start) in days and match.start + len(match.pattern) <= days.stop
            for days in stretches
        )
    ]
    return replace(sequence, matches=kept)
