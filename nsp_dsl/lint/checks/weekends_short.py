"""The nurses are promised more free weekends than the staffing leaves.

A nurse who works on the Saturday or on the Sunday does not have that weekend free. So each weekend
can be free only for the nurses who are left over on its busier day.
"""

from collections.abc import Iterator
from typing import NamedTuple

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.day_gaps import days_without_gaps
from nsp_dsl.lint.proofs.period_totals import DayTerm, Total, addition_words
from nsp_dsl.lint.proofs.staffing_words import among_words, rules_in
from nsp_dsl.lint.staffing.day_bounds import Region
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.rules import Count, Rule, Shifts
from nsp_dsl.ward.words import shift_words

CHECK = Check("weekends-short", "More free weekends than the staffing leaves", "error")
EXAMPLE = """
period: 2027-04-05..2027-04-18
rules: |
  staff D 2
  weekends off at least 1
"""


class Claim(NamedTuple):
    """The weekends promised to a group of nurses are more than its staffing leaves."""

    rule: Rule
    free: Shifts  # the shifts that a free weekend is made of
    nurses: int
    promised: dict[str, int]  # each nurse's fewest of these weekends
    needed: dict[int, DayTerm]  # by Saturday: the fewest who work on it or on its Sunday

    @property
    def left(self) -> list[int]:
        """How many of the nurses can be free, on each weekend."""
        return [len(self.promised) - term.bound.number for term in self.needed.values()]


def claims(facts: Facts) -> Iterator[Claim]:
    for rule in facts.ward.rules:
        count = rule.statement
        if isinstance(count, Count) and count.measure == "weekends" and not count.window:
            free = count.parts[0].pattern[0]
            if OFF in free and (claim := _shortage(facts, rule, free)):
                yield claim


def find(facts: Facts) -> Iterator[Diagnostic]:
    for claim in claims(facts):
        subject = shift_words(claim.free, facts.ward) + among_words(facts, claim.nurses)
        promised = addition_words(claim.promised.values(), "nurse", claim.free)
        left = addition_words(claim.left, "weekend", claim.free)
        message = (
            f"in whole weekends of {subject}, the nurses are promised {promised}, "
            f"but the staffing leaves only {left}"
        )
        hint = "promise fewer weekends, or lower the weekend staffing"
        staffing = Total([], list(claim.needed.values()), is_least=True)
        spans = [claim.rule.span, *staffing.rule_spans(), *staffing.barring_spans(facts)]
        yield CHECK.diagnostic(spans, message, hint)


def _shortage(facts: Facts, rule: Rule, free: Shifts) -> Claim | None:
    """Find a group of nurses whose staffing leaves fewer weekends than the rule promises."""
    promised, saturdays = _promised(facts, rule, free)
    days = days_without_gaps(facts)
    for nurses in facts.groups:
        owed = {name: promised.get(name, 0) for name in facts.names_in(nurses)}
        busy = Region(nurses, facts.ward.every - free)
        needed = {
            saturday: max(
                (DayTerm(day, busy, days[day].least(busy)) for day in (saturday, saturday + 1)),
                key=lambda term: term.bound.number,
            )
            for saturday in saturdays
        }
        claim = Claim(rule, free, nurses, owed, needed)
        is_short = min(claim.left, default=-1) >= 0 and sum(owed.values()) > sum(claim.left)
        if is_short and rules_in(term.bound for term in needed.values()):
            return claim
    return None


def _promised(facts: Facts, rule: Rule, free: Shifts) -> tuple[dict[str, int], list[int]]:
    """Find each nurse's fewest weekends, and the Saturdays that count for anyone."""
    promised, saturdays = {}, set[int]()
    for name in rule.nurses:
        for weekends in facts.ranged_studies[name].hard_sums.values():
            if weekends.tally.origin.rule_key != rule.key or weekends.tally.low is None:
                continue
            # Days before she joins, and the like, make sums that are more than plain pairs.
            is_plain = not weekends.table.any() and all(
                (pattern, weight) == ((free, free), 1) and start >= 0
                for pattern, start, weight in weekends.longer
            )
            if is_plain:
                promised[name] = max(0, weekends.tally.low - weekends.constant)
                saturdays.update(start for _, start, _ in weekends.longer)
    return promised, sorted(saturdays)
