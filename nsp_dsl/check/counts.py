"""Checks `count`, `hours` and `weekends`, which hold one nurse's sum to a band.

Unknown days make the sum a range. The rule is missed only if the whole range lies outside the band.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from nsp_dsl.check.lines import Miss, RosterLine, outside
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.pro_rata import band_for
from nsp_dsl.ward.rules import Band, Count, Number, Part, Sum, overhang
from nsp_dsl.ward.windows import Window


class _Kind(NamedTuple):
    """A kind of shift, with the days on which she has it, and those on which she may."""

    worth: Number
    certain: list[int]
    possible: list[int]


def _kind(line: RosterLine, days: Sequence[int], part: Part, worth: Number) -> _Kind:
    possible = [day for day in days if part.is_on(day) and line.may_have(day, part.pattern[0])]
    return _Kind(worth, [day for day in possible if line.must_have(day, part.pattern[0])], possible)


class Totals:
    """What each day adds to a nurse's sum: for certain, and possibly through unknown days."""

    def __init__(self, ward: Ward, line: RosterLine, parts: Sum, days: Sequence[int]) -> None:
        self._fixed = sum(line.nurse.worth(part) for part in parts if not part.pattern)
        self._certain: dict[int, Number] = {}
        self._doubts: dict[int, tuple[Number, Number]] = {}
        self._lengths: dict[int, int] = {}  # of the longest match from each day
        worths = [
            (part, worth) for part in parts if part.pattern and (worth := line.nurse.worth(part))
        ]
        weekends = [(part, worth) for part, worth in worths if part.counts == "weekends"]
        self._kinds = [_kind(line, days, *pair) for pair in worths if pair[0].counts == "kind"]
        worths = [(part, worth) for part, worth in worths if part.counts == "matches"]
        later = [day for day in days if day >= line.edge] if line.booked else []
        for part, worth in worths:
            for day in [day for day in days if line.get(day) in part.pattern[0]] + later:
                if part.is_on(day) and line.matches(day, part.pattern):
                    self._certain[day] = self._certain.get(day, 0) + worth
                    self._lengths[day] = max(self._lengths.get(day, 0), len(part.pattern))
        reach = overhang(parts)
        last_known = max((*line, *line.booked), default=-inf)
        far_doubts: dict[tuple[bool, ...], tuple[Number, Number]] = {}
        for day in days:
            if day > last_known:  # such days differ only in which parts they count
                counted = tuple(part.is_on(day) for part, _ in worths)
                if counted not in far_doubts:
                    far_doubts[counted] = _doubt(line, day, worths)
                self._doubts[day] = far_doubts[counted]
            elif day not in line or day + reach not in line:
                self._doubts[day] = _doubt(line, day, worths)
        self._weekends_had: list[tuple[Part, int]] = []
        for part, worth in weekends:
            for day in filter(part.is_on, days):
                self._add_weekend(line, day, part, worth)

    def _add_weekend(self, line: RosterLine, day: int, part: Part, worth: Number) -> None:
        is_had = line.has_any(day, part.pattern)
        if is_had:
            self._certain[day] = self._certain.get(day, 0) + worth
            self._lengths[day] = max(self._lengths.get(day, 0), len(part.pattern))
            self._weekends_had.append((part, day))
        elif is_had is None:
            low, high = self._doubts.get(day, (0, 0))
            self._doubts[day] = low + min(0, worth), high + max(0, worth)

    def spent(self, window: range, day: int) -> Hashable:
        """Tell which kinds of shift, and which weekend under way, cannot count again from `day`."""
        kinds = tuple(any(had in window for had in kind.certain) for kind in self._kinds)
        under_way = (had for had in self._weekends_had if had[1] + len(had[0].pattern) > day)
        return kinds, tuple(under_way)

    @property
    def certain(self) -> Number:
        """The sum of the plain numbers and of the matches that lie wholly on known days."""
        kinds = sum(kind.worth for kind in self._kinds if kind.certain)
        return self._fixed + sum(self._certain.values()) + kinds

    def matched_days(self) -> list[int]:
        """List the days that the certain matches cover."""
        matches = (range(start, start + length) for start, length in self._lengths.items())
        kinds = (kind.certain for kind in self._kinds)
        return sorted({day for days in (*matches, *kinds) for day in days})

    def over(self, window: range) -> tuple[Number, Number]:
        """Find the least and the most that the sum can be, over matches that start in `window`."""
        certain = self._fixed + sum(value for day, value in self._certain.items() if day in window)
        doubts = [doubt for day, doubt in self._doubts.items() if day in window]
        for kind in self._kinds:
            if any(day in window for day in kind.certain):
                certain += kind.worth
            elif any(day in window for day in kind.possible):
                doubts.append((min(0, kind.worth), max(0, kind.worth)))
        return certain + sum(low for low, _ in doubts), certain + sum(high for _, high in doubts)


