"""Finds the days on which more nurses are needed than can be had.

This is Hall's condition on a day's assignment of nurses to shifts, tried on `Facts.regions`: a gap
is a region whose lower bound is above its upper bound. The limits that make a gap are then set
aside for that day, so that the next gap, and any proof about the period, is independent of it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.barring import barring_spans, premises_of_least, premises_of_most
from nsp_dsl.lint.proofs.staffing_words import rules_in, successions_in
from nsp_dsl.lint.staffing.day_bounds import Bound, Day, Reason, Region
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.words import days_words

_MOST_COMPARED = 40  # of the latest gaps, that a new one might repeat


@dataclass
class Gap:
    """A region needs at least `least` nurses, and can have `most` at most."""

    days: list[int]  # on which the same lines fail; the other fields are about the first
    region: Region
    least: Bound
    most: Bound

    @property
    def is_capped(self) -> bool:
        """Whether a rule's maximum is part of the cause, and not just a lack of nurses."""
        return any(reason.rule for reason in self.most.reasons)

    @property
    def limits(self) -> list[Reason]:
        return [reason for reason in (*self.least.reasons, *self.most.reasons) if reason.rule]

    def later_days_words(self, facts: Facts) -> str:
        later = days_words(map(facts.ward.period.date_of, self.days[1:]))
        return f"; the same rules fail on {later}" if later else ""

    def staffing_spans(self) -> list[Span]:
        bounds = (self.least, self.most)
        return [rule.span for rule in (*rules_in(bounds), *successions_in(bounds))]

    def premises(self, facts: Facts) -> list[Region]:
        """List each nurse whom the gap takes to be barred from some shifts, with those shifts."""
        regions = [
            *premises_of_least(facts.days[self.days[0]], self.region, self.least),
            *premises_of_most(self.region, self.most),
        ]
        return [one for region in regions for one in region.nurse_by_nurse()]

    def spans(self, facts: Facts) -> list[Span]:
        """List the lines to cite: the staffing rules, then what keeps nurses in or out."""
        return self.staffing_spans() + barring_spans(facts, self.days[0], self.premises(facts))


class _Survey(NamedTuple):
    gaps: list[Gap]  # one for each place
    days: list[Day]  # without the limits that make them


def days_without_gaps(facts: Facts) -> list[Day]:
    """Give each day with only the limits that are part of no gap."""
    return _survey(facts).days


@lru_cache(maxsize=1)  # several checks ask in turn
def _survey(facts: Facts) -> _Survey:
    survey = _Survey([], [])
    last_failed: dict[int, int] = {}  # by rule
    for day_index, day in enumerate(facts.days):
        # A limit that is carried on from a day on which its rule failed would only fail again.
        day = day.without(
            reason
            for reason in (*day.demands, *day.caps)
            if reason.rule
            and reason.rule.key in last_failed
            and day_index - last_failed[reason.rule.key] <= len(reason.successions)
        )
        while gap := min(_gaps_on(facts, day_index, day), key=_indirectness, default=None):
            survey.gaps.append(gap)
            day = day.without(gap.limits)
            last_failed |= {rule.key: day_index for rule in rules_in((gap.least, gap.most))}
        survey.days.append(day)
    return survey


def _gaps_on(facts: Facts, day_index: int, day: Day) -> Iterator[Gap]:
    if not day.demands and not day.caps:
        return
    for region in facts.regions:
        least, most = day.least(region), day.most(region)
        if least.number > most.number and rules_in((least, most)):
            yield Gap([day_index], region, least, most)


def _indirectness(gap: Gap) -> tuple[bool, int]:
    """Rank first the gaps that are about all the nurses whom their rules name, in few terms."""
    reasons = gap.least.reasons
    is_narrowed = any(reason.region.nurses & ~gap.region.nurses for reason in reasons)
    return is_narrowed, len(reasons)


@lru_cache(maxsize=1)  # two checks ask in turn
def day_gaps(facts: Facts) -> list[Gap]:
    """Find the gaps of all days. One that an earlier gap's lines make too is joined to that."""
    found: list[tuple[Gap, set[Span]]] = []
    for gap in _survey(facts).gaps:
        for earlier, spans in found[-_MOST_COMPARED:]:
            if _follows_from(facts, gap, spans):
                earlier.days = sorted({*earlier.days, *gap.days})
                break
        else:
            found.append((gap, set(gap.spans(facts))))
    return [gap for gap, _ in found]


def _follows_from(facts: Facts, gap: Gap, spans: set[Span]) -> bool:
    """Tell whether there is still a gap when only these lines bar anyone."""
    if not spans.issuperset(gap.staffing_spans()):
        return False
    barred = [
        premise
        for premise in gap.premises(facts)
        if spans.issuperset(barring_spans(facts, gap.days[0], [premise]))
    ]
    demands = [reason for reason in gap.least.reasons if reason.rule]
    caps = [reason for reason in gap.most.reasons if reason.rule]
    day = Day(dict.fromkeys(facts.ward.codes, facts.everyone), demands, caps).barring(barred)
    return day.least(gap.region).number > day.most(gap.region).number
