"""Lowers `forbid`, `assign`, `avoid` and `after`, which speak of patterns of shifts.

Every tally forbids, or prices, one term: a match, or a trigger that nothing required follows.
"""

from collections.abc import Iterator

from nsp_dsl.lowering.tally import Fails, Origin, Tally, never
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.rules import After, Pattern, Rule


def lower_forbid(rule: Rule, timeline: Timeline, pattern: Pattern) -> Iterator[Tally]:
    """Forbid each match that known and booked days decide, and that has a day in the period."""
    for start in rule.days:
        last = start + len(pattern) - 1
        if last >= 0 and start < timeline.edge and timeline.decides(start, pattern):
            yield never(
                Origin(rule, timeline.name, start), timeline.match(start, pattern), rule.soft
            )


def lower_after(rule: Rule, timeline: Timeline, after: After) -> Iterator[Tally]:
    """Forbid each match of the trigger together with the failure of every way to follow it."""
    required = after.required
    can_match = all(required.pattern)  # no step is an empty set of shifts
    for start in rule.days:
        first = start + len(after.trigger)
        if start >= timeline.edge or not timeline.decides(start, after.trigger):
            continue
        starts = filter(required.is_on, range(first, first + after.within))
        ways = [
            timeline.match(day, required.pattern)
            for day in starts
            if can_match and timeline.bookings_allow(day, required.pattern)
        ]
        if not all(ways):
            continue  # one way lies wholly outside the known days, and can meet the rule
        if first <= 0 and not any(map(timeline.history_allows, ways)):
            continue  # no roster could keep it
        origin, trigger = Origin(rule, timeline.name, start), timeline.match(start, after.trigger)
        if len(ways) == 1 and rule.soft is None:
            # A clause for each step needs no helper variable.
            for cell in ways[0]:
                yield never(origin, (*trigger, timeline.negated(cell)), None)
        else:
            failures = (timeline.negated(way[0]) if len(way) == 1 else Fails(way) for way in ways)
            yield never(origin, (*trigger, *failures), rule.soft)
