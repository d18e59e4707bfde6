"""What a code's place in a roster says about it, whatever the code is called.

Work is staffed steadily from day to day. Leave comes to a nurse once or twice, in a block. Days off
come to everyone every few days, and most of all at weekends.
"""

from collections.abc import Collection
from math import sqrt
from statistics import fmean, pvariance

from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.period import SATURDAY
from nsp_dsl.writing.draft.past import WEEK, PastRoster, runs_in

MONDAY_TO_FRIDAY = range(SATURDAY)
WEEKEND = range(SATURDAY, WEEK)
NEARLY_ALL = 0.9
LEAST_WEEKS = 3  # that show a habit of one day of the week
_BLOCK = 5  # days


def coverage(past: PastRoster, code: str) -> float:
    """The share of the days on which somebody had the code."""
    return fmean(map(bool, past.head_counts([code])))


def is_regular(past: PastRoster, code: str) -> bool:
    """Somebody had it on most days, or on some day of every week."""
    by_weekday = (past.head_counts([code], [weekday]) for weekday in range(WEEK))
    return coverage(past, code) >= 0.5 or any(
        len(counts) >= LEAST_WEEKS and all(counts)
        for counts in (*by_weekday, past.head_counts([code], WEEKEND))
    )


def is_steady(past: PastRoster, code: str) -> bool:
    """Its head count varies far less than chance would make it, as if someone keeps it.

    Chance gives a variance near the mean, as in a Poisson distribution.
    """
    classes = [past.head_counts([code], days) for days in (MONDAY_TO_FRIDAY, WEEKEND)]
    return sum(pvariance(counts) * len(counts) for counts in classes if counts) < (
        past.uses[code] / 2
    )


def weekend_lean(past: PastRoster, code: str) -> int:
    """1 if it is clearly commoner at weekends, -1 if clearly rarer, and otherwise 0."""
    weekdays, weekend = (past.head_counts([code], days) for days in (MONDAY_TO_FRIDAY, WEEKEND))
    if not (weekdays and weekend):
        return 0
    difference = fmean(weekend) - fmean(weekdays)
    error = sqrt(sum(pvariance(counts) / len(counts) for counts in (weekdays, weekend)))
    if abs(difference) <= max(3 * error, 0.1 * fmean(weekdays)):
        return 0
    return 1 if difference > 0 else -1


def comes_to_all_weekly(past: PastRoster, code: str) -> bool:
    """Nearly every nurse has it, and seldom goes more than a week without it."""
    others = set(past.codes) - {code}
    gaps = past.runs(others)
    has_it = fmean(code in line for line in past.lines.values())
    return bool(gaps) and min(has_it, fmean(gap <= WEEK for gap in gaps)) >= NEARLY_ALL


def comes_in_blocks(past: PastRoster, code: str) -> bool:
    """Most of its days are in long blocks, of which a nurse has one or two a month.

    Days off do not end a block, as many wards write leave only from Monday to Friday.
    """
    blocks = [
        runs_in([each for each in line if each != OFF], [code])
        for line in past.lines.values()
        if code in line
    ]
    in_long_blocks = sum(length for own in blocks for length in own if length >= _BLOCK)
    most_blocks = max(1.5, len(past.dates) / 15)
    return in_long_blocks >= 0.6 * past.uses[code] and fmean(map(len, blocks)) <= most_blocks


def is_own_shift(past: PastRoster, code: str) -> bool:
    """Those who have it have little else but days off, as a head nurse or a night worker does."""
    cells = [each for line in past.lines.values() if code in line for each in line]
    days_off = cells.count(OFF)
    return days_off > len(cells) / WEEK and past.uses[code] >= NEARLY_ALL * (len(cells) - days_off)


def would_overwork(past: PastRoster, code: str, work: Collection[str]) -> bool:
    """As work, it would join other shifts in runs longer than any now, and over six days."""
    others = set(work) - {code}
    longest = max([WEEK - 1, *past.runs(others), *past.runs([code])])
    excess = [length for length in past.runs({*others, code}) if length > longest]
    return sum(excess) >= past.uses[code] / 2
