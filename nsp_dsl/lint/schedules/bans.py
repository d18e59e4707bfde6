"""Finds which of a nurse's hard rules block her, and on which days.

Her graph says quickly that she is blocked, but not why, and building it again for each subset of
her rules is slow. So here each rule is taken apart into *bans*, or nogoods: patterns that may not
match from a given day. Each ban is a bit of an integer, and any subset of them is a mask.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import compress
from typing import NamedTuple

import numpy as np

from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lint.schedules import sum_bounds
from nsp_dsl.lint.schedules.study import hard_sums_of, looks_back, without_banned_cells
from nsp_dsl.lowering.automaton import Bools
from nsp_dsl.lowering.schedules import Codes, NurseRules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Pattern, Rule, Shifts

_MOST_STATES = 2000


class Cause(NamedTuple):
    """Some of a nurse's rules, perhaps together with her history."""

    rules: tuple[Rule, ...]
    needs_history: bool = False


class Ban(NamedTuple):
    """The pattern may not match from day `start`. It lies wholly in the period."""

    start: int
    pattern: Pattern
    cause: Cause


class Clash(NamedTuple):
    """The cause leaves no way through any of these stretches of days, which do not overlap."""

    cause: Cause
    stretches: list[range]


class Bans:
    """One nurse's bans. `given` holds her cells before any rule, by day and code."""

    def __init__(self, ward: Ward, own: NurseRules, given: Bools) -> None:
        self._days = ward.period.days
        self._domains = [frozenset(compress(ward.codes, cells)) for cells in given.tolist()]
        # Of two causes that would both do, the one that comes first here is cited.
        bans = [*_cell_bans(own), *_sequence_bans(own), *_sum_bans(ward, own, given)]
        self._by_start: dict[int, list[tuple[int, Ban]]] = defaultdict(list)
        for rank, ban in enumerate(bans):
            self._by_start[ban.start].append((rank, ban))

    def first_clash(self) -> Clash | None:
        """Find a minimal cause that leaves her no schedule. One with no history comes first."""
        search = _Search(self._within(self._days), dict(enumerate(self._domains)))
        for active in (search.without_history, search.all_bans):
            if stretch := search.dead_stretch(active, self._days):
                cause, bans = search.minimal_cause(active, stretch)
                stretches = []
                while stretch:
                    stretches.append(stretch)
                    stretch = search.dead_stretch(bans, range(stretch.stop, self._days.stop))
                return Clash(cause, stretches)
        return None

    def blocks(
        self, start: int, pattern: Pattern, reach: int, ignoring: Rule | None = None
    ) -> bool:
        """Tell whether the bans within `reach` days of a pattern keep her from having it."""
        search, days = self._around(start, pattern, reach, ignoring)
        return search.dead_day(search.all_bans, days) is not None

    def cause_against(
        self, start: int, pattern: Pattern, ignoring: Rule | None = None
    ) -> Cause | None:
        """Find a minimal cause that keeps her from having a pattern, looking near it first."""
        reach = 0
        while True:
            search, days = self._around(start, pattern, reach, ignoring)
            if search.dead_day(search.all_bans, days) is not None:
                return search.minimal_cause(search.all_bans, days)[0]
            if days == self._days:
                return None
            reach = 2 * reach or 1

    def _around(
        self, start: int, pattern: Pattern, reach: int, ignoring: Rule | None
    ) -> tuple["_Search", range]:
        """Set up a search of the days near a pattern, in which she has that pattern."""
        days = self._days[max(0, start - reach) : start + len(pattern) + reach]
        bans = [ban for ban in self._within(days) if ban.cause.rules[0] is not ignoring]
        domains = {day: self._domains[day] for day in days}
        for day, shifts in enumerate(pattern, start):
            domains[day] &= shifts
        return _Search(bans, domains), days

    def _within(self, days: range) -> list[Ban]:
        ranked = sorted(
            (rank, ban)
            for day in days
            for rank, ban in self._by_start[day]
            if day + len(ban.pattern) <= days.stop
        )
        return [ban for _, ban in ranked]


