"""Shares out what a roster breaks: each violation goes to the conflict that is nearest to it."""

from collections.abc import Collection, Sequence

from nsp_dsl.explain.atoms import Atom, Problem, rules_of
from nsp_dsl.explain.conflict import Finding
from nsp_dsl.ward import rules
from nsp_dsl.ward.results import Violation


class Shares:
    """It knows the conflicts by their numbers, in the order of `findings`."""

    def __init__(self, problem: Problem, findings: Sequence[Finding]) -> None:
        self._problem, self._findings = problem, findings
        self.index_of = {rule.key: index for index, rule in enumerate(problem.ward.rules)}
        self.places = [
            {place for atom in finding.atoms for place in problem.places(atom)}
            for finding in findings
        ]

    def of(
        self, violations: Sequence[Violation], conflicts: Sequence[int]
    ) -> tuple[Violation, ...]:
        """Select the share of these conflicts. One violation, as of a long run, may mend two."""
        own = tuple(found for found in violations if self._owner(found) in conflicts)
        cited = rules_of(atom for number in conflicts for atom in self._findings[number].atoms)
        return own or tuple(found for found in violations if self.index_of[found.rule.key] in cited)

    def _owner(self, violation: Violation) -> int:
        days = list(map(self._problem.ward.period.day_of, violation.days))
        is_of_one_nurse = isinstance(violation.rule.statement, rules.Personal | rules.Together)
        nurse = violation.nurses[0] if is_of_one_nurse else None
        return self._nearest(self.index_of[violation.rule.key], nurse, days)

    def owner_of_atom(self, atom: Atom) -> int:
        days = [day for _, day in self._problem.places(atom)]
        return self._nearest(atom.rule_index, atom.nurse, days)

    def _nearest(self, rule_index: int, nurse: str | None, days: Collection[int]) -> int:
        """The conflict with that nurse, then with the nearest day, then with that rule.

        Windows of one rule may overlap, so at last it is the one that starts nearest.
        """

        def distance(number: int) -> tuple[bool, int, bool, int]:
            atoms = self._findings[number].atoms
            own = [atom for atom in atoms if atom.rule_index == rule_index and atom.nurse == nurse]
            places = {place for atom in own for place in self._problem.places(atom)}
            near = {day for name, day in places or self.places[number] if nurse in (None, name)}
            gaps = (abs(day - other) for day in days for other in near)
            starts = (abs(atom.day - min(days, default=0)) for atom in own if atom.day is not None)
            return not near, min(gaps, default=0), not own, min(starts, default=0)

        if len(self._findings) == 1:
            return 0
        return min(range(len(self._findings)), key=distance)
