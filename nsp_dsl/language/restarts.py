"""Counters that start again from 0, as with `per year`.

A period may hold a restart. A rule on the counter then holds both just before it, and at the end.
"""

from collections.abc import Container
from dataclasses import replace

from nsp_dsl.ward.clock import HOUR
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.rules import Counter, Part
from nsp_dsl.ward.windows import Window


def restart_days(window: Window, period: Period) -> tuple[int, ...]:
    """List the days on which a window starts, from the period's first to the day after its last."""
    longer = replace(period, length=period.length + 1)
    return tuple(days.start for days in window.ranges(longer) if days.start >= 0)


def since_restart(
    counter: Counter, restarts: tuple[int, ...], end: int, counters: Container[str]
) -> tuple[Counter, bool]:
    """Narrow a counter to what it holds before day `end`. Tell if its carried total is in that."""
    start = max((day for day in restarts if day < end), default=None)
    parts = []
    for part in counter.parts:
        if part.pattern:
            days = (day for day in part.days or () if day < end and (start is None or day >= start))
            parts.append(replace(part, days=frozenset(days)))
        elif start is None or not any(name in counters for name in part.attributes):
            parts.append(part)
    return replace(counter, parts=tuple(parts)), start is None


def handed_on(
    counter: Counter, restarts: tuple[int, ...], period: Period, counters: Container[str]
) -> Counter:
    """Give a counter the parts that take its carried total to that of the next period's start."""
    if not restarts:
        return counter
    latest, _ = since_restart(counter, restarts, period.length, counters)
    taken_off = Part((), -HOUR if counter.measure == "hours" else -1, (counter.name,))
    added = () if period.length in restarts else latest.parts
    return replace(counter, parts=(*added, taken_off))
