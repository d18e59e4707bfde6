"""Finds the roster that breaks the hard rules least, in the order of their hard priorities."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from nsp_dsl.explain.atoms import Atom, Problem, rules_of
from nsp_dsl.explain.disjoint import DisjointConflicts
from nsp_dsl.explain.elastic import Breach, Trial, breach_of, least_breach
from nsp_dsl.explain.maxsat import MaxSat, Settled
from nsp_dsl.explain.oracle import ClauseOracle, UndecidedError, fit_for_clauses
from nsp_dsl.ward.hardness import SEQUENCES_AND_REQUESTS, STAFFING_AND_COUNTS
from nsp_dsl.ward.rules import Assign, Avoid

_PATIENCE = 1.0  # seconds without a better roster
_LEAST_SECONDS, _SECONDS_PER_CELL = 3.0, 0.007  # for one solve by CP-SAT
_WORTHWHILE_UNITS = 2  # by which a second plan must be shorter
_MAXSAT_CORES, _MAXSAT_UNITS = 20, 60  # it proves one unit at a time, so more would take long


class Plan(NamedTuple):
    breach: Breach
    is_proved: bool


class Planner:
    """Makes plans that mend all of a ward's conflicts. There is none if facts collide."""

    def __init__(self, problem: Problem, found: DisjointConflicts) -> None:
        self._problem, self._found = problem, found
        self._in_conflicts = {atom for finding in found.findings for atom in finding.atoms}
        self._has_maxsat_stalled = False

    def humane(self, deadline: float) -> Iterator[Plan]:
        """Yield ever better plans, by the order in which hard rules give way.

        MaxSAT proves the best, where it suits. Otherwise CP-SAT eases only the conflicts' own
        atoms, which is quick and often the best that can be done. Then it may ease their rules,
        and any that MaxSAT suspects, on every day.

        A conflict can hide others: a day's leave may collide with two staffing rules. So a rule is
        never left broken before every rule of a lower priority has been allowed to give way.
        """
        problem = self._problem
        settled = self._settled(problem, deadline) if self._suits_maxsat else []
        best, is_large = None, False
        if not (settled and settled[-1].is_last):
            best = self._within_conflicts(problem, deadline)
            if best:
                is_proved = best.is_no_worse_than(self._one_unit_each(problem))
                yield Plan(best, is_proved)
                is_large = best.units.total() > _MAXSAT_UNITS
                if is_proved or (is_large and not _giving_way_before(problem, best)):
                    return
            if not (settled or is_large):
                settled = self._settled(problem, deadline)
        least = None
        if settled:
            breach = breach_of(problem, settled[-1].roster, settled[-1].broken)
            least = {level.priority: breach.units[level.priority] for level in settled}
            if settled[-1].is_last or (best and best.is_no_worse_than(least)):
                yield Plan(breach if settled[-1].is_last or not best else best, True)
                return

        suspects = rules_of(self._in_conflicts).union(*(rules_of(at.suspects) for at in settled))
        wider = set(problem.atoms)
        if best:
            wider = set(problem.of_rules(suspects | _giving_way_before(problem, best, least)))
        trial = Trial(wider, _PATIENCE, best or self._found.roster)
        found = least_breach(problem, trial, self._end_of_step(deadline) if best else deadline)
        if found and not (best and best.is_no_worse_than(found.units)):
            yield Plan(found, least is not None and found.is_no_worse_than(least))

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
        most = humane.units.total() - _WORTHWHILE_UNITS
        can_gain = humane.units[STAFFING_AND_COUNTS] > _WORTHWHILE_UNITS and most >= len(
            self._found.cores
        )
        if priorities == problem.priorities or not can_gain:
            return None
        merged = problem._replace(priorities=priorities)
        best = self._within_conflicts(merged, deadline)
        if best is None or best.units.total() > most:
            return None
        if self._suits_maxsat and not best.is_no_worse_than(self._one_unit_each(merged)):
            settled = self._settled(merged, deadline)
            if settled and settled[-1].is_last:
                best = breach_of(merged, settled[-1].roster, settled[-1].broken)
        shorter = breach_of(problem, best.roster, best.atoms)
        highest = max(SEQUENCES_AND_REQUESTS, *humane.units)
        return shorter if max(shorter.units) <= highest else None

    @cached_property
    def _maxsat(self) -> MaxSat:
        return MaxSat(self._problem)

    def _within_conflicts(self, problem: Problem, deadline: float) -> Breach | None:
        eased = self._in_conflicts | _giving_way_to_requests(problem, self._in_conflicts)
        trial = Trial(eased, _PATIENCE, self._found.roster)
        return least_breach(problem, trial, self._end_of_step(deadline))

    def _end_of_step(self, deadline: float) -> float:
        """A plan of many units goes on getting a little better for a long time."""
        ward = self._problem.ward
        seconds = max(_LEAST_SECONDS, _SECONDS_PER_CELL * len(ward.nurses) * ward.period.length)
        return min(time.monotonic() + seconds, _halfway_to(deadline))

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

    def _settled(self, problem: Problem, deadline: float) -> list[Settled]:
        """The priorities that MaxSAT settles. Once it has fallen short, it is not asked again."""
        if self._has_maxsat_stalled or time.monotonic() >= deadline:
            return []
        maxsat = self._maxsat
        settled = list(maxsat.settled(problem.priorities, _halfway_to(deadline)))
        self._has_maxsat_stalled = not (settled and settled[-1].is_last)
        return settled

    def _one_unit_each(self, problem: Problem) -> Counter[int]:
        """A lower bound: each disjoint core takes a unit, at best of its lowest priority."""
        rules, units = problem.ward.rules, Counter[int]()
        for core in self._found.cores:
            priorities = [problem.priorities[at] for at in rules_of(core) if not rules[at].is_fact]
            units.update(sorted(priorities)[:1])
        return units


def _giving_way_to_requests(problem: Problem, in_conflicts: Iterable[Atom]) -> set[Atom]:
    """The staffing of a lower priority that counts a cell which one of these requests fills."""
    priority_at = {
        place: problem.priorities[atom.rule_index]
        for atom in in_conflicts
        if isinstance(problem.ward.rules[atom.rule_index].statement, Assign | Avoid)
        for place in problem.places(atom)
    }
    days = {day for _, day in priority_at}
    staffing = (atom for atom in problem.atoms if atom.nurse is None and atom.day in days)
    return {
        atom
        for atom in staffing
        for place in problem.places(atom).intersection(priority_at)
        if problem.priorities[atom.rule_index] < priority_at[place]
    }


def _giving_way_before(
    problem: Problem, breach: Breach, least: Mapping[int, int] | None = None
) -> set[int]:
    """The rules below the highest priority that is broken by more than its proved `least`."""
    too_much = (at for at, units in breach.units.items() if units > (least or {}).get(at, 0))
    highest = max(too_much, default=0)
    return {index for index in rules_of(problem.atoms) if problem.priorities[index] < highest}


def _halfway_to(deadline: float) -> float:
    return (time.monotonic() + deadline) / 2
