"""`weekends work at most 2` counts only the weekends that are worked on every day.

So a nurse may work every Saturday, if she has the Sundays off. To count each weekend on which she
works at all, write `weekends with work at most 2`.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.rules import Count
from nsp_dsl.ward.spelling import ShiftSpeller, spell_band

CHECK = Check("whole-weekends-only", "A limit that half-worked weekends escape", "warning")
EXAMPLE = """
period: 2027-04-05..2027-04-18
rules: |
  weekends work at most 1
  consecutive work at most 5
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for rule in facts.ward.rules:
        count = rule.statement
        if rule.in_pack or not isinstance(count, Count) or count.measure != "weekends":
            continue
        for part in count.parts[:1]:
            shifts = frozenset.intersection(*part.pattern)
            if count.band.high is not None and shifts and OFF not in shifts:
                is_work = shifts == facts.ward.work
                spelt = "work" if is_work else ShiftSpeller(facts.ward).alone(shifts)
                message = (
                    f"this counts only the weekends with {spelt} on every day, "
                    "so a Saturday or a Sunday alone is free"
                )
                other = f"weekends with {spelt} {spell_band(count.band)}"
                yield CHECK.diagnostic([rule.span], message, f"to count those too, write '{other}'")
