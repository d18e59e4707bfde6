"""A blank request sheet with drop-down lists."""

from nsp_dsl.formats.sheets.request_marks import RequestMarks
from nsp_dsl.report.labels import code_label, say
from nsp_dsl.report.sheet_frame import FIRST_ROW, day_styles, frame
from nsp_dsl.report.workbook import Workbook, letter
from nsp_dsl.ward.model import OFF, Ward


def request_sheet(ward: Ward) -> bytes:
    book = Workbook()
    sheet, lists = book.add_sheet(say(ward, "Requests")), book.add_sheet("choices")
    lists.hide()
    choices = _choices(ward)
    for row, choice in enumerate(choices, 1):
        lists.put(row, 1, choice)
    note = say(
        ward,
        "D asks firmly, D? is a wish, !D refuses, and D|E takes either. Write your ward's codes.",
    )
    columns = frame(sheet, ward, _sizing(ward, choices), groups={})
    sheet.put(2, 1, note)
    for column, style in zip(columns, day_styles(ward), strict=True):
        for row in range(FIRST_ROW, FIRST_ROW + len(ward.nurses)):
            sheet.put(row, column, None, style)
    last = f"{letter(columns[-1])}{FIRST_ROW + len(ward.nurses) - 1}"
    sheet.set_drop_down(
        f"{letter(columns[0])}{FIRST_ROW}:{last}", f"choices!$A$1:$A${len(choices)}"
    )
    return book.to_bytes()


def _sizing(ward: Ward, choices: list[str]) -> list[str]:
    """Few requests name a post or a second duty, so the days are not made wide enough for them."""
    return [each for each in choices if not any(cell.code in each for cell in ward.combinations)]


def _choices(ward: Ward) -> list[str]:
    codes = [code_label(ward, code) for code in (OFF, *ward.codes[:-1])]
    refusable = [shift.code for shift in ward.shifts if not shift.on_request]
    marks = RequestMarks(ward)
    choices = (
        marks.spell(label, is_wish, is_refusal)
        for is_refusal, labels in ((False, codes), (True, refusable))
        for is_wish in (False, True)
        for label in labels
    )
    return [choice for choice in choices if choice]
