"""Tells a workbook that nsp wrote, and may write again, from one that holds someone's own work.

Document properties are no guide: the first release set none, and other programs rewrite them.
"""

import warnings
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from nsp_dsl.formats.sheets.files import NURSE_TOTAL
from nsp_dsl.formats.sheets.own_layout import NURSE_HEADINGS, is_report, title_period
from nsp_dsl.ward.limits import MAX_DAYS, MAX_NURSES, MAX_SHIFTS, MAX_UNZIPPED
from nsp_dsl.ward.names import listing

_ROSTER_SHEETS = ("Roster", "勤務表")
_REQUEST_SHEETS = ("Requests", "勤務希望")
_ADDED_OBJECTS = ("xl/media/", "xl/charts/", "xl/pivotTables/", "xl/embeddings/", "xl/vbaProject")
_TOP_ROWS = 12  # the heading and the first nurse, even if some rows were put in above them
_WIDEST = MAX_DAYS + MAX_SHIFTS + 4
_NOT_OURS = "nsp did not write this workbook"
_UNREADABLE = "this file is damaged, has a password or is no workbook, so nsp cannot tell its own"


def reason_to_keep(path: Path) -> str | None:
    """Why the file must not be replaced. None for nsp's own roster, even with edited cells."""
    import openpyxl

    with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
        try:
            parts = ZipFile(stream).infolist()
            # Sheets are read row by row, but the other parts are unpacked whole.
            whole = (part for part in parts if not part.filename.startswith("xl/worksheets/"))
            if any(
                part.file_size > MAX_UNZIPPED for part in whole if "comment" not in part.filename
            ):
                return _NOT_OURS
            reason = _reason_in(openpyxl.load_workbook(stream, read_only=True))
        except Exception:  # a damaged workbook can raise nearly anything
            return _UNREADABLE
    if reason is None and any(part.filename.startswith(_ADDED_OBJECTS) for part in parts):
        return "a picture, a chart or the like was added to this workbook"
    return reason


def _reason_in(book: Any) -> str | None:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    rosters = [name for name in _ROSTER_SHEETS if name in sheets and _is_roster(sheets[name])]
    forms = [name for name in _REQUEST_SHEETS if name in sheets and _is_form(sheets[name])]
    if rosters:
        reports = [name for name in sheets if is_report(name, _rows(sheets[name], 1)[0])]
        own = [rosters[0], *reports]
    elif forms:
        if _holds_requests(sheets[forms[0]]):
            return "this request sheet has been filled in"
        own = [forms[0], "choices"]
    else:
        return _NOT_OURS
    added = [name for name in book.sheetnames if name not in own]
    return f"this workbook has sheets that nsp did not write: {listing(added)}" if added else None


def _rows(sheet: Any, count: int) -> list[tuple[object, ...]]:
    """Exactly this many, of which those past the sheet's end are empty."""
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = [tuple(row[:_WIDEST]) for row in sheet.iter_rows(max_row=count, values_only=True)]
    return rows + [()] * (count - len(rows))


def _is_roster(sheet: Any) -> bool:
    texts = {value for row in _rows(sheet, _TOP_ROWS) for value in row if isinstance(value, str)}
    return bool(texts.intersection(NURSE_HEADINGS)) and any(map(NURSE_TOTAL.match, texts))


def _is_form(sheet: Any) -> bool:
    titles, _, headings = _rows(sheet, 3)
    is_dated = any(title_period(str(title)) for title in titles)
    return is_dated and any(heading in NURSE_HEADINGS for heading in headings[:1])


def _holds_requests(sheet: Any) -> bool:
    rows = sheet.iter_rows(min_row=5, max_row=2 * MAX_NURSES, values_only=True)
    return any(value is not None for row in rows for value in row[1:])
