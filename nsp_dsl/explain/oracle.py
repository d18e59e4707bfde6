"""Answers "can these atoms all hold?", many times over.

Each atom is switched on by a selector literal. An incremental SAT solver takes the selectors as
assumptions, answers most questions at once, and gives an unsatisfiable core. It is weak at
counting, so what it cannot answer soon goes to CP-SAT, which gives no core.
"""

import time
from collections.abc import Iterable, Sequence
from itertools import pairwise

from pysat.solvers import Solver

from nsp_dsl.backends import cpsat
from nsp_dsl.backends.protocol import QUESTION_THREADS, Options, Outcome
from nsp_dsl.backends.sat import encode
from nsp_dsl.explain.atoms import Atom, Atoms, Problem
from nsp_dsl.lowering.domains import Domains
from nsp_dsl.lowering.flat import FALSE
from nsp_dsl.lowering.model import Lowered, lower_tallies
from nsp_dsl.lowering.tally import Tally, cells_in
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Soft

_SAT_CONFLICT_BUDGET = 3000  # for each question
_MOST_WEIGHTED_TERMS = 4000  # sums of hours take longer to encode than CP-SAT takes to answer
_SAT_FAILURES = 2  # after so many questions left open, the SAT solver is no longer asked


class OutOfTimeError(Exception):
    """The deadline came before the answer."""


class UndecidedError(Exception):
    """The SAT solver gave no answer within its budget."""


def roster_keeping(problem: Problem, chosen: Iterable[Atom], deadline: float) -> Roster | None:
    """Ask CP-SAT for a roster that keeps all of the chosen atoms; None if there is none."""
    if time.monotonic() >= deadline:
        raise OutOfTimeError
    outcome, tallies = Outcome(), problem.tallies(chosen)
    lowered = lower_tallies(problem.ward, mentioned(problem.domains, tallies), tallies)
    cpsat.solve(lowered.flat(), Options(deadline, QUESTION_THREADS, is_question=True), outcome)
    if outcome.true is None and not outcome.is_infeasible:
        raise OutOfTimeError
    return None if outcome.true is None else lowered.variables.roster(outcome.true)


def can_hold(problem: Problem, chosen: Iterable[Atom], deadline: float) -> bool:
    return roster_keeping(problem, chosen, deadline) is not None


def mentioned(domains: Domains, tallies: Iterable[Tally]) -> Domains:
    """Keep only the domains of the cells that the tallies mention, so that the model is small."""
    return {
        cell.place: domains[cell.place]
        for tally in tallies
        for term in tally.terms
        for cell in cells_in(term)
    }


def fit_for_clauses(atoms: Atoms) -> Atoms:
    """Leave out the atoms with weighted sums, if those are too many to encode quickly."""

    def weighted_terms(tallies: list[Tally]) -> int:
        return sum(len(tally.terms) for tally in tallies if len(set(map(abs, tally.weights))) > 1)

    sizes = {atom: weighted_terms(tallies) for atom, tallies in atoms.items()}
    if sum(sizes.values()) <= _MOST_WEIGHTED_TERMS:
        return atoms
    return {atom: tallies for atom, tallies in atoms.items() if not sizes[atom]}


class ClauseOracle:
    """The SAT solver alone."""

    def __init__(self, problem: Problem) -> None:
        """Give each tally a literal that is true if it is broken, and each atom a selector.

        The tallies are lowered as soft, so those literals are the objective's. One that is always
        broken has none, and adds to the objective's constant instead.
        """
        domains = mentioned(problem.domains, problem.tallies(problem.atoms))
        lowered, ends = Lowered(problem.ward, domains, ()), []
        flat = lowered.flat()
        objective = lowered.objectives[1]
        for tallies in problem.atoms.values():
            for tally in tallies:
                lowered.add(tally._replace(soft=Soft(curve="once")))
            ends.append((len(objective.costs), objective.constant))
        flat.size, flat.costs = lowered.variables.size, [cost for _, cost in objective.costs]
        cnf, broken = encode.with_costs(flat, "tuned")
        self._selectors = {atom: cnf.new() for atom in problem.atoms}
        for selector, ((start, constant_before), (end, constant_after)) in zip(
            self._selectors.values(), pairwise([(0, 0), *ends]), strict=True
        ):
            for literal, _ in broken[start:end]:
                cnf.add(-selector, -literal)
            if constant_after > constant_before:
                cnf.add(-selector, FALSE)
        self._variables = lowered.variables
        self._solver = Solver(name="cadical195", bootstrap_with=cnf.clauses)

    def find_core(self, chosen: Sequence[Atom], effort: int = 1) -> list[Atom] | None:
        """Find some of the chosen atoms that cannot all hold; None if all of them can."""
        self._solver.conf_budget(effort * _SAT_CONFLICT_BUDGET)
        is_satisfiable = self._solver.solve_limited([self._selectors[atom] for atom in chosen])
        if is_satisfiable is None:
            raise UndecidedError
        if is_satisfiable:
            return None
        core = set(self._solver.get_core() or ())
        return [atom for atom in chosen if self._selectors[atom] in core]

    def roster(self) -> Roster:
        """A roster that keeps the atoms of the last question, if that found no core."""
        return self._variables.roster(set(self._solver.get_model()))


class Oracle:
    """The SAT solver for as long as it answers, and then CP-SAT."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        fits = len(fit_for_clauses(problem.atoms)) == len(problem.atoms)
        self._clauses = ClauseOracle(problem) if fits else None
        self._sat_failures = 0

    def find_core(self, chosen: Sequence[Atom], deadline: float) -> list[Atom] | None:
        """Find some of the chosen atoms that cannot all hold; None if all of them can."""
        if time.monotonic() >= deadline:
            raise OutOfTimeError
        if self._clauses and self._sat_failures < _SAT_FAILURES:
            try:
                return self._clauses.find_core(chosen)
            except UndecidedError:
                self._sat_failures += 1
        return None if can_hold(self._problem, chosen, deadline) else list(chosen)
