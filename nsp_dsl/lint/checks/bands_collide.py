"""Two hard rules limit the same count, and no number satisfies both.

Rules add up: a later one does not replace an earlier one. To make an exception for a nurse or a
day, take it out of the general rule with `except`.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from datetime import date
from itertools import combinations

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Band, Count, Rule, Staff
from nsp_dsl.ward.words import days_words

_MOST_COMPARED = 400  # rules on one count, as every pair is tried
CHECK = Check("bands-collide", "Contradictory bands", "error")
EXAMPLE = """
rules: |
  staff D 2..3
  staff D 1 on weekends
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    by_count: dict[Hashable, list[tuple[Rule, Band]]] = defaultdict(list)
    for rule in facts.ward.rules:
        statement = rule.statement
        if rule.soft is None and isinstance(statement, Staff) and not statement.during:
            by_count[statement.parts, rule.nurses].append((rule, statement.band))
        elif rule.soft is None and isinstance(statement, Count) and not statement.window:
            by_count[statement.parts, rule.days, statement.measure].append((rule, statement.band))
    for rules in by_count.values():
        for (first, first_band), (later, later_band) in combinations(rules[:_MOST_COMPARED], 2):
            if _are_disjoint(first_band, later_band) and (where := _overlap(facts, first, later)):
                words, day = where
                message = f"this band and an earlier one leave no number {words}"
                hint = "rules add up: for an exception, take it out of the other rule with 'except'"
                yield CHECK.diagnostic([later.span, first.span], message, hint, day)


def _are_disjoint(one: Band, other: Band) -> bool:
    lows = [band.low for band in (one, other) if band.low is not None]
    highs = [band.high for band in (one, other) if band.high is not None]
    return bool(lows and highs) and max(lows) > min(highs)


def _overlap(facts: Facts, one: Rule, other: Rule) -> tuple[str, date | None] | None:
    """Name the days, or the nurses, to which both rules apply. Give the first such day too."""
    if isinstance(one.statement, Staff):
        dates = [facts.ward.period.date_of(day) for day in set(one.days).intersection(other.days)]
        return (f"on {days_words(dates)}", min(dates)) if dates else None
    # A nurse who joins or leaves has unknown days, which could meet either band.
    shared = (name for name in one.nurses if name in other.nurses)
    names = list(filter(facts.is_on_staff_throughout, shared))
    return (f"for {listing(names)}", None) if names else None
