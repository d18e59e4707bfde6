"""No `staff` rule counts a working shift, so any number of nurses may get it, or none.

A shift is not reported if it is `on_request`, or if a hard `forbid` lets it come only just before
or just after a staffed shift. Nor is it if each nurse is barred from it, or has a rule that limits
how often she works it.

A [post](duties.md#posts) is reported if no `staff`, `count`, `balance` or `assign` rule names it.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts, has_effect
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Post, Ward
from nsp_dsl.ward.rules import (
    Assign,
    Avoid,
    Balance,
    Conditional,
    Count,
    Forbid,
    Shifts,
    Staff,
    plain_shifts,
    shifts_in,
)
from nsp_dsl.ward.spelling import quote

CHECK = Check("shift-unstaffed", "A working shift with no staffing rule", "warning")
EXAMPLE = """
rules: |
  staff D 1
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    staffed = _staffed_shifts(facts.ward)
    staffed |= {
        shift.code for shift in facts.ward.shifts_picked(frozenset(staffed)) if shift.needs_post
    }
    for shift in facts.ward.shifts:
        if shift.code in staffed or shift.leave or shift.on_request or shift.continues:
            continue
        if not _is_limited_for_all(facts, shift.code):
            message = f"no rule says how many nurses work {shift.code}"
            # The rule is soft, since a hard one might leave the ward no roster.
            hint = f"add a rule such as 'staff {quote(shift.code)} 1..2 soft'"
            yield CHECK.diagnostic([shift.span], message, hint)
    for post in _unnamed_posts(facts.ward):
        message = f"no rule says how many nurses hold the post {post.code}"
        hint = f"add a rule such as 'staff {quote(post.shifts[0])} as {quote(post.code)} 1 soft'"
        yield CHECK.diagnostic([post.span], message, hint)


def _unnamed_posts(ward: Ward) -> list[Post]:
    """Find the posts that no set in those rules tells from the same shifts without them."""
    sets: set[Shifts] = set()
    for rule in ward.rules if ward.posts else ():
        match rule.statement:
            case Staff(parts) | Count(parts) | Balance(parts):
                sets.update(step for part in parts for step in part.pattern)
            case Conditional(_, consequence):
                sets.add(shifts_in(consequence.staff.parts))
            case Assign(shifts):
                sets.add(shifts)
    plain = {cell: ward.without_post(cell.code) for cell in ward.combinations if cell.post}
    named = {
        cell.post
        for cell, without in plain.items()
        if any(cell.code in shifts and without not in shifts for shifts in sets)
    }
    return [post for post in ward.posts if post not in named and post.shifts]


def _is_limited_for_all(facts: Facts, code: str) -> bool:
    """Tell whether every nurse who can have the shift has a rule against having it at will."""
    holding = facts.codes.mask(facts.ward.holding[code])
    cells = zip(facts.names, facts.allowed[:, :, holding], strict=True)
    unlimited = {name for name, days in cells if days.any()}
    for rule in filter(has_effect, facts.ward.rules):
        match rule.statement:
            case Avoid(shifts) | Forbid((shifts,)):
                limited = shifts
            case Count(parts, band) if band.high is not None:
                limited = plain_shifts(parts) or frozenset()
            case _:
                continue
        # A limit on all work says nothing of this shift.
        if code in limited and not facts.ward.work <= limited and facts.is_daily(rule):
            unlimited.difference_update(rule.nurses)
    return not unlimited


def _staffed_shifts(ward: Ward) -> set[str]:
    """Find the shifts that a `staff` rule counts, and those that only come next to one."""
    staffed: set[str] = set()
    for rule in ward.rules:
        if isinstance(rule.statement, Staff):
            staffed |= shifts_in(rule.statement.parts)
    for rule in ward.rules:
        match rule.statement:
            case Forbid((first, second)) if rule.soft is None:
                if ward.every - first <= staffed:
                    staffed |= second
                if ward.every - second <= staffed:
                    staffed |= first
    return staffed
