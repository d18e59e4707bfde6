"""Finds the misses of the statements that judge one nurse's line by itself."""

from collections.abc import Iterator
from typing import assert_never

from nsp_dsl.check import cells, counts, rests, sequences, weekend_runs
from nsp_dsl.check.lines import Miss, RosterLine
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward

OnOneLine = (
    rules.Assign
    | rules.Avoid
    | rules.Consecutive
    | rules.WeekendRuns
    | rules.Interval
    | rules.Forbid
    | rules.After
    | rules.Rest
    | rules.LongRest
    | rules.Count
)


def personal_misses(
    ward: Ward, lines: list[RosterLine], days: tuple[int, ...], statement: OnOneLine
) -> Iterator[Miss]:
    if isinstance(statement, rules.Count):
        yield from counts.count_misses(ward, lines, days, statement)
        return
    for line in lines:
        match statement:
            case rules.Assign(shifts):
                yield from cells.unwanted_shifts(line, days, ward.every - shifts)
            case rules.Avoid(shifts):
                yield from cells.unwanted_shifts(line, days, shifts)
            case rules.Consecutive(shifts, low, high, cut_at_edges):
                yield from sequences.bad_runs(line, days, shifts, low, high, cut_at_edges)
            case rules.WeekendRuns():
                yield from weekend_runs.bad_weekend_runs(ward, line, days, statement)
            case rules.Interval(shifts, low, high):
                yield from sequences.bad_runs(line, days, ward.every - shifts, low, high)
            case rules.Forbid(pattern):
                yield from sequences.forbidden_matches(line, days, pattern)
            case rules.After(one_for_one=True):
                yield from sequences.unserved_triggers(line, days, statement)
            case rules.After():
                yield from sequences.unfollowed_triggers(line, days, statement)
            case rules.Rest():
                yield from rests.short_rests(ward, line, days, statement)
            case rules.LongRest():
                yield from rests.windows_without_rest(ward, line, statement)
            case _:
                assert_never(statement)
