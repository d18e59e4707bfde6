"""A day needs more nurses than can work on it.

Lint adds up the minimums of different shifts and of separate groups. Where two groups overlap, it
allows for the nurses who are in both. A nurse cannot work if a firm request rules it out, if she is
not on the staff that day, or if her history and her rules on runs force another shift.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.day_gaps import day_gaps
from nsp_dsl.lint.proofs.staffing_words import region_words, working_words
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import counted, listing
from nsp_dsl.ward.words import day_words

CHECK = Check("day-short", "A day's demand over its supply", "error")
EXAMPLE = """
rules: |
  staff D at least 2 for senior
  assign off for Sato on 7
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for gap in day_gaps(facts):
        if gap.is_capped:
            continue
        first = facts.ward.period.date_of(gap.days[0])
        (supply,) = gap.most.reasons
        able = facts.names_in(supply.region.nurses)
        need = f"{counted(gap.least.number, 'nurse')} {region_words(facts, gap.region)}"
        need += working_words(facts, gap.least, gap.region, "must")
        have = f"only {len(able)} can work it: {listing(able)}" if able else "nobody can work it"
        message = f"{day_words(first)} needs {need}; {have}{gap.later_days_words(facts)}"
        missing = counted(gap.least.number - len(able), "more nurse")
        hint = f"find {missing}, or lower the band that day"
        yield CHECK.diagnostic(gap.spans(facts), message, hint, first)
