"""Lowers `consecutive weekends`, as `consecutive` on a timeline whose days stand for weekends.

Each cell of those tallies says that a weekend has, or lacks, the shifts. It is then written out in
the cells of that weekend's days.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace

from nsp_dsl.lowering.runs import lower_runs
from nsp_dsl.lowering.tally import Cell, Fails, Origin, Tally, Term
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.rules import Rule, Shifts, WeekendRuns
from nsp_dsl.ward.weekends import weekend_starts

_WITH, _WITHOUT = frozenset({"with"}), frozenset({"without"})
_FALSE = (Fails(()),)


def lower_weekend_runs(
    period: Period, rule: Rule, timeline: Timeline, runs: WeekendRuns
) -> Iterator[Tally]:
    """Hold one nurse's runs of weekends to the band."""
    starts = weekend_starts(runs, period, period.days)
    if timeline.ring:  # a weekend belongs to the line in which it starts
        undecided = [start for start in starts if start >= 0]
    else:
        undecided = [start for start in starts if _settled(timeline, runs, start) is None]
    if not undecided or not timeline.known:
        return
    origin, weekends = undecided[0], _by_weekend(period, timeline, runs, undecided)
    places = (divmod(day - origin, 7) for day in rule.days)
    numbers = {number for number, offset in places if offset < len(runs.steps)}
    chosen = tuple(sorted({n % len(undecided) for n in numbers} if timeline.ring else numbers))

    def in_days(term: Term) -> Iterator[Term]:
        for factor in term:
            if isinstance(factor, Cell):
                yield _weekend_term(timeline, runs, origin + 7 * factor.day, factor.shifts)
            elif isinstance(factor, Fails):
                yield (Fails(sum(in_days(factor.term), ())),)

    band = (runs.shortest, runs.longest, runs.cut_at_edges)
    for tally in lower_runs(replace(rule, days=chosen), weekends, _WITH, *band):
        first_day = max(0, origin + 7 * (tally.origin.day or 0))
        factors = list(in_days(tally.terms[0]))
        if _FALSE not in factors:
            place = Origin(rule, timeline.name, first_day)
            yield tally._replace(origin=place, terms=(sum(factors, ()),))


def _settled(timeline: Timeline, runs: WeekendRuns, start: int) -> Shifts | None:
    """Give what a weekend is whatever the roster holds, if her history or her requests decide."""
    past, steps = timeline.past(), list(enumerate(runs.steps, start))
    is_booked = any(day >= past.edge and past.options(day) <= shifts for day, shifts in steps)
    if is_booked or any(past.history_allows((cell,)) for cell in past.known_cells(steps)):
        return _WITH
    return None if past.unknown_day_may_fit(steps) else _WITHOUT


def _by_weekend(
    period: Period, timeline: Timeline, runs: WeekendRuns, undecided: list[int]
) -> Timeline:
    """Make her timeline of weekends, whose period is those that start on the `undecided` days."""
    weekends, origin = copy(timeline), undecided[0]
    weekends.every, weekends.line_length = _WITH | _WITHOUT, len(undecided)
    if timeline.ring:
        return weekends
    weekends.edge = len(undecided)
    known = weekend_starts(runs, period, timeline.known)
    first = (known.start - origin) // 7
    weekends.known = range(first, min(first + len(known), weekends.edge))
    last_day = max(period.length - 1, *timeline.booked, 0)
    later = enumerate(range(undecided[-1] + 7, last_day + 1, 7), weekends.edge)
    settled = {number: _settled(timeline, runs, start) for number, start in later}
    weekends.booked = {number: what for number, what in settled.items() if what}
    return weekends


def _weekend_term(timeline: Timeline, runs: WeekendRuns, start: int, wanted: Shifts) -> Term:
    """Make the term "this weekend certainly has the shifts", or "certainly lacks them"."""
    steps = list(enumerate(runs.steps, start))
    cells = timeline.known_cells(steps)
    lacks = tuple(map(timeline.negated, cells))
    if wanted == _WITH:
        return cells if len(cells) == 1 else (Fails(lacks),)
    return _FALSE if timeline.unknown_day_may_fit(steps) and not runs.cut_at_edges else lacks
