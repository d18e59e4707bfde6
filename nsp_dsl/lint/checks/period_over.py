"""The nurses must work more shifts, or more hours, than the staffing has room for.

Lint adds up the least that each nurse must work, and compares it with the sum of each day's
maximum. A maximum of days off counts too, because it is a minimum of work.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.period_totals import (
    addition_words,
    period_gaps,
    subject_words,
)
from nsp_dsl.ward.diagnostics import Diagnostic

CHECK = Check("period-over", "The nurses' minimums over the period's room", "error")
EXAMPLE = """
rules: |
  staff N at most 1
  count N at least 3
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for gap in period_gaps(facts, is_short=False):
        measure = gap.subject.measure
        work = addition_words(gap.by_nurse.values(), "nurse", measure)
        room = addition_words(gap.staffing.by_day, "day", measure)
        message = (
            f"in {subject_words(facts, gap.subject)}, the nurses must work {work}, "
            f"but the staffing has room for only {room}"
        )
        hint = "raise the staffing's maximum, or ask less of each nurse"
        yield CHECK.diagnostic(gap.spans(facts), message, hint)
