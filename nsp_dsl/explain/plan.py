"""Finds the roster that breaks the hard rules least, in the order of their hard priorities."""

import time
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from nsp_dsl.explain.atoms import Problem, rules_of
from nsp_dsl.explain.disjoint import DisjointConflicts
from nsp_dsl.explain.elastic import Breach, Trial, breach_of, least_breach
from nsp_dsl.explain.maxsat import MaxSat
from nsp_dsl.explain.oracle import ClauseOracle, UndecidedError, fit_for_clauses
from nsp_dsl.ward.hardness import SEQUENCES_AND_REQUESTS, STAFFING_AND_COUNTS

_PATIENCE = 1.5  # seconds without a better roster
_MAXSAT_CORES, _MAXSAT_UNITS = 20, 60  # it proves one unit at a time, so more would take long


class Plan(NamedTuple):
    breach: Breach
    is_proved: bool


class Planner:
    """Makes plans that mend all of a ward's conflicts. There is none if facts collide."""

    def __init__(self, problem: Problem, found: DisjointConflicts) -> None:
        self._problem, self._found = problem, found
        self._has_maxsat_stalled = False

    def humane(self, deadline: float) -> Iterator[Plan]:
        """Yield ever better plans, by the order in which hard rules give way."""
        return self._plans(self._problem, deadline)

    def shorter_than(self, humane: Breach, deadline: float) -> Breach | None:
        """Find a plan of fewer units, where sequences and requests give way as staffing does.

        One request dropped can spare many shifts that are short, and the ward may prefer that.
        Leave, and any priority that the ward has written, keep their place.
        """
        problem = self._problem
        priorities = [
            STAFFING_AND_COUNTS
            if priority == SEQUENCES_AND_REQUESTS and rule.hard_priority is None
            else priority
            for rule, priority in zip(problem.ward.rules, problem.priorities, strict=True)
        ]
        # Each core takes a unit in any order, and one more is not worth a second plan.
        if priorities == problem.priorities or humane.units.total() <= len(self._found.cores) + 1:
            return None
        plans = list(self._plans(problem._replace(priorities=priorities), deadline))
        if not plans or plans[-1].breach.units.total() >= humane.units.total():
            return None
        shorter = breach_of(problem, plans[-1].breach.roster, plans[-1].breach.atoms)
        highest = max(SEQUENCES_AND_REQUESTS, *humane.units)
        return shorter if max(shorter.units) <= highest else None

    @cached_property
    def _maxsat(self) -> MaxSat:
        return MaxSat(self._problem)

    def _plans(self, problem: Problem, deadline: float) -> Iterator[Plan]:
        """MaxSAT proves the best plan, where it suits.

        Otherwise CP-SAT eases only the conflicts' own atoms, which is quick and often the best that
        can be done. Then it may ease their rules, and any that MaxSAT suspects, on every day.
        """
        start = self._found.roster
        in_conflicts = {atom for finding in self._found.findings for atom in finding.atoms}
        suspects = rules_of(in_conflicts)
        if self._suits_maxsat and (plan := self._by_maxsat(problem, suspects, deadline)):
            yield plan
            return
        best = least_breach(problem, Trial(in_conflicts, _PATIENCE, start), _halfway_to(deadline))
        if best:
            is_proved = best.is_no_worse_than(self._one_unit_each(problem))
            yield Plan(best, is_proved)
            if is_proved:
                return
        is_small = best is None or best.units.total() <= _MAXSAT_UNITS
        if is_small and (plan := self._by_maxsat(problem, suspects, deadline)):
            yield plan
            return
        wider = set(problem.of_rules(suspects) if best else problem.atoms)
        if best is None or wider != in_conflicts:
            breach = least_breach(problem, Trial(wider, _PATIENCE, best or start), deadline)
            if breach and not (best and best.is_no_worse_than(breach.units)):
                yield Plan(breach, False)

    @cached_property
    def _suits_maxsat(self) -> bool:
        """There are few sums of hours, and few conflicts, none of which takes counting to see."""
        problem, cores = self._problem, self._found.cores
        if len(cores) > _MAXSAT_CORES or len(fit_for_clauses(problem.atoms)) < len(problem.atoms):
            return False
        try:
            return all(ClauseOracle(problem.only(core)).find_core(core) for core in cores)
        except UndecidedError:
            return False

    def _by_maxsat(self, problem: Problem, suspects: set[int], deadline: float) -> Plan | None:
        """Adds to `suspects` the rules that the settled priorities may need to break."""
        if self._has_maxsat_stalled or time.monotonic() >= deadline:
            return None
        maxsat = self._maxsat
        for settled in maxsat.settled(problem.priorities, _halfway_to(deadline)):
            suspects |= rules_of(settled.suspects)
            if settled.is_last:
                return Plan(breach_of(problem, settled.roster, settled.broken), True)
        self._has_maxsat_stalled = True
        return None

    def _one_unit_each(self, problem: Problem) -> Counter[int]:
        """A lower bound: each disjoint core takes a unit, at best of its lowest priority."""
        rules, units = problem.ward.rules, Counter[int]()
        for core in self._found.cores:
            priorities = [problem.priorities[at] for at in rules_of(core) if not rules[at].is_fact]
            units.update(sorted(priorities)[:1])
        return units


def _halfway_to(deadline: float) -> float:
    return (time.monotonic() + deadline) / 2
