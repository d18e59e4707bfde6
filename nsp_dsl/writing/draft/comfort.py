"""The `comfort` pack in a draft: its names, and those of its rules that the ward plainly lacks."""

from collections.abc import Iterator, Sequence
from math import ceil
from statistics import fmean

from nsp_dsl.search.methods.sizes import SMALL
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.spelling import quote, quoted
from nsp_dsl.writing.draft.behaviour import WEEKEND
from nsp_dsl.writing.draft.codes import Codes
from nsp_dsl.writing.draft.counts import Workloads
from nsp_dsl.writing.draft.nights import Nights
from nsp_dsl.writing.draft.past import WEEK, PastRoster, runs_in
from nsp_dsl.writing.draft.sequences import either

_HABIT = 1 / 3  # a rule that was broken at this share of its chances is not the ward's way


def comfort_rules(
    past: PastRoster, codes: Codes, nights: Nights, workloads: Workloads
) -> Iterator[str]:
    apart = {*workloads.without_nights, *workloads.only_nights, *workloads.without_weekends}
    rotating = [name for name in workloads.nurses if name not in apart]
    night = either(nights.shifts) or "not any"
    yield "use comfort"
    yield f"let night = {night}"
    yield f"let night_end = {quote(nights.end) if nights.end else night}"
    yield f"let part_time = {workloads.spell(workloads.part_time)}"
    yield f"let rotating = {workloads.spell(rotating)}"

    full_time = [name for name in workloads.nurses if name not in workloads.part_time]
    compared = [name for name in rotating if name in full_time]
    yield from _shares(past, codes, workloads, compared)
    if len(past.dates) < 2 * WEEK:
        yield 'disable "A free weekend"  # the period has only one'
    for label, breaches in _breaches(past, codes, nights, full_time):
        if breaches and sum(breaches) > _HABIT * len(breaches):
            yield f"disable {quoted(label)}  # broken in {sum(breaches)} of {len(breaches)} cases"


def _shares(
    past: PastRoster, codes: Codes, workloads: Workloads, compared: Sequence[str]
) -> Iterator[str]:
    """Switch off the equal shares where the draft's own counts must take their place.

    Column generation cannot model `balance`, and on a ward that is not small nothing else is quick.
    """
    period = workloads.period
    is_large = len(past.lines) * period.length * (len(codes.work) + len(codes.leave) + 1) > SMALL
    for label, groups in (
        ("Nights are shared", workloads.nights),
        ("Days off are shared", workloads.days_off),
    ):
        if is_large or sum(not set(group.nurses).isdisjoint(compared) for group in groups) > 1:
            yield f"disable {quoted(label)}  # the counts above take its place"
    if is_large:
        yield 'disable "Weekends are shared"  # it is slow on a large ward'
        on_duty = fmean(past.head_counts(codes.work, WEEKEND) or [0])
        shifts = on_duty * sum(when.weekday() in WEEKEND for when in period.dates)
        most = ceil(shifts / max(1, len(workloads.nurses) - len(workloads.without_weekends))) + 1
        yield f"count work at most {most} on weekends for rotating soft 3"


def _breaches(
    past: PastRoster, codes: Codes, nights: Nights, full_time: Sequence[str]
) -> Iterator[tuple[str, list[bool]]]:
    """For each rule, whether the roster broke it at each of its chances."""
    free, night = {OFF, *codes.leave}, nights.with_end
    lines = [past.lines[name] for name in full_time]
    work_runs = [length for line in lines for length in runs_in(line, codes.work, inner=True)]
    yield "No lone working day", [length == 1 for length in work_runs]
    yield "At most five working days in a row", [length > 5 for length in work_runs]
    yield "Days off come in pairs", [length == 1 for length in past.runs(free, inner=True)]

    night_runs = past.runs(night, inner=True)
    yield "No lone night", [length == 1 for length in night_runs]
    by_day = set(codes.work).difference(night)
    before_nights = [
        line[day - 4 : day]
        for line in past.lines.values()
        for day in range(4, len(line))
        if line[day] in night and line[day - 1] not in night
    ]
    yield "No nights after four other shifts", [by_day.issuperset(days) for days in before_nights]
    yield "At most four nights in a row", [length > 4 for length in night_runs]
    after_nights = [
        line[day : day + 2]
        for line in past.lines.values()
        for day in range(1, len(line) - 1)
        if line[day - 1] in night and line[day] not in night
    ]
    yield "A day off after nights", [first not in free for first, _ in after_nights]
    yield "A second day off after nights", [not free.issuperset(days) for days in after_nights]
    gaps = past.runs(set(past.codes).difference(night), inner=True)
    yield "Four days between blocks of nights", [length < 4 for length in gaps]

    if len(past.dates) >= 2 * WEEK:
        saturdays = [
            day for day, when in enumerate(past.dates[:-1]) if when.weekday() == WEEKEND[0]
        ]
        yield (
            "A free weekend",
            [not any(free.issuperset(line[day : day + 2]) for day in saturdays) for line in lines],
        )
