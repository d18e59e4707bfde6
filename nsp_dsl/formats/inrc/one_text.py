"""The text form of an INRC-I instance, as the elements that its XML form would have."""

import re
from collections.abc import Callable

from nsp_dsl.formats.inrc.lines import as_many_as
from nsp_dsl.formats.inrc.one import LIMITS, SWITCHES
from nsp_dsl.formats.nrp_sections import Field
from nsp_dsl.formats.text import Source
from nsp_dsl.formats.xml_tree import Element
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.names import counted

_HEADING = re.compile(r"([A-Z]+(?:_[A-Z]+)*)\s*(?:=?\s*(\d{1,9}))?\s*;")
_CONTRACT = (
    "id, description, single assignment, "
    + "limit, " * len(LIMITS)
    + "weekend, "
    + "switch, " * len(SWITCHES)
    + "number of patterns, patterns"
)
# The fields of a record, in each section.
_FORMS = {
    "SCHEDULING_PERIOD": "name, start, end",
    "SKILLS": "name",
    "SHIFT_TYPES": "id, description, start, end, number of skills, skills",
    "CONTRACTS": _CONTRACT,
    "PATTERNS": "id, weight, length and entries",
    "EMPLOYEES": "id, name, contract, number of skills, skills",
    "DAY_OF_WEEK_COVER": "weekday, shift, nurses",
    "DAY_OFF_REQUESTS": "nurse, date, weight",
    "SHIFT_OFF_REQUESTS": "nurse, date, shift, weight",
}
_ALWAYS_EMPTY = ("DATE_SPECIFIC_COVER", "DAY_ON_REQUESTS", "SHIFT_ON_REQUESTS")
_END_IN_A_LIST = ("SHIFT_TYPES", "CONTRACTS", "EMPLOYEES")

Record = list[Field]


def is_inrc_one_text(source: Source) -> bool:
    lines = (line.strip() for line in source.lines if line.strip(" \t/"))
    return next(lines, "").startswith("SCHEDULING_PERIOD")


def text_as_elements(source: Source, findings: Findings) -> Element:
    records, whole = _records(source, findings), Span(source.file)
    if len(records["SCHEDULING_PERIOD"]) != 1:
        message, hint = "SCHEDULING_PERIOD must have one line", "write: name, start, end;"
        raise mistake("inrc-syntax", message, whole, hint)
    name, start, end = records["SCHEDULING_PERIOD"][0]

    def section(tag: str, heading: str, build: Callable[[Record], Element]) -> Element:
        return Element(tag, whole, {}, [build(record) for record in records[heading]])

    sections = [
        _leaf("StartDate", start),
        _leaf("EndDate", end),
        section("Skills", "SKILLS", lambda record: _leaf("Skill", record[0])),
        section("ShiftTypes", "SHIFT_TYPES", _shift),
        section("Patterns", "PATTERNS", _pattern),
        section("Contracts", "CONTRACTS", lambda record: _contract(record, findings)),
        section("Employees", "EMPLOYEES", _employee),
        section("CoverRequirements", "DAY_OF_WEEK_COVER", _cover),
        section("DayOffRequests", "DAY_OFF_REQUESTS", _day_off),
        section("ShiftOffRequests", "SHIFT_OFF_REQUESTS", _shift_off),
    ]
    return _node("SchedulingPeriod", name, sections, ID=name)


def _records(source: Source, findings: Findings) -> dict[str, list[Record]]:
    """By section. One that has fewer records than its heading says gets a warning."""
    records: dict[str, list[Record]] = {}
    stated: dict[str, tuple[int, Span]] = {}
    section = ""
    for span in map(source.line, range(1, len(source.lines) + 1)):
        text = span.text.strip()
        if not text.strip("/"):
            continue
        heading = _HEADING.fullmatch(text)
        if heading and heading[1] in (*_FORMS, *_ALWAYS_EMPTY):
            section = heading[1]
            records.setdefault(section, [])
            stated[section] = int(heading[2] or 0), span
        elif section in _FORMS:
            records[section].append(_record(span, section))
        elif section:
            message = f"{section} is not supported in the text form, which never has any"
            raise mistake("inrc-unsupported", message, span, "use the XML form")
        else:
            raise mistake("inrc-syntax", "expected a heading", span, "write: SCHEDULING_PERIOD;")
    for section in (each for each in _FORMS if each not in records):
        message, hint = f"{section} is missing", "is the file cut short?"
        raise mistake("inrc-syntax", message, Span(source.file), hint)
    for section, (count, span) in stated.items():
        if (found := len(records[section])) < count:
            message = f"{section} has {counted(found, 'line')}, not {count}"
            findings.warn("inrc-syntax", message, span, "is a part of the file lost?")
    return records


