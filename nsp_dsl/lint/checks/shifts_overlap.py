"""One shift ends after another starts on the next day, and no rule keeps a nurse from having both.

A roster that puts her in two places at once would be valid. `rest at least 11h` or a `forbid`
prevents that, and a soft rule counts too. If the two are halves of one duty, give the second
`continues`.

Where a roster does have such a pair, `check`, `solve` and `repair` warn with the code
`roster-overlap`, whatever the rules say.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts, has_effect
from nsp_dsl.lint.overlaps import Overlap, overlaps
from nsp_dsl.lint.schedules.bans import Bans
from nsp_dsl.lowering.schedules import NurseRules
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import spell_hours, spell_times
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.rules import Pattern, Rule

_DAYS_TRIED = 7  # for each nurse, so that a rule for some days of the week does not pass for all
_REACH = 2  # days on each side, within which a rule may object to the pair
CHECK = Check("shifts-overlap", "Shifts that can overlap", "warning")
EXAMPLE = """
shifts: {D: {time: 07:00-15:00}, N: {time: 21:00-09:00}}
rules: |
  staff D 1
  staff N 1
"""


def claims(facts: Facts) -> Iterator[tuple[Overlap, str]]:
    """Yield each overlap that some nurse is free to have, with her name."""
    ward = facts.ward
    pairs = list(overlaps(ward))
    resting = {name for rule in ward.rules if _asks_for_rest(facts, rule) for name in rule.nurses}
    names = [name for name in facts.names if name not in resting]
    if not pairs or not names:
        return
    for own in facts.strict_rules(names, lambda rule: rule.soft is None or _is_on_order(rule)):
        name = own.nurse.name
        bans = Bans(ward, own, facts.ranged_studies[name].allowed)
        for pair in [pair for pair in pairs if _is_free_to_have(facts, own, bans, pair)]:
            pairs.remove(pair)
            yield pair, name
        if not pairs:
            return


def find(facts: Facts) -> Iterator[Diagnostic]:
    ward = facts.ward
    spans = {shift.code: shift.span for shift in ward.shifts}
    for pair, name in claims(facts):
        first, second = (f"{code} ({spell_times(ward.duties[code])})" for code in pair[:2])
        when = "on the next day" if pair.days_apart == 1 else f"{pair.days_apart} days later"
        message = (
            f"{first} overlaps {second} {when} by {spell_hours(pair.minutes)}, "
            f"and no rule keeps {name} from having both"
        )
        yield CHECK.diagnostic([spans[pair.first], spans[pair.second]], message, pair.cure)


def _asks_for_rest(facts: Facts, rule: Rule) -> bool:
    """Tell whether the rule wants a rest after every shift, which settles the matter quickly."""
    is_plain_rest = isinstance(rule.statement, rules.Rest) and not rule.statement.after
    return is_plain_rest and has_effect(rule) and facts.is_daily(rule)


def _is_on_order(rule: Rule) -> bool:
    """Tell whether the rule is about the order of shifts, and not about having one at all."""
    if isinstance(rule.statement, rules.Count):
        return rules.overhang(rule.statement.parts) > 0
    return not isinstance(rule.statement, rules.Assign | rules.Avoid)


def _is_free_to_have(facts: Facts, own: NurseRules, bans: Bans, pair: Overlap) -> bool:
    ward, allowed = facts.ward, facts.ranged_studies[own.nurse.name].allowed
    firsts, seconds = ward.holding[pair.first], ward.holding[pair.second]
    first, second = (allowed @ facts.codes.mask(shifts) for shifts in (firsts, seconds))  # by day
    days = np.flatnonzero(first[: -pair.days_apart] & second[pair.days_apart :]).tolist()
    between = [ward.every] * (pair.days_apart - 1)
    pattern = (firsts, *between, seconds)
    uncounted = (day for day in days if not _is_counted_out(own, pattern, day))
    return any(not bans.blocks(day, pattern, _REACH) for day in islice(uncounted, _DAYS_TRIED))


def _is_counted_out(own: NurseRules, pattern: Pattern, day: int) -> bool:
    """Tell whether a sum with a maximum counts the pattern, as `count N D at most 0` does."""
    return any(
        start == day
        and weight > 0
        and len(counted) == len(pattern)
        and all(step <= shifts for step, shifts in zip(pattern, counted, strict=True))
        for schedule_sum in own.sums
        if schedule_sum.tally.high is not None and schedule_sum.tally.high <= 0
        for counted, start, weight in schedule_sum.longer
    )
