"""The limits of a `pro rata` rule, for a nurse who is on the staff for only part of a window."""

from fractions import Fraction
from math import ceil, floor

from nsp_dsl.ward.model import Nurse
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.rules import Band, Count


def share_on_staff(nurse: Nurse, period: Period, days: range) -> Fraction:
    first, last = period.day_of(nurse.first), period.day_of(nurse.last)
    return Fraction(len(range(max(first, days.start), min(last + 1, days.stop))), len(days))


def band_for(count: Count, nurse: Nurse, period: Period, window: range | None = None) -> Band:
    """Give her band in one of the count's windows, or else over the period.

    It is rounded outwards, to whole shifts or whole minutes.
    """
    if not count.pro_rata:
        return count.band
    days, lead = window or period.counted_days, count.window.lead if count.window else 0
    share = share_on_staff(nurse, period, range(days.start + lead, days.stop + lead))
    if share == 1:
        return count.band
    low, high = count.band.low, count.band.high
    return Band(
        None if low is None else floor(low * share), None if high is None else ceil(high * share)
    )
