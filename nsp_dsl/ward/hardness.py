"""The order in which hard rules give way, when they cannot all hold."""

from dataclasses import replace

from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.rules import Assign, Count, Personal, Rule, Soft

STAFFING_AND_COUNTS = 1
SEQUENCES_AND_REQUESTS = 2
GRANTED_LEAVE = 3


def hard_priority(rule: Rule, ward: Ward) -> int:
    """The rule's `hard priority`, or else that of its kind. A lower one gives way first."""
    if rule.hard_priority is not None:
        return rule.hard_priority
    if grants_leave(rule, ward):
        return GRANTED_LEAVE
    if isinstance(rule.statement, Personal) and not isinstance(rule.statement, Count):
        return SEQUENCES_AND_REQUESTS
    return STAFFING_AND_COUNTS


def grants_leave(rule: Rule, ward: Ward) -> bool:
    """Tell whether a rule keeps a nurse from work by naming a shift that is leave."""
    statement = rule.statement
    if not isinstance(statement, Assign) or statement.shifts & ward.work:
        return False
    if statement.named & ward.standby:
        return False
    # `assign free` allows leave too, but asks for no more than a day off.
    return bool(statement.named - {OFF}) or OFF not in statement.shifts


def elastic(rule: Rule, price: Soft) -> Rule | None:
    """Make a rule that has this price where this one's hard part is broken.

    None if it has no hard part, or is a fact. The price's `up_to` counts from the hard part.
    """
    free = rule.soft.up_to if rule.soft else 0
    if free is None or rule.is_fact:
        return None
    up_to = None if price.up_to is None else free + price.up_to
    return replace(rule, soft=replace(price, free=free, up_to=up_to))


def with_hard_rules_alike(ward: Ward) -> Ward:
    """Give every hard rule the same priority, so that only the number of units counts."""
    rules = (replace(rule, hard_priority=STAFFING_AND_COUNTS) for rule in ward.rules)
    return replace(ward, rules=tuple(rules))
