"""A sheet of shifts by days, with names in the cells."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from nsp_dsl.formats.roster_table import Entry, PassedOver
from nsp_dsl.formats.sheets.layout.assembly import assembled
from nsp_dsl.formats.sheets.layout.blocks import Block
from nsp_dsl.formats.sheets.layout.day_rows import Day
from nsp_dsl.formats.sheets.layout.model import Layout, NurseLine
from nsp_dsl.formats.sheets.layout.name_columns import stated_columns
from nsp_dsl.formats.sheets.layout.name_lists import NameLists
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.row_groups import is_skipped
from nsp_dsl.formats.sheets.layout.stretches import DatedBlock, Filled, dated_stretches
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import (
    NURSE_KINDS,
    is_figure,
    is_only_a_duty,
    is_short,
    kind_of,
    names_a_duty,
)
from nsp_dsl.ward.layout import Area
from nsp_dsl.ward.names import loosely

_SAMPLE = 60  # rows, which are enough to tell the shape by


class _ShiftRow(NamedTuple):
    row: int
    label: Entry
    names: Sequence[tuple[int, int, str]]  # each with its day's offset and its column


def add_duty(lines: dict[str, NurseLine], name: Entry, when: date, shift: Entry) -> NurseLine:
    """Give a nurse a shift. Two on one day make one cell, as in D+N, so that neither is lost."""
    line = lines.setdefault(loosely(name.text), NurseLine(name))
    earlier = line.cells.get(when)
    if earlier and earlier.text and earlier.text != shift.text:
        shift = shift._replace(text="+".join(filter(None, (earlier.text, shift.text))))
    line.cells[when] = shift
    return line


class NamesInCells:
    def __init__(self, view: View, blocks: Sequence[Block], query: Query) -> None:
        self._view, self._query = view, query
        self._blocks = [self._with_spare_columns(block) for block in blocks]
        self._column = self._shift_column()
        self._passed_over: list[PassedOver] = []

    def _with_spare_columns(self, block: Block) -> Block:
        """A day goes on under empty headings, as far as its names need."""
        headings, days = self._view.rows[block.row], list[Day]()
        for day in block.days:
            stop = day.columns.stop
            is_last = day is block.days[-1]
            room = max((len(each.columns) for each in days), default=1) if is_last else 12
            while stop < min(len(headings), day.column + room) and not headings[stop]:
                stop += 1
            days.append(day._replace(columns=range(day.column, stop)))
        return block._replace(days=days)

    def _shift_column(self) -> int:
        view, query = self._view, self._query
        if stated := stated_columns(view, query.stated.shifts):
            return stated[0]
        rows = [
            view.rows[row]
            for block in self._blocks
            for row in block.body
            if any(view.rows[row][day.column] for day in block.days)
        ]

        def merit(column: int) -> tuple[int, int, bool, int]:
            texts = {row[column] for row in rows if row[column] and not is_figure(row[column])}
            named = sum(names_a_duty(text) and not text[0].isdigit() for text in texts)
            heading = kind_of(view.rows[self._blocks[0].row][column])
            codes = sum(self._code(text) is not None for text in texts)
            return codes, named, bool(texts) and heading in ("date", "shift"), len(texts)

        columns = min((block.label_columns(view.width) for block in self._blocks), key=len)
        return max(columns, key=merit, default=0)

    def _code(self, label: str) -> str | None:
        """Such a sheet heads a shift with its name as often as with its code."""
        shifts = self._query.ward.shifts if self._query.ward else ()
        named = (each.code for each in shifts if each.name and loosely(each.name) == loosely(label))
        return self._query.code(label) or next(named, None)

    def _lists(self, rows: Iterable[tuple[Block, int]]) -> NameLists:
        view = self._view
        places = (
            view.place(row, column)
            for block, row in rows
            for day in block.days
            for column in day.columns
            if view.rows[row][column] and not is_figure(view.rows[row][column])
        )
        return NameLists(view.sheet, places, self._query)

    def _names_in(self, block: Block, row: int, lists: NameLists) -> list[tuple[int, int, str]]:
        view, label = self._view, self._view.rows[row][self._column]
        has_ids = lists.are_numbers and kind_of(label) != "total"
        return [
            (day.offset, column, name)
            for day in block.days
            for column in day.columns
            if (text := view.rows[row][column])
            if has_ids or self._query.nurse(text) or not is_figure(text)
            for name in lists.names_at(view.place(row, column))
        ]

    def is_the_shape(self) -> bool:
        """With no ward: a code comes several times on a day, and a nurse only once."""
        view, query = self._view, self._query
        if query.stated.names or query.stated.shifts:
            return not query.stated.names
        rows = [(block, row) for block in self._blocks for row in block.body][:_SAMPLE]
        lists = self._lists(rows)
        found = {row: self._names_in(block, row, lists) for block, row in rows}
        uses = Counter(
            (block.row, offset, name)
            for block, row in rows
            for offset, name in {(offset, name) for offset, _, name in found[row]}
        )
        texts = [name for _, _, name in uses]
        labels = {view.rows[row][self._column] for _, row in rows if found[row]} - {""}
        if query.ward:
            return 2 * sum(query.nurse(text) is not None for text in texts) > len(texts)
        cells = (view.rows[row][day.column] for block, row in rows for day in block.days)
        wordless = sum(is_figure(text) or not any(map(str.isalnum, text)) for text in cells if text)
        if lists.are_numbers and labels and _likeness_to_shifts(labels) > 0.7:
            return True
        if wordless > 2 * len(texts):  # the codes are numbers or signs, and the words are notes
            return False
        if not texts or not labels or (len(labels) == 1 and _likeness_to_shifts(texts) > 0.2):
            return False
        if sum(count > 1 for count in uses.values()) > len(uses) / 12:  # or some work two shifts
            return _likeness_to_shifts(labels) > 0.7 and _likeness_to_shifts(texts) < 0.2
        first = self._blocks[0]
        headings = {kind_of(view.rows[row][self._column]) for row in first.header}
        if headings & NURSE_KINDS or "shift" in headings:
            return "shift" in headings
        as_shifts = _likeness_to_shifts(labels) - _likeness_to_shifts(texts)
        if abs(as_shifts) >= 0.2 or _likeness_to_shifts(texts) > 0:
            return as_shifts >= 0.2
        if len(set(texts)) > len(labels) and len(labels) <= 6:
            return True
        area = view.turned(Area(None, range(self._column, self._column + 1)))
        message = f"{view.column_word} {area} could hold names or shifts"
        what = f"it as that of the names (or with {query.spelt('shifts', area)}, of the shifts)"
        span = view.entry(next(row for row in found if found[row]), self._column).span
        raise query.unsettled("missing-nurse", message, span, "names", what, area)

    def layout(self) -> Layout | None:
        view = self._view
        lists = self._lists((block, row) for block in self._blocks for row in block.body)
        rows = {block.row: list(self._shift_rows(block, lists)) for block in self._blocks}
        rows = self._without_notes(rows)
        parts = [
            Filled(
                block,
                frozenset(each.label.text for each in shifts),
                shifts[-1].row,
                {offset for each in shifts for offset, _, _ in each.names},
            )
            for block in self._blocks
            if (shifts := rows[block.row])
        ]
        if not parts:
            return None
        return assembled(
            view,
            "names in the cells",
            dated_stretches(view, parts, self._column, self._query),
            (self._column,),
            lambda dated: self._lines(dated, rows[dated.block.row]),
            self._passed_over,
            self._query,
        )

    def _pass(self, row: int, reason: str, is_doubtful: bool = False) -> None:
        label = self._view.entry(row, self._column)
        self._passed_over.append(self._view.passed_row(row, reason, is_doubtful, label))

    def _shift_rows(self, block: Block, lists: NameLists) -> Iterator[_ShiftRow]:
        """A row with no label holds more names for the shift above it."""
        view, label = self._view, None
        for row in block.body:
            if not any(view.rows[row]):
                continue
            if view.rows[row][self._column] or label is None:
                label = view.entry(row, self._column)
            names = self._names_in(block, row, lists)
            if row in view.hidden_rows and not self._code(label.text):
                self._pass(row, "hidden", bool(names))
            elif is_skipped(view, row, [label.text], self._query):
                self._pass(row, "skipped, as stated")
            elif not names or {name for _, _, name in names} == {label.text}:
                has_figures = any(is_figure(view.rows[row][day.column]) for day in block.days)
                self._pass(row, "totals" if has_figures else "no names")
            else:
                yield _ShiftRow(row, label, names)

    def _without_notes(self, rows: dict[int, list[_ShiftRow]]) -> dict[int, list[_ShiftRow]]:
        """A shift's row holds nurses who come again, and mostly in other rows too."""
        every = [each for shifts in rows.values() for each in shifts]
        uses = Counter(name for each in every for _, _, name in each.names)
        notes = set()
        for each in every:
            label, names = each.label.text, [name for _, _, name in each.names]
            has_nurses = self._has_nurses(names, uses)
            if self._code(label) or (self._query.ward is None and names_a_duty(label)):
                continue
            if not label or kind_of(label) in ("note", "legend", "weekday") or not has_nurses:
                self._pass(each.row, "a note", has_nurses)
                notes.add(each.row)
        return {
            row: [each for each in shifts if each.row not in notes] for row, shifts in rows.items()
        }

    def _has_nurses(self, names: Collection[str], uses: Counter[str]) -> bool:
        if self._query.ward:
            return any(map(self._query.nurse, names))
        return 2 * sum(uses[name] > 2 for name in names) > len(names)

    def _lines(self, dated: DatedBlock, shifts: Sequence[_ShiftRow]) -> list[NurseLine]:
        dates = {day.offset: when for day, when in dated.dates}
        lines: dict[str, NurseLine] = {}
        for each in shifts:
            code = self._code(each.label.text)
            for offset, column, name in each.names:
                if offset in dates:
                    cell = self._view.entry(each.row, column)
                    shift = Entry(code, cell.span) if code else each.label
                    add_duty(lines, cell._replace(text=name), dates[offset], shift)
        return list(lines.values())


def _likeness_to_shifts(texts: Collection[str]) -> float:
    """From 0 to 1. A short text may be a code, but also a nurse's initials."""
    counts = Counter(texts)
    scores = {text: 1 if is_only_a_duty(text) else 0.5 * is_short(text) for text in counts}
    return sum(scores[text] * count for text, count in counts.items()) / len(texts)
