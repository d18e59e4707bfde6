"""What every view of a roster marks and adds up."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from itertools import cycle, product

from nsp_dsl.report.labels import code_label, describe, say
from nsp_dsl.report.look import WORKING_COPY, Look
from nsp_dsl.report.totals import Totals
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import HOUR
from nsp_dsl.ward.cycles import place_of
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.period import SATURDAY
from nsp_dsl.ward.results import Roster, Violation

# Pale enough for black text, and for a grey printer.
_COLOURS = ("FFF2B3", "FFD0A6", "B9D3F5", "C9E8C3", "E2CCF0", "BFE9E9", "F6C9D8", "E0DCC0")
_LEAVE, _STANDBY = "E4E4E4", "DFD3C3"
# With more, a workbook or a page would be too large to open, or to read back.
_MOST_LISTED = 20_000
_MOST_AT_ONE_PLACE = 10
_LONGEST_MESSAGE = 300


class Marks:
    """Violations are numbered from 1 in the order of `violations`: the worst first.

    A wall copy marks neither violations nor requests, but still knows whether it is valid.
    """

    def __init__(
        self, ward: Ward, roster: Roster, violations: Sequence[Violation], look: Look = WORKING_COPY
    ) -> None:
        self._ward, self._roster, self.look = ward, roster, look
        self.is_valid = not any(each.hard for each in violations)
        self.violations = sorted(
            () if look.for_wall else violations,
            key=lambda each: (not each.hard, -each.priority, -each.cost),
        )
        self.totals = Totals(ward)
        self.used = {code for row in roster.values() for code in row}
        self.headings = [  # of the totals that are shown
            heading
            for heading, codes in self.totals.codes.items()
            if codes & self.used or heading not in ward.on_request
        ]
        self.colours = _colours(ward) | dict.fromkeys(self.totals.posts, "")
        self.cells: dict[tuple[str, date], list[int]] = defaultdict(list)
        self.day_totals: dict[tuple[str, date], list[int]] = defaultdict(list)
        self.nurses: dict[str, list[int]] = defaultdict(list)
        for number, violation in enumerate(self.violations, 1):
            self._mark(number, violation)
        self.listed = self.violations[:_MOST_LISTED]  # in a workbook or on a page

    @cached_property
    def requested(self) -> set[tuple[str, date]]:
        dates = self._ward.period.dates
        places: set[tuple[str, date]] = set()
        for rule in () if self.look.for_wall else self._ward.rules:
            is_request = isinstance(rule.statement, rules.Assign | rules.Avoid)
            if is_request and len(rule.days) < len(dates):
                places.update(product(rule.nurses, [dates[day] for day in rule.days]))
        return places

    @cached_property
    def messages(self) -> list[str]:
        """Of the listed violations."""
        return [_shortened(describe(each, self._ward, self._roster)) for each in self.listed]

    def cited(self, numbers: list[int]) -> list[int]:
        """Those of the violations at one place that are spelt out there."""
        return [number for number in numbers[:_MOST_AT_ONE_PLACE] if number <= _MOST_LISTED]

    def more_words(self, count: int) -> str:
        return say(self._ward, "... and {count} more, which --json lists", count=count)

    @cached_property
    def counts_by_nurse(self) -> dict[str, Counter[str]]:
        return {name: self.totals.of(row) for name, row in self._roster.items()}

    @cached_property
    def counts_by_day(self) -> list[Counter[str]]:
        return [self.totals.of(codes) for codes in zip(*self._roster.values(), strict=True)]

    def _mark(self, number: int, violation: Violation) -> None:
        statement, days = violation.rule.statement, violation.days
        if isinstance(statement, rules.Staff | rules.Conditional):
            staff = statement if isinstance(statement, rules.Staff) else statement.consequence.staff
            sets = (part.pattern[0] for part in staff.parts if part.pattern)
            for heading in {heading for shifts in sets for heading in self.totals.about(shifts)}:
                self.day_totals[heading, days[0]].append(number)
        elif isinstance(
            statement, rules.Count | rules.Balance | rules.Average | rules.Total | rules.LongRest
        ):
            for name in violation.nurses:
                self.nurses[name].append(number)
        else:
            period = self._ward.period
            seen = product(violation.nurses, map(period.day_of, days))
            for name, day in dict.fromkeys(place_of(self._ward, *place) for place in seen):
                self.cells[name, period.date_of(day)].append(number)

    def is_closed(self, when: date) -> bool:
        return when.weekday() >= SATURDAY or when in self._ward.period.holidays

    def fairness(self) -> list[tuple[str, dict[str, float]]]:
        """Each measure, with its value for each nurse. A shift may have a measure's name."""
        ward, counts = self._ward, self.counts_by_nurse.items()
        found: list[tuple[str, dict[str, float]]] = [
            (code_label(ward, code), {name: own[code] for name, own in counts})
            for code in self.headings
        ]
        closed = [day for day, when in enumerate(ward.period.dates) if self.is_closed(when)]
        worked: dict[str, float] = {
            name: sum(row[day] in ward.work for day in closed) for name, row in self._roster.items()
        }
        found.append((say(ward, "Weekend and holiday shifts"), worked))
        if minutes := {shift.code: shift.minutes for shift in ward.shifts if shift.minutes}:
            hours = {
                name: round(sum(minutes.get(code, 0) * own[code] for code in own) / HOUR, 2)
                for name, own in counts
            }
            found.append((say(ward, "Hours"), hours))
        wishes = (
            each
            for each in self.violations
            if isinstance(each.rule.statement, rules.Assign | rules.Avoid)
        )
        if refused := Counter(each.nurses[0] for each in wishes if not each.hard):
            found.append((say(ward, "Refused wishes"), {name: refused[name] for name, _ in counts}))
        return found


def _colours(ward: Ward) -> dict[str, str]:
    """By code. A cell with several shifts has the colour of its first."""
    working = [shift.code for shift in ward.shifts if shift.is_work]
    by_shift = {shift.code: _STANDBY if shift.on_call else _LEAVE for shift in ward.shifts}
    by_shift |= dict(zip(working, cycle(_COLOURS))) | {OFF: ""}
    return {code: by_shift[cell.shifts[0].code] for code, cell in ward.contents.items()}


def _shortened(message: str) -> str:
    """Its start says who, and its end says when."""
    if len(message) <= _LONGEST_MESSAGE:
        return message
    return f"{message[: _LONGEST_MESSAGE // 2]} … {message[-_LONGEST_MESSAGE // 2 :]}"
