"""Joins the nurses whose own rules fail in the same way, and says how they fail."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.blame import blamed_sum
from nsp_dsl.lint.proofs.later_requests import behind_no_schedule
from nsp_dsl.lint.proofs.sum_miss import (
    Limit,
    SumMiss,
    amount_words,
    limit_of,
    limit_words,
    unknown_days_words,
)
from nsp_dsl.lint.schedules.cores import Core, is_request
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Count, Rule
from nsp_dsl.ward.words import day_words, days_words

_MANY_NURSES = 4  # if so many nurses' own requests break one rule, the rule is the likely slip


@dataclass
class DeadEnd:
    """Each of these cores leaves its nurse no schedule. The other fields are about the first."""

    cores: list[Core]
    rules: list[Rule]
    later_requests: list[Rule]  # for days after the period, of all the cores' nurses
    miss: SumMiss | None = None  # of one rule's sum, under the other rules
    crowded_by: Limit | None = None  # another minimum, which takes the days that it needs

    @property
    def nurse(self) -> Nurse:
        return self.cores[0].nurse

    @property
    def needs_history(self) -> bool:
        return self.cores[0].needs_history

    @property
    def dead_days(self) -> list[int]:
        """The days that no schedule gets through; none if it is a sum that fails."""
        return [] if self.cores[0].broken else self.cores[0].days

    @property
    def requests(self) -> list[Rule]:
        return list(filter(is_request, self.rules))

    def first_date(self, ward: Ward) -> date | None:
        day = _first_day(self.cores[0])
        return None if day is None else ward.period.date_of(day)

    def spans(self, first: Rule | None = None) -> list[Span]:
        """List the lines to cite: `first`, the ward's own, those of packs, and other nurses'."""
        ordered = sorted(self.rules, key=lambda rule: (rule is not first, rule.in_pack))
        spans = [rule.span for rule in ordered]
        for core in self.cores[1:]:
            spans += [rule.span for rule in core.rules]
            if core.needs_history:
                spans.append(core.nurse.history_span or core.nurse.span)
        return spans + [request.span for request in self.later_requests]

    def words(self, ward: Ward) -> str:
        return self._first_nurse_words(ward) + self._later_words(ward) + self._others_words()

    def _later_words(self, ward: Ward) -> str:
        """Name the other days or windows in which the same rules fail for the first nurse."""
        if self.dead_days:
            place, days = "on", self.dead_days[1:]
        elif self.miss and self.miss.limit.day is not None:
            days = [day for day in self.cores[0].days if day > self.miss.limit.day]
            place = "in the window from" if len(days) == 1 else "in the windows from"
        else:
            return ""
        return f"; likewise {place} {days_words(map(ward.period.date_of, days))}" if days else ""

    def _others_words(self) -> str:
        """Name the other nurses, who may fail on another day or by another amount."""
        first, *rest = self.cores
        names = dict.fromkeys(core.nurse.name for core in rest)
        if not names:
            return ""
        if all(core.keys == first.keys for core in rest):
            return f"; the same rules fail for {listing(names)}"
        return f"; requests of {listing(names)} fail in the same way"

    def _first_nurse_words(self, ward: Ward) -> str:
        name = self.nurse.name
        if self.dead_days:
            when = day_words(ward.period.date_of(self.dead_days[0]))
            return f"no shift is left for {name} on {when}, not even a day off"
        if self.miss is None:
            sums = [rule for rule in self.rules if isinstance(rule.statement, Count)]
            total = "the total" if len(sums) == 1 else "one of the totals"
            return f"whatever {name} works, {total} misses its band"
        limit, reach, is_exact = self.miss
        asked, reached = limit_words(ward, limit), amount_words(limit, reach)
        if not limit.is_minimum:
            reached = reached if is_exact else f"at least {reached}"
            return f"{name} may have {asked}, but must have {reached}"
        beside = f"with {limit_words(ward, self.crowded_by)} " if self.crowded_by else ""
        reached = f"{'only' if is_exact else 'no more than'} {reached}"
        unknown = unknown_days_words(ward, limit)
        return f"{name} needs {asked}, but {beside}can have {reached}{unknown}"


@lru_cache(maxsize=1)  # four checks ask in turn
def dead_ends(facts: Facts) -> list[DeadEnd]:
    """Find the dead ends. Nurses who fail under the same rules share one."""
    return [_dead_end(facts, cores) for cores in _like_cores(facts.cores)]


def _first_day(core: Core) -> int | None:
    """Date a core by where it fails, or else by its first request."""
    requested = (day for rule in filter(is_request, core.rules) for day in rule.days)
    return core.days[0] if core.days else min(requested, default=None)


def _like_cores(cores: list[Core]) -> Iterable[list[Core]]:
    """Group the cores that have the same rules, or that differ only in many nurses' requests."""
    nurses_under: dict[frozenset[int], set[str]] = defaultdict(set)
    for core in cores:
        nurses_under[core.general_keys].add(core.nurse.name)
    groups: dict[tuple[frozenset[int], bool], list[Core]] = defaultdict(list)
    for core in sorted(cores, key=lambda core: _first_day(core) or 0):
        general = core.general_keys
        is_widespread = general and len(nurses_under[general]) >= _MANY_NURSES
        groups[general if is_widespread else core.keys, core.needs_history].append(core)
    return groups.values()


def _dead_end(facts: Facts, cores: list[Core]) -> DeadEnd:
    """Work out in which sum the first nurse fails, if it is in a sum."""
    first = cores[0]
    later = [each for core in cores for each in behind_no_schedule(facts, core.nurse, core.rules)]
    if first.broken is None:
        return DeadEnd(cores, first.rules, later)
    rules, miss = blamed_sum(facts, first.rules, first.broken, first.is_eased)
    end = DeadEnd(cores, rules, later, miss)
    if miss and first.broken.crowding:
        minor = limit_of(facts.ward, first.broken.crowding.minor.tally, is_minimum=True)
        if minor.rule in rules and minor.rule != miss.limit.rule:
            end.crowded_by = minor
    return end
