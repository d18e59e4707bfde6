"""Lowers `consecutive` and `interval`, which limit the length of a run.

Every tally forbids, or prices, one term that looks back from one day. A run is too long on each day
beyond its limit, and too short on the day that ends it.
"""

from collections.abc import Iterator

from nsp_dsl.lowering.tally import Fails, Origin, Tally, Term, never
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.rules import Rule, Shifts, Soft


def lower_runs(
    rule: Rule,
    timeline: Timeline,
    shifts: Shifts,
    shortest: int,
    longest: int | None,
    cut_at_edges: bool = False,
    cap: int | None = None,
) -> Iterator[Tally]:
    """Hold one nurse's runs of `shifts` to `shortest..longest` days.

    In a cyclic ward, other rules may be known to keep them within `cap` days.
    """
    days = [day for day in rule.days if day in timeline.known]
    if longest is not None and timeline.ring:
        yield from _too_long_on_ring(rule, timeline, shifts, longest, cap)
    elif longest is not None:
        booked = _booked_run(timeline, shifts, longest).intersection(rule.days)
        yield from _too_long(rule, timeline, days + sorted(booked), shifts, longest)
    yield from _too_short(rule, timeline, [day for day in days if day >= 0], shifts, shortest)
    if cut_at_edges:
        yield from _cut_short_by_edge(rule, timeline, shifts, shortest)
    elif timeline.meets_bookings:
        yield from _cut_short_by_booking(rule, timeline, shifts, shortest)


def _booked_run(timeline: Timeline, shifts: Shifts, longest: int) -> set[int]:
    """Find the booked days that lengthen the period's last run.

    Beyond `longest` of them, a day is too many whatever the roster is, and so is left out.
    """
    day = timeline.edge
    while day in timeline.booked and timeline.booked[day] <= shifts:
        day += 1
    return set(range(timeline.edge, day)[:longest]) if timeline.meets_bookings else set()


def _allowance(rule: Rule) -> int | None:
    """Return how many units one violation may have before it is hard; None for any number."""
    return rule.soft.up_to if rule.soft else 0


def _costing(soft: Soft, price: int) -> Soft:
    """Make a fixed price at the priority of `soft`."""
    return Soft(price, priority=soft.priority)


def _too_long_on_ring(
    rule: Rule, timeline: Timeline, shifts: Shifts, longest: int, cap: int | None
) -> Iterator[Tally]:
    """Do as `_too_long` does, after the days of the turns that lead up to this one.

    A run that fills the ring has no first day too many. Unless all days cost the same, or that run
    is forbidden, it is left out of their terms and priced by itself, in the rule's first line.
    """
    soft, allowance, ring = rule.soft, _allowance(rule), timeline.ring
    days = [
        turn * timeline.line_length + day
        for turn in range(-len(ring), 1)
        if ring[turn % len(ring)] in rule.nurses
        for day in rule.days
    ]
    in_ring = sum(day >= timeline.line_length - timeline.ring_length for day in days)
    unless_endless: Term = ()
    may_be_endless = in_ring > 0 and (allowance is None or in_ring <= allowance)
    if soft and soft.curve == "squared" and allowance is None and cap is not None:
        # Pricing every length up to the whole ring takes terms in the cube of its days.
        in_ring, may_be_endless = min(in_ring, max(1, cap - longest)), False
    if soft and (soft.curve != "linear" or soft.free) and may_be_endless:
        endless = timeline.run(0, timeline.ring_length - 1, shifts)
        unless_endless = (Fails(endless),)
        if not ring[1:] or timeline.name == rule.nurses[0]:
            origin = Origin(rule, timeline.name, rule.days[0])
            yield never(origin, endless, _costing(soft, soft.price(in_ring)))
    for tally in _too_long(rule, timeline, days, shifts, longest, in_ring):
        yield tally._replace(terms=((*tally.terms[0], *unless_endless),))


