"""Puts the rows under the days into groups: a named row, and those under it that go with it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from nsp_dsl.formats.roster_table import Entry, PassedOver
from nsp_dsl.formats.sheets.layout.blocks import SURE_RUN, Block, day_text
from nsp_dsl.formats.sheets.layout.name_columns import Columns, name_entry
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import (
    exact_kind,
    is_figure,
)
from nsp_dsl.formats.sheets.layout.weekday_rows import first_weekdays
from nsp_dsl.ward.layout import parse_area
from nsp_dsl.ward.names import loosely

OWN_FOOTER = "the totals and the legend"
_VERDICTS = frozenset(("ok", "ng", "nok", "ko", "error", "short", "under", "over", "!"))


@dataclass
class Row:
    index: int
    name: Entry
    labels: Sequence[str]  # its other cells before the days
    texts: Sequence[str]  # one for each day

    @cached_property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text]

    @cached_property
    def words(self) -> list[str]:
        return [text for text in self.filled if not is_figure(text)]

    @property
    def is_figures(self) -> bool:
        return 5 * len(self.words) < len(self.filled)

    def is_marked(self, kind: str) -> bool:
        return any(exact_kind(label) == kind for label in self.labels)


@dataclass
class RowGroup:
    """The rows that share a name in one block."""

    block: int
    name: Entry  # empty if the row has shifts but no name
    main: Row
    others: list[Row] = field(default_factory=list)
    actual: Row | None = None

    @property
    def last_row(self) -> int:
        return max(row.index for row in (self.main, *self.others, self.actual) if row)


class RowGrouper:
    def __init__(
        self,
        view: View,
        blocks: Sequence[Block],
        names: Columns,
        query: Query,
        footer: Collection[int],
    ) -> None:
        """`footer` has the rows under one of nsp's own rosters."""
        self.view, self.blocks, self.names, self.query = view, blocks, names, query
        self.passed_over: list[PassedOver] = []
        self.groups = [
            group
            for at in range(len(blocks))
            for group in self._grouped(at, self._rows(at, footer))
        ]

    def pass_over(self, row: Row, reason: str, is_doubtful: bool = False) -> None:
        self.passed_over.append(self.view.passed_row(row.index, reason, is_doubtful, row.name))

    def _rows(self, block_index: int, footer: Collection[int]) -> Iterator[Row]:
        view, block = self.view, self.blocks[block_index]
        for index in block.body:
            if not any(cells := view.rows[index]):
                continue
            labels = [cells[at] for at in range(block.days[0].column) if at not in self.names]
            texts = [day_text(cells, day.columns) for day in block.days]
            row = Row(index, name_entry(view, index, self.names), labels, texts)
            if index in footer:
                self.pass_over(row, OWN_FOOTER)
            elif reason := self._reason_to_leave_out(row, block):
                self.pass_over(row, reason, reason == "hidden" and bool(row.words))
            else:
                yield row

    def _reason_to_leave_out(self, row: Row, block: Block) -> str | None:
        view, query = self.view, self.query
        is_known = query.nurse(row.name.text) is not None
        has_better_row = is_known and any(
            self._is_shown(index) and self._is_stated(index)
            for index in self._rows_of_nurses.get(query.nurse(row.name.text), ())
        )
        if not self._is_stated(row.index) and (has_better_row or not is_known):
            return "outside the stated names"
        if not self._is_shown(row.index) and (has_better_row or not is_known):
            return "hidden"
        if is_known:
            return None
        if is_skipped(view, row.index, [row.name.text, *row.labels], query):
            return "skipped, as stated"
        if row.texts == [day_text(view.rows[block.row], day.columns) for day in block.days]:
            return "the days again"
        if exact_kind(view.rows[row.index][self.names[0]]) in ("name", "family"):
            return "the headings again"
        verdicts = {loosely(text) for text in set(row.filled)}
        if "ok" in verdicts and verdicts <= _VERDICTS and not any(map(query.code, verdicts)):
            return "checks of each day"
        if len(block.days) >= SURE_RUN and first_weekdays(view.as_shown(row.index), block.days):
            return "weekdays"
        return None

    @cached_property
    def _rows_of_nurses(self) -> dict[str | None, list[int]]:
        """Only where some rows are hidden or left out, which is when it matters."""
        rows: dict[str | None, list[int]] = {}
        for block in self.blocks if self.view.hidden_rows or self.query.stated.names else ():
            for index in block.body:
                name = name_entry(self.view, index, self.names).text
                rows.setdefault(self.query.nurse(name), []).append(index)
        return rows

    def _is_shown(self, index: int) -> bool:
        return index not in self.view.hidden_rows or index in (self.stated_rows or ())

    def _is_stated(self, index: int) -> bool:
        return self.stated_rows is None or index in self.stated_rows

    @cached_property
    def stated_rows(self) -> range | None:
        area = self.query.stated.names
        rows = self.view.turned(area).rows if area else None
        return rows if rows and len(rows) > 1 else None

    def _grouped(self, block: int, rows: Iterator[Row]) -> list[RowGroup]:
        groups: list[RowGroup] = []
        previous = None
        for row in rows:
            name, last = row.name.text, groups[-1] if groups else None
            is_mark = exact_kind(name) in ("actual", "request") and not self.query.nurse(name)
            if is_mark:
                row.labels = [*row.labels, name]
            is_hers = last and (
                is_mark or not name or self.query.who(name) == self.query.who(last.name.text)
            )
            if last and last.name.text and is_hers and row.is_marked("actual") and not last.actual:
                last.actual = row
            elif last and last.name.text and is_hers and previous == row.index - 1:
                last.others.append(row)
            else:
                groups.append(RowGroup(block, row.name, row))
            previous = row.index
        for group in groups:
            self._choose_main(group)
        return groups

    def _choose_main(self, group: RowGroup) -> None:
        """Her first row, unless that holds her requests or her hours and another holds shifts."""
        rows = [group.main, *group.others]
        wants_requests = self.query.purpose == "requests"
        fitting = [row for row in rows if row.is_marked("request") == wants_requests] or rows
        main = fitting[0]
        if main.filled and not main.words and not all(map(self.query.code, main.filled)):
            named = [row for row in fitting if row.name.text]
            main = next((row for row in named if len(row.words) >= 0.8 * len(main.filled)), main)
        group.main, group.others = main, [row for row in rows if row is not main]


def is_skipped(view: View, row: int, labels: Sequence[str], query: Query) -> bool:
    """Whether `skip` names one of the row's labels, or one of its cells."""
    for text in query.stated.skip:
        if loosely(text) in map(loosely, labels):
            return True
        area = parse_area(text)
        if area and area.rows and row in (view.turned(area).rows or ()):
            return True
    return False
