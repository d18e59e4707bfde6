"""Firm requests leave a nurse no shift on some day.

A firm request is an `assign` or an `avoid` that is hard. Withdraw one, or make it a wish with
`soft`.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.dead_ends import dead_ends
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.rules import Assign, Avoid, Rule

CHECK = Check("requests-collide", "Requests that collide", "error")
EXAMPLE = """
rules: |
  assign off for Sato on 5..7
  assign D for senior on 7
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for end in dead_ends(facts):
        if end.rules and len(end.requests) == len(end.rules):
            hint = "withdraw a request, or make it a wish with 'soft'"
            if len(end.rules) == 1 and _leaves_a_shift(facts, end.rules[0]):
                hint = "an on_request shift is given only where an 'assign' names it"
                if facts.ward.posts:
                    hint = f"a post is only for the nurses in its 'for', and {hint}"
            yield CHECK.diagnostic(
                end.spans(end.rules[-1]), end.words(facts.ward), hint, end.first_date(facts.ward)
            )


def _leaves_a_shift(facts: Facts, request: Rule) -> bool:
    """Tell whether a request allows some shift. If it still fails, that shift is closed to her."""
    statement = request.statement
    assert isinstance(statement, Assign | Avoid)
    if isinstance(statement, Assign):
        return bool(statement.shifts)
    return statement.shifts != facts.ward.every
