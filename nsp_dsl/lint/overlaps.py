"""Shifts whose clock times overlap when one nurse has both, and the rosters that have them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from nsp_dsl.ward import clock
from nsp_dsl.ward.cycles import place_of
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Result, Roster
from nsp_dsl.ward.spelling import quote
from nsp_dsl.ward.words import day_words

_ALL_DAY = ((0, clock.DAY - 1), (0, clock.DAY))  # files write this for a shift with no fixed times


class Overlap(NamedTuple):
    """The shift `first` shares `minutes` with a `second` that comes `days_apart` days later."""

    first: str
    second: str
    days_apart: int
    minutes: int

    @property
    def cure(self) -> str:
        """The rule is soft, since a hard one might leave the ward no roster."""
        steps = [quote(self.first), *["any"] * (self.days_apart - 1), quote(self.second)]
        return f"correct their times, or add a rule such as 'forbid {' '.join(steps)} soft 100'"


def overlaps(ward: Ward) -> Iterator[Overlap]:
    """Yield the pairs of working shifts that overlap. The two halves of one duty are not a pair."""
    timed = (shift.code for shift in ward.shifts if shift.code in ward.duties)
    codes = [code for code in timed if ward.duties[code] not in _ALL_DAY]
    for first, second in product(codes, repeat=2):
        for days_apart in range(1, clock.days_spanned(ward.duties[first])):
            minutes = sum(
                clock.overlap(times, clock.on_day(later_times, days_apart))
                for times in ward.working_times[first]
                for later_times in ward.working_times[second]
            )
            if minutes and not (days_apart == 1 and (first, second) in ward.halves):
                yield Overlap(first, second, days_apart, minutes)


def with_overlaps(ward: Ward, result: Result) -> Result:
    """Add the warnings of `roster_overlaps` to a result, for its roster and its alternatives."""
    warnings = list(roster_overlaps(ward, result.roster)) if result.roster else []
    for number, alternative in enumerate(result.alternatives, 2):
        found = roster_overlaps(ward, alternative.roster) if alternative.roster else ()
        warnings += (
            replace(warning, message=f"in alternative {number}, {warning.message}")
            for warning in found
        )
    return replace(result, diagnostics=(*result.diagnostics, *warnings))


def roster_overlaps(ward: Ward, roster: Roster) -> Iterator[Diagnostic]:
    """Warn of each place where a nurse is on two shifts at once. No rule need forbid that."""
    spans = {shift.code: shift.span for shift in ward.shifts}
    starting: dict[str, list[Overlap]] = {}
    for overlap in overlaps(ward):
        for code in ward.holding[overlap.first]:
            starting.setdefault(code, []).append(overlap)
    for nurse in ward.nurses if starting else ():
        line = dict(enumerate((*nurse.history, *roster[nurse.name]), -len(nurse.history)))
        own = list(line.items())
        if ward.period.is_cyclic:
            for day in range(ward.period.length, ward.period.length + clock.NEARBY.stop):
                name, same_day = place_of(ward, nurse.name, day)
                line[day] = roster[name][same_day]
        for day, code in own:
            for overlap in starting.get(code, ()):
                later = day + overlap.days_apart
                if later >= 0 and line.get(later) in ward.holding[overlap.second]:
                    when, then = (day_words(ward.period.date_of(index)) for index in (day, later))
                    message = (
                        f"{nurse.name} has {code} on {when} and {line[later]} on {then}, "
                        f"which overlap by {clock.spell_hours(overlap.minutes)}"
                    )
                    main, *related = dict.fromkeys((spans[overlap.first], spans[overlap.second]))
                    yield Diagnostic(
                        "roster-overlap", message, main, overlap.cure, tuple(related), "warning"
                    )
