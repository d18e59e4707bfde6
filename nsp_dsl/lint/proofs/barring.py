"""Cites the lines that keep nurses off shifts, on which the bounds on a day's staffing rest."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache, partial
from itertools import combinations

from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.later_requests import behind_ban
from nsp_dsl.lint.staffing.day_bounds import Bound, Day, Region
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Shifts


def barring_spans(facts: Facts, day: int, barred: Iterable[Region]) -> list[Span]:
    """List the lines that keep these nurses off these shifts on a day."""
    return [
        span
        for nurses, shifts in barred
        for name in facts.names_in(nurses)
        for span in _tracer(facts)(name, day, shifts)
    ]


@lru_cache(maxsize=1)
def _tracer(facts: Facts) -> Callable[[str, int, Shifts], tuple[Span, ...]]:
    """Remember the answers about one ward, as several proofs ask about the same cells."""
    return cache(partial(_spans_against, facts))


def _spans_against(facts: Facts, name: str, day: int, shifts: Shifts) -> tuple[Span, ...]:
    nurse = facts.ward.nurse_named[name]
    if day not in facts.lowerer.timelines[name].known:  # she is not on the staff
        return (nurse.span,)
    if facts.given[name, day].isdisjoint(shifts):
        return _declarations_against(facts.ward, name, shifts)
    cause = facts.cause_against(name, day, shifts)
    history = [nurse.history_span] if cause.needs_history and nurse.history_span else []
    later = behind_ban(facts, nurse, cause.rules, day, shifts)
    return (*(rule.span for rule in (*cause.rules, *later)), *history)


def _declarations_against(ward: Ward, name: str, codes: Shifts) -> tuple[Span, ...]:
    """Cite the posts that she may not hold, and the shifts that need a request or a post."""
    spans = []
    for cell in (cell for code, cell in ward.contents.items() if code in codes):
        if cell.post and cell.post.holders is not None and name not in cell.post.holders:
            spans.append(cell.post.span)
        else:
            spans += (shift.span for shift in cell.shifts if shift.on_request or shift.needs_post)
    return tuple(dict.fromkeys(spans))


def premises_of_least(day: Day, region: Region, least: Bound) -> Iterator[Region]:
    """Yield the nurses whom a lower bound takes to be barred, with the shifts."""
    demands = [reason.region for reason in least.reasons if reason.rule]
    for nurses, shifts in demands:  # those outside the region who cannot help to meet it
        yield Region(nurses & ~region.nurses & ~day.who_can(shifts), shifts)
    for one, other in combinations(demands, 2):  # those who cannot count for two groups at once
        if one.shifts == other.shifts:
            yield Region(one.nurses & other.nurses & ~day.who_can(one.shifts), one.shifts)
    for reason in least.reasons:
        if reason.rule is None and reason.number > 0:  # they must be there, and meet no demand
            forced = reason.region.nurses
            yield Region(forced, day.every - region.shifts)
            yield from (Region(forced & nurses, shifts) for nurses, shifts in demands)


def premises_of_most(region: Region, most: Bound) -> Iterator[Region]:
    """Yield the nurses whom an upper bound takes to be barred: those that no term counts."""
    uncounted = dict.fromkeys(region.shifts, region.nurses)
    for reason in most.reasons:
        for code in reason.region.shifts & region.shifts:
            uncounted[code] &= ~reason.region.nurses
    by_nurses: dict[int, set[str]] = {}
    for code in sorted(region.shifts):
        by_nurses.setdefault(uncounted[code], set()).add(code)
    for nurses, codes in by_nurses.items():
        yield Region(nurses, frozenset(codes))
