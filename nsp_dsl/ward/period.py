"""The days that a roster covers."""

import calendar
import re
from dataclasses import dataclass
from datetime import date, timedelta
from unicodedata import normalize

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
_ERAS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988}
SATURDAY = 5
# The margin keeps date arithmetic on histories and windows inside what `date` can hold.
YEARS = range(1900, 3000)


@dataclass(frozen=True, slots=True)
class Period:
    """Days are numbered from 0 at `start`; the history has negative numbers.

    A period may continue earlier ones, the first of which began on day `since`. Those were scored
    already, so a violation that began in them costs here only what this period adds to it.
    """

    start: date
    length: int
    holidays: frozenset[date] = frozenset()
    week_start: int = 0  # 0 for Monday
    since: int = 0
    counted_from: int = 0  # below 0 only in a repair, whose fixed days have become history
    is_cyclic: bool = False  # it repeats, so every other day is one of its own: see `cycles.py`

    @property
    def days(self) -> range:
        return range(self.length)

    @property
    def counted_days(self) -> range:
        """The days that a sum with no window adds up."""
        return range(self.counted_from, self.length)

    @property
    def dates(self) -> tuple[date, ...]:
        return tuple(map(self.date_of, self.days))

    @property
    def end(self) -> date:
        return self.date_of(self.length - 1)

    def date_of(self, day: int) -> date:
        return self.start + timedelta(day)

    def day_of(self, when: date) -> int:
        return (when - self.start).days

    def weekday(self, day: int) -> int:
        """0 for a Monday."""
        return (self.start.weekday() + day) % 7

    def __str__(self) -> str:
        return f"{self.start}..{self.end}"


def parse_date(text: str) -> date | None:
    """A date written year first, which cannot be misread."""
    form = r"(\d{4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})日?(?:[ T]0?0:00(?::00)?)?"
    match = re.fullmatch(form, without_era(normalize("NFKC", text).strip()))
    try:
        return date(*map(int, match.groups())) if match and int(match[1]) in YEARS else None
    except ValueError:
        return None


def without_era(text: str) -> str:
    """令和9年 and R9.4.1 as years of the common era."""

    def year(match: re.Match[str]) -> str:
        return str(_ERAS[match[1]] + (1 if match[2] == "元" else int(match[2])))

    return re.sub(r"(令和|平成|\bR|\bH) ?(元|\d{1,2})(?= ?年|[./]\d)", year, text)


def month_period(year: int, month: int) -> Period:
    return Period(date(year, month, 1), calendar.monthrange(year, month)[1])
