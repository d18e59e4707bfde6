"""An INRC-I instance as a ward file."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nsp_dsl.formats.inrc.one import WORK, Contract, Instance, Pattern, Request, Setting
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.period import WEEKDAYS
from nsp_dsl.ward.spelling import quote
from nsp_dsl.writing.inrc.ward_text import Names, Stiffening, WardText, Wish, any_of, bands
from nsp_dsl.writing.yaml_text import flow_list, scalar, shift_line


class _Limited(NamedTuple):
    """What a pair of tags such as MinNumAssignments and MaxNumAssignments limits."""

    total: str  # the statement that adds it up
    run: str = ""  # the statement on its runs, if the tags are about those


_LIMITED = {
    "NumAssignments": _Limited("count work"),
    "ConsecutiveWorkingDays": _Limited("count work", "consecutive work"),
    "ConsecutiveFreeDays": _Limited("count off", "consecutive off"),
    "ConsecutiveWorkingWeekends": _Limited("weekends with work", "consecutive weekends with work"),
}
_WEEKEND_RULES = {
    "CompleteWeekends": "whole weekends",
    "IdenticalShiftTypesDuringWeekend": "identical weekends",
}


def inrc_one_text(instance: Instance, stiffening: Stiffening) -> WardText:
    text = WardText([instance.span.file], instance.name, instance.period, stiffening)
    text.warnings = instance.warnings
    groups = _Groups(instance)
    text.section("shifts:")
    for shift in instance.shifts:
        text.add(shift_line(shift), shift.span)
    text.section("nurses:")
    for name, employee in instance.employees.items():
        text.add(f"  {scalar(name)}: {flow_list(groups.of_nurse(name))}", employee.span)
    text.section("rules: |")
    for key, group in groups.contracts.items():
        text.heading(f"Contract {key}")
        _add_contract(text, instance.contracts[key], group)
        if setting := instance.contracts[key].settings.get("AlternativeSkillCategory"):
            for statement, who in groups.unskilled(key):
                text.rule(setting.span, statement, who, soft=text.soft(setting.weight))
    text.heading("Staffing")
    _add_cover(text, instance)
    text.wishes(_wishes(instance))
    return text


class _Groups:
    """A group for each contract that a nurse has, and for each skill that a rule will name."""

    def __init__(self, instance: Instance) -> None:
        self._instance, names = instance, Names(instance.employees)
        held = {employee.contract for employee in instance.employees.values()}
        self.contracts = {
            key: names.new(contract.description or key, "contract")
            for key, contract in instance.contracts.items()
            if key in held
        }
        lacked = (skill for key in self.contracts for skill in self._lacked_under(key))
        self._skills = {skill: names.new(skill, "skill") for skill in dict.fromkeys(lacked)}

    def _lacked_under(self, contract: str) -> list[str]:
        """List the skills that a shift needs, and that cost something if she has not got them."""
        instance = self._instance
        if "AlternativeSkillCategory" not in instance.contracts[contract].settings:
            return []
        nurses = [each for each in instance.employees.values() if each.contract == contract]
        needed = (skill for skills in instance.skills_needed.values() for skill in skills)
        return [skill for skill in needed if any(skill not in nurse.skills for nurse in nurses)]

    def of_nurse(self, name: str) -> list[str]:
        employee = self._instance.employees[name]
        skills = (group for skill, group in self._skills.items() if skill in employee.skills)
        return [self.contracts[employee.contract], *skills]

    def unskilled(self, contract: str) -> Iterator[tuple[str, str]]:
        """Yield each `avoid` of shifts that need skills, with the nurses whom it is for."""
        lacked, shifts = self._lacked_under(contract), defaultdict(list)
        for code, needed in self._instance.skills_needed.items():
            if skills := tuple(skill for skill in needed if skill in lacked):
                shifts[skills].append(code)
        held = {skill for nurse in self._instance.employees.values() for skill in nurse.skills}
        for skills, codes in shifts.items():
            who = self.contracts[contract]
            if held.issuperset(skills):
                who += f" except {' & '.join(self._skills[skill] for skill in skills)}"
            yield f"avoid {'|'.join(map(quote, codes))}", who


def _add_contract(text: WardText, contract: Contract, group: str) -> None:
    settings = contract.settings
    if contract.weekend != "Sat..Sun":
        text.rule(contract.span, f"weekend {contract.weekend}", group)
    for tag, limited in _LIMITED.items():
        least, most = settings.get(f"Min{tag}"), settings.get(f"Max{tag}")
        for statement, setting in _limits(limited, least, most):
            text.rule(setting.span, statement, group, soft=text.soft(setting.weight))
    for tag, statement in _WEEKEND_RULES.items():
        if switch := settings.get(tag):
            text.rule(switch.span, statement, group, soft=text.soft(switch.weight))
    for pattern, steps in _merged(each for each in contract.patterns if each.weight):
        on = "" if pattern.weekday is None else WEEKDAYS[pattern.weekday][:3]
        text.rule(pattern.span, f"forbid {steps}", group, on, text.soft(pattern.weight))
    if "NoNightShiftBeforeFreeWeekend" in settings:
        text.add("  # No night before a free weekend is on, but the competition never charges it.")


def _limits(
    limited: _Limited, least: Setting | None, most: Setting | None
) -> Iterator[tuple[str, Setting]]:
    """Yield one statement for both limits, where they have one weight and that means the same."""
    subject = limited.run or limited.total
    cut = " cut at edges" if limited.run else ""  # so a run at an edge can be too short
    if least and least.limit <= (1 if limited.run else 0):
        least = None
    if least and most and least.weight == most.weight and least.limit <= most.limit:
        (band,) = bands(least.limit, most.limit)
        yield f"{subject} {band}{cut}", most
        return
    if least:
        yield f"{subject} at least {least.limit}{cut}", least
    if most:
        # With a limit of 0, the whole of each run is too much.
        yield f"{subject if most.limit else limited.total} at most {most.limit}", most


def _merged(patterns: Iterable[Pattern]) -> Iterator[tuple[Pattern, str]]:
    """Spell as one the patterns that differ only in their last shift, as in `N (D|E)`."""
    endings: dict[tuple[object, ...], tuple[Pattern, list[str]]] = {}
    for number, pattern in enumerate(patterns):
        *start, last = pattern.steps
        key: tuple[object, ...] = (pattern.weight, pattern.weekday, *start)
        # A day that fits two of them is charged twice, so those stay apart.
        if last == WORK or (key in endings and last in endings[key][1]):
            key = (number,)
        endings.setdefault(key, (pattern, []))[1].append(last)
    for pattern, last_steps in endings.values():
        if pattern.is_free_friday:
            yield pattern, f"{OFF} {WORK}"
            yield pattern, f"{OFF} {OFF} {WORK}"
        else:
            yield pattern, " ".join([*map(quote, pattern.steps[:-1]), any_of(last_steps)])


def _add_cover(text: WardText, instance: Instance) -> None:
    alike: dict[tuple[str, int], tuple[Span, list[int]]] = {}
    for (code, day), cover in instance.cover.items():
        alike.setdefault((code, cover.nurses), (cover.span, []))[1].append(day)
    for (code, nurses), (span, days) in alike.items():
        text.rule(span, f"staff {quote(code)} exactly {nurses}", on=text.days(days))


def _wishes(instance: Instance) -> Iterator[Wish]:
    order = {name: number for number, name in enumerate(instance.employees)}
    for request in sorted(instance.requests, key=lambda request: order[request.nurse]):
        yield Wish(request.span, _asked(request), request.nurse, request.day, request.weight)


def _asked(request: Request) -> str:
    if request.shift is None:
        return f"assign {WORK if request.is_wanted else OFF}"
    return f"{'assign' if request.is_wanted else 'avoid'} {quote(request.shift)}"
