"""Which of a roster's shifts are nights, and whether a night is written on two days."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from nsp_dsl.ward.clock import DAY, HOUR
from nsp_dsl.writing.draft.behaviour import NEARLY_ALL, WEEKEND, coverage
from nsp_dsl.writing.draft.codes import Codes, Legend
from nsp_dsl.writing.draft.past import PastRoster

_DEAD_OF_NIGHT = 3 * HOUR


class Nights(NamedTuple):
    shifts: Sequence[str] = ()  # of a night in two halves, the first
    end: str | None = None  # the code of the morning after, if the ward has one
    doubt: str = ""  # the evidence, where it falls short of certain

    @property
    def with_end(self) -> list[str]:
        return [*self.shifts, self.end] if self.end else [*self.shifts]


def find_nights(
    past: PastRoster, codes: Codes, legend: Legend, stated: Sequence[str] | None
) -> Nights:
    """`stated` are the nights that the user names, which may be none."""
    if stated is not None:
        return _with_end(past, codes, stated)
    if named := [code for code in codes.work if _is_called_night(code, legend)]:
        # The times, or the word, may be those of the second half alone.
        mornings = [code for code in named if _is_morning_half(code, legend)]
        firsts = [_first_half(past, codes, code) or code for code in mornings]
        shifts = [code for code in codes.work if code in firsts or code in {*named} - {*mornings}]
        return _with_end(past, codes, shifts)
    return _by_behaviour(past, codes, legend)


def _is_called_night(code: str, legend: Legend) -> bool:
    if times := legend.times(code):
        return any(times[0] <= day + _DEAD_OF_NIGHT < times[1] for day in (0, DAY))
    return legend.meaning(code) in ("night", "night end")


def _is_morning_half(code: str, legend: Legend) -> bool:
    times = legend.times(code)
    return times[0] <= _DEAD_OF_NIGHT if times else legend.meaning(code) == "night end"


def _by_behaviour(past: PastRoster, codes: Codes, legend: Legend) -> Nights:
    """A night is staffed on most days, weekends among them, and no other work follows it."""
    daily = [
        code
        for code in codes.regular[1:]
        if legend.meaning(code) is None
        and coverage(past, code) > 0.5
        and any(past.head_counts([code], WEEKEND))
    ]
    if not daily:
        return Nights()
    last = [code for code in daily if _ends_in_rest(past, codes, code)]
    if len(last) != 1:
        return Nights(doubt="no one shift behaves like one")
    first = _first_half(past, codes, last[0])
    nights = _with_end(past, codes, [first] if first in daily and first else last)
    return nights._replace(doubt="most days have it, and rest follows it")


def _ends_in_rest(past: PastRoster, codes: Codes, code: str) -> bool:
    after = past.followers([code])
    return sum(after[each] for each in codes.work) <= (1 - NEARLY_ALL) * after.total()


def _first_half(past: PastRoster, codes: Codes, second: str) -> str | None:
    return next((code for code in codes.work if _is_end_of(past, second, [code])), None)


def _with_end(past: PastRoster, codes: Codes, shifts: Sequence[str]) -> Nights:
    for end in codes.work:
        firsts = [code for code in shifts if code != end]
        if _is_end_of(past, end, firsts):
            return Nights(firsts, end)
    return Nights(shifts)


def _is_end_of(past: PastRoster, end: str, shifts: Collection[str]) -> bool:
    """Nearly every run of the shifts ends in this code, which comes nowhere else."""
    after = past.followers(shifts)
    with_day_before = sum(times for (_, then), times in past.successions.items() if then == end)
    return after[end] > 1 and after[end] >= NEARLY_ALL * max(after.total(), with_day_before)