def _doubt(line: RosterLine, day: int, worths: list[tuple[Part, Number]]) -> tuple[Number, Number]:
    """Find how much less and more the matches from a day could add, if days are unknown."""
    undecided = [
        (part.pattern, worth)
        for part, worth in worths
        if part.is_on(day)
        and line.may_match(day, part.pattern)
        and not line.matches(day, part.pattern)
    ]
    if not undecided:
        return 0, 0
    # A day holds one shift; longer matches are each given the benefit of the doubt.
    singles = [(pattern[0], worth) for pattern, worth in undecided if len(pattern) == 1]
    codes = line.options(day) if singles else ()
    values = [sum(worth for shifts, worth in singles if code in shifts) for code in codes] or [0]
    longer = [worth for pattern, worth in undecided if len(pattern) > 1]
    return (
        min(values) + sum(worth for worth in longer if worth < 0),
        max(values) + sum(worth for worth in longer if worth > 0),
    )


def in_period(ward: Ward, parts: Sum) -> Sum:
    """Narrow a sum's parts to the matches that end within the period, if that has an end."""
    if ward.period.is_cyclic:
        return parts

    def narrowed(part: Part) -> Part:
        starts = range(ward.period.counted_from, ward.period.length - len(part.pattern) + 1)
        return replace(part, days=frozenset(filter(part.is_on, starts)))

    return tuple(narrowed(part) if len(part.pattern) > 1 else part for part in parts)


def count_misses(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], count: Count
) -> Iterator[Miss]:
    """Find each nurse's misses of the band, over the period or in each window."""
    if count.window is None:
        return _misses_over_period(ward, lines, days, count)
    return _misses_in_windows(ward, lines, days, count, count.window)


def _misses_over_period(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], count: Count
) -> Iterator[Miss]:
    parts = in_period(ward, count.parts)
    for line in lines:
        totals = Totals(ward, line, parts, days)
        least, most = totals.over(ward.period.counted_days)
        units, short = outside(band_for(count, line.nurse, ward.period), least, most, count.unit)
        if units:
            found = most if short else least
            yield Miss((line.name,), tuple(totals.matched_days()), found, units, short)


def _misses_in_windows(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], count: Count, windowing: Window
) -> Iterator[Miss]:
    """Find the misses in each window, easing those that reach out of the period.

    What booked days and the history before day `since` make unavoidable widens the band. What
    earlier periods were charged, from then until day 0, is not charged again.
    """
    reach = overhang(count.parts)
    windows = list(windowing.ranges(ward.period, reach))
    if not windows:  # they are weekends, and the period holds none
        return
    # A rule's days reach as far as the ward's longest window does.
    days = tuple(day for day in days if windows[0].start <= day < windows[-1].stop)
    end = max((window.stop for window in windows if window.start < 0), default=0)
    early_days = [day for day in days if day < end]  # of the windows that reach into the history
    since, lead = ward.period.since, windowing.lead
    for line in lines:
        totals = Totals(ward, line, count.parts, days)
        unscored = scored = None  # the sums as they stood on day `since`, and on day 0
        eased_days = days if line.booked else early_days
        given = line.past(since)
        if line.booked or given or windows[0].stop + lead <= since:
            unscored = Totals(ward, given, count.parts, eased_days)
        if since < 0:
            scored = Totals(ward, line.past(), count.parts, early_days)
        for window in windows:
            band, earlier = band_for(count, line.nurse, ward.period, window), 0
            has_history = not given.keys().isdisjoint(window)
            has_booking = any(window.start <= day < window.stop + reach for day in line.booked)
            # A window that ended earlier is here only for the matches that run on from it.
            if unscored and (has_history or has_booking or window.stop + lead <= since):
                band = within_reach(band, *unscored.over(window))
            if scored and window.start + lead < 0:
                earlier, _ = outside(band, *scored.over(window), count.unit)
            least, most = totals.over(window)
            units, short = outside(band, least, most, count.unit)
            if units > earlier:
                shown = tuple(day + lead for day in window)
                found = most if short else least
                yield Miss((line.name,), shown, found, units - earlier, short, earlier=earlier)


def within_reach(band: Band, least: Number, most: Number) -> Band:
    """Widen the band, so that a miss which no roster could avoid does not count."""
    return Band(
        None if band.low is None else min(band.low, most),
        None if band.high is None else max(band.high, least),
    )
