"""Each nurse's own rules, sorted by what it takes to follow them along her schedule.

There are three kinds. A *sequence* rule is a set of patterns, which `automaton` builds into a
graph. A *cell* rule is a cost on one shift of one day. A *sum* is a total that builds up along the
schedule. Lint and column generation both start from this form.

A cyclic ward's tallies may not fit: those with cells in another line never do. They are left
out, which is a relaxation, and her rules are then marked as incomplete.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nsp_dsl.lowering.automaton import COST, HARD, Bools, Graph, Ints, Watch, build_graph
from nsp_dsl.lowering.domains import Domains
from nsp_dsl.lowering.statements import Lowerer
from nsp_dsl.lowering.tally import Cell, Tally, Term, cells_in
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.rules import Pattern, Rule, Shifts, Soft

_SEQUENCES = rules.Consecutive | rules.Interval | rules.Forbid | rules.After | rules.Rest
_LARGEST = 2**40  # so that sums stay exact in 64 bits


class Match(NamedTuple):
    """A pattern that costs `soft` if it occurs from day `start`; with no `soft` it is forbidden."""

    pattern: Pattern
    start: int
    soft: Soft | None


@dataclass(frozen=True, eq=False)
class Matches:
    """The patterns of a sequence rule. Nurses under like rules share one object."""

    matches: list[Match]
    is_complete: bool  # else the rule has more to it than patterns


@dataclass(frozen=True, eq=False)
class ScheduleSum:
    """A tally as a constant, a weight for each day and code, and weights for longer patterns."""

    tally: Tally  # without its terms
    constant: int
    table: Ints
    longer: tuple[tuple[Pattern, int, int], ...]  # each with its start and weight


@dataclass
class NurseRules:
    """The rules that concern one nurse alone."""

    nurse: Nurse
    sequences: list[tuple[Rule, Matches]] = field(default_factory=list)
    cells: list[tuple[Rule, Cell, Soft | None]] = field(default_factory=list)  # each is unwanted
    sums: list[ScheduleSum] = field(default_factory=list)
    # Rules that patterns follow badly. Column generation gives each an automaton of its own.
    automata: list[Rule] = field(default_factory=list)
    is_complete: bool = True  # else some of her rules are none of these

    def under(self, kept: Iterable[Rule]) -> "NurseRules":
        """The same nurse with only these of her rules."""
        keys = {rule.key for rule in kept}
        return replace(
            self,
            sequences=[(rule, matches) for rule, matches in self.sequences if rule.key in keys],
            cells=[(rule, cell, soft) for rule, cell, soft in self.cells if rule.key in keys],
            sums=[total for total in self.sums if total.tally.origin.rule_key in keys],
            automata=[rule for rule in self.automata if rule.key in keys],
        )


class Codes:
    """Sets of shifts as arrays over the ward's codes."""

    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self._masks: dict[Shifts, Bools] = {}

    def mask(self, shifts: Shifts) -> Bools:
        """By code: whether it is one of these shifts."""
        if shifts not in self._masks:
            self._masks[shifts] = np.array([code in shifts for code in self._ward.codes])
        return self._masks[shifts]

    def allowed(self, domains: Domains, name: str) -> Bools:
        """By day and code: whether the nurse's domain holds it."""
        return np.array([self.mask(domains[name, day]) for day in self._ward.period.days])


def nurse_rules(ward: Ward, across_wrap: bool = False) -> list[NurseRules]:
    """The rules of each nurse, in the ward's order of nurses.

    With `across_wrap`, a pattern from a cyclic line's last days into its first is kept, as one that
    spans the period. A graph must then remember how the line began, which multiplies its states.
    """
    sorter = _Sorter(ward, across_wrap)
    found = {nurse.name: NurseRules(nurse) for nurse in ward.nurses}
    for rule in ward.rules:
        if isinstance(rule.statement, rules.Personal):
            sorter.add(rule, [found[name] for name in rule.nurses])
    return list(found.values())


def rules_of_nurse(ward: Ward, nurse: Nurse, personal: Iterable[Rule]) -> NurseRules:
    """One nurse under these rules alone. She may have another history than in the ward."""
    sorter, own = _Sorter(replace(ward, nurses=(nurse,))), NurseRules(nurse)
    for rule in personal:
        sorter.add(rule, [own])
    return own


