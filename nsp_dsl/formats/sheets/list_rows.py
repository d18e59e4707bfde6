"""The rows of a list under its headings. Whatever else has content is named as passed over."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.headings import ListSheet, Match
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError
from nsp_dsl.ward.names import counted, listing

_NAME_KEYS = ("nurse", "family", "given")


class Item(NamedTuple):
    row: int
    known: dict[str, Entry]  # filled cells by their heading's meaning
    others: dict[int, Entry]  # the other filled cells, by their column
    first: Entry


def read_items(found: ListSheet, findings: Findings, names_may_repeat: bool) -> list[Item]:
    sheet, headings = found.sheet, found.sheet.rows[found.row]
    _report_rows_above(found, findings)
    body = [
        row
        for row in range(found.row + 1, len(sheet.rows))
        if any(sheet.rows[row]) and sheet.rows[row] != headings
    ]
    name_columns = _name_columns(found, body, names_may_repeat)
    unread = {at for at, heading in found.columns.items() if heading.key == "note"}
    unread |= _row_numbers(found, body, findings)
    keys = {at: each.key for at, each in found.columns.items() if each.key not in _NAME_KEYS}
    items = []
    for row in body:
        texts = sheet.rows[row]
        filled = [at for at, text in enumerate(texts) if text and at not in unread]
        if _is_remark(found, row, filled):
            at = next(at for at, text in enumerate(texts) if text and not is_figure(text))
            pass_over(findings, "this row", sheet.entry(row, at).span, "it looks like a remark")
        elif filled:
            cells = {at: sheet.entry(row, at) for at in filled}
            parts = [cells.pop(at) for at in name_columns if at in cells]
            known = {keys[at]: cells.pop(at) for at in keys if at in cells}
            if parts:
                known["nurse"] = parts[0]._replace(text=" ".join(part.text for part in parts))
            items.append(Item(row, known, cells, sheet.entry(row, filled[0])))
    if hidden := [item for item in items if item.row in sheet.hidden_rows]:
        rows = listing(str(sheet.in_file(item.row, 0)[0] + 1) for item in hidden)
        message = f"this list has {counted(len(hidden), 'hidden row')}, read like the rest: {rows}"
        findings.warn("hidden-cells", message, hidden[0].first.span, "delete any that is old")
    return items


def pass_over(findings: Findings, what: str, span: Span, reason: str, hint: str = "") -> None:
    findings.warn("passed-over", f"{what} is passed over, as {reason}", span, hint)


@contextmanager
def naming_hidden(found: ListSheet, row: int) -> Iterator[None]:
    """Makes a mistake in a row say so if the user cannot see its cell."""
    try:
        yield
    except InputError as error:
        sheet = found.sheet
        columns = {sheet.entry(row, at).span.cell for at in sheet.hidden_columns}
        where = "row" if row in sheet.hidden_rows else "column"
        raise InputError(
            replace(each, message=f"{each.message} (in a hidden {where})")
            if where == "row" or each.span.cell in columns
            else each
            for each in error.diagnostics
        ) from None


def _name_columns(found: ListSheet, body: list[int], names_may_repeat: bool) -> list[int]:
    """A name may be split, as under Nom and Prénom. Then it is joined in the columns' order."""
    columns = [at for at, heading in found.columns.items() if heading.key in _NAME_KEYS]
    whole = found.column("nurse")
    if whole is None:
        return columns
    names = [found.sheet.rows[row][whole] for row in body if found.sheet.rows[row][whole]]
    # In a staff list, a standard heading stands over whole names unless some are the same.
    is_whole = found.columns[whole].match == Match.STANDARD and len(set(names)) == len(names)
    return columns if len(columns) == 2 and (names_may_repeat or not is_whole) else [whole]


def _row_numbers(found: ListSheet, body: list[int], findings: Findings) -> set[int]:
    """The first column, if it has no heading and only numbers."""
    rows = found.sheet.rows
    filled = [row for row in body if rows[row][0]]
    if rows[found.row][0] or not filled or not all(rows[row][0].isdecimal() for row in filled):
        return set()
    span = found.sheet.entry(filled[0], 0).span
    pass_over(findings, "this column", span, "it has no heading", "head it 'no' if it numbers rows")
    return {0}


def _is_remark(found: ListSheet, row: int, filled: list[int]) -> bool:
    """Text by itself: under the notes, merged across the list, or marked as a footnote."""
    texts = found.sheet.rows[row]
    if not filled:
        return not all(is_figure(text) for text in texts if text)
    if len({texts[at] for at in filled}) > 1 or is_figure(texts[filled[0]]):
        return False
    is_merged = len(filled) > 1 and any(row in block.rows for block in found.sheet.merged)
    return is_merged or texts[filled[0]].startswith(("※", "* "))


def _report_rows_above(found: ListSheet, findings: Findings) -> None:
    """A title is expected there, but not a row as full as the headings are."""
    width = max(2, len(set(found.sheet.rows[found.row]) - {""}) - 1)
    for row, texts in enumerate(found.sheet.rows[: found.row]):
        if len(set(texts) - {""}) >= width:
            span = found.sheet.entry(row, next(at for at, text in enumerate(texts) if text)).span
            reason = f"it is above the headings in row {found.sheet.in_file(found.row, 0)[0] + 1}"
            pass_over(findings, "this row", span, reason)
