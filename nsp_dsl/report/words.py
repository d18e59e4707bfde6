"""Violations in plain words."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import assert_never

from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import spell_hours, spell_times
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted, listing
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.spelling import ShiftSpeller, spell_number
from nsp_dsl.ward.words import day_words, shift_words, stretch_words


def describe(violation: Violation, ward: Ward, roster: Roster) -> str:
    statement, days, found = violation.rule.statement, violation.days, violation.found
    name = violation.nurses[0] if violation.nurses else ""
    match statement:
        case rules.Staff():
            clock = f" at {spell_times(violation.times)}" if violation.times else ""
            duty = _duty_words(statement, violation, ward)
            return f"{day_words(days[0])}{clock} has {duty}{_gap(violation)}"
        case rules.Conditional(_, consequence):
            duty = _duty_words(consequence.staff, violation, ward)
            return f"{day_words(days[0])} meets the condition, but has {duty}"
        case rules.Balance():
            what = _quantity(found, statement.measure, "day")
            relative = f", relative to {statement.share}" if statement.share else ""
            return f"{name} has {what} more than {violation.nurses[1]}{relative}"
        case rules.Average():
            what = _quantity(Fraction(round(found * 100), 100), statement.measure, "day")
            return f"The average over {counted(len(violation.nurses), 'nurse')} is {what}"
        case rules.Together():
            what = f"{held(name, days, ward, roster)} {stretch_words(days)}"
            what += f" without {listing(violation.nurses[1:]) or 'a partner'}"
        case rules.Consecutive(shifts):
            what = f"a run of {counted(int(found), 'day')} of {shift_words(shifts, ward)}"
            what += f" {stretch_words(days[: int(found)])}{_gap(violation, 'too few', 'too many')}"
        case rules.Interval(shifts):
            what = f"a gap of {counted(int(found), 'day')} without {shift_words(shifts, ward)}"
            what += f" {stretch_words(days[: int(found)])}{_gap(violation, 'too few', 'too many')}"
        case rules.Count():
            what = _count_words(statement, violation, ward)
        case rules.Forbid() | rules.Avoid() | rules.After():
            what = f"{held(name, days, ward, roster)} {stretch_words(days)}"
        case rules.Ending():
            ending = f"{held(name, days, ward, roster)} {stretch_words(days)}"
            return f"{name} ends on {ending}, and cannot go on from there"
        case rules.Rest():
            rest = f"{spell_hours(found)} of rest" if found > 0 else "no rest"
            what = f"{rest} in {held(name, days, ward, roster)}"
            what += f" {stretch_words(days)}"
        case rules.LongRest():
            what = f"no rest longer than {spell_hours(found)} {stretch_words(days)}"
        case rules.Assign(shifts):
            what = f"{held(name, days, ward, roster)} {stretch_words(days)}"
            what += f", not {shift_words(shifts, ward)}"
        case _:
            assert_never(statement)
    return f"{name} has {what}"


def _gap(violation: Violation, under: str = "short", over: str = "over") -> str:
    return f": {violation.earlier + violation.amount} {under if violation.short else over}"


def _quantity(number: rules.Number, measure: str, noun: str) -> str:
    if measure == "hours":
        return spell_hours(number)
    return f"{spell_number(number)} {noun}{'' if number == 1 else 's'}"


def _duty_words(staff: rules.Staff, violation: Violation, ward: Ward) -> str:
    among = f" among {violation.rule.who}" if violation.rule.who else ""
    duty = shift_words(rules.shifts_in(without_limit(staff.parts)), ward)
    if rules.plain_shifts(staff.parts) is not None:
        return f"{counted(int(violation.found), 'nurse')} on {duty}{among}"
    if len(without_limit(staff.parts)) < len(staff.parts):
        return f"too {'few' if violation.short else 'many'} on {duty}{among}"
    return f"a total of {spell_number(violation.found)} on {duty}{among}"


def without_limit(parts: rules.Sum) -> rules.Sum:
    """Without what the sum is compared with."""
    return tuple(part for part in parts if part.weight >= 0)


def _count_words(count: rules.Count, violation: Violation, ward: Ward) -> str:
    parts, found = without_limit(count.parts), violation.found
    when = f" {stretch_words(violation.days)}" if count.window else ""
    patterns = list(dict.fromkeys(part.pattern for part in parts if part.pattern))
    is_days = all(len(pattern) == 1 for pattern in patterns)
    subject = shift_words(rules.shifts_in(parts), ward)
    if not is_days and count.measure == "count":
        subject = " or ".join(f"'{ShiftSpeller(ward).pattern(pattern)}'" for pattern in patterns)
    if len(parts) < len(count.parts) or count.measure == "hours":
        end = count.band.low if violation.short else count.band.high
        miss = _quantity(
            max(found - (end or 0), (end or 0) - found), count.measure, "day" if is_days else "time"
        )
        if len(parts) < len(count.parts):
            return f"{miss} too {'few' if violation.short else 'many'} of {subject}{when}"
        side = "short" if violation.short else "over"
        return f"{spell_hours(found)} of {subject}{when}: {miss} {side}"
    if count.measure == "weekends":
        what = f"{counted(int(found), 'whole weekend')} of {subject}"
    elif any(part.weight != 1 or part.attributes for part in parts):
        what = f"a total of {spell_number(found)} for {subject}"
    elif is_days:
        what = f"{counted(int(found), 'day')} of {subject}"
    else:
        what = f"{subject} {counted(int(found), 'time')}"
    return what + when + _gap(violation)


def held(name: str, days: Sequence[date], ward: Ward, roster: Roster) -> str:
    """Spell her shifts on these days. A later day shows what her requests leave her, or else ?."""
    row, history, booked = roster[name], ward.nurse_named[name].history, ward.bookings[name]

    def spelt(day: int) -> str:
        if day >= ward.period.length:
            return ShiftSpeller(ward).shifts(booked[day]) if day in booked else "?"
        return row[day] if day >= 0 else history[day]  # a negative day indexes from the end

    return " ".join(map(spelt, map(ward.period.day_of, days)))
