"""Lowers `count`, `hours` and `weekends`, which hold one nurse's sum to a band.

There is one tally for the period, or for each window. Where unknown days could change the sum,
there is one for each end of the band instead.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nsp_dsl.lowering.tally import (
    Cell,
    Origin,
    Tally,
    Weighted,
    continued,
    units_outside,
    with_benefit_of_doubt,
)
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.pro_rata import band_for
from nsp_dsl.ward.rules import Band, Count, Number, Part, Rule, Shifts, Sum, overhang


class Terms(NamedTuple):
    """A sum, split by whether its terms depend on unknown days."""

    sure: Weighted
    doubtful: Weighted  # each holds only the known cells of a match that unknown days may complete


def nurse_terms(timeline: Timeline, parts: Sum, days: Sequence[int], end: int | None) -> Terms:
    """Make a term for each match that starts on one of `days`, and stops before day `end`.

    A cyclic period has no end, as its later days are known.
    """
    worths = [(part, worth) for part in parts if (worth := timeline.nurse.worth(part))]
    terms = Terms([(worth, ()) for part, worth in worths if not part.pattern], [])
    for part, worth in worths:
        for steps in _alternatives(part, days):
            _add_once(terms, timeline, worth, steps)
    worths = [(part, worth) for part, worth in worths if part.counts == "matches"]
    singles = [(part, worth) for part, worth in worths if len(part.pattern) == 1]
    longer = [
        (part, worth) for part, worth in worths if len(part.pattern) > 1 and all(part.pattern)
    ]
    for day in days:
        if day in timeline.known:
            terms.sure.extend(
                (worth, (Cell(timeline.name, day, part.pattern[0]),))
                for part, worth in singles
                if part.is_on(day)
            )
        else:
            least, most = _range_of_unknown_day(timeline, singles, day)
            base = max(least, min(most, 0))  # what is added whichever shift it is
            terms.sure.append((base, ()))
            terms.doubtful.extend((value - base, ()) for value in (least, most) if value != base)
        for part, worth in longer:
            last = day + len(part.pattern) - 1
            is_counted = part.is_on(day) and (end is None or last < end or last in timeline.known)
            if is_counted and timeline.bookings_allow(day, part.pattern):
                chosen = terms.sure if timeline.decides(day, part.pattern) else terms.doubtful
                chosen.append((worth, timeline.match(day, part.pattern)))
    return terms


def _alternatives(part: Part, days: Sequence[int]) -> list[list[tuple[int, Shifts]]]:
    """List the groups of days, each with its shifts, of which a part needs just one to fit."""
    match part.counts:
        case "weekends":
            return [list(enumerate(part.pattern, day)) for day in days if part.is_on(day)]
        case "kind":
            return [[(day, part.pattern[0]) for day in days if part.is_on(day)]]
    return []


def _add_once(
    terms: Terms, timeline: Timeline, worth: Number, steps: list[tuple[int, Shifts]]
) -> None:
    """Add `worth` if any step fits. That is `worth`, less `worth` if none does."""
    if any(day >= timeline.edge and timeline.options(day) <= shifts for day, shifts in steps):
        terms.sure.append((worth, ()))
        return
    none_fits = tuple(map(timeline.negated, timeline.known_cells(steps)))
    if none_fits:
        terms.sure.extend([(worth, ()), (-worth, none_fits)])
    if timeline.unknown_day_may_fit(steps):
        terms.doubtful.append((worth, none_fits))


def _range_of_unknown_day(
    timeline: Timeline, singles: list[tuple[Part, Number]], day: int
) -> tuple[Number, Number]:
    """Find the least and the most that an unknown day can add, as it holds just one shift."""
    values = [
        sum(worth for part, worth in singles if part.is_on(day) and code in part.pattern[0])
        for code in timeline.options(day)
    ]
    return min(values), max(values)


def lower_count(ward: Ward, rule: Rule, timeline: Timeline, count: Count) -> Iterator[Tally]:
    """Hold one nurse's sum to its band, over the period or in each window.

    A window that reaches out of the period is eased in two ways. What booked days, and the history
    before the first period, make unavoidable widens the band. What earlier periods paid is not
    charged again.
    """
    if count.window is None:
        terms = nurse_terms(timeline, count.parts, rule.days, ward.period.length)
        origin = Origin(rule, timeline.name, None)
        band = band_for(count, timeline.nurse, ward.period)
        yield from with_benefit_of_doubt(origin, *terms, band, rule.soft, count.unit)
        return
    chosen, since, lead = set(rule.days), ward.period.since, count.window.lead
    reach = overhang(count.parts)
    for window in count.window.ranges(ward.period, reach):
        days = [day for day in window if day in chosen]
        band, earlier = band_for(count, timeline.nurse, ward.period, window), 0
        if is_beyond_control(timeline, window, since, reach) or window.stop + lead <= since:
            band = within_reach(band, *_range_before(since, timeline, count.parts, days))
        if since < 0 and window.start + lead < 0:
            earlier = units_outside(
                band, *_range_before(0, timeline, count.parts, days), count.unit
            )
        origin = Origin(rule, timeline.name, window.start)
        terms = nurse_terms(timeline, count.parts, days, None)
        yield from continued(
            with_benefit_of_doubt(origin, *terms, band, rule.soft, count.unit), earlier
        )


def is_beyond_control(timeline: Timeline, window: range, since: int, reach: int) -> bool:
    """Tell whether a window holds booked days, or history from before the first period."""
    known = timeline.known
    has_history = max(window.start, known.start) < min(since, window.stop, known.stop)
    has_history &= not timeline.ring  # earlier turns are the roster's own
    days = range(window.start, window.stop + reach)
    return has_history or not timeline.booked.keys().isdisjoint(days)


def _range_before(
    day: int, timeline: Timeline, parts: Sum, days: list[int]
) -> tuple[Number, Number]:
    """Find the least and the most that the sum could still come to, as it stood before `day`."""
    return timeline.settled_range(*nurse_terms(timeline.past(day), parts, days, None))


def within_reach(band: Band, least: Number, most: Number) -> Band:
    """Widen the band until it meets the range that the days outside the period leave possible."""
    low, high = band.low, band.high
    return Band(None if low is None else min(low, most), None if high is None else max(high, least))
