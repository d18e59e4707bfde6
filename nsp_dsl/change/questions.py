"""The nurses and days that `cover` and `swap` are asked about."""

from collections.abc import Iterable, Iterator
from datetime import date

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, suggest


def nurse_called(name: str, ward: Ward) -> str:
    """Find a nurse, whatever the letter case or width of her name."""
    found = Lookup({known: known for known in ward.nurse_named}).get(name)
    if found is None:
        hint = suggest(name, ward.nurse_named, "nurses")
        raise mistake("unknown-name", f"the ward has no nurse called '{name}'", Span(""), hint)
    return found


def days_of(dates: date | Iterable[date], ward: Ward) -> list[int]:
    """Number the dates, in order. Raises unless there are some, and all lie in the period."""
    dates = sorted({dates} if isinstance(dates, date) else set(dates))
    if not dates or not ward.period.start <= dates[0] <= dates[-1] <= ward.period.end:
        raise ValueError(f"days must be one or more dates in the period {ward.period}")
    return [ward.period.day_of(when) for when in dates]


def one_day_longer(days: list[int], ward: Ward) -> Iterator[list[int]]:
    """Add the next day, and then instead the day before. A night often needs its other half."""
    for longer in ([*days, days[-1] + 1], [days[0] - 1, *days]):
        if longer[0] >= 0 and longer[-1] < ward.period.length:
            yield longer
