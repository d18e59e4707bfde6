"""The roster that a draft learns from, without its lead-in and placeholder days."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import groupby, pairwise, takewhile

from nsp_dsl.formats.roster_table import RosterTable, TableRow
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.names import has_controls, loosely
from nsp_dsl.ward.period import Period

WEEK = 7
_LONG_ABSENCE = 10  # blank days at one end of a nurse's row
# Rules use these words. A code spelt so gets a capital, which reading a sheet ignores.
_RULE_WORDS = ("work", "free", "any", "night", "night_end")


@dataclass(frozen=True)
class PastRoster:
    span: Span
    period: Period  # the roster's own, placeholder days included
    dates: tuple[date, ...]  # the days that were really planned
    lines: Mapping[str, Sequence[str]]  # each nurse's codes on `dates`
    absences: Mapping[str, range]  # indexes into `dates`, for those who seem to join or leave

    @cached_property
    def uses(self) -> Counter[str]:
        """How many cells hold each code."""
        return Counter(code for line in self.lines.values() for code in line)

    @cached_property
    def codes(self) -> list[str]:
        """The commonest first."""
        return [code for code, _ in self.uses.most_common()]

    @cached_property
    def successions(self) -> Counter[tuple[str, str]]:
        """How often each code was followed by each code on the next day."""
        return Counter(pair for line in self.lines.values() for pair in pairwise(line))

    def followers(self, codes: Collection[str]) -> Counter[str]:
        """Count what came next when a run of these codes ended."""
        found: Counter[str] = Counter()
        for (first, then), times in self.successions.items():
            if first in codes and then not in codes:
                found[then] += times
        return found

    def head_counts(self, codes: Collection[str], weekdays: Iterable[int] = range(7)) -> list[int]:
        """Count the nurses who had one of the codes, on each day that is one of `weekdays`."""
        chosen = set(weekdays)
        return [
            sum(on_day[code] for code in codes)
            for when, on_day in zip(self.dates, self._uses_by_day, strict=True)
            if when.weekday() in chosen
        ]

    @cached_property
    def _uses_by_day(self) -> list[Counter[str]]:
        return [Counter(cells) for cells in zip(*self.lines.values(), strict=True)]

    def runs(self, codes: Collection[str], inner: bool = False) -> list[int]:
        """List the lengths of all nurses' runs. `inner` leaves out those that an edge cuts."""
        return [length for line in self.lines.values() for length in runs_in(line, codes, inner)]

    def with_day_off(self, codes: Collection[str]) -> "PastRoster":
        """Write each of these codes as `off`."""
        lines = {
            name: [OFF if code in codes else code for code in line]
            for name, line in self.lines.items()
        }
        return replace(self, lines=lines)


def runs_in(line: Sequence[str], codes: Collection[str], inner: bool = False) -> list[int]:
    runs = [(is_in, len(list(run))) for is_in, run in groupby(code in codes for code in line)]
    return [length for is_in, length in (runs[1:-1] if inner else runs) if is_in]


def read_past(table: RosterTable, period: Period, blank: str | None) -> PastRoster:
    """Take the table's days that are in `period`. `blank` is the code that an empty cell means."""
    _check_names(table)
    if blank is None and (span := first_blank(table, period)):
        hint = "say what a blank means, as in --blank off or --blank D"
        raise mistake("blank-cell", "this cell is blank", span, hint)
    columns = _planned_days(table, period)
    spellings = {word: word.capitalize() for word in _RULE_WORDS} | {OFF: OFF}
    written = Counter(row.cells[column].text for row in table.rows for column in columns)
    for text, _ in written.most_common():  # of D and d, the commoner is the code
        spellings.setdefault(loosely(text), text)
    lines: dict[str, list[str]] = {}
    absences = {}
    for nurse, cells in table.rows:
        texts = [cells[column].text for column in columns]
        codes = (text or blank or OFF for text in texts)
        lines[nurse.text] = [spellings.setdefault(loosely(code), code) for code in codes]
        if absence := _absence(texts):
            absences[nurse.text] = absence
    return PastRoster(table.span, period, tuple(columns.values()), lines, absences)


def first_blank(table: RosterTable, period: Period) -> Span | None:
    """Find an empty cell among the days that a draft learns from."""
    columns = _planned_days(table, period)
    cells = (row.cells[column] for row in table.rows for column in columns)
    return next((cell.span for cell in cells if not cell.text), None)


def _planned_days(table: RosterTable, period: Period) -> dict[int, date]:
    """The date of each column that is neither outside the period nor a placeholder."""
    dates = [date.fromisoformat(entry.text) for entry in table.days or ()]
    own = [column for column, when in enumerate(dates) if period.start <= when <= period.end]
    return {column: dates[column] for column in _without_placeholders(table.rows, own)}


def _check_names(table: RosterTable) -> None:
    if not table.rows:
        message = "no row of this sheet is a nurse's"
        raise mistake("missing-nurse", message, table.span, "is it a roster?")
    findings, seen = Findings(), set()
    for (name, span), _ in table.rows:
        if has_controls(name):
            findings.error("bad-value", "this name holds a control character", span, "retype it")
        elif loosely(name) in seen:
            findings.error("duplicate-name", f"{name} has two rows", span, "keep one")
        seen.add(loosely(name))
    findings.finish()


def _without_placeholders(rows: Sequence[TableRow], columns: list[int]) -> list[int]:
    """Drop the days at each end on which every nurse has the same entry, or none.

    A clinic that closes at weekends has such days all through its roster. There, only a week or
    more of one entry is a placeholder.
    """
    entries = {column: {row.cells[column].text for row in rows} for column in columns}
    mixed = [column for column in columns if len(entries[column]) > 1]
    if len(rows) < 3 or not mixed:
        return columns
    inside = [column for column in columns if mixed[0] <= column <= mixed[-1]]
    if inside == mixed and len(inside) >= WEEK:
        return inside
    placeholders: set[int] = set()
    for from_edge in (columns, columns[::-1]):
        _, same = next(groupby(from_edge, key=entries.__getitem__))
        stretch = set(same).difference(mixed)
        if WEEK <= len(stretch) <= len(columns) - WEEK:
            placeholders |= stretch
    return [column for column in columns if column not in placeholders]


def _absence(texts: list[str]) -> range:
    """Find a long stretch of blanks at one end of a row that is otherwise well filled."""
    days = len(texts)
    leading = len(list(takewhile("".__eq__, texts)))
    trailing = len(list(takewhile("".__eq__, reversed(texts))))
    stretch = max(range(leading), range(days - trailing, days), key=len)
    others = days - len(stretch)
    is_well_filled = others >= WEEK and sum(map(bool, texts)) > others / 2
    return stretch if len(stretch) >= _LONG_ABSENCE and is_well_filled else range(0)
