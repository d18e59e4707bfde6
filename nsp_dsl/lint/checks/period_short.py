"""The period needs more shifts, or more hours, than the nurses may work.

Lint adds up each day's minimum, and compares it with the most that each nurse's counts, hours,
requests and rules on runs allow. `nsp lint --capacity` shows supply and demand for every group and
shift.
"""

from collections.abc import Iterator
from math import ceil

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.figures import spell_amount
from nsp_dsl.lint.proofs.period_totals import (
    addition_words,
    period_gaps,
    subject_words,
)
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import counted

CHECK = Check("period-short", "The period's demand over its supply", "error")
EXAMPLE = """
rules: |
  staff N 1
  count N at most 2
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for gap in period_gaps(facts, is_short=True):
        demand, supply, measure = gap.staffing.by_day, gap.by_nurse.values(), gap.subject.measure
        message = (
            f"in {subject_words(facts, gap.subject)}, the period needs "
            f"{addition_words(demand, 'day', measure)}, but the nurses can work only "
            f"{addition_words(supply, 'nurse', measure)}"
        )
        hint = "lower the staffing, or let each nurse work more"
        if most := max(supply, default=0):
            more = counted(ceil((sum(demand) - sum(supply)) / most), "more nurse")
            per_nurse = spell_amount(most, isinstance(measure, tuple))
            hint += f"; at {per_nurse} each, it would take {more}"
        yield CHECK.diagnostic(gap.spans(facts), message, hint)
