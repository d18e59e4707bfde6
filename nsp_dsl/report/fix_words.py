"""A fix in plain words. Each step quotes its rule, and nothing is left out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from nsp_dsl.report.conflict_words import is_apart
from nsp_dsl.report.words import describe
from nsp_dsl.ward import rules
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Fix, Violation, hard_units
from nsp_dsl.ward.words import days_words


def fix_words(fix: Fix, ward: Ward) -> list[str]:
    """A line for each thing to change."""
    by_line: dict[Span, list[Violation]] = defaultdict(list)
    for violation in fix.violations:
        by_line[violation.rule.span].append(violation)
    new_rules = {edit.span: edit.rules for edit in fix.edits}
    steps = []
    for span, violations in by_line.items():
        rule = violations[0].rule
        cited = f"'{rule.text}' ({span.short})"
        if span in fix.loosened and span in new_rules and not rule.in_pack:
            steps.append(_new_number(cited, violations, new_rules[span]))
        elif isinstance(rule.statement, rules.Assign | rules.Avoid):
            steps += _dropped_requests(cited, violations)
        elif isinstance(rule.statement, rules.Staff) and not is_apart(rule):
            steps += _eased_staffing(cited, violations)
        else:
            told = "; ".join(describe(violation, ward, fix.roster) for violation in violations)
            steps.append(f"make an exception to {cited}: {told}")
    return steps


def _new_number(cited: str, violations: Sequence[Violation], new_rules: Sequence[str]) -> str:
    if not new_rules:
        return f"delete {cited}"
    verbs = {"lower" if violation.short else "raise" for violation in violations}
    verb = verbs.pop() if len(verbs) == 1 else "widen"
    return f"{verb} {cited} to " + " and ".join(f"'{rule}'" for rule in new_rules)


def _dropped_requests(cited: str, violations: Sequence[Violation]) -> Iterator[str]:
    days: dict[str, list[date]] = defaultdict(list)
    for violation in violations:
        days[violation.nurses[0]] += violation.days
    names: dict[str, list[str]] = defaultdict(list)
    for name, dates in days.items():
        names[_all_days(dates)].append(name)
    for when, own in names.items():
        yield f"drop the request {cited} for {', '.join(own)} on {when}"


def _eased_staffing(cited: str, violations: Sequence[Violation]) -> Iterator[str]:
    days: dict[tuple[bool, int], list[date]] = defaultdict(list)
    for violation in violations:
        days[violation.short, hard_units(violation)] += violation.days[:1]
    for (is_short, units), dates in days.items():
        yield f"{'lower' if is_short else 'raise'} {cited} by {units} on {_all_days(dates)}"


def _all_days(dates: Sequence[date]) -> str:
    """`days_words` cuts a long list short, so it gets one run of days at a time."""
    runs = runs_in(sorted({when.toordinal() for when in dates}))
    return ", ".join(days_words(map(date.fromordinal, run)) for run in runs)
