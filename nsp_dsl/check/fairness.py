"""Checks `balance` and `average`, which compare nurses' sums over the period."""

from collections.abc import Iterator
from fractions import Fraction
from math import floor

from nsp_dsl.check.counts import Totals, in_period
from nsp_dsl.check.lines import Miss, RosterLine, outside, started_units
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Average, Balance, Band, Number, exact, overhang


def balance_misses(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], balance: Balance
) -> Iterator[Miss]:
    """Find whether the highest and the lowest of the nurses' rounded shares are too far apart."""
    if not lines:
        return
    parts = in_period(ward, balance.parts)
    least, most = {}, {}
    for line in lines:
        share = line.nurse.numbers[balance.share] if balance.share else 1
        low, high = Totals(ward, line, parts, days).over(ward.period.counted_days)
        least[line.name], most[line.name] = _rounded_share(low, share), _rounded_share(high, share)
    top, bottom = max(least, key=lambda name: least[name]), min(most, key=lambda name: most[name])
    spread = least[top] - most[bottom]
    amount, _ = outside(Band(None, balance.within), spread, spread, balance.unit)
    if amount:
        yield Miss((top, bottom), (), spread, amount)


def _rounded_share(total: Number, share: Number) -> int:
    """Divide, and round to the nearest whole number. A half goes up."""
    return floor(Fraction(total, share) + Fraction(1, 2))


def average_misses(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], average: Average
) -> Iterator[Miss]:
    """Find whether the counted nurses' mean is out of the band. The amount is of their total."""
    parts, own_parts = in_period(ward, average.parts), in_period(ward, average.own_parts)

    def is_counted(line: RosterLine) -> bool:
        if not line or max(line) < ward.period.counted_from:  # she is not on the staff
            return False
        return average.least is None or Totals(ward, line, own_parts, days).certain >= average.least

    sums = {
        line.name: Totals(ward, line, parts, days).certain for line in lines if is_counted(line)
    }
    low = None if average.band.low is None else average.band.low * len(sums)
    high = None if average.band.high is None else average.band.high * len(sums)
    total = sum(sums.values())
    amount, short = outside(Band(low, high), total, total, average.unit)
    if amount:
        yield Miss(tuple(sums), (), exact(Fraction(total, len(sums))), amount, short)


def certain_average_misses(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], average: Average
) -> Iterator[Miss]:
    """Find the misses of an average that no choice of the lines' missing days can avoid."""
    parts, own_parts = in_period(ward, average.parts), in_period(ward, average.own_parts)
    counted = ward.period.counted_days
    low, high = average.band.low or 0, average.band.high or 0
    over: Number = 0  # the least by which the nurses' total is above the upper limit
    short: Number = 0  # and below the lower one
    for line in lines:
        first, last = ward.period.day_of(line.nurse.first), ward.period.day_of(line.nurse.last)
        if last < counted.start or first >= counted.stop:
            continue
        # A weekend that starts before she joins can still be hers.
        early = overhang(tuple(part for part in parts if part.counts == "weekends"))
        on_staff = [day for day in days if first - early <= day <= last]
        least, most = Totals(ward, line, parts, on_staff).over(counted)
        own_least, own_most = Totals(ward, line, own_parts, on_staff).over(counted)
        if average.least is None or own_least >= average.least:
            over, short = over + least - high, short + low - most
        elif own_most >= average.least:  # she may yet be left out, if that helps
            over, short = over + min(0, least - high), short + min(0, low - most)
    for limit, miss, is_short in (
        (average.band.high, over, False),
        (average.band.low, short, True),
    ):
        if limit is not None and miss > 0:
            names = tuple(line.name for line in lines)
            yield Miss(names, (), miss, started_units(miss, average.unit), is_short)
