"""A day needs more nurses on a shift than another rule allows.

For example, the teams' minimums may add up to more than the ward's maximum, or their maximums to
less than its minimum. Requests and histories can also force too many nurses onto a shift.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.day_gaps import day_gaps
from nsp_dsl.lint.proofs.staffing_words import region_words, working_words
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.words import day_words

CHECK = Check("day-over", "A day's demand over its maximum", "error")
EXAMPLE = """
rules: |
  staff N at most 1
  staff N at least 1 for senior
  staff N at least 1 for not senior
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for gap in day_gaps(facts):
        if gap.is_capped:
            first = facts.ward.period.date_of(gap.days[0])
            need = f"{counted(gap.least.number, 'nurse')} {region_words(facts, gap.region)}"
            need += working_words(facts, gap.least, gap.region, "must")
            room = f"{gap.most.number}{working_words(facts, gap.most, gap.region, 'can')}"
            message = f"{day_words(first)} needs {need}, but allows only {room}"
            message += gap.later_days_words(facts)
            hint = "raise a maximum, or ask for fewer"
            yield CHECK.diagnostic(gap.spans(facts), message, hint, first)
