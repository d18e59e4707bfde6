"""The sheet that is to be filled in, and where the roster's cells are in it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import product
from pathlib import Path

from nsp_dsl.formats.editing.references import address
from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.files import split_sheet
from nsp_dsl.formats.sheets.layout.places import roster_places
from nsp_dsl.formats.sheets.sheet import Place, Sheet
from nsp_dsl.formats.text import read_bytes
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.words import days_words

NurseDay = tuple[str, date]

_WORKBOOKS, _TEXT_FILES = (".xlsx", ".xlsm"), (".csv", ".tsv")
_CONVERT = "open it in Excel or LibreOffice, and save it as .xlsx"


@dataclass(frozen=True)
class Target:
    """Places are those of the file. Only the period's days are in `planned` and `actual`."""

    file: Path
    data: bytes
    sheet: Sheet
    planned: Mapping[NurseDay, Place]
    actual: Mapping[NurseDay, Place]  # where a nurse has a second row, for what she really worked
    strangers: tuple[Entry, ...]  # the names in the sheet that the ward lacks

    @property
    def is_workbook(self) -> bool:
        return self.file.suffix.lower() in _WORKBOOKS

    @property
    def path(self) -> Path:
        """With the sheet's name, as in `own.xlsx#April`."""
        return Path(f"{self.file}#{self.sheet.name}") if self.is_workbook else self.file

    @cached_property
    def texts(self) -> dict[Place, str]:
        return texts_of(self.sheet)

    @cached_property
    def grid(self) -> dict[Place, str]:
        """The text of each of the roster's cells, blank or not."""
        places = (*self.planned.values(), *self.actual.values())
        return {place: self.texts.get(place, "") for place in places}

    @property
    def entries(self) -> list[dict[NurseDay, str]]:
        """What the planned and the actual cells hold, wherever in the sheet they are."""
        rows = (self.planned, self.actual)
        return [{key: self.grid[place] for key, place in each.items()} for each in rows]

    @cached_property
    def formulas(self) -> set[Place]:
        return {self.sheet.in_file(*place) for place in self.sheet.formulas}

    @cached_property
    def merged(self) -> set[Place]:
        blocks = (product(*block) for block in self.sheet.merged)
        return {self.sheet.in_file(*place) for block in blocks for place in block}

    def is_in(self, file: str | Path) -> bool:
        return is_same_file(self.file, Path(file))

    def span(self, place: Place) -> Span:
        sheet = f"{self.sheet.name}!" if self.sheet.name else ""
        return Span(str(self.file), cell=sheet + address(place))


def is_same_file(one: Path, other: Path) -> bool:
    """By whatever path or link. Either may name a sheet."""
    try:
        return split_sheet(one)[0].samefile(split_sheet(other)[0])
    except (OSError, ValueError):
        return False


def texts_of(sheet: Sheet) -> dict[Place, str]:
    """Of its filled cells, by their places in the file."""
    return {
        sheet.in_file(row, column): text
        for row, texts in enumerate(sheet.rows)
        for column, text in enumerate(texts)
        if text
    }


def read_target(path: Path, ward: Ward) -> Target:
    """`path` may name a sheet. Raises unless the sheet has a cell for each nurse and day."""
    file = split_sheet(path)[0]
    suffix = file.suffix.lower()
    if suffix not in (*_WORKBOOKS, *_TEXT_FILES):
        message = "only an .xlsx, .xlsm, .csv or .tsv file can be filled in"
        raise mistake("unknown-format", message, Span(str(file)), _CONVERT)
    data, places = read_bytes(file), roster_places(path, ward)
    # The readers go by a file's content, whatever it is called.
    if not (_is_workbook(data) if suffix in _WORKBOOKS else places.sheet.delimiter):
        message = f"this file is called {suffix}, but is of another kind, which cannot be filled in"
        raise mistake("unknown-format", message, Span(str(file)), _CONVERT)

    def in_period(cells: Mapping[NurseDay, Place]) -> dict[NurseDay, Place]:
        period = ward.period
        return {key: place for key, place in cells.items() if period.start <= key[1] <= period.end}

    planned, actual = in_period(places.planned), in_period(places.actual)
    target = Target(file, data, places.sheet, planned, actual, tuple(places.strangers))
    _require_every_cell(target, ward)
    return target


def _is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK") and b"application/vnd.oasis.opendocument" not in data[:200]


def _require_every_cell(target: Target, ward: Ward) -> None:
    """But for the days on which a nurse is not on the staff."""
    dates, span = ward.period.dates, target.sheet.span
    if lacking := set(dates) - {when for _, when in target.planned}:
        message = f"this sheet has no cells for {days_words(lacking)}"
        raise mistake("roster-dates", message, span, f"it needs every day of {ward.period}")
    missing = [
        nurse.name
        for nurse in ward.nurses
        if any(
            nurse.first <= when <= nurse.last and (nurse.name, when) not in target.planned
            for when in dates
        )
    ]
    if missing:
        hint = "add each nurse's name to the sheet, spelt as in the ward"
        if target.strangers:
            hint += f"; the ward lacks {listing(each.text for each in target.strangers)}"
        message = f"this sheet has no place for the shifts of {listing(missing)}"
        raise mistake("missing-nurse", message, span, hint)
