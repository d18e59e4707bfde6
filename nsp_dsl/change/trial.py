"""Tries a change of a few cells on a roster, and finds what it makes worse.

The checker is run before and after the change, on only the rules that can see those cells.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from nsp_dsl.check.score import score
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import NEARBY
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import Lookup, suggest
from nsp_dsl.ward.results import Change, Roster, Score, Violation
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.trials import POSTED_ROSTER, Trial

Cells = Mapping[tuple[str, int], str]
"""Codes by nurse and day."""


def tried(ward: Ward, posted: Roster, cells: Cells, excused: Sequence[Violation] = ()) -> Trial:
    """Judge the roster with these cells. It may have the `excused` violations besides its own."""
    cells = {(name, day): code for (name, day), code in cells.items() if code != posted[name][day]}
    changes = tuple(
        Change(name, ward.period.date_of(day), posted[name][day], code)
        for (name, day), code in cells.items()
    )
    roster = with_cells(posted, cells)
    before, after = _scores_near(ward, cells, posted, roster)
    # A request that was broken is broken anew if its cell gets another wrong shift.
    known = [found for found in before.violations if not _is_request_in(changes, found)]
    worse = [*_not_within(after.violations, [*known, *excused]), *_leave_given_up(ward, changes)]
    mended = _not_within([found for found in before.violations if found.hard], after.violations)
    costs = {at: after.penalty_at(at) - before.penalty_at(at) for at in ward.priorities}
    return Trial(changes, roster, tuple(sorted(worse, key=_weightiest)), tuple(mended), costs)


def with_cells(roster: Roster, cells: Cells) -> Roster:
    changed = {name: list(roster[name]) for name, _ in cells}
    for (name, day), code in cells.items():
        changed[name][day] = code
    return {**roster, **changed}


def obstacle(text: str, statement: rules.Statement, name: str, when: date) -> Violation:
    """Make a hard violation of something that goes without saying, and so has no rule."""
    return Violation(
        Rule(statement, (name,), (), None, POSTED_ROSTER, text), (name,), (when,), 1, 1, True, 0
    )


def nurse_called(name: str, ward: Ward) -> str:
    """Find a nurse, whatever the letter case or width of her name."""
    found = Lookup({known: known for known in ward.nurse_named}).get(name)
    if found is None:
        hint = suggest(name, ward.nurse_named, "nurses")
        raise mistake("unknown-name", f"the ward has no nurse called '{name}'", Span(""), hint)
    return found


def days_of(dates: date | Iterable[date], ward: Ward) -> list[int]:
    """Number the dates, in order. Raises unless there are some, and all lie in the period."""
    dates = sorted({dates} if isinstance(dates, date) else set(dates))
    if not dates or not ward.period.start <= dates[0] <= dates[-1] <= ward.period.end:
        raise ValueError(f"days must be one or more dates in the period {ward.period}")
    return [ward.period.day_of(when) for when in dates]


def one_day_longer(days: list[int], ward: Ward) -> Iterator[list[int]]:
    """Add the next day, and then instead the day before. A night often needs its other half."""
    for longer in ([*days, days[-1] + 1], [days[0] - 1, *days]):
        if longer[0] >= 0 and longer[-1] < ward.period.length:
            yield longer


def _scores_near(ward: Ward, cells: Cells, *rosters: Roster) -> Iterator[Score]:
    """Score rosters that differ only in `cells`. What is left out is the same for all of them."""
    names, days = {name for name, _ in cells}, {day for _, day in cells}
    pairs = [(part, rule) for rule in ward.rules if (part := _part_near(rule, names, days))]
    near = replace(ward, rules=tuple(part for part, _ in pairs))
    whole_rules = {part.key: rule for part, rule in pairs}
    for roster in rosters:
        yield Score(
            tuple(
                replace(found, rule=whole_rules.get(found.rule.key, found.rule))
                for found in score(near, roster).violations
            )
        )


def _part_near(rule: Rule, names: Collection[str], days: Collection[int]) -> Rule | None:
    """Narrow a rule to the nurses and days whose violations can depend on these."""
    statement = rule.statement
    own = tuple(name for name in rule.nurses if name in names)
    if isinstance(statement, rules.Personal):
        return replace(rule, nurses=own) if own else None
    if isinstance(statement, rules.Balance | rules.Average):
        return rule if own else None
    if isinstance(statement, rules.Staff) and statement.during:
        days = {day + offset for day in days for offset in NEARBY}
    near_days = tuple(day for day in rule.days if day in days)
    return replace(rule, days=near_days) if near_days else None


def _is_request_in(changes: Sequence[Change], violation: Violation) -> bool:
    return isinstance(violation.rule.statement, rules.Assign | rules.Avoid) and any(
        (change.nurse, change.day) == (*violation.nurses, *violation.days) for change in changes
    )


def _not_within(violations: Iterable[Violation], known: Iterable[Violation]) -> list[Violation]:
    """Select the violations that are not among the known ones, or are larger than they were."""
    by_line: dict[Span, list[Violation]] = {}
    for violation in known:
        by_line.setdefault(violation.rule.span, []).append(violation)
    return [
        new
        for new in violations
        if not any(
            is_same_place(old, new) and _is_no_worse(old, new)
            for old in by_line.get(new.rule.span, ())
        )
    ]


def is_same_place(old: Violation, new: Violation) -> bool:
    """Tell whether two rosters' violations are the same one, whatever its size in each."""
    if (old.short, old.times, old.rule) != (new.short, new.times, new.rule):
        return False
    match new.rule.statement:
        case rules.Balance() | rules.Average():
            return True
        case rules.Count(window=None):
            return old.nurses == new.nurses
        case rules.Consecutive() | rules.Interval():  # a run may have moved, shrunk or been split
            return old.nurses == new.nurses and not set(old.days).isdisjoint(new.days)
        case _:
            return old.nurses == new.nurses and old.days[0] == new.days[0]


def _is_no_worse(old: Violation, new: Violation) -> bool:
    if isinstance(new.rule.statement, rules.Rest | rules.LongRest):  # one unit, however short
        return new.found >= old.found
    return new.amount <= old.amount


def _leave_given_up(ward: Ward, changes: Sequence[Change]) -> Iterator[Violation]:
    """Leave that is in the roster stays with its nurse, even if no rule grants it."""
    for change in changes:
        if change.old != OFF and change.old not in ward.work:
            keeps_it = rules.Assign(frozenset({change.old}))
            yield obstacle("leave is not given up", keeps_it, change.nurse, change.day)


def _weightiest(violation: Violation) -> tuple[bool | int, ...]:
    """Order reasons as one would give them: her own day first, then her line, then the ward."""
    statement = violation.rule.statement
    if not violation.hard:
        return True, -violation.priority, -violation.cost
    is_request = isinstance(statement, rules.Assign | rules.Avoid)
    return False, not is_request, not isinstance(statement, rules.Personal)
