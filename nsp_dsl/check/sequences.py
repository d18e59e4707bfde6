"""Checks `consecutive`, `interval`, `forbid` and `after`: the order of one nurse's shifts."""

from collections.abc import Iterator
from itertools import groupby, takewhile

from nsp_dsl.check.lines import Miss, RosterLine
from nsp_dsl.ward.rules import After, Pattern, Shifts


def bad_runs(
    line: RosterLine,
    days: tuple[int, ...],
    shifts: Shifts,
    shortest: int,
    longest: int | None,
    cut_at_edges: bool = False,
) -> Iterator[Miss]:
    """Find the runs of `shifts` that grow too long, or are cut too short, on one of `days`."""
    chosen = set(days)
    for inside, group in groupby(line, key=lambda day: line[day] in shifts):
        if not inside:
            continue
        run = tuple(group)
        if longest is not None:
            whole = run + _booked_end_of(run, line, shifts, longest)
            too_many = chosen.intersection(whole[longest:])
            earlier = sum(day < 0 for day in too_many)
            if (amount := len(too_many) - earlier) > 0:
                yield Miss((line.name,), whole, len(whole), amount, earlier=earlier)
        before, after = run[0] - 1, run[-1] + 1
        is_ended = after >= 0 and after in line and after in chosen
        is_cut = cut_at_edges and after not in line and run[-1] >= 0 and run[-1] in chosen
        if len(run) < shortest and (before in line or cut_at_edges) and (is_ended or is_cut):
            # A run in the history is only at fault through the day that ends it.
            shown = (*run, after) if after == 0 else run
            yield Miss((line.name,), shown, len(run), shortest - len(run), short=True)
    if line.meets_bookings and not cut_at_edges:
        yield from _last_run_cut_short(line, chosen, shifts, shortest)


def _booked_end_of(
    run: tuple[int, ...], line: RosterLine, shifts: Shifts, longest: int
) -> tuple[int, ...]:
    """List the booked days that lengthen a run. Any beyond `longest` are too many in any roster."""
    if run[-1] + 1 != line.edge:
        return ()
    days = range(line.edge, line.edge + longest)
    return tuple(takewhile(lambda day: day in line.booked and line.must_have(day, shifts), days))


def _last_run_cut_short(
    line: RosterLine, chosen: set[int], shifts: Shifts, shortest: int
) -> Iterator[Miss]:
    """Find whether a booked day ends too soon the run that holds the first day after the period.

    The run may also end the period. Unknown days lengthen it as far as they can.
    """
    first = line.edge
    while line.get(first - 1) in shifts:
        first -= 1
    if first - 1 not in line or not line.must_have(first, shifts):
        return
    for day in range(line.edge, first + shortest):
        if not line.must_have(day, shifts) and day not in chosen:
            return  # the run may end here, where the rule does not apply
        if not line.may_have(day, shifts):
            run = tuple(range(first, day))
            yield Miss((line.name,), run, len(run), shortest - len(run), short=True)
            return


def forbidden_matches(line: RosterLine, days: tuple[int, ...], pattern: Pattern) -> Iterator[Miss]:
    """Find the matches that start on one of `days` and reach into the period."""
    for start in [day for day in days if line.get(day) in pattern[0]]:
        if start + len(pattern) > 0 and line.matches(start, pattern):
            yield Miss((line.name,), tuple(range(start, start + len(pattern))), 1, 1)


def unfollowed_triggers(line: RosterLine, days: tuple[int, ...], after: After) -> Iterator[Miss]:
    """Find the matches of the trigger that the required pattern cannot follow."""
    required = after.required

    def may_follow(known: RosterLine, first: int) -> bool:
        starts = filter(required.is_on, range(first, first + after.within))
        return any(known.may_match(start, required.pattern) for start in starts)

    for start in days:
        first = start + len(after.trigger)
        if start not in line or not line.matches(start, after.trigger) or may_follow(line, first):
            continue
        if first > 0 or may_follow(line.past(), first):  # else no roster could keep it
            last = first + after.within + len(required.pattern) - 1
            known = (day for day in range(start, last) if day in line or day in line.booked)
            yield Miss((line.name,), tuple(known), 1, 1)


def days_in_lieu(line: RosterLine, days: tuple[int, ...], after: After) -> dict[int, int | None]:
    """Give each trigger of a `one for one` rule the first day that is left for it, if one is.

    All triggers wait equally long, so serving the oldest first leaves the fewest unserved. Those in
    the history that no roster could serve are left out.
    """

    def served(known: RosterLine, triggers: list[int]) -> dict[int, int | None]:
        given: dict[int, int | None] = {}
        for trigger in triggers:
            waiting = filter(after.required.is_on, range(trigger + 1, trigger + 1 + after.within))
            fitting = (day for day in waiting if known.may_match(day, after.required.pattern))
            given[trigger] = next((day for day in fitting if day not in given.values()), None)
        return given

    triggers = [day for day in days if line.get(day) in after.trigger[0]]
    at_best = served(line.past(), [day for day in triggers if day < 0])
    return served(line, [day for day in triggers if at_best.get(day, day) is not None])


def unserved_triggers(line: RosterLine, days: tuple[int, ...], after: After) -> Iterator[Miss]:
    """Find the triggers that are left without a day of their own."""
    for trigger, given in days_in_lieu(line, days, after).items():
        if given is None:
            waited = range(trigger, trigger + after.within + 1)
            known = tuple(day for day in waited if day in line or day in line.booked)
            yield Miss((line.name,), known, 1, 1)
