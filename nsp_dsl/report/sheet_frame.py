"""What the roster and the request sheet share: nurses down, days across, one page."""

from collections.abc import Iterable, Mapping
from datetime import date

from rich.cells import cell_len

from nsp_dsl.report.labels import period_label, say, weekday_label
from nsp_dsl.report.workbook import Style, Worksheet
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.period import SATURDAY

HEAD = 3  # the row of dates; the days of the week follow
FIRST_ROW = HEAD + 2
BOX = Style(border="thin", alignment="centre")
NAME = Style(border="thin", alignment="middle")
_TITLE = Style(bold=True, size=16)
_TITLE_WIDTH = 1.6  # of each of its characters, in those of plain text
_SATURDAY, _CLOSED = "DCE6F5", "F7DCDC"


def width_for(texts: Iterable[str], least: float, most: float = 70) -> float:
    width = least
    for text in texts:
        if 2 * len(text) + 1.5 > width:  # measuring is slow, and no character is wider than 2
            width = max(width, cell_len(text) + 1.5)
        if width >= most:
            return most
    return width


def day_styles(ward: Ward) -> list[Style]:
    """Of a nurse's cell on each day. It is formatted as text, so that a code 1-2 is no date."""
    return [
        BOX._replace(fill=_day_fill(ward, when), number_format="text") for when in ward.period.dates
    ]


def _day_fill(ward: Ward, when: date) -> str:
    if when in ward.period.holidays or when.weekday() > SATURDAY:
        return _CLOSED
    return _SATURDAY if when.weekday() == SATURDAY else ""


def frame(sheet: Worksheet, ward: Ward, codes: Iterable[str], groups: Mapping[str, str]) -> range:
    """The title, the days and the names, by which `formats.sheets.own_layout` knows a sheet.

    Gives the columns of the days. Row 2 is left for a note.
    """
    _label_column(sheet, 1, say(ward, "Nurse"), list(ward.nurse_named))
    if groups:
        _label_column(sheet, 2, say(ward, "Group"), list(groups.values()))
    for row in range(FIRST_ROW, FIRST_ROW + len(ward.nurses)):
        sheet.set_height(row, 20)
    first = 3 if groups else 2
    columns = range(first, first + ward.period.length)
    day_width = width_for(codes, 3.6, 20 if ward.combinations else 8)
    for column, when in zip(columns, ward.period.dates, strict=True):
        sheet.set_width(column, day_width)
        style = BOX._replace(fill=_day_fill(ward, when))
        star = "*" if when in ward.period.holidays else ""
        sheet.put(HEAD, column, when, style._replace(bold=True, number_format="day"))
        sheet.put(HEAD + 1, column, weekday_label(ward, when) + star, style)
    sheet.lay_out_as_grid(FIRST_ROW, first)
    _title(sheet, ward, columns[-1])
    return columns


def _label_column(sheet: Worksheet, column: int, heading: str, texts: list[str]) -> None:
    sheet.put(HEAD, column, heading, Style(bold=True))
    sheet.set_width(column, width_for(texts, 10, 30))
    for row, text in enumerate(texts, FIRST_ROW):
        sheet.put(row, column, text or None, NAME)


def _title(sheet: Worksheet, ward: Ward, last_day_column: int) -> None:
    """The exact dates end the row, as the days lose their month when the sheet is saved as CSV."""
    title, dates = f"{ward.name}  {period_label(ward)}", str(ward.period)
    sheet.put(1, 1, title, _TITLE)
    sheet.set_height(1, 24)
    column = last_day_column
    while sheet.width_up_to(column) < _TITLE_WIDTH * cell_len(title) + len(dates):
        column += 1
    sheet.put(1, column, dates, Style(size=9, colour="666666", alignment="right"))
