"""In `hours ... during ... on Sat`, `on` picks Saturday's cell, not Saturday by the clock.

So the hours of Friday's night after midnight are not counted, and those of Saturday's night are.
To keep a stretch of the calendar day free, write `avoid work during ... on Sat`.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward import clock
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.rules import Count, shifts_in
from nsp_dsl.ward.words import shift_words

CHECK = Check("hours-of-roster-day", "Hours by the clock that 'on' picks by the cell", "warning")
EXAMPLE = """
shifts: {N: {time: 20:00-08:00}}
rules: |
  hours at most 0 during 00:00-24:00 on Sat
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    ward = facts.ward
    for rule in ward.rules:
        count = rule.statement
        if rule.in_pack or not isinstance(count, Count) or not count.during:
            continue
        days = set(rule.days).intersection(ward.period.days)
        if all(day - 1 in days for day in days if day > 0) and 0 in days:
            continue  # one stretch of days, where a night more or less is no surprise
        others = [clock.on_day(count.during, day) for day in clock.NEARBY if day]
        crossing = frozenset(
            code
            for code, stretches in ward.times_of(shifts_in(count.parts)).items()
            if any(clock.overlap(own, other) for own in stretches for other in others)
        )
        if days and crossing:
            times, shifts = clock.spell_times(count.during), shift_words(crossing, ward)
            message = (
                f"'on' picks each day's own shift here, so the hours of {shifts} "
                "count on the day of its cell, not on the day of the clock"
            )
            hint = f"to keep that time free by the clock, write 'avoid work during {times} on ...'"
            yield CHECK.diagnostic([rule.span], message, hint)
