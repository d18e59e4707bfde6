"""Works out which dates a run of days is, from all the evidence.

The days and their weekdays must fit exactly. A title, or failing that the name of the sheet or of
the file, says which month to look in. With none of these, they are sought where they are wanted.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from nsp_dsl.formats.sheets.dates import Reading
from nsp_dsl.formats.sheets.layout.claims import (
    Claim,
    claim_of,
    is_of_another_month,
    whole_months,
    years_in,
)
from nsp_dsl.formats.sheets.layout.model import between, shared_days
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.titles import Title
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.period import WEEKDAYS, YEARS, Period, month_period

_LONGEST_LEAD_IN = 10
_LONGEST_NOTICE = 56  # days before its period that a sheet is printed or handed in
_CHECK = "check the title and the rows of days; is it the right month?"


@dataclass(frozen=True)
class Days:
    """The days of a block, or of several that follow on, before their dates are known."""

    span: Span
    readings: Mapping[int, Sequence[Reading]]  # by offset; empty under a weekday alone
    length: int
    weekdays: frozenset[int] | None = None  # those that the first could be
    vacant: int = 0  # how many at the end have no shifts, as a form's 31st has none in April
    is_labelled: bool = False  # as in "Day 1"

    @property
    def has_weekdays(self) -> bool:
        in_cells = all(
            options and all(each.weekday is not None for each in options)
            for options in self.readings.values()
        )
        return in_cells or (self.weekdays is not None and len(self.weekdays) < 7)

    @property
    def is_numbered(self) -> bool:
        return bool(self.readings[0])

    @property
    def could_be_counted(self) -> bool:
        """Whether they go 1, 2, 3 or 0, 1, 2, as the days of a roster that starts on any date."""
        return any(
            all(
                any(each.day == first + offset and not each.month for each in options)
                for offset, options in self.readings.items()
            )
            for first in (0, 1)
        )

    def starts_on(self, start: date) -> bool:
        """Whether their weekdays allow it."""
        in_cells = all(
            any(each.weekday in (None, (start.weekday() + offset) % 7) for each in options)
            for offset, options in self.readings.items()
            if options and offset < self.length - self.vacant
        )
        return in_cells and (self.weekdays is None or start.weekday() in self.weekdays)

    def from_(self, start: date) -> Period | None:
        """Their dates, if they can start on this one."""
        if not self.starts_on(start):
            return None
        for offset, options in self.readings.items():
            when = start + timedelta(offset)
            if options and not any(each.fits(when) for each in options):
                is_past_the_end = when.day == 1 and offset >= max(1, self.length - self.vacant)
                return Period(start, offset) if is_past_the_end else None
        return Period(start, self.length)


class Dating(NamedTuple):
    extent: Period
    period: Period
    evidence: tuple[str, ...]
    warnings: tuple[Diagnostic, ...] = ()


class Titles(NamedTuple):
    title: Title
    sheet: Title
    file: Title


def dated(days: Days, titles: Titles, query: Query) -> Dating:
    return _Dater(days, titles, query).dating()


class _Dater:
    def __init__(self, days: Days, titles: Titles, query: Query) -> None:
        self._days, self._titles, self._query, self._wanted = days, titles, query, query.wanted
        self._what = "these days" + " and weekdays" * days.has_weekdays
        if self._wanted:
            years = list(range(self._wanted.start.year - 1, self._wanted.end.year + 2))
        else:
            years = years_in(titles, days.has_weekdays)
        self._years = [year for year in years if year in YEARS]
        ends = [each.day for at in (0, days.length - 1) for each in days.readings.get(at, ())]
        trusts_short_years = not self._wanted and days.is_numbered
        self._claims = [
            claim
            for title in titles
            if (claim := claim_of(title, days.length, self._years, ends, trusts_short_years))
            if not self._names_the_next_period(claim)
        ]

    def _names_the_next_period(self, claim: Claim) -> bool:
        """A sheet of April's last days may be called "May", as it is the history for May."""
        ward = self._query.ward
        is_short_history = self._query.purpose == "history" and self._days.length < 28
        is_name = claim.title is not self._titles.title
        return bool(ward and is_short_history and is_name and claim.meets(ward.period))

    def dating(self) -> Dating:
        if (written := self._written()) is not None:
            extent, source, claim = self._one_of(written, None), "the dates in the cells", None
        elif claim := self._leading_claim():
            extent, source = self._one_of(self._by_claim(claim), claim), claim.title.source
        else:
            found, source = self._without_claim()
            extent = self._one_of(found, None)
        warnings = [self._disagreement(each, extent, source) for each in self._claims]
        evidence = (source, "the weekdays") if self._days.has_weekdays else (source,)
        return Dating(extent, self._own_period(extent), evidence, tuple(filter(None, warnings)))

    def _fitting(self, starts: Iterable[date]) -> list[Period]:
        return list(filter(None, map(self._days.from_, dict.fromkeys(starts))))

    def _around(self, periods: Iterable[Period]) -> list[Period]:
        """Each way to date the days so that they meet one of the periods."""
        reach = self._days.length - 1
        return self._fitting(
            period.date_of(day) for period in periods for day in range(-reach, period.length)
        )

    def _written(self) -> list[Period] | None:
        """None if no cell has a year."""
        for offset, options in self._days.readings.items():
            if dates := [when for each in options if each.year and (when := each.in_year())]:
                if found := self._fitting(when - timedelta(offset) for when in dates):
                    return found
                message = (
                    f"{self._what} do not agree: {dates[0]} is a {WEEKDAYS[dates[0].weekday()]}"
                )
                if not self._days.has_weekdays:
                    message = "these dates do not follow each other"
                raise mistake("roster-dates", message, self._days.span, _CHECK)
        return None

    def _leading_claim(self) -> Claim | None:
        """A file may be named for the month that it is used in, so a period comes before that."""
        claims = (
            each
            for each in self._claims
            if not (self._wanted and each.title is self._titles.file)
            if not self._may_be_deadline(each)
        )
        return next(claims, None)

    def _may_be_deadline(self, claim: Claim) -> bool:
        """April's sheet may say no more of its dates than "Return by 10 March"."""
        wanted = self._wanted
        if not wanted or self._query.purpose in ("draft", "history") or claim.could_be(wanted):
            return False
        weeks_before = Period(wanted.date_of(-_LONGEST_NOTICE), _LONGEST_NOTICE)
        is_misfit = all(period.length != self._days.length for period in claim.periods)
        return (
            claim.meets(weeks_before)
            and (not claim.is_sure or (bool(claim.months) and is_misfit))
            and self._days.from_(wanted.start) == Period(wanted.start, self._days.length) == wanted
        )

    def _has_months(self) -> bool:
        return any(each.month for options in self._days.readings.values() for each in options)

    def _dated_in_title(self) -> list[Period]:
        """Where a title gives the first day, or the last day of a week."""
        dates = [
            when
            for title in self._titles
            for each in title.dates
            for year in self._years or [0]
            if (when := each.in_year(year))
        ]
        is_weekly = self._days.length <= 14
        ends = [when - timedelta(self._days.length - 1) for when in dates if is_weekly]
        return self._fitting(dates) or self._fitting(ends)

    def _by_claim(self, claim: Claim) -> list[Period]:
        days = self._days
        if not claim.periods:
            message = f"{claim.title.source} says {claim.words}, but nothing says which year"
            raise self._ask_for_period(message, self._latest_month(claim))
        exact = [each for each in self._dated_in_title() if claim.meets(each) and not claim.is_sure]
        found = exact or [each for each in self._around(claim.periods) if claim.agrees_with(each)]
        if not found and days.could_be_counted:
            found = [each for each in claim.periods if each.length == days.length]
            found = [each for each in found if days.starts_on(each.start)]
        if self._wanted and claim.meets(self._wanted) and (days.has_weekdays or not found):
            found += self._counted_from_wanted()
        if not found:
            message = f"{self._what} are not those of {claim.words}, as {claim.title.source} says"
            raise mistake("roster-dates", message, days.span, _CHECK)
        return [each for each in found if claim.lies_in(each)] or found

    def _latest_month(self, claim: Claim) -> str:
        """The last month of that name that the days fit, up to next year's, to offer the user."""
        years = range(date.today().year + 1, date.today().year - 12, -1)
        months = [month_period(year, min(claim.months, default=4)) for year in years]
        fitting = (
            month
            for month in months
            if any(
                claim._replace(periods=[month]).agrees_with(each) for each in self._around([month])
            )
        )
        return f"{next(fitting, months[1]).start:%Y-%m}"

    def _counted_from_wanted(self) -> list[Period]:
        """Plain numbers are only taken so where the user gave the period for this very sheet."""
        days, wanted, purpose = self._days, self._wanted, self._query.purpose
        if not wanted or purpose == "history" or not days.could_be_counted:
            return []
        is_no_month = days.length > 31 or Reading(0) in days.readings[0]
        is_meant = days.is_labelled or (
            days.length == wanted.length and (is_no_month or purpose == "draft")
        )
        return [Period(wanted.start, days.length)] * (is_meant and days.starts_on(wanted.start))

    def _without_claim(self) -> tuple[list[Period], str]:
        wanted = self._wanted
        if self._days.is_numbered and (exact := self._dated_in_title()):
            return exact, "the date in the title"
        if wanted is None:
            if not self._has_months():
                raise self._ask_for_period("nothing says which month this sheet is of")
            if not self._years:
                raise self._ask_for_period("nothing says which year this sheet is of")
            years = [between(date(year, 1, 1), date(year, 12, 31)) for year in self._years]
            if found := self._around(years):
                return found, "the days in the cells"
            message = f"{self._what} are not those of {self._years[0]}"
            raise mistake("roster-dates", message, self._days.span, _CHECK)
        found = self._counted_from_wanted() or [
            each
            for each in self._around([wanted])
            if self._is_as_wanted(each)
            and (self._query.purpose == "history" or not is_of_another_month(each, wanted))
        ]
        if not found:
            is_history = self._query.purpose == "history"
            when = f"the days up to {wanted.end}" if is_history else f"those of {wanted}"
            raise mistake("roster-dates", f"{self._what} are not {when}", self._days.span, _CHECK)
        return found, "the ward's period" if self._query.ward else "--period"

    def _is_as_wanted(self, extent: Period) -> bool:
        """Weekdays alone fit any week, so they must start, or a history end, as is wanted."""
        if self._days.is_numbered or self._wanted is None:
            return True
        if self._query.purpose == "history":
            return extent.end == self._wanted.end
        return extent.start == self._wanted.start

    def _one_of(self, found: Sequence[Period], claim: Claim | None) -> Period:
        days, wanted = self._days, self._wanted
        found = list(dict.fromkeys(found))
        if wanted:
            merits = [self._merit(each, wanted) for each in found]
            found = [
                each for each, merit in zip(found, merits, strict=True) if merit == max(merits)
            ]
            if not shared_days(found[0], wanted):  # of other days, which is reported later
                return min(found, key=lambda each: abs(wanted.day_of(each.start)))
        elif claim and days.is_numbered:
            found = [each for each in found if claim.holds_most_of(each)] or found
        if len(found) > 1:
            message = f"{self._what} could be {found[0]} or {found[1]}"
            raise self._ask_for_period(message, found[0])
        if claim and not wanted and not days.has_weekdays and claim.is_cut_short_by(found[0]):
            message = f"{claim.title.source} says {claim.words}, but the days end at {days.length}"
            raise self._ask_for_period(message, found[0])
        return found[0]

    def _merit(self, extent: Period, wanted: Period) -> tuple[bool, bool, int, bool]:
        has_last_day = extent.start <= wanted.end <= extent.end
        return (
            self._is_as_wanted(extent),
            has_last_day and self._query.purpose == "history",
            shared_days(extent, wanted),
            extent.start == wanted.start,
        )

    def _ask_for_period(self, message: str, example: Period | str = "2027-04") -> InputError:
        if self._query.ward:
            hint = f"add a title such as {example} above the days"
            return mistake("roster-dates", message, self._days.span, hint)
        what = "its month, or its first and last days"
        return self._query.unsettled(
            "roster-dates", message, self._days.span, "period", what, example
        )

    def _disagreement(self, claim: Claim, extent: Period, source: str) -> Diagnostic | None:
        """Refuse a claim of other days, or warn of it if there is more to go by than `source`."""
        is_weighty = claim.is_sure or self._may_be_deadline(claim)
        if claim.title.source == source or claim.could_be(extent) or not is_weighty:
            return None
        is_file = claim.title is self._titles.file
        message = f"{claim.title.source} says {claim.words}, but by {source} the days are {extent}"
        is_borne_out = self._wanted or (self._days.has_weekdays and source == "the title")
        if not is_borne_out and not is_file:
            raise self._ask_for_period(message, extent)
        if is_file and self._query.ward and source != "the ward's period":
            return None
        hint = "correct it, if the days are right"
        return Diagnostic("roster-dates", message, self._days.span, hint, severity="warning")

    def _own_period(self, extent: Period) -> Period:
        """The days that the sheet is the roster of: a month, without the days that lead into it."""
        ranges = [each for claim in self._claims if claim.is_range for each in claim.periods]
        for period in (self._wanted, *ranges):
            if period and shared_days(period, extent):
                return between(max(period.start, extent.start), min(period.end, extent.end))
        is_whole_weeks = extent.length % 7 == 0  # which a sheet's name can only call by a month
        titled = [
            claim
            for claim in self._claims
            if claim.title is self._titles.title or not is_whole_weeks
        ]
        for month in whole_months(extent):
            lead_in = extent.day_of(month.start)
            is_named = any(claim.could_be(month) for claim in titled)
            if 3 * month.length >= 2 * extent.length and (
                is_named or (month.end == extent.end and lead_in <= _LONGEST_LEAD_IN)
            ):
                return month
        return extent