def _too_long(
    rule: Rule,
    timeline: Timeline,
    days: list[int],
    shifts: Shifts,
    longest: int,
    most_days: int | None = None,
) -> Iterator[Tally]:
    """Price or forbid each of `days` on which a run has gone beyond `longest`.

    One run can hold `most_days` of them, if not all.
    """
    allowance, soft = _allowance(rule), rule.soft
    free = soft.free if soft else 0
    # How many of a run's days too many can bear on the price of its latest one.
    depth = len(days) if soft and soft.curve == "squared" else max(2, (allowance or free) + 1)
    depth = min(depth, most_days or depth)
    for index, day in enumerate(days):
        if day < 0:  # charged in an earlier period, though it still raises the price of later days
            continue
        origin = Origin(rule, timeline.name, min(day, timeline.edge - 1))
        # If the run covers `starts[k]` to `day`, then `day` is at least its (k + 1)th day too many.
        recent_days = reversed(days[max(0, index + 1 - depth) : index + 1])
        starts = [recent - longest for recent in recent_days if recent - longest in timeline.known]
        if soft and allowance != 0 and free < len(starts):
            run = timeline.run(starts[free], day, shifts)
            if soft.curve == "once" and len(starts) > 1:  # only the first day too many is priced
                is_first = Fails(timeline.run(starts[1], starts[0] - 1, shifts))
                yield never(origin, (is_first, *run), _costing(soft, soft.weight))
            else:
                yield never(origin, run, _costing(soft, soft.weight))
            if soft.curve == "squared":  # the kth day too many costs 2k - 1
                for start in starts[1:allowance]:
                    longer_run = timeline.run(start, day, shifts)
                    yield never(origin, longer_run, _costing(soft, 2 * soft.weight))
        if allowance is not None and allowance < len(starts):
            yield never(origin, timeline.run(starts[allowance], day, shifts), None)


def _too_short(
    rule: Rule, timeline: Timeline, days: list[int], shifts: Shifts, shortest: int
) -> Iterator[Tally]:
    """Price or forbid each run of fewer than `shortest` days that one of `days` ends."""
    allowance, others = _allowance(rule), timeline.every - shifts
    for day in days:
        room = timeline.ring_length or day - timeline.known.start  # no run that it ends is so long
        origin, end = Origin(rule, timeline.name, day), timeline.cell(day, others)
        for length in range(1, min(shortest, room)):
            before, missing = timeline.cell(day - length - 1, others), shortest - length
            if rule.soft and (allowance is None or missing <= allowance):
                term = (before, *timeline.run(day - length, day - 1, shifts), end)
                yield never(origin, term, _costing(rule.soft, rule.soft.price(missing)))
            else:
                # Shorter runs are forbidden too, so the days between need no mention. This is
                # the paper's clause 3', and is tighter than its constraints 3 and 5.
                yield never(origin, (before, timeline.cell(day - 1, shifts), end), None)


def _cut_short_by_edge(
    rule: Rule, timeline: Timeline, shifts: Shifts, shortest: int
) -> Iterator[Tally]:
    """Price or forbid each run of fewer than `shortest` days on her first or last known day."""
    known, others, allowance = timeline.known, timeline.every - shifts, _allowance(rule)
    for length in range(1, min(shortest, len(known) + 1)):
        price, missing = None, shortest - length
        if rule.soft and (allowance is None or missing <= allowance):
            price = _costing(rule.soft, rule.soft.price(missing))
        for run in dict.fromkeys((known[:length], known[-length:])):
            day = min(run.stop, known[-1])  # the day that ends the run, or else its own last
            if day >= 0 and day in rule.days:
                beside = (each for each in (run.start - 1, run.stop) if each in known)
                ends = (timeline.cell(each, others) for each in beside)
                term = (*timeline.run(run.start, run[-1], shifts), *ends)
                yield never(Origin(rule, timeline.name, day), term, price)


def _cut_short_by_booking(
    rule: Rule, timeline: Timeline, shifts: Shifts, shortest: int
) -> Iterator[Tally]:
    """Price or forbid each last run that a booked day stops before it can have `shortest` days."""
    edge, allowance = timeline.edge, _allowance(rule)
    stops = [day for day, options in timeline.booked.items() if not options & shifts]
    if not stops:
        return
    stop = min(stops)
    possible_ends = {day for day in range(edge, stop + 1) if timeline.options(day) - shifts}
    if not possible_ends.issubset(rule.days):
        return
    # A run starts on the first later day only if that is booked so.
    latest = edge - 1 if edge in possible_ends else edge
    for first in range(max(stop - shortest, timeline.known.start) + 1, latest + 1):
        before, missing = timeline.cell(first - 1, timeline.every - shifts), shortest - stop + first
        price = None
        if rule.soft and (allowance is None or missing <= allowance):
            price = _costing(rule.soft, rule.soft.price(missing))
        term = (before, *timeline.run(first, stop - 1, shifts))
        yield never(Origin(rule, timeline.name, edge - 1), term, price)
