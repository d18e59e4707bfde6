"""A hard `balance` covers two nurses whose own rules keep them too far apart.

Often one of them never works the shift. Leave her out of the balance with `for all except`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.figures import spell_amount
from nsp_dsl.lint.proofs.own_limits import limiting_spans
from nsp_dsl.lint.proofs.period_totals import Subject, supply_by_nurse
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.rules import Balance, Number, Rule, Shifts, plain_shifts
from nsp_dsl.ward.words import shift_words

CHECK = Check("spread-too-wide", "A balance that cannot be reached", "error")
EXAMPLE = """
rules: |
  balance N within 1
  count N at least 2 for Sato
  avoid N for Mori
"""


class Claim(NamedTuple):
    """By their own rules, `top` has `least` of the shifts or more, and `bottom` `most` or fewer."""

    rule: Rule
    shifts: Shifts
    within: Number
    top: str
    least: int
    bottom: str
    most: int


def claims(facts: Facts) -> Iterator[Claim]:
    for rule in facts.ward.rules:
        balance = rule.statement
        if rule.soft or not isinstance(balance, Balance) or balance.share:
            continue
        shifts = plain_shifts(balance.parts)
        names = [name for name in rule.nurses if facts.is_on_staff_throughout(name)]
        is_daily = len(rule.days) >= facts.ward.period.length
        if not (shifts and shifts in facts.measures and names and is_daily):
            continue
        subject = Subject(facts.everyone, shifts)
        least = supply_by_nurse(facts, subject, is_least=True)
        most = supply_by_nurse(facts, subject, is_least=False)
        top, bottom = max(names, key=least.__getitem__), min(names, key=most.__getitem__)
        if least[top] - most[bottom] > balance.within:
            yield Claim(rule, shifts, balance.within, top, least[top], bottom, most[bottom])


def find(facts: Facts) -> Iterator[Diagnostic]:
    for rule, shifts, within, top, least, bottom, most in claims(facts):
        message = (
            f"{top} must have {counted(least, 'day')} of {shift_words(shifts, facts.ward)} and "
            f"{bottom} can have only {most}, which is more than {spell_amount(within)} apart"
        )
        spans = [rule.span, *limiting_spans(facts, {top: least}, shifts, is_least=True)]
        spans += limiting_spans(facts, {bottom: most}, shifts, is_least=False)
        yield CHECK.diagnostic(
            spans, message, "leave one of them out with 'for', or make it 'soft'"
        )
