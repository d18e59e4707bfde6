"""Tries a change of a few cells on a roster, and finds what it makes worse.

The posted roster is checked whole, once. For each change, the checker is given only the parts of
the rules that can see the changed cells.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from nsp_dsl.change.cycles import refuse_if_cyclic
from nsp_dsl.change.worsening import not_within
from nsp_dsl.check.ending_warnings import dead_end_warnings
from nsp_dsl.check.score import score
from nsp_dsl.lint.overlaps import roster_overlaps
from nsp_dsl.ward import clock, rules
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Change, Roster, Score, Violation
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.trials import POSTED_ROSTER, Trial

Cells = Mapping[tuple[str, int], str]
"""Codes by nurse and day."""


class PostedRoster:
    """A roster with its violations, on which changes are tried."""

    def __init__(self, ward: Ward, roster: Roster) -> None:
        refuse_if_cyclic(ward)
        self.ward, self.roster = ward, roster
        self._violations = score(ward, roster).violations
        # An absent nurse has the same new line whoever covers, so it is checked only once.
        self._by_line: dict[tuple[str, ...], list[Violation]] = {}

    def tried(
        self, cells: Cells, excused: Sequence[Violation] = (), obstacles: Iterable[Violation] = ()
    ) -> Trial:
        """Judge the roster with these cells.

        The `excused` violations do not count against it, and the caller's `obstacles` do.
        """
        ward, posted = self.ward, self.roster
        cells = {
            (name, day): code for (name, day), code in cells.items() if code != posted[name][day]
        }
        changes = tuple(
            Change(name, ward.period.date_of(day), posted[name][day], code)
            for (name, day), code in cells.items()
        )
        roster = with_cells(posted, cells)
        names, days = {name for name, _ in cells}, {day for _, day in cells}
        before, after = self._scores_near(names, days, roster)
        # A request that was broken is broken anew if its cell gets another wrong shift.
        known = [found for found in before.violations if not _is_request_in(changes, found)]
        worse = [
            *obstacles,
            *not_within(after.violations, [*known, *excused]),
            *_leave_given_up(ward, changes),
        ]
        is_refused = any(found.hard for found in worse)
        were_hard = [found for found in before.violations if found.hard]
        return Trial(
            changes,
            roster,
            violations=tuple(sorted(worse, key=_weightiest)),
            mended=tuple(not_within(were_hard, after.violations)),
            costs={at: after.penalty_at(at) - before.penalty_at(at) for at in ward.priorities},
            warnings=() if is_refused else _new_warnings(ward, names, posted, roster),
        )

    def _scores_near(self, names: set[str], days: set[int], changed: Roster) -> tuple[Score, Score]:
        """Score the posted and the changed roster, leaving out what must be the same in both."""
        ward = self.ward
        lines = {name: (name, *changed[name]) for name in ward.nurse_named if name in names}
        unchecked = {name for name, line in lines.items() if line not in self._by_line}
        parts: dict[int, Rule] = {}
        for rule in ward.rules:
            nurses = unchecked if isinstance(rule.statement, rules.Personal) else names
            if part := _part_near(rule, nurses, days, ward):
                parts[rule.key] = part
        found = _violations_of_parts(ward, parts, changed)
        for name in unchecked:
            self._by_line[lines[name]] = [own for own in found if _owner(own) == name]
        after = [own for line in lines.values() for own in self._by_line[line]]
        after += (shared for shared in found if _owner(shared) is None)
        before = (
            old
            for old in self._violations
            if _owner(old) in names or _is_shared_and_in(parts, old, ward)
        )
        return Score(tuple(before)), Score(tuple(after))


def with_cells(roster: Roster, cells: Cells) -> Roster:
    changed = {name: list(roster[name]) for name, _ in cells}
    for (name, day), code in cells.items():
        changed[name][day] = code
    return {**roster, **changed}


def obstacle(text: str, statement: rules.Statement, name: str, when: date) -> Violation:
    """Make a hard violation of something that goes without saying, and so has no rule."""
    rule = Rule(statement, (name,), (), None, POSTED_ROSTER, text)
    return Violation(rule, (name,), (when,), found=1, amount=1, hard=True, cost=0)


def _violations_of_parts(ward: Ward, parts: Mapping[int, Rule], roster: Roster) -> list[Violation]:
    """Check parts of the rules, which are given by their rules' keys, and cite the whole rules."""
    whole = {parts[rule.key].key: rule for rule in ward.rules if rule.key in parts}
    found = score(replace(ward, rules=tuple(parts.values())), roster).violations
    return [
        replace(one, rule=whole[one.rule.key]) if one.rule.key in whole else one for one in found
    ]


