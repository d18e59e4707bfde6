"""The claim that a rule's sum cannot reach its band, and its words.

A tally's figures are scaled and shifted by lowering. Here they are put back into the rule's own
units, so that a user can check them against the line that she wrote.
"""

from fractions import Fraction
from typing import NamedTuple

from nsp_dsl.lint.figures import spell_amount
from nsp_dsl.lowering.tally import Tally
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Count, Number, Rule, Staff, exact
from nsp_dsl.ward.spelling import ShiftSpeller
from nsp_dsl.ward.words import day_words, shift_words


class Limit(NamedTuple):
    """One end of the hard band of a `count`, `hours` or `staff`, for one nurse, window or day.

    Attributes in the limit, as in `at most 160 * fte`, are part of `amount`, not of the sum.
    """

    rule: Rule
    nurse: str | None
    day: int | None  # of the staffing, or the window's first
    is_minimum: bool
    amount: Number


class SumMiss(NamedTuple):
    """The sum gets no nearer to its limit than `reach`. If `is_exact`, it does get that near."""

    limit: Limit
    reach: Number
    is_exact: bool


def limit_of(ward: Ward, tally: Tally, is_minimum: bool) -> Limit:
    """Restate one end of a tally's band in its rule's units."""
    rule, nurse, day = tally.origin
    end = tally.low if is_minimum else tally.high
    assert rule
    assert end is not None
    return Limit(rule, nurse, day, is_minimum, _in_rule_units(ward, tally, end))


def sum_miss(ward: Ward, tally: Tally, least: int, most: int, is_exact: bool) -> SumMiss | None:
    """Say how a hard tally with a sum in `least..most` misses; None if that meets its band."""
    if tally.low is not None and most < tally.low:
        return SumMiss(limit_of(ward, tally, True), _in_rule_units(ward, tally, most), is_exact)
    if tally.high is not None and least > tally.high:
        return SumMiss(limit_of(ward, tally, False), _in_rule_units(ward, tally, least), is_exact)
    return None


def _statement(rule: Rule | None) -> Count | Staff:
    assert rule
    assert isinstance(rule.statement, Count | Staff)
    return rule.statement


def _unit(statement: Count | Staff) -> int:
    return statement.unit if isinstance(statement, Count) else 1


def _in_rule_units(ward: Ward, tally: Tally, value: int) -> Number:
    """Undo lowering, which scales fractions away and moves the limit's attributes into the sum."""
    rule, nurse, day = tally.origin
    assert rule
    unscaled = Fraction(value * _unit(_statement(rule)), tally.unit)
    return exact(unscaled + _attributes_in_limit(ward, rule, nurse, day))


def _is_in_limit(part: rules.Part) -> bool:
    """Tell whether a part stands for a term of the limit, such as `160 * fte`."""
    return not part.pattern and part.weight < 0


def _attributes_in_limit(ward: Ward, rule: Rule, nurse: str | None, day: int | None) -> Number:
    """Add up those terms of the limit, for one nurse or else for all of the rule's."""
    return -sum(
        ward.nurse_named[name].worth(part)
        for part in _statement(rule).parts
        if _is_in_limit(part) and (nurse or day is None or part.is_on(day))
        for name in ([nurse] if nurse else rule.nurses)
    )


def amount_words(limit: Limit, amount: Number) -> str:
    """Spell an amount of the sum that this limit is on."""
    statement = _statement(limit.rule)
    return spell_amount(amount, isinstance(statement, Count) and statement.measure == "hours")


def limit_words(ward: Ward, limit: Limit) -> str:
    """Spell a limit, as in: 7 days of N in the window from Mon 5 Apr (with 'up to 1')."""
    statement, words = _statement(limit.rule), amount_words(limit, limit.amount)
    if isinstance(statement, Count):
        words += " " + _subject_words(ward, limit, statement)
    elif _subtracts_shifts(statement):
        words += " net"
    if limit.day is not None:
        place = "in the window from" if isinstance(statement, Count) else "on"
        words += f" {place} {day_words(ward.period.date_of(limit.day))}"
    return words + _easing_words(ward, limit)


def unknown_days_words(ward: Ward, limit: Limit) -> str:
    """Add that unknown days were counted, where a sum reaches more than her known days give."""
    count = _statement(limit.rule)
    if not (isinstance(count, Count) and limit.nurse and limit.is_minimum):
        return ""
    days = ward.period.days
    if count.window:
        reach = rules.overhang(count.parts)
        windows = count.window.ranges(ward.period, reach)
        window = next(window for window in windows if window.start == limit.day)
        days = range(window.start, window.stop + reach)
    is_known = Timeline(ward, ward.nurse_named[limit.nurse]).knows(days[0], days[-1])
    return "" if is_known else ", even if the unknown days all help"


def _subtracts_shifts(statement: Count | Staff) -> bool:
    return any(part.pattern and part.weight < 0 for part in statement.parts)


def _subject_words(ward: Ward, limit: Limit, count: Count) -> str:
    """Name what a count adds up, as in: days of N."""
    parts = [part for part in count.parts if not _is_in_limit(part)]
    is_daily = set(ward.period.days) <= set(limit.rule.days)
    on_days = "" if is_daily else " on the days that count"
    noun = "weekend" if limit.amount == 1 else "weekends"
    if count.measure == "weekends" and parts:
        shifts = frozenset.intersection(*parts[0].pattern)
        return f"whole {noun} of {shift_words(shifts, ward)}{on_days}"
    if count.measure.endswith(" weekends"):
        return f"days against {count.measure}"
    if parts and all((part.counts, part.weight) == ("weekends", 1) for part in parts):
        return f"{noun} with {shift_words(rules.shifts_in(count.parts), ward)}"
    if count.measure == "hours" and set(parts) == _paid_time(ward):
        return f"of paid time{on_days}"
    if count.measure == "count" and len(parts) == 1 and parts[0] == rules.Part(parts[0].pattern):
        pattern, noun = parts[0].pattern, "day" if limit.amount == 1 else "days"
        if len(pattern) == 1:
            return f"{noun} of {shift_words(pattern[0], ward)}{on_days}"
        if pattern:
            return f"of '{ShiftSpeller(ward).pattern(pattern)}'{on_days}"
    return "net in this sum" if _subtracts_shifts(count) else "in this sum"


def _paid_time(ward: Ward) -> set[rules.Part]:
    """Make the parts that a plain `hours` has."""
    paid = ward.minutes
    return {
        rules.Part((frozenset(code for code in paid if paid[code] == minutes),), minutes)
        for minutes in set(paid.values()) - {0}
    }


def _easing_words(ward: Ward, limit: Limit) -> str:
    """Say why the limit is not the number in the rule, if it is not."""
    rule, statement = limit.rule, _statement(limit.rule)
    up_to = (rule.soft.up_to if rule.soft else 0) or 0
    written = (statement.band.low if limit.is_minimum else statement.band.high) or 0
    written += _attributes_in_limit(ward, rule, limit.nurse, limit.day)
    eased = written + up_to * _unit(statement) * (-1 if limit.is_minimum else 1)
    causes = []
    if up_to:
        causes.append(f"with 'up to {up_to}'")
    if limit.amount != eased:
        is_shared_out = isinstance(statement, Count) and statement.pro_rata
        causes.append("pro rata" if is_shared_out else "as the history has already missed the band")
    return f" ({', and '.join(causes)})" if causes else ""
