"""Finds a conflict: a minimal unsatisfiable subset (MUS) of a ward's rules.

The method is deletion with core refinement. Some groups of atoms are left out, and if the rest
still cannot hold, they stay out, along with every group outside the oracle's unsatisfiable core.

It runs from coarse groups to fine ones: whole rules, then histories, then nurses, days and single
atoms. Each stage yields what it has, so there is an answer whenever time runs out.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from typing import NamedTuple

from nsp_dsl.explain.atoms import Atom, Atoms, Problem, by_rule, members
from nsp_dsl.explain.background import fewest_histories, history_member, notes_on
from nsp_dsl.explain.oracle import Oracle, OutOfTimeError
from nsp_dsl.explain.outlook import with_later_lines
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lowering.domains import Domains
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.results import Conflict

_NARROWING_SECONDS = 2.5  # for finding the nurses and days, once the rules are known
_FEW_ATOMS = 150  # more than these are not tried one by one


class Finding(NamedTuple):
    """A conflict as the user sees it, and the atoms behind it."""

    conflict: Conflict
    atoms: list[Atom]


def conflicts(ward: Ward, domains: Domains, atoms: Atoms, deadline: float) -> Iterator[Finding]:
    """Yield ever smaller conflicts among these atoms until time runs out; none if all can hold."""
    with suppress(OutOfTimeError):
        kept = None
        problem = Problem(ward, domains, atoms)
        for kept in _shrink(problem, by_rule(atoms), deadline, is_known_conflict=False):
            yield Finding(Conflict(members(ward, atoms, kept), minimal=False), kept)
        if kept is None:
            return
        problem = Problem(ward, domains, {atom: atoms[atom] for atom in kept})
        problem, with_history = fewest_histories(problem, deadline)
        for kept in _narrow(problem, deadline):
            yield _minimal_finding(problem, kept, with_history)
        yield _minimal_finding(problem, kept, with_history, notes_on(problem, kept, deadline))


def _minimal_finding(
    problem: Problem, kept: list[Atom], with_history: list[Nurse], notes: tuple[str, ...] = ()
) -> Finding:
    """Describe a conflict of which every rule, and every one of these histories, is needed."""
    rules = with_later_lines(problem, kept, members(problem.ward, problem.atoms, kept))
    histories = (history_member(problem, kept, nurse) for nurse in with_history)
    return Finding(Conflict((*rules, *histories), minimal=True, notes=notes), kept)


def _narrow(problem: Problem, deadline: float) -> Iterator[list[Atom]]:
    """Yield all of a conflict's atoms, and then those of ever fewer nurses and days.

    Every rule stays needed, since the others only get easier to keep as they lose atoms.
    """
    kept = list(problem.atoms)
    yield kept
    until = min(deadline, time.monotonic() + _NARROWING_SECONDS)
    with suppress(OutOfTimeError):
        for key in (_nurse_or_day, _day, _itself):
            if key is _itself and len(kept) > _FEW_ATOMS:
                return
            groups = _grouped(kept, key)
            for kept in _shrink(problem, groups, until, is_known_conflict=True):
                yield kept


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
    """Yield the atoms of a first core of these groups, and then those of a minimal one.

    Nothing is yielded if the groups can all hold. If time runs out, the smallest core so far is
    yielded before `OutOfTimeError` is raised.
    """
    oracle = Oracle(problem.ward, problem.domains, [problem.tallies(group) for group in groups])
    everything = list(range(len(groups)))
    first_core = everything if is_known_conflict else oracle.find_core(everything, until)
    if first_core is None:
        return
    core = first_core

    def atoms_of_core() -> list[Atom]:
        return [atom for index in core for atom in groups[index]]

    def refine_core(kept: list[int]) -> bool:
        """Look for a core within `kept`, adopt it, and tell whether there was one."""
        nonlocal core
        if set(core) <= set(kept):  # only groups outside the core were left out
            return True
        smaller = oracle.find_core([index for index in kept if index in core], until)
        if smaller is None:
            return False
        core = smaller
        return True

    yield atoms_of_core()
    try:
        minimal(core, refine_core)
    except OutOfTimeError:
        yield atoms_of_core()
        raise
    yield atoms_of_core()
