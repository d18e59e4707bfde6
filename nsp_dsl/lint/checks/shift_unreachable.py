"""The hard rules let no nurse have a shift on any day.

It is normal for nobody to ask for an `on_request` shift. Such a shift is reported only if a `staff`
or `count` rule sets a minimum for it.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.barring import barring_spans
from nsp_dsl.lint.staffing.day_bounds import Region
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.rules import Count, Staff, plain_shifts

CHECK = Check("shift-unreachable", "A shift that nobody can get", "warning")
EXAMPLE = """
rules: |
  avoid N for senior
  count N 0 for not senior
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    ward = facts.ward
    wanted = {
        plain_shifts(rule.statement.parts)
        for rule in ward.rules
        if isinstance(rule.statement, Staff | Count) and rule.statement.band.low
    }
    for code_index, shift in enumerate(ward.shifts):
        is_possible = facts.allowed[:, :, code_index].any()
        only = frozenset({shift.code})
        if not is_possible and (not shift.on_request or only in wanted):
            hint = "ease the rules that bar it, or remove it"
            if shift.on_request:
                hint = "it is on_request: add an 'assign' that names it"
            spans = [shift.span, *barring_spans(facts, 0, [Region(facts.everyone, only)])]
            yield CHECK.diagnostic(spans, f"no nurse can get {shift.code} on any day", hint)
