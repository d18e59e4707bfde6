"""Cyclic wards, whose roster repeats for ever. docs/edges.md gives the meaning.

Every day outside the period is a day of another *turn*, and so is a cell of the same roster. A
*ring* is the lines that one nurse goes through before she is back where she began: her own, or
everyone's if the lines rotate.
"""

from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Violation
from nsp_dsl.ward.rules import Consecutive, Interval, Shifts, WeekendRuns


def ring_from(ward: Ward, name: str) -> tuple[str, ...]:
    """Name the lines that a nurse works in this turn, in the next, and so on."""
    if not ward.rotation:
        return (name,)
    own = ward.rotation.index(name)
    return ward.rotation[own:] + ward.rotation[:own]


def ring_days(ward: Ward) -> int:
    return ward.period.length * (len(ward.rotation) or 1)


def place_of(ward: Ward, name: str, day: int) -> tuple[str, int]:
    """Give the line and the day that hold a nurse's shift. Only a cyclic ward moves them."""
    if not ward.period.is_cyclic:
        return name, day
    (turn, day), lines = divmod(day, ward.period.length), ward.rotation
    return lines[(lines.index(name) + turn) % len(lines)] if turn and lines else name, day


def longest_valid_run(ward: Ward, shifts: Shifts) -> int | None:
    """Find a limit on runs of these shifts, from the hard rules on every nurse and day."""
    limits = (
        runs.longest
        for rule in ward.rules
        if isinstance(runs := rule.statement, Consecutive) and runs.longest is not None
        if rule.soft is None and shifts <= runs.shifts and len(rule.days) == ward.period.length
        if ward.nurse_named.keys() <= set(rule.nurses)
    )
    return min(limits, default=None)


def is_endless(ward: Ward, violation: Violation) -> bool:
    """Tell whether a violation is of a run that fills its ring, which no limit could allow."""
    statement = violation.rule.statement
    if not ward.period.is_cyclic or not isinstance(statement, Consecutive | Interval | WeekendRuns):
        return False
    return violation.found * (7 if isinstance(statement, WeekendRuns) else 1) == ring_days(ward)
