"""The nearest number under which a rule's violations are none."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from math import ceil, floor

from nsp_dsl.check.score import score
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import spell_hours
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.pro_rata import share_on_staff
from nsp_dsl.ward.results import Roster, Violation, hard_units
from nsp_dsl.ward.rules import Band, Number, exact
from nsp_dsl.ward.spelling import spell_number
from nsp_dsl.writing.amend.line import RuleLine

Spell = Callable[[Number], str]
_PLAIN = ("NUMBER", "DURATION", "DAY_COUNT")


def eased_limits(
    line: RuleLine, violations: Sequence[Violation], roster: Roster | None = None
) -> list[str]:
    """Spell the eased band, or `within`. It is none if nothing is left of the limit.

    A band on both sides of a sum takes two rules. With the fix's roster, the band is for
    all of the rule's nurses and days, and an exact number moves, where it would else widen.
    """
    statement = violations[0].rule.statement
    spell = _speller(statement, line.band or line.within)
    if isinstance(statement, rules.Balance):
        return [f"within {spell(statement.within + _misses(violations, statement.unit)[1])}"]
    if line.band is None:  # `apart`
        return []
    if isinstance(statement, rules.Rest | rules.LongRest):
        shortest = min(violation.found for violation in violations)
        return [f"at least {spell_hours(shortest)}"] if shortest > 0 else []
    band = _band_of(statement)
    start = line.ward.period.start
    under = max((_move(found, start) for found in violations if found.short), default=0)
    over = max((_move(found, start) for found in violations if not found.short), default=0)
    if share := _least_share(violations, line.ward):
        under, over = ceil(under / share), ceil(over / share)
    if not _is_plain(line.band):
        return _moved_sum(line.band, under, over, spell)
    low = None if band.low is None else band.low - under
    if low is not None and low < 0 and _can_be_negative(statement):
        return _moved_sum(line.band, under, over, spell)
    low = low and max(0, low)
    eased = Band(low, None if band.high is None else band.high + over)
    if roster and band.low == band.high and not (under and over):
        eased = _narrowest(eased, violations[0].rule, bool(under), line.ward, roster)
    return _spelt(eased, line.band, spell)


def _least_share(violations: Sequence[Violation], ward: Ward) -> Fraction | None:
    """Under `pro rata`, find the smallest part of a change to the limit that a nurse would get."""
    shares = []
    for found in violations:
        if isinstance(count := found.rule.statement, rules.Count) and count.pro_rata:
            first = ward.period.day_of(found.days[0]) if count.window else 0
            days = range(first, first + len(found.days)) if count.window else ward.period.days
            shares.append(share_on_staff(ward.nurse_named[found.nurses[0]], ward.period, days))
    return min(shares, default=None)


def _can_be_negative(statement: rules.Statement) -> bool:
    is_sum = isinstance(statement, rules.Staff | rules.Count | rules.Average | rules.Total)
    return is_sum and any(part.weight < 0 for part in getattr(statement, "parts", ()))


def _band_of(statement: rules.Statement) -> Band:
    if isinstance(statement, rules.Consecutive | rules.Interval | rules.WeekendRuns):
        return Band(statement.shortest or None, statement.longest)
    assert isinstance(statement, rules.Staff | rules.Count | rules.Average | rules.Total)
    return statement.band


def _misses(violations: Sequence[Violation], unit: int) -> tuple[int, int]:
    """The largest miss below the band, and the largest above it."""
    under = (hard_units(found) for found in violations if found.short)
    over = (hard_units(found) for found in violations if not found.short)
    return unit * max(under, default=0), unit * max(over, default=0)


def _move(violation: Violation, start: date) -> Number:
    """How far outwards the end of the band that a violation misses must go."""
    statement, found, soft = violation.rule.statement, violation.found, violation.rule.soft
    band = _band_of(statement)
    low, high = band.low or 0, band.high or 0
    if isinstance(statement, rules.Average):  # its units are of the total, not of the mean
        step = Fraction(1, 10) if statement.measure == "count" else Fraction(30)
        if violation.short:
            return exact(low - floor(found / step) * step)
        return exact(ceil(found / step) * step - high)
    unit = statement.unit if isinstance(statement, rules.Count | rules.Total) else 1
    move = unit * hard_units(violation)
    if not violation.days or violation.days[0] >= start:
        return move
    # What the history adds to a run or a window is no unit, but the new limit must allow for it.
    allowed = unit * ((soft.up_to or 0) if soft else 0)
    return max(move, (low - found if violation.short else found - high) - allowed)


def _is_plain(band: Node) -> bool:
    """Tell a band of numbers from one with a sum, such as `at most 40 * fte`."""
    ends = band.children if band.kind == "between" else band.children[-1:]
    words = [part for end in ends for part in end.walk() if not part.children]
    return len(words) == len(ends) and all(word.kind in _PLAIN for word in words)


def _moved_sum(band: Node, under: Number, over: Number, spell: Spell) -> list[str]:
    low = band.children[0 if band.kind == "between" else -1].text
    low += f" - {spell(under)}" if under else ""
    high = band.children[-1].text + (f" + {spell(over)}" if over else "")
    least, most = f"at least {low}", f"at most {high}"
    if band.kind == "between":
        return [f"between {low} and {high}"]
    return {"at_least": [least], "at_most": [most], "exactly": [least, most]}[band.kind]


def _narrowest(
    widened: Band, rule: rules.Rule, is_lowered: bool, ward: Ward, roster: Roster
) -> Band:
    """Bring the end that did not move as near to the other as the roster allows."""
    statement = rule.statement
    if not isinstance(statement, rules.Staff | rules.Count) or getattr(statement, "window", None):
        return widened
    if any(other.span == rule.span and other.statement != statement for other in ward.rules):
        return widened  # the line's other sums, as on the far side of a restart, may need that end
    moved = widened.low if is_lowered else widened.high
    exact_rule = replace(rule, statement=replace(statement, band=Band(moved, moved)))
    found = score(replace(ward, rules=(exact_rule,)), roster).violations
    misses = [violation for violation in found if violation.hard and violation.rule is exact_rule]
    under, over = _misses(misses, statement.unit if isinstance(statement, rules.Count) else 1)
    return Band(max(0, (moved or 0) - under), (moved or 0) + over)


def _spelt(band: Band, written: Node, spell: Spell) -> list[str]:
    if band.high is None:
        return [f"at least {spell(band.low)}"] if band.low else []
    if band.low == band.high:
        return [("exactly " if written.kind == "exactly" else "") + spell(band.high)]
    return [f"{spell(band.low)}..{spell(band.high)}" if band.low else f"at most {spell(band.high)}"]


def _speller(statement: rules.Statement, written: Node | None) -> Spell:
    """Numbers of hours are minutes inside, and are spelt with an `h` only if the rule does so."""
    has_measure = isinstance(statement, rules.Count | rules.Balance | rules.Average | rules.Total)
    if not has_measure or getattr(statement, "measure", "") != "hours":
        return spell_number
    if written and any(part.kind == "DURATION" for part in written.walk()):
        return spell_hours
    return lambda minutes: spell_hours(minutes).removesuffix("h")
