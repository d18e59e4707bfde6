"""The sheets that nsp itself writes, known by their layout, so that no name can mislead.

Workbooks of every release hold the words and formulas below, and saving one again in another
program keeps them. None may be taken out.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date

from nsp_dsl.formats.sheets.dates import Reading
from nsp_dsl.formats.sheets.layout.day_rows import Day, DayRow, day_readings
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.period import Period, parse_date

NURSE_HEADINGS = ("Nurse", "氏名")
_VIOLATION_HEADINGS = (("#", "Kind", "Cost", "Priority"), ("#", "種別", "ペナルティ", "優先度"))
_FAIRNESS_HEADINGS = ("Weekend and holiday shifts", "土日祝の勤務")
_LEGEND_ENDINGS = ("* holiday", "* 祝日")
_LEGEND_KEYS = ("requested", "breaks a rule", "希望あり", "ルール違反")
_HEADER_WITHIN = 30  # rows from the top
_TITLE = re.compile(r"(\d{4}-\d\d-\d\d)\.\.(\d{4}-\d\d-\d\d)$")


def is_report(name: str, first_row: Sequence[object]) -> bool:
    """Whether this is the sheet of violations or of fairness that comes with a roster."""
    if name in ("Violations", "違反"):
        return tuple(first_row[:4]) in _VIOLATION_HEADINGS
    return name in ("Fairness", "公平性") and any(each in first_row for each in _FAIRNESS_HEADINGS)


def title_period(title: str) -> Period | None:
    found = _TITLE.search(title)
    start, end = map(parse_date, found.groups()) if found else (None, None)
    return Period(start, (end - start).days + 1) if start and end else None


def own_header(sheet: Sheet) -> DayRow | None:
    """The days of a roster or a request sheet. Saved as CSV, it has only its title for dates."""
    for row, texts in enumerate(sheet.rows[:_HEADER_WITHIN]):
        names = next((at for at, text in enumerate(texts) if text in NURSE_HEADINGS), len(texts))
        first = next((at for at in range(names, len(texts)) if day_readings(texts[at])), None)
        if first is None:
            continue
        above = (text for earlier in sheet.rows[:row] for text in earlier)
        period = next(filter(None, map(title_period, above)), None)
        if period and _days_from(period.start, texts[first:]) >= period.length:
            return _day_row(row, first, period)
        if sheet.total_rows and (start := parse_date(texts[first])):
            return _day_row(row, first, Period(start, _days_from(start, texts[first:])))
    return None


def own_csv_header(sheet: Sheet, is_nurse: Callable[[str], object]) -> DayRow | None:
    """The days of a roster that was written as CSV: a row of dates, and then only nurses."""
    first, *others = sheet.rows or [[]]
    start = parse_date(first[1]) if first[:1] == ["nurse"] and first[1:] else None
    if not start or not all(is_nurse(row[0]) for row in others):
        return None
    period = Period(start, len(first) - 1)
    return _day_row(0, 1, period) if _days_from(start, first[1:]) == period.length else None


def _days_from(start: date, texts: Sequence[str]) -> int:
    """How many of the texts, from the first, are the days from `start` on."""
    days = zip(Period(start, len(texts)).dates, texts, strict=True)
    fit = [any(each.fits(when) for each in day_readings(text)) for when, text in days]
    return [*fit, False].index(False)


def _day_row(row: int, first_column: int, period: Period) -> DayRow:
    days = [
        Day(offset, range(column, column + 1), (Reading(when.day, when.month, when.year),))
        for offset, (column, when) in enumerate(enumerate(period.dates, first_column))
    ]
    return DayRow(row, days)


def footer_rows(sheet: Sheet, body: range, names: int, days: range) -> set[int]:
    """The rows of totals and the legend under a roster. `names` is the column of the nurses."""

    def cells(row: int) -> list[str]:
        return sheet.rows[row][days.start : days.stop]

    bare = [row for row in body if not any(cells(row))]
    legends = [row for row in bare if sheet.rows[row][names].endswith(_LEGEND_ENDINGS)]
    totals = set(sheet.total_rows)
    if legends and not totals:  # the formulas have become numbers: a block between empty rows
        gaps = [row for row in bare if row < legends[-1] and not sheet.rows[row][names]]
        block = range(gaps[-2] + 1, gaps[-1]) if len(gaps) > 1 else range(0)
        if all(text.isdecimal() for row in block for text in cells(row)):
            totals = set(block)
    if not totals and not legends:
        return set()
    keys = {row for row in bare if sheet.rows[row][names] in _LEGEND_KEYS}
    first = min(totals or legends[-1:])
    legend = {row for row in bare if legends and row <= legends[-1]}
    return totals | {row for row in (*legend, *keys) if row >= first}
