"""What a conflict rests on apart from rules: histories, absences, posts and `on_request` shifts."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from nsp_dsl.explain.atoms import Atom, Problem, hard_atoms, rules_of, soft_atoms
from nsp_dsl.explain.oracle import OutOfTimeError, can_hold
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lowering.domains import Domains, still_locked, workable_codes
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.carried import carried_totals
from nsp_dsl.ward.model import Nurse
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.results import Member
from nsp_dsl.ward.rules import Average, Personal
from nsp_dsl.ward.words import holder_words

_SECOND_LOOK_SECONDS = 8


def fewest_histories(
    problem: Problem, core: list[Atom], deadline: float
) -> tuple[Problem, list[Nurse]]:
    """Drop the histories that a conflict does not need. Return it, and the nurses whose it does.

    `core` are some of its atoms that cannot hold, so only histories that those see are needed.
    """
    ward = problem.ward
    seen = {cell.nurse for cell in problem.cells(core) if cell.day < 0}
    if not seen:
        return problem, []
    names = {cell.nurse for cell in problem.cells(problem.atoms) if cell.day < 0}
    involved = [nurse for nurse in ward.nurses if nurse.name in seen]
    statements = (ward.rules[atom.rule_index].statement for atom in problem.atoms)
    has_average = any(isinstance(statement, Average) for statement in statements)
    if has_average and ward.period.counted_from < 0:
        # In a repair an average adds up the fixed days, and would be another rule without them.
        return problem, involved

    def still_conflicts(atoms: Problem, kept: list[Nurse], until: float) -> bool:
        trial = _without_histories(atoms, names - {nurse.name for nurse in kept})
        return not can_hold(trial, trial.atoms, until)

    core_conflicts = partial(still_conflicts, problem.only(core), until=deadline)
    needed = [] if core_conflicts([]) else minimal(involved, core_conflicts)
    # On other days, the same rules may collide with fewer. Few can go, so each is tried alone.
    until = min(deadline, time.monotonic() + _SECOND_LOOK_SECONDS)
    with suppress(OutOfTimeError):
        for nurse in list(needed):
            others = [other for other in needed if other is not nurse]
            if still_conflicts(problem, others, until):
                needed = others
    return _without_histories(problem, names - {nurse.name for nurse in needed}), needed


def _without_histories(problem: Problem, names: set[str]) -> Problem:
    """Lower again the atoms that see these nurses' histories, as if they had none."""
    seeing = {
        atom
        for atom in problem.atoms
        if any(cell.day < 0 and cell.nurse in names for cell in problem.cells([atom]))
    }
    nurses = tuple(
        replace(nurse, history=()) if nurse.name in names else nurse
        for nurse in problem.ward.nurses
    )
    ward, rules = replace(problem.ward, nurses=nurses), list(problem.ward.rules)
    for index in rules_of(seeing):
        if isinstance(rules[index].statement, Personal):  # it need not be lowered for the others
            whom = {atom.nurse for atom in seeing if atom.rule_index == index}
            rules[index] = replace(rules[index], nurses=tuple(filter(None, whom)))
    narrowed, indices = replace(ward, rules=tuple(rules)), sorted(rules_of(seeing))
    anew = hard_atoms(narrowed, indices) | soft_atoms(narrowed, indices)
    atoms = {
        atom: anew.get(atom, tallies)
        for atom, tallies in problem.atoms.items()
        if atom in anew or atom not in seeing
    }
    return problem._replace(ward=ward, atoms=atoms)


def history_member(problem: Problem, kept: list[Atom], nurse: Nurse) -> Member:
    """Describe a nurse's history as a member of a conflict, as far back as its atoms look."""
    first = min([-1, *(cell.day for cell in problem.cells(kept) if cell.nurse == nurse.name)])
    text = f"history of {nurse.name}: {' '.join(nurse.history[first:])}"
    days = tuple(map(problem.ward.period.date_of, range(first, 0)))
    return Member("history", text, nurse.history_span or nurse.span, (nurse.name,), days)


def notes_on(problem: Problem, kept: list[Atom], deadline: float) -> tuple[str, ...]:
    """Name each absence, post or `on_request` shift that a conflict needs, and what it carries."""
    facts = (
        note
        for note, widened in _suspect_facts(problem, kept)
        if widened and can_hold(problem._replace(domains=problem.domains | widened), kept, deadline)
    )
    ward = problem.ward
    counted = ((ward.rules[atom.rule_index], atom.nurse) for atom in kept)
    return *facts, *(
        f"{total.words} ({total.span.short})" for total in carried_totals(ward, counted)
    )


def _suspect_facts(problem: Problem, kept: list[Atom]) -> Iterator[tuple[str, Domains]]:
    """Yield each fact that narrows the conflict's cells, with their domains if it were not so."""
    ward, domains, cells = problem.ward, problem.domains, problem.cells(kept)
    known_days = {nurse.name: Timeline(ward, nurse).known for nurse in ward.nurses}
    places = {cell.place for cell in cells if cell.day >= 0}
    away = {(name, day) for name, day in places if day not in known_days[name]}
    workable = {name: workable_codes(ward, name) for name in {name for name, _ in places}}

    absent = {name for name, _ in away}
    names = listing(name for name in ward.nurse_named if name in absent)
    present = {place: workable[place[0]] - ward.on_request for place in away}
    yield f"not on the staff on some of these days: {names}", present

    for code in sorted(shift.code for shift in ward.shifts if shift.on_request):
        freed = ward.holding[code] - still_locked(ward, frozenset({code}))
        # A shift that no cell tells from the others cannot matter.
        telling = (cell for cell in cells if cell.shifts.isdisjoint(domains[cell.place] - freed))
        if any(cell.shifts & freed for cell in telling):
            unlocked = {at: domains[at] | (freed & workable[at[0]]) for at in places - away}
            yield f"{code} is on_request: it is given only where an 'assign' names it", unlocked

    for post in ward.posts:
        held = ward.with_post(ward.every, post) - ward.on_request
        if post.holders is not None and any(cell.shifts & held for cell in cells):
            opened = {place: domains[place] | held for place in places - away}
            yield f"the post {post.code} is only for {holder_words(post, ward)}", opened
