"""The work of explaining, which runs in a child process.

The child can be ended at any moment, so it sends the whole explanation each time that improves.
"""

import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from nsp_dsl.explain.atoms import Atom, Problem, hard_atoms, hard_problem, members, soft_atoms
from nsp_dsl.explain.conflict import Finding, conflicts
from nsp_dsl.explain.disjoint import DisjointConflicts
from nsp_dsl.explain.fixes import Fixer
from nsp_dsl.explain.oracle import OutOfTimeError
from nsp_dsl.explain.plan import Planner
from nsp_dsl.formats.text import Source
from nsp_dsl.lowering.domains import given_domains
from nsp_dsl.search.events import Channel, Told, failure
from nsp_dsl.ward.errors import InternalError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Conflict, Explanation
from nsp_dsl.ward.rules import Soft
from nsp_dsl.writing.amend.files import Amender

_MOST_COLLISIONS = 8
_CONFLICT_SHARE, _PLAN_SHARE = 0.6, 0.9  # of the time that is left
_FURTHER_SECONDS_PER_CELL, _LEAST_FURTHER_SECONDS = 0.003, 2.0  # for fixes besides the plan
_NUMBERS_FACTOR = 4  # a wrong number gets so many times as long, as it takes several solves


def explain_impossible(
    ward: Ward,
    so_far: Explanation,
    deadline: float,
    channel: Channel,
    opened: Mapping[Path, Source] | None = None,
) -> None:
    """Find the conflicts among the hard rules, then a plan, and then further fixes."""
    problem = hard_problem(ward)
    found = DisjointConflicts(problem, so_far.result.diagnostics, _share(_CONFLICT_SHARE, deadline))
    for _ in found.search():
        channel.send(Told(_with_conflicts(so_far, (each.conflict for each in found.findings))))
    if not found.findings:
        if found.roster:
            raise InternalError("a ward that was proved impossible has a roster")
        # Time ran out. All the hard rules together are a conflict, though not a minimal one.
        everything = members(ward, problem.atoms, problem.atoms)
        conflict = Conflict(everything, minimal=False, days=ward.period.dates)
        found.findings.append(Finding(conflict, list(problem.atoms)))
    so_far = _with_conflicts(so_far, (each.conflict for each in found.findings))
    so_far = replace(so_far, complete=found.roster is not None)
    channel.send(Told(so_far))

    # A repair's rules are not as the files have them, and a sick call is no reason to change them.
    is_as_written = ward.period.counted_from == 0 and not any(rule.is_fact for rule in ward.rules)
    with_edits = Amender(ward, opened or {}).with_edits if is_as_written else lambda fix: fix
    try:
        for fixer in _fixers(problem, found, is_as_written, deadline):
            mended = (
                replace(each.conflict, fixes=tuple(map(with_edits, fixer.for_conflict(number))))
                for number, each in enumerate(found.findings)
            )
            fixes, plan = tuple(map(with_edits, fixer.for_ward())), with_edits(fixer.plan)
            channel.send(Told(replace(_with_conflicts(so_far, mended), fixes=fixes, plan=plan)))
    except Exception as error:  # the conflicts, and the fixes that were checked, still stand
        channel.send(failure("the search for fixes", error))


def _fixers(
    problem: Problem, found: DisjointConflicts, may_loosen: bool, deadline: float
) -> Iterator[Fixer]:
    """Yield the fixes whenever they have changed."""
    planner, plan = Planner(problem, found), None
    for plan in planner.humane(_share(_PLAN_SHARE, deadline)):
        fixer = Fixer(problem, found.findings, plan, may_loosen)
        yield fixer
    if plan is None:
        return
    cells = len(problem.ward.nurses) * problem.ward.period.length
    seconds = max(_LEAST_FURTHER_SECONDS, _FURTHER_SECONDS_PER_CELL * cells)
    fixer.even_out(deadline)
    yield fixer
    for _ in fixer.find_numbers(min(deadline, time.monotonic() + _NUMBERS_FACTOR * seconds)):
        yield fixer
    if not fixer.has_wrong_numbers and (shorter := planner.shorter_than(plan.breach, deadline)):
        fixer.add(shorter)
        yield fixer
    for _ in fixer.find_more(min(deadline, time.monotonic() + seconds)):
        yield fixer


def _share(share: float, deadline: float) -> float:
    now = time.monotonic()
    return now + share * (deadline - now)


def _with_conflicts(so_far: Explanation, found: Iterable[Conflict]) -> Explanation:
    by_date = sorted(found, key=lambda conflict: (conflict.days[0], len(conflict.days)))
    return replace(so_far, conflict=by_date[0], conflicts=tuple(by_date))


def explain_penalty(ward: Ward, so_far: Explanation, deadline: float, channel: Channel) -> None:
    """Find collisions, which are conflicts that hold wishes, until they account for the penalty.

    A collision costs at least its cheapest wish. Its wishes are set aside before the next is
    sought, so these are disjoint cores, and their costs add up to a lower bound.
    """
    problem = Problem(ward, given_domains(ward), hard_atoms(ward) | soft_atoms(ward))
    penalty = so_far.result.penalty or 0
    while len(so_far.collisions) < _MOST_COLLISIONS:
        if sum(collision.cost for collision in so_far.collisions) >= penalty:
            return
        findings: list[Finding] = []
        with suppress(OutOfTimeError):
            findings.extend(conflicts(problem, deadline))
        if not findings:
            return
        smallest = findings[-1]
        wishes = {atom for atom in smallest.atoms if atom.is_soft}
        cheapest = min((_soft_of(ward, atom) for atom in wishes), key=lambda soft: soft.price(1))
        collision = replace(smallest.conflict, cost=cheapest.price(1), priority=cheapest.priority)
        so_far = replace(so_far, collisions=(*so_far.collisions, collision))
        channel.send(Told(so_far))
        problem = problem.only(atom for atom in problem.atoms if atom not in wishes)


def _soft_of(ward: Ward, wish: Atom) -> Soft:
    soft = ward.rules[wish.rule_index].soft
    assert soft
    return soft
