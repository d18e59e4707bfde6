"""Proves how little the hard rules must be broken, one hard priority after another.

This is core-guided MaxSAT, by PySAT's RC2 (Ignatiev, Morgado and Marques-Silva, 2019). It starts
with every rule kept, and eases only what a core shows cannot be. That suits a real ward, whose
conflicts are few and local. It stalls on a shortage that takes counting to see.
"""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from nsp_dsl.backends.sat import encode
from nsp_dsl.explain.atoms import Atom, Problem, rules_of
from nsp_dsl.explain.elastic import ElasticModel
from nsp_dsl.explain.oracle import fit_for_clauses
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Soft

# Times are the processor's, so that a busy machine gets the same answer.
_SOLVING_SECONDS = 6.0
# A core that comes at all comes soon. The wait is so many times as long as the encoding took.
_PATIENCE_FACTOR, _LEAST_PATIENCE = 1.5, 0.4
_TICK = 0.1


class Settled(NamedTuple):
    """The best at one hard priority, among the rosters that are best at every higher one."""

    priority: int
    suspects: frozenset[Atom]  # of this priority; all such rosters keep its other atoms
    roster: Roster
    broken: frozenset[Atom]  # by that roster, at any priority
    is_last: bool  # every priority is settled


class MaxSat:
    """The formula of a ward whose hard rules may all break.

    It leaves out the priorities from the highest that has many sums of hours downwards.
    """

    def __init__(self, problem: Problem) -> None:
        started = time.process_time()
        unfit = rules_of(problem.atoms.keys() - fit_for_clauses(problem.atoms).keys())
        floor = max((problem.priorities[index] for index in unfit), default=-1)
        rules = problem.ward.rules
        self._rule_indices = {
            index
            for index in rules_of(problem.atoms)
            if problem.priorities[index] > floor or rules[index].is_fact
        }
        reached = problem.only(problem.of_rules(self._rule_indices))
        self._left_out = frozenset(problem.atoms.keys() - reached.atoms.keys())
        self._model = ElasticModel(
            reached, reached.atoms, dict.fromkeys(self._rule_indices, Soft())
        )
        self._formula, self._selectors = _formula(self._model)
        self._patience = max(_LEAST_PATIENCE, _PATIENCE_FACTOR * (time.process_time() - started))

    def settled(self, priorities: Sequence[int], deadline: float) -> Iterator[Settled]:
        """Settle the priorities from the highest, until one takes too long or is left out.

        `priorities` has one for each rule.
        """
        model, stalled_at = self._model, time.process_time() + _SOLVING_SECONDS

        def is_time_up() -> bool:
            return time.monotonic() >= deadline or time.process_time() >= stalled_at

        floor = max((priorities[atom.rule_index] for atom in self._left_out), default=-1)
        levels = {priorities[index] for index in self._rule_indices if priorities[index] > floor}
        with RC2(self._formula, solver="glucose4", minz=True) as solver:
            for priority in sorted(levels, reverse=True):
                own = [at for at in self._selectors if priorities[at.atom.rule_index] == priority]
                for selector in own:
                    solver.add_clause([selector.literal], weight=selector.weight)
                true = _optimum(solver, is_time_up, self._patience)
                if true is None:
                    return
                # What is still assumed holds in every optimum, so it binds the lower priorities.
                assumed = {*solver.sels, *solver.sums}
                for literal in assumed:
                    solver.oracle.add_clause([literal])
                suspects = {selector.atom for selector in own if selector.literal not in assumed}
                suspects |= {
                    at for at in model.always_broken if priorities[at.rule_index] == priority
                }
                broken = self._left_out.union(model.broken(true))
                is_last = priority == min(levels) and not self._left_out
                roster = model.lowered.variables.roster(true)
                yield Settled(priority, frozenset(suspects), roster, broken, is_last)


class _Selector(NamedTuple):
    """A literal that keeps an atom from missing by so many more units."""

    literal: int
    weight: int
    atom: Atom


def _formula(model: ElasticModel) -> tuple[WCNF, list[_Selector]]:
    """The hard clauses. Two costs may be one literal, so each gets a selector of its own."""
    cnf, terms_by_cost = encode.with_each_cost(model.flat)
    selectors = []
    for (atom, _), terms in zip(model.costs, terms_by_cost, strict=True):
        for literal, weight in terms:
            selectors.append(_Selector(cnf.new(), weight, atom))
            cnf.add(-selectors[-1].literal, -literal)
    formula = WCNF()
    formula.hard, formula.nv = cnf.clauses, cnf.variables
    return formula, selectors


def _optimum(solver: RC2, is_time_up: Callable[[], bool], patience: float) -> set[int] | None:
    """The true literals of a best solution; None if there is none, or the search has stalled."""
    done = threading.Event()

    def watch() -> None:
        cost, last_core = solver.cost, time.process_time()
        while not done.wait(_TICK):
            if solver.cost != cost:
                cost, last_core = solver.cost, time.process_time()
            if is_time_up() or time.process_time() - last_core > patience:
                solver.interrupt()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        model = solver.compute(expect_interrupt=True)
    finally:
        done.set()
        watcher.join()
    return None if model is None else set(model)
