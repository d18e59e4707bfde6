"""Both competitions' solutions, which list the shifts worked. Any other day is off."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.formats.inrc.lines import Lines, weekday
from nsp_dsl.formats.inrc.one import day_in
from nsp_dsl.formats.nrp_sections import Field, Line
from nsp_dsl.formats.roster_table import Entry, RosterTable, TableRow
from nsp_dsl.formats.roster_xml import verbatim
from nsp_dsl.formats.text import read_source
from nsp_dsl.formats.xml_tree import read_xml, report_unread
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import Lookup, counted, suggest

_START = re.compile(rb"\W*SOLUTION\s+\d+\s+\S+\s+ASSIGNMENTS")
_FILE_NAME = re.compile(r"sol-.*\d\.txt", re.IGNORECASE)
_REMARK = re.compile(r"\s*\w+:")  # solvers add lines such as "Cost: 575"


class _Assignment(NamedTuple):
    nurse: Entry
    day: int
    cell: Entry


class _Week(NamedTuple):
    position: Field
    scenario: Field
    assignments: list[Line]


def read_solution_xml(path: Path, ward: Ward) -> RosterTable:
    """INRC-I."""
    root, findings = read_xml(path, "Solution"), Findings()
    for tag in ("Competitor", "SoftConstraintsPenalty"):  # the checker has no use for these
        root.text_of(tag)
    if name := root.optional("SchedulingPeriodID"):
        _warn_of_another_name(Entry(name.text(), name.span), ward, findings)
    assignments = []
    for element in root.all("Assignment"):
        with findings.attempt():
            nurse, shift = element.one("Employee"), element.one("ShiftType")
            who, what = nurse.name(), shift.name()
            assignments.append(
                _Assignment(
                    Entry(verbatim(nurse, ward.nurse_named) or who, nurse.span),
                    day_in(ward.period, element.one("Date")),
                    Entry(verbatim(shift, ward.code_for) or what, shift.span),
                )
            )
    if not findings.failed:
        report_unread(root, findings)
    return _table(path, ward, assignments, findings)


def is_weekly_solution(path: Path) -> bool:
    """Tell whether a file starts as INRC-II's do."""
    if path.suffix.lower() != ".txt":
        return False
    try:
        with path.open("rb") as stream:
            return bool(_START.match(stream.read(1024).replace(b"\0", b"")))  # UTF-16 has zeros
    except (OSError, ValueError):
        return False


def first_week_number(ward: Ward) -> int:
    """A ward that continues earlier weeks goes on with their numbers."""
    return -ward.period.since // 7


def require_whole_weeks(ward: Ward, path: Path) -> None:
    if ward.period.weekday(0) or ward.period.length % 7:
        message = "INRC-II's solutions are whole weeks from Monday"
        hint = "for another period, use a roster file such as roster.csv"
        raise mistake(
            "unknown-format", f"{message}, and {ward.period} is not", Span(str(path)), hint
        )


def read_weekly_solutions(path: Path, ward: Ward) -> RosterTable:
    """INRC-II: a folder with a file for each week, or the one file of a ward of one week."""
    files, findings = _solution_files(path) if path.is_dir() else [path], Findings()
    require_whole_weeks(ward, path)
    first = first_week_number(ward)
    numbers = range(first, first + ward.period.length // 7)
    weeks: dict[int, _Week] = {}
    for week in map(_week, files):
        number = week.position.number(numbers[0], numbers[-1])
        if (earlier := weeks.setdefault(number, week)) is not week:
            message, hint = f"week {number} has two files", "keep one solution in a folder"
            raise mistake("roster-dates", message, week.position.span, hint, earlier.position.span)
    for number in (each for each in numbers if each not in weeks):
        hint = f"give a folder with the files of all {counted(len(numbers), 'week')}"
        raise mistake("roster-dates", f"there is no file for week {number}", Span(str(path)), hint)
    for name in {week.scenario.name(): week.scenario for week in weeks.values()}.values():
        _warn_of_another_name(Entry(name.name(), name.span), ward, findings)
    assignments = (each for at in numbers for each in _assignments(weeks[at], 7 * (at - first)))
    return _table(path, ward, assignments, findings)


def _solution_files(folder: Path) -> list[Path]:
    """The folder may hold the instance too, or the validator's report."""
    files = [
        file
        for file in sorted(folder.glob("*"))
        if is_weekly_solution(file) or _FILE_NAME.fullmatch(file.name)  # it may be damaged
    ]
    if not files:
        message = "this is a folder, and holds no INRC-II solution such as sol-week0.txt"
        raise mistake("unreadable-file", message, Span(str(folder)), "name the roster's file")
    return files


def _week(path: Path) -> _Week:
    lines = Lines(read_source(path))
    lines.take("SOLUTION")
    position, scenario = lines.take("week scenario").fields
    assignments = list(lines.section("ASSIGNMENTS", "nurse day shift skill"))
    lines.finish(allowed=_REMARK)
    return _Week(position, scenario, assignments)


def _assignments(week: _Week, monday: int) -> Iterator[_Assignment]:
    for span, (nurse, day, shift, skill) in week.assignments:
        cell = Entry(f"{shift.name()}:{skill.name()}", span)
        yield _Assignment(Entry(nurse.name(), nurse.span), monday + weekday(day), cell)


def _warn_of_another_name(name: Entry, ward: Ward, findings: Findings) -> None:
    if name.text.split() != ward.name.split() and name.text != one_word(ward.name):
        message = f"this solution is for '{name.text}', but the ward is '{ward.name}'"
        findings.warn("another-ward", message, name.span, "is it the right file?")


def one_word(name: str) -> str:
    """A ward's name as INRC-II's files can hold it."""
    return re.sub(r"[\s=()]+", "_", name)


def _table(
    path: Path, ward: Ward, assignments: Iterable[_Assignment], findings: Findings
) -> RosterTable:
    lookup, whole = Lookup({name: name for name in ward.nurse_named}), Span(str(path))
    cells: dict[str, dict[int, Entry]] = {name: {} for name in ward.nurse_named}
    for nurse, day, cell in assignments:
        name = lookup.get(nurse.text)
        if name is None:
            message = f"the ward has no nurse called '{nurse.text}'"
            findings.error(
                "unknown-name", message, nurse.span, suggest(nurse.text, cells, "nurses")
            )
        elif (earlier := cells[name].setdefault(day, cell)) is not cell:
            message = f"{name} has two shifts on {ward.period.date_of(day)}"
            hint = "keep one: a nurse has at most one a day"
            findings.error("ros-repeated", message, cell.span, hint, earlier.span)
    free = Entry(OFF, whole)
    rows = [
        TableRow(Entry(name, whole), [own.get(day, free) for day in ward.period.days])
        for name, own in cells.items()
    ]
    return RosterTable(whole, None, rows, findings.finish())
