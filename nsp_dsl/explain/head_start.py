"""Settles the hard priorities before a relaxed solve. It runs in a child, which loads solvers.

MaxSAT settles them from the highest, and stalls on a shortage that takes counting to see. CP-SAT
counts well, so it takes the priorities that are left.
"""

import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from nsp_dsl.explain.atoms import Atom, Problem, hard_problem
from nsp_dsl.explain.elastic import Trial, breach_of, least_breach
from nsp_dsl.explain.maxsat import MaxSat, Settled
from nsp_dsl.explain.relax import HeadStart
from nsp_dsl.ward.model import Ward

_PATIENCE = 1.0  # seconds without a better roster
_CPSAT_SHARE = 0.4  # of the time that is left


def head_starts(ward: Ward, deadline: float) -> Iterator[HeadStart]:
    """Yield ever better ones."""
    problem, settled = hard_problem(ward), list[Settled]()
    for level in MaxSat(problem).settled(problem.priorities, deadline):
        settled.append(level)
        yield HeadStart(level.roster, level.priority, _by_rule(_suspects(settled)), "sat")
    if problem.atoms and not (settled and settled[-1].is_last):
        yield from _by_cpsat(problem, settled, deadline)


def _by_cpsat(problem: Problem, settled: Sequence[Settled], deadline: float) -> Iterator[HeadStart]:
    lowest_settled = settled[-1].priority if settled else None
    unsettled = {
        atom
        for atom in problem.atoms
        if lowest_settled is None or problem.priorities[atom.rule_index] < lowest_settled
    }
    eased, now = _suspects(settled) | unsettled, time.monotonic()
    found = least_breach(problem, Trial(eased, _PATIENCE), now + _CPSAT_SHARE * (deadline - now))
    if found is None:
        return
    if settled:
        least = breach_of(problem, settled[-1].roster, settled[-1].broken).units
        if any(found.units[level.priority] != least[level.priority] for level in settled):
            return
    # Its objective weighs the priorities, which proves their order only if one is left.
    left = {problem.priorities[atom.rule_index] for atom in unsettled}
    if found.is_optimal and len(left) == 1:
        lowest_settled = left.pop()
    yield HeadStart(found.roster, lowest_settled, _by_rule(eased), "cpsat")


def _suspects(settled: Iterable[Settled]) -> set[Atom]:
    return {atom for level in settled for atom in level.suspects}


def _by_rule(atoms: Iterable[Atom]) -> dict[int, set[str | None]]:
    nurses: dict[int, set[str | None]] = defaultdict(set)
    for atom in atoms:
        nurses[atom.rule_index].add(atom.nurse)
    return dict(nurses)
