"""Finds a conflict: a minimal unsatisfiable subset (MUS) of a ward's rules.

The method is deletion with core refinement. Some groups of atoms are left out, and if the rest
still cannot hold, they stay out, along with every group outside the oracle's unsatisfiable core.

It runs from coarse groups to fine ones: whole rules, then nurses, days and single atoms, and at
last histories. There is an answer whenever time runs out, though it may not be minimal.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from nsp_dsl.explain.atoms import Atom, Problem, by_rule, members
from nsp_dsl.explain.background import fewest_histories, history_member, notes_on
from nsp_dsl.explain.oracle import Oracle, OutOfTimeError, can_hold
from nsp_dsl.explain.outlook import with_later_lines
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.ward.model import Nurse
from nsp_dsl.ward.results import Conflict

_NARROWING_SECONDS = 2.5  # for finding the nurses and days, once the rules are known
_FEW_ATOMS = 150  # more than these are not tried one by one


class Finding(NamedTuple):
    """A conflict as the user sees it, and the atoms behind it."""

    conflict: Conflict
    atoms: list[Atom]


def conflicts(problem: Problem, deadline: float) -> Iterator[Finding]:
    """Yield ever smaller conflicts among the atoms; none if all of them can hold.

    Raises `OutOfTimeError` at the deadline, after yielding the smallest so far.
    """
    core = None
    for core in _shrink(problem, by_rule(problem.atoms), deadline, is_known_conflict=False):
        yield Finding(Conflict(members(problem.ward, problem.atoms, core), minimal=False), core)
    if core is None:
        return
    kinds = {(atom.rule_index, atom.is_soft) for atom in core}
    problem = problem.only(atom for atom in problem.atoms if atom[:2] in kinds)
    core = _narrowed(problem, core, deadline)
    problem, with_history = fewest_histories(problem, core, deadline)
    core = [atom for atom in core if atom in problem.atoms]
    if can_hold(problem, core, deadline):  # it rested on a history that other days do without
        core = _narrowed(problem, list(problem.atoms), deadline)
    yield _minimal_finding(problem, core, with_history)
    yield _minimal_finding(problem, core, with_history, notes_on(problem, core, deadline))


def _minimal_finding(
    problem: Problem, kept: list[Atom], with_history: list[Nurse], notes: tuple[str, ...] = ()
) -> Finding:
    """Describe a conflict of which every rule, and every one of these histories, is needed."""
    rules = with_later_lines(problem, kept, members(problem.ward, problem.atoms, kept))
    histories = (history_member(problem, kept, nurse) for nurse in with_history)
    return Finding(Conflict((*rules, *histories), minimal=True, notes=notes), kept)


def _narrowed(problem: Problem, core: list[Atom], deadline: float) -> list[Atom]:
    """Cut a core down to fewer nurses and days, as far as a few seconds allow.

    Every rule stays needed, since the others only get easier to keep as they lose atoms.
    """
    until = min(deadline, time.monotonic() + _NARROWING_SECONDS)
    with suppress(OutOfTimeError):
        for key in (_nurse_or_day, _day, _itself):
            if key is _itself and len(core) > _FEW_ATOMS:
                break
            groups = _grouped(core, key)
            for smaller in _shrink(problem.only(core), groups, until, is_known_conflict=True):
                core = smaller
    return core


def _nurse_or_day(atom: Atom) -> Hashable:
    return atom.nurse or atom.day


def _day(atom: Atom) -> Hashable:
    return atom.day


def _itself(atom: Atom) -> Hashable:
    return atom


def _grouped(atoms: list[Atom], key: Callable[[Atom], Hashable]) -> list[list[Atom]]:
    """Group atoms by a key, in order of day. Deletion tries the last first, so early days stay."""
    groups: dict[Hashable, list[Atom]] = defaultdict(list)
    for atom in sorted(atoms, key=lambda atom: (atom.day is not None, atom.day)):
        groups[key(atom)].append(atom)
    return list(groups.values())


def _shrink(
    problem: Problem, groups: list[list[Atom]], until: float, is_known_conflict: bool
) -> Iterator[list[Atom]]:
    """Yield a first core of these groups' atoms, and then one from a minimal set of the groups.

    Nothing is yielded if the groups can all hold. If time runs out, the smallest core so far is
    yielded before `OutOfTimeError` is raised.
    """
    oracle, everything = Oracle(problem), list(chain.from_iterable(groups))
    first_core = everything if is_known_conflict else oracle.find_core(everything, until)
    if first_core is None:
        return
    core = first_core

    def in_core(chosen: list[list[Atom]]) -> list[list[Atom]]:
        atoms = set(core)
        return [group for group in chosen if not atoms.isdisjoint(group)]

    def refine_core(kept: list[list[Atom]]) -> bool:
        """Look for a core within the `kept` groups, adopt it, and tell whether there was one."""
        nonlocal core
        atoms = list(chain.from_iterable(in_core(kept)))
        if set(core) <= set(atoms):  # only groups outside the core were left out
            return True
        smaller = oracle.find_core(atoms, until)
        if smaller is None:
            return False
        core = smaller
        return True

    yield core
    try:
        minimal(in_core(groups), refine_core)
    except OutOfTimeError:
        yield core
        raise
    yield core
