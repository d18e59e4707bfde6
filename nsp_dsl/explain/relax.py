"""Elastic relaxation: hard rules become soft, at priorities above every other penalty.

They keep their order among themselves. So the relaxed ward's best roster breaks the rules of the
highest `hard priority` by the fewest units, then those of the next, and so on.

A ward in which everything is soft is slow to solve. So `auto` first settles the hard priorities, in
`head_start`, which also shows that most rules hold in every best roster. Those stay hard.
"""

import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from nsp_dsl.check.score import score
from nsp_dsl.search.events import Channel, Told
from nsp_dsl.search.reports import told_by
from nsp_dsl.search.run import Settings, out_of_time, run
from nsp_dsl.ward.hardness import elastic, hard_priority
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Level, Result, Roster, Score, Status, total_bound
from nsp_dsl.ward.rules import Personal, Rule, Soft

_HEAD_START_SHARE = 0.6  # of the time, at most
_LEAST_SECONDS = 2  # with less, starting a second process would use up the search's time
_LARGEST = 50_000  # a ward of a greater size takes too long to encode


class HeadStart(NamedTuple):
    """A roster that breaks little, and what is proved of the hard priorities from `settled` up."""

    roster: Roster | None = None
    settled: int | None = None  # no roster is better at this hard priority and those above it
    suspects: Mapping[int, Collection[str | None]] = {}  # by rule: for whom it may break, there
    method: str = "start"  # that found it


def solve_relaxed(
    ward: Ward, settings: Settings, base: int | None = None, added: Sequence[Rule] = ()
) -> Result:
    """Solve `relaxed(ward, base)` with some further soft rules, in that ward's own terms."""
    base, started, head_start = base or _base(ward), time.monotonic(), HeadStart()
    has_time = settings.deadline - started >= _LEAST_SECONDS
    if settings.solver == "auto" and ward.size <= _LARGEST and has_time:
        until = started + _HEAD_START_SHARE * (settings.deadline - started)
        told, _, interrupted = told_by("relax", partial(_find_head_start, ward, until), until)
        if interrupted:
            return replace(out_of_time(settings.solver, ward.period.dates), interrupted=True)
        head_start = told if isinstance(told, HeadStart) else head_start
    problem = relaxed(ward, base, head_start)
    problem = replace(problem, rules=(*problem.rules, *added))
    settled = None if head_start.settled is None else base + head_start.settled
    start = head_start.roster
    if settings.start:
        start = _better(problem, settings.start, start)
    result = run(problem, replace(settings, start=start, settled=settled), linted=None)
    found_by, proved_by = (
        head_start.method if method == "start" else method
        for method in (result.found_by, result.proved_by)
    )
    result = replace(result, found_by=found_by, proved_by=proved_by)
    # A hard priority whose rules have all stayed hard is missing from the levels.
    hard = {base + hard_priority(rule, ward) for rule in ward.rules if elastic(rule, Soft())}
    levels = {priority: Level(priority, 0, 0) for priority in hard}
    levels |= {level.priority: level for level in result.levels}
    ordered = tuple(levels[priority] for priority in sorted(levels, reverse=True))
    return replace(result, levels=ordered, seconds=time.monotonic() - started)


def _better(ward: Ward, given: Roster, found: Roster | None) -> Roster | None:
    """The caller's roster may break a rule that has stayed hard. The one that was found cannot."""

    def penalties(verdict: Score) -> list[int]:
        return [verdict.penalty_at(priority) for priority in ward.priorities]

    verdict = score(ward, given)
    if not verdict.valid or (found and penalties(score(ward, found)) < penalties(verdict)):
        return found
    return given


def _find_head_start(ward: Ward, deadline: float, channel: Channel) -> None:
    from nsp_dsl.explain.head_start import head_starts  # only the child loads solvers

    for head_start in head_starts(ward, deadline):
        channel.send(Told(head_start))


def relaxed(ward: Ward, base: int | None = None, head_start: HeadStart | None = None) -> Ward:
    """Make the hard rules elastic, at the priority `base` plus their hard priority.

    By default, `base` is just above the ward's highest priority. Facts stay hard.
    """
    base, head_start = base or _base(ward), head_start or HeadStart()
    rules: list[Rule] = []
    for index, rule in enumerate(ward.rules):
        priority = hard_priority(rule, ward)
        is_settled = head_start.settled is not None and priority >= head_start.settled
        suspects = head_start.suspects.get(index, ()) if is_settled else rule.nurses or [None]
        if suspects and ward.rotation:  # a violation may lie in several lines, so none is split off
            suspects = rule.nurses or [None]
        rules += _relaxed_for(suspects, rule, Soft(priority=base + priority))
    return replace(ward, rules=tuple(rules))


def _relaxed_for(suspects: Collection[str | None], rule: Rule, price: Soft) -> Iterator[Rule]:
    """A personal rule stays as it is for the other nurses."""
    if not suspects or elastic(rule, price) is None:
        yield rule
        return
    if isinstance(rule.statement, Personal):
        if others := tuple(name for name in rule.nurses if name not in suspects):
            yield replace(rule, nurses=others)
        rule = replace(rule, nurses=tuple(name for name in rule.nurses if name in suspects))
    yield from filter(None, [elastic(rule, price)])
    if rule.soft:
        yield replace(rule, soft=replace(rule.soft, up_to=None))


def as_result_of(ward: Ward, result: Result) -> Result:
    """Restate the result of `solve_relaxed` in the ward's own terms."""
    if result.roster is None:
        return replace(result, levels=(), bound=None)
    verdict = score(ward, result.roster)
    solved = {level.priority: level for level in result.levels}
    levels = tuple(solved.get(priority, Level(priority, 0, 0)) for priority in ward.priorities)
    restated = replace(
        result, penalty=verdict.penalty, violations=verdict.violations, levels=levels
    )
    return marked_as_relaxed(restated, result.levels, _base(ward))


def marked_as_relaxed(result: Result, solved: tuple[Level, ...], base: int) -> Result:
    """Record how far a roster breaks hard rules, if it does. `solved` are the relaxed levels."""
    broken = tuple(
        replace(level, priority=level.priority - base) for level in solved if level.priority >= base
    )
    units = sum(level.penalty or 0 for level in broken)
    if not units:
        return result
    # A bound holds for every roster that is no worse above it, as a valid one would be.
    status: Status = "infeasible" if any(level.bound for level in broken) else "unknown"
    total = Level(base, units, total_bound(broken))
    return replace(result, status=status, bound=None, relaxed=total, hard_levels=broken)


def _base(ward: Ward) -> int:
    return ward.priorities[0] + 1
