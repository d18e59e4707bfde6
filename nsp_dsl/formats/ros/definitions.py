"""What a `.ros` file defines: its period, shifts, skills and employees."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from nsp_dsl.formats.xml_tree import Element
from nsp_dsl.ward.clock import DAY
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.model import OFF, Nurse, Shift
from nsp_dsl.ward.names import suggest
from nsp_dsl.ward.period import WEEKDAYS, Period
from nsp_dsl.ward.rules import Shifts, Times

T = TypeVar("T")


def by_id(elements: Iterable[Element]) -> dict[str, Element]:
    found: dict[str, Element] = {}
    for element in elements:
        name = element.attribute("ID").name()
        if name in found:
            message = f"there are two <{element.tag}> with the ID '{name}'"
            raise mistake("duplicate-name", message, element.span, "rename one", found[name].span)
        found[name] = element
    return found


def look_up(reference: Element, defined: Mapping[str, T], noun: str) -> T:
    name = reference.text()
    if name not in defined:
        hint = suggest(name, defined, f"{noun}s")
        raise mistake("unknown-name", f"there is no {noun} '{name}'", reference.span, hint)
    return defined[name]


class Definitions:
    def __init__(self, root: Element) -> None:
        self.period = read_period(root)
        shifts = by_id(root.within("ShiftTypes", "Shift"))
        self.shifts = tuple(_shift(code, element) for code, element in shifts.items())
        if not shifts:
            raise mistake("ros-missing", "the file has no <Shift>", root.span, "add one")
        self.every = frozenset({*shifts, OFF})
        self.time_units = {
            code: units.number()
            for code, element in shifts.items()
            if (units := element.optional("TimeUnits"))
        }
        self._shift_sets = {code: frozenset({code}) for code in shifts}
        self._shift_sets |= {"-": frozenset({OFF}), "$": frozenset(shifts), "*": self.every}
        self._shift_groups = {
            name: frozenset().union(*map(self.shift_set, group.all("Shift")))
            for name, group in by_id(root.within("ShiftGroups", "ShiftGroup")).items()
        }

        skills = by_id(root.within("Skills", "Skill"))
        for skill in skills.values():
            skill.text_of("Label")  # for display only
        self.skills = {name: frozenset({name}) for name in skills}
        self.skill_groups = {
            name: frozenset(self._skills(group.all("Skill")))
            for name, group in by_id(root.within("SkillGroups", "SkillGroup")).items()
        }

        self.employees = by_id(root.within("Employees", "Employee"))
        every = {name: self._nurse(name, one) for name, one in self.employees.items()}
        self.nurses = {
            name: every[name] for name, one in self.employees.items() if _takes_part(one)
        }
        if not self.nurses:
            raise mistake("ros-missing", "the file has no <Employee>", root.span, "add one")

    def _skills(self, references: Iterable[Element]) -> tuple[str, ...]:
        return tuple(name for each in references for name in look_up(each, self.skills, "skill"))

    def _nurse(self, name: str, employee: Element) -> Nurse:
        employee.text_of("Name")  # for display only; rosters go by the ID
        return Nurse(name, employee.span, self._skills(employee.within("Skills", "Skill")))

    def shift_set(self, reference: Element) -> Shifts:
        return look_up(reference, self._shift_sets, "shift")

    def shift_list(self, names: Element) -> Shifts:
        """An attribute such as shift="E,L,"."""
        parts = (replace(names, content=name) for name in names.text().split(",") if name.strip())
        return frozenset().union(*map(self.shift_set, parts))

    def weekday(self, element: Element) -> list[int]:
        """The days of the period that fall on a day of the week."""
        if element.text().title() not in WEEKDAYS:
            raise element.not_a("a day of the week, such as Monday")
        weekday = WEEKDAYS.index(element.text().title())
        return [day for day in self.period.days if self.period.weekday(day) == weekday]

    def shift_group(self, reference: Element) -> Shifts:
        return look_up(reference, self._shift_groups, "shift group")

    def day(self, element: Element) -> int:
        """A day of the period, given by date or by its number from 0."""
        day = self.any_day(element)
        if day not in self.period.days:
            raise element.not_a(f"a day inside the period {self.period}")
        return day

    def region(self, element: Element) -> range:
        """It may run past the period, whose days are the only ones that count."""
        ends = []
        for tag, default in (("RegionStart", 0), ("RegionEnd", self.period.length - 1)):
            end = element.optional(tag, tag + "Date")
            ends.append(self.any_day(end) if end else default)
        return range(max(0, ends[0]), min(self.period.length, ends[1] + 1))

    def any_day(self, element: Element) -> int:
        dated = element.tag.endswith("Date")
        return self.period.day_of(element.date()) if dated else element.number()


def _takes_part(employee: Element) -> bool:
    in_roster = employee.optional("InRoster")
    return in_roster is None or in_roster.flag()


def read_period(root: Element) -> Period:
    start, end = root.one("StartDate").date(), root.one("EndDate")
    length = (end.date() - start).days + 1
    if not 1 <= length <= MAX_DAYS:
        raise end.not_a(f"a date from {start} on, and at most {MAX_DAYS} days later")
    return Period(start, length)


def _shift(code: str, element: Element) -> Shift:
    if code in (OFF, "-", "$", "*"):
        message = f"'{code}' cannot be the ID of a shift"
        raise mistake("reserved-name", message, element.span, "rename it")
    element.text_of("Label")  # these two are for display only
    element.text_of("Color")
    start, end = element.optional("StartTime"), element.optional("EndTime")
    duration = element.optional("Duration")
    time, paid = None, duration.number() if duration else None
    if duration and paid and paid > DAY:
        raise duration.not_a(f"at most {DAY} minutes")
    if start and paid and not end:
        time = (_minutes(start), _minutes(start) + paid)
    elif start or end:
        time = times(element.one("StartTime"), element.one("EndTime"))
    automatic = element.optional("AutoAllocate")
    on_request = automatic is not None and not automatic.flag()
    return Shift(code, element.span, element.text_of("Name"), time, paid, on_request=on_request)


def times(start: Element, end: Element) -> Times:
    first, last = _minutes(start), _minutes(end)
    return first, last if last > first else last + DAY


def _minutes(element: Element) -> int:
    match = re.fullmatch(r"([01]?\d|2[0-4]):([0-5]?\d)(:[0-5]?\d)?", element.text())
    if not match:
        raise element.not_a("a time such as 08:30:00")
    return int(match[1]) * 60 + int(match[2])
