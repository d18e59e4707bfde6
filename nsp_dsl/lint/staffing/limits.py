"""Reads the `staff` rules as each day's minimums and maximums of nurses in a region.

Only plain head counts are read. A band on a set that holds the day off is turned into one on the
other shifts: at least 2 of 5 nurses off is at most 3 at work.
"""

from collections.abc import Iterator
from math import ceil, floor
from typing import NamedTuple

from nsp_dsl.lint.staffing.day_bounds import Reason, Region
from nsp_dsl.lowering.staffing import codes_covering
from nsp_dsl.ward import clock
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.rules import After, Forbid, Rule, Shifts, Staff, plain_shifts


class Limits(NamedTuple):
    """The minimums and the maximums, by day. No region holds the day off."""

    demands: list[list[Reason]]
    caps: list[list[Reason]]

    def reasons(self) -> Iterator[Reason]:
        """Yield every day's minimums, and then every day's maximums."""
        for day in (*self.demands, *self.caps):
            yield from day


def staffing_limits(ward: Ward, wishes: bool = False) -> Limits:
    """Collect the hard limits. With `wishes`, soft bands are taken too, as they are written."""
    days = ward.period.days
    limits = Limits([[] for _ in days], [[] for _ in days])
    bits = {name: 1 << index for index, name in enumerate(ward.nurse_named)}
    for rule in ward.rules:
        staff = rule.statement
        margin = 0 if wishes or rule.soft is None else rule.soft.up_to
        if not isinstance(staff, Staff) or margin is None:
            continue
        size, nurses = len(rule.nurses), sum(bits[name] for name in rule.nurses)
        for shifts in _counted_sets(ward, staff):
            low = 0 if staff.band.low is None else ceil(staff.band.low) - margin
            high = size if staff.band.high is None else floor(staff.band.high) + margin
            region = Region(nurses, shifts)
            if OFF in shifts:
                region, low, high = Region(nurses, ward.every - shifts), size - high, size - low
            if high < 0 or not region.shifts:
                continue  # no number of nurses says this, so `cannot_hold` reports it
            for day in rule.days:
                if day in days and low > 0:
                    limits.demands[day].append(Reason(low, region, rule))
                if day in days and high < size:
                    limits.caps[day].append(Reason(high, region, rule))
    _add_carried_limits(ward, limits)
    return limits


def is_head_count(ward: Ward, rule: Rule, staff: Staff) -> bool:
    """Tell whether all that the rule says is among the `staffing_limits`."""
    shifts = plain_shifts(staff.parts)
    if not shifts or shifts == ward.every or staff.during:
        return False
    if OFF in shifts:
        return (staff.band.low or 0) <= len(rule.nurses)
    return (staff.band.high or 0) >= 0


def _counted_sets(ward: Ward, staff: Staff) -> Iterator[Shifts]:
    """Yield the sets of a day's own shifts whose head counts are each held to the band."""
    shifts = plain_shifts(staff.parts)
    if shifts is not None and not staff.during:
        yield shifts
    elif shifts is not None and staff.during:
        duties = [times for own in ward.times_of(shifts).values() for times in own]
        for stretch in clock.stretches(staff.during, duties):
            on_duty = codes_covering(ward, shifts, stretch)
            if not any(codes for day, codes in on_duty.items() if day):  # no other day's reach it
                yield on_duty[0]


class _Succession(NamedTuple):
    """Two sets of shifts that a hard rule ties together on consecutive days."""

    before: Shifts
    after: Shifts
    rule: Rule


def _add_carried_limits(ward: Ward, limits: Limits) -> None:
    """Carry limits on to the next day, through rules that tie two days' shifts together.

    If B always follows A, then a minimum of A is a minimum of B a day later. If B only ever follows
    A, the same goes for a maximum. A nurse who is not on the staff on both days weakens it by one.
    """
    always_follows = list(_successions(ward, only_after=False))
    only_follows = list(_successions(ward, only_after=True))
    if not always_follows and not only_follows:
        return
    for day in ward.period.days[1:]:
        on_staff = _on_staff_throughout(ward, day - 1, day)
        for demand in limits.demands[day - 1]:
            number = demand.number - (demand.region.nurses & ~on_staff).bit_count()
            for succession in always_follows:
                if demand.region.shifts <= succession.before and number > 0:
                    _add_carried(limits.demands[day], demand, number, succession)
        for cap in limits.caps[day - 1]:
            number = cap.number + (cap.region.nurses & ~on_staff).bit_count()
            for succession in only_follows:
                if succession.before <= cap.region.shifts:
                    _add_carried(limits.caps[day], cap, number, succession)


def _on_staff_throughout(ward: Ward, first_day: int, last_day: int) -> int:
    first, last = ward.period.date_of(first_day), ward.period.date_of(last_day)
    return sum(
        1 << index
        for index, nurse in enumerate(ward.nurses)
        if nurse.first <= first and last <= nurse.last
    )


def _add_carried(today: list[Reason], source: Reason, number: int, succession: _Succession) -> None:
    """Add to today's limits the one that follows from yesterday's `source`, unless it is there."""
    region = Region(source.region.nurses, succession.after)
    if any(known.number == number and known.region == region for known in today):
        return
    rules = source.successions
    if all(rule.key != succession.rule.key for rule in rules):
        rules = (*rules, succession.rule)
    today.append(Reason(number, region, source.rule, rules))


def _successions(ward: Ward, only_after: bool) -> Iterator[_Succession]:
    """Yield the pairs whose second always follows the first, or else only ever follows it."""
    for rule in ward.rules:
        if not _is_universal(ward, rule):
            continue
        match rule.statement:
            case Forbid((first, second)) if only_after:
                before, after = ward.every - first, second
            case Forbid((first, second)):
                before, after = first, ward.every - second
            case After((first,), required, within=1) if required.days is None and not only_after:
                before, after = first, required.pattern[0]
            case _:
                continue
        if after and OFF not in before | after:
            yield _Succession(before, after, rule)


def _is_universal(ward: Ward, rule: Rule) -> bool:
    """Tell whether the rule is hard, for every nurse and on every day."""
    return (
        rule.soft is None
        and len(rule.nurses) == len(ward.nurses)
        and set(ward.period.days) <= set(rule.days)
    )
