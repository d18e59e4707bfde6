"""The hard rules let no nurse have a shift on any day.

It is normal for nobody to ask for an `on_request` shift, and for one line to switch a shift off, as
`count N at most 0` does. Such a shift is reported only if a `staff` or `count` rule sets a minimum
for it.
"""

from collections.abc import Iterator
from math import ceil

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.barring import barring_spans
from nsp_dsl.lint.staffing.day_bounds import Region
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.rules import Avoid, Band, Count, Forbid, Staff, plain_shifts

_DAYS_TRIED = 3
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
    for shift in ward.shifts:
        only = ward.holding[shift.code]
        if facts.allowed[:, :, facts.codes.mask(only)].any():
            continue
        if only not in wanted and (shift.on_request or _is_switched_off(facts, shift.code)):
            continue
        hint = "ease the rules that bar it, if it is wanted"
        if shift.on_request:
            hint = "it is on_request: add a request that names it, which may be soft"
        # Some days bar it by requests too, which are beside the point.
        days = ward.period.days[:: ceil(ward.period.length / _DAYS_TRIED)]
        causes = (barring_spans(facts, day, [Region(facts.everyone, only)]) for day in days)
        spans = [shift.span, *min(causes, key=lambda cause: len(set(cause)))]
        yield CHECK.diagnostic(spans, f"no nurse can get {shift.code} on any day", hint)


def _is_switched_off(facts: Facts, code: str) -> bool:
    """Tell whether one hard line says outright that nobody ever has this shift."""
    for rule in facts.ward.rules:
        if rule.soft is None and len(rule.nurses) == len(facts.names) and facts.is_daily(rule):
            match rule.statement:
                case Avoid(shifts) | Forbid((shifts,)) if code in shifts:
                    return True
                case Count(parts, Band(_, 0)) if code in (plain_shifts(parts) or ()):
                    return True
    return False
