"""Counts the period's work in two ways: by day from the staffing, and by nurse from her rules.

Every roster has one total, so a lower bound from one side may not pass an upper bound from the
other.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from nsp_dsl.lint.facts import Facts, Measure
from nsp_dsl.lint.proofs.barring import barring_spans, premises_of_least, premises_of_most
from nsp_dsl.lint.proofs.day_gaps import days_without_gaps
from nsp_dsl.lint.proofs.own_limits import limiting_spans
from nsp_dsl.lint.proofs.staffing_words import among_words, rules_in, successions_in
from nsp_dsl.lint.staffing.day_bounds import Bound, Region
from nsp_dsl.ward.clock import spell_hours
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.names import counted, listing
from nsp_dsl.ward.rules import Shifts
from nsp_dsl.ward.words import shift_words

_MOST_TERMS = 4  # of an addition in a message


class Subject(NamedTuple):
    """What is added up: one measure, over a set of nurses."""

    nurses: int
    measure: Measure


class DayTerm(NamedTuple):
    """The bound on one region on one day."""

    day: int
    region: Region
    bound: Bound


class Total(NamedTuple):
    """The staffing's bound on a subject for each day, and the terms that those add up."""

    by_day: list[int]
    terms: list[DayTerm]
    is_least: bool

    @property
    def bounds(self) -> list[Bound]:
        return [term.bound for term in self.terms]

    def rule_spans(self) -> list[Span]:
        return [rule.span for rule in (*rules_in(self.bounds), *successions_in(self.bounds))]

    def barring_spans(self, facts: Facts) -> list[Span]:
        """List the lines that keep nurses in or out, where the bounds rest on that."""
        spans = []
        for day, region, bound in self.terms:
            if self.is_least:
                spans += barring_spans(
                    facts, day, premises_of_least(facts.days[day], region, bound)
                )
            else:
                spans += barring_spans(facts, day, premises_of_most(region, bound))
        return spans


class PeriodGap(NamedTuple):
    """The staffing's bound against each nurse's own. One is a least, and the other a most."""

    subject: Subject
    staffing: Total
    by_nurse: dict[str, int]

    def spans(self, facts: Facts) -> list[Span]:
        """List the lines to cite: the staffing, the nurses' limits, and what else it rests on."""
        staffing, measure = self.staffing, self.subject.measure
        spare = abs(sum(staffing.by_day) - sum(self.by_nurse.values())) - 1
        limits = limiting_spans(facts, self.by_nurse, measure, not staffing.is_least, spare)
        return [*staffing.rule_spans(), *limits, *staffing.barring_spans(facts)]


def period_gaps(facts: Facts, is_short: bool) -> Iterator[PeriodGap]:
    """Find where the staffing needs more than the nurses can give, or else has too little room."""
    cited: set[int] = set()
    for subject in _subjects(facts):
        staffing = staffing_total(facts, subject, is_least=is_short)
        by_nurse = supply_by_nurse(facts, subject, is_least=not is_short)
        excess = sum(staffing.by_day) - sum(by_nurse.values())
        is_gap = excess > 0 if is_short else excess < 0
        if is_gap:
            rule_keys = {rule.key for rule in rules_in(staffing.bounds)}
            if rule_keys and cited.isdisjoint(rule_keys):  # else a smaller subject has shown it
                cited |= rule_keys
                yield PeriodGap(subject, staffing, by_nurse)


def _subjects(facts: Facts) -> Iterator[Subject]:
    """Yield the days worked in each region, and then everyone's minutes."""
    for nurses, shifts in facts.regions:
        if shifts in facts.measures:
            yield Subject(nurses, shifts)
    for measure in facts.measures:
        if isinstance(measure, tuple):
            yield Subject(facts.everyone, measure)


def staffing_total(facts: Facts, subject: Subject, is_least: bool) -> Total:
    """Bound the subject on each day by the staffing, from below or else from above."""
    total, splits = Total([], [], is_least), _splits(facts, subject.measure)
    regions = [[Region(subject.nurses, shifts) for shifts, _ in split] for split in splits]
    for day_index, day in enumerate(days_without_gaps(facts)):
        bound_on = day.least if is_least else day.most
        numbers = [
            sum(
                bound_on(Region(subject.nurses, shifts)).number * weight for shifts, weight in split
            )
            for split in splits
        ]
        tightest = max(numbers) if is_least else min(numbers)
        total.by_day.append(tightest)
        chosen = regions[numbers.index(tightest)]
        total.terms.extend(DayTerm(day_index, region, bound_on(region)) for region in chosen)
    return total


def _splits(facts: Facts, measure: Measure) -> list[list[tuple[Shifts, int]]]:
    """List the ways to write a measure as a weighted sum of head counts.

    With D of 8 hours and N of 12, the hours are 8 * D + 12 * N. They are also 8 * (D or N) + 4 * N,
    which can use a limit on both shifts together.
    """
    if isinstance(measure, frozenset):
        return [[(measure, 1)]]
    minutes = dict(zip(facts.ward.codes, measure, strict=True))
    by_length, by_layer = [], []
    for shorter, length in pairwise([0, *sorted(set(measure) - {0})]):
        exactly = frozenset(code for code in minutes if minutes[code] == length)
        at_least = frozenset(code for code in minutes if minutes[code] >= length)
        by_length.append((exactly, length))
        by_layer.append((at_least, length - shorter))
    return [by_length, by_layer]


def supply_by_nurse(facts: Facts, subject: Subject, is_least: bool) -> dict[str, int]:
    """Give the least, or else the most, that each nurse's own rules let her have."""
    index = facts.measures.index(subject.measure)
    supply = {}
    for name in facts.names_in(subject.nurses):
        least, most = facts.ranged_studies[name].measure_ranges[index]
        supply[name] = least if is_least else most
    return supply


def addition_words(numbers: Collection[int], noun: str, measure: Measure) -> str:
    """Spell a total with its working, as in: 250 (20 days × 9 + 10 days × 7)."""
    spell = spell_hours if isinstance(measure, tuple) else str
    repeats = Counter(numbers).most_common()
    shown, others = repeats[:_MOST_TERMS], repeats[_MOST_TERMS:]
    terms = [f"{counted(times, noun)} × {spell(number)}" for number, times in shown if number]
    rest = sum(number * times for number, times in others)
    if rest > 0:
        terms.append(f"{spell(rest)} more")
    return spell(sum(numbers)) + (f" ({' + '.join(terms)})" if terms else "")


def subject_words(facts: Facts, subject: Subject) -> str:
    """Name a subject, as in: shifts of N among senior."""
    ward, measure = facts.ward, subject.measure
    if isinstance(measure, frozenset):
        return f"shifts of {shift_words(measure, ward)}{among_words(facts, subject.nurses)}"
    if measure == tuple(ward.minutes.values()):
        return f"hours{among_words(facts, subject.nurses)}"
    lengths = zip(ward.codes, measure, strict=True)
    counted_as = listing(f"{code} as {spell_hours(length)}" for code, length in lengths if length)
    return f"hours{among_words(facts, subject.nurses)} (counting {counted_as})"