class _Sorter:
    """Lowers rules and files them by kind. A rule is lowered once for all nurses who are alike."""

    def __init__(self, ward: Ward, across_wrap: bool = False) -> None:
        self._ward, self._codes, self._lowerer = ward, Codes(ward), Lowerer(ward)
        self._across_wrap = across_wrap
        self._matches: dict[Hashable, dict[Hashable, Matches]] = {}
        self._sums: dict[Hashable, tuple[list[ScheduleSum], bool]] = {}  # and if they are all

    def add(self, rule: Rule, owners: list[NurseRules]) -> None:
        """File a rule with each of the nurses that it is for."""
        statement = rule.statement
        is_cell = isinstance(statement, rules.Forbid) and len(statement.pattern) == 1
        is_lieu = isinstance(statement, rules.After) and statement.one_for_one
        if is_lieu or isinstance(statement, rules.WeekendRuns):
            for own in owners:
                if self._ward.period.is_cyclic:  # their automata start from a history
                    own.is_complete = False
                else:
                    own.automata.append(rule)
        elif isinstance(statement, _SEQUENCES) and not is_cell:
            self._add_sequence(rule, owners)
        elif isinstance(statement, rules.Count):
            for own in owners:
                self._add_sums(rule, statement, own)
        elif isinstance(statement, rules.Ending):  # it speaks of days that no schedule has
            for own in owners:
                own.is_complete = False
        else:
            for own in owners:
                self._add_cells(rule, own)

    def _add_sequence(self, rule: Rule, owners: list[NurseRules]) -> None:
        lines = rule.nurses if self._ward.rotation else ()  # a run may go through several
        shared = self._matches.setdefault((rule.statement, rule.days, rule.soft, lines), {})
        for own in owners:
            # Of these statements, only `after` is lowered differently for each history.
            past = own.nurse.history if isinstance(rule.statement, rules.After) else ()
            key = (self._days_of(own.nurse), past, lines and own.nurse.name)
            if key not in shared:
                found = self._as_matches(self._lowerer.for_nurse(rule, own.nurse.name))
                # Few bookings change a rule's patterns, and equal patterns can share a graph.
                equal = (other for other in shared.values() if vars(other) == vars(found))
                shared[key] = next(equal, found)
            own.sequences.append((rule, shared[key]))
            own.is_complete &= shared[key].is_complete

    def _days_of(self, nurse: Nurse) -> Hashable:
        """Her known and her booked days, on which the lowering of any rule depends."""
        timeline = self._lowerer.timelines[nurse.name]
        return timeline.known, frozenset(timeline.booked.items())

    def _add_cells(self, rule: Rule, own: NurseRules) -> None:
        for tally in self._lowerer.for_nurse(rule, own.nurse.name):
            term = tally.terms[0]
            if len(term) == 1 and isinstance(term[0], Cell):
                own.cells.append((rule, term[0], _price(tally.soft)))
            else:
                own.is_complete = False

    def _as_matches(self, tallies: Iterable[Tally]) -> Matches:
        lowered = list(tallies)
        fitting = filter(self._fits, lowered)
        found = [(self._as_pattern(tally.terms[0]), _price(tally.soft)) for tally in fitting]
        matches = [Match(*placed, soft) for placed, soft in found if placed]
        return Matches(matches, is_complete=len(matches) == len(lowered))

    def _fits(self, tally: Tally) -> bool:
        """Tell whether a tally can be followed along its nurse's line."""
        if not self._ward.period.is_cyclic:
            return True
        for term in tally.terms:
            cells = list(cells_in(term))
            if any(cell.nurse != tally.origin.nurse for cell in cells):
                return False
            days = sorted(cell.day for cell in cells)
            if days and not self._across_wrap:
                # It goes round the back if that is shorter than some step within the period.
                round_the_back = days[0] + self._ward.period.length - days[-1]
                if any(later - day > round_the_back for day, later in pairwise(days)):
                    return False
        return True

    def _as_pattern(self, term: Term) -> tuple[Pattern, int] | None:
        """The term as a pattern and its first day; None unless it is one cell for each day."""
        cells = {factor.day: factor.shifts for factor in term if isinstance(factor, Cell)}
        if len(cells) < len(term):
            return None
        days = range(min(cells), max(cells) + 1)
        return tuple(cells.get(day, self._ward.every) for day in days), days.start

    def _add_sums(self, rule: Rule, count: rules.Count, own: NurseRules) -> None:
        nurse = own.nurse
        worths = tuple(map(nurse.worth, count.parts))
        past = nurse.history if count.window or self._ward.period.counted_from else ()
        key = (count, rule.days, rule.soft, worths, self._days_of(nurse), past)
        if key not in self._sums:
            found = list(self._lowerer.for_nurse(rule, nurse.name))
            if any(part.counts != "matches" for part in count.parts):
                found = [self._with_positive_patterns(tally) for tally in found]
            is_small = all(sum(map(abs, tally.weights)) < _LARGEST for tally in found)
            kept = [self._as_sum(tally, nurse) for tally in found if is_small and self._fits(tally)]
            self._sums[key] = kept, len(kept) == len(found)
        sums, is_complete = self._sums[key]
        own.is_complete &= is_complete
        for shared in sums:
            origin = shared.tally.origin._replace(rule=rule, nurse=nurse.name)
            own.sums.append(replace(shared, tally=shared.tally._replace(origin=origin)))

    def _with_positive_patterns(self, tally: Tally) -> Tally:
        """Rewrite a sum so that no pattern lowers it, since a resource may only grow.

        A pattern matches unless it fails, and it fails at exactly one first step.
        """
        weighted: list[tuple[int, Term]] = []
        for term, weight in zip(tally.terms, tally.weights, strict=True):
            if weight >= 0 or len(term) < 2:
                weighted.append((weight, term))
                continue
            weighted.append((weight, ()))
            for index, cell in enumerate(cells_in(term)):
                failure = cell._replace(shifts=self._ward.every - cell.shifts)
                weighted.append((-weight, (*term[:index], failure)))
        weights = tuple(weight for weight, _ in weighted)
        return tally._replace(terms=tuple(term for _, term in weighted), weights=weights)

    def _as_sum(self, tally: Tally, nurse: Nurse) -> ScheduleSum:
        """Split a tally's terms into those that history settles, single cells, and patterns."""
        table = np.zeros((self._ward.period.length, len(self._ward.codes)), dtype=np.int64)
        constant, longer = 0, []
        for term, weight in zip(tally.terms, tally.weights, strict=True):
            placed = self._as_pattern(term) if term else None
            pattern, start = placed or ((), 0)  # an empty term is always true
            if start + len(pattern) <= 0:
                steps = enumerate(pattern, start)
                if all(nurse.history[day] in shifts for day, shifts in steps):
                    constant += weight
            elif len(pattern) == 1:
                table[start] += weight * self._codes.mask(pattern[0])
            else:
                longer.append((pattern, start, weight))
        return ScheduleSum(tally._replace(terms=(), weights=()), constant, table, tuple(longer))


