"""AutoRoster `.roster` files, which list each employee's shifts. Any other day is off."""

import re
from collections.abc import Container
from pathlib import Path

from nsp_dsl.formats.roster_table import Entry, RosterTable, TableRow
from nsp_dsl.formats.text import read_bytes
from nsp_dsl.formats.xml_escapes import unescape_characters
from nsp_dsl.formats.xml_tree import Element, read_xml, report_unread
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.period import Period, parse_date

_PERIOD_COMMENT = re.compile(rb"<!-- period: ([\d-]{10})\.\.([\d-]{10}) -->")


def read_autoroster(
    path: Path, ward: Ward, is_history: bool = False, named_at: Span | None = None
) -> RosterTable:
    """Days are numbered from the start of the ward's period, or of a history's own."""
    period = _stated_period(path, named_at) if is_history else ward.period
    root, findings = read_xml(path, "Roster"), Findings()
    # The rest is its author's account of the roster, which the checker has no use for.
    root.children = root.all("Employee")
    rows = []
    for employee in root.children:
        cells: dict[int, Entry] = {}
        for assign in employee.all("Assign"):
            with findings.attempt():
                day, shift = _day(assign, period), assign.one("Shift")
                code = _code(shift, ward)
                if day in cells and (both := _joined(cells[day].text, code, ward)):
                    code = both
                elif day in cells:
                    message = f"{period.date_of(day)} has two shifts"
                    raise mistake("ros-repeated", message, shift.span, "keep one", cells[day].span)
                cells[day] = Entry(code, shift.span)
        free = Entry(OFF, employee.span)
        name = employee.attribute("ID")
        nurse = Entry(verbatim(name, ward.nurse_named) or name.name(), employee.span)
        rows.append(TableRow(nurse, [cells.get(day, free) for day in period.days]))
    if not findings.failed:
        report_unread(root, findings)
    findings.finish()
    whole = Span(str(path))
    days = [Entry(str(when), whole) for when in period.dates] if is_history else None
    return RosterTable(whole, days, rows)


def _stated_period(path: Path, named_at: Span | None) -> Period:
    found = _PERIOD_COMMENT.search(read_bytes(path, named_at))
    start, end = (parse_date(each.decode()) for each in found.groups()) if found else (None, None)
    if not (start and end and 0 <= (end - start).days < MAX_DAYS):
        message = f"'{path.name}' does not say which days it is of"
        hint = "turn it into a file that does: nsp check ITS-WARD ROSTER -o history.csv"
        raise mistake("history-dates", message, named_at or Span(str(path)), hint)
    return Period(start, (end - start).days + 1)


def _code(shift: Element, ward: Ward) -> str:
    """A dash is AutoRoster's day off, unless the ward has a shift of that name."""
    text = shift.text()
    return verbatim(shift, ward.code_for) or (OFF if text == "-" else text)


def _joined(one: str, other: str, ward: Ward) -> str | None:
    """The cell for two shifts on one day, if the ward lets one be worked beside the other."""
    return ward.code_for.get(f"{one}+{other}") if ward.combinations else None


def verbatim(element: Element, names: Container[str]) -> str | None:
    """The ward's name that it spells exactly, since two may differ only in their spaces."""
    if element.content in names:
        return element.content
    unescaped = unescape_characters(element.content)
    return unescaped if unescaped in names else None


def _day(assign: Element, period: Period) -> int:
    element = assign.one("Day", "Date")
    day = period.day_of(element.date()) if element.tag == "Date" else element.number()
    if day not in period.days:
        raise element.not_a(f"a day inside the period {period}")
    return day
