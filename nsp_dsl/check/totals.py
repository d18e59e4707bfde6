"""Checks `total`, and the days that two nurses share: one sum over several nurses."""

from collections.abc import Callable, Iterator

from nsp_dsl.check.counts import Totals, in_period, within_reach
from nsp_dsl.check.lines import Miss, RosterLine, outside
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Number, Total, overhang

SumOver = Callable[[range], tuple[Number, Number]]
"""Gives the least and the most that a sum can be in a window."""


def total_misses(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], total: Total
) -> Iterator[Miss]:
    """Find the misses of the band. A window that reaches out is eased as that of a count is."""
    period, names = ward.period, tuple(line.name for line in lines)
    sum_over = _sum_over(ward, lines, days, total)
    if total.window is None:
        least, most = sum_over(period.counted_days)
        units, short = outside(total.band, least, most, total.unit)
        if units:
            yield Miss(names, (), most if short else least, units, short)
        return
    unscored = _sum_over(ward, [line.past(period.since) for line in lines], days, total)
    scored = _sum_over(ward, [line.past() for line in lines], days, total)
    reach, lead = overhang(total.parts), total.window.lead
    given = {day for line in lines for day in line.past(period.since)}
    booked = {day for line in lines for day in line.booked}
    for window in total.window.ranges(period, reach):
        band, earlier = total.band, 0
        has_booking = not booked.isdisjoint(range(window.start, window.stop + reach))
        if not given.isdisjoint(window) or has_booking or window.stop + lead <= period.since:
            band = within_reach(band, *unscored(window))
        if period.since < 0 and window.start + lead < 0:
            earlier, _ = outside(band, *scored(window), total.unit)
        least, most = sum_over(window)
        units, short = outside(band, least, most, total.unit)
        if units > earlier:
            shown, found = tuple(day + lead for day in window), most if short else least
            yield Miss(names, shown, found, units - earlier, short, earlier=earlier)


def _sum_over(ward: Ward, lines: list[RosterLine], days: tuple[int, ...], total: Total) -> SumOver:
    if total.meetings:
        shared = {day: _is_shared(ward, lines, day, total) for day in days}

        def days_shared(window: range) -> tuple[Number, Number]:
            verdicts = [shared[day] for day in window if day in shared]
            return verdicts.count(True), len(verdicts) - verdicts.count(False)

        return days_shared
    parts = total.parts if total.window else in_period(ward, total.parts)
    by_nurse = [Totals(ward, line, parts, days) for line in lines]

    def added_up(window: range) -> tuple[Number, Number]:
        ranges = [totals.over(window) for totals in by_nurse]
        return sum(least for least, _ in ranges), sum(most for _, most in ranges)

    return added_up


def _is_shared(ward: Ward, lines: list[RosterLine], day: int, total: Total) -> bool | None:
    """Tell whether the first nurse meets another on this day; None if one's day is unknown."""
    when = ward.period.date_of(day)
    present = [line for line in lines if line.nurse.first <= when <= line.nurse.last]
    if len(present) < 2 or present[0] is not lines[0]:
        return False
    if not all(day in line for line in present):
        return None
    hers, *theirs = (line[day] for line in present)
    return any(hers in own and not same.isdisjoint(theirs) for own, same in total.meetings)
