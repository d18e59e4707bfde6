"""Cuts rules into atoms, the smallest pieces that a conflict can name.

An atom is one rule's tallies for one nurse and one day. A conflict is found as a set of atoms, and
is shown as `Member`s: one for each rule, with the nurses and days that matter.
"""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Sequence
from typing import NamedTuple

from nsp_dsl.lowering.domains import Domains, given_domains
from nsp_dsl.lowering.statements import Lowerer
from nsp_dsl.lowering.tally import Cell, Tally, cells_in, hard_part
from nsp_dsl.ward.hardness import hard_priority
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Member
from nsp_dsl.ward.rules import After, Balance

Place = tuple[str, int]
"""A nurse and a day."""


class Atom(NamedTuple):
    """A piece of a rule. It has no nurse, or no day, if its tallies are not about just one."""

    rule_index: int  # into the ward's rules
    is_soft: bool  # the rule's wish, as against its hard part
    nurse: str | None
    day: int | None


Atoms = dict[Atom, list[Tally]]
"""Each atom's tallies. All of them are hard, even those of a wish."""


class Problem(NamedTuple):
    """Atoms that should all hold at once, with the shifts that each cell can have."""

    ward: Ward
    domains: Domains
    atoms: Atoms
    priorities: Sequence[int] = ()  # the hard priority of each rule

    def tallies(self, chosen: Iterable[Atom]) -> list[Tally]:
        return [tally for atom in chosen for tally in self.atoms[atom]]

    def cells(self, chosen: Iterable[Atom]) -> set[Cell]:
        return {
            cell
            for tally in self.tallies(chosen)
            for term in tally.terms
            for cell in cells_in(term)
        }

    def places(self, atom: Atom) -> set[Place]:
        """The cells of the period that an atom speaks of."""
        return {cell.place for cell in self.cells([atom]) if cell.day >= 0}

    def of_rules(self, rule_indices: Container[int]) -> list[Atom]:
        return [atom for atom in self.atoms if atom.rule_index in rule_indices]

    def only(self, chosen: Iterable[Atom]) -> "Problem":
        return self._replace(atoms={atom: self.atoms[atom] for atom in chosen})

    def is_indivisible(self, rule_index: int) -> bool:
        """The atoms of `balance` or `one for one` share bits that are no cells, so go together."""
        statement = self.ward.rules[rule_index].statement
        return isinstance(statement, Balance) or (
            isinstance(statement, After) and statement.one_for_one
        )


def hard_problem(ward: Ward) -> Problem:
    """All of a ward's hard rules."""
    priorities = [hard_priority(rule, ward) for rule in ward.rules]
    return Problem(ward, given_domains(ward), hard_atoms(ward), priorities)


def hard_atoms(ward: Ward, rule_indices: Iterable[int] | None = None) -> Atoms:
    """Cut up the hard parts of these rules, or else of all the ward's."""
    atoms: Atoms = defaultdict(list)
    lowerer = Lowerer(ward)
    for index in range(len(ward.rules)) if rule_indices is None else rule_indices:
        rule = ward.rules[index]
        if rule.soft is None or rule.soft.up_to is not None:
            for tally in filter(None, map(hard_part, lowerer.for_rule(rule))):
                atoms[Atom(index, False, *tally.origin[1:])].append(tally)
    return dict(atoms)


def soft_atoms(ward: Ward, rule_indices: Iterable[int] | None = None) -> Atoms:
    """Cut up the wishes of these rules, or else of all: what must hold for them to cost nothing."""
    atoms: Atoms = defaultdict(list)
    lowerer = Lowerer(ward)
    for index in range(len(ward.rules)) if rule_indices is None else rule_indices:
        rule = ward.rules[index]
        if rule.soft and rule.soft.weight:
            for tally in lowerer.for_rule(rule):
                if tally.soft is None or tally.soft.weight:  # else an earlier period has paid
                    atoms[Atom(index, True, *tally.origin[1:])].append(tally._replace(soft=None))
    return dict(atoms)


def by_rule(atoms: Iterable[Atom]) -> list[list[Atom]]:
    """Group atoms by rule, in the ward's order, with a rule's wish apart from its hard part."""
    groups: dict[tuple[int, bool], list[Atom]] = defaultdict(list)
    for atom in atoms:
        groups[atom.rule_index, atom.is_soft].append(atom)
    return [groups[key] for key in sorted(groups)]


def rules_of(atoms: Iterable[Atom]) -> set[int]:
    return {atom.rule_index for atom in atoms}


def components(problem: Problem) -> list[list[Atom]]:
    """Split the atoms into parts that share no cell, such as one for each day or each nurse."""
    parents: dict[Hashable, Hashable] = {}

    def root(node: Hashable) -> Hashable:  # union-find, with path halving
        while parents.setdefault(node, node) != node:
            parents[node] = parents[parents[node]]
            node = parents[node]
        return node

    for atom in problem.atoms:
        links: list[Hashable] = [*problem.places(atom)]
        if problem.is_indivisible(atom.rule_index):
            links.append(atom.rule_index)
        for link in links:
            parents[root(link)] = root(atom)
    parts: dict[Hashable, list[Atom]] = defaultdict(list)
    for atom in problem.atoms:
        parts[root(atom)].append(atom)
    return list(parts.values())


def members(ward: Ward, atoms: Atoms, chosen: Iterable[Atom]) -> tuple[Member, ...]:
    """Describe the chosen atoms for the user, with one member for each rule."""
    return tuple(_member(ward, atoms, group) for group in by_rule(chosen))


def _member(ward: Ward, atoms: Atoms, group: list[Atom]) -> Member:
    """Describe one rule, for the nurses and days that these atoms of it touch."""
    rule = ward.rules[group[0].rule_index]
    cells = Problem(ward, {}, atoms).cells(group)
    names = {atom.nurse for atom in group}
    if names == {None}:
        names = {*rule.nurses, *(cell.nurse for cell in cells)}
    elif ward.rotation:  # her rule reaches into the lines beside hers
        names.update(cell.nurse for cell in cells)
    days = {atom.day for atom in group if atom.day is not None and not atom.nurse}
    days = days or {cell.day for cell in cells}
    return Member(
        "soft" if group[0].is_soft else "hard",
        rule.text,
        rule.span,
        tuple(name for name in ward.nurse_named if name in names),
        tuple(map(ward.period.date_of, sorted(days))),
    )
