"""Lowers `after ... one for one`, as a matching of triggers to the days that serve them.

A `Free` bit gives one day to one trigger. Each trigger needs a day, and no day serves two.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from nsp_dsl.lowering.tally import Cell, Fails, Free, Origin, Tally, Term, never
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.cycles import place_of
from nsp_dsl.ward.model import Ward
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


def lower_lieu_on_rings(
    ward: Ward, rule: Rule, timelines: list[Timeline], after: After
) -> Iterator[Tally]:
    """Do the same in a cyclic ward, where one cell is a day of every turn, for any of its lines."""
    uses: dict[tuple[str, int], list[Term]] = defaultdict(list)  # by the cell that serves
    for timeline, start in product(timelines, rule.days):
        name, term = timeline.name, list[Cell | Fails](timeline.match(start, after.trigger))
        waiting = range(start + 1, start + 1 + min(after.within, timeline.ring_length))
        for day in filter(after.required.is_on, waiting):
            is_given = Free((rule.key, name, start, day), None if ward.rotation else name)
            use: Term = (is_given, *timeline.match(day, after.required.pattern))
            uses[place_of(ward, name, day)].append(use)
            term.append(Fails(use))
        yield never(Origin(rule, name, start), tuple(term), rule.soft)
    for (name, day), own in uses.items():
        if len(own) > 1:
            yield Tally(Origin(rule, name, day), tuple(own), (1,) * len(own), None, 1, None)
