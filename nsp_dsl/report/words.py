"""Violations in plain words."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import assert_never

from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import spell_hours, spell_times
from nsp_dsl.ward.cycles import is_endless, place_of
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted, listing
from nsp_dsl.ward.pro_rata import band_for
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
            what = _quantity(found, statement.measure, unit_noun(statement.parts))
            relative = f", relative to {statement.share}" if statement.share else ""
            return f"{name} has {what} more than {violation.nurses[1]}{relative}"
        case rules.Average():
            what = _quantity(
                Fraction(round(found * 100), 100), statement.measure, unit_noun(statement.parts)
            )
            return f"The average over {counted(len(violation.nurses), 'nurse')} is {what}"
        case rules.Total():
            return _total_words(statement, violation, ward)
        case rules.Consecutive(shifts) if is_endless(ward, violation):
            what = f"{shift_words(shifts, ward)} on every day of the cycle, so the run never ends"
        case rules.Interval(shifts) if is_endless(ward, violation):
            what = f"no {shift_words(shifts, ward)} in the whole cycle"
        case rules.WeekendRuns(steps=steps) if is_endless(ward, violation):
            what = f"{shift_words(frozenset().union(*steps), ward)} on every weekend of the cycle"
        case rules.WeekendRuns(steps=steps):
            having = shift_words(frozenset().union(*steps), ward)
            what = f"{counted(int(found), 'weekend')} in a row with {having}"
            what += f" {stretch_words(days)}{_gap(violation, 'too few', 'too many')}"
        case rules.Count(measure="whole weekends" | "identical weekends"):
            flaw = "split" if statement.measure == "whole weekends" else "mixed"
            what = f"a {flaw} weekend, {held(name, days, ward, roster)}, {stretch_words(days)}"
        case rules.After(one_for_one=True):
            owed = shift_words(statement.required.pattern[0], ward)
            what = f"no day of {owed} in lieu of {day_words(days[0])}"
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


def unit_noun(parts: rules.Sum) -> str:
    """Name what a sum counts, if it is not of hours."""
    units = {part.counts for part in parts if part.pattern}
    return "weekend" if units == {"weekends"} else "kind" if units == {"kind"} else "day"


def missed_end(
    statement: rules.Count | rules.Total, violation: Violation, ward: Ward
) -> rules.Number:
    """Give the end of the band that a violation misses, as it is for that nurse and window."""
    band = statement.band
    if isinstance(statement, rules.Count) and statement.pro_rata:
        window = None
        if statement.window:
            first = ward.period.day_of(violation.days[0]) - statement.window.lead
            window = range(first, first + len(violation.days))
        band = band_for(statement, ward.nurse_named[violation.nurses[0]], ward.period, window)
    return (band.low if violation.short else band.high) or 0


def _total_words(total: rules.Total, violation: Violation, ward: Ward) -> str:
    if total.meetings:
        first, *others = violation.nurses
        when = f" {stretch_words(violation.days)}" if total.window else ""
        shifts = shift_words(rules.shifts_in(total.parts), ward)
        what = f"{counted(int(violation.found), 'day')} of {shifts}"
        return (
            f"{first} shares {what} with {' or '.join(others) or 'nobody'}{when}{_gap(violation)}"
        )
    among = f" among {violation.rule.who}" if violation.rule.who else ""
    return f"In total{among}, the roster has {_count_words(total, violation, ward)}"


def _count_words(count: rules.Count | rules.Total, violation: Violation, ward: Ward) -> str:
    parts, found = without_limit(count.parts), violation.found
    when = f" {stretch_words(violation.days)}" if count.window else ""
    patterns = list(dict.fromkeys(part.pattern for part in parts if part.pattern))
    noun = unit_noun(parts)
    is_days = noun == "weekend" or all(len(pattern) == 1 for pattern in patterns)
    subject = shift_words(rules.shifts_in(parts), ward)
    if not is_days and count.measure == "count":
        subject = " or ".join(f"'{ShiftSpeller(ward).pattern(pattern)}'" for pattern in patterns)
    if len(parts) < len(count.parts) or count.measure == "hours":
        end = missed_end(count, violation, ward)
        miss = _quantity(max(found - end, end - found), count.measure, noun if is_days else "time")
        if len(parts) < len(count.parts):
            return f"{miss} too {'few' if violation.short else 'many'} of {subject}{when}"
        side = "short" if violation.short else "over"
        return f"{spell_hours(found)} of {subject}{when}: {miss} {side}"
    if count.measure == "weekends":
        subject = shift_words(frozenset.intersection(*patterns[0]), ward) if patterns else subject
        what = f"{counted(int(found), 'whole weekend')} of {subject}"
    elif any(part.weight != 1 or part.attributes for part in parts):
        what = f"a total of {spell_number(found)} for {subject}"
    elif is_days:
        what = f"{counted(int(found), noun)} {'with' if noun == 'weekend' else 'of'} {subject}"
    else:
        what = f"{subject} {counted(int(found), 'time')}"
    return what + when + _gap(violation)


def held(name: str, days: Sequence[date], ward: Ward, roster: Roster) -> str:
    """Spell her shifts on these days. A later day shows what her requests leave her, or else ?."""
    row, history, booked = roster[name], ward.nurse_named[name].history, ward.bookings[name]

    def spelt(day: int) -> str:
        if ward.period.is_cyclic:
            line, same_day = place_of(ward, name, day)
            return roster[line][same_day]
        if day < -len(history):
            return "?"
        if day >= ward.period.length:
            return ShiftSpeller(ward).shifts(booked[day]) if day in booked else "?"
        return row[day] if day >= 0 else history[day]  # a negative day indexes from the end

    return " ".join(map(spelt, map(ward.period.day_of, days)))
