"""Lowers `total`, and the days that two nurses share: one sum over several nurses."""

from collections.abc import Iterator, Sequence

from nsp_dsl.lowering.sums import Terms, is_beyond_control, nurse_terms, within_reach
from nsp_dsl.lowering.tally import (
    Holds,
    Origin,
    Tally,
    cells_in,
    continued,
    units_outside,
    with_benefit_of_doubt,
)
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Number, Rule, Total, overhang


def lower_total(ward: Ward, rule: Rule, timelines: list[Timeline], total: Total) -> Iterator[Tally]:
    """Hold the sum to its band. A window that reaches out is eased as that of a count is."""
    if total.window is None:
        terms = _terms(timelines, total, rule.days, ward.period.length)
        origin = Origin(rule, None, None)
        yield from with_benefit_of_doubt(origin, *terms, total.band, rule.soft, total.unit)
        return
    chosen, since = set(rule.days), ward.period.since
    reach, lead = overhang(total.parts), total.window.lead
    for window in total.window.ranges(ward.period, reach):
        days = [day for day in window if day in chosen]
        band, earlier = total.band, 0
        is_eased = any(is_beyond_control(timeline, window, since, reach) for timeline in timelines)
        if is_eased or window.stop + lead <= since:
            band = within_reach(band, *_range_before(since, timelines, total, days))
        if since < 0 and window.start + lead < 0:
            earlier = units_outside(band, *_range_before(0, timelines, total, days), total.unit)
        origin, terms = Origin(rule, None, window.start), _terms(timelines, total, days, None)
        yield from continued(
            with_benefit_of_doubt(origin, *terms, band, rule.soft, total.unit), earlier
        )


def _terms(timelines: list[Timeline], total: Total, days: Sequence[int], end: int | None) -> Terms:
    if total.meetings:
        return _days_shared(timelines, total, days)
    terms = Terms([], [])
    for timeline in timelines:
        own = nurse_terms(timeline, total.parts, days, end)
        terms.sure.extend(own.sure)
        terms.doubtful.extend(own.doubtful)
    return terms


def _days_shared(timelines: list[Timeline], total: Total, days: Sequence[int]) -> Terms:
    """Make a term for each day on which the first nurse could meet one of the others."""
    terms, (first, *others) = Terms([], []), timelines
    for day in days:
        partners = [other for other in others if day in other.employed]
        if not partners or day not in first.employed:
            continue
        if not all(day in timeline.known for timeline in (first, *partners)):
            terms.doubtful.append((1, ()))
            continue
        ways = tuple(
            (first.cell(day, own), partner.cell(day, same))
            for own, same in total.meetings
            for partner in partners
        )
        terms.sure.append((1, ways[0] if len(ways) == 1 else (Holds(ways, (1,) * len(ways), 1),)))
    return terms


def _range_before(
    day: int, timelines: list[Timeline], total: Total, days: list[int]
) -> tuple[Number, Number]:
    """Find the least and the most that the sum could still come to, as it stood before `day`."""
    pasts = [timeline.past(day) for timeline in timelines]
    if total.meetings:
        sure, doubtful = _days_shared(pasts, total, days)
        histories = {past.name: past.nurse.history for past in pasts}
        met = 0
        for _, term in sure:
            ways = term[0].terms if isinstance(term[0], Holds) else (term,)
            met += any(
                all(histories[cell.nurse][cell.day] in cell.shifts for cell in cells_in(way))
                for way in ways
            )
        return met, met + len(doubtful)
    ranges = [past.settled_range(*nurse_terms(past, total.parts, days, None)) for past in pasts]
    return sum(least for least, _ in ranges), sum(most for _, most in ranges)
