"""Where the weekends of a `consecutive weekends` rule lie."""

from collections.abc import Sequence

from nsp_dsl.ward.period import Period
from nsp_dsl.ward.rules import WeekendRuns


def weekend_starts(runs: WeekendRuns, period: Period, days: range) -> range:
    """Give the first day of each weekend that holds one of these days."""
    earliest = days.start - len(runs.steps) + 1
    first = earliest + (runs.weekday - period.weekday(earliest)) % 7
    return range(first, days.stop if days else first, 7)


def days_at_fault(runs: WeekendRuns, run: Sequence[int], is_short: bool) -> list[int]:
    """List the days by which `on` picks a bad run, which is given by its weekends' days.

    They are those of the weekends too many, or of the weekend that ends the run too soon. A run
    that is cut at the edge ends itself.
    """
    length = len(runs.steps)
    if not is_short:
        return list(run[length * (runs.longest or 0) :])
    last = list(run[-length:])
    return [*(last if runs.cut_at_edges else ()), *(day + 7 for day in last)]
