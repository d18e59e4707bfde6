"""The `holidays` of a ward file: dates, and the calendars of the `holidays` package.

The package is imported only for a ward that names a calendar, since that takes longer than a lint.
"""

import warnings
from datetime import date

from nsp_dsl.language.period_section import read_date
from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.names import Lookup, closest, listing, loosely
from nsp_dsl.ward.outlook import FURTHEST_STUDY
from nsp_dsl.ward.period import Period, parse_date


def read_holidays(value: Value, period: Period, before: int, after: int) -> frozenset[date]:
    """Of the period's years, and of those of the `before` and `after` days around it."""
    after += FURTHEST_STUDY  # rules are followed on after the period
    years = range(period.date_of(-before).year, period.date_of(period.length - 1 + after).year + 1)
    found: set[date] = set()
    countries = []
    for item in value.items():
        with value.findings.attempt():
            if (text := item.name("a date or a country code"))[0].isdigit() or parse_date(text):
                found.add(read_date(item))
                continue
            country, region = _calendar_named(item)
            found.update(_public_holidays(item, country, region, years, period))
            if not region:
                countries.append((item, country))
    for item, country in countries:
        _warn_if_region_is_needed(item, country, found, period)
    return frozenset(found)


def _calendar_named(value: Value) -> tuple[str, str | None]:
    """A country's code, and that of its region if one is named."""
    import holidays
    from holidays.registry import COUNTRIES

    first, _, second = loosely(value.name()).partition("-")
    country = first.upper()
    # Listing every country through the package's API would import them all.
    known = {code for entry in COUNTRIES.values() for code in entry[1:3]}
    regions = holidays.country_holidays(country).subdivisions if country in known else ()
    region = Lookup({each: each for each in regions}).get(second)
    if country not in known or (second and not region):
        code = value.name()
        choices = [f"{country}-{each}" for each in regions] if country in known else sorted(known)
        match = _country_code(code) or closest(code, choices, cutoff=0.8)
        hint = f"did you mean '{match}'?" if match else "write a code such as JP, GB-SCT or DE-BY"
        raise mistake("unknown-name", f"there is no holiday calendar '{code}'", value.span, hint)
    return country, region


def _country_code(name: str) -> str | None:
    from holidays.registry import COUNTRIES

    codes = {entry[0]: entry[1] for entry in COUNTRIES.values()} | {"UK": "GB"}
    return codes.get(closest(name, codes, cutoff=0.8) or "")


def _public_holidays(
    value: Value, country: str, region: str | None, years: range, period: Period
) -> list[date]:
    import holidays

    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", UserWarning)
        found = holidays.country_holidays(country, subdiv=region, years=years)
    if period.end.year > found.end_year or period.start.year < found.start_year:
        known = f"{found.start_year} to {found.end_year}"
        message = f"the holidays of {value.name()} are known for {known} only"
        raise mistake("bad-value", message, value.span, "list the dates instead")
    for doubt in doubts:
        value.findings.warn("holidays-in-doubt", str(doubt.message), value.span)
    return list(found)


def _warn_if_region_is_needed(value: Value, country: str, found: set[date], period: Period) -> None:
    """Where every region adds holidays of its own, the country's calendar is no ward's."""
    import holidays

    years = range(period.start.year, period.end.year + 1)
    left_out = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the country's own calendar has given them
        for region in holidays.country_holidays(country).subdivisions:
            own = set(holidays.country_holidays(country, subdiv=region, years=years))
            if own <= found:
                return
            left_out.append((f"{country}-{region}", own - found))
    if left_out:
        when, code = min(
            ((when, code) for code, dates in left_out for when in dates),
            key=lambda each: (each[0] < period.start, each),
        )
        message = (
            f"every nation or region of {country} has holidays that '{value.name()}' leaves out, "
            f"such as {when} in {code}"
        )
        hint = f"write the ward's own: {listing(code for code, _ in left_out)}"
        value.findings.warn("holidays-need-region", message, value.span, hint)
