"""The part of a ward that decides whether a roster is valid."""

from dataclasses import replace

from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Assign


def without_wishes(ward: Ward) -> Ward:
    """Keep the rules that bear on whether a roster is valid. A soft `assign` can unlock a shift."""
    binding = (
        rule
        for rule in ward.rules
        if not rule.soft or rule.soft.up_to is not None or isinstance(rule.statement, Assign)
    )
    return replace(ward, rules=tuple(binding))
