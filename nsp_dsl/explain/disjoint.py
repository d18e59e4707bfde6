"""Finds every independent conflict, as disjoint cores.

Each conflict's atoms are set aside before the next is sought, until the rest can hold. So no two
conflicts share an atom, and each needs a fix of its own.

A conflict that spreads over the whole period would take many atoms away, and hide the local ones
among them. So the sources of conflicts are tried from the most local to the least.
"""

import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from math import inf

from nsp_dsl.explain.atoms import Atom, Problem, components, members, rules_of
from nsp_dsl.explain.conflict import Finding, conflicts
from nsp_dsl.explain.oracle import (
    ClauseOracle,
    Oracle,
    OutOfTimeError,
    UndecidedError,
    fit_for_clauses,
    roster_keeping,
)
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.errors import InternalError
from nsp_dsl.ward.results import Member, Roster
from nsp_dsl.ward.rules import Assign, Avoid, Personal

_FIRST_EFFORT = 5  # on the whole ward, in the SAT solver's usual budgets
_SECONDS_PER_EFFORT = 0.6  # for CP-SAT
_FEW_ATOMS = 6000


class DisjointConflicts:
    """The search, and what it has found so far."""

    def __init__(
        self, problem: Problem, diagnostics: Iterable[Diagnostic], deadline: float
    ) -> None:
        self._problem, self._deadline = problem, deadline
        self._errors = [found for found in diagnostics if found.severity == "error"]
        self._left = dict.fromkeys(problem.atoms)
        self.findings: list[Finding] = []
        self.cores: list[list[Atom]] = []  # disjoint; a finding has one for each repeat
        self.roster: Roster | None = None  # keeps every atom that is left, so none is missed

    def search(self) -> Iterator[None]:
        """Yield whenever `findings` has changed, until none is missed or time runs out."""
        with suppress(OutOfTimeError):
            local, widespread = self._cited_by_lint()
            for rule_indices in local:
                yield from self._all_among(rule_indices)
            if widespread:
                yield from self._by_clauses(effort=1)
            for rule_indices in () if self.roster else widespread:
                yield from self._all_among(rule_indices)
            yield from self._by_solving()

    def _cited_by_lint(self) -> tuple[list[set[int]], list[set[int]]]:
        """The rules that each of lint's errors cites: those within a day or a nurse, and others."""
        ward = self._problem.ward
        local: list[set[int]] = []
        widespread: list[set[int]] = []
        for error in self._errors:
            spans = {error.span, *error.related}
            indices = {index for index, rule in enumerate(ward.rules) if rule.span in spans}
            atoms = self._problem.of_rules(indices)
            of_one_day = all(self._is_of_one_day(atom) for atom in atoms)
            of_one_nurse = all(isinstance(ward.rules[at].statement, Personal) for at in indices)
            (local if of_one_day or of_one_nurse else widespread).append(indices)
        return sorted(local, key=len), sorted(widespread, key=len)

    def _is_of_one_day(self, atom: Atom) -> bool:
        return len({day for _, day in self._problem.places(atom)}) <= 1

    def _by_solving(self) -> Iterator[None]:
        """Find the conflicts that lint did not, and at last a roster that shows there are none.

        On a tight ward either solver may be far the quicker, so they take turns that double.
        """
        has_clauses = len(self._fit_for_clauses) == len(self._problem.atoms)
        effort = _FIRST_EFFORT
        while self.roster is None:
            if has_clauses:
                yield from self._by_clauses(effort)
            until = time.monotonic() + effort * _SECONDS_PER_EFFORT if has_clauses else inf
            try:
                self.roster = self.roster or roster_keeping(
                    self._problem, self._left, min(until, self._deadline)
                )
            except OutOfTimeError:
                if until >= self._deadline:
                    raise
                effort *= 2
                continue
            if self.roster is None:
                yield from self._next_conflict()

    def _next_conflict(self) -> Iterator[None]:
        """Take one at least, when it is known that what is left cannot hold."""
        known = len(self.findings)
        yield from self._by_clauses(effort=1)
        if len(self.findings) == known:
            yield from self._one_among(list(self._left))
        if len(self.findings) == known:
            raise InternalError("rules that cannot hold have no conflict")

    @cached_property
    def _fit_for_clauses(self) -> Collection[Atom]:
        return fit_for_clauses(self._problem.atoms)

    @cached_property
    def _clauses(self) -> ClauseOracle:
        return ClauseOracle(self._problem.only(self._fit_for_clauses))

    def _by_clauses(self, effort: int) -> Iterator[None]:
        """Take the conflicts that the SAT solver finds at once in the whole ward."""
        with suppress(UndecidedError):
            while time.monotonic() < self._deadline:
                chosen = [atom for atom in self._left if atom in self._fit_for_clauses]
                core = self._clauses.find_core(chosen, effort)
                if core is None:
                    self.roster = self._clauses.roster() if len(chosen) == len(self._left) else None
                    return
                # On other days, fewer of these rules may collide, and that is easier to read.
                whole_rules = self._left_of(rules_of(core))
                yield from self._one_among(whole_rules if len(whole_rules) <= _FEW_ATOMS else core)

    def _left_of(self, rule_indices: Collection[int]) -> list[Atom]:
        return [atom for atom in self._left if atom.rule_index in rule_indices]

    def _all_among(self, rule_indices: Collection[int]) -> Iterator[None]:
        """Take every conflict in what is left of these rules."""
        while atoms := self._left_of(rule_indices):
            known = len(self.findings)
            yield from self._one_among(atoms)
            if len(self.findings) == known or rules_of(atoms) == rules_of(self.findings[-1].atoms):
                return

    def _one_among(self, atoms: list[Atom]) -> Iterator[None]:
        """Take a conflict among these atoms, if there is one."""
        known = len(self.findings)
        for finding in conflicts(self._problem.only(atoms), self._deadline):
            self.findings[known:] = [self._dated(finding, [finding.atoms])]
            yield
        if len(self.findings) > known:
            self.findings[known] = self._with_its_repeats(self.findings[known], atoms)
            yield

    def _with_its_repeats(self, finding: Finding, searched: list[Atom]) -> Finding:
        """Set a conflict aside, with each other day or nurse for which the same rules collide."""
        cores, rule_indices = [self._set_aside(finding.atoms)], rules_of(finding.atoms)
        rest = self._problem.only(
            atom for atom in searched if atom in self._left and atom.rule_index in rule_indices
        )
        # Every one of the rules is needed, so a part that lacks one can hold.
        parts = [part for part in components(rest) if rules_of(part) == rule_indices]
        oracle = Oracle(rest.only(atom for part in parts for atom in part))
        for part in parts:
            while core := oracle.find_core(part, self._deadline):
                cores.append(self._set_aside(core))
                part = [atom for atom in part if atom in self._left]
        atoms = [atom for core in cores for atom in core]
        widened = members(self._problem.ward, self._problem.atoms, atoms)
        conflict = replace(finding.conflict, members=_merged(finding.conflict.members, widened))
        return self._dated(Finding(conflict, atoms), cores)

    def _set_aside(self, core: list[Atom]) -> list[Atom]:
        """A request that keeps several nurses from a day's staffing goes for all of them at once.

        The others would only collide again, with some other rule on that day.
        """
        has_staffing = any(atom.nurse is None for atom in core)
        requests = {(at.rule_index, at.day) for at in core if has_staffing and self._is_request(at)}
        others = (atom for atom in self._left if (atom.rule_index, atom.day) in requests)
        core = list(dict.fromkeys((*core, *others)))
        self.cores.append(core)
        for atom in core:
            del self._left[atom]
        return core

    def _dated(self, finding: Finding, cores: list[list[Atom]]) -> Finding:
        period = self._problem.ward.period
        days = {day for core in cores for day in self._days_of(core)}
        has_totals = any(atom.day is None for atom in finding.atoms)
        if has_totals and 2 * len(days) > period.length:
            days = set(period.days)  # any other days would have served as well
        dates = tuple(map(period.date_of, sorted(days or period.days)))
        return finding._replace(conflict=replace(finding.conflict, days=dates))

    def _is_request(self, atom: Atom) -> bool:
        return isinstance(self._problem.ward.rules[atom.rule_index].statement, Assign | Avoid)

    def _days_of(self, core: list[Atom]) -> set[int]:
        """A core arises on the days of its staffing or else its requests, if it has any."""
        staffing = [atom for atom in core if atom.nurse is None and atom.day is not None]
        dated = staffing or list(filter(self._is_request, core)) or core
        return {day for atom in dated for _, day in self._problem.places(atom)}


def _merged(known: Iterable[Member], widened: Iterable[Member]) -> tuple[Member, ...]:
    """Give each rule the nurses and days of its repeats. Histories and later days stay."""
    by_line = {(member.span, member.kind): member for member in widened}

    def with_repeats(member: Member) -> Member:
        wider = by_line.get((member.span, member.kind), member)
        return replace(wider, days=tuple(sorted({*member.days, *wider.days})))

    return tuple(map(with_repeats, known))
