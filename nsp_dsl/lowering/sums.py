"""Lowers `count`, `hours` and `weekends`, which hold one nurse's sum to a band.

There is one tally for the period, or for each window. Where unknown days could change the sum,
there is one for each end of the band instead.
"""

from collections.abc import Iterable, Iterator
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
from nsp_dsl.ward.rules import Band, Count, Number, Part, Rule, Sum, overhang


class Terms(NamedTuple):
    """A sum, split by whether its terms depend on unknown days."""

    sure: Weighted
    doubtful: Weighted  # each holds only the known cells of a match that unknown days may complete


def nurse_terms(timeline: Timeline, parts: Sum, days: Iterable[int], end: int | None) -> Terms:
    """Make a term for each match that starts on one of `days`, and stops before day `end`."""
    worths = [(part, worth) for part in parts if (worth := timeline.nurse.worth(part))]
    terms = Terms([(worth, ()) for part, worth in worths if not part.pattern], [])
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
            is_counted = part.is_on(day) and (end is None or last < end)
            if is_counted and timeline.bookings_allow(day, part.pattern):
                chosen = terms.sure if timeline.decides(day, part.pattern) else terms.doubtful
                chosen.append((worth, timeline.match(day, part.pattern)))
    return terms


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
        yield from with_benefit_of_doubt(origin, *terms, count.band, rule.soft, count.unit)
        return
    chosen, since, lead = set(rule.days), ward.period.since, count.window.lead
    reach = overhang(count.parts)
    for window in count.window.ranges(ward.period, reach):
        days = [day for day in window if day in chosen]
        band, earlier = count.band, 0
        has_history = max(window.start, timeline.known.start) < min(
            since, window.stop, timeline.known.stop
        )
        has_booking = not timeline.booked.keys().isdisjoint(
            range(window.start, window.stop + reach)
        )
        if has_history or has_booking or window.stop + lead <= since:
            band = _within_reach(band, *_range_before(since, timeline, count.parts, days))
        if since < 0 and window.start + lead < 0:
            earlier = units_outside(
                band, *_range_before(0, timeline, count.parts, days), count.unit
            )
        origin = Origin(rule, timeline.name, window.start)
        terms = nurse_terms(timeline, count.parts, days, None)
        yield from continued(
            with_benefit_of_doubt(origin, *terms, band, rule.soft, count.unit), earlier
        )


def _range_before(
    day: int, timeline: Timeline, parts: Sum, days: list[int]
) -> tuple[Number, Number]:
    """Find the least and the most that the sum could still come to, as it stood before `day`."""
    return timeline.settled_range(*nurse_terms(timeline.past(day), parts, days, None))


def _within_reach(band: Band, least: Number, most: Number) -> Band:
    """Widen the band until it meets the range that the days outside the period leave possible."""
    low, high = band.low, band.high
    return Band(None if low is None else min(low, most), None if high is None else max(high, least))
