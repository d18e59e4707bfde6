"""Runs the checks in order, and leaves out findings that are repeated or silenced."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from importlib import import_module
from itertools import product
from math import inf
from types import ModuleType

from nsp_dsl.deadline import DeadlineError, run_until
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.carried import carried_totals
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing

# Errors first, the plainest first: a later one that cites all of its lines is left out.
_MODULES = (
    "bands_collide",
    "requests_collide",
    "request_breaks_rule",
    "history_collides",
    "no_schedule",
    "day_short",
    "day_over",
    "period_short",
    "period_over",
    "weekends_short",
    "average_too_high",
    "spread_too_wide",
    "cannot_hold",
    "day_collides",
    "selects_nobody",
    "selects_no_day",
    "shifts_overlap",
    "whole_weekends_only",
    "hours_of_roster_day",
    "not_pro_rata",
    "no_limit",
    "kills_rule",
    "runs_collide",
    "later_request_breaks_rule",
    "never_binds",
    "repeated_rule",
    "implied_rule",
    "never_met",
    "shift_unreachable",
    "shift_unstaffed",
    "unused_name",
    "look_alike",
    "short_history",
)
_QUICK_SIZE = 100_000  # nurses times days times shifts
_SILENCE = re.compile(r"#.*\blint: *ignore\b([\w, -]*)")


def is_quick_to_lint(ward: Ward) -> bool:
    return ward.size <= _QUICK_SIZE


def checks() -> list[ModuleType]:
    """Import the modules of the checks, in the order in which they run."""
    return [import_module(f"nsp_dsl.lint.checks.{name}") for name in _MODULES]


def lint(facts: Facts, deadline: float = inf) -> tuple[Diagnostic, ...]:
    """Run every check, and add the warnings from reading the ward. Errors come first, by date.

    At `deadline` it stops, and gives what the finished checks found.
    """
    errors: list[Diagnostic] = []
    warnings = Findings()
    warnings.add(unsilenced(facts.ward.warnings))
    with suppress(DeadlineError):
        for check in checks():
            found = run_until(deadline, partial(_run_check, check, facts))
            if check.CHECK.severity == "error":
                earlier = [_lines(error) for error in errors]
                errors += [new for new in found if not any(map(_lines(new).issuperset, earlier))]
            else:
                warnings.add(unsilenced(_beside_errors(found, errors)))
    errors = [_citing_carried(facts.ward, error) for error in errors]
    by_date = sorted(dict.fromkeys(errors), key=lambda error: error.day or date.min)
    return (*by_date, *warnings.ordered())


def _citing_carried(ward: Ward, error: Diagnostic) -> Diagnostic:
    """Add the totals that the error's rules start from, for the nurses whom it names, or all."""
    if not any(nurse.carried_span for nurse in ward.nurses):
        return error
    cited = [rule for rule in ward.rules if rule.span in _lines(error)]
    names: list[str | None] = [
        name for name in ward.nurse_named if re.search(rf"\b{re.escape(name)}\b", error.message)
    ]
    totals = carried_totals(ward, product(cited, names or [None]))
    if not totals:
        return error
    message = f"{error.message}; {listing(total.words for total in totals)}"
    hint = f"{error.hint}; if a counter should start again each year, add 'per year' to its line"
    related = dict.fromkeys((*error.related, *(total.span for total in totals)))
    return replace(error, message=message, hint=hint, related=tuple(related))


def _beside_errors(found: list[Diagnostic], errors: list[Diagnostic]) -> list[Diagnostic]:
    """Leave out the warnings on a line that has an error, but not one that may be its cause."""
    with_error = {span for error in errors for span in (error.span, *error.related[:1])}
    return [new for new in found if new.span not in with_error or new.code == "kills-rule"]


def _lines(error: Diagnostic) -> set[Span]:
    return {error.span, *error.related}


def _run_check(check: ModuleType, facts: Facts) -> list[Diagnostic]:
    return list(check.find(facts))


def unsilenced(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Leave out the warnings that a `# lint: ignore` comment on their line silences."""
    return [diagnostic for diagnostic in diagnostics if not _is_silenced(diagnostic)]


def _is_silenced(diagnostic: Diagnostic) -> bool:
    comment = _SILENCE.search(diagnostic.span.source)
    if comment is None or diagnostic.severity != "warning":
        return False
    codes = comment[1].replace(",", " ").split()
    return not codes or diagnostic.code in codes
