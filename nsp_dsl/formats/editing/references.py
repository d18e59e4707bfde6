"""The cells that a formula reads. In doubt, more are given rather than fewer."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from nsp_dsl.formats.sheets.sheet import Place
from nsp_dsl.ward.layout import column_letters

_LAST_ROW, _LAST_COLUMN = 2**20 - 1, 2**14 - 1
_SHEET = r"(?:'(?:[^']|'')+'|(?:\[\d+\])?[^ \r\n'\"!:(),;+\-*/^&=<>{}%\[\]]+)"
_COLUMN, _ROW = r"\$?[A-Z]{1,3}", r"\$?\d+"
_CELL = _COLUMN + _ROW
_RANGE = rf"{_CELL}(?::(?:{_SHEET}!)?{_CELL})*|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}"
_TOKEN = re.compile(
    rf"""
    "(?P<text>(?:[^"]|"")*)"
    # These ask where a cell is, and not what it holds.
    | (?:(?:ROW|COLUMN)S?\(|CELL\("filename",\s*)(?:{_SHEET}!)?(?:{_RANGE})\)
    | (?:(?!{_CELL}:)(?P<sheets>{_SHEET}(?::{_SHEET})?)!)?
      (?: (?P<range>{_RANGE})(?![\w.(\[])
        | (?P<name>[\w\\][\w.\\?]*)(?P<columns>\[(?:'.|[^\[\]]|\[(?:'.|[^\[\]])*\])*\])? )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_CORNER = re.compile(r"(?:(\$?)([A-Z]+))?(?:(\$?)(\d+))?")
_TABLE_COLUMN = re.compile(r"\[((?:'.|[^\[\]])*)\]")


class Area(NamedTuple):
    """A rectangle of cells, with all four ends inside it. Rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, place: Place) -> bool:
        return self.top <= place[0] <= self.bottom and self.left <= place[1] <= self.right

    def places(self) -> Iterator[Place]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    @property
    def is_one_cell(self) -> bool:
        return (self.top, self.left) == (self.bottom, self.right)


class Table(NamedTuple):
    sheet: str
    area: Area
    columns: Sequence[str]


def address(place: Place) -> str:
    return f"{column_letters(place[1])}{place[0] + 1}"


def place_of(cell: str) -> Place:
    letters = cell.rstrip("0123456789")
    return int(cell[len(letters) :]) - 1, _column_index(letters.strip("$").upper())


def area_of(text: str, shift: Place | None = (0, 0)) -> Area:
    """Of `B3`, `$B3:AE3`, `B:B` or `3:3`, when copied `shift` cells on; or with None, anywhere."""
    rows: list[int] = []
    columns: list[int] = []
    for corner in re.sub(rf"{_SHEET}!", "", text).upper().split(":"):
        if (found := _CORNER.fullmatch(corner)) is None:
            raise ValueError(f"{text} is no range of cells")
        fixed_column, letters, fixed_row, digits = found.groups()
        if digits and (fixed_row or shift):
            rows.append(int(digits) - 1 + (shift[0] if shift and not fixed_row else 0))
        else:
            rows += (0, _LAST_ROW)
        if letters and (fixed_column or shift):
            columns.append(_column_index(letters) + (shift[1] if shift and not fixed_column else 0))
        else:
            columns += (0, _LAST_COLUMN)
    return Area(min(rows), min(columns), max(rows), max(columns))


def _column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def texts_in(formula: str) -> list[str]:
    """Its string literals."""
    return [each["text"].replace('""', '"') for each in _TOKEN.finditer(formula) if each["text"]]


class References:
    """`names` holds each defined name's formula, by its sheet ("" for all) and its name."""

    def __init__(
        self,
        sheets: Sequence[str],
        names: Mapping[tuple[str, str], str],
        tables: Mapping[str, Table],
    ) -> None:
        self._sheets = sheets
        self._sheet_index = {sheet.casefold(): index for index, sheet in enumerate(sheets)}
        self._names = {(sheet, name.casefold()): text for (sheet, name), text in names.items()}
        self._tables = {name.casefold(): table for name, table in tables.items()}
        self._areas_of_name: dict[tuple[str, str], set[tuple[str, Area]]] = {}

    def areas(
        self, formula: str, sheet: str, shift: Place | None = (0, 0)
    ) -> Iterator[tuple[str, Area]]:
        """Each with its sheet, for a formula on `sheet`. `shift` is as for `area_of`."""
        for token in _TOKEN.finditer(formula):
            for each in self._sheets_in(token["sheets"]) if token["sheets"] else [sheet]:
                if token["range"]:
                    yield each, area_of(token["range"], shift)
                elif token["name"]:
                    name = token["name"].casefold()
                    if table := self._tables.get(name):
                        yield table.sheet, _part_of(table, token["columns"] or "")
                    else:
                        yield from self._named(each, name)

    def _sheets_in(self, prefix: str) -> Sequence[str]:
        """One, or a run such as `Jan:Mar`. Those of other workbooks give none."""
        ends = (end.strip("'").replace("''", "'").casefold() for end in prefix.split(":"))
        indices = [self._sheet_index[end] for end in ends if end in self._sheet_index]
        return self._sheets[min(indices) : max(indices) + 1] if indices else []

    def _named(self, sheet: str, name: str) -> set[tuple[str, Area]]:
        key = sheet, name
        if key not in self._areas_of_name:
            self._areas_of_name[key] = set()  # a name may refer to itself
            formula = self._names.get(key) or self._names.get(("", name), "")
            # A relative reference in a name moves with the cell that uses it.
            self._areas_of_name[key] = set(self.areas(formula, sheet, shift=None))
        return self._areas_of_name[key]


def _part_of(table: Table, specifier: str) -> Area:
    """The columns of a structured reference, such as `[[#This Row],[1]:[30]]`, in every row."""
    named = {re.sub("'(.)", r"\1", each).casefold() for each in _TABLE_COLUMN.findall(specifier)}
    columns = [
        column
        for column, name in enumerate(table.columns, table.area.left)
        if name.casefold() in named
    ]
    return table.area._replace(left=columns[0], right=columns[-1]) if columns else table.area
