"""The rewordings that work something out: dates, lists of shifts, and rules of several lines."""

import re
from datetime import date
from fractions import Fraction
from itertools import groupby

from nsp_dsl.language.hints.masking import Masked
from nsp_dsl.language.hints.parts import BAN, NOT, SHIFTS, Replacement
from nsp_dsl.ward.clock import length, parse_clock, parse_hours
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.period import WEEKDAYS
from nsp_dsl.ward.spelling import spell_number

Found = re.Match[str]
MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
_WEEK = [name[:3] for name in WEEKDAYS]


def dates(found: Found, line: Masked) -> str:
    """`3 Feb` or `Feb 3-5`, in the year that puts it nearest to the period."""
    month = [name[:3] for name in MONTHS].index(found["month"][:3]) + 1
    start = line.ward.period.start
    years = [int(found["year"])] if found["year"] else range(start.year - 1, start.year + 2)
    try:
        year = min(years, key=lambda year: abs(date(year, month, 1) - start))
        days = map(int, re.findall(r"\d+", found["days"]))
        return "..".join(str(date(year, month, day)) for day in days)
    except ValueError:
        return found[0]


def open_range(found: Found, line: Masked) -> str:
    """`until 14` or `from 15`, closed by the period's edge."""
    period, ends = line.ward.period, found.groupdict()
    first, last = ends.get("first"), ends.get("last")
    if "-" in (first or last or ""):
        return f"on {first or period.start}..{last or period.end}"
    if period.end.replace(day=1) > period.start:  # a day of the month could be in either month
        return found[0]
    return f"on {first or period.start.day}..{last or period.end.day}"


def days_of_month(found: Found, _: Masked) -> str:
    """`from 3 to 5`. But `10 - 1` may be a subtraction, and `02-03` a date."""
    first, last = found.groups()
    return f"on {first}..{last}" if first[0] != "0" and int(first) < int(last) else found[0]


def day_range(found: Found, _: Masked) -> str:
    """`Mon-Fri`, which gets an `on` unless it is in a set already."""
    is_in_set = re.search(r"([,|&(=]|\b(not|except|weekend)) ?$", found.string[: found.start()])
    return f"{'' if is_in_set else 'on '}{found[1]}..{found[2]}"


def listed(found: Found, _: Masked) -> str:
    """Nurses or days with commas. `assign ... on Sat or Sun` is for one of them, so is not."""
    is_partner = re.search(r"together .* with (?!.* (on|for) )", found.string[: found.start()])
    is_ban = re.match(BAN, found.string) or re.search(NOT, found.string)
    is_pooled = found.string.startswith("staff") and not found[0].startswith("on")
    if " or " in found[0] and not (is_partner or is_ban or is_pooled):
        return found[0]
    if " and " in found[0] and is_partner:  # one partner of several is enough for `together`
        return found[0]
    return re.sub(",? (and|or|/)", ",", found[0])


def clock_time(found: Found, _: Masked) -> str:
    """`8am` or `4:30 pm`."""
    hour, minutes, half = found.groups()
    return f"{int(hour) % 12 + 12 * (half == 'pm'):02}:{minutes or '00'}"


def strict_bound(found: Found, _: Masked) -> str:
    """`more than 2` is `at least 3`, but only of whole things."""
    if re.search(r"\b(hours|rest|average)\b|\*", found.string):
        return found[0]
    return f"at least {int(found[2]) + 1}" if found[1] else f"at most {int(found[2]) - 1}"


def factor(numerator: str, denominator: str) -> str:
    """A fraction as a decimal. One with more than three places is refused when it is read."""
    return spell_number(Fraction(numerator) / Fraction(denominator))


def shifts_by_clock(found: Found, line: Masked) -> str:
    """List the shifts of `ending after 18:00`, `starting after 12:00` or `shorter than 6h`."""
    test, limit = found[1], parse_clock(found[2]) if ":" in found[2] else parse_hours(found[2])
    working = [shift for shift in line.ward.shifts if shift.is_work and not shift.continues]
    times = {shift.code: shift.time for shift in working if shift.time}
    if limit is None or len(times) < len(working) or line.ward.halves or _has_doubles(line.ward):
        return found[0]
    lengths = {shift.code: length(shift.stretches) for shift in working}
    chosen = [
        line.shift(code)
        for code, (start, end) in times.items()
        if {
            "starting after": start > limit,
            "ending after": end > limit,
            "ending before": end < limit,
            "shorter than": lengths[code] < limit,
        }[test]
    ]
    return "|".join(chosen) or found[0]


