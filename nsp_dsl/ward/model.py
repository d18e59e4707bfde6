"""A ward: its period, shifts, posts, nurses and rules."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import product
from typing import NamedTuple

from nsp_dsl.ward import clock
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
    time: Times | None = None  # from its first start to its last end
    paid_minutes: int | None = None
    leave: bool = False
    on_request: bool = False
    aliases: tuple[str, ...] = ()
    continues: tuple[str, ...] = ()  # the shifts of the day before whose second half this is
    pieces: tuple[Times, ...] = ()  # of a split shift, in order
    beside: tuple[str, ...] = ()  # the shifts on top of which it may be worked
    on_call: bool = False
    needs_post: bool = False

    @property
    def is_work(self) -> bool:
        return not (self.leave or self.on_call or self.code == OFF)

    @property
    def stretches(self) -> tuple[Times, ...]:
        return self.pieces or ((self.time,) if self.time else ())

    @property
    def minutes(self) -> int | None:
        """Its paid time: as given, or else all of its clock time. Standby is unpaid unless said."""
        if self.paid_minutes is None and self.on_call:
            return 0
        if self.paid_minutes is None and self.time:
            return clock.length(self.stretches)
        return self.paid_minutes


PLAIN_DAY_OFF = Shift(OFF, Span(""))


@dataclass(frozen=True, slots=True)
class Post:
    """A role within a shift, such as that of the charge nurse."""

    code: str
    span: Span
    shifts: tuple[str, ...]  # on which it is held
    name: str = ""
    aliases: tuple[str, ...] = ()
    holders: frozenset[str] | None = None  # the nurses who may hold it; None for anyone
    groups: frozenset[str] = frozenset()  # the names that chose them


@dataclass(frozen=True, slots=True)
class Contents:
    """What a cell with this code holds: one or more shifts, and at most one post."""

    code: str
    shifts: tuple[Shift, ...]
    singly: tuple[str, ...]  # for each shift, the code that it would have by itself, with the post
    post: Post | None = None
    aliases: tuple[str, ...] = ()

    def post_on(self, shift: Shift) -> Post | None:
        return self.post if self.post and shift.code in self.post.shifts else None

    def picked_by(self, codes: Shifts) -> tuple[Shift, ...]:
        """Its shifts that a set of codes speaks of: those that it would match by themselves.

        So `work` picks only D from `D+OC`. A set that matches just the whole picks them all.
        """
        pairs = zip(self.shifts, self.singly, strict=True)
        picked = tuple(shift for shift, code in pairs if code in codes)
        return picked or (self.shifts if self.code in codes else ())

    @property
    def in_order(self) -> tuple[Shift, ...]:
        """Its working shifts by the clock; or all of its shifts, if none of those has a time."""
        timed = (shift for shift in self.shifts if shift.is_work and shift.time)
        return tuple(sorted(timed, key=lambda shift: shift.stretches)) or self.shifts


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
    carried_span: Span | None = None  # her line under `carried`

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
    posts: tuple[Post, ...] = ()
    combinations: tuple[Contents, ...] = ()  # every cell that is more than one of the `shifts`
    rotation: tuple[str, ...] = ()  # every nurse, if each goes on to the next one's line

    @cached_property
    def contents(self) -> Mapping[str, Contents]:
        """By code: the shifts in their order, then their combinations, and last the day off."""
        *singles, off = (
            Contents(shift.code, (shift,), (shift.code,), None, shift.aliases)
            for shift in (*self.shifts, self.day_off)
        )
        return {each.code: each for each in (*singles, *self.combinations, off)}

    @cached_property
    def codes(self) -> tuple[str, ...]:
        """Everything that a roster's cell can hold."""
        return tuple(self.contents)

    @property
    def size(self) -> int:
        """Nurses times days times shifts."""
        return len(self.nurses) * self.period.length * len(self.codes)

    @cached_property
    def every(self) -> Shifts:
        return frozenset(self.codes)

    def cells_with(self, is_wanted: Callable[[Shift], object]) -> Shifts:
        """The codes that hold some such shift."""
        cells = self.contents.values()
        return frozenset(cell.code for cell in cells if any(map(is_wanted, cell.shifts)))

    @cached_property
    def work(self) -> Shifts:
        return self.cells_with(lambda shift: shift.is_work)

    @cached_property
    def standby(self) -> Shifts:
        return self.cells_with(lambda shift: shift.on_call)

    @cached_property
    def on_request(self) -> Shifts:
        return self.cells_with(lambda shift: shift.on_request)

    @cached_property
    def holding(self) -> Mapping[str, Shifts]:
        """What each code matches in a rule: every code that holds all that it holds."""
        with_shift: dict[str, set[str]] = defaultdict(set)
        for cell in self.contents.values():
            for shift in cell.shifts:
                with_shift[shift.code].add(cell.code)
        return {
            code: frozenset(
                other
                for other in set.intersection(*(with_shift[shift.code] for shift in cell.shifts))
                if cell.post is None or self.contents[other].post is cell.post
            )
            for code, cell in self.contents.items()
        }

    def with_post(self, shifts: Shifts, post: Post) -> Shifts:
        """The codes of `SHIFTS as POST`."""
        return frozenset(
            cell.code
            for cell in self.combinations
            if cell.post is post and cell.code in shifts
            if any(map(cell.post_on, cell.picked_by(shifts)))
        )

    def code_with(self, shifts: Iterable[Shift], post: Post | None) -> str | None:
        """The code that holds just these, if the ward has one."""
        return self._by_contents.get((frozenset(shift.code for shift in shifts), post))

    @cached_property
    def _by_contents(self) -> Mapping[tuple[Shifts, Post | None], str]:
        cells = self.contents.values()
        return {(frozenset(s.code for s in cell.shifts), cell.post): cell.code for cell in cells}

    def without_post(self, code: str) -> str:
        return self.code_with(self.contents[code].shifts, None) or code

    def joined(self, code: str, other: str) -> str | None:
        """The code that holds all that these two hold, if one nurse can have that on one day."""
        one, two = self.contents[code], self.contents[other]
        if one.post and two.post and one.post is not two.post:
            return None
        return self.code_with((*one.shifts, *two.shifts), one.post or two.post)

    def shifts_picked(self, codes: Shifts) -> list[Shift]:
        """The ward's shifts that a set of codes speaks of, in order."""
        cells = self.contents.values()
        picked = {shift.code for cell in cells for shift in cell.picked_by(codes)}
        return [shift for shift in self.shifts if shift.code in picked]

    def times_of(self, codes: Shifts) -> Mapping[str, tuple[Times, ...]]:
        """By code: when a nurse who has it is on one of the shifts that this set speaks of.

        Standby counts only where it is asked for, and not in `any`, `free` or `not N`.
        """
        if codes not in self._times:
            found = {
                code: clock.merged(
                    times
                    for shift in cell.picked_by(codes)
                    if shift.is_work or (shift.on_call and OFF not in codes)
                    for times in shift.stretches
                )
                for code, cell in self.contents.items()
            }
            self._times[codes] = {code: times for code, times in found.items() if times}
        return self._times[codes]

    @cached_property
    def _times(self) -> dict[Shifts, Mapping[str, tuple[Times, ...]]]:
        return {}

    @cached_property
    def working_times(self) -> Mapping[str, tuple[Times, ...]]:
        """The stretches of work in each code that has any, in order."""
        return self.times_of(self.work)

    @cached_property
    def duties(self) -> Mapping[str, Times]:
        """The first start and the last end of each code's `working_times`."""
        return {code: (times[0][0], times[-1][1]) for code, times in self.working_times.items()}

    @cached_property
    def minutes(self) -> Mapping[str, int]:
        """The paid time of each code."""
        cells = self.contents.values()
        return {cell.code: sum(shift.minutes or 0 for shift in cell.shifts) for cell in cells}

    @cached_property
    def halves(self) -> frozenset[tuple[str, str]]:
        """Pairs of codes that are one duty when they follow each other."""
        lasts = {code: cell.in_order[-1].code for code, cell in self.contents.items()}
        return frozenset(
            (first, second)
            for second, cell in self.contents.items()
            if (continued := cell.in_order[0].continues)
            for first, last in lasts.items()
            if last in continued
        )

    @cached_property
    def priorities(self) -> tuple[int, ...]:
        """Highest first; never empty."""
        found = {rule.soft.priority for rule in self.rules if rule.soft}
        return tuple(sorted(found or {1}, reverse=True))

    @cached_property
    def code_for(self) -> Mapping[str, str]:
        """The code behind each code and alias."""
        # The ward's own names come first, as hints list only the first few.
        cells = sorted(self.contents.values(), key=lambda cell: bool(cell.post or cell.shifts[1:]))
        return {name: cell.code for cell in cells for name in (cell.code, *cell.aliases)}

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
