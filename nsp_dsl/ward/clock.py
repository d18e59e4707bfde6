"""Clock times and lengths of time. Both are whole minutes, on a clock with no daylight saving."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from unicodedata import normalize

from nsp_dsl.ward.rules import Number, Times

HOUR = 60
DAY = 24 * HOUR
NEARBY = range(-3, 4)
"""The days, counted from any day, whose shifts can reach into its times."""


def parse_clock(text: str) -> int | None:
    match = re.fullmatch(r"([0-3]?\d|4[0-8]):([0-5]\d)", normalize("NFKC", text).strip())
    return int(match[1]) * HOUR + int(match[2]) if match else None


def parse_times(text: str) -> Times | None:
    """`16:30-01:00`. An end that is not after the start is on the next day."""
    ends = [parse_clock(end) for end in re.split("[-–~〜]", normalize("NFKC", text))]
    if len(ends) != 2 or ends[0] is None or ends[1] is None:
        return None
    start, end = ends[0], ends[1]
    while end <= start:
        end += DAY
    return start, end


def parse_hours(text: str) -> int | None:
    """Minutes from `7.5`, `8h`, `7h30m` or `45m`; None unless that is a whole number of minutes."""
    text = normalize("NFKC", text)
    if match := re.fullmatch(r"(\d{1,8})m", text):
        return int(match[1])
    match = re.fullmatch(r"(\d{1,6}(?:\.\d{1,6})?)(?:h(?:([0-5]?\d)m)?)?", text)
    minutes = Fraction(match[1]) * HOUR + int(match[2] or 0) if match else None
    return int(minutes) if minutes is not None and minutes.denominator == 1 else None


def spell_hours(minutes: Number) -> str:
    hours, rest = divmod(abs(round(minutes)), HOUR)
    sign = "-" if minutes < 0 else ""
    return sign + (f"{hours}h{rest:02}m" if hours and rest else f"{rest}m" if rest else f"{hours}h")


def spell_times(times: Times) -> str:
    start, end = times
    end = end - DAY if start < DAY < end <= start + DAY else end
    return "-".join(f"{minute // HOUR:02}:{minute % HOUR:02}" for minute in (start, end))


def on_day(times: Times, day: int) -> Times:
    return times[0] + day * DAY, times[1] + day * DAY


def days_spanned(times: Times) -> int:
    """How many days, from its own on, a stretch of the clock reaches over."""
    return -(-times[1] // DAY)


def overlap(one: Times, other: Times) -> int:
    return max(0, min(one[1], other[1]) - max(one[0], other[0]))


def merged(times: Iterable[Times]) -> tuple[Times, ...]:
    """In order, with those that touch or overlap joined into one."""
    joined: list[Times] = []
    for start, end in sorted(times):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return tuple(joined)


def length(times: Iterable[Times]) -> int:
    return sum(end - start for start, end in times)


def stretches(times: Times, duties: Iterable[Times]) -> list[Times]:
    """`times`, cut wherever one of these daily duties starts or ends."""
    changes = {end for duty in duties for day in NEARBY for end in on_day(duty, day)}
    return list(pairwise(sorted({*times, *(at for at in changes if times[0] < at < times[1])})))
