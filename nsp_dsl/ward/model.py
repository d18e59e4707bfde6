"""A ward: its period, shifts, nurses and rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import product
from typing import NamedTuple

from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.layout import StatedLayout
from nsp_dsl.ward.outlook import Bookings, Outlook, firm_requests, shifts_left
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.rules import Counter, Number, Part, Rule, Shifts, Times

OFF = "off"


@dataclass(frozen=True, slots=True)
class Shift:
    code: str
    span: Span
    name: str = ""
    time: Times | None = None
    paid_minutes: int | None = None
    leave: bool = False
    on_request: bool = False
    aliases: tuple[str, ...] = ()
    continues: tuple[str, ...] = ()  # the shifts of the day before whose second half this is

    @property
    def minutes(self) -> int | None:
        """Its paid time: as given, or else all of its clock time."""
        if self.paid_minutes is None and self.time:
            return self.time[1] - self.time[0]
        return self.paid_minutes


PLAIN_DAY_OFF = Shift(OFF, Span(""))


@dataclass(frozen=True, slots=True)
class Nurse:
    name: str
    span: Span
    groups: tuple[str, ...] = ()
    first: date = date.min
    last: date = date.max
    numbers: Mapping[str, Number] = field(default_factory=dict)  # attributes such as `fte`
    links: Mapping[str, str] = field(default_factory=dict)  # attributes such as `mentor`
    history: tuple[str, ...] = ()  # oldest first, ending the day before the period
    history_span: Span | None = None

    def worth(self, part: Part) -> Number:
        """What one match of a sum's part counts for this nurse."""
        if part.nurses is not None and self.name not in part.nurses:
            return 0
        worth = part.weight
        for attribute in part.attributes:
            worth *= self.numbers.get(attribute, 0)
        return worth


class Name(NamedTuple):
    text: str
    kind: str
    span: Span


@dataclass(frozen=True)
class Ward:
    """Everything needed to make or check a roster. Get one from `load`."""

    name: str
    period: Period
    shifts: tuple[Shift, ...]  # without the plain day off
    nurses: tuple[Nurse, ...]
    rules: tuple[Rule, ...] = ()
    counters: tuple[Counter, ...] = ()
    unused: tuple[Name, ...] = ()  # names that no rule mentions
    blank: str | None = None  # what an empty cell of a roster means
    timezone: str | None = None
    language: str = "en"
    day_off: Shift = PLAIN_DAY_OFF
    warnings: tuple[Diagnostic, ...] = ()
    files: tuple[str, ...] = ()  # the ward file, and the rosters and sheets that it reads
    layout: StatedLayout = field(default_factory=StatedLayout)
    outlook: Outlook = field(default_factory=Outlook)

    @cached_property
    def codes(self) -> tuple[str, ...]:
        """Everything that a roster's cell can hold."""
        return (*(shift.code for shift in self.shifts), OFF)

    @property
    def size(self) -> int:
        """Nurses times days times shifts."""
        return len(self.nurses) * self.period.length * len(self.codes)

    @cached_property
    def every(self) -> Shifts:
        return frozenset(self.codes)

    @cached_property
    def work(self) -> Shifts:
        return frozenset(shift.code for shift in self.shifts if not shift.leave)

    @cached_property
    def duties(self) -> Mapping[str, Times]:
        """The clock times of the working shifts that have them."""
        return {shift.code: shift.time for shift in self.shifts if shift.time and not shift.leave}

    @cached_property
    def halves(self) -> frozenset[tuple[str, str]]:
        """Pairs of shifts that are one duty when they follow each other."""
        return frozenset((first, shift.code) for shift in self.shifts for first in shift.continues)

    @cached_property
    def priorities(self) -> tuple[int, ...]:
        """Highest first; never empty."""
        found = {rule.soft.priority for rule in self.rules if rule.soft}
        return tuple(sorted(found or {1}, reverse=True))

    @cached_property
    def code_for(self) -> Mapping[str, str]:
        """The code behind each code and alias."""
        every = (*self.shifts, self.day_off)
        return {name: shift.code for shift in every for name in (shift.code, *shift.aliases)}

    @cached_property
    def nurse_named(self) -> Mapping[str, Nurse]:
        return {nurse.name: nurse for nurse in self.nurses}

    @cached_property
    def bookings(self) -> Mapping[str, Bookings]:
        """By nurse. A day stays unknown if its requests collide, or if she is not on the staff."""
        left: dict[str, dict[int, Shifts]] = {nurse.name: {} for nurse in self.nurses}
        for request in firm_requests(self.outlook.requests):
            shifts = shifts_left(request, self.every)
            for name, day in product(left.keys() & request.nurses, request.days):
                nurse = self.nurse_named[name]
                if nurse.first <= self.period.date_of(day) <= nurse.last:
                    left[name][day] = left[name].get(day, self.every) & shifts
        return {
            name: {day: shifts for day, shifts in own.items() if shifts and shifts != self.every}
            for name, own in left.items()
        }

    def __repr__(self) -> str:
        return f"<Ward {self.name!r}: {self.period}, {len(self.nurses)} nurses>"
