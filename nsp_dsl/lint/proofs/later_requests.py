"""Finds the requests for days after the period on which a proof about one nurse rests.

Lowering folds them into her other rules, so a proof holds only those. To cite the requests, the
rules are lowered again with fewer of them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lint.schedules.bans import Bans
from nsp_dsl.lint.schedules.study import study_nurses
from nsp_dsl.lowering.schedules import NurseRules, rules_of_nurse
from nsp_dsl.ward.model import Nurse
from nsp_dsl.ward.outlook import Outlook, firm_requests
from nsp_dsl.ward.rules import Rule, Shifts


def behind_no_schedule(facts: Facts, nurse: Nurse, rules: Sequence[Rule]) -> list[Rule]:
    """List the later requests without which these rules would leave her a schedule."""

    def has_no_schedule(own: NurseRules) -> bool:
        given = facts.codes.allowed(facts.given, nurse.name)
        return study_nurses(facts.ward, [own], [given], np.array([]))[0].is_impossible

    return _needed(facts, nurse, rules, has_no_schedule)


def behind_ban(
    facts: Facts, nurse: Nurse, rules: Sequence[Rule], day: int, shifts: Shifts
) -> list[Rule]:
    """List the later requests without which these rules would not keep her off the shifts."""

    def is_barred(own: NurseRules) -> bool:
        given = facts.codes.allowed(facts.given, nurse.name)
        return Bans(facts.ward, own, given).cause_against(day, (shifts,)) is not None

    return _needed(facts, nurse, rules, is_barred)


def _needed(
    facts: Facts, nurse: Nurse, rules: Sequence[Rule], proves: Callable[[NurseRules], bool]
) -> list[Rule]:
    ward = facts.ward
    requests = [rule for rule in firm_requests(ward.outlook.requests) if nurse.name in rule.nurses]

    def suffice(kept: list[Rule]) -> bool:
        return proves(rules_of_nurse(replace(ward, outlook=Outlook(tuple(kept))), nurse, rules))

    return minimal(requests, suffice) if requests and not suffice([]) else []
