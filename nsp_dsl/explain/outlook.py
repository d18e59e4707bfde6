"""What a conflict rests on after the period: later requests, and the rules behind a dead end.

Lowering folds these into other rules' tallies, so they have no atoms. Those that matter are found
by lowering the conflict's atoms again with fewer of them.
"""

import time
from dataclasses import replace
from datetime import date

from nsp_dsl.explain.atoms import Atom, Atoms, Problem, hard_atoms, soft_atoms
from nsp_dsl.explain.oracle import OutOfTimeError, can_hold
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.outlook import Outlook, firm_requests
from nsp_dsl.ward.results import Member
from nsp_dsl.ward.rules import Assign, Avoid, Ending, Personal, Rule

_SECONDS = 3  # after which every line that may matter is cited


def with_later_lines(
    problem: Problem, kept: list[Atom], members: tuple[Member, ...]
) -> tuple[Member, ...]:
    """Add to a conflict's members the lines that it needs for days after the period."""
    by_line = {(member.span, member.kind): member for member in members}
    involved = {atom.nurse for atom in kept}
    needed = _needed_lines(problem, kept)
    for rule in needed:
        nurses = tuple(name for name in rule.nurses if name in involved)
        later = Member("hard", rule.text, rule.span, nurses, _later_dates(problem.ward, rule))
        if known := by_line.get((rule.span, "hard")):  # the line matters within the period too
            later = replace(known, days=tuple(sorted({*known.days, *later.days})))
        by_line[rule.span, "hard"] = later
    return tuple(by_line.values()) if needed else members


def _later_dates(ward: Ward, rule: Rule) -> tuple[date, ...]:
    """Give a request's own days. Any other rule bears on the first day after the period."""
    edge = ward.period.length
    is_request = isinstance(rule.statement, Assign | Avoid)
    days = [day for day in rule.days if day < edge + ward.outlook.horizon] or rule.days
    return tuple(map(ward.period.date_of, days if is_request else [edge]))


def _needed_lines(problem: Problem, kept: list[Atom]) -> list[Rule]:
    """Find a minimal set of the outlook's lines with which these atoms still cannot hold."""
    ward = problem.ward
    personal = [
        atom for atom in kept if isinstance(ward.rules[atom.rule_index].statement, Personal)
    ]
    suspects = _suspects(ward, personal)
    if not suspects:
        return []
    deadline = time.monotonic() + _SECONDS
    whole = _lowered_with(ward, personal, set(suspects))
    others = problem.only(atom for atom in kept if atom not in whole).atoms

    def still_conflicts(lines: list[Span]) -> bool:
        atoms = _lowered_with(ward, personal, set(lines))
        if atoms == whole:
            return True
        trial = problem._replace(atoms=others | atoms)
        try:
            return not can_hold(trial, trial.atoms, deadline)
        except OutOfTimeError:
            return False

    lines = [] if still_conflicts([]) else minimal(list(suspects), still_conflicts)
    return [suspects[line] for line in lines]


def _suspects(ward: Ward, atoms: list[Atom]) -> dict[Span, Rule]:
    """Select, by line, what the outlook holds for these atoms' nurses."""
    nurses = {atom.nurse for atom in atoms}
    has_ending = any(isinstance(ward.rules[atom.rule_index].statement, Ending) for atom in atoms)
    rules = (*(ward.outlook.rules if has_ending else ()), *firm_requests(ward.outlook.requests))
    return {rule.span: rule for rule in rules if not nurses.isdisjoint(rule.nurses)}


def _lowered_with(ward: Ward, atoms: list[Atom], lines: set[Span]) -> Atoms:
    """Lower these atoms of personal rules again, with only these lines in the outlook."""
    requests, onward = (
        tuple(rule for rule in rules if rule.span in lines)
        for rules in (ward.outlook.requests, ward.outlook.rules)
    )
    nurses, indices = {atom.nurse for atom in atoms}, {atom.rule_index for atom in atoms}
    rules = tuple(
        replace(rule, nurses=tuple(name for name in rule.nurses if name in nurses))
        if index in indices
        else rule
        for index, rule in enumerate(ward.rules)
    )
    trial = replace(ward, rules=rules, outlook=Outlook(requests, onward, ward.outlook.horizon))
    lowered = hard_atoms(trial, sorted(indices)) | soft_atoms(trial, sorted(indices))
    return {atom: lowered[atom] for atom in atoms if atom in lowered}
