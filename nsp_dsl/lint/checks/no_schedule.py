"""A nurse's own hard rules allow her no schedule, whatever the other nurses do.

Often a count asks for more shifts than the rules on runs and gaps leave room for.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.dead_ends import dead_ends
from nsp_dsl.ward.diagnostics import Diagnostic

CHECK = Check("no-row", "Rules that allow a nurse no row", "error")
EXAMPLE = """
rules: |
  interval N at least 3
  consecutive N at most 1
  count N at least 3
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for end in dead_ends(facts):
        if end.rules and not end.requests and not end.needs_history:
            spans = end.spans(end.miss.limit.rule if end.miss else end.rules[-1])
            hint = "ease one of these rules, or make it 'soft'"
            yield CHECK.diagnostic(spans, end.words(facts.ward), hint, end.first_date(facts.ward))
