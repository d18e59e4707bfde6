"""Days as they are typed on the command line."""

import re
from collections.abc import Sequence
from datetime import date
from unicodedata import normalize

from nsp_dsl.formats.sheets.dates import readings
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.period import Period


def first_open_day(text: str | None, period: Period) -> date:
    """Read `--from`. Without it, the whole period is open."""
    if not text:
        return period.start
    return _one_date(text, period, Span("--from"), f"write year-month-day, as in {period.start}")


def dates_in(words: Sequence[str], period: Period) -> list[date]:
    """Read days and ranges, such as `4`, `4..5` and `4,9`."""
    forms = f"write a day of the month or a date, as in 4, 4..5, 4,9 or {period.start}"
    dates: list[date] = []
    for item in re.split("[,、]", normalize("NFKC", ",".join(words))):
        if not item.strip():
            continue
        if re.fullmatch(r"\d{1,2}-\d{1,2}", item):  # 4-5 would be read as a day and a month
            raise mistake("bad-day", f"'{item}' could be a range or a date", Span(""), forms)
        ends = [_one_date(end, period, Span(""), forms) for end in item.split("..", 1)]
        if ends[0] > ends[-1]:
            hint = f"did you mean '{ends[-1]}..{ends[0]}'?"
            raise mistake("bad-range", f"the range {item} runs backwards", Span(""), hint)
        dates += (when for when in period.dates if ends[0] <= when <= ends[-1])
    if not dates:
        raise mistake("bad-day", "no day is given", Span(""), forms)
    return dates


def _one_date(text: str, period: Period, span: Span, hint: str) -> date:
    """A date that lacks its year or month, or could be read two ways, is sought in the period."""
    found = readings(text.strip())
    dates = [when for when in period.dates if any(reading.fits(when) for reading in found)]
    if len(dates) == 1:
        return dates[0]
    message = f"'{text}' is not a date" + (f" in the period {period}" if found else "")
    if dates:
        message = f"'{text}' could be {dates[0]} or {dates[1]}"
    raise mistake("bad-day", message, span, hint)
