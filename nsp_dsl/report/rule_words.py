"""A rule in plain words, with the nurses and days that it selects."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import assert_never

from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import HOUR, spell_hours, spell_times
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted, listing
from nsp_dsl.ward.period import MONTHS
from nsp_dsl.ward.rules import Band, Part, Pattern, Rule
from nsp_dsl.ward.spelling import spell_band, spell_number
from nsp_dsl.ward.windows import Months, Window, Years
from nsp_dsl.ward.words import day_words, days_words, shift_words

_AT_EDGES = ", even where it touches an edge"


def rule_lines(rule: Rule, ward: Ward) -> Iterator[str]:
    yield _Words(ward).statement(rule.statement) + "."
    yield f"Nurses: {_for_words(ward, rule.nurses)}"
    yield f"Days: {on_words(ward, rule.days)}"
    if soft := rule.soft:
        price = {
            "linear": f"each unit of violation costs {soft.weight}",
            "squared": f"a violation costs {soft.weight} times its square",
            "once": f"a violation costs {soft.weight}, whatever its size",
        }
        cap = f"; more than {soft.up_to} is not allowed" * (soft.up_to is not None)
        level = f" at priority {soft.priority}" * (soft.priority != 1)
        yield f"Soft: {price[soft.curve]}{level}{cap}."
    else:
        yield "Hard: no roster may break it."
    if rule.hard_priority is not None:
        yield f"Hard priority {rule.hard_priority}: if rules must break, lower ones go first."


def on_words(ward: Ward, days: Collection[int]) -> str:
    inside = [ward.period.date_of(day) for day in ward.period.days if day in days]
    if days and min(days) >= ward.period.length:  # a request for later days
        return f"{days_words(map(ward.period.date_of, days))}, after the period"
    return "every day" if len(inside) == ward.period.length else days_words(inside) or "none"


def weekends_words(steps: Pattern, ward: Ward) -> str:
    return f"weekends with {shift_words(frozenset().union(*steps), ward)}"


def _for_words(ward: Ward, nurses: Sequence[str]) -> str:
    return (
        f"all {len(nurses)}" if len(nurses) == len(ward.nurses) > 1 else listing(nurses) or "none"
    )


class _Words:
    def __init__(self, ward: Ward) -> None:
        self._ward = ward

    def statement(self, statement: rules.Statement) -> str:
        match statement:
            case rules.Consecutive(shifts, low, high, is_cut):
                edges = _AT_EDGES * is_cut
                return f"Each run of {self._pattern((shifts,))} lasts {_days(low, high)}{edges}"
            case rules.WeekendRuns(_, steps, low, high, is_cut):
                length = _days(low, high).replace("day", "weekend") + _AT_EDGES * is_cut
                return f"Each run of {weekends_words(steps, self._ward)} lasts {length}"
            case rules.Total(parts, band, window, _, measure, meetings):
                if meetings:
                    what = f"the number of days of {self._matches(parts[0])} that they share"
                    limit = spell_band(band).replace("..", " to ")
                    return f"For these nurses, {what} is {limit} {self._window(window)}"
                what = self._banded(parts, band, measure)
                return f"Over all of these nurses, {what} {self._window(window)}"
            case rules.Count(parts, measure="whole weekends"):
                what = self._pattern(parts[0].pattern[1:]) if parts else "work"
                return f"Each nurse has {what} on all days of a weekend, or on none"
            case rules.Count(measure="identical weekends"):
                return "Each nurse has the same shift on all days of a weekend"
            case rules.Interval(shifts, low, high):
                return (
                    f"Each gap between runs of {self._pattern((shifts,))} lasts {_days(low, high)}"
                )
            case rules.Forbid(pattern):
                return f"No nurse has {self._pattern(pattern)}"
            case rules.After(trigger, required, within):
                when = "at once" if within == 1 else f"within {within} days"
                when += ", and no such day counts twice" * statement.one_for_one
                return (
                    f"After {self._pattern(trigger)}, a nurse has {self._matches(required)}, {when}"
                )
            case rules.Rest(minutes, after):
                what = self._pattern(after) if after else "each shift"
                return f"After {what}, a nurse rests for at least {spell_hours(minutes)}"
            case rules.LongRest(minutes, window):
                return f"Each nurse rests {spell_hours(minutes)} unbroken {self._window(window)}"
            case rules.Count(parts, band, window, _, measure):
                limit = f"{self._banded(parts, band, measure)} {self._window(window)}"
                share = ", in proportion to her days on the staff" * statement.pro_rata
                return f"For each nurse, {limit}{share}"
            case rules.Assign(shifts):
                return f"Each of these nurses has {self._pattern((shifts,))} on these days"
            case rules.Avoid(shifts):
                return f"None of these nurses has {self._pattern((shifts,))} on these days"
            case rules.Ending():
                return "Each nurse ends the period so that she can keep her hard rules after it"
            case rules.Staff(parts, band, during):
                when = f"Throughout {spell_times(during)}" if during else "On each day"
                return f"{when}, {self._banded(parts, band, 'staff')}"
            case rules.Together(shifts, partners):
                pairs = listing(
                    f"{name} with {' or '.join(others) or 'nobody'}" for name, others in partners
                )
                return f"On {self._pattern((shifts,))}, partners share the shift: {pairs}"
            case rules.Balance(parts, within, share, _, measure):
                spread = (spell_hours if measure == "hours" else spell_number)(within)
                divided = f", divided by {share}," * bool(share)
                what = self._sum(parts, measure) + divided
                return f"Between any two nurses, {what} differs by at most {spread}"
            case rules.Average(parts, band, least, _, measure):
                spell = spell_hours if measure == "hours" else spell_number
                ignored = f", leaving out nurses under {spell(least)}" if least else ""
                return f"On average, {self._banded(parts, band, measure)}{ignored}"
            case rules.Conditional(condition, consequence):
                return f"On a day when {self._test(condition)}, {self._test(consequence)}"
            case _:
                assert_never(statement)

    def _test(self, test: rules.Test) -> str:
        what = self._banded(test.staff.parts, test.staff.band, "staff")
        return f"{what} (nurses: {_for_words(self._ward, test.nurses)})"

    def _pattern(self, pattern: Pattern) -> str:
        return ", then ".join(shift_words(shifts, self._ward) for shifts in pattern)

    def _matches(self, part: Part) -> str:
        words = self._pattern(part.pattern)
        if part.days is not None and (days := on_words(self._ward, part.days)) != "every day":
            words += f" (on {days})"
        if part.nurses is not None:
            words += (
                f" (for {listing(name for name in self._ward.nurse_named if name in part.nurses)})"
            )
        return words

    def _banded(self, parts: rules.Sum, band: Band, measure: str) -> str:
        spell = spell_hours if measure == "hours" else spell_number
        own = self._sum(tuple(part for part in parts if part.weight >= 0), measure)
        against = tuple(replace(part, weight=-part.weight) for part in parts if part.weight < 0)
        limit = spell_band(band, spell).replace("..", " to ")
        if against and limit.endswith(f" {spell(0)}"):
            return f"{own} is {limit.removesuffix(spell(0))}{self._sum(against, measure)}"
        return f"{own}{f' less {self._sum(against, measure)}' * bool(against)} is {limit}"

    def _sum(self, parts: rules.Sum, measure: str) -> str:
        # Weekends that an edge cuts, or that differ between nurses, are parts of one term.
        terms = {
            self._part(part, measure) if part.counts == "weekends" else index: part
            for index, part in enumerate(parts)
        }
        return " plus ".join(self._part(part, measure) for part in terms.values()) or "nothing"

    def _part(self, part: Part, measure: str) -> str:
        weight = spell_hours(part.weight) if measure == "hours" else spell_number(part.weight)
        is_plain = part.weight == (HOUR if measure == "hours" and not part.pattern else 1)
        factors = [*[weight] * (not is_plain), *part.attributes]
        if measure == "weekends":
            shifts = frozenset.intersection(*part.pattern)
            return f"the number of whole weekends of {self._pattern((shifts,))}"
        if part.counts == "weekends":
            factors.append(f"the number of {weekends_words(part.pattern, self._ward)}")
        elif part.counts == "kind":
            factors.append(f"1 if she has {self._matches(part)}")
        elif part.pattern:
            what = (
                "nurses on"
                if measure == "staff"
                else "times she has"
                if part.pattern[1:]
                else "days of"
            )
            factors.append(f"the number of {what} {self._matches(part)}")
        return " × ".join(factors) or weight

    def _window(self, window: Window | None) -> str:
        if window is None:
            return "over the period"
        if isinstance(window, Months):
            return "in each month"
        if isinstance(window, Years):
            return f"in each year from {window.day} {MONTHS[window.month - 1]}"
        if window.step == 1:
            return f"in any {counted(window.length, 'day')} in a row"
        first = day_words(self._ward.period.date_of(next(window.ranges(self._ward.period)).start))
        return f"in the {window.length} days from {first}, and so on every {window.step} days"


def _days(low: int, high: int | None) -> str:
    return spell_band(Band(low, high)).replace("..", " to ") + (
        " day" if (high or low) == 1 else " days"
    )
