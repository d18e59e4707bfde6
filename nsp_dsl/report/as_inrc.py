"""The roster as a solution of INRC-I or of INRC-II."""

import re
from collections.abc import Iterator
from pathlib import Path

from nsp_dsl.formats.inrc.lines import DAYS
from nsp_dsl.formats.inrc.solutions import first_week_number, one_word, require_whole_weeks
from nsp_dsl.report.as_xml import xml_text
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster


def solution_xml(ward: Ward, roster: Roster, penalty: int) -> str:
    """INRC-I."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<Solution>",
        f"  <SchedulingPeriodID>{xml_text(ward.name)}</SchedulingPeriodID>",
        "  <Competitor>nsp-dsl</Competitor>",
        f"  <SoftConstraintsPenalty>{penalty}</SoftConstraintsPenalty>",
    ]
    dates = list(map(str, ward.period.dates))
    shifts = {code: f"<ShiftType>{xml_text(code)}</ShiftType>" for code in ward.codes}
    for name, line in roster.items():
        employee = f"<Employee>{xml_text(name)}</Employee>"
        lines += [
            f"  <Assignment><Date>{date}</Date>{employee}{shifts[code]}</Assignment>"
            for date, code in zip(dates, line, strict=True)
            if code != OFF
        ]
    return "\n".join([*lines, "</Solution>\n"])


def require_weekly_form(ward: Ward, path: Path) -> None:
    """Raise `InputError` unless INRC-II's files can hold each valid roster of the ward."""
    if not all(shift.needs_post and not shift.beside for shift in ward.shifts):
        message = "a .txt file is an INRC-II solution, in which each cell is one shift with a post"
        hint = "for a ward of another kind, write a .csv file"
        raise mistake("unknown-format", message, Span(str(path)), hint)
    require_whole_weeks(ward, path)
    for name in (*ward.nurse_named, *(each.code for each in ward.shifts + ward.posts)):
        if re.search(r"[\s=]|^\(", name):
            message = f"an INRC-II solution cannot hold the name '{name}'"
            raise mistake("bad-value", message, Span(str(path)), "make it one plain word")


def weekly_solutions(ward: Ward, roster: Roster, path: Path) -> Iterator[tuple[Path, str]]:
    """INRC-II. `sol.txt` gives `sol-week0.txt` and so on."""
    cells = {
        code: f"{cell.shifts[0].code} {cell.post.code}"
        for code, cell in ward.contents.items()
        if cell.post
    }
    for name, line in roster.items():
        for code in (each for each in line if each != OFF and each not in cells):
            message = f"{name} has {code} with no post, which an INRC-II solution cannot hold"
            raise mistake("bad-value", message, Span(str(path)), "write a .csv file")
    mondays = range(0, ward.period.length, 7)
    for number, monday in enumerate(mondays, first_week_number(ward)):
        assignments = [
            f"{name} {day} {cells[code]}"
            for name, line in roster.items()
            for day, code in zip(DAYS, line[monday : monday + 7], strict=True)
            if code != OFF
        ]
        head = f"SOLUTION\n{number} {one_word(ward.name)}\n\nASSIGNMENTS = {len(assignments)}"
        yield path.with_stem(f"{path.stem}-week{number}"), "\n".join([head, *assignments, ""])