def _record(line: Span, section: str) -> Record:
    text, form = line.text.rstrip(), _FORMS[section]
    if not text.endswith(";"):
        raise mistake("inrc-syntax", "this line does not end in ';'", line, f"write: {form};")
    fields, wanted = list(Field(line.part(0, len(text) - 1)).split(",")), form.count(",") + 1
    if section in _END_IN_A_LIST and len(fields) == wanted - 1:
        fields.append(Field(line.part(len(text) - 1, 0)))  # an empty list may lack its comma
    if len(fields) != wanted:
        message = f"this line has {counted(len(fields), 'field')}, not {wanted}"
        raise mistake("inrc-syntax", message, line, f"write: {form};")
    return fields


def _leaf(tag: str, value: Field, **attributes: Field) -> Element:
    element = _node(tag, value, [], **attributes)
    element.content = value.span.text
    return element


def _node(tag: str, place: Field, children: list[Element], **attributes: Field) -> Element:
    texts = {name: field.span.text for name, field in attributes.items()}
    return Element(tag, place.span, texts, children)


def _words(field: Field) -> list[Field]:
    """Those between spaces. What stands in parentheses is one word."""
    found = re.finditer(r"\([^()]*\)|[^\s(]+|\(", field.span.text)
    return [Field(field.span.part(word.start(), len(word[0]))) for word in found]


def _list(section: str, tag: str, count: Field, items: Field) -> Element:
    return _node(section, count, [_leaf(tag, item) for item in as_many_as(count, _words(items))])


def _tuple(field: Field, form: str) -> list[Field]:
    """Read `(1|3|20)` by a form such as `(on|weight|value)`."""
    text = field.span.text
    if not (text.startswith("(") and text.endswith(")") and text.count("|") == form.count("|")):
        raise mistake("inrc-syntax", f"'{text}' cannot stand here", field.span, f"write {form}")
    return list(Field(field.span.part(1, len(text) - 2)).split("|"))


def _shift(record: Record) -> Element:
    key, description, start, end, count, skills = record
    times = [_leaf("StartTime", start), _leaf("EndTime", end)]
    needed = _list("Skills", "Skill", count, skills)
    return _node("Shift", key, [_leaf("Description", description), *times, needed], ID=key)


def _pattern(record: Record) -> Element:
    key, weight, written = record
    count, *words = _words(written) or [written]
    entries = []
    for index, word in enumerate(as_many_as(count, words)):
        shift, day = _tuple(word, "(shift|day)")
        children = [_leaf("ShiftType", shift), _leaf("Day", day)]
        entries.append(Element("PatternEntry", word.span, {"index": str(index)}, children))
    return _node("Pattern", key, [_node("PatternEntries", count, entries)], ID=key, weight=weight)


def _contract(record: Record, findings: Findings) -> Element:
    key, description, single, *rest, count, patterns = record
    limits, (weekend, *switches) = rest[: len(LIMITS)], rest[len(LIMITS) :]
    children = [_leaf("Description", description), _leaf("WeekendDefinition", weekend)]
    for tag, field in zip(LIMITS, limits, strict=True):
        on, weight, value = _tuple(field, "(on|weight|value)")
        children.append(_leaf(tag, value, on=on, weight=weight))
    for tag, field in zip(("SingleAssignmentPerDay", *SWITCHES), (single, *switches), strict=True):
        on, weight = _tuple(field, "(on|weight)")
        switch = _leaf(tag, on, weight=weight)
        # The organisers' own text files have this on in places where their XML has it off.
        if tag == "TwoFreeDaysAfterNightShifts" and switch.flag():
            message = "two free days after nights are not charged, as in the competition"
            hint = "the competition scored by the XML form, in which this is never on"
            findings.warn("not-charged", message, field.span, hint)
        else:
            children.append(switch)
    children.append(_list("UnwantedPatterns", "Pattern", count, patterns))
    return _node("Contract", key, children, ID=key)


def _employee(record: Record) -> Element:
    key, _, contract, count, skills = record
    children = [_leaf("ContractID", contract), _list("Skills", "Skill", count, skills)]
    return _node("Employee", key, children, ID=key)


def _cover(record: Record) -> Element:
    weekday, shift, nurses = record
    cover = _node("Cover", shift, [_leaf("Shift", shift), _leaf("Preferred", nurses)])
    return _node("DayOfWeekCover", weekday, [_leaf("Day", weekday), cover])


def _day_off(record: Record) -> Element:
    nurse, date, weight = record
    return _node("DayOff", nurse, [_leaf("EmployeeID", nurse), _leaf("Date", date)], weight=weight)


def _shift_off(record: Record) -> Element:
    nurse, date, shift, weight = record
    children = [_leaf("EmployeeID", nurse), _leaf("Date", date), _leaf("ShiftTypeID", shift)]
    return _node("ShiftOff", nurse, children, weight=weight)
