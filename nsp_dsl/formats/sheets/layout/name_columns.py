"""Finds the column of the names among those of numbers, teams and roles."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.layout.blocks import Block
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import (
    NURSE_KINDS,
    Kind,
    exact_kind,
    is_figure,
    is_short,
    kind_of,
)
from nsp_dsl.ward.layout import Area

Columns = tuple[int, ...]  # two for a family name and a given name
_NAME_KINDS = frozenset(("name", "family", "given"))
_NO_NAME_CELLS = ("role", "plan", "actual", "request")
_NO_NAMES = frozenset(("id", "role", "total", "note"))


class _Merit(NamedTuple):
    """Of a column as that of the names. The earlier fields count for more."""

    is_visible: bool
    is_headed_name: bool
    has_words: bool
    has_no_digits: bool
    is_not_headed_otherwise: bool
    is_headed_staff: bool
    is_long: bool
    different: int


def name_text(cells: Sequence[str], columns: Columns) -> str:
    return " ".join(dict.fromkeys(cells[column] for column in columns if cells[column]))


def name_entry(view: View, row: int, columns: Columns) -> Entry:
    return view.entry(row, columns[0])._replace(text=name_text(view.rows[row], columns))


def stated_columns(view: View, area: Area | None) -> Columns:
    columns = view.turned(area).columns if area else None
    return tuple(column for column in (columns or ())[:3] if column < view.width)


def grid_name_columns(view: View, blocks: Sequence[Block], query: Query) -> Columns:
    if query.stated.names:
        return stated_columns(view, query.stated.names)
    first = blocks[0]
    left = min((block.label_columns(view.width) for block in blocks), key=len)
    rows = [row for block in blocks for row in block.body]
    texts = {
        row: {view.rows[row][day.column] for day in block.days}
        - {"", *(view.rows[row][at] for at in left)}
        for block in blocks
        for row in block.body
    }
    filled = [row for row in rows if texts[row] and any(view.rows[row][at] for at in left)]
    with_shifts = [row for row in filled if not all(map(is_figure, texts[row]))]
    if 3 * len(with_shifts) < len(filled):  # the codes are numbers
        with_shifts = filled
    near = range(max(0, min(first.header) - 2), min(len(view.rows), max(first.header) + 2))
    kinds = {
        column: {
            (kind_of if row in first.header else exact_kind)(view.rows[row][column])
            for row in near
            if row not in with_shifts
            if row <= max(first.header) or exact_kind(view.rows[row][column]) != "note"
        }
        for column in left
    }
    for column in left if view.is_down else ():  # the names are in the row that "Date" heads
        if "date" in kinds[column]:
            kinds[column].add("staff")
    return known_columns(view, rows, kinds, query) or likeliest_columns(
        view, with_shifts or rows, kinds, query
    )


def known_columns(
    view: View, rows: Sequence[int], kinds: Mapping[int, Collection[Kind | None]], query: Query
) -> Columns:
    """Those that hold most of the ward's nurses. `kinds` has the headings of each column to try."""
    pairs = list(pairwise(kinds))
    options = [*((column,) for column in kinds), *pairs, *(pair[::-1] for pair in pairs)]

    def merit(columns: Columns) -> tuple[int, bool, bool]:
        nurses = {query.nurse(name_text(view.rows[row], columns)) for row in rows} - {None}
        is_headed = not NURSE_KINDS.isdisjoint(kinds[columns[0]])
        return len(nurses), len(columns) == 1, is_headed

    best = max(options, key=merit, default=()) if query.ward else ()
    return best if best and merit(best)[0] else ()


def likeliest_columns(
    view: View, rows: Sequence[int], kinds: Mapping[int, Collection[Kind | None]], query: Query
) -> Columns:
    """Names differ from row to row, as teams and roles do not, and have no digits, as IDs do."""
    texts = {column: [view.rows[row][column] for row in rows] for column in kinds}
    for left, right in pairwise(kinds):
        if _are_halves(kinds[left], kinds[right]):
            return left, right
    values = {
        column: {text for text in texts[column] if text and exact_kind(text) not in _NO_NAME_CELLS}
        for column in kinds
    }
    most = max(map(len, values.values()), default=0)
    merits = {
        column: _merit(values[column], kinds[column], column in view.hidden_columns)
        for column in kinds
        if len(values[column]) >= most * (0.3 if "name" in kinds[column] else 0.7)
    }
    ranked = sorted(merits, key=merits.__getitem__, reverse=True)
    rivals = [
        column
        for column in ranked[1:]
        if merits[column] == merits[ranked[0]] and texts[column] != texts[ranked[0]]
    ]
    if rivals and most and query.ward is None:
        first, second = (str(view.turned(Area(None, range(at, at + 1)))) for at in ranked[:2])
        message = f"{view.column_word}s {first} and {second} could each hold the names"
        what = f"the {view.column_word} of the names (or both, as {first}:{second})"
        span = view.entry(rows[0], ranked[0]).span
        raise query.unsettled("missing-nurse", message, span, "names", what, second)
    return tuple(ranked[:1])


def _are_halves(left: Collection[Kind | None], right: Collection[Kind | None]) -> bool:
    """Beside "Vorname", "Name" is the family name; beside "Cognome", "Nome" is the given one."""
    first, second = _NAME_KINDS.intersection(left), _NAME_KINDS.intersection(right)
    return bool(first and second and first != second)


def _merit(values: Collection[str], kinds: Collection[Kind | None], is_hidden: bool) -> _Merit:
    def mostly(flags: Sequence[bool]) -> bool:
        return 2 * sum(flags) > len(flags)

    has_words = mostly([not is_figure(text) for text in values])
    return _Merit(
        is_visible=not is_hidden,
        is_headed_name=has_words and not _NAME_KINDS.isdisjoint(kinds),
        has_words=has_words,
        has_no_digits=mostly([not any(map(str.isdigit, text)) for text in values]),
        is_not_headed_otherwise=_NO_NAMES.isdisjoint(kinds),
        is_headed_staff="staff" in kinds,
        is_long=mostly([not is_short(text) for text in values]),
        different=len(values),
    )
