"""The Curtois and Qu text format as a ward."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from nsp_dsl.formats.nrp_sections import Field, Line, read_sections
from nsp_dsl.formats.rule_maker import Limit, RuleMaker, joined
from nsp_dsl.formats.text import Source
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import DAY
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.model import OFF, Nurse, Shift, Ward
from nsp_dsl.ward.period import SATURDAY, Period
from nsp_dsl.ward.rules import Band, Part, Shifts, Soft, Statement

_MONDAY = date(2014, 1, 6)  # the format has no dates; its `.ros` twins start on this one
_OFF = frozenset({OFF})


def read_nrp(source: Source) -> Ward:
    path, findings = Path(source.file), Findings()
    sections = read_sections(source, findings)
    period = Period(_MONDAY, sections["SECTION_HORIZON"][0].fields[0].number(1, MAX_DAYS))
    shifts = tuple(
        Shift(code, line.span, paid_minutes=line.fields[1].number(0, 2 * DAY))
        for code, line in _by_name(sections["SECTION_SHIFTS"], OFF).items()
    )
    nurses = tuple(
        Nurse(name, line.span) for name, line in _by_name(sections["SECTION_STAFF"]).items()
    )
    reader = _Reader(RuleMaker(Ward(path.stem, period, shifts, nurses, files=(str(path),))))
    reads: dict[str, Callable[[Line], None]] = {
        "SECTION_SHIFTS": reader.succession,
        "SECTION_STAFF": reader.contract,
        "SECTION_DAYS_OFF": reader.days_off,
        "SECTION_SHIFT_ON_REQUESTS": lambda line: reader.request(line, wanted=True),
        "SECTION_SHIFT_OFF_REQUESTS": lambda line: reader.request(line, wanted=False),
        "SECTION_COVER": reader.cover,
    }
    for section, read in reads.items():
        for line in sections[section]:
            with findings.attempt():
                read(line)
    findings.finish()
    return reader.maker.finish()


def _by_name(lines: list[Line], *reserved: str) -> dict[str, Line]:
    found: dict[str, Line] = {}
    for line in lines:
        name, span = line.fields[0].name(), line.fields[0].span
        if name in found or name in reserved:
            raise mistake("duplicate-name", f"the name '{name}' is taken", span, "choose another")
        found[name] = line
    return found


class _Reader:
    def __init__(self, maker: RuleMaker) -> None:
        self.maker, self._ward = maker, maker.ward
        self._shifts = {shift.code: frozenset({shift.code}) for shift in maker.ward.shifts}
        self._minutes = maker.weighted({s.code: s.minutes or 0 for s in maker.ward.shifts})

    def _shift(self, field: Field) -> Shifts:
        return self._shifts[field.one_of(self._shifts, "shift")]

    def _nurse(self, field: Field) -> tuple[str]:
        return (field.one_of(self._ward.nurse_named, "nurse"),)

    def _day(self, field: Field) -> int:
        return field.number(0, self._ward.period.length - 1)

    def succession(self, line: Line) -> None:
        if barred := frozenset().union(*map(self._shift, line.fields[2].listed())):
            forbid = rules.Forbid((self._shift(line.fields[0]), barred))
            self.maker.add(forbid, line.span, self.maker.everyone)

    def contract(self, line: Line) -> None:
        nurse, limits, *numbers = line.fields
        most, least, longest, shortest, shortest_break, weekends = map(Field.number, numbers)

        def add(statement: Statement, span: Span) -> None:
            self.maker.add(statement, span, self._nurse(nurse))

        barred: Shifts = frozenset()
        for limit in limits.listed():
            if limit.span.text.count("=") != 1:
                raise mistake(
                    "nrp-value", "expected a shift and a number", limit.span, "write E=14"
                )
            code, number = limit.split("=")
            shift, days = self._shift(code), number.number()
            if days == 0:
                barred |= shift
            elif days < self._ward.period.length:
                add(rules.Count(rules.days_of(shift), Band(None, days)), limit.span)
        if barred:
            add(rules.Avoid(barred), limits.span)
        for band, _, _ in joined(Limit(Band(least), None), Limit(Band(None, most), None)):
            add(rules.Count(self._minutes, band, None, 60, "hours"), numbers[0].span)
        add(rules.Consecutive(self._ward.work, 0, longest), numbers[2].span)
        for shifts, days, field in ((self._ward.work, shortest, 3), (_OFF, shortest_break, 4)):
            if days > 1:
                add(rules.Consecutive(shifts, days), numbers[field].span)
        if limit_on_weekends := self._weekends(weekends):
            add(limit_on_weekends, numbers[5].span)

    def _weekends(self, most: int) -> rules.Count | None:
        """At most this many are worked, on either day."""
        period, work = self._ward.period, self._ward.work
        saturdays = frozenset(range(SATURDAY, period.length, 7))
        if most >= len(saturdays):
            return None
        if period.length - 1 in saturdays:  # the last weekend has no Sunday
            parts = (Part((work,), days=saturdays), Part((_OFF, work), days=saturdays))
            return rules.Count(parts, Band(None, most))
        free = (Part((_OFF, _OFF), days=saturdays),)
        return rules.Count(free, Band(len(saturdays) - most), measure="weekends")

    def days_off(self, line: Line) -> None:
        days = sorted({self._day(field) for field in line.fields[1:] if field.span.length})
        if nurse := days and self._nurse(line.fields[0]):
            self.maker.add(rules.Assign(_OFF, _OFF), line.span, nurse, days)

    def request(self, line: Line, wanted: bool) -> None:
        nurse, day, shift, weight = line.fields
        shifts = self._shift(shift)
        wish = rules.Assign(shifts, shifts) if wanted else rules.Avoid(shifts)
        self.maker.add(wish, line.span, self._nurse(nurse), [self._day(day)], Soft(weight.number()))

    def cover(self, line: Line) -> None:
        day, shift, *numbers = line.fields
        wanted, under, over = map(Field.number, numbers)
        for band, soft, _ in joined(
            Limit(Band(wanted), Soft(under)), Limit(Band(None, wanted), Soft(over))
        ):
            staff = rules.Staff(rules.days_of(self._shift(shift)), band)
            self.maker.add(staff, line.span, self.maker.everyone, [self._day(day)], soft)
