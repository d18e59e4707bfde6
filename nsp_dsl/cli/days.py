"""Days as they are typed on the command line."""

import re
from collections.abc import Sequence
from datetime import date
from unicodedata import normalize

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.headings import date_in
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.period import Period

_FORMS = "write a day of the month or a date, as in 4, 4..5, 4,9 or {start}"


def first_open_day(text: str | None, period: Period) -> date:
    """Read `--from`. Without it, the whole period is open."""
    if not text:
        return period.start
    return date_in(Entry(text, Span("--from")), period, must_lie_inside=True)


def dates_in(words: Sequence[str], period: Period) -> list[date]:
    """Read days and ranges, such as `4`, `4..5` and `4,9`."""
    dates: list[date] = []
    for item in re.split("[,、]", normalize("NFKC", ",".join(words))):
        if not item.strip():
            continue
        ends = [_one_date(end, period) for end in item.split("..", 1)]
        if ends[0] > ends[-1]:
            hint = f"did you mean '{ends[-1]}..{ends[0]}'?"
            raise mistake("bad-range", f"the range {item} runs backwards", Span(""), hint)
        dates += (when for when in period.dates if ends[0] <= when <= ends[-1])
    if not dates:
        raise mistake("bad-day", "no day is given", Span(""), _FORMS.format(start=period.start))
    return dates


def _one_date(text: str, period: Period) -> date:
    hint = _FORMS.format(start=period.start)
    if re.fullmatch(r"\d{1,2}-\d{1,2}", text):  # 4-5 would be read as a day and a month
        raise mistake("bad-day", f"'{text}' could be a range or a date", Span(""), hint)
    try:
        return date_in(Entry(text.strip(), Span("")), period, must_lie_inside=True)
    except InputError as error:
        raise mistake("bad-day", error.diagnostics[0].message, Span(""), hint) from None
