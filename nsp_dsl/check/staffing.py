"""Checks `staff`, `apart`, `together` and `if`, which speak of who is on duty on a day.

A nurse who is not on the staff that day counts as off.
"""

from collections.abc import Iterator
from datetime import date

from nsp_dsl.check.lines import Miss, RosterLine, outside
from nsp_dsl.ward import clock
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import (
    Conditional,
    Number,
    Rule,
    Shifts,
    Staff,
    Sum,
    Test,
    Together,
    plain_shifts,
)


def misses_by_shift(ward: Ward, roster: Roster, rule: Rule, staff: Staff) -> Iterator[Miss]:
    """Find the days on which the sum over the rule's nurses is out of the band."""
    for day in rule.days:
        found = _on_duty(ward, roster, Test(staff, rule.nurses), day)
        amount, short = outside(staff.band, found, found)
        if amount:
            yield Miss(rule.nurses, (day,), found, amount, short)


def _on_duty(ward: Ward, roster: Roster, test: Test, day: int) -> Number:
    """Add up what a staffing test counts on one day."""
    if (shifts := plain_shifts(test.staff.parts)) is not None:  # a quick path for head counts
        return sum([roster[name][day] in shifts for name in test.nurses])
    return sum(
        ward.nurse_named[name].worth(part)
        for name in test.nurses
        for part in test.staff.parts
        if part.is_on(day) and (not part.pattern or roster[name][day] in part.pattern[0])
    )


def misses_by_clock(
    ward: Ward, lines: list[RosterLine], rule: Rule, staff: Staff
) -> Iterator[Miss]:
    """Find the stretches of the rule's hours in which those at work are out of the band.

    No shift starts or ends within a stretch, so its first moment stands for all of it.
    """
    assert staff.during
    sets = [part.pattern[0] for part in staff.parts if part.pattern]
    duties = [times for shifts in sets for own in ward.times_of(shifts).values() for times in own]
    for day in rule.days:
        for times in clock.stretches(staff.during, duties):
            moment = clock.on_day(times, day)[0]
            parts = tuple(part for part in staff.parts if part.is_on(day))
            least, most = _at_work(ward, lines, parts, moment)
            units, short = outside(staff.band, least, most)
            earlier = 0
            if day < 0:  # a stretch from the last period's last days that runs into this one
                past = [line.past() for line in lines]
                earlier, _ = outside(staff.band, *_at_work(ward, past, parts, moment))
            if units > earlier:
                found = most if short else least
                yield Miss(rule.nurses, (day,), found, units - earlier, short, times, earlier)


def _at_work(ward: Ward, lines: list[RosterLine], parts: Sum, moment: int) -> tuple[Number, Number]:
    """Find the least and the most that the sum can be at this moment, over all unknown days."""
    least: Number = 0
    most: Number = 0
    for part in parts:
        covering = _covering(ward, part.pattern[0], moment) if part.pattern else None
        for line in lines:
            worth = line.nurse.worth(part)
            ends = [worth if is_present else 0 for is_present in _present(line, covering)]
            least, most = least + min(ends), most + max(ends)
    return least, most


def _covering(ward: Ward, shifts: Shifts, moment: int) -> list[tuple[int, date, str]]:
    """List the days and shifts that put a nurse at work at this moment."""
    found = []
    for code, stretches in ward.times_of(shifts).items():
        for day in (moment // clock.DAY + offset for offset in clock.NEARBY):
            if any(start <= moment - day * clock.DAY < end for start, end in stretches):
                found.append((day, ward.period.date_of(day), code))
    return found


def _present(line: RosterLine, covering: list[tuple[int, date, str]] | None) -> tuple[bool, bool]:
    """Tell whether a nurse is at work: for certain, and possibly. A plain number always counts."""
    if covering is None:
        return True, True
    certain = possible = False
    for day, when, code in covering:
        if line.nurse.first <= when <= line.nurse.last:
            certain |= line.get(day) == code
            possible |= day not in line or line[day] == code
    return certain, possible


def together_misses(ward: Ward, roster: Roster, rule: Rule, together: Together) -> Iterator[Miss]:
    """Find the days on which a nurse has one of the shifts, and no partner has the same."""
    for name, partners in together.partners:
        for day in rule.days:
            code = roster[name][day]
            if code in together.shifts and any(
                all(roster[other][day] not in ward.holding[shift.code] for other in partners)
                for shift in ward.contents[code].picked_by(together.shifts)
            ):
                yield Miss((name, *partners), (day,), 1, 1)


def conditional_misses(
    ward: Ward, roster: Roster, rule: Rule, conditional: Conditional
) -> Iterator[Miss]:
    """Find the days on which the condition holds and the consequence does not."""
    condition, consequence = conditional.condition, conditional.consequence
    for day in rule.days:
        tested = _on_duty(ward, roster, condition, day)
        found = _on_duty(ward, roster, consequence, day)
        condition_missed_by, _ = outside(condition.staff.band, tested, tested)
        consequence_missed_by, short = outside(consequence.staff.band, found, found)
        if consequence_missed_by and not condition_missed_by:
            nurses = tuple(dict.fromkeys((*condition.nurses, *consequence.nurses)))
            yield Miss(nurses, (day,), found, 1, short)
