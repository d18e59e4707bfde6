"""Follows what one day's rules force on the nurses, one rule after another, to a contradiction.

This is unit propagation over `staff`, `apart`, `together` and `if`. A minimum with just enough
nurses takes them all, a maximum that is reached bars the others, and a pair moves together.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import ceil, floor
from typing import NamedTuple

from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lint.proofs.barring import barring_spans
from nsp_dsl.lint.proofs.day_gaps import days_without_gaps
from nsp_dsl.lint.staffing.day_bounds import Day, Region
from nsp_dsl.lowering.staffing import shared_shifts
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.rules import Conditional, Rule, Test, Together, plain_shifts


class _HeadCount(NamedTuple):
    """From `low` to `high` nurses are in the region."""

    region: Region
    low: int
    high: int

    def is_certain(self, day: Day) -> bool:
        must, can = self._must_and_can(day)
        return self.low <= must.bit_count() and can.bit_count() <= self.high

    def opposite(self) -> "_HeadCount | None":
        """Give the count that holds just when this one fails, if that is one band."""
        size = self.region.nurses.bit_count()
        if self.high >= size:
            return _HeadCount(self.region, 0, self.low - 1)
        return _HeadCount(self.region, self.high + 1, size) if self.low <= 0 else None

    def barred(self, day: Day) -> list[Region] | None:
        """List the cells that this rules out; None if it cannot hold."""
        (must, can), shifts = self._must_and_can(day), self.region.shifts
        if can.bit_count() < self.low or must.bit_count() > self.high:
            return None
        if can.bit_count() == self.low:
            return [Region(can & ~must, day.every - shifts)]
        return [Region(can & ~must, shifts)] if must.bit_count() == self.high else []

    def _must_and_can(self, day: Day) -> tuple[int, int]:
        nurses, shifts = self.region
        return nurses & ~day.who_can(day.every - shifts), nurses & day.who_can(shifts)


class _Pairing(NamedTuple):
    """If the nurse is in `alone`, then one of her partners is on the same shift."""

    alone: Region
    partners: Region

    def barred(self, day: Day) -> list[Region] | None:
        (nurse, own), (partners, shifts) = self.alone, self.partners
        able, is_free = partners & day.who_can(shifts), nurse & day.who_can(day.every - own)
        if not able:
            return [self.alone] if is_free else None
        return [Region(able, day.every - shifts)] if not is_free and able.bit_count() == 1 else []


class _Implication(NamedTuple):
    condition: _HeadCount
    consequence: _HeadCount

    def barred(self, day: Day) -> list[Region] | None:
        if self.condition.is_certain(day):
            return self.consequence.barred(day)
        opposite = self.condition.opposite()
        return opposite.barred(day) if opposite and self.consequence.barred(day) is None else []


class _Constraint(NamedTuple):
    rules: tuple[Rule, ...]  # its own, and those by which it follows from the day before
    test: _HeadCount | _Pairing | _Implication


class _Refutation(NamedTuple):
    steps: list[Region]
    broken: _Constraint


@dataclass
class Chain:
    """Given the `premises`, the rules bar the `steps` in turn, and then the first cannot hold."""

    days: list[int]  # on which the same lines fail; the other fields are about the first
    rules: list[Rule]
    premises: list[Region]  # what the nurses' own rules bar
    steps: list[Region]

    def spans(self, facts: Facts) -> list[Span]:
        own = barring_spans(facts, self.days[0], self.premises)
        return [*(rule.span for rule in self.rules), *own]


def chains(facts: Facts) -> list[Chain]:
    """Find the contradictions of all days, joining those that cite the same lines."""
    found: dict[frozenset[Span], Chain] = {}
    links = list(_links(facts))
    for day_index, day in enumerate(days_without_gaps(facts)):
        constraints = [link for link, days in links if day_index in days] + _limits(day)
        for chain in _chains_on(facts, day_index, constraints):
            first = found.setdefault(frozenset(chain.spans(facts)), chain)
            first.days = sorted({*first.days, day_index})
    return list(found.values())


def _chains_on(facts: Facts, day_index: int, constraints: list[_Constraint]) -> Iterator[Chain]:
    """Yield contradictions that share no constraint."""
    day = facts.days[day_index]
    # One that fails with no step before it has a check of its own.
    constraints = [one for one in constraints if one.test.barred(day) is not None]
    while _refutation(day, constraints):
        core = minimal(constraints, lambda kept: _refutation(day, kept) is not None)
        yield _chain(facts, day_index, core)
        constraints = [one for one in constraints if all(one is not used for used in core)]


def _chain(facts: Facts, day_index: int, core: list[_Constraint]) -> Chain:
    """Find how little the constraints need of the nurses' own rules, and the steps from there."""
    day = facts.days[day_index]
    anyone = Day(dict.fromkeys(facts.ward.codes, facts.everyone), [], [])
    singles = [frozenset({code}) for code in facts.ward.codes]
    barred = [Region(facts.everyone & ~day.who_can(shifts), shifts) for shifts in singles]
    cells = [cell for region in barred for cell in region.nurse_by_nurse()]
    cells.sort(key=lambda cell: cell.nurses)
    needed = minimal(cells, lambda kept: _refutation(anyone.barring(kept), core) is not None)
    by_nurse: dict[int, frozenset[str]] = {}
    for nurse, shifts in needed:
        by_nurse[nurse] = by_nurse.get(nurse, frozenset()) | shifts
    premises = [Region(nurse, shifts) for nurse, shifts in by_nurse.items()]
    refutation = _refutation(anyone.barring(premises), core)
    assert refutation
    rules = {rule.key: rule for one in (refutation.broken, *core) for rule in one.rules}
    return Chain([day_index], list(rules.values()), premises, refutation.steps)


