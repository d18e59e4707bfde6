"""The days that a title claims for a sheet, and whether a run of dates agrees with that."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from nsp_dsl.formats.sheets.layout.model import shared_days
from nsp_dsl.formats.sheets.layout.titles import Month, Title
from nsp_dsl.ward.period import MONTHS, Period, month_period


class Claim(NamedTuple):
    title: Title
    words: str  # such as "April 2027"
    periods: Sequence[Period]  # each that it could mean; none if nothing gives the year
    months: Collection[int] = ()  # for a claim with no year of its own
    is_range: bool = False
    is_sure: bool = True

    def meets(self, extent: Period) -> bool:
        return any(shared_days(period, extent) for period in self.periods)

    def could_be(self, extent: Period) -> bool:
        return self.meets(extent) or any(when.month in self.months for when in extent.dates)

    def lies_in(self, extent: Period) -> bool:
        return any(shared_days(period, extent) == period.length for period in self.periods)

    def holds_most_of(self, extent: Period) -> bool:
        return any(4 * shared_days(period, extent) >= 3 * extent.length for period in self.periods)

    def agrees_with(self, extent: Period) -> bool:
        """A roster from the 21st to the 20th is called after either of its months."""
        for period in self.periods:
            shared = shared_days(period, extent)
            if shared in (period.length, extent.length):
                return True
            is_enough = 7 * shared >= extent.length and not is_of_another_month(extent, period)
            if is_enough and not self.is_range:
                return True
        return False

    def is_cut_short_by(self, extent: Period) -> bool:
        """Days 1 to 30 under "March" are more likely April's, under an old title."""
        least = 29 if self.is_sure else 1
        return not self.is_range and any(
            period.start == extent.start and least <= extent.length < period.length
            for period in self.periods
        )


def whole_months(extent: Period) -> list[Period]:
    months = (month_period(when.year, when.month) for when in extent.dates if when.day == 1)
    return [month for month in months if month.end <= extent.end]


def is_of_another_month(extent: Period, period: Period) -> bool:
    """Whether the period has only the days that lead into the extent's month, or that follow it."""
    months = whole_months(extent)
    return bool(months) and not any(shared_days(month, period) for month in months)


def years_in(titles: Sequence[Title], has_weekdays: bool) -> list[int]:
    """The years for a month that is named without one. Weekdays can choose between two."""
    for title in titles:
        if years := [*title.years, *(year for each in title.months for year in each.years)]:
            years += [year + 1 for year in years if title.is_fiscal]
            return list(dict.fromkeys(years))
    printed = [each.year for title in titles for each in title.dates if each.year]
    return [printed[0], printed[0] + 1] if printed and has_weekdays else []


def claim_of(
    title: Title, length: int, years: Sequence[int], ends: Collection[int], trusts_short_years: bool
) -> Claim | None:
    """What the title says of a run of this length, whose first and last days are `ends`."""
    if claim := _range_claim(title, length, years):
        return claim
    if starts := [
        when for each in title.starts for year in years or [0] if (when := each.in_year(year))
    ]:
        periods = [Period(when, length) for when in dict.fromkeys(starts)]
        return Claim(title, str(periods[len(periods) // 2]), periods, is_range=True)
    months = title.months
    if trusts_short_years:
        months = [_with_short_year(each, ends) for each in months]
    elif years:  # in 2027, "March 10" is a day
        months = [
            each if each.short_year in (None, *years) else each._replace(is_sure=False)
            for each in months
        ]
    best = max(((each.is_sure, bool(each.years)) for each in months), default=None)
    months = [each for each in months if (each.is_sure, bool(each.years)) == best]
    if best is None:
        return None
    periods = [
        month_period(year, each.number) for each in months for year in _years(each, title, years)
    ]
    words = " or ".join(
        dict.fromkeys(" ".join([MONTHS[each.number - 1], *map(str, each.years)]) for each in months)
    )
    yearless = [each.number for each in months if not each.years]
    return Claim(title, words, periods, yearless, is_sure=best[0])


def _with_short_year(month: Month, ends: Collection[int]) -> Month:
    """In "April 27" the number is a year, unless the days start or end with it."""
    if month.years or not month.short_year or month.short_year % 100 in ends:
        return month
    return month._replace(years=(month.short_year,))


def _years(month: Month, title: Title, years: Sequence[int]) -> Sequence[int]:
    """Not every ward means the next calendar year by January of a fiscal year."""
    if title.is_fiscal and month.years and month.number <= 3:
        return month.years[0], month.years[0] + 1
    if title.is_fiscal and title.years and month.number > 3:
        return month.years or title.years
    return month.years or years


def _range_claim(title: Title, length: int, years: Sequence[int]) -> Claim | None:
    """A short range is a note, such as of the school holidays."""
    periods = []
    for each in title.ranges:
        has_year = each.first.year or each.last.year
        crosses = (each.last.month or 0) < (each.first.month or 0)
        for year in [2000] if has_year else {y - back for y in years for back in (0, crosses)}:
            period = each.in_year(year)
            if period and period.length >= 0.6 * length and (has_year or period.length <= length):
                periods.append(period)
    if not periods:
        return None
    # 1/4 to 7/4 is a week, or else half a year.
    nearest = min(abs(period.length - length) for period in periods)
    periods = [period for period in periods if abs(period.length - length) <= nearest + 1]
    if title.months and nearest > 31:  # such as a plan's whole year, over one of its months
        return None
    return Claim(title, str(periods[len(periods) // 2]), periods, is_range=True)
