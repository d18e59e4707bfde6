"""Nothing limits how many days in a row a nurse works, so the solver may give her all of them.

The solver knows only the rules that are written. Lint warns if a nurse could work staffed shifts on
15 days running, or for the whole of a shorter period, and break no rule. Any rule that objects will
do, hard or soft: one on runs, days off, hours or weekly rest, or a `balance` of work. A period of a
week or less gets no warning.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts, has_effect
from nsp_dsl.lint.sampling import is_sampled
from nsp_dsl.lint.schedules.study import study_nurses
from nsp_dsl.lint.staffing.limits import staffing_limits
from nsp_dsl.lowering.automaton import Bools
from nsp_dsl.lowering.schedules import NurseRules
from nsp_dsl.ward import rules
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Rule

_WEEK, _TOO_LONG = 7, 15  # days; a day off in each week still allows a run of 12
CHECK = Check("no-limit", "No limit on runs or load", "warning")
EXAMPLE = """
period: 2027-04
rules: |
  staff D 1
  staff N 1
  consecutive N at most 3
"""


class Claim(NamedTuple):
    """None of these nurses' own rules objects to this many working days in a row."""

    names: list[str]
    length: int


def claims(facts: Facts) -> Iterator[Claim]:
    ward, work = facts.ward, _staffed_work(facts.ward)
    limiting = (
        rule for rule in ward.rules if has_effect(rule) and _plainly_limits(ward, rule, work)
    )
    limited = {name for rule in limiting for name in rule.nurses}
    names = [name for name in facts.names if name not in limited]
    if ward.period.length <= _WEEK or not work or not names:
        return
    # Of a nurse with a rule that lint cannot follow, nothing is claimed.
    lowered = facts.strict_rules(names, lambda _: True)
    lowered = [own for own in lowered if own.is_complete and not own.automata]
    open_cells, length = _open_cells(facts, work), min(_TOO_LONG, ward.period.length)
    # Requests may break up the month, so its start, its middle and its end are tried.
    latest = ward.period.length - length
    free: list[NurseRules] = []
    for start in sorted({0, latest // 2, latest}):
        untried = [own for own in lowered if all(own is not other for other in free)]
        free += _free_to_work(facts, untried, open_cells, range(start, start + length))
    if always_free := _free_to_work(facts, free, open_cells, ward.period.days):
        free, length = always_free, ward.period.length
    if free:
        yield Claim(facts.names_in(facts.set_of(own.nurse.name for own in free)), length)


def find(facts: Facts) -> Iterator[Diagnostic]:
    for names, length in claims(facts):
        who = "any nurse" if names == facts.names else listing(names)
        if length == facts.ward.period.length:
            message = f"nothing limits runs or load: {who} may work all {length} days in a row"
        else:
            message = f"nothing limits runs of work: {who} may work {length} days in a row"
        # The rules are soft, since hard ones might leave the ward no roster.
        hint = "add a rule such as 'consecutive work at most 5 soft 10', or use the pack 'comfort'"
        yield CHECK.diagnostic([facts.ward.nurse_named[names[0]].span], message, hint)


def _plainly_limits(ward: Ward, rule: Rule, work: rules.Shifts) -> bool:
    """Tell whether a rule is seen to limit its nurses' work, with no study of their schedules."""
    if is_sampled(rule):  # or it may, in a window that lint does not follow
        return True
    if 2 * len(rule.days) < ward.period.length:
        return False
    match rule.statement:
        case rules.Consecutive(shifts, _, int(longest)):
            return work <= shifts and longest < _TOO_LONG
        case rules.Interval(shifts, _, int(longest)):
            return work.isdisjoint(shifts) and longest < _TOO_LONG
        case rules.Forbid(pattern):
            return len(pattern) <= _TOO_LONG and all(work <= step for step in pattern)
        case rules.Balance(parts) | rules.Average(parts):
            counted = rules.shifts_in(parts)
            return OFF in counted or work <= counted
    return False


def _staffed_work(ward: Ward) -> rules.Shifts:
    """Find the working shifts that some `staff` rule counts, and that need no request."""
    staffing = [rule.statement for rule in ward.rules if isinstance(rule.statement, rules.Staff)]
    staffed = rules.shifts_in(tuple(part for staff in staffing for part in staff.parts))
    return ward.work & staffed - ward.on_request


def _free_to_work(
    facts: Facts, lowered: list[NurseRules], open_cells: Bools, run: range
) -> list[NurseRules]:
    """Select the nurses whom lint cannot keep from working on all of these days."""
    given = [facts.given_cells[own.nurse.name].copy() for own in lowered]
    for own, cells in zip(lowered, given, strict=True):
        cells[run] &= open_cells[facts.names.index(own.nurse.name), run]
    studies = study_nurses(facts.ward, lowered, given, measures=np.array([]))
    return [own for own, study in zip(lowered, studies, strict=True) if not study.is_impossible]


def _open_cells(facts: Facts, work: rules.Shifts) -> Bools:
    """By nurse, day and code: the shifts of `work` that no `staff` rule, even soft, holds to 0."""
    cells = np.broadcast_to(facts.codes.mask(work), facts.allowed.shape).copy()
    for day, caps in enumerate(staffing_limits(facts.ward, wishes=True).caps):
        for cap in caps:
            if cap.number == 0:
                nurses = [facts.names.index(name) for name in facts.names_in(cap.region.nurses)]
                cells[nurses, day] &= ~facts.codes.mask(cap.region.shifts)
    return cells
