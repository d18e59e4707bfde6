"""Which of a nurse's days are known, and how to make terms about them.

A day is known if it lies in the period or in her history, and she is on the staff that day. Any
other day is unknown, and never makes a violation. But a later day is *booked* if her firm requests
leave it only some shifts. It has no cell: what it means for a term is settled as the term is made.

In a cyclic ward every day is known, and none is history. `cycles` folds them onto the period.
"""

from collections.abc import Iterable
from copy import copy
from typing import cast

from nsp_dsl.lowering.tally import Cell, Weighted, gains, losses
from nsp_dsl.ward.cycles import ring_from
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.rules import Number, Pattern, Shifts

Cells = tuple[Cell, ...]


class Timeline:
    """One nurse's days, numbered from 0 at the period's start."""

    def __init__(self, ward: Ward, nurse: Nurse) -> None:
        self.nurse, self.name = nurse, nurse.name
        self.every = ward.every
        self.employed = range(ward.period.day_of(nurse.first), ward.period.day_of(nurse.last) + 1)
        self.known = range(
            max(-len(nurse.history), self.employed.start),
            min(ward.period.length, self.employed.stop),
        )
        self.edge = ward.period.length  # the first day after the period
        self.booked = ward.bookings[nurse.name]
        self.line_length = ward.period.length
        self.ring: tuple[str, ...] = ()  # in a cyclic ward, the lines that she works in turn
        if ward.period.is_cyclic:
            self.ring = ring_from(ward, nurse.name)
            self.known, self.edge = self.employed, self.employed.stop

    @property
    def ring_length(self) -> int:
        """After how many days her shifts repeat; 0 if they do not."""
        return len(self.ring) * self.line_length

    @property
    def meets_bookings(self) -> bool:
        """Whether she has booked days, and is on the staff at the period's end."""
        return bool(self.booked) and self.edge - 1 in self.known

    def options(self, day: int) -> Shifts:
        """Return the shifts that a day which is not known could hold."""
        return self.booked.get(day, self.every)

    def knows(self, first: int, last: int) -> bool:
        """Tell whether every day from `first` to `last` is known."""
        return first in self.known and last in self.known

    def cell(self, day: int, shifts: Shifts) -> Cell:
        return Cell(self.name, day, shifts)

    def run(self, first: int, last: int, shifts: Shifts) -> Cells:
        """Make the term "she has one of `shifts` on every day from `first` to `last`".

        Days after the period are left out, and so are those that only repeat others.
        """
        if self.ring:
            first = max(first, last + 1 - self.ring_length)
        days = range(first, min(last + 1, self.edge))
        return tuple(Cell(self.name, day, shifts) for day in days)

    def match(self, start: int, pattern: Pattern) -> Cells:
        """Make the term "the pattern matches from `start`", leaving out steps on unknown days."""
        steps = enumerate(pattern, start)
        return tuple(Cell(self.name, day, shifts) for day, shifts in steps if day in self.known)

    def decides(self, start: int, pattern: Pattern) -> bool:
        """Tell whether the pattern is sure to match from `start` if its known days do."""
        last = start + len(pattern) - 1
        if last not in self.booked:
            return self.knows(start, last)
        return all(
            day in self.known or (day >= self.edge and self.options(day) <= shifts)
            for day, shifts in enumerate(pattern, start)
        )

    def bookings_allow(self, start: int, pattern: Pattern) -> bool:
        """Tell whether each booked day could hold its step of the pattern."""
        steps = enumerate(pattern, start) if self.booked else ()
        return all(self.booked[day] & shifts for day, shifts in steps if day in self.booked)

    def known_cells(self, steps: Iterable[tuple[int, Shifts]]) -> Cells:
        """Make a cell for each of these days that is known, and has some shifts."""
        return tuple(
            self.cell(day, shifts) for day, shifts in steps if shifts and day in self.known
        )

    def unknown_day_may_fit(self, steps: Iterable[tuple[int, Shifts]]) -> bool:
        return any(day not in self.known and self.options(day) & shifts for day, shifts in steps)

    def history_allows(self, cells: Cells) -> bool:
        """Tell whether her history agrees with those of the cells that lie in it."""
        history = self.nurse.history
        return all(history[cell.day] in cell.shifts for cell in cells if cell.day < 0)

    def negated(self, cell: Cell) -> Cell:
        """Make the cell that is true exactly when this one is false."""
        return Cell(self.name, cell.day, self.every - cell.shifts)

    def past(self, first_unknown: int = 0) -> "Timeline":
        """Return the timeline as it was known before the period, or before another day."""
        past = copy(self)
        stop = self.known.start if self.ring else min(first_unknown, self.known.stop)
        past.known = range(self.known.start, stop)
        return past

    def settled_range(self, sure: Weighted, doubtful: Weighted) -> tuple[Number, Number]:
        """Find the least and the most of a sum whose terms mention only days of the history."""

        def total(terms: Weighted) -> Number:
            return sum(weight for weight, term in terms if self.history_allows(cast(Cells, term)))

        certain = total(sure)
        return certain + total(losses(doubtful)), certain + total(gains(doubtful))
