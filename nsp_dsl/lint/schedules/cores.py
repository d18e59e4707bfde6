"""Finds every contradiction among each nurse's own rules, as disjoint unsatisfiable cores.

When a core is found, she is exempted from its rules at that place, and is studied again. What is
left of her rules at the end has no contradiction that lint can see, and still binds her in the
proofs about the whole ward. Exemptions only relax the ward, so every later proof holds.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lint.schedules.bans import Bans
from nsp_dsl.lint.schedules.exemptions import Exemption, exempted
from nsp_dsl.lint.schedules.study import (
    NurseStudy,
    days_of_sum,
    firm_rules_in,
    looks_back,
    study_nurses,
)
from nsp_dsl.lowering.automaton import Bools, Ints
from nsp_dsl.lowering.schedules import NurseRules, rules_of_nurse
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.rules import Assign, Avoid, Count, Rule

_ALL_DAYS = range(10**9)


def is_request(rule: Rule) -> bool:
    return isinstance(rule.statement, Assign | Avoid)


@dataclass
class Core:
    """A minimal set of rules that leaves one nurse no schedule."""

    nurse: Nurse
    rules: list[Rule]  # in the ward's order
    needs_history: bool
    days: list[int]  # the days that no schedule gets through, or else the broken windows' starts
    broken: NurseStudy | None = None  # her study under these rules, if it is a sum that fails
    is_eased: bool = False  # that study has exemptions from these rules

    @property
    def keys(self) -> frozenset[int]:
        return frozenset(rule.key for rule in self.rules)

    @property
    def general_keys(self) -> frozenset[int]:
        """The keys of its rules other than requests."""
        return frozenset(rule.key for rule in self.rules if not is_request(rule))


class CoreSearch:
    """Collects the `cores` of the nurses whom it eases."""

    def __init__(self, ward: Ward, given: Mapping[str, Bools]) -> None:
        self._ward, self._given = ward, given
        self._position = {rule.key: index for index, rule in enumerate(ward.rules)}
        self._exemptions: dict[str, list[Exemption]] = defaultdict(list)
        self._found: dict[tuple[str, frozenset[int]], Core] = {}

    @property
    def cores(self) -> list[Core]:
        return list(self._found.values())

    def ease(self, studies: Mapping[str, NurseStudy], measures: Ints) -> dict[str, NurseStudy]:
        """Exempt nurses from one core after another, until no study is impossible."""
        eased = dict(studies)
        while names := [name for name, study in eased.items() if study.is_impossible]:
            lowered = [self._past_next_cores(eased[name]) for name in names]
            given = [self._given[name] for name in names]
            eased.update(
                zip(names, study_nurses(self._ward, lowered, given, measures), strict=True)
            )
        return eased

    def _past_next_cores(self, study: NurseStudy) -> NurseRules:
        """Note the plainest of her cores, and return what is left of her rules."""
        own = study.rules
        if not study.candidates.any(axis=1).all():
            own = self._past_dead_days(own, only_cells=True)
        own = self._past_requested_sums(own)
        if study.dead_day is not None:
            own = self._past_dead_days(own)
        return self._past_broken_sum(own, firm_rules_in(own)) if own is study.rules else own

    def _past_requested_sums(self, own: NurseRules) -> NurseRules:
        """Go past the sums that fail with no rule on sequences, which are quick to study."""
        while True:
            rules = firm_rules_in(replace(own, sequences=[]))
            study = self._study(own, rules)
            if study.dead_day is not None or not study.is_impossible:
                return own
            own = self._past_broken_sum(own, rules)

    def _past_dead_days(self, own: NurseRules, only_cells: bool = False) -> NurseRules:
        while True:
            followed = replace(own, sequences=[], sums=[]) if only_cells else own
            clash = Bans(self._ward, followed, self._given[own.nurse.name]).first_clash()
            if clash is None:
                return own
            rules, needs_history = clash.cause
            days = [stretch[-1] for stretch in clash.stretches]
            self._note(Core(own.nurse, self._in_order(rules), needs_history, days))
            own = self._exempt(own, rules, clash.stretches)

    def _past_broken_sum(self, own: NurseRules, failing: list[Rule]) -> NurseRules:
        rules, needs_history = self._minimal_core(own, self._in_order(failing))
        core, proof = Core(own.nurse, rules, needs_history, []), self._study(own, rules)
        # Her requests stay, since a day may be short of staff because of them too.
        sums = [rule for rule in rules if isinstance(rule.statement, Count)]
        if proof.dead_day is not None:  # as when her patterns overlap in too many ways for `Bans`
            self._note(replace(core, days=[proof.dead_day]))
            return self._exempt(own, sums or rules, [_ALL_DAYS])
        broken = proof.broken_sums()
        starts = {hard.tally.origin.day for hard in broken}
        core.days, core.broken = sorted(day for day in starts if day is not None), proof
        core.is_eased = any(key in core.keys for key, _ in self._exemptions[own.nurse.name])
        self._note(core)
        return self._exempt(own, sums, list(map(days_of_sum, broken)) or [_ALL_DAYS])

    def _minimal_core(self, own: NurseRules, rules: list[Rule]) -> tuple[list[Rule], bool]:
        """Shrink rules that leave her no schedule, and tell if the rest needs her history."""

        def fails(kept: list[Rule]) -> bool:
            return self._study(own, kept).is_impossible

        sure, doubtful = next(
            (guess for guess in self._guesses(rules) if fails([*guess[0], *guess[1]])), ([], rules)
        )
        needed = minimal(doubtful, lambda kept: fails([*sure, *kept])) if doubtful else []
        core = self._in_order([*sure, *needed])
        if not own.nurse.history or self._fails_within_period(own, core):
            return core, False
        if self._fails_without_history(own.nurse, core):
            return core, False

        # If some rules collide whatever the history, that is the thing to say. A history can also
        # excuse a window, so they must collide with it too.
        def collide_anyway(kept: list[Rule]) -> bool:
            return self._fails_without_history(own.nurse, kept) and fails(kept)

        if collide_anyway(rules):
            return minimal(rules, collide_anyway), False
        return core, True

    def _guesses(self, rules: list[Rule]) -> Iterator[tuple[list[Rule], list[Rule]]]:
        """Yield parts of her rules that stopped another nurse: some to keep, and some to shrink."""
        by_key = {rule.key: rule for rule in rules}
        requests = list(filter(is_request, rules))
        sums = [core for core in self._found.values() if core.broken]
        for keys in dict.fromkeys(core.keys for core in sums):
            if keys <= by_key.keys():
                yield [by_key[key] for key in keys], []
        for keys in dict.fromkeys(core.general_keys for core in sums):
            if requests and keys <= by_key.keys():
                yield [by_key[key] for key in keys], requests

    def _fails_within_period(self, own: NurseRules, core: list[Rule]) -> bool:
        """Tell whether a core fails with no part that looks back. This needs no new lowering."""
        whole = own.under(core)
        sums = [schedule_sum for schedule_sum in whole.sums if not looks_back(schedule_sum)]
        if not whole.sequences and len(sums) == len(whole.sums):
            return True
        inside = replace(whole, nurse=replace(own.nurse, history=()), sums=sums)
        return self._study(inside, core).is_impossible

    def _fails_without_history(self, nurse: Nurse, kept: list[Rule]) -> bool:
        lowered = rules_of_nurse(self._ward, replace(nurse, history=()), kept)
        return self._study(exempted(lowered, self._exemptions[nurse.name]), kept).is_impossible

    def _study(self, own: NurseRules, kept: list[Rule]) -> NurseStudy:
        given = self._given[own.nurse.name]
        return study_nurses(self._ward, [own.under(kept)], [given], measures=np.array([]))[0]

    def _note(self, core: Core) -> None:
        """Keep a core, or add its days to her earlier one of the same rules."""
        earlier = self._found.setdefault((core.nurse.name, core.keys), core)
        if (earlier.broken is None) == (core.broken is None):
            earlier.days = sorted({*earlier.days, *core.days})

    def _exempt(self, own: NurseRules, rules: Iterable[Rule], stretches: list[range]) -> NurseRules:
        new = [Exemption(rule.key, days) for rule in rules for days in stretches]
        self._exemptions[own.nurse.name] += new
        return exempted(own, new)

    def _in_order(self, rules: Iterable[Rule]) -> list[Rule]:
        return sorted(rules, key=lambda rule: self._position[rule.key])