class _Search:
    """A forward pass over some days. Its state is the set of bans that have matched so far."""

    def __init__(self, bans: list[Ban], domains: Mapping[int, Shifts]) -> None:
        self.all_bans, self.without_history = (1 << len(bans)) - 1, 0
        self._starting: dict[int, int] = defaultdict(int)
        self._ending: dict[int, int] = defaultdict(int)
        steps: dict[int, dict[Shifts, int]] = {day: defaultdict(int) for day in domains}
        self._causes: dict[int, Cause] = {}  # by identity, as rules are slow to hash
        self._bans_of: dict[int, int] = defaultdict(int)
        for index, (start, pattern, cause) in enumerate(bans):
            bit = 1 << index
            self._starting[start] |= bit
            self._ending[start + len(pattern) - 1] |= bit
            for day, shifts in enumerate(pattern, start):
                steps[day][shifts] |= bit
            self._causes[id(cause)] = cause
            self._bans_of[id(cause)] |= bit
            if not cause.needs_history:
                self.without_history |= bit
        # For each day, and each shift that she could have: the bans that it matches.
        self._matched = {
            day: {
                sum(bits for shifts, bits in steps[day].items() if code in shifts)
                for code in domain
            }
            for day, domain in domains.items()
        }

    def dead_day(self, active: int, days: range) -> int | None:
        """Find the first of these days that no schedule gets through, under the `active` bans."""
        states = {0}
        for day in days:
            starting, ending = self._starting[day] & active, self._ending[day]
            onward = {(state | starting) & bits for state in states for bits in self._matched[day]}
            states = {state for state in onward if not state & ending}
            if not states:
                return day
            # No state is freer than the empty one. In place of too many, it only forgets bans.
            if 0 in states or len(states) > _MOST_STATES:
                states = {0}
        return None

    def dead_stretch(self, active: int, days: range) -> range | None:
        """Find the shortest stretch with no way through that ends on the first dead day."""
        last = self.dead_day(active, days)
        if last is None:
            return None
        stretches = (range(first, last + 1) for first in range(last, days.start - 1, -1))
        return next(stretch for stretch in stretches if self.dead_day(active, stretch) is not None)

    def minimal_cause(self, active: int, days: range) -> tuple[Cause, int]:
        """Reduce the `active` bans to a minimal cause that blocks these days; give its bans too."""

        def bans_of(keys: list[int]) -> int:
            return sum(self._bans_of[key] for key in keys) & active

        started = sum(self._starting[day] for day in days) & active
        present = [key for key, bans in self._bans_of.items() if bans & started]
        kept = minimal(present, lambda keys: self.dead_day(bans_of(keys), days) is not None)
        causes = [self._causes[key] for key in kept]
        rules = {rule.key: rule for cause in causes for rule in cause.rules}
        needs_history = any(cause.needs_history for cause in causes)
        return Cause(tuple(rules.values()), needs_history), bans_of(kept)


def _cell_bans(own: NurseRules) -> Iterator[Ban]:
    causes: dict[int, Cause] = {}
    for rule, cell, soft in own.cells:
        if soft is None:
            yield Ban(cell.day, (cell.shifts,), causes.setdefault(rule.key, Cause((rule,))))


def _sequence_bans(own: NurseRules) -> Iterator[Ban]:
    """Yield her forbidden patterns. Of one that her history has begun, only the rest is banned."""
    history = own.nurse.history
    for rule, sequence in own.sequences:
        alone, with_history = Cause((rule,)), Cause((rule,), needs_history=True)
        for pattern, start, soft in sequence.matches:
            if soft is not None:
                continue
            if start >= 0:
                yield Ban(start, pattern, alone)
            elif (
                -start < len(pattern)
                and -start <= len(history)
                and all(history[day] in pattern[day - start] for day in range(start, 0))
            ):
                yield Ban(0, pattern[-start:], with_history)


def _sum_bans(ward: Ward, own: NurseRules, given: Bools) -> Iterator[Ban]:
    """Yield the cells that her sums rule out: by themselves, or once her requests use them up."""
    requested = without_banned_cells(given, own, Codes(ward))
    if not requested.any(axis=1).all():
        return
    for hard in hard_sums_of(own).values():
        rule = hard.tally.origin.rule
        assert rule
        needs_history = bool(own.nurse.history) and looks_back(hard)
        always = sum_bounds.ruled_out(given, [hard])
        yield from _bans_on(ward, always, Cause((rule,), needs_history))
        for table, limit in sum_bounds.constraints(hard):
            used_up = sum_bounds.over_limit(requested, table, limit) & requested & ~always
            if used_up.any():
                raised = sum_bounds.least_by_day(requested, table) > sum_bounds.least_by_day(
                    given, table
                )
                requests = _requests_on(own, raised)
                yield from _bans_on(ward, used_up, Cause((rule, *requests), needs_history))


def _requests_on(own: NurseRules, is_chosen: Bools) -> list[Rule]:
    """List her hard rules on single cells of the chosen days."""
    found = {
        rule.key: rule for rule, cell, soft in own.cells if soft is None and is_chosen[cell.day]
    }
    return list(found.values())


def _bans_on(ward: Ward, cells: Bools, cause: Cause) -> Iterator[Ban]:
    for day in np.flatnonzero(cells.any(axis=1)).tolist():
        yield Ban(day, (frozenset(compress(ward.codes, cells[day])),), cause)
