"""The codes for cells that hold more than one shift, or a post: `D+OC`, `D:charge`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, permutations, product

from nsp_dsl.ward import clock
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, mistake, too_large
from nsp_dsl.ward.limits import MAX_COMBINATIONS, MAX_SPELLINGS
from nsp_dsl.ward.model import Contents, Post, Shift, Ward
from nsp_dsl.ward.names import loosely

Group = tuple[Shift, ...]
_FEWER = "name fewer shifts in 'beside', or give each post its own, as in 'charge: {shifts: [D]}'"


def with_combinations(ward: Ward, whole: Span, findings: Findings) -> Ward:
    """Add every cell that can be worked, besides a single shift with no post."""
    singles = [(shift,) for shift in ward.shifts]
    groups = list(islice(_groups(ward.shifts), MAX_COMBINATIONS + 1))
    posted = (
        (group, post) for group in singles + groups for post in ward.posts if _takes(group, post)
    )
    cells = [*((group, None) for group in groups), *islice(posted, MAX_COMBINATIONS + 1)]
    if len(cells) > MAX_COMBINATIONS:
        raise too_large("combinations of shifts and posts", MAX_COMBINATIONS, whole, _FEWER)
    for group in groups:
        _warn_of_overlap(group, findings)

    # The ward's own names win, so a combination is never spelt as one of them.
    taken = set(map(loosely, ward.code_for))
    spellings = {cell: _free_spellings(*cell, taken) for cell in cells}

    def code_alone(shift: Shift, post: Post | None) -> str:
        return spellings[(shift,), post][0] if post and shift.code in post.shifts else shift.code

    found = []
    for (group, post), (code, *aliases) in spellings.items():
        singly = tuple(code_alone(shift, post) for shift in group)
        found.append(Contents(code, group, singly, post, tuple(aliases)))
    return replace(ward, combinations=tuple(found))


def _groups(shifts: Sequence[Shift]) -> Iterator[Group]:
    """Yield the cliques of `beside`, smallest first: each two in a group may share a day."""
    level: list[Group] = [(shift,) for shift in shifts]
    later = {shift.code: shifts[index + 1 :] for index, shift in enumerate(shifts)}
    while level:
        smaller, level = level, []
        for group in smaller:
            for shift in later[group[-1].code]:
                if all(shift.code in other.beside or other.code in shift.beside for other in group):
                    level.append((*group, shift))
                    yield _main_shift_first(level[-1])


def _main_shift_first(group: Group) -> Group:
    """A shift that is worked on top of another is written after it."""
    codes = {shift.code for shift in group}
    return tuple(sorted(group, key=lambda shift: len(codes.intersection(shift.beside))))


def _takes(group: Group, post: Post) -> bool:
    """The post must be held on some shift of the group, and on each that needs one."""
    others = [shift for shift in group if shift.code not in post.shifts]
    return len(others) < len(group) and not any(shift.needs_post for shift in others)


def _warn_of_overlap(group: Group, findings: Findings) -> None:
    """Standby may run through a shift. Two working shifts that overlap may be a slip."""
    if len(group) == 2 and all(shift.is_work for shift in group):
        first, second = group
        pairs = product(first.stretches, second.stretches)
        if minutes := sum(clock.overlap(*pair) for pair in pairs):
            message = (
                f"{second.code} may be worked beside {first.code}, but overlaps it by "
                f"{clock.spell_hours(minutes)}, and the paid hours of both are added up"
            )
            hint = "check their times; a handover may overlap"
            findings.warn("duties-overlap", message, second.span, hint)


def _free_spellings(group: Group, post: Post | None, taken: set[str]) -> list[str]:
    """List those that no other cell has, and take them. The first is the cell's code."""
    spellings = islice(_spellings(group, post), MAX_SPELLINGS)
    free = [spelling for spelling in spellings if loosely(spelling) not in taken]
    if not free:
        message = f"every way to write {next(_spellings(group, post))} is already a name"
        raise mistake("duplicate-name", message, group[-1].span, "rename a shift or an alias")
    taken.update(map(loosely, free))
    return free


def _spellings(group: Group, post: Post | None) -> Iterator[str]:
    """Yield the cell with its shifts in any order and by any alias, the plainest first."""
    for names in product(*((shift.code, *shift.aliases) for shift in group)):
        for order in permutations(zip(group, names, strict=True)):
            joined = "+".join(name for _, name in order)
            if post is None:
                yield joined
                continue
            for title in (post.code, *post.aliases):
                yield f"{joined}:{title}"
                yield f"{joined} as {title}"
                for holder in (shift for shift, _ in order[:-1] if shift.code in post.shifts):
                    yield "+".join(
                        f"{name}:{title}" if shift is holder else name for shift, name in order
                    )
