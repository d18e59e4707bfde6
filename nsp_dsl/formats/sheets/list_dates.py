"""The dates of a list, in which one cell can settle what another means."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import cached_property

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.cell_faults import fault_in
from nsp_dsl.formats.sheets.dates import Reading, readings
from nsp_dsl.formats.sheets.list_rows import Item
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.period import YEARS, Period

_NEAR = 182  # days from the period within which a date may leave out its year
_MONTHS = 12
_FIGURES = re.compile(r"^\D*(\d\d?)([-/.]) ?\d")  # the first number of a date, and its separator
_FULL_DATE = "write year-month-day, as in 2027-04-03"


class ListDates:
    """With 25/4 in the list, 4/5 is 4 May. With 4/25, it is 5 April."""

    def __init__(self, items: Iterable[Item], period: Period) -> None:
        self._period = period
        self._texts = {
            item.known[key].text for item in items for key in ("from", "until") if key in item.known
        }
        self._request_days: dict[str, date] = {}

    def request_day(self, cell: Entry) -> date:
        """A day of the period if the cell can mean one, or else the one that it must mean."""
        if cell.text not in self._request_days:
            dates = self._inside(cell) or self._in_full(cell) or self._near(cell)
            if len(dates) > 1:
                dates = {when for when in dates if self._is_near(when)} or dates
            self._request_days[cell.text] = self._only(dates, cell)
        return self._request_days[cell.text]

    def staff_day(self, cell: Entry) -> date:
        """A first or last day on the staff, which needs its year unless it is in the period."""
        dates = self._in_full(cell) or self._inside(cell)
        if dates and self._period.day_of(max(dates)) < -2 * _NEAR:
            return min(dates)  # so long ago that it does not matter which
        return self._only(dates, cell)

    def _readings(self, cell: Entry) -> list[Reading]:
        found, figures = list(readings(cell.text)), _FIGURES.search(cell.text)
        if figures and len(orders := self._orders.get(figures[2], set())) == 1:
            return [each for each in found if (each.day == int(figures[1])) in orders] or found
        return found

    @cached_property
    def _orders(self) -> dict[str, set[bool]]:
        """By separator: whether the day comes first, in the dates that can be read only one way."""
        orders: dict[str, set[bool]] = {}
        for text in self._texts:
            found, figures = readings(text), _FIGURES.search(text)
            if figures and len(found) == 1 and found[0].day > _MONTHS:
                orders.setdefault(figures[2], set()).add(int(figures[1]) == found[0].day)
        return orders

    def _inside(self, cell: Entry) -> set[date]:
        found, days = self._readings(cell), self._days_of_the_month
        return {when for each in found for when in days.get(each.day, ()) if each.fits(when)}

    @cached_property
    def _days_of_the_month(self) -> dict[int, list[date]]:
        days: dict[int, list[date]] = {}
        for when in self._period.dates:
            days.setdefault(when.day, []).append(when)
        return days

    def _in_full(self, cell: Entry) -> set[date]:
        found = self._readings(cell)
        return {when for each in found if each.year for when in _in_year(each, each.year)}

    def _near(self, cell: Entry) -> set[date]:
        years = range(self._period.start.year - 1, self._period.end.year + 2)
        return {
            when
            for each in self._readings(cell)
            for year in years
            for when in _in_year(each, year)
            if each.fits(when) and self._is_near(when)
        }

    def _is_near(self, when: date) -> bool:
        return -_NEAR <= self._period.day_of(when) < self._period.length + _NEAR

    def _only(self, dates: set[date], cell: Entry) -> date:
        if len(dates) == 1:
            return next(iter(dates))
        raise fault_in(cell) or self._unclear(dates, cell)

    def _unclear(self, dates: set[date], cell: Entry) -> InputError:
        message = f"'{cell.text}' is not a date"
        if dates:
            message = f"'{cell.text}' could be {' or '.join(map(str, sorted(dates)[:2]))}"
        elif readings(cell.text):
            message += f" in the period {self._period}"
        return mistake("bad-day", message, cell.span, _FULL_DATE)


def _in_year(reading: Reading, year: int) -> list[date]:
    with suppress(ValueError):
        if reading.month and year in YEARS:
            return [date(year, reading.month, reading.day)]
    return []
