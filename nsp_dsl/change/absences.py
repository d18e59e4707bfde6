"""Who is away: the cells in which a hard `assign` or `avoid` leaves a nurse no working shift."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.diagnostics import GIVEN_RULES
from nsp_dsl.ward.hardness import grants_leave
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.rules import Assign, Avoid, Rule, Shifts, Staff, shifts_in

Cell = tuple[str, int]
"""A nurse and a day."""


class DayAway(NamedTuple):
    rules: tuple[Rule, ...]  # that keep her from work
    code: str  # what her cell is to hold: what was posted, if the rules allow that


@dataclass(frozen=True)
class Absence:
    """Days in a row on which one nurse is away."""

    nurse: str
    days: Mapping[int, DayAway]
    new_days: frozenset[int]  # those that the posted roster does not know of
    missed: int  # how many shifts she has lost by it, as far as can be told


def absences(ward: Ward, posted: Roster, first: int) -> list[Absence]:
    """Find the absences in a roster that may change from day `first` on."""
    by_nurse: dict[str, dict[int, DayAway]] = {}
    for (name, day), away in days_away(ward, posted).items():
        if day >= first or away.code == posted[name][day]:  # else she did work, after all
            by_nurse.setdefault(name, {})[day] = away
    found = []
    for name, own in by_nurse.items():
        for run in runs_in(sorted(own)):
            days = {day: own[day] for day in run}
            new_days = frozenset(day for day in run if own[day].code != posted[name][day])
            found.append(Absence(name, days, new_days, _missed(days, new_days, first)))
    return found


def _missed(days: Mapping[int, DayAway], new_days: frozenset[int], first: int) -> int:
    """Count the shifts that an absence has taken from her.

    Once a repair has written it into the roster, it looks like any planned days off. It is then
    taken for lost shifts only if it has begun, or is given with the call again.
    """
    if new_days:
        return len(new_days) + sum(day < first for day in days)
    has_begun = first > 0 and min(days) <= first
    is_repeated = any(is_given(rule) for away in days.values() for rule in away.rules)
    return len(days) if has_begun or is_repeated else 0


def days_away(ward: Ward, posted: Roster) -> dict[Cell, DayAway]:
    """Find every cell in which a nurse must be away, whether or not the roster knows of it.

    Two rules may ask for different codes, as when sick leave falls on a day off that she asked for.
    Then a rule given with the call comes first, then one that grants leave, then the later line.
    """
    ranked = sorted(ward.rules, key=lambda rule: (is_given(rule), grants_leave(rule, ward)))
    allowed: dict[Cell, Shifts] = {}
    rules: dict[Cell, list[Rule]] = {}
    for rule, cell, codes in _days_off(ward, ranked[::-1]):
        if common := allowed.get(cell, codes) & codes:
            allowed[cell] = common
            rules.setdefault(cell, []).append(rule)
    return {
        (name, day): DayAway(
            tuple(rules[name, day]),
            next(code for code in (posted[name][day], OFF, *ward.codes) if code in codes),
        )
        for (name, day), codes in allowed.items()
    }


def is_given(rule: Rule) -> bool:
    """Tell whether a rule came with the call, such as a sick call, and not from the ward file."""
    return rule.span.file == GIVEN_RULES


def counts_only_leave(violation: Violation, ward: Ward) -> bool:
    """Tell whether a violation says that too many are on leave, which no cover can change."""
    statement = violation.rule.statement
    if not isinstance(statement, Staff) or violation.short:
        return False
    return shifts_in(statement.parts).isdisjoint({OFF, *ward.work, *ward.standby})


def _days_off(ward: Ward, rules: list[Rule]) -> Iterator[tuple[Rule, Cell, Shifts]]:
    """Yield each cell that a rule keeps free of work, with the codes that it allows there."""
    on_request = ward.on_request
    requested = {
        (name, day, code)
        for rule in rules
        if isinstance(rule.statement, Assign)
        for code in rule.statement.named & on_request
        for name in rule.nurses
        for day in rule.days
    }
    for rule in rules:
        allowed = _firmly_allowed(rule, ward)
        work = allowed & ward.work
        is_standby = bool(allowed) and allowed <= ward.standby
        if allowed == ward.every or not work <= on_request or is_standby:
            continue
        needs = [
            [shift.code for shift in ward.contents[code].shifts if shift.on_request]
            for code in work
        ]
        for name in rule.nurses:
            for day in rule.days:
                if day in ward.period.days and not any(
                    all((name, day, code) in requested for code in needed) for needed in needs
                ):
                    yield rule, (name, day), allowed - work


def _firmly_allowed(rule: Rule, ward: Ward) -> Shifts:
    """Find the codes that a rule allows in each of its cells. Only a hard request rules any out."""
    if rule.soft is None or rule.soft.up_to == 0:
        match rule.statement:
            case Assign(shifts):
                return shifts
            case Avoid(shifts):
                return ward.every - shifts
    return ward.every
