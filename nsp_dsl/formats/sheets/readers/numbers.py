"""Excel keeps dates and times as numbers, and only a cell's number format tells them apart."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from nsp_dsl.formats.sheets.readers.cells import SheetCells
from nsp_dsl.ward.period import WEEKDAYS

EPOCH_1900 = date(1899, 12, 30)
EPOCH_1904 = date(1904, 1, 1)  # of workbooks from old versions of Excel for the Mac
_FIRST_REAL_DATE = 367  # a lower number in a date's format is a day's or a weekday's number
_LAST_DATE = 2_900_000
_LITERAL = r'"[^"]*"|\\.'
_NO_VALUE = re.compile(rf"{_LITERAL}|[_*].|\[(?![hms]+\])[^\]]*\]|general|standard|am/pm|a/p")
_WORDS = rf"((?:{_LITERAL}|[^\0-\x7f])*)"
_IN_WORDS = re.compile(rf"(?:\[[^\]]*\])?{_WORDS}(?:[0#]+|General){_WORDS}(?:_.)?(?:;.*)?")
# The formats that a workbook names only by number (ECMA-376, part 1, 18.8.30).
_BUILT_IN = {
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((*range(18, 22), 32, 33, 45, 47), "h:mm"),
    46: "[h]:mm",
}


class NumberFormat(NamedTuple):
    kind: Literal["number", "date", "weekday", "time", "duration"] = "number"
    before: str = ""  # the words that it puts round a whole number, as in 0"月"
    after: str = ""


def number_format(number: int, codes: dict[int, str]) -> NumberFormat:
    """`codes` are the workbook's own formats."""
    return _parsed(codes.get(number) or _BUILT_IN.get(number, ""))


@lru_cache(maxsize=1024)
def _parsed(code: str) -> NumberFormat:
    letters = _NO_VALUE.sub("", code.lower()).partition(";")[0]
    tokens = set(re.findall(r"\[[hms]|y+|m+|d+|a{3,}|g+e|h|s", letters))
    weekdays = {token for token in tokens if token.startswith(("ddd", "aaa"))}
    if any(token.startswith("[") for token in tokens):
        return NumberFormat("duration")
    if tokens and tokens == weekdays:
        return NumberFormat("weekday")
    if tokens & {"h", "s"} and tokens <= {"h", "s", "m", "mm"}:
        return NumberFormat("time")
    if tokens:
        return NumberFormat("date")
    if found := _IN_WORDS.fullmatch(code):
        before, after = (re.sub(r'["\\]', "", part) for part in found.groups())
        return NumberFormat("number", before, after)
    return NumberFormat()


def put_number(
    cells: SheetCells, row: int, column: int, number: float, style: NumberFormat, epoch: date
) -> None:
    text = number_text(number)
    if style.kind == "number" or not 0 <= number < _LAST_DATE:
        if (style.before or style.after) and text.isdecimal():
            cells.shown[row, column] = f"{style.before}{text}{style.after}".strip()
    elif style.kind == "duration" or (style.kind == "time" and number < _FIRST_REAL_DATE):
        text = clock_text(round(number * 86_400))
        cells.times.add((row, column))
    else:
        when = epoch + timedelta(int(round(number, 6)))
        if number >= _FIRST_REAL_DATE:
            text = str(when)
        if style.kind == "weekday":
            cells.shown[row, column] = WEEKDAYS[when.weekday()][:3]
            if number < _FIRST_REAL_DATE:  # the result of WEEKDAY(), which is no day's number
                text = cells.shown[row, column]
    cells.put(row, column, text)


def number_text(number: float) -> str:
    """To Excel's 15 digits, so that 0.1 + 0.2 is 0.3."""
    return str(int(number)) if number.is_integer() and abs(number) < 1e18 else f"{number:.15g}"


def clock_text(seconds: int) -> str:
    minutes, seconds = divmod(seconds, 60)
    text = f"{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{seconds:02}" if seconds else text
