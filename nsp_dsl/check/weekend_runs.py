"""Checks `consecutive weekends`, as `consecutive` on a line whose days stand for weekends."""

from collections.abc import Iterator

from nsp_dsl.check.lines import Miss, RosterLine
from nsp_dsl.check.sequences import bad_runs
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Shifts, WeekendRuns
from nsp_dsl.ward.weekends import weekend_starts

_CODES = {True: "with", False: "without"}


class _WeekendLine(RosterLine):
    """Weekend 0 starts on day `origin`, and is the first that the roster has a say in.

    So a weekend that the history has settled is history, even if it ends in the period. In the same
    way, one that her later requests settle is booked.
    """

    def __init__(
        self, ward: Ward, line: RosterLine, runs: WeekendRuns, undecided: list[int]
    ) -> None:
        super().__init__(ward, line.nurse, {})
        self.origin, self.edge, self.booked = undecided[0], len(undecided), {}
        known = weekend_starts(runs, ward.period, range(min(line), max(line) + 1))
        later = weekend_starts(runs, ward.period, range(max(line.booked, default=0) + 1))
        for start in sorted({*known, *later}):
            number, is_had = (start - self.origin) // 7, line.has_any(start, runs.steps)
            if number >= self.edge and is_had is not None:
                self.booked[number] = frozenset({_CODES[is_had]})
            elif (
                number < self.edge and start in known and (runs.cut_at_edges or is_had is not None)
            ):
                self[number] = _CODES[bool(is_had)]

    def options(self, day: int) -> Shifts:
        return self.booked.get(day, frozenset(_CODES.values()))


def bad_weekend_runs(
    ward: Ward, line: RosterLine, days: tuple[int, ...], runs: WeekendRuns
) -> Iterator[Miss]:
    """Find the runs that grow too long, or are cut too short, on a weekend with one of `days`."""
    past, starts = line.past(), weekend_starts(runs, ward.period, ward.period.days)
    undecided = [start for start in starts if past.has_any(start, runs.steps) is None]
    if not undecided or not line:
        return
    weekends, length = _WeekendLine(ward, line, runs, undecided), len(runs.steps)
    places = (divmod(day - weekends.origin, 7) for day in days)
    chosen = tuple(sorted({number for number, offset in places if offset < length}))
    had = frozenset({_CODES[True]})
    for miss in bad_runs(weekends, chosen, had, runs.shortest, runs.longest, runs.cut_at_edges):
        firsts = (weekends.origin + 7 * number for number in miss.days[: int(miss.found)])
        yield miss._replace(days=tuple(first + step for first in firsts for step in range(length)))
