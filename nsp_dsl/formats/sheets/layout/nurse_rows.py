"""Says of each group of rows whether it is a nurse's, or why it is nobody's.

It surely is if the ward knows the name, or if it holds the codes that other nurses have. Any other
group is judged by its label, by its cells, and by how it lies among the sure ones.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from nsp_dsl.formats.sheets.layout.row_groups import Row, RowGroup, RowGrouper
from nsp_dsl.formats.sheets.layout.vocabulary import (
    exact_kind,
    is_figure,
    is_only_a_duty,
    is_short,
    kind_of,
)
from nsp_dsl.ward.names import closest

NO_SHIFTS = "a heading, or a nurse with no shifts"
_REQUEST_MARKS = "?!×()（）？"
_LONGEST_NAME = 30


class RowSorter:
    def __init__(self, rows: RowGrouper) -> None:
        self._view, self._blocks, self._names = rows.view, rows.blocks, rows.names
        self._query, self._groups = rows.query, rows.groups
        self._are_rows_stated = rows.stated_rows is not None
        self._pass, self.passed_over = rows.pass_over, rows.passed_over
        numbers = [is_figure(each.name.text) for each in rows.groups if each.name.text]
        self._are_numbered = 2 * sum(numbers) > len(numbers) and numbers[0]  # in place of names
        self._codes = self._common_codes()
        self._sure = [group for group in self._groups if self._is_surely_nurse(group)]
        self._side_columns = self._columns_filled_for_all()
        self.nurses = list(self._sorted())

    def _common_codes(self) -> set[str]:
        """With no ward, the codes are those that several nurses have. They may all be numbers."""
        if self._query.ward:
            return set()
        named = [group for group in self._groups if group.name.text and group.main.filled]
        worded = [group for group in named if not group.main.is_figures]
        codes, words = self._shared(worded), {text for each in worded for text in each.main.words}
        numeric = [
            each
            for each in named
            if each.main.is_figures
            and not (each.name.text in words or _labels_totals(each.name.text))
        ]
        coded = sum(text in codes for each in worded for text in each.main.words)
        has_figures = any(map(is_figure, codes))
        if has_figures or 4 * coded < sum(len(each.main.filled) for each in numeric):
            return self._shared([*worded, *numeric]) | codes
        return codes

    def _shared(self, groups: Sequence[RowGroup]) -> set[str]:
        uses = {(group.name.text, text) for group in groups for text in group.main.filled}
        users = Counter(text for _, text in uses)
        least = max(2, len({name for name, _ in uses}) // 8)
        return {text for text, count in users.items() if count >= least}

    def is_code(self, text: str) -> bool:
        if self._query.ward:
            return bool(self._query.code(text) or self._query.code(text.strip(_REQUEST_MARKS)))
        return text in self._codes

    def _holds_codes(self, row: Row) -> bool:
        return bool(row.filled) and 2 * sum(map(self.is_code, row.filled)) >= len(row.filled)

    def _is_surely_nurse(self, group: RowGroup) -> bool:
        row, name = group.main, group.name.text
        if self._query.ward:
            return self._query.nurse(name) is not None
        if not name or self._is_legend(row) or (row.is_figures and self._labels_totals(name)):
            return False
        if row.is_figures:  # a total may well be 1, 2 or 3, but not on every day
            return all(self.is_code(text) for text in row.filled if is_figure(text))
        return self._holds_codes(row) and set(row.filled) != {name}

    def _labels_totals(self, name: str) -> bool:
        if is_figure(name):  # such as the shift 24, unless the nurses go by numbers
            return not self._are_numbered
        return self.is_code(name) or _labels_totals(name)

    def _is_legend(self, row: Row) -> bool:
        """A legend has each code once, and no nurse's name."""
        name = row.name.text
        if any(exact_kind(label.rstrip(":：")) == "legend" for label in (name, *row.labels)):
            return True
        cells = row.texts if name else self._view.rows[row.index]
        texts = [text for text, _ in groupby(cells) if text and not is_figure(text)]
        if not row.words or len(set(texts)) < len(texts):
            return False
        has_meanings = not all(map(self.is_code, texts))
        if name:
            return self.is_code(name) and has_meanings and not self._are_numbered
        return len(texts) > 1 or (has_meanings and any(map(self.is_code, row.filled)))

    def _columns_filled_for_all(self) -> list[int]:
        """Those of running numbers, roles or totals, by which one more nurse can be known."""
        days = {at for block in self._blocks for day in block.days for at in day.columns}
        cells = [self._view.rows[group.main.index] for group in self._sure]
        first_day = min(days)

        def is_filled(text: str, column: int) -> bool:
            return bool(text) if column < first_day else is_figure(text)

        return [
            column
            for column in range(self._view.width if len(cells) > 1 else 0)
            if column not in days and column not in self._names
            if sum(is_filled(row[column], column) for row in cells) >= 0.9 * len(cells)
        ]

    def _is_like_the_nurses(self, row: Row) -> bool:
        cells = self._view.rows[row.index]
        sides = [cells[column] for column in self._side_columns]
        return bool(sides) and all(sides) and row.name.text not in sides

    def _is_numbered_like_them(self, row: Row) -> bool:
        """For a row with no shifts it must be a number or a role, since a legend has words too."""
        rows = self._view.rows

        def is_alike(column: int) -> bool:
            theirs = {rows[group.main.index][column] for group in self._sure}
            text = rows[row.index][column]
            return text in theirs or all(
                each[-1:].isdigit() and ":" not in each for each in (text, *theirs)
            )

        is_label = self.is_code(row.name.text) or kind_of(row.name.text) in ("total", "note")
        return (
            not is_label
            and self._is_like_the_nurses(row)
            and any(map(is_alike, self._side_columns))
        )

    def _is_before_a_nurse(self, row: Row) -> bool:
        return bool(self._sure) and row.index < self._sure[-1].main.index

    def _is_between_nurses(self, row: Row) -> bool:
        return self._is_before_a_nurse(row) and self._sure[0].main.index < row.index

    def _sorted(self) -> Iterator[RowGroup]:
        sure = {group.main.index for group in self._sure}
        names = {self._query.who(group.name.text) for group in self._sure}
        seen: set[tuple[int, str]] = set()
        is_among_nurses = not sure
        for group in self._groups:
            row, key = group.main, (group.block, self._query.who(group.name.text))
            if key in seen and row.filled and not row.words and not self._all_codes(row):
                reason, is_doubtful = "totals", False
            elif self._is_headed_notes(row):
                reason, is_doubtful = "a note", False
            elif row.index in sure or (key[1] in names and key not in seen and row.words):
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

    def _is_headed_notes(self, row: Row) -> bool:
        """Notes may be numbered like the nurses, and have the words of their remarks."""
        is_sparse = 2 * len(row.filled) < len(row.texts)
        return (
            self._query.ward is None
            and is_sparse
            and exact_kind(row.name.text) == "note"
            and not self._are_rows_stated
        )

    def _all_codes(self, row: Row) -> bool:
        return all(map(self.is_code, row.filled))

    def _why_no_nurse(self, row: Row, is_among_nurses: bool) -> tuple[str, bool]:
        """The reason, which is empty for a nurse after all, and whether it is in doubt."""
        name, ward = row.name.text, self._query.ward
        if not row.filled or set(row.filled) == {name}:
            return self._why_empty(row, is_among_nurses)
        if self._is_legend(row):
            return "the legend", False
        is_bands = self._labels_totals(name) and all(text[0].isdigit() for text in row.filled)
        if row.is_figures or (is_bands and not self._holds_codes(row)):
            return self._why_figures(row)
        if not name:
            return (
                ("", False) if self._holds_codes(row) else ("a note", self._could_be_requests(row))
            )
        if ward is None and not self._are_rows_stated and (reason := self._what_else(row)):
            return reason, False
        if kind_of(name) in ("note", "total", "legend") and not self._holds_codes(row):
            if not self._is_like_the_nurses(row):
                # Totals are not written in letters, and Soma is also a name.
                has_letters = all(is_short(text) and text.isalpha() for text in row.filled)
                return "a note", has_letters and kind_of(name) == "total"
        elif ward is None and self._has_codes_of_her_own(row, is_among_nurses):
            return "", False
        if ward:
            if any(map(self.is_code, row.filled)) or closest(name, ward.nurse_named):
                return "", False
            return "no nurse of the ward, and no shift of the ward in it", True
        if self._are_rows_stated or self._is_like_the_nurses(row):
            return "", False
        return "a note, or a nurse with codes that nobody else has", True

    def _what_else(self, row: Row) -> str | None:
        """What a named row plainly is, if it has none of the nurses' codes."""
        if any(map(self.is_code, row.filled)):
            return None
        names = {word for group in self._sure for word in re.findall(r"\w\w+", group.name.text)}
        naming = [text for text in row.filled if names.intersection(re.findall(r"\w+", text))]
        if 2 * len(naming) > len(row.filled) and len(set(naming)) > 1:
            return "other nurses' names"
        is_in_list = self._is_before_a_nurse(row) or self._is_like_the_nurses(row)
        is_sparse = 5 * len(row.filled) < len(row.texts)
        is_legend = any(map(self.is_code, re.findall(r"^(.+?) ?[:：=]", row.name.text)))
        return "the legend" if is_legend and is_sparse and not is_in_list else None

    def _could_be_requests(self, row: Row) -> bool:
        return self._query.purpose == "requests" and self._is_between_nurses(row)

    def _has_codes_of_her_own(self, row: Row, is_among_nurses: bool) -> bool:
        if self._side_columns:
            return self._is_like_the_nurses(row)
        if is_among_nurses and self._is_between_nurses(row) and kind_of(row.name.text) != "role":
            return True
        if self._describes_the_days(row):
            return False
        different = set(row.filled)
        are_short = max(map(len, different)) < 3 and (not self._sure or is_among_nurses)
        is_repeated = 2 * len(different) <= len(row.filled)
        is_full = 2 * len(row.filled) > len(row.texts)
        if is_among_nurses:
            return are_short or is_repeated or is_full
        is_above = self._is_before_a_nurse(row) and not self._is_between_nurses(row)
        heads_a_block = any(
            block.body and row.index <= block.body[0] + 2
            for block in self._blocks
            if block.row < row.index
        )
        return (heads_a_block or is_above) and is_repeated and is_full

    def _describes_the_days(self, row: Row) -> bool:
        """It has words on every day, and never a day off or any other of the nurses' codes."""
        different = set(row.filled)
        return (
            len(self._sure) > 2
            and len(row.filled) == len(row.texts)
            and len(different) > 1  # or it is a long leave
            and not any(self.is_code(text) or is_short(text) for text in different)
        )

    def _why_empty(self, row: Row, is_among_nurses: bool) -> tuple[str, bool]:
        name = row.name.text
        if not name:
            return "no name and no shifts", False
        if self._query.ward is None and self._are_rows_stated:
            return "", False
        is_listed = is_among_nurses or self._is_before_a_nurse(row)
        if self._query.ward is None and is_listed and self._is_numbered_like_them(row):
            return "", False
        is_sentence = len(name) > _LONGEST_NAME or any(sign in name for sign in ":：=※*")
        if is_sentence or kind_of(name) in ("note", "legend"):
            return "a note", False
        if self.is_code(name):
            return "the legend", False
        if row.filled or kind_of(name):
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
        if self._are_rows_stated or self._is_like_the_nurses(row):
            return "", False
        is_unlabelled = kind_of(name) is None
        if is_unlabelled and self._is_between_nurses(row) and self._holds_codes(row):
            return "", False
        return "totals", is_unlabelled and (
            self._is_between_nurses(row)
            or 5 * sum(map(self.is_code, row.filled)) > 4 * len(row.filled)
        )

    def _without_nurse(self, group: RowGroup) -> Iterator[RowGroup]:
        """The rows under a heading or a total are nobody's, unless they hold shifts."""
        for row in filter(None, (*group.others, group.actual)):
            if row.words and self._holds_codes(row) and not self._is_legend(row):
                yield RowGroup(group.block, row.name, row)
            else:
                self._pass(row, "totals" if row.filled and not row.words else "a note")

    def _second_rows(self, group: RowGroup) -> Iterator[RowGroup]:
        """Yield those that hold shifts and have no mark. They are an error, found later."""
        is_marked = any(row.is_marked("request") for row in (group.main, *group.others))
        for row in group.others:
            is_merged = bool(self._view.sheet.merged) and row.texts == group.main.texts
            if not row.filled or is_merged:
                cells, above = (self._view.rows[each.index] for each in (row, group.main))
                # Merged cells only repeat what is above them.
                if any(text not in ("", hers) for text, hers in zip(cells, above, strict=True)):
                    self._pass(row, "no shifts")
            elif is_marked:
                self._pass(row, "requests" if row.is_marked("request") else "the roster")
            elif not row.words and not (row.name.text and self._all_codes(row)):
                self._pass(row, "hours or totals")
            elif self._holds_codes(row):
                yield RowGroup(group.block, row.name, row)
            else:
                is_doubtful = self._query.purpose == "requests" or any(map(self.is_code, row.words))
                self._pass(row, "remarks under a nurse", is_doubtful)


def _labels_totals(name: str) -> bool:
    return kind_of(name) in ("total", "note") or is_only_a_duty(name)
