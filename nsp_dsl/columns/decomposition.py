"""The Dantzig-Wolfe decomposition of a ward: a model for each nurse, and linking constraints."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nsp_dsl.columns.linking import Linking, LinkingBuilder
from nsp_dsl.columns.nurse import NurseModel
from nsp_dsl.columns.nurse_builder import NurseBuilder
from nsp_dsl.columns.penalties import (
    EXACT_IN_FLOATS,
    Aim,
    NumbersTooLargeError,
    largest_finite,
    true_range,
)
from nsp_dsl.columns.pricer import Pricer, Scratch
from nsp_dsl.lowering.automaton import Floats, Ints, TooManyStatesError
from nsp_dsl.lowering.schedules import nurse_rules
from nsp_dsl.ward.model import Ward

Schedules = Ints
"""A roster, as a code for each nurse and day."""

# Times the heaviest weight, taken as 5 at least. Any fine gives a valid bound: a low one lets the
# master break hard rules, and a very high one makes the duals swing.
_FINE, _LEAST_WEIGHT = 20.0, 5


@dataclass
class Decomposition:
    """Unless it `is_exact`, some rules are left out: it is a relaxation of the ward."""

    models: list[NurseModel]
    linking: Linking
    is_exact: bool
    fine: float  # for each unit by which a hard linking constraint is broken
    scratch: Scratch

    @cached_property
    def pricers(self) -> list[Pricer]:
        return [Pricer(model, self.scratch) for model in self.models]

    @cached_property
    def fined_penalties(self) -> Floats:
        """The linking penalties with fines in place of infinities, as in the big-M method.

        The master is then always feasible, and a search can tell a small miss from a large one.
        """
        strict = self.linking.penalties
        values = np.arange(strict.shape[1])
        low, high = true_range(strict < np.inf)
        nearest_allowed = np.clip(values, low[:, None], high[:, None])
        at_nearest = np.take_along_axis(strict, nearest_allowed, 1)
        penalties: Floats = np.nan_to_num(at_nearest, posinf=self.fine)
        penalties += self.fine * np.abs(values - nearest_allowed)
        return penalties

    def cost(self, schedules: Schedules) -> float:
        """A roster's cost, with fines for the hard linking constraints that it breaks."""
        return self._cost(schedules, self.fined_penalties)

    def strict_cost(self, schedules: Schedules) -> float:
        """A roster's cost; infinite if it breaks any hard rule that is modelled."""
        return self._cost(schedules, self.linking.penalties)

    def _cost(self, schedules: Schedules, penalties: Floats) -> float:
        values = self.linking.values(schedules)
        pairs = zip(self.models, schedules, strict=True)
        own = sum(model.cost(schedule) for model, schedule in pairs)
        return float(own + penalties[np.arange(len(values)), values].sum())

    def window(self, schedules: Schedules, nurses: list[int], days: range) -> "Decomposition":
        """The problem of these nurses on these days, with the rest of the roster fixed.

        Its schedules end in a closing day of code 0: see `NurseModel.window`.
        """
        models = [self.models[nurse].window(schedules[nurse], days) for nurse in nurses]
        linking = self.linking.window(schedules, nurses, days)
        window = Decomposition(models, linking, self.is_exact, self.fine, self.scratch)
        for nurse, pricer in zip(nurses, window.pricers, strict=True):
            pricer.multipliers = self.pricers[nurse].multipliers.copy()  # a warm start
        return window


def _nurse_models(ward: Ward, aim: Aim) -> NurseBuilder:
    """Follow a cyclic line's patterns across the wrap, unless that makes its graph too large."""
    if ward.period.is_cyclic and not ward.rotation:
        with suppress(TooManyStatesError):
            return NurseBuilder(ward, nurse_rules(ward, across_wrap=True), aim)
    return NurseBuilder(ward, nurse_rules(ward), aim)


def decompose(ward: Ward, aim: Aim) -> Decomposition | None:
    """None if the ward's patterns are too intricate, or its numbers too large to add exactly."""
    try:
        nurses = _nurse_models(ward, aim)
        shared = LinkingBuilder(ward, aim)
    except (TooManyStatesError, NumbersTooLargeError):
        return None
    linking = shared.build()
    if linking is None:
        return None
    worst_own = sum(model.worst_cost for model in nurses.models)
    if worst_own + largest_finite(linking.penalties).sum() >= EXACT_IN_FLOATS:
        return None
    weights = [
        rule.soft.weight for rule in ward.rules if rule.soft and rule.soft.weight < aim.ceiling
    ]
    fine = _FINE * max([_LEAST_WEIGHT, *weights])
    is_exact = nurses.is_exact and shared.is_exact
    return Decomposition(nurses.models, linking, is_exact, fine, Scratch())