def unless_doubles(template: str) -> Replacement:
    """For a rewording that holds only if a day has one working shift at most."""
    return lambda found, line: found[0] if _has_doubles(line.ward) else found.expand(template)


def _has_doubles(ward: Ward) -> bool:
    return any(sum(shift.is_work for shift in cell.shifts) > 1 for cell in ward.combinations)


def unavailable(_: Found, line: Masked) -> str:
    """`avoid work` alone would leave her open to standby."""
    standby = (line.shift(shift.code) for shift in line.ward.shifts if shift.on_call)
    return "|".join(["avoid work", *standby])


def changes(found: Found, line: Masked) -> str:
    """The days on which a working shift is followed by another."""
    codes = [line.shift(shift.code) for shift in line.ward.shifts if shift.is_work]
    if line.ward.combinations or line.ward.halves or not 1 < len(codes) < 6:
        return found[0]
    terms = (f"{code} ({'|'.join(each for each in codes if each != code)})" for code in codes)
    return f"count {' + '.join(terms)}"


def average_over_weeks(found: Found, line: Masked) -> str:
    """With no other reference period given, it is the ward's."""
    weeks, odd_days = divmod(line.ward.period.length, 7)
    if odd_days or weeks < 2 or line.ward.period.weekday(0) != line.ward.period.week_start:
        return found[0]
    return f"{found[1]} {spell_number(Fraction(found[2]) * weeks)} per {weeks} weeks"


def average_over_days(found: Found, line: Masked) -> str:
    total = Fraction(found[3]) * line.ward.period.length
    return f"total count {found[1]} {found[2]} {spell_number(total)}"


def next_day(found: Found, _: Masked) -> str:
    """`if N on Sat then N on Sun` is about one nurse's days in a row."""
    first, day, second, later = found.groups()
    is_next = _WEEK[_WEEK.index(later) - 1] == day
    return f"after {first} on {day} require {second}" if is_next else found[0]


def after_a_run(found: Found, _: Masked) -> str:
    """What follows the last of a run: its first day ends the run, and the others follow that."""
    shifts, least, clauses = found["shifts"], found.groupdict().get("least"), found["clauses"]
    if re.search(r"\{(0|\d{3})", found["then"]):
        return found[0]
    run = f"{shifts}{{{least}}}" if least not in (None, "1") else shifts
    steps = re.findall(rf"({SHIFTS})(?:\{{(\d\d?)\}})?", found["then"])
    first, *others = (step for step, times in steps for _ in range(int(times or 1)))
    lines = [f"after {run} require {shifts}|{first}{clauses}"]
    if others:
        lines.append(f"after {run} {first} require {' '.join(others)}{clauses}")
    return "\n".join(lines)


def staff_each(found: Found, _: Masked) -> str:
    return "\n".join(f"staff {shifts}{found[2]}" for shifts in re.split(", ?| and ", found[1]))


def staff_by_weekday(found: Found, line: Masked) -> str:
    """Seven numbers, for Monday to Sunday."""
    if line.ward.period.week_start or line.ward.period.weekday(0):
        return found[0]
    lines = []
    for number, run in groupby(zip(found[2].split(), _WEEK, strict=True), lambda pair: pair[0]):
        days = [day for _, day in run]
        ends = f"{days[0]}..{days[-1]}" if days[1:] else days[0]
        lines.append(f"staff {found[1]} {number} on {ends}")
    return "\n".join(lines)


def otherwise(found: Found, _: Masked) -> str:
    shifts, bound, number, whom, then, other = found.groups()
    opposite = f"at most {int(number) - 1}" if bound == "least" else f"at least {int(number) + 1}"
    return (
        f"if staff {shifts} at {bound} {number}{whom} then {then}\n"
        f"if staff {shifts} {opposite}{whom} then {other}"
    )
