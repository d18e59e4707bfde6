"""The staffing that a roster kept: a band for each shift, on each kind of day."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from nsp_dsl.ward.period import WEEKDAYS, Period
from nsp_dsl.ward.spelling import quote
from nsp_dsl.writing.draft.behaviour import LEAST_WEEKS, MONDAY_TO_FRIDAY, WEEKEND
from nsp_dsl.writing.draft.past import WEEK, PastRoster


class Range(NamedTuple):
    low: int
    high: int

    def __str__(self) -> str:
        return str(self.low) if self.low == self.high else f"{self.low}..{self.high}"


Weekly = Mapping[int, Range]
"""A band for each day of the week, from 0 for Monday."""


class Staffing:
    def __init__(self, past: PastRoster, shifts: Sequence[str]) -> None:
        self._past = past
        self._bands = {code: _weekly_bands(past, [code]) for code in shifts}

    def together(self, shifts: Sequence[str]) -> Weekly:
        """The band of these shifts' total. It is narrower where one made up for another."""
        added, seen = self._added(shifts), _weekly_bands(self._past, shifts)
        return {
            day: Range(*(min(max(end, low), high) for end in seen[day]))
            for day, (low, high) in added.items()
        }

    def places(self, shifts: Sequence[str], period: Period) -> Range:
        """How many of these shifts the bands ask for in a period."""
        bands = self.together(shifts)
        days = [bands[when.weekday()] for when in period.dates]
        return Range(sum(band.low for band in days), sum(band.high for band in days))

    def rules(self) -> Iterator[str]:
        for code, bands in self._bands.items():
            yield from _rules(quote(code), bands)
        shifts = list(self._bands)
        if (total := self.together(shifts)) != self._added(shifts):
            yield from _rules("|".join(map(quote, shifts)), total)

    def _added(self, shifts: Sequence[str]) -> Weekly:
        by_day = {day: [self._bands[code][day] for code in shifts] for day in range(WEEK)}
        return {
            day: Range(sum(band.low for band in bands), sum(band.high for band in bands))
            for day, bands in by_day.items()
        }


def _weekly_bands(past: PastRoster, shifts: Sequence[str]) -> Weekly:
    bands: dict[int, Range] = {}
    is_common = _share_staffed(past.head_counts(shifts)) > 1 / 2
    for days in (MONDAY_TO_FRIDAY, WEEKEND):
        for alike in _alike_days(past, shifts, days):
            head_counts = past.head_counts(shifts, alike) or past.head_counts(shifts)
            # The gaps in a shift that is mostly staffed were no one's plan.
            is_needed = _share_staffed(head_counts) > (1 / 3 if is_common else 1 / 2)
            bands |= dict.fromkeys(alike, _usual_band(head_counts, least=int(is_needed)))
    return bands


def _alike_days(past: PastRoster, shifts: Sequence[str], days: range) -> list[list[int]]:
    """Split days of the week where their head counts never overlap, as on a clinic's day."""
    counts = {day: past.head_counts(shifts, [day]) for day in days}
    if min(map(len, counts.values())) < LEAST_WEEKS:
        return [list(days)]
    groups: list[list[int]] = []
    highest = -1
    for day in sorted(days, key=lambda day: min(counts[day])):
        if min(counts[day]) > highest:
            groups.append([])
        groups[-1].append(day)
        highest = max(highest, *counts[day])
    return groups


def _share_staffed(head_counts: list[int]) -> float:
    return fmean(map(bool, head_counts))


def _usual_band(head_counts: list[int], least: int) -> Range:
    """The range without its lowest tenth and its highest, which hold holidays and mishaps."""
    ordered, outliers = sorted(head_counts), len(head_counts) // 10
    return Range(max(least, ordered[outliers]), ordered[-1 - outliers])


def _rules(shifts: str, bands: Weekly) -> Iterator[str]:
    days_of: dict[Range, list[int]] = {}
    for day in range(WEEK):
        days_of.setdefault(bands[day], []).append(day)
    clauses = [f" on {', '.join(WEEKDAYS[day][:3] for day in days)}" for days in days_of.values()]
    if len(days_of) == 1:
        clauses = [""]
    elif list(days_of.values()) == [list(MONDAY_TO_FRIDAY), list(WEEKEND)]:
        clauses = [" on workdays", " on not workdays"]  # so that holidays count as weekends
    for band, clause in zip(days_of, clauses, strict=True):
        yield f"staff {shifts} {band}{clause} soft 100"
