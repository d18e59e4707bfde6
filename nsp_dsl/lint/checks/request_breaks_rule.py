"""A nurse cannot have her firm requests and also keep her other hard rules.

A firm request is an `assign` or an `avoid` that is hard. Each line shown is needed for this
collision.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.dead_ends import dead_ends
from nsp_dsl.ward.diagnostics import Diagnostic

CHECK = Check("request-breaks-rule", "A request that collides with a rule", "error")
EXAMPLE = """
rules: |
  forbid N D
  assign N for Ito on 6
  assign D for Ito on 7
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for end in dead_ends(facts):
        if 0 < len(end.requests) < len(end.rules) and not end.needs_history:
            hint = "move a request, make it a wish with 'soft', or exempt the nurse from the rule"
            yield CHECK.diagnostic(
                end.spans(end.requests[-1]), end.words(facts.ward), hint, end.first_date(facts.ward)
            )
