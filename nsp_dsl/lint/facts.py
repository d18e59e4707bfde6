"""What the checks share about a ward. Each fact is worked out when it is first needed."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import compress
from typing import TypeVar

import numpy as np

from nsp_dsl.lint.sampling import sampled
from nsp_dsl.lint.schedules.bans import Bans, Cause
from nsp_dsl.lint.schedules.cores import Core, CoreSearch
from nsp_dsl.lint.schedules.study import NurseStudy, firm_rules_in, is_firm, study_nurses
from nsp_dsl.lint.staffing.day_bounds import Day, Region
from nsp_dsl.lint.staffing.limits import Limits, staffing_limits
from nsp_dsl.lowering.automaton import Bools, Ints
from nsp_dsl.lowering.domains import Domains, given_domains
from nsp_dsl.lowering.schedules import Codes, Match, Matches, NurseRules, nurse_rules
from nsp_dsl.lowering.statements import Lowerer
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.rules import Rule, Shifts

T = TypeVar("T")
Measure = Shifts | tuple[int, ...]
"""A way to add up a schedule: its days on a set of shifts, or its minutes, given by code."""
_MOST_MEASURES = 40  # of each of the two kinds


def has_effect(rule: Rule) -> bool:
    """Tell whether breaking the rule is forbidden, or costs something."""
    return is_firm(rule) or bool(rule.soft and rule.soft.weight)


class Facts:
    """Facts about one ward. A set of nurses is an int, with a bit for each of `names`."""

    def __init__(self, ward: Ward) -> None:
        self.ward = sampled(ward)
        self.codes, self.lowerer = Codes(self.ward), Lowerer(self.ward)
        self.names = list(ward.nurse_named)
        self.everyone = (1 << len(self.names)) - 1
        self._bans: dict[str, Bans] = {}

    def set_of(self, names: Iterable[str]) -> int:
        chosen = set(names)
        return sum(1 << index for index, name in enumerate(self.names) if name in chosen)

    def names_in(self, nurses: int) -> list[str]:
        return [name for index, name in enumerate(self.names) if (nurses >> index) & 1]

    def is_on_staff_throughout(self, name: str) -> bool:
        """Tell whether every day of the period is known for this nurse."""
        return self.lowerer.timelines[name].knows(0, self.ward.period.length - 1)

    def is_daily(self, rule: Rule) -> bool:
        """Tell whether the rule is on every day of the period."""
        return set(self.ward.period.days).issubset(rule.days)

    # What is worth adding up.

    @cached_property
    def measures(self) -> list[Measure]:
        """The measures that the rules speak of, and all work. Sets of shifts come first."""
        shift_sets: list[Shifts] = []
        timed: list[Measure] = []
        for rule in self.ward.rules:
            if minutes := self.minutes_of(rule):
                timed.append(minutes)
            elif isinstance(rule.statement, rules.Staff | rules.Count | rules.Balance):
                if shifts := rules.plain_shifts(rule.statement.parts):
                    shift_sets.append(self.ward.every - shifts if OFF in shifts else shifts)
            elif isinstance(rule.statement, rules.Avoid) and len(rule.statement.shifts) > 1:
                shift_sets.append(rule.statement.shifts - {OFF})
        staffed = {demand.region.shifts for day in self.limits.demands for demand in day}
        shift_sets += sorted(staffed, key=sorted)
        smallest = sorted(_distinct(shift_sets), key=len)[:_MOST_MEASURES]
        widest = [frozenset().union(*staffed), self.ward.work, self.ward.every - {OFF}]
        chosen = _distinct(shifts for shifts in (*smallest, *widest) if shifts)
        return [*chosen, *_distinct(timed)[:_MOST_MEASURES]]

    @cached_property
    def shift_sets(self) -> list[Shifts]:
        """The measures that count days."""
        return [measure for measure in self.measures if isinstance(measure, frozenset)]

    def minutes_of(self, rule: Rule) -> tuple[int, ...] | None:
        """Give what each code adds to a firm rule on hours, if that is the same for everyone."""
        statement = rule.statement
        if not isinstance(statement, rules.Count | rules.Average):
            return None
        if statement.measure != "hours" or not is_firm(rule):
            return None
        parts = [part for part in statement.parts if part.pattern]
        # Each must be a whole number of minutes, with no attribute, days or nurses of its own.
        if any(part != rules.Part(part.pattern, max(0, int(part.weight))) for part in parts):
            return None
        return tuple(
            sum(int(part.weight) for part in parts if code in part.pattern[0])
            for code in self.ward.codes
        )

    def weights(self, measure: Measure) -> Ints:
        """Give what each code adds to a measure."""
        if isinstance(measure, tuple):
            return np.array(measure)
        return self.codes.mask(measure).astype(np.int64)

    # Each nurse by herself.

    @cached_property
    def given(self) -> Domains:
        """The shifts that each cell can hold before any rule."""
        return given_domains(self.ward)

    @cached_property
    def personal_rules(self) -> dict[str, NurseRules]:
        """Each nurse's own rules, lowered."""
        return dict(zip(self.names, _sharing_patterns(nurse_rules(self.ward)), strict=True))

    def strict_rules(self, names: list[str], is_wanted: Callable[[Rule], bool]) -> list[NurseRules]:
        """Lower some of these nurses' rules as if all were hard, to see what none objects to."""
        chosen = set(names)
        strict = tuple(
            replace(rule, soft=None, nurses=nurses)
            for rule in self.ward.rules
            if has_effect(rule) and is_wanted(rule)
            if (nurses := tuple(name for name in rule.nurses if name in chosen))
        )
        lowered = _sharing_patterns(nurse_rules(replace(self.ward, rules=strict)))
        return [own for own in lowered if own.nurse.name in chosen]

    @cached_property
    def given_cells(self) -> dict[str, Bools]:
        """The same as `given` for each nurse, by day and code."""
        return {name: self.codes.allowed(self.given, name) for name in self.names}

    @cached_property
    def _eased(self) -> tuple[list[Core], dict[str, NurseStudy]]:
        whole = self.study(list(self.personal_rules.values()), self.measures)
        search = CoreSearch(self.ward, self.given_cells)
        studies = search.ease(dict(zip(self.names, whole, strict=True)), self._table(self.measures))
        for name, study in studies.items():
            if not study.has_ranges:
                (studies[name],) = self.study([study.rules.under([])], self.measures)
        return search.cores, studies

    @property
    def cores(self) -> list[Core]:
        """The contradictions among each nurse's own rules."""
        return self._eased[0]

    @property
    def ranged_studies(self) -> dict[str, NurseStudy]:
        """Each nurse under her own rules, but exempt from them where they contradict each other.

        Those errors are reported already. This way the checks on the whole ward can still run.
        """
        return self._eased[1]

    def study(
        self, lowered: list[NurseRules], measures: Iterable[Measure] = ()
    ) -> list[NurseStudy]:
        """Study some nurses, each under the rules given for her."""
        given = [self.given_cells[own.nurse.name] for own in lowered]
        return study_nurses(self.ward, lowered, given, self._table(measures))

    def _table(self, measures: Iterable[Measure]) -> Ints:
        return np.array([self.weights(measure) for measure in measures])

    def cause_against(self, name: str, day: int, shifts: Shifts) -> Cause:
        """Find which of a nurse's rules keep these shifts out of her `allowed` cells of a day."""
        own = self.ranged_studies[name].rules
        if name not in self._bans:
            self._bans[name] = Bans(self.ward, own, self.given_cells[name])
        cause = self._bans[name].cause_against(day, (shifts,))
        # If her patterns overlap in too many ways to single some out, all are blamed.
        return cause or Cause(tuple(firm_rules_in(own)), needs_history=True)

    @cached_property
    def allowed(self) -> Bools:
        """The cells that each nurse's own hard rules leave her, by nurse, day and code."""
        return np.array([study.allowed for study in self.ranged_studies.values()])

    @cached_property
    def domains(self) -> Domains:
        """The same as `allowed`, as sets of shifts and with the histories."""
        sets: dict[bytes, Shifts] = {}  # so that equal domains share one set
        domains = dict(self.given)
        for name, masks in zip(self.names, self.allowed, strict=True):
            for day, mask in enumerate(masks):
                key = mask.tobytes()
                if key not in sets:
                    sets[key] = frozenset(compress(self.ward.codes, mask))
                domains[name, day] = sets[key]
        return domains

    # Each day's staffing.

    @cached_property
    def limits(self) -> Limits:
        """The hard minimums and maximums of each day."""
        return staffing_limits(self.ward)

    @cached_property
    def groups(self) -> dict[int, str]:
        """The sets of nurses that some staffing rule counts, with the words that chose them."""
        groups = {self.everyone: ""}
        for reason in staffing_limits(self.ward, wishes=True).reasons():
            groups.setdefault(reason.region.nurses, reason.rule.who if reason.rule else "")
        return groups

    @cached_property
    def days(self) -> list[Day]:
        """Each day's limits, with the nurses who can have each shift."""
        packed = np.packbits(self.allowed, axis=0, bitorder="little").transpose(1, 2, 0)
        days = []
        for by_code, demands, caps in zip(packed, *self.limits, strict=True):
            nurses = [int.from_bytes(bits.tobytes(), "little") for bits in by_code]
            days.append(Day(dict(zip(self.ward.codes, nurses, strict=True)), demands, caps))
        return days

    @cached_property
    def regions(self) -> list[Region]:
        """The regions in which demand is held against supply, the smallest first.

        Hall's condition would try every region. These are the ones that have a limit, that hold
        several limits on one group, or that take in every nurse.
        """
        limited = {reason.region for reason in self.limits.reasons()}

        def is_worth_trying(region: Region) -> bool:
            if region.nurses == self.everyone or region in limited:
                return True
            same_group = (other for other in limited if other.nurses == region.nurses)
            return sum(other.shifts < region.shifts for other in same_group) > 1

        candidates = (
            Region(nurses, shifts) for shifts in self.shift_sets for nurses in self.groups
        )
        chosen = [region for region in candidates if is_worth_trying(region)]
        rest = limited.difference(chosen)
        chosen += sorted(rest, key=lambda region: (region.nurses, sorted(region.shifts)))
        return sorted(chosen, key=lambda region: (len(region.shifts), region.nurses.bit_count()))


def _sharing_patterns(lowered: list[NurseRules]) -> list[NurseRules]:
    """Keep only forbidden patterns, with one object for equal sets, so that nurses share graphs.

    Lowering keeps the patterns of an `after` apart for each history, though they seldom differ.
    """
    by_content: dict[tuple[Match, ...], Matches] = {}
    shared = {}
    for sequence in _distinct(sequence for own in lowered for _, sequence in own.sequences):
        if hard := [match for match in sequence.matches if match.soft is None]:
            shared[sequence] = by_content.setdefault(tuple(hard), replace(sequence, matches=hard))
    for own in lowered:
        own.sequences = [(rule, shared[every]) for rule, every in own.sequences if every in shared]
    return lowered


def _distinct(items: Iterable[T]) -> list[T]:
    return list(dict.fromkeys(items))
