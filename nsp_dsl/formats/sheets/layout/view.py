"""A sheet seen so that its days run across."""

from collections.abc import Sequence
from typing import Literal

from nsp_dsl.formats.roster_table import Entry, PassedOver
from nsp_dsl.formats.sheets.sheet import Place, Sheet
from nsp_dsl.ward.layout import Area


class View:
    """If the days run down, a row of the view is a column of the sheet."""

    def __init__(self, sheet: Sheet, is_down: bool = False) -> None:
        self.sheet, self.is_down = sheet, is_down
        self.rows: Sequence[Sequence[str]] = (
            list(zip(*sheet.rows, strict=True)) if is_down else sheet.rows
        )
        self.width = len(self.rows[0]) if self.rows else 0
        self.hidden_rows = sheet.hidden_columns if is_down else sheet.hidden_rows
        self.hidden_columns = sheet.hidden_rows if is_down else sheet.hidden_columns
        self.row_word: Literal["row", "column"] = "column" if is_down else "row"
        self.column_word: Literal["row", "column"] = "row" if is_down else "column"

    def place(self, row: int, column: int) -> Place:
        return (column, row) if self.is_down else (row, column)

    def entry(self, row: int, column: int) -> Entry:
        return self.sheet.entry(*self.place(row, column))

    def as_shown(self, row: int) -> Sequence[str]:
        """The row with its numbers as their formats show them, such as 4月 or Thu."""
        shown = self.sheet.shown
        return [shown.get(self.place(row, at), text) for at, text in enumerate(self.rows[row])]

    def turned(self, area: Area) -> Area:
        """An area of the sheet as one of the view, or the other way round."""
        return Area(area.columns, area.rows) if self.is_down else area

    def passed_row(
        self, row: int, reason: str, is_doubtful: bool = False, label: Entry | None = None
    ) -> PassedOver:
        if not (label and label.text):
            label = self.entry(row, next(at for at, text in enumerate(self.rows[row]) if text))
        number = self.sheet.in_file(*self.place(row, 0))[self.is_down]
        return PassedOver(self.row_word, number, label, reason, is_doubtful)

    def passed_column(
        self, row: int, column: int, reason: str, is_doubtful: bool = False
    ) -> PassedOver:
        """`row` is that of its label."""
        number = self.sheet.in_file(*self.place(row, column))[not self.is_down]
        return PassedOver(self.column_word, number, self.entry(row, column), reason, is_doubtful)