def _refutation(day: Day, constraints: list[_Constraint]) -> _Refutation | None:
    """Propagate until nothing changes or a constraint fails. No step empties a cell."""
    steps: list[Region] = []
    while True:
        steps_before = len(steps)
        for constraint in constraints:
            barred = constraint.test.barred(day)
            if barred is None:
                return _Refutation(steps, constraint)
            for nurses, shifts in barred:
                if nurses := nurses & day.who_can(shifts):
                    steps.append(Region(nurses, shifts))
                    day = day.barring(steps[-1:])
        if len(steps) == steps_before:
            return None


def _limits(day: Day) -> list[_Constraint]:
    bands = [(demand, demand.number, demand.region.nurses.bit_count()) for demand in day.demands]
    bands += [(cap, 0, cap.number) for cap in day.caps]
    return [
        _Constraint((limit.rule, *limit.successions), _HeadCount(limit.region, low, high))
        for limit, low, high in bands
        if limit.rule
    ]


def _links(facts: Facts) -> Iterator[tuple[_Constraint, frozenset[int]]]:
    """Yield the hard rules that tie one nurse's shift to another's, each with its days."""

    def head_count(test: Test) -> _HeadCount | None:
        shifts, band = plain_shifts(test.staff.parts), test.staff.band
        if shifts is None:
            return None
        high = len(test.nurses) if band.high is None else floor(band.high)
        return _HeadCount(Region(facts.set_of(test.nurses), shifts), ceil(band.low or 0), high)

    for rule in facts.ward.rules:
        match None if rule.soft else rule.statement:
            case Together() as together:
                days, groups = frozenset(rule.days), shared_shifts(facts.ward, together)
                for (name, others), asked in product(together.partners, groups):
                    alone = Region(facts.set_of([name]), groups[asked])
                    for shifts in asked:
                        pairing = _Pairing(alone, Region(facts.set_of(others), shifts))
                        yield _Constraint((rule,), pairing), days
            case Conditional(first, second):
                condition, consequence = head_count(first), head_count(second)
                if condition and consequence:
                    implication = _Implication(condition, consequence)
                    yield _Constraint((rule,), implication), frozenset(rule.days)
