"""Lowers `after ... one for one`, as a matching of triggers to the days that serve them.

A `Free` bit gives one day to one trigger. Each trigger needs a day, and no day serves two.
"""

from collections import defaultdict
from collections.abc import Iterator

from nsp_dsl.lowering.tally import Fails, Free, Origin, Tally, Term, never
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.rules import After, Rule


def possible_days(rule: Rule, timeline: Timeline, after: After) -> dict[int, list[int]]:
    """List, for each day that can hold a trigger, the days that could serve it.

    A trigger in the history is left out if no roster could serve it beside the older ones.
    """
    (trigger,), (required,), past = after.trigger, after.required.pattern, timeline.past()

    def could_hold(day: int) -> bool:
        if day in past.known:
            return past.nurse.history[day] in required
        return bool(past.options(day) & required)

    found, taken = {}, set[int]()
    for start in (day for day in rule.days if day in timeline.known):
        waiting = range(start + 1, start + 1 + after.within)
        days = [day for day in waiting if after.required.is_on(day) and could_hold(day)]
        if start < 0:
            left = [day for day in days if day not in taken]
            if not left or past.nurse.history[start] not in trigger:
                continue
            taken.add(left[0])
        found[start] = days
    return found


def lower_lieu(rule: Rule, timeline: Timeline, after: After) -> Iterator[Tally]:
    """Forbid, or price, each trigger that is given no day of its own."""
    uses: dict[int, dict[int, Term]] = defaultdict(dict)  # by the day that serves, and by trigger
    for start, days in possible_days(rule, timeline, after).items():
        for day in days:
            is_given = Free((rule.key, start, day), timeline.name)
            uses[day][start] = (is_given, *timeline.match(day, after.required.pattern))
        unserved = [Fails(uses[day][start]) for day in days]
        term: Term = (*timeline.match(start, after.trigger), *unserved)
        yield never(Origin(rule, timeline.name, start), term, rule.soft)
    for by_trigger in uses.values():
        if len(by_trigger) > 1:
            origin, ones = Origin(rule, timeline.name, max(by_trigger)), (1,) * len(by_trigger)
            yield Tally(origin, tuple(by_trigger.values()), ones, None, 1, None)
