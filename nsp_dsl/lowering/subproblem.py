"""The subproblem of large neighbourhood search: a flat model with most of its variables fixed.

Lowering a ward takes several times as long as solving a neighbourhood of it. So the ward is lowered
once, into a sparse matrix, and each subproblem is cut out of that.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from nsp_dsl.lowering.automaton import Bools, Floats, Ints
from nsp_dsl.lowering.flat import FALSE, TRUE, Cap, Constraint, Cost, FlatModel, clause
from nsp_dsl.lowering.model import Lowered


class Subproblem(NamedTuple):
    """Its penalty is that of the whole roster.

    Unlike in a lowered ward, a constraint's band may lie outside what its literals can add up to.
    """

    flat: FlatModel
    variables: Ints  # the ward's numbers for its variables 1, 2 and so on

    def hint(self, values: Bools) -> tuple[int, ...]:
        """The ward's `values`, as literals of the subproblem."""
        numbers = np.arange(1, len(self.variables) + 1)
        return tuple(np.where(values[self.variables], numbers, -numbers).tolist())

    def merged(self, values: Bools, true: Iterable[int]) -> Bools:
        """The ward's `values`, with a solution of the subproblem put in."""
        values = values.copy()
        values[self.variables] = False
        values[self.variables[np.fromiter(true, np.int64) - 1]] = True
        return values


class SubproblemCutter:
    """`values` and `free` are masks by variable. The ward's sums must be exact as floats."""

    def __init__(self, lowered: Lowered) -> None:
        self._constraints = constraints = lowered.constraints
        # The matrix in coordinate form: these have an entry for each literal of each constraint.
        all_literals = chain.from_iterable(constraint.literals for constraint in constraints)
        all_weights = chain.from_iterable(constraint.weights for constraint in constraints)
        lengths = [len(constraint.literals) for constraint in constraints]
        literals = np.fromiter(all_literals, np.int64)
        self._variables, self._is_positive = np.abs(literals), literals > 0
        self._weights = np.fromiter(all_weights, np.float64)
        self._constraint_of = np.repeat(np.arange(len(constraints)), lengths)

        self._lows = np.array([constraint.low for constraint in constraints], dtype=np.float64)
        self._highs = np.array([constraint.high for constraint in constraints], dtype=np.float64)
        has_slack = [constraint.slack is not None for constraint in constraints]
        self._constraint_of_slack = np.flatnonzero(has_slack)
        self._free_bits = lowered.variables.free
        self._choices_of: dict[str | None, list[int]] = defaultdict(list)  # by nurse
        for variable, nurse, _, _ in lowered.variables.meanings() if self._free_bits else ():
            if variable != TRUE:
                self._choices_of[nurse].append(variable)

        # A helper variable is made after its inputs, so it is the newest in its definition.
        newest = np.zeros(len(constraints), dtype=np.int64)
        np.maximum.at(newest, self._constraint_of, self._variables)
        is_definition = np.array([origin.rule is None for origin in lowered.origins])
        in_definition = is_definition[self._constraint_of]
        self._inputs = self._variables[in_definition]
        self._helpers = newest[self._constraint_of[in_definition]]  # one for each of the inputs

    def with_dependents(self, free: Bools) -> Bools:
        """These variables, every helper that depends on them, and the `Free` bits they bear on."""
        free = free.copy()
        for nurse, bits in self._free_bits.items():
            if nurse is None or free[self._choices_of[nurse]].any():
                free[bits] = True
        while True:
            count = free.sum()
            free[self._helpers[free[self._inputs]]] = True
            if free.sum() == count:
                return free

    def are_paid(self, costs: Iterable[Cost], values: Bools) -> list[bool]:
        """For each cost, whether the solution `values` incurs it."""
        sums = self._sums(values[self._variables] == self._is_positive)
        is_missed = ((sums < self._lows) | (sums > self._highs))[self._constraint_of_slack]

        def is_paid(cost: Cost) -> bool:
            if cost.literal:
                return bool(values[abs(cost.literal)] == (cost.literal > 0))
            return bool(is_missed[cost.slack])

        return [is_paid(cost) for cost in costs]

    def cut(self, flat: FlatModel, values: Bools, free: Bools) -> Subproblem:
        """Fix all but the `free` variables at `values`.

        `flat` is the lowered ward under one priority and some caps.
        """
        variables = np.concatenate([[TRUE], np.flatnonzero(free)])
        literal_of = np.where(values, TRUE, FALSE)  # what each of the ward's variables becomes
        literal_of[variables] = np.arange(1, len(variables) + 1)
        constraints, slack_of = self._cut_constraints(values, free, literal_of)

        model = FlatModel(len(variables), constraints, [flat.slacks[slack] for slack in slack_of])
        model.costs, paid = _cut_costs(flat.costs, literal_of, slack_of)
        model.constant = flat.constant + paid
        for cap in flat.caps:
            costs, paid = _cut_costs(cap.costs, literal_of, slack_of)
            model.caps.append(Cap(costs, cap.limit - paid))
        return Subproblem(model, variables)

    def _cut_constraints(
        self, values: Bools, free: Bools, literal_of: Ints
    ) -> tuple[list[Constraint], dict[int, int]]:
        """The constraints that can still be missed, and the new number of each of their slacks."""
        is_free = free[self._variables]
        fixed = self._sums(~is_free & (values[self._variables] == self._is_positive))
        lows, highs = self._lows - fixed, self._highs - fixed
        is_kept = (lows > 0) | (highs < self._sums(is_free))

        entries = np.flatnonzero(is_free & is_kept[self._constraint_of])
        signs = np.where(self._is_positive[entries], 1, -1)
        literals = (signs * literal_of[self._variables[entries]]).tolist()
        weights = self._weights[entries].astype(np.int64).tolist()
        kept = np.flatnonzero(is_kept)
        ends = np.searchsorted(self._constraint_of[entries], kept, side="right").tolist()
        bands = np.stack([lows[kept], highs[kept]], axis=1).astype(np.int64).tolist()

        constraints, start = [clause(TRUE)], 0
        slack_of: dict[int, int] = {}
        for number, end, (low, high) in zip(kept.tolist(), ends, bands, strict=True):
            original, slack = self._constraints[number], None
            if original.slack is not None:
                slack = slack_of[original.slack] = len(slack_of)
            own_literals, own_weights = tuple(literals[start:end]), tuple(weights[start:end])
            constraints.append(
                Constraint(own_literals, own_weights, low, high, slack, original.unit)
            )
            start = end
        return constraints, slack_of

    def _sums(self, is_counted: Bools) -> Floats:
        """For each constraint, the weight of those of its entries that are counted."""
        weights = self._weights * is_counted
        return np.asarray(np.bincount(self._constraint_of, weights, len(self._constraints)))


def _cut_costs(
    costs: list[Cost], literal_of: Ints, slack_of: dict[int, int]
) -> tuple[list[Cost], int]:
    """The costs that are still open, in the subproblem's numbers; and what the others come to."""
    still_open, paid = [], 0
    for cost in costs:
        if cost.literal:
            literal = int(literal_of[abs(cost.literal)]) * (1 if cost.literal > 0 else -1)
            if literal == TRUE:
                paid += cost.weight
            elif literal != FALSE:
                still_open.append(cost._replace(literal=literal))
        elif cost.slack in slack_of:
            still_open.append(cost._replace(slack=slack_of[cost.slack]))
    return still_open, paid
