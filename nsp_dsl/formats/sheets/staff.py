"""A staff list: a row for each nurse."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.cell_faults import fault_in
from nsp_dsl.formats.sheets.dates import readings
from nsp_dsl.formats.sheets.headings import ListSheet, Match, find_list, standard_key
from nsp_dsl.formats.sheets.layout.vocabulary import exact_kind, is_figure, kind_of
from nsp_dsl.formats.sheets.list_dates import ListDates
from nsp_dsl.formats.sheets.list_rows import Item, naming_hidden, pass_over, read_items
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.formats.sheets.staff_cells import OwnColumn, is_none, words_in
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake, too_large
from nsp_dsl.ward.limits import MAX_NURSES
from nsp_dsl.ward.model import Nurse
from nsp_dsl.ward.names import Lookup, has_controls, listing, loosely, suggest
from nsp_dsl.ward.period import Period

_RESERVED = ("all", "nobody")


def read_staff(
    sheets: list[Sheet],
    period: Period,
    named_at: Span,
    findings: Findings,
    ward_words: Collection[str] = (),
) -> list[Nurse]:
    """`ward_words` are those of the ward file. They show which name its rules know a thing by."""
    found = find_list(sheets, "staff", "staff.xlsx#Staff")
    if found is None:
        raise _no_names(sheets, named_at)
    if sum(map(any, found.sheet.rows)) > 2 * MAX_NURSES:
        raise too_large("nurses", MAX_NURSES, found.sheet.span)
    words = set(map(loosely, ward_words))
    found = _with_own_columns(found, words)
    items = _nurses_rows(found, read_items(found, findings, names_may_repeat=False), findings)
    if len(items) > MAX_NURSES:
        raise too_large("nurses", MAX_NURSES, found.sheet.span)
    if not items:
        raise mistake("bad-value", "this staff list has no nurses", found.sheet.span, "add some")
    reader = _Reader(found, items, period, words, findings)
    return [reader.nurse(item) for item in items]


def _with_own_columns(found: ListSheet, ward_words: set[str]) -> ListSheet:
    """A column that the ward speaks of holds groups or numbers, even if it is headed "Joined"."""

    def is_own(column: int) -> bool:
        heading = found.columns[column]
        if heading.match == Match.STANDARD or heading.key not in ("from", "until", "note"):
            return False
        cells = (row[column] for row in found.sheet.rows[found.row :])
        words = (word for text in cells if not is_figure(text) for word in words_in(text))
        return any(loosely(word) in ward_words and not readings(word) for word in words)

    return found._replace(
        columns={at: each for at, each in found.columns.items() if not is_own(at)}
    )


def _no_names(sheets: list[Sheet], named_at: Span) -> InputError:
    message = "this file has no column that is headed as the nurses' names"
    rows = (row for sheet in sheets for row in sheet.rows if any(row))
    if first := next(rows, None):
        message += f"; its first row has {listing(filter(None, dict.fromkeys(first)))}"
    return mistake("which-sheet", message, named_at, "head one 'name' or 氏名")


def _nurses_rows(found: ListSheet, items: list[Item], findings: Findings) -> list[Item]:
    rows: dict[str, Item] = {}
    has_details = sum(len(item.known) + len(item.others) > 1 for item in items) > len(items) / 2
    for item in items:
        name = item.known.get("nurse", item.first._replace(text=""))
        details = [cell.text for cell in (*item.known.values(), *item.others.values())]
        details = [text for text in details if text != name.text]
        if item is items[-1] and _is_total(name.text or item.first.text, details, items):
            pass_over(findings, "this row", item.first.span, "it holds totals")
            continue
        if has_details and not details and kind_of(name.text) in ("role", "note", "total"):
            message = f"'{name.text}' is read as a nurse, but may be a heading"
            findings.warn("doubtful-cell", message, name.span, "if it is, remove its row")
        with findings.attempt(), naming_hidden(found, item.row):
            if not name.text or has_controls(name.text) or name.text in _RESERVED:
                message = "this row has no name that can be used"
                raise mistake("missing-nurse", message, name.span, "write one")
            if (fault := fault_in(name)) and _is_computed(found, item):
                raise fault
            if (earlier := rows.setdefault(loosely(name.text), item)) is not item:
                message, first = f"{name.text} has two rows", earlier.known["nurse"].span
                hint = "keep one, or tell two nurses apart by an initial"
                raise mistake("duplicate-name", message, name.span, hint, first)
    return list(rows.values())


def _is_total(label: str, details: list[str], items: list[Item]) -> bool:
    """Of the last row. Soma and Sum are also names, so it must differ from the nurses' rows."""
    figures = [text for text in details if text != label]
    if exact_kind(label) != "total" or not figures or not all(map(is_figure, figures)):
        return False
    *nurses, last = items
    return not last.others or not all(
        any(_is_at_most(cell, nurse.others[at]) for nurse in nurses if at in nurse.others)
        for at, cell in last.others.items()
    )