def _owner(violation: Violation) -> str | None:
    """Name the nurse whose own line makes a violation. None if it is of several nurses' lines."""
    return violation.nurses[0] if isinstance(violation.rule.statement, rules.Personal) else None


def _is_shared_and_in(parts: Mapping[int, Rule], violation: Violation, ward: Ward) -> bool:
    part = parts.get(violation.rule.key)
    if part is None or _owner(violation) is not None:
        return False
    if isinstance(part.statement, rules.Total):  # it is checked whole
        return True
    return not violation.days or ward.period.day_of(violation.days[0]) in part.days


def _part_near(
    rule: Rule, names: Collection[str], days: Collection[int], ward: Ward
) -> Rule | None:
    """Narrow a rule to the nurses and days whose violations can depend on these."""
    statement = rule.statement
    own = tuple(name for name in rule.nurses if name in names)
    if isinstance(statement, rules.Personal):
        return replace(rule, nurses=own) if own else None
    if isinstance(statement, rules.Balance | rules.Average | rules.Total):
        return rule if own else None
    if isinstance(statement, rules.Staff) and (during := statement.during):
        duties = [shift.time for shift in ward.shifts if shift.time]
        days = {
            day - offset
            for offset in clock.NEARBY
            if any(clock.overlap(clock.on_day(duty, offset), during) for duty in duties)
            for day in days
        }
    near_days = tuple(day for day in rule.days if day in days)
    return replace(rule, days=near_days) if near_days else None


def _new_warnings(
    ward: Ward, names: Collection[str], posted: Roster, roster: Roster
) -> tuple[Diagnostic, ...]:
    theirs = replace(ward, nurses=tuple(nurse for nurse in ward.nurses if nurse.name in names))

    def warnings(lines: Roster) -> list[Diagnostic]:
        return [*roster_overlaps(theirs, lines), *dead_end_warnings(theirs, lines)]

    new = warnings(roster)
    old = warnings(posted) if new else []
    return tuple(warning for warning in new if warning not in old)


def _is_request_in(changes: Sequence[Change], violation: Violation) -> bool:
    return isinstance(violation.rule.statement, rules.Assign | rules.Avoid) and any(
        (change.nurse, change.day) == (*violation.nurses, *violation.days) for change in changes
    )


def _leave_given_up(ward: Ward, changes: Sequence[Change]) -> Iterator[Violation]:
    """Leave that is in the roster stays with its nurse, even if no rule grants it."""
    for change in changes:
        for shift in ward.contents[change.old].shifts:
            if shift.leave and change.new not in ward.holding[shift.code]:
                keeps_it = rules.Assign(ward.holding[shift.code])
                yield obstacle("leave is not given up", keeps_it, change.nurse, change.day)


def _weightiest(violation: Violation) -> tuple[bool | int, ...]:
    """Order reasons as one would give them: her own day first, then her line, then the ward."""
    statement = violation.rule.statement
    if not violation.hard:
        return True, -violation.priority, -violation.cost
    is_request = isinstance(statement, rules.Assign | rules.Avoid)
    return False, not is_request, not isinstance(statement, rules.Personal)
