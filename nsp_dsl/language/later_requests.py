"""Requests for days after the period: those that look like slips, and those given twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import product

from nsp_dsl.language.outlook import ReadRule
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.outlook import CARRIED_LABEL, firm_requests, shifts_left
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.words import day_words

_FAR_DAYS = 270  # leave is booked months ahead, but a wrong year lands further off than this


def later_request_warnings(ward: Ward) -> Iterator[Diagnostic]:
    """None of these stops this period's roster, but each would be a surprise in a later one."""
    for request in ward.outlook.requests:
        yield from _far_away(ward, request)
        yield from _for_nobody_on_staff(ward, request)
    yield from _collisions(ward)


def _warning(code: str, message: str, hint: str, request: Rule, *others: Rule) -> Diagnostic:
    related = tuple(other.span for other in others)
    return Diagnostic(code, message, request.span, hint, related, "warning")


def _far_away(ward: Ward, request: Rule) -> Iterator[Diagnostic]:
    period = ward.period
    starts = (days[0] for days in runs_in(request.days))
    if far := next((day for day in starts if day >= period.length + _FAR_DAYS), None):
        message = (
            f"{period.date_of(far)} is {far - period.length + 1} days after the period {period}"
        )
        yield _warning("far-request", message, "is the year right?", request)


def _for_nobody_on_staff(ward: Ward, request: Rule) -> Iterator[Diagnostic]:
    nurses = [ward.nurse_named[name] for name in request.nurses]
    dates = list(map(ward.period.date_of, request.days))
    if not any(nurse.first <= when <= nurse.last for nurse, when in product(nurses, dates)):
        message = f"nobody whom this names is on the staff on {dates[0]}, so it is not used"
        hint = "check the date, and the nurse's 'from' and 'until'"
        yield _warning("request-outside", message, hint, request)


def _collisions(ward: Ward) -> Iterator[Diagnostic]:
    """Warn of the first day on which each set of firm requests leaves a nurse no shift."""
    by_cell: dict[tuple[str, int], list[Rule]] = defaultdict(list)
    for request in firm_requests(ward.outlook.requests):
        for cell in product(request.nurses, request.days):
            by_cell[cell].append(request)
    seen = set()
    for (name, day), requests in by_cell.items():
        keys = tuple(request.key for request in requests)
        left = ward.every.intersection(*(shifts_left(request, ward.every) for request in requests))
        if not left and keys not in seen:
            seen.add(keys)
            when = day_words(ward.period.date_of(day))
            message = f"no shift is left for {name} on {when}, so that day is taken as unknown"
            hint = "withdraw a request before that day's period is planned"
            yield _warning("later-requests-collide", message, hint, *reversed(requests))


def without_repeats(requests: dict[int, list[ReadRule]]) -> dict[int, list[ReadRule]]:
    """Take out of the sheets' requests what `next` has already carried over into the rules.

    A new sheet often repeats a request, and a wish would then cost double.
    """
    carried: dict[Hashable, set[int]] = defaultdict(set)
    for line in requests.values():
        for rule, later_days, _ in line:
            if rule.label == CARRIED_LABEL:
                carried[rule.statement, rule.nurses, rule.soft].update(rule.days, later_days)

    def what_is_new(read: ReadRule) -> ReadRule | None:
        rule = read.rule
        known = carried.get((rule.statement, rule.nurses, rule.soft))
        if not known or not rule.span.cell:
            return read
        days, later, named = (
            tuple(day for day in chosen if day not in known)
            for chosen in (rule.days, read.later_days, read.named_days)
        )
        return ReadRule(replace(rule, days=days), later, named) if days or named else None

    return {at: list(filter(None, map(what_is_new, line))) for at, line in requests.items()}
