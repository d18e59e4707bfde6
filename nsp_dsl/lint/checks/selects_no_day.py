"""A rule's `on` chooses no day of this period, so the rule has no effect.

`holidays` is empty unless the ward has a `holidays:` line. If the rule is kept for other months,
end its line with `# lint: ignore selects-no-day`.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.diagnostics import Diagnostic

CHECK = Check("selects-no-day", "A rule for no day", "warning")
EXAMPLE = """
rules: |
  staff D 1 on holidays
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    period = facts.ward.period
    first = -max(len(nurse.history) for nurse in facts.ward.nurses)
    # A line may come to several rules, each with its own days.
    with_days = {
        rule.span
        for rule in facts.ward.rules
        if any(first <= day < period.length for day in rule.days)
    }
    for rule in facts.ward.rules:
        if rule.span not in with_days and not rule.in_pack:
            hint = "check its 'on', or remove it"
            if "holidays" in rule.text and not period.holidays:
                hint = "the ward has no holidays: add a line such as 'holidays: JP'"
            yield CHECK.diagnostic([rule.span], f"this selects no day of {period}", hint)
