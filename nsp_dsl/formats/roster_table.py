"""A roster as a file has it, and fitting that to a ward. Nothing is dropped or guessed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import dropwhile
from typing import Literal, NamedTuple

from nsp_dsl.formats.sheets.cell_faults import fault_in
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import Lookup, counted, listing, suggest
from nsp_dsl.ward.period import parse_date
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.words import why_no_cell


class Entry(NamedTuple):
    text: str
    span: Span


class TableRow(NamedTuple):
    nurse: Entry
    cells: Sequence[Entry]


class PassedOver(NamedTuple):
    """A row or a column that has content and is not read."""

    line: Literal["row", "column"]
    number: int  # in the file, from 0
    label: Entry  # its name, or else its first text
    reason: str
    is_doubtful: bool = False  # it could be a nurse's


class History(NamedTuple):
    codes: tuple[str, ...] = ()
    span: Span | None = None


@dataclass(frozen=True)
class RosterTable:
    span: Span
    days: Sequence[Entry] | None  # dates, or days of the month; None if the file does not say
    rows: Sequence[TableRow]
    warnings: Sequence[Diagnostic] = ()
    passed_over: Sequence[PassedOver] = ()  # among the nurses or under them


def roster_in(table: RosterTable, ward: Ward) -> Roster:
    """The table as a roster of the ward's period, with all of its nurses."""
    skipped, width = 0, len(table.days) if table.days is not None else ward.period.length
    if table.days is not None:
        if first := table.days and parse_date(table.days[0].text):  # a sheet may start with history
            skipped = max(0, min(-ward.period.day_of(first), width - ward.period.length))
        _match_days(table.days[skipped:][: ward.period.length], ward.period.dates, table.span)
    findings = Findings()
    roster = {}
    for name, row in named_rows(table, ward, width, findings):
        if name is None:
            hint = suggest(row.nurse.text, ward.nurse_named, "nurses")
            message = f"the ward has no nurse called '{row.nurse.text}'"
            findings.error("unknown-name", message, row.nurse.span, hint)
        else:
            roster[name] = list(
                _codes_of(name, row.cells[skipped:][: ward.period.length], 0, ward, findings)
            )
    if missing := [name for name in ward.nurse_named if name not in roster]:
        message = f"the roster has no row for {listing(missing)}"
        findings.error("missing-nurse", message, table.span, "every nurse needs a row")
    findings.finish()
    return {name: roster[name] for name in ward.nurse_named}


def history_in(table: RosterTable, ward: Ward, findings: Findings) -> dict[str, History]:
    """The table's days before the ward's period. Its last such day must be the day before."""
    findings.add(table.warnings)
    width = len(table.days or ()) or max((len(row.cells) for row in table.rows), default=0)
    start = -width
    if table.days:
        if first := parse_date(table.days[0].text):
            start = ward.period.day_of(first)
        if not start < 0 <= start + width:
            message = (
                f"this roster does not hold {ward.period.date_of(-1)}, the day before the period"
            )
            raise mistake("history-dates", message, table.days[0].span, "is it the right month?")
        dates = [ward.period.date_of(day) for day in range(start, start + width)]
        _match_days(table.days, dates, table.span, "history-dates")
    history = {}
    for name, row in named_rows(table, ward, width, findings):
        if name is None:
            message = f"'{row.nurse.text}' is in the history but not among the ward's nurses"
            hint = "if this nurse has left, all is well; if not, make the spellings agree"
            findings.warn("history-stranger", message, row.nurse.span, hint)
        else:
            # Blanks at the start are days before she came, or before the sheet was kept.
            cells = list(
                row.cells[:-start] if ward.blank else dropwhile(_is_blank, row.cells[:-start])
            )
            history[name] = History(
                _codes_of(name, cells, -len(cells), ward, findings), row.nurse.span
            )
    return history


def _is_blank(entry: Entry) -> bool:
    return not entry.text.strip()


def _codes_of(
    name: str, cells: Sequence[Entry], first: int, ward: Ward, findings: Findings
) -> tuple[str, ...]:
    nurse, filled = ward.nurse_named[name], []
    for day, entry in enumerate(cells, first):
        is_away = not nurse.first <= ward.period.date_of(day) <= nurse.last
        filled.append(
            entry._replace(text=OFF if is_away else ward.blank or "") if _is_blank(entry) else entry
        )
    return codes_in(filled, ward, findings)


def codes_in(cells: Iterable[Entry], ward: Ward, findings: Findings) -> tuple[str, ...]:
    lookup = Lookup(ward.code_for)
    codes = []
    for text, span in cells:
        if code := lookup.get(text):
            codes.append(code)
        elif fault := fault_in(Entry(text, span)):
            with findings.attempt():
                raise fault
        elif text.strip():
            hint = why_no_cell(text, ward) or suggest(text, ward.code_for, "shifts")
            findings.error("unknown-name", f"there is no shift called '{text}'", span, hint)
        else:
            hint = "write a shift; or say in the ward file what a blank means, as in 'blank: off'"
            findings.error("blank-cell", "this cell is blank", span, hint)
    return tuple(codes)


def named_rows(
    table: RosterTable, ward: Ward, width: int, findings: Findings
) -> Iterator[tuple[str | None, TableRow]]:
    """Each row with the ward's name for its nurse, if she is known."""
    lookup = Lookup({name: name for name in ward.nurse_named})
    seen: dict[str | None, Span] = {}
    for row in table.rows:
        name, span = lookup.get(row.nurse.text), row.nurse.span
        if name is not None and name in seen:
            findings.error("duplicate-name", f"{name} has two rows", span, "keep one", seen[name])
        if len(row.cells) != width:
            message = (
                f"the row of {row.nurse.text} has {counted(len(row.cells), 'day')}, not {width}"
            )
            findings.error("row-length", message, span, "give one shift for each day")
        seen[name] = span
        yield name, row


def _match_days(
    days: Sequence[Entry], dates: Sequence[date], whole: Span, code: str = "roster-dates"
) -> None:
    hint = f"the columns should be the days {dates[0]} to {dates[-1]}, in order"
    for (text, span), expected in zip(days, dates, strict=False):
        text = text.strip()
        if parse_date(text) != expected and not (is_day_number(text) and int(text) == expected.day):
            raise mistake(code, f"expected the day {expected}, but found '{text}'", span, hint)
    if len(days) != len(dates):
        span = days[len(dates)].span if len(days) > len(dates) else whole
        raise mistake(
            code, f"the roster has {counted(len(days), 'day')}, not {len(dates)}", span, hint
        )


def is_day_number(text: str) -> bool:
    return text.isdecimal() and len(text) <= 2
