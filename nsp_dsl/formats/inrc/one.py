"""An INRC-I instance, read from the elements of its XML."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from nsp_dsl.formats.ros.definitions import by_id, look_up, read_period, times
from nsp_dsl.formats.xml_tree import Element, report_unread
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.model import OFF, Shift
from nsp_dsl.ward.period import WEEKDAYS, Period

LIMITS = (
    *("MaxNumAssignments", "MinNumAssignments"),
    *("MaxConsecutiveWorkingDays", "MinConsecutiveWorkingDays"),
    *("MaxConsecutiveFreeDays", "MinConsecutiveFreeDays"),
    *("MaxConsecutiveWorkingWeekends", "MinConsecutiveWorkingWeekends"),
    "MaxWorkingWeekendsInFourWeeks",
)
SWITCHES = (
    *("CompleteWeekends", "IdenticalShiftTypesDuringWeekend", "NoNightShiftBeforeFreeWeekend"),
    *("TwoFreeDaysAfterNightShifts", "AlternativeSkillCategory"),
)
WORK = "work"
_WEEKENDS = {
    "SaturdaySunday": "Sat..Sun",
    "FridaySaturdaySunday": "Fri..Sun",
    "SaturdaySundayMonday": "Sat..Mon",
    "FridaySaturdaySundayMonday": "Fri..Mon",
}
_WEEKDAYS = {name: number for number, name in enumerate(WEEKDAYS)}
_FRIDAY = _WEEKDAYS["Friday"]


class Setting(NamedTuple):
    """A rule of a contract that is on, and has a weight."""

    span: Span
    weight: int
    limit: int = 0  # a switch has none


class Pattern(NamedTuple):
    span: Span
    weight: int
    steps: tuple[str, ...]  # each is a shift, `OFF` or `WORK`
    weekday: int | None  # on which it starts

    @property
    def is_free_friday(self) -> bool:
        """This one is charged if either day of the weekend is worked, and not only if both are."""
        return (self.steps, self.weekday) == ((OFF, WORK, WORK), _FRIDAY)


class Contract(NamedTuple):
    span: Span
    description: str
    settings: Mapping[str, Setting]  # by tag
    weekend: str  # as the rule language spells it
    patterns: list[Pattern]


class Employee(NamedTuple):
    span: Span
    contract: str
    skills: tuple[str, ...]


class Cover(NamedTuple):
    span: Span
    nurses: int


class Request(NamedTuple):
    span: Span
    nurse: str
    day: int
    shift: str | None  # None for the whole day
    is_wanted: bool
    weight: int


@dataclass(frozen=True)
class Instance:
    span: Span
    name: str
    period: Period
    shifts: list[Shift]
    skills_needed: Mapping[str, tuple[str, ...]]  # by shift
    contracts: Mapping[str, Contract]
    employees: Mapping[str, Employee]
    cover: Mapping[tuple[str, int], Cover]  # by shift and day
    requests: list[Request]
    warnings: tuple[Diagnostic, ...]


def is_inrc_one(root: Element) -> bool:
    """AutoRoster's files have the same root, but other rules in their contracts."""
    own_tags = {*LIMITS, *SWITCHES, "SingleAssignmentPerDay", "WeekendDefinition"}
    sections = (section for section in root.children if section.tag == "Contracts")
    contracts = (contract for section in sections for contract in section.children)
    return any(rule.tag in own_tags for contract in contracts for rule in contract.children)


def read_instance(root: Element, findings: Findings) -> Instance:
    name, period = root.attribute("ID").name(), read_period(root)
    root.given("OrganisationID")  # for display only
    skills = _themselves(skill.name() for skill in root.within("Skills", "Skill"))
    shifts = _defined(root, "ShiftTypes", "Shift")
    codes = _themselves(shifts)
    patterns = {
        key: _pattern(element, codes)
        for key, element in by_id(root.within("Patterns", "Pattern")).items()
    }
    contracts = {
        key: _contract(element, patterns, findings)
        for key, element in _defined(root, "Contracts", "Contract").items()
    }
    employees = {
        key: _employee(element, _themselves(contracts), skills)
        for key, element in _defined(root, "Employees", "Employee").items()
    }
    timed = [_shift(code, element) for code, element in shifts.items()]
    needed = {code: _skills(element, skills) for code, element in shifts.items()}
    cover = _cover(root.one("CoverRequirements"), period, codes)
    requests = list(_requests(root, period, _themselves(employees), codes))
    report_unread(root, findings)
    warnings = findings.finish()
    return Instance(
        root.span, name, period, timed, needed, contracts, employees, cover, requests, warnings
    )


def _themselves(names: Iterable[str]) -> dict[str, str]:
    return {name: name for name in names}


def _defined(root: Element, section: str, tag: str) -> dict[str, Element]:
    if not (found := by_id(root.within(section, tag))):
        raise mistake("ros-missing", f"the file has no <{tag}>", root.span, "add one")
    return found


