"""Lowers `staff`, `apart`, `together` and `if`, which speak of who is on duty on a day.

Staffing by shift is one linear tally a day. Staffing by the clock is one for each stretch of the
day in which no shift starts or ends. `together` and `if` forbid, or price, single terms.
"""

from collections.abc import Iterator
from itertools import product

from nsp_dsl.lowering.sums import Terms
from nsp_dsl.lowering.tally import (
    Cell,
    Fails,
    Origin,
    Tally,
    Weighted,
    banded,
    continued,
    never,
    units_outside,
    with_benefit_of_doubt,
    within,
)
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward import clock
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Conditional, Part, Rule, Shifts, Staff, Test, Times, Together


def _on_duty(ward: Ward, test: Test, day: int) -> Weighted:
    """Make the sum that a staffing test counts on one day."""
    return [
        (worth, (Cell(name, day, part.pattern[0]),) if part.pattern else ())
        for part in test.staff.parts
        if part.is_on(day)
        for name in test.nurses
        if (worth := ward.nurse_named[name].worth(part))
    ]


def by_shift(ward: Ward, rule: Rule, staff: Staff) -> Iterator[Tally]:
    """Hold each day's sum over the rule's nurses to the band."""
    for day in rule.days:
        terms = _on_duty(ward, Test(staff, rule.nurses), day)
        yield banded(Origin(rule, None, day), terms, staff.band, rule.soft)


def by_clock(ward: Ward, rule: Rule, timelines: list[Timeline], staff: Staff) -> Iterator[Tally]:
    """Hold the sum over those at work to the band, in every stretch of the rule's hours."""
    assert staff.during
    sets = {part.pattern[0] for part in staff.parts if part.pattern}
    duties = [times for shifts in sets for own in ward.times_of(shifts).values() for times in own]
    for stretch in clock.stretches(staff.during, duties):
        covering = {shifts: codes_covering(ward, shifts, stretch) for shifts in sets}
        for day in rule.days:
            parts = [part for part in staff.parts if part.is_on(day)]
            shifts_by_day = {
                shifts: {day + offset: codes for offset, codes in by_offset.items()}
                for shifts, by_offset in covering.items()
            }
            sure: Weighted = []
            doubtful: Weighted = []
            for part, timeline in product(parts, timelines):
                at_work = _at_work(timeline, part, shifts_by_day)
                sure += at_work.sure
                doubtful += at_work.doubtful
            earlier = 0
            if day < 0:  # a stretch from the last period's last days that runs into this one
                ranges = [
                    timeline.settled_range(*_at_work(timeline.past(), part, shifts_by_day))
                    for part, timeline in product(parts, timelines)
                ]
                least, most = sum(low for low, _ in ranges), sum(high for _, high in ranges)
                earlier = units_outside(staff.band, least, most)
            origin = Origin(rule, None, day)
            yield from continued(
                with_benefit_of_doubt(origin, sure, doubtful, staff.band, rule.soft), earlier
            )


def codes_covering(ward: Ward, shifts: Shifts, stretch: Times) -> dict[int, Shifts]:
    """Find the codes that put a nurse on one of the shifts in a stretch, by days from its own.

    A night shift from the day before can cover the stretch too.
    """
    return {
        offset: frozenset(
            code
            for code, own in ward.times_of(shifts).items()
            if any(clock.overlap(clock.on_day(times, offset), stretch) for times in own)
        )
        for offset in clock.NEARBY
    }


def _at_work(
    timeline: Timeline, part: Part, shifts_by_day: dict[Shifts, dict[int, Shifts]]
) -> Terms:
    """Make the terms that one nurse adds to a part's sum, in a stretch that these shifts cover."""
    worth = timeline.nurse.worth(part)
    if not part.pattern:
        return Terms([(worth, ())], [])
    counted = shifts_by_day[part.pattern[0]]
    days = [day for day, codes in counted.items() if codes and day in timeline.employed]
    cells = [timeline.cell(day, counted[day]) for day in days if day in timeline.known]
    # Each term excludes the cells before its own, so that a nurse counts once.
    negations = [timeline.negated(cell) for cell in cells]
    sure: Weighted = [(worth, (*negations[:index], cell)) for index, cell in enumerate(cells)]
    has_unknown_day = len(cells) < len(days)
    return Terms(sure, [(worth, tuple(negations))] if has_unknown_day else [])


def shared_shifts(ward: Ward, together: Together) -> dict[tuple[Shifts, ...], Shifts]:
    """Group a nurse's codes by what they ask of her partners: someone in each of these sets."""
    groups: dict[tuple[Shifts, ...], Shifts] = {}
    for code, cell in ward.contents.items():
        if code in together.shifts:
            asked = tuple(ward.holding[shift.code] for shift in cell.picked_by(together.shifts))
            groups[asked] = groups.get(asked, frozenset()) | {code}
    return groups


def lower_together(ward: Ward, rule: Rule, together: Together) -> Iterator[Tally]:
    """Forbid that a nurse has one of the shifts while none of her partners has the same."""
    groups = shared_shifts(ward, together)
    for name, partners in together.partners:
        for day in rule.days:
            for asked, codes in groups.items():
                elsewhere = [
                    tuple(Cell(other, day, ward.every - shifts) for other in partners)
                    for shifts in asked
                ]
                # On a double shift, one half without a partner is enough.
                alone = (Fails(tuple(map(Fails, elsewhere))),) if elsewhere[1:] else elsewhere[0]
                yield never(Origin(rule, name, day), (Cell(name, day, codes), *alone), rule.soft)


def lower_conditional(ward: Ward, rule: Rule, conditional: Conditional) -> Iterator[Tally]:
    """Forbid, on each day, that the condition holds and the consequence fails."""
    for day in rule.days:
        condition, consequence = (
            within(_on_duty(ward, test, day), test.staff.band)
            for test in (conditional.condition, conditional.consequence)
        )
        yield never(Origin(rule, None, day), (*condition, Fails(consequence)), rule.soft)
