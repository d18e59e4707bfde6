"""A rule's `for` chooses no nurse, so the rule has no effect.

`a & b` is the nurses who are in both groups. For those in either, write `a, b`.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.diagnostics import Diagnostic

CHECK = Check("selects-nobody", "A rule for nobody", "warning")
EXAMPLE = """
rules: |
  avoid N for senior & novice
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for rule in facts.ward.rules:
        if not rule.nurses and rule.who not in ("", "nobody") and not rule.in_pack:
            hint = "check who is in it, or remove the rule"
            if "&" in rule.who:
                hint = "'&' keeps those in both groups, and ',' those in either"
            yield CHECK.diagnostic([rule.span], f"'{rule.who}' selects no nurse", hint)