def _skills(owner: Element, skills: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(look_up(skill, skills, "skill") for skill in owner.within("Skills", "Skill"))


def _shift(code: str, element: Element) -> Shift:
    if code in (OFF, WORK, "Any", "None"):
        message = f"'{code}' cannot be the ID of a shift"
        raise mistake("reserved-name", message, element.span, "rename it")
    time = None
    if element.all("StartTime", "EndTime"):
        time = times(element.one("StartTime"), element.one("EndTime"))
    return Shift(code, element.span, element.text_of("Description"), time)


def _employee(
    element: Element, contracts: Mapping[str, str], skills: Mapping[str, str]
) -> Employee:
    element.text_of("Name")  # solutions go by the ID
    contract = look_up(element.one("ContractID"), contracts, "contract")
    return Employee(element.span, contract, _skills(element, skills))


def _pattern(element: Element, codes: Mapping[str, str]) -> Pattern:
    entries = list(element.within("PatternEntries", "PatternEntry"))
    if not entries:
        raise mistake("ros-missing", "this pattern has no entries", element.span, "add one")
    entries.sort(key=lambda entry: entry.attribute("index").number())
    meanings = {**codes, "None": OFF, "Any": WORK}
    steps = tuple(look_up(entry.one("ShiftType"), meanings, "shift") for entry in entries)
    days = [look_up(entry.one("Day"), {**_WEEKDAYS, "Any": None}, "day") for entry in entries]
    starts = {(day - offset) % 7 for offset, day in enumerate(days) if day is not None}
    if len(starts) > 1:
        message = "the days of this pattern do not follow each other"
        raise mistake("ros-value", message, element.span, "write days in a row, or Any")
    weight = element.attribute("weight").number()
    pattern = Pattern(element.span, weight, steps, min(starts, default=None))
    if steps[:3] == (OFF, WORK, WORK) and not pattern.is_free_friday:
        message = "a pattern that starts None, Any, Any is supported only from Friday to Sunday"
        hint = "it could mean work on all of the later days, or on one; write the ward in YAML"
        raise mistake("ros-unsupported", message, element.span, hint)
    return pattern


def _contract(element: Element, patterns: Mapping[str, Pattern], findings: Findings) -> Contract:
    _setting(element, "SingleAssignmentPerDay")  # it is a hard rule, whatever this says
    settings = {tag: found for tag in (*LIMITS, *SWITCHES) if (found := _setting(element, tag))}
    if found := settings.get("MaxWorkingWeekendsInFourWeeks"):
        message = "the competition never charges for the most weekends in four weeks, nor does nsp"
        hint = "to have it, import the file, and add a rule such as 'weekends with work at most 3'"
        findings.warn("not-charged", message, found.span, hint)
    if found := settings.get("TwoFreeDaysAfterNightShifts"):
        message = "two free days after nights are not supported, as the competition has no scoring"
        hint = "turn it off, import the file, and add a rule such as 'forbid N off work soft'"
        findings.error("ros-unsupported", f"{message} for them", found.span, hint)
    definition = element.optional("WeekendDefinition")
    weekend = look_up(definition, _WEEKENDS, "weekend") if definition else "Sat..Sun"
    references = element.within("UnwantedPatterns", "Pattern")
    unwanted = [look_up(each, patterns, "pattern")._replace(span=each.span) for each in references]
    return Contract(element.span, element.text_of("Description"), settings, weekend, unwanted)


def _setting(contract: Element, tag: str) -> Setting | None:
    element = contract.optional(tag)
    if element is None:
        return None
    if tag in LIMITS:
        switch = element.given("on")
        is_on, limit = switch is None or switch.flag(), element.number()
    else:
        is_on, limit = element.flag(), 0
    written = element.attribute("weight") if is_on else element.given("weight")
    weight = written.number() if written else 0
    return Setting(element.span, weight, limit) if is_on and weight else None


def _cover(
    section: Element, period: Period, codes: Mapping[str, str]
) -> dict[tuple[str, int], Cover]:
    """A shift that is not listed for a day has no nurse."""
    listed: dict[tuple[str, int], Cover] = {}
    for group in section.all("DayOfWeekCover", "DateSpecificCover"):
        if group.tag == "DateSpecificCover":
            days = [day_in(period, group.one("Date"))]
        else:
            weekday = look_up(group.one("Day"), _WEEKDAYS, "day")
            days = [day for day in period.days if period.weekday(day) == weekday]
        for element in group.all("Cover"):
            code = look_up(element.one("Shift"), codes, "shift")
            cover = Cover(element.span, element.one("Preferred").number())
            for day in days:
                if (earlier := listed.setdefault((code, day), cover)) is not cover:
                    message = f"the cover of {code} on {period.date_of(day)} is given twice"
                    hint = "keep one: the format does not say whether it replaces or adds"
                    raise mistake("ros-repeated", message, cover.span, hint, earlier.span)
    nobody = Cover(section.span, 0)
    return {(code, day): listed.get((code, day), nobody) for code in codes for day in period.days}


def _requests(
    root: Element, period: Period, nurses: Mapping[str, str], codes: Mapping[str, str]
) -> Iterator[Request]:
    for tag in ("DayOff", "DayOn", "ShiftOff", "ShiftOn"):
        for element in root.within(f"{tag}Requests", tag):
            nurse = look_up(element.one("EmployeeID"), nurses, "employee")
            day, weight = day_in(period, element.one("Date")), element.attribute("weight").number()
            shift = look_up(element.one("ShiftTypeID"), codes, "shift") if "Shift" in tag else None
            yield Request(element.span, nurse, day, shift, tag.endswith("On"), weight)


def day_in(period: Period, element: Element) -> int:
    day = period.day_of(element.date())
    if day not in period.days:
        raise element.not_a(f"a date inside the period {period}")
    return day
