"""Which period follows another, and how a ward file spells one."""

from nsp_dsl.ward.period import Period, month_period


def is_month(period: Period) -> bool:
    """Tell whether the period is exactly one calendar month."""
    return (
        period.start.day == 1
        and period.length == month_period(period.start.year, period.start.month).length
    )


def next_period(period: Period) -> Period:
    """Return the period that follows: the next month, or else as many days again."""
    start = period.date_of(period.length)
    month = month_period(start.year, start.month)
    if period.is_cyclic:
        return Period(start, period.length, is_cyclic=True)
    if is_month(period):
        return month
    # A month may also run from, say, the 21st to the 20th.
    starts_on_same_day = start.day == period.start.day and start.day <= 28
    if starts_on_same_day and 28 <= period.length <= 31:
        return Period(start, month.length)
    return Period(start, period.length)


def period_text(period: Period) -> str:
    """Spell a period as 2027-04, or else as its first and last dates."""
    return f"{period.start:%Y-%m}" if is_month(period) else str(period)
