"""No roster could break this rule, or breaking it costs nothing, so it has no effect.

Usually a number has a digit too many, or a set is empty.
"""

from collections import Counter
from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.intervals import always_holds
from nsp_dsl.lint.sampling import is_sampled
from nsp_dsl.lowering.domains import Domains
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.rules import Assign

CHECK = Check("never-binds", "A rule that can never bind", "warning")
EXAMPLE = """
rules: |
  count N at most 40
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    """A line may come to several rules, as for two kinds of weekend. It is idle only if all are."""
    rules_on = Counter(rule.span for rule in facts.ward.rules)
    found = list(_idle_rules(facts))
    idle_on = Counter(diagnostic.span for diagnostic in found)
    return (each for each in found if idle_on[each.span] == rules_on[each.span])


def _idle_rules(facts: Facts) -> Iterator[Diagnostic]:
    ward = facts.ward
    # A rule on an `on_request` shift is there for the months that have such requests, so every
    # cell of the period is taken to allow every shift.
    domains: Domains = {
        (name, day): shifts if day < 0 else ward.every
        for (name, day), shifts in facts.given.items()
    }
    for rule in ward.rules:
        statement = rule.statement
        if rule.in_pack or not rule.nurses or not any(day in ward.period.days for day in rule.days):
            continue
        if isinstance(statement, Assign) and statement.named and statement.shifts == ward.every:
            continue  # it is there to offer the shifts that it names
        if rule.soft and not rule.soft.weight and rule.soft.up_to is None:
            if not isinstance(statement, Assign):  # which may be there to offer a shift
                message = "breaking this rule costs nothing"
                yield CHECK.diagnostic([rule.span], message, "give it a weight")
        elif is_sampled(rule):
            continue  # a window outside the sample might bind
        elif all(always_holds(tally, domains) for tally in facts.lowerer.for_rule(rule)):
            message = "no roster of this period could break this rule"
            hint = "check its numbers, its sets and the nurses' dates, or remove it"
            yield CHECK.diagnostic([rule.span], message, hint)
