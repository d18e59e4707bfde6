"""Lowers `rest`, which speaks of the clock time between shifts.

No tally mentions a time. A rest between two shifts becomes forbidden patterns of shifts, and a long
rest in a window becomes a choice among the places where it could lie.
"""

from collections.abc import Iterator
from functools import cache

from nsp_dsl.lowering.tally import Fails, Origin, Tally, never
from nsp_dsl.lowering.timeline import Cells, Timeline
from nsp_dsl.ward import clock
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import LongRest, Pattern, Rest, Rule, Shifts, Times


def quick_returns(ward: Ward, rest: Rest) -> Iterator[Pattern]:
    """Yield the patterns that break the rule: a duty, any idle days, and a duty that is too soon.

    No two of them match at once from the same shift, so a short rest is counted once.
    """
    idle = ward.every.difference(ward.duties)
    rested_after = rest.after[-1] if rest.after else ward.every
    for days_apart in range(1, min(rest.minutes // clock.DAY + 6, 2 * ward.period.length + 366)):
        firsts_by_returns: dict[Shifts, set[str]] = {}
        for first in ward.duties:
            returns = _too_soon_after(ward, rest, first, days_apart)
            if returns and first in rested_after:
                firsts_by_returns.setdefault(returns, set()).add(first)
        idle_days = [idle] * (days_apart - 1)
        for returns, firsts in firsts_by_returns.items():
            yield (*rest.after[:-1], frozenset(firsts), *idle_days, returns)


def _too_soon_after(ward: Ward, rest: Rest, first: str, days_apart: int) -> Shifts:
    """Find the duties that leave too little rest if they come so many days after `first`."""

    def needs_no_rest(second: str) -> bool:
        continues_run = bool(rest.after) and second in rest.after[-1]
        return days_apart == 1 and ((first, second) in ward.halves or continues_run)

    _, end = ward.duties[first]
    return frozenset(
        second
        for second, (start, _) in ward.duties.items()
        if start + days_apart * clock.DAY - end < rest.minutes and not needs_no_rest(second)
    )


def lower_rest(
    rule: Rule, timeline: Timeline, rest: Rest, patterns: list[Pattern]
) -> Iterator[Tally]:
    """Forbid the rule's `quick_returns`, each placed so that the rest begins on a chosen day."""
    lead = max(0, len(rest.after) - 1)
    for day in rule.days:
        start = day - lead
        for pattern in patterns:
            last = start + len(pattern) - 1
            if last >= 0 and timeline.knows(start, last):
                origin = Origin(rule, timeline.name, day)
                yield never(origin, timeline.match(start, pattern), rule.soft)


def lower_rest_before_booking(
    ward: Ward, rule: Rule, timeline: Timeline, rest: Rest
) -> Iterator[Tally]:
    """Forbid the last duties after which a booked duty, or any before it, comes too soon."""
    edge, lead = timeline.edge, max(0, len(rest.after) - 1)
    idle = ward.every.difference(ward.duties)
    on_duty = [day for day, options in timeline.booked.items() if not options & idle]
    for day in rule.days if timeline.meets_bookings else ():
        start, stop = day - lead, min((later for later in on_duty if later > day), default=None)
        if stop is None or start not in timeline.known:
            continue
        firsts = frozenset(
            first
            for first in ward.duties
            if (not rest.after or first in rest.after[-1])
            and all(
                timeline.options(later) - idle <= _too_soon_after(ward, rest, first, later - day)
                for later in range(stop, max(day, edge - 1), -1)
            )
        )
        pattern = (*rest.after[:-1], firsts, *[idle] * (edge - 1 - day))
        if firsts and timeline.decides(start, pattern):
            origin = Origin(rule, timeline.name, min(day, edge - 1))
            yield never(origin, timeline.match(start, pattern), rule.soft)


def lower_long_rest(ward: Ward, rule: Rule, timeline: Timeline, rest: LongRest) -> Iterator[Tally]:
    """Forbid, in each window, that every place for the rest is disturbed by some duty."""
    duties = tuple((code, times) for code, own in ward.working_times.items() for times in own)
    for window in rest.window.ranges(ward.period):
        ways: list[Cells] = [
            tuple(
                timeline.cell(window.start + day, timeline.every - busy)
                for day, busy in clashes
                if window.start + day in timeline.known
            )
            for clashes in _places_for_rest(duties, len(window), rest.minutes)
            if all(timeline.options(window.start + day) - busy for day, busy in clashes)
        ]
        # Unknown days may give the rest for certain. The history and bookings may rule it out.
        reaches_out = window.start < 0 or not timeline.booked.keys().isdisjoint(window)
        if all(ways) and (not reaches_out or any(map(timeline.history_allows, ways))):
            failures = tuple(Fails(way) for way in dict.fromkeys(ways))
            yield never(Origin(rule, timeline.name, window.start), failures, rule.soft)


@cache
def _places_for_rest(
    duties: tuple[tuple[str, Times], ...], days: int, minutes: int
) -> list[list[tuple[int, Shifts]]]:
    """List the places for a rest in a window, each as the shifts, by day, that would disturb it.

    A rest can always be moved back until it meets the window's start or a shift's end, so no other
    starting times need be tried.
    """

    def disturbing(day: int, rest: Times) -> Shifts:
        return frozenset(
            code for code, times in duties if clock.overlap(clock.on_day(times, day), rest)
        )

    around = range(clock.NEARBY.start, days)
    starts = {0, *(clock.on_day(times, day)[1] for _, times in duties for day in around)}
    places = []
    for start in sorted(starts):
        end = start + minutes
        if start >= 0 and end <= days * clock.DAY:
            nearby = range(start // clock.DAY + clock.NEARBY.start, end // clock.DAY + 1)
            clashes = [(day, disturbing(day, (start, end))) for day in nearby]
            places.append([(day, busy) for day, busy in clashes if busy])
    return places
