"""The staffing needs more hours than a limit on the average allows.

Lint multiplies the limit by the number of nurses who can count in the average, and compares that
with the hours that the staffing needs from them. A nurse who cannot reach the `ignoring under`
figure does not count.
"""

from collections.abc import Iterator
from typing import NamedTuple

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.figures import spell_amount
from nsp_dsl.lint.proofs.own_limits import limiting_spans
from nsp_dsl.lint.proofs.period_totals import (
    Subject,
    Total,
    addition_words,
    staffing_total,
    subject_words,
    supply_by_nurse,
)
from nsp_dsl.ward.clock import spell_hours
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.rules import Average, Number, Rule

CHECK = Check("average-too-high", "An average that cannot be kept", "error")
EXAMPLE = """
shifts: {N: {time: 22:00-06:00}}
rules: |
  staff N 2
  average hours at most 30
"""


class Claim(NamedTuple):
    """The staffing needs `demand` minutes, and those outside the average can work `outside`."""

    rule: Rule
    limit: Number
    subject: Subject
    demand: Total
    sharing: list[str]  # only these nurses can count in the average
    outside: int


def claims(facts: Facts) -> Iterator[Claim]:
    for rule in facts.ward.rules:
        if rule.soft is None and isinstance(rule.statement, Average):
            claim = _excess(facts, rule, rule.statement)
            if claim:
                yield claim


def _excess(facts: Facts, rule: Rule, average: Average) -> Claim | None:
    """Compare the hours that the staffing needs with the most that one average allows."""
    days, minutes = facts.ward.period.days, facts.minutes_of(rule)
    limit, threshold = average.band.high, average.least or 0
    is_plain = len(rule.days) == len(days) and all(part.pattern for part in average.parts)
    if not minutes or minutes not in facts.measures or not is_plain:
        return None
    # A nurse who is left out works less than the threshold. Only if that is within the limit can
    # she be taken to count.
    if limit is None or limit < threshold:
        return None
    subject = Subject(facts.everyone, minutes)
    demand = staffing_total(facts, subject, is_least=True)
    supply = supply_by_nurse(facts, subject, is_least=False)

    def can_count(name: str) -> bool:
        known = facts.lowerer.timelines[name].known
        return supply[name] >= threshold and any(day in known for day in days)

    sharing = [name for name in rule.nurses if can_count(name)]
    outside = sum(most for name, most in supply.items() if name not in sharing)
    if sharing and sum(demand.by_day) - outside > limit * len(sharing):
        return Claim(rule, limit, subject, demand, sharing, outside)
    return None


def find(facts: Facts) -> Iterator[Diagnostic]:
    for rule, limit, subject, demand, sharing, outside in claims(facts):
        need = addition_words(demand.by_day, "day", subject.measure)
        if outside:
            need += f", of which nurses outside this average can work {spell_hours(outside)}"
        per_nurse = spell_amount(limit, is_minutes=True)
        total = spell_amount(limit * len(sharing), is_minutes=True)
        message = (
            f"in {subject_words(facts, subject)}, the staffing needs {need}, but the "
            f"{counted(len(sharing), 'nurse')} who can count in this average may have only "
            f"{len(sharing)} × {per_nurse} = {total}"
        )
        supply = supply_by_nurse(facts, subject, is_least=False)
        outsiders = {name: most for name, most in supply.items() if name not in sharing}
        spans = [rule.span, *demand.rule_spans(), *demand.barring_spans(facts)]
        spans += limiting_spans(facts, outsiders, subject.measure, is_least=False)
        yield CHECK.diagnostic(
            spans, message, "let more nurses share these hours, or lower the staffing"
        )
