"""Checks `rest`, which speaks of the clock time between one nurse's shifts."""

from collections.abc import Iterator
from itertools import pairwise, product

from nsp_dsl.check.lines import Miss, RosterLine
from nsp_dsl.ward.clock import DAY, on_day
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import LongRest, Rest, Times


def short_rests(ward: Ward, line: RosterLine, days: tuple[int, ...], rest: Rest) -> Iterator[Miss]:
    """Find the duties on `days` that her next duty follows too soon."""
    duties, chosen = duty_times(ward, line), set(days)
    for day, next_day in pairwise(duties):
        gap = duties[next_day][0] - duties[day][1]
        if gap >= rest.minutes or next_day < 0 or day not in chosen:
            continue
        if next_day == day + 1 and _needs_no_rest(ward, rest, line[day], line[next_day]):
            continue
        if line.matches(day - len(rest.after) + 1, rest.after):
            yield Miss((line.name,), tuple(range(day, next_day + 1)), gap, 1, short=True)
    if line.meets_bookings:
        # The pattern of `rest ... after` may begin in the period, and end on a booked day.
        booked = (day for day in line.booked if day < line.edge + len(rest.after) - 1)
        for day in (*list(duties)[-1:], *booked):
            if day in chosen and line.matches(day - len(rest.after) + 1, rest.after):
                yield from _rest_cut_short_later(ward, line, day, rest)


def _needs_no_rest(ward: Ward, rest: Rest, first: str, second: str) -> bool:
    """Tell whether a shift only goes on with the duty, or the run, of the day before."""
    return (first, second) in ward.halves or (bool(rest.after) and second in rest.after[-1])


def _rest_cut_short_later(ward: Ward, line: RosterLine, day: int, rest: Rest) -> Iterator[Miss]:
    """Find whether her next duty after `day` comes too soon, whatever the later days hold."""
    firsts = {line[day]} if day in line else line.options(day)
    if not all(first in ward.duties for first in firsts):
        return
    gaps = []
    for next_day in range(max(day + 1, line.edge), max(line.booked) + 1):
        options = line.options(next_day)
        for first, second in product(firsts, options.intersection(ward.duties)):
            gap = on_day(ward.duties[second], next_day)[0] - on_day(ward.duties[first], day)[1]
            is_excused = next_day == day + 1 and _needs_no_rest(ward, rest, first, second)
            if gap >= rest.minutes or is_excused:
                return
            gaps.append(gap)
        if options.issubset(ward.duties):
            yield Miss((line.name,), tuple(range(day, next_day + 1)), max(gaps), 1, short=True)
            return


def windows_without_rest(ward: Ward, line: RosterLine, rest: LongRest) -> Iterator[Miss]:
    """Find the windows with no rest that is long enough, unless no roster could give one."""
    duties, past = times_at_work(ward, line), times_at_work(ward, line.past())
    for window in rest.window.ranges(ward.period):
        booked = [day for day in line.booked if day in window]
        choices = [
            [_work_on(ward, code, day) for code in line.options(day)]
            for day in booked
            if line.options(day).issubset(ward.duties)
        ]
        longest = _longest_possible_rest(duties, choices, window)
        if longest >= rest.minutes:
            continue
        reaches_out = window.start < 0 or booked
        if not reaches_out or _longest_possible_rest(past, choices, window) >= rest.minutes:
            yield Miss((line.name,), tuple(window), longest, 1, short=True)


def duty_times(ward: Ward, line: RosterLine) -> dict[int, Times]:
    """Give the start and end of her duty on each day that has one, in minutes from day 0."""
    return {
        day: on_day(ward.duties[code], day) for day, code in line.items() if code in ward.duties
    }


def times_at_work(ward: Ward, line: RosterLine) -> list[Times]:
    """List her stretches of work in order. A split or a double shift may have several."""
    return sorted(times for day, code in line.items() for times in _work_on(ward, code, day))


def _work_on(ward: Ward, code: str, day: int) -> list[Times]:
    return [on_day(times, day) for times in ward.working_times.get(code, ())]


def _longest_possible_rest(
    duties: list[Times], choices: list[list[list[Times]]], window: range
) -> int:
    """Measure the longest rest in the window, if she also takes one duty from each of `choices`."""
    if not choices:
        return longest_rest(duties, window)
    opening, closing = window.start * DAY, window.stop * DAY
    choices = [*([[duty]] for duty in duties), *choices]

    def disturbed_at(duty: list[Times], moment: int) -> int:
        """A stretch that is over by then never disturbs her. Any other does so when it starts."""
        return next((start for start, end in duty if end > moment), closing)

    def end_of_rest(moment: int) -> int:
        return min(closing, *(max(disturbed_at(duty, moment) for duty in one) for one in choices))

    ends = (end for one in choices for duty in one for _, end in duty)
    starts = {opening, *(end for end in ends if end > opening)}
    return max(0, *(end_of_rest(moment) - moment for moment in starts))


def longest_rest(duties: list[Times], window: range) -> int:
    """Measure the longest time in the window that is free of these duties, which are in order."""
    free_from, closing, longest = window.start * DAY, window.stop * DAY, 0
    for start, end in duties:
        longest = max(longest, min(start, closing) - free_from)
        free_from = max(free_from, end)
    return max(longest, closing - free_from)
