"""What rules need to know about shifts' times and hours, and the errors where it is missing."""

from collections.abc import Iterable, Iterator
from itertools import product, starmap

from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import clock
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.model import OFF, Contents, Shift, Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Shifts, Times

_EXAMPLES = {"time": "time: 08:30-17:00", "hours": "hours: 7.5"}


def read_times(node: Node) -> Times:
    times = clock.parse_times(node.text)
    if times is None or times[1] - times[0] > clock.DAY:
        message = f"{node.text} is not a stretch of one day on the clock"
        raise mistake("bad-time", message, node.span, "write times as in 07:00-15:00")
    return times


class Clocks:
    def __init__(self, ward: Ward, findings: Findings) -> None:
        self._ward, self._findings = ward, findings

    def need_times(self, shifts: Shifts, span: Span) -> None:
        """Raise unless those that `Ward.times_of` would count for this set have their times."""
        counted = (
            shift
            for shift in self._ward.shifts_picked(shifts)
            if shift.is_work or (shift.on_call and OFF not in shifts)
        )
        self._need("time", (shift for shift in counted if shift.time is None), span)

    def shifts(self, node: Node) -> Shifts:
        """Those of `starting before 07:00` or `longer than 13h`."""
        (limit,), ward = node.children, self._ward
        if node.kind == "starting":
            self.need_times(ward.work, node.span)
            at = clock.parse_clock(limit.text)
            if at is None:
                message = f"{limit.text} is not a time of day"
                raise mistake("bad-time", message, limit.span, "write it as in 07:00")
            return ward.cells_with(
                lambda each: each.is_work and each.time and each.time[0] < at and not each.continues
            )
        longest = limit.minutes()
        return frozenset(code for code, length in self._lengths(node.span) if length > longest)

    def _lengths(self, span: Span) -> Iterator[tuple[str, int]]:
        """Yield each code's time at work, and again with each second half that can follow it."""
        ward, paid = self._ward, self._paid_lengths(span)
        timed = {code: clock.length(times) for code, times in ward.working_times.items()}
        for code, cell in ward.contents.items():
            yield code, timed.get(code, 0) + sum(paid.get(each.code, 0) for each in cell.shifts)
        for first, second in ward.halves:
            if first in timed and second in timed:
                between = ward.duties[second][0] + clock.DAY - ward.duties[first][1]
                yield first, timed[first] + between + timed[second]

    def _paid_lengths(self, span: Span) -> dict[str, int]:
        """Of the regular shifts that have `hours` but no `time`. Any other must have its time."""
        lengths = {}
        untimed = [shift for shift in self._ward.shifts if shift.is_work and not shift.time]
        for shift in untimed:
            if not shift.on_request and shift.paid_minutes is not None:
                lengths[shift.code] = shift.paid_minutes
                message = f"{shift.code} has no 'time', so 'longer than' goes by its paid hours"
                hint = f"add it under 'shifts', as in '{_EXAMPLES['time']}'"
                self._findings.warn("shift-untimed", message, shift.span, hint)
        self._need("time", (shift for shift in untimed if shift.code not in lengths), span)
        return lengths

    def minutes(self, shifts: Shifts, during: Times | None, span: Span) -> dict[int, Shifts]:
        """The codes by the paid minutes of these shifts, or their clock time in a daily stretch."""
        ward, picked = self._ward, self._ward.shifts_picked(shifts)
        unpaid = [shift.code for shift in picked if shift.on_call and not shift.minutes]
        if picked and len(unpaid) == len(picked):
            message = f"{listing(unpaid)} is standby with no 'hours', so it adds nothing here"
            hint = "give it 'hours' under 'shifts', or count its days with 'count'"
            self._findings.warn("shift-untimed", message, span, hint)
        if during is None:
            self._need("hours", (s for s in picked if s.is_work and s.minutes is None), span)
            minutes = {
                code: sum(shift.minutes or 0 for shift in cell.picked_by(shifts))
                for code, cell in ward.contents.items()
            }
        else:
            self.need_times(shifts, span)
            daily = [clock.on_day(during, day) for day in clock.NEARBY]
            minutes = {
                code: sum(starmap(clock.overlap, product(self._paid_times(cell, shifts), daily)))
                for code, cell in ward.contents.items()
            }
        values = sorted(set(minutes.values()) - {0})
        return {at: frozenset(code for code in minutes if minutes[code] == at) for at in values}

    @staticmethod
    def _paid_times(cell: Contents, shifts: Shifts) -> tuple[Times, ...]:
        """As `Ward.times_of`, but without standby that has no hours."""
        return clock.merged(
            times
            for shift in cell.picked_by(shifts)
            if shift.is_work or (shift.on_call and shift.minutes and OFF not in shifts)
            for times in shift.stretches
        )

    def _need(self, key: str, lacking: Iterable[Shift], span: Span) -> None:
        """A shift that is only given on request, such as a course, may do without."""
        hint = f"add it under 'shifts', as in '{_EXAMPLES[key]}'"
        regular = []
        for shift in lacking:
            if shift.on_request:
                message = f"{shift.code} has no '{key}', so rules on {key} take it as a day off"
                self._findings.warn("shift-untimed", message, shift.span, hint)
            else:
                regular.append(shift)
        if regular:
            message = f"this needs the '{key}' of {listing(shift.code for shift in regular)}"
            raise mistake("missing-time", message, span, hint, regular[0].span)
