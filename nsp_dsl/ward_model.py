"""A ward's CPMpy model, for an analyst who adds constraints that the language lacks."""

from datetime import date

import cpmpy as cp

from nsp_dsl.lowering.cpmpy_model import CpmpyExpressions, Expression
from nsp_dsl.lowering.flat import TRUE, FlatModel
from nsp_dsl.lowering.linear import EXACT_IN_FLOATS, ONE, Coefficients, LinearModel, require_exact
from nsp_dsl.lowering.model import lower
from nsp_dsl.ward.errors import SolverError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, suggest
from nsp_dsl.ward.results import Roster


class WardModel:
    """`model` is a `cpmpy.Model` with the ward's hard rules as constraints, and an objective.

    `penalties` holds an expression for each priority, the highest first. One is never below the
    roster's true penalty, and equals it once it has been minimised.
    """

    def __init__(self, ward: Ward, priority: int | None = None) -> None:
        if priority is not None and priority not in ward.priorities:
            raise ValueError(f"the ward's priorities are {', '.join(map(str, ward.priorities))}")
        self._ward, self._lowered = ward, lower(ward)
        levels = {level: self._lowered.flat(level) for level in ward.priorities}
        linear = LinearModel(self._lowered.hard_rules())
        sums: dict[int, Coefficients] = {}
        for level, flat in levels.items():
            require_exact(flat)
            sums[level] = linear.add_penalty(flat.costs, flat.constant)
        self._expressions = expressions = CpmpyExpressions(linear)
        self.penalties = {level: expressions.weighted_sum(sums[level]) for level in levels}
        objective = sums[priority] if priority is not None else _ranked(sums, levels)
        self.model = cp.Model(
            list(expressions.constraints), minimize=expressions.weighted_sum(objective)
        )

    def cell(self, nurse: str, day: date, shift: str) -> Expression:
        """A Boolean expression that is true when the nurse has this shift, or `off`, that day.

        As in a rule, `D` is true for `D+OC` and `D:charge` too.
        """
        ward = self._ward
        name = _found(nurse, {name: name for name in ward.nurse_named}, "nurse")
        code = _found(shift, dict(ward.code_for), "shift")
        if day not in ward.period.dates:
            raise ValueError(f"{day!r} is not a date in the period {ward.period}")
        choices = self._lowered.variables.choices[name, ward.period.day_of(day)]
        booleans = self._expressions.booleans
        held = [booleans[choices[each] - 1] for each in choices if each in ward.holding[code]]
        if not held:  # a hard rule, or her dates on the staff, have ruled it out
            return ~self._expressions.variables[ONE]
        return held[0] if len(held) == 1 else cp.any(held)

    def roster(self) -> Roster:
        """The roster of the last solution. Give it to `check` before anyone relies on it."""
        true = self._expressions.true_variables()
        if TRUE not in true:
            raise ValueError("the model has no solution: solve it, and see that this gives True")
        return self._lowered.variables.roster(true)


def _ranked(sums: dict[int, Coefficients], levels: dict[int, FlatModel]) -> Coefficients:
    """One sum, in which a unit of each priority outweighs all that lower ones can vary by."""
    objective: Coefficients = {}
    factor, largest = 1, 0
    for level in sorted(sums):
        for variable, weight in sums[level].items():
            objective[variable] = objective.get(variable, 0) + factor * weight
        flat = levels[level]
        largest += factor * (flat.constant + flat.worst(flat.costs))
        factor *= flat.worst(flat.costs) + 1
    if largest >= EXACT_IN_FLOATS:
        raise SolverError(
            "the ward's priorities do not fit one objective that solvers count exactly: "
            f"use to_cpmpy(ward, priority={max(sums)}), and minimise its penalties in turn"
        )
    return objective


def _found(name: str, meanings: dict[str, str], kind: str) -> str:
    if (meaning := Lookup(meanings).get(name)) is None:
        raise ValueError(
            f"there is no {kind} called '{name}': {suggest(name, meanings, kind + 's')}"
        )
    return meaning