def _price(soft: Soft | None) -> Soft | None:
    """What one match costs; None if it is forbidden."""
    if soft is None or soft.up_to == 0:
        return None
    return Soft(soft.price(1), priority=soft.priority)


class Shape(NamedTuple):
    """What decides a nurse's graph, apart from her history."""

    sequences: frozenset[tuple[Matches, int]]  # each with how many of her rules come to it
    longer: tuple[tuple[tuple[Pattern, int, int], ...], ...]


def shape_of(own: NurseRules) -> Shape:
    """Nurses of equal shape can share a graph."""
    sequences = Counter(matches for _, matches in own.sequences)
    longer = tuple(total.longer for total in own.sums if total.longer)
    return Shape(frozenset(sequences.items()), longer)


def graph_for(
    ward: Ward, alike: list[NurseRules], priority: int | None, ceiling: float, most_states: int
) -> Graph:
    """The graph for some nurses of one shape.

    The `COST` channel has the costs at `priority`, and a match that costs `ceiling` or more is
    forbidden. Their sums that count longer patterns have the channels 1, 2 and so on, in order.
    """
    watches = []
    for _, sequence in alike[0].sequences:
        for pattern, start, soft in sequence.matches:
            if soft is None or (soft.priority == priority and soft.weight >= ceiling):
                watches.append(Watch(pattern, start, HARD))
            elif soft.priority == priority:
                watches.append(Watch(pattern, start, COST, soft.weight))
    longer = shape_of(alike[0]).longer
    for channel, patterns in enumerate(longer, 1):
        watches += [Watch(pattern, start, channel, weight) for pattern, start, weight in patterns]
    histories = {own.nurse.history for own in alike}
    return build_graph(
        watches, ward.codes, ward.period.length, len(longer) + 1, histories, most_states
    )
