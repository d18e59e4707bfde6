"""The few things that rosters and request sheets need of XlsxWriter. Rows and columns count from 1.

openpyxl, which reads workbooks, is several times slower to write styled cells, and cannot save a
formula's result.
"""

import io
from datetime import date
from functools import cache
from math import ceil
from typing import Any, Literal, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

_LONGEST_TEXT = 32_767  # that Excel takes in a cell or a note
_A4 = 9
_A4_SIDES = (784, 538)  # in points, across and down a landscape page, within its margins
_LEAST_LEGIBLE = 0.55  # the scale at which 11 points are printed as 6
_COLUMN_WIDTH, _ROW_HEIGHT = 8.43, 15  # the defaults, in characters and in points
_CHARACTER_POINTS = 6  # with a share of the padding in a narrow column
_PROPERTIES: dict[str, dict[str, Any]] = {
    "thin": {"border": 1, "border_color": "#BBBBBB"},
    "red": {"border": 2, "border_color": "#C00000"},
    "centre": {"align": "center", "valign": "vcenter", "shrink": True},
    "right": {"align": "right"},
    "middle": {"valign": "vcenter"},
    "wrap": {"valign": "top", "text_wrap": True},
    "text": {"num_format": "@"},
    "day": {"num_format": "d"},
}


class Style(NamedTuple):
    size: int = 11
    bold: bool = False
    underline: bool = False
    colour: str = "000000"
    fill: str = ""
    border: Literal["none", "thin", "red"] = "none"
    alignment: Literal["none", "centre", "right", "middle", "wrap"] = "none"
    number_format: Literal["general", "text", "day"] = "general"
    quote_prefix: bool = False  # stays text when it is edited, though it starts like a formula


class Formula(NamedTuple):
    text: str
    result: float  # for viewers that work out no formulas, such as Excel's Protected View


PLAIN = Style()
Value = str | float | date | Formula | None


@cache
def letter(column: int) -> str:
    """A for column 1, AA for column 27."""
    return str(xl_col_to_name(column - 1))


class Workbook:
    def __init__(self) -> None:
        self._stream = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._stream, {"in_memory": True, "use_zip64": True})
        self._formats: dict[Style, Any] = {}

    def add_sheet(self, name: str) -> "Worksheet":
        return Worksheet(self, self._book.add_worksheet(name))

    def format_for(self, style: Style) -> Any:
        if style not in self._formats:
            properties = {
                "font_size": style.size,
                "bold": style.bold,
                "underline": style.underline,
                "font_color": f"#{style.colour}",
                "quote_prefix": style.quote_prefix,
            }
            if style.fill:
                properties["bg_color"] = f"#{style.fill}"
            for choice in (style.border, style.alignment, style.number_format):
                properties |= _PROPERTIES.get(choice, {})
            self._formats[style] = self._book.add_format(properties)
        return self._formats[style]

    def fill_format(self, colour: str) -> Any:
        return self._book.add_format({"bg_color": f"#{colour}"})

    def to_bytes(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()


class Worksheet:
    """It is printed across A4."""

    def __init__(self, book: Workbook, sheet: Any) -> None:
        self._book, self._sheet = book, sheet
        self._widths: dict[int, float] = {}
        self._heights: dict[int, float] = {}
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.4, 0.4)

    def put(self, row: int, column: int, value: Value, style: Style = PLAIN) -> None:
        """Text stays text, even where it looks like a formula or a number."""
        if isinstance(value, str) and value.startswith(("=", "+", "-", "@")):
            style = style._replace(quote_prefix=True)
        sheet, place, look = self._sheet, (row - 1, column - 1), self._book.format_for(style)
        if isinstance(value, str):
            sheet.write_string(*place, _shortened(value), look)
        elif isinstance(value, Formula):
            sheet.write_formula(*place, value.text, look, value.result)
        elif isinstance(value, date):
            sheet.write_datetime(*place, value, look)
        elif value is None:
            sheet.write_blank(*place, None, look)
        else:
            sheet.write_number(*place, value, look)

    def add_note(self, row: int, column: int, text: str) -> None:
        self._sheet.write_comment(row - 1, column - 1, _shortened(text), {"width": 360})

    def set_width(self, column: int, width: float) -> None:
        self._sheet.set_column(column - 1, column - 1, width)
        self._widths[column] = width

    def width_up_to(self, column: int) -> float:
        """Of this column and those before it, in characters."""
        return sum(self._widths.get(each, _COLUMN_WIDTH) for each in range(1, column + 1))

    def set_height(self, row: int, height: float) -> None:
        self._sheet.set_row(row - 1, height)
        self._heights[row] = height

    def lay_out_as_grid(self, first_row: int, first_column: int) -> None:
        """On one page. The rows above this cell and the columns before it stay in view."""
        self._sheet.hide_gridlines(2)
        self._sheet.fit_to_pages(1, 1)
        self._sheet.freeze_panes(first_row - 1, first_column - 1)
        self._sheet.repeat_rows(0, first_row - 2)
        self._sheet.repeat_columns(0, first_column - 2)

    def turn_to_fit(self, last_row: int, last_column: int) -> None:
        """Upright, if the sheet is higher than it is wide."""
        width, height = self._points(last_row, last_column)
        if height > width:
            self._sheet.set_portrait()

    def spread_to_fit(self, last_row: int, last_column: int) -> None:
        """Over as many pages as it takes to be legible."""
        sides = zip(self._points(last_row, last_column), _A4_SIDES, strict=True)
        self._sheet.fit_to_pages(*(ceil(_LEAST_LEGIBLE * own / page) for own, page in sides))

    def _points(self, last_row: int, last_column: int) -> tuple[float, float]:
        height = sum(self._heights.get(row, _ROW_HEIGHT) for row in range(1, last_row + 1))
        return _CHARACTER_POINTS * self.width_up_to(last_column), height

    def lay_out_as_table(self) -> None:
        """One page wide, with its first row always in view."""
        self._sheet.fit_to_pages(1, 0)
        self._sheet.repeat_rows(0)
        self._sheet.freeze_panes(1, 0)

    def hide(self) -> None:
        self._sheet.hide()

    def fill_where(self, cells: str, formula: str, colour: str) -> None:
        rule = {"type": "formula", "criteria": formula, "format": self._book.fill_format(colour)}
        self._sheet.conditional_format(cells, rule)

    def add_bars(self, cells: str, colour: str) -> None:
        rule = {"type": "data_bar", "bar_color": f"#{colour}", "min_type": "num", "min_value": 0}
        self._sheet.conditional_format(cells, rule)

    def set_drop_down(self, cells: str, choices: str) -> None:
        """Offers the texts in the range `choices`, and lets any other through."""
        rule = {"validate": "list", "source": f"={choices}", "show_error": False}
        self._sheet.data_validation(cells, rule)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…"