def _is_at_most(cell: Entry, other: Entry) -> bool:
    try:
        return float(cell.text.replace(",", ".")) <= float(other.text.replace(",", "."))
    except ValueError:
        return False


def _is_computed(found: ListSheet, item: Item) -> bool:
    """A typed name may start with =, as it may in a ward file."""
    is_error_value = item.known["nurse"].text.startswith("#")
    return is_error_value or any(row == item.row for row, _ in found.sheet.formulas)


class _Reader:
    def __init__(
        self,
        found: ListSheet,
        items: list[Item],
        period: Period,
        ward_words: set[str],
        findings: Findings,
    ) -> None:
        self._found, self._period, self._findings = found, period, findings
        self._names = {item.known["nurse"].text for item in items}
        self._lookup = Lookup({name: name for name in self._names})
        self._dates = ListDates(items, period)
        self._spellings: dict[str, str] = {}
        self._columns = {
            at: OwnColumn(
                _known_as(found.sheet.entry(found.row, at), ward_words),
                [item.others[at] for item in items if at in item.others],
                found.sheet.delimiter == ";",
                ward_words,
                findings,
            )
            for at in sorted({at for item in items for at in item.others})
            if found.sheet.rows[found.row][at]
        }

    def nurse(self, item: Item) -> Nurse:
        nurse = Nurse(*item.known["nurse"])
        for key, cell in item.known.items():
            with self._findings.attempt(), naming_hidden(self._found, item.row):
                nurse = self._with_standard(nurse, key, cell)
        for column, cell in item.others.items():
            with self._findings.attempt(), naming_hidden(self._found, item.row):
                nurse = self._with_own(nurse, column, cell)
        if nurse.first > nurse.last:
            message = f"{nurse.name} leaves before joining"
            self._findings.error("bad-range", message, nurse.span, "check both dates")
        return nurse

    def _with_standard(self, nurse: Nurse, key: str, cell: Entry) -> Nurse:
        other = self._lookup.get(cell.text)
        if key == "nurse" or (is_none(cell.text) and not other):
            return nurse
        if key == "from":
            return replace(nurse, first=self._day(nurse, key, cell) or nurse.first)
        if key == "until":
            return replace(nurse, last=self._day(nurse, key, cell) or nurse.last)
        if key == "groups":
            if fault := fault_in(cell):
                raise fault
            return self._with_groups(nurse, words_in(cell.text), cell)
        if other is None or other == nurse.name:
            message = f"there is no other nurse called '{cell.text}'"
            hint = suggest(cell.text, sorted(self._names), "nurses")
            raise fault_in(cell) or mistake("unknown-name", message, cell.span, hint)
        return replace(nurse, links={**nurse.links, "mentor": other})

    def _day(self, nurse: Nurse, key: str, cell: Entry) -> date | None:
        """A heading such as "End date" may mean something else, so its effect is never silent."""
        found, column = self._found, self._found.column(key)
        if column is None or found.columns[column].match == Match.STANDARD:
            return self._dates.staff_day(cell)
        heading = found.sheet.rows[found.row][column]
        try:
            when = self._dates.staff_day(cell)
        except InputError as error:
            fault = error.diagnostics[0]
            pass_over(self._findings, "this cell", cell.span, fault.message, fault.hint)
            return None
        if when > self._period.start if key == "from" else when < self._period.end:
            side = "before" if key == "from" else "after"
            message = f"by the column '{heading}', {nurse.name} has no shifts {side} {when}"
            hint = f"head the column '{key}' if that is right, or else 'note'"
            self._findings.warn("doubtful-cell", message, cell.span, hint)
        return when

    def _with_own(self, nurse: Nurse, at: int, cell: Entry) -> Nurse:
        if (column := self._columns.get(at)) is None:
            message = "this cell's column has no heading"
            raise mistake("bad-value", message, cell.span, "add one; 'note' is not read")
        attribute, other = loosely(column.heading), self._lookup.get(cell.text)
        if other and not is_figure(cell.text):
            return replace(nurse, links={**nurse.links, attribute: other})
        groups, number = column.read(cell)
        if number is not None:
            nurse = replace(nurse, numbers={**nurse.numbers, attribute: number})
        return self._with_groups(nurse, groups, cell)

    def _with_groups(self, nurse: Nurse, names: Collection[str], cell: Entry) -> Nurse:
        for name in names:
            if name in self._names or name in _RESERVED:
                message = f"'{name}' cannot be a group"
                hint = "it is a nurse, or has a meaning"
                raise mistake("duplicate-name", message, cell.span, hint)
        groups = (self._spellings.setdefault(loosely(name), name) for name in names)
        return replace(nurse, groups=tuple(dict.fromkeys((*nurse.groups, *groups))))


def _known_as(heading: Entry, ward_words: set[str]) -> Entry:
    """Rules may call a column by the standard word for its heading, such as `weight` for 重み."""
    key = standard_key(heading.text)
    is_so_called = key in ("shift", "kind", "weight") and key in ward_words
    if key and is_so_called and loosely(heading.text) not in ward_words:
        return heading._replace(text=key)
    return heading
