"""Says of each row under the days whose it is, or why it is nobody's.

Rows are first put into groups: a named row, and those under it that have no name of their own.
A group is a nurse's if the ward knows the name, or if it holds the codes that other nurses have.
"""

from collections import Counter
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
    kind_of,
    names_a_duty,
)
from nsp_dsl.formats.sheets.layout.weekday_rows import first_weekdays
from nsp_dsl.ward.layout import parse_area
from nsp_dsl.ward.names import closest, loosely

NO_SHIFTS = "a heading, or a nurse with no shifts"
OWN_FOOTER = "the totals and the legend"
_REQUEST_MARKS = "?!×()（）？"
_LONGEST_NAME = 30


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

    def is_marked(self, kind: str) -> bool:
        return any(exact_kind(label) == kind for label in self.labels)


@dataclass
class NurseRows:
    """A nurse's rows in one block."""

    block: int
    name: Entry  # empty if the row has shifts but no name
    main: Row
    others: list[Row] = field(default_factory=list)
    actual: Row | None = None


class RowSorter:
    def __init__(
        self,
        view: View,
        blocks: Sequence[Block],
        names: Columns,
        query: Query,
        footer: Collection[int] = (),
    ) -> None:
        """`footer` has the rows under one of nsp's own rosters."""
        self._view, self._blocks, self._names, self._query = view, blocks, names, query
        self.passed_over: list[PassedOver] = []
        self._groups = [
            group
            for at in range(len(blocks))
            for group in self._grouped(at, self._rows(at, footer))
        ]
        self.codes = self._common_codes()
        self._sure = [group for group in self._groups if self._is_surely_nurse(group)]
        self._side_columns = self._columns_filled_for_all()
        self.nurses = list(self._sorted())

    def _pass(self, row: Row, reason: str, is_doubtful: bool = False) -> None:
        self.passed_over.append(self._view.passed_row(row.index, reason, is_doubtful, row.name))

    def _rows(self, block_index: int, footer: Collection[int]) -> Iterator[Row]:
        view, block = self._view, self._blocks[block_index]
        for index in block.body:
            if not any(cells := view.rows[index]):
                continue
            labels = [cells[at] for at in range(block.days[0].column) if at not in self._names]
            texts = [day_text(cells, day.columns) for day in block.days]
            row = Row(index, name_entry(view, index, self._names), labels, texts)
            if index in footer:
                self._pass(row, OWN_FOOTER)
            elif reason := self._reason_to_leave_out(row, block):
                self._pass(row, reason, reason == "hidden" and bool(row.words))
            else:
                yield row

    def _reason_to_leave_out(self, row: Row, block: Block) -> str | None:
        view, query = self._view, self._query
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
        if len(block.days) >= SURE_RUN and first_weekdays(view.as_shown(row.index), block.days):
            return "weekdays"
        return None

    @cached_property
    def _rows_of_nurses(self) -> dict[str | None, list[int]]:
        """Only where some rows are hidden or left out, which is when it matters."""
        rows: dict[str | None, list[int]] = {}
        for block in self._blocks if self._view.hidden_rows or self._query.stated.names else ():
            for index in block.body:
                name = name_entry(self._view, index, self._names).text
                rows.setdefault(self._query.nurse(name), []).append(index)
        return rows

    def _is_shown(self, index: int) -> bool:
        return index not in self._view.hidden_rows or index in (self._stated_rows or ())

    def _is_stated(self, index: int) -> bool:
        return self._stated_rows is None or index in self._stated_rows

    @cached_property
    def _stated_rows(self) -> range | None:
        area = self._query.stated.names
        rows = self._view.turned(area).rows if area else None
        return rows if rows and len(rows) > 1 else None

    def _who(self, name: str) -> str:
        return self._query.nurse(name) or loosely(name)

    def _grouped(self, block: int, rows: Iterator[Row]) -> list[NurseRows]:
        groups: list[NurseRows] = []
        previous = None
        for row in rows:
            name, last = row.name.text, groups[-1] if groups else None
            is_mark = exact_kind(name) in ("actual", "request") and not self._query.nurse(name)
            if is_mark:
                row.labels = [*row.labels, name]
            is_hers = last and (is_mark or not name or self._who(name) == self._who(last.name.text))
            if last and last.name.text and is_hers and row.is_marked("actual") and not last.actual:
                last.actual = row
            elif last and last.name.text and is_hers and previous == row.index - 1:
                last.others.append(row)
            else:
                groups.append(NurseRows(block, row.name, row))
            previous = row.index
        for group in groups:
            self._choose_main(group)
        return groups

    def _choose_main(self, group: NurseRows) -> None:
        """Her first row, unless that holds her requests or her hours and another holds shifts."""
        rows = [group.main, *group.others]
        wants_requests = self._query.purpose == "requests"
        fitting = [row for row in rows if row.is_marked("request") == wants_requests] or rows
        main = fitting[0]
        if main.filled and not main.words and not all(map(self._query.code, main.filled)):
            named = [row for row in fitting if row.name.text]
            main = next((row for row in named if 2 * len(row.words) > len(row.filled)), main)
        group.main, group.others = main, [row for row in rows if row is not main]

    def _common_codes(self) -> set[str]:
        """With no ward, the codes are those that several nurses have. They may all be numbers."""
        if self._query.ward:
            return set()
        named = [group for group in self._groups if group.name.text and group.main.filled]
        worded = [group for group in named if 5 * len(group.main.words) >= len(group.main.filled)]
        codes = self._shared(worded)
        if not codes and not any(
            2 * len(each.main.words) > len(each.main.texts) for each in worded
        ):
            codes = self._shared([each for each in named if not _labels_totals(each.name.text)])
        return codes

    def _shared(self, groups: Sequence[NurseRows]) -> set[str]:
        uses = {(group.name.text, text) for group in groups for text in group.main.filled}
        users = Counter(text for _, text in uses)
        least = max(2, len({name for name, _ in uses}) // 8)
        return {text for text, count in users.items() if count >= least}

    def is_code(self, text: str) -> bool:
        if self._query.ward:
            return bool(self._query.code(text) or self._query.code(text.strip(_REQUEST_MARKS)))
        return text in self.codes

    def _holds_codes(self, row: Row) -> bool:
        return bool(row.filled) and 2 * sum(map(self.is_code, row.filled)) >= len(row.filled)

    def _is_surely_nurse(self, group: NurseRows) -> bool:
        row, name = group.main, group.name.text
        if self._query.ward:
            return self._query.nurse(name) is not None
        is_figures = 5 * len(row.words) < len(row.filled)
        if not name or self._is_legend(row) or (is_figures and self._labels_totals(name)):
            return False
        return self._holds_codes(row) and set(row.filled) != {name}

    def _labels_totals(self, name: str) -> bool:
        return self.is_code(name) or _labels_totals(name)

    def _is_legend(self, row: Row) -> bool:
        """A legend has each code once, and no nurse's name."""
        name = row.name.text
        if any(exact_kind(label.rstrip(":：")) == "legend" for label in (name, *row.labels)):
            return True
        texts = [text for at, text in enumerate(row.filled) if row.filled[at - 1 : at] != [text]]
        if not row.words or len(set(texts)) < len(texts):
            return False
        return (not name and len(texts) > 1) or (
            self.is_code(name) and not all(map(self.is_code, texts))
        )

    def _columns_filled_for_all(self) -> list[int]:
        """Those of running numbers, roles or totals, by which one more nurse can be known."""
        days = {at for block in self._blocks for day in block.days for at in day.columns}
        cells = [self._view.rows[group.main.index] for group in self._sure]
        return [
            column
            for column in range(self._view.width if len(cells) > 1 else 0)
            if column not in days and column not in self._names
            if sum(bool(row[column]) for row in cells) >= 0.9 * len(cells)
        ]

    def _is_like_the_nurses(self, row: Row) -> bool:
        cells = self._view.rows[row.index]
        sides = [cells[column] for column in self._side_columns]
        return bool(sides) and all(sides) and row.name.text not in sides

    def _sorted(self) -> Iterator[NurseRows]:
        sure = {group.main.index for group in self._sure}
        seen: set[tuple[int, str]] = set()
        is_among_nurses = not sure
        for group in self._groups:
            row, key = group.main, (group.block, self._who(group.name.text))
            if key in seen and row.filled and not row.words and not self._all_codes(row):
                reason, is_doubtful = "totals", False
            elif row.index in sure:
                reason, is_doubtful = "", False
            else:
                reason, is_doubtful = self._why_no_nurse(row, is_among_nurses)
            if reason:
                is_among_nurses &= reason != "totals" or not seen
                self._pass(row, reason, is_doubtful)
                yield from self._without_nurse(group)
            else:
                is_among_nurses = True
                seen.add(key)
                yield group
                yield from self._second_rows(group)

    def _all_codes(self, row: Row) -> bool:
        return all(map(self.is_code, row.filled))

    def _why_no_nurse(self, row: Row, is_among_nurses: bool) -> tuple[str, bool]:
        """The reason, which is empty for a nurse after all, and whether it is in doubt."""
        name, ward = row.name.text, self._query.ward
        if not row.filled or set(row.filled) == {name}:
            return self._why_empty(row)
        if self._is_legend(row):
            return "the legend", False
        if 5 * len(row.words) < len(row.filled):
            return self._why_figures(row)
        if not name:
            return ("", False) if self._holds_codes(row) else ("a note", False)
        if kind_of(name) in ("note", "total", "legend") and not self._holds_codes(row):
            if not self._is_like_the_nurses(row):
                return "a note", False
        elif ward is None and self._has_codes_of_her_own(row, is_among_nurses):
            return "", False
        if ward:
            if any(map(self.is_code, row.filled)) or closest(name, ward.nurse_named):
                return "", False
            return "no nurse of the ward, and no shift of the ward in it", True
        if self._stated_rows or self._is_like_the_nurses(row):
            return "", False
        return "a note, or a nurse with codes that nobody else has", True

    def _has_codes_of_her_own(self, row: Row, is_among_nurses: bool) -> bool:
        if self._side_columns:
            return self._is_like_the_nurses(row)
        different = set(row.filled)
        is_short = max(map(len, different)) < 3 and (not self._sure or is_among_nurses)
        is_repeated = 2 * len(different) <= len(row.filled)
        is_full = 2 * len(row.filled) > len(row.texts)
        if is_among_nurses:
            return is_short or is_repeated or is_full
        is_above_nurses = row.index < self._sure[0].main.index
        return is_above_nurses and is_repeated and is_full

    def _why_empty(self, row: Row) -> tuple[str, bool]:
        name = row.name.text
        if not name:
            return "no name and no shifts", False
        if self._query.ward is None and (self._stated_rows or self._is_like_the_nurses(row)):
            return "", False
        is_sentence = len(name) > _LONGEST_NAME or any(sign in name for sign in ":：=※*")
        if is_sentence or kind_of(name) in ("note", "legend"):
            return "a note", False
        if row.filled or kind_of(name) or self.is_code(name):
            return "a heading", False
        return NO_SHIFTS, False

    def _why_figures(self, row: Row) -> tuple[str, bool]:
        name = row.name.text
        if not name or self._labels_totals(name):
            return "totals", False
        if self._query.ward:
            if self._all_codes(row):
                return "", False
            return "totals", 2 * len(row.filled) < len(row.texts)
        if self._stated_rows or self._is_like_the_nurses(row):
            return "", False
        return "totals", False

    def _without_nurse(self, group: NurseRows) -> Iterator[NurseRows]:
        """The rows under a heading or a total are nobody's, unless they hold shifts."""
        for row in filter(None, (*group.others, group.actual)):
            if row.words and self._holds_codes(row) and not self._is_legend(row):
                yield NurseRows(group.block, row.name, row)
            else:
                self._pass(row, "totals" if row.filled and not row.words else "a note")

    def _second_rows(self, group: NurseRows) -> Iterator[NurseRows]:
        """Yield those that hold shifts and have no mark. They are an error, found later."""
        is_marked = any(row.is_marked("request") for row in (group.main, *group.others))
        for row in group.others:
            is_merged = bool(self._view.sheet.merged) and row.texts == group.main.texts
            if not row.filled or is_merged:
                if not row.name.text and any(row.labels):
                    self._pass(row, "no name and no shifts")
            elif is_marked:
                self._pass(row, "requests" if row.is_marked("request") else "the roster")
            elif not row.words and not (row.name.text and self._all_codes(row)):
                self._pass(row, "hours or totals")
            elif self._holds_codes(row):
                yield NurseRows(group.block, row.name, row)
            else:
                self._pass(row, "remarks under a nurse", any(map(self.is_code, row.words)))


def _labels_totals(name: str) -> bool:
    return kind_of(name) in ("total", "note") or names_a_duty(name)


def is_skipped(view: View, row: int, labels: Sequence[str], query: Query) -> bool:
    """Whether `skip` names one of the row's labels, or one of its cells."""
    for text in query.stated.skip:
        if loosely(text) in map(loosely, labels):
            return True
        area = parse_area(text)
        if area and area.rows and row in (view.turned(area).rows or ()):
            return True
    return False
