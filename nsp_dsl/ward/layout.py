"""What a ward says outright about its spreadsheets."""

import re
from dataclasses import dataclass
from typing import NamedTuple
from unicodedata import normalize

_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?([1-9]\d{0,6})?")


class Area(NamedTuple):
    """Cells of a sheet, counted from 0. None stands for all rows, or all columns."""

    rows: range | None
    columns: range | None

    def __str__(self) -> str:
        corners = [
            (column_letters(self.columns[end]) if self.columns else "")
            + (str(self.rows[end] + 1) if self.rows else "")
            for end in (0, -1)
        ]
        return ":".join(dict.fromkeys(corners))


@dataclass(frozen=True, slots=True)
class StatedLayout:
    """Whatever is left out is worked out from each sheet."""

    sheet: str | None = None
    days: Area | None = None
    names: Area | None = None
    shifts: Area | None = None  # only where the cells hold names, or the sheet is a list
    skip: tuple[str, ...] = ()  # rows that are no nurse's, by their labels or by a cell
    encoding: str | None = None  # of text files


def parse_area(text: str) -> Area | None:
    """Read cells as Excel writes them: C4:AG4, the column B, the columns B:C or the row 4."""
    parts = re.split(r":|\.\.", normalize("NFKC", text).upper().replace(" ", ""))
    corners = [corner.groups() for part in parts if (corner := _CORNER.fullmatch(part))]
    rows = [int(number) - 1 for _, number in corners if number]
    columns = [_column_index(letters) for letters, _ in corners if letters]
    if len(parts) > 2 or {len(rows), len(columns)} - {0} != {len(parts)}:
        return None
    return Area(*(range(min(ends), max(ends) + 1) if ends else None for ends in (rows, columns)))


def column_letters(column: int) -> str:
    """A for 0, and AA for 26."""
    earlier, last = divmod(column, 26)
    return (column_letters(earlier - 1) if earlier else "") + chr(ord("A") + last)


def _column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
