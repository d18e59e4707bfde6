"""Tallies to a flat model, with an objective for each priority.

A hard tally becomes a constraint. A soft one becomes a constraint with a slack, and a cost on that
slack. Constants are folded away: a band lies within what its sum can reach, and the units that no
roster avoids go into the objective's constant.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import gcd

from nsp_dsl.lowering.domains import Domains, given_domains, narrowed
from nsp_dsl.lowering.flat import FALSE, TRUE, Cap, Constraint, Cost, FlatModel, clause
from nsp_dsl.lowering.statements import tallies
from nsp_dsl.lowering.tally import Origin, Tally, Term, widened
from nsp_dsl.lowering.variables import Variables
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Soft

_DEFINITION = Origin(None, None, None)


@dataclass
class Objective:
    """One priority's penalty."""

    costs: list[tuple[Origin, Cost]] = field(default_factory=list)
    constant: int = 0
    unavoidable: list[Origin] = field(default_factory=list)  # where the constant comes from

    def ordered(self) -> list[Cost]:
        # Costs that force each other are mostly on the same day, and a SAT solver sees that
        # sooner when they are neighbours in the sum.
        by_day = sorted(self.costs, key=lambda entry: (entry[0].day is None, entry[0].day))
        return [cost for _, cost in by_day]


def lower(ward: Ward) -> "Lowered":
    return lower_tallies(ward, given_domains(ward), list(tallies(ward)))


def lower_tallies(ward: Ward, domains: Domains, found: list[Tally]) -> "Lowered":
    return Lowered(ward, narrowed(domains, found), found)


class Lowered:
    """A ward's constraints and objectives, and the variables that turn a solution into a roster."""

    def __init__(self, ward: Ward, domains: Domains, found: Iterable[Tally]) -> None:
        self.constraints = [clause(TRUE)]
        self.origins = [_DEFINITION]  # one for each constraint
        self.slacks: list[int] = []
        self.objectives: dict[int, Objective] = {}
        self.variables = Variables(
            ward, domains, lambda constraint: self._post(constraint, _DEFINITION)
        )
        for tally in found:
            self.add(tally)

    def flat(self, priority: int = 1, caps: Mapping[int, int] | None = None) -> FlatModel:
        """Minimise one priority's penalty, while those in `caps` stay within theirs."""
        own, held = self._objective(priority), []
        for other, limit in (caps or {}).items():
            objective = self._objective(other)
            held.append(Cap(objective.ordered(), limit - objective.constant))
        size = self.variables.size
        return FlatModel(size, self.constraints, self.slacks, own.ordered(), own.constant, held)

    def hard_rules(self) -> FlatModel:
        """The model with no objective."""
        return FlatModel(self.variables.size, self.constraints, self.slacks)

    def combined(self) -> tuple[FlatModel, dict[int, int]]:
        """One objective for all priorities, and what each one's penalty is multiplied by."""
        flat, factors = self.hard_rules(), {}
        for priority, objective in sorted(self.objectives.items()):
            factors[priority] = factor = flat.worst(flat.costs) + 1
            flat.constant += objective.constant * factor
            for cost in objective.ordered():
                flat.costs.append(
                    cost._replace(weight=cost.weight * factor, square=cost.square * factor)
                )
        return flat, factors

    def _objective(self, priority: int) -> Objective:
        if priority not in self.objectives:
            self.objectives[priority] = Objective()
        return self.objectives[priority]

    def _post(self, constraint: Constraint, origin: Origin) -> None:
        self.constraints.append(constraint)
        self.origins.append(origin)

    def add(self, tally: Tally) -> None:
        if tally.soft is not None and tally.soft.free:
            free, up_to = tally.soft.free, tally.soft.up_to
            beyond = replace(tally.soft, free=0, up_to=None if up_to is None else up_to - free)
            tally = widened(tally, free)._replace(soft=beyond)
        origin, soft = tally.origin, tally.soft
        if soft is not None and soft.up_to == 0:
            soft = None
        if tally.high == 0 and tally.weights == (1,) and not tally.low:
            self._add_forbidden(tally.terms[0], soft, origin)
            return
        terms, constant = self.variables.linear(tally.terms, tally.weights)
        total = sum(terms.values())
        low = 0 if tally.low is None else tally.low - constant
        high = max(low, total) if tally.high is None else tally.high - constant
        if soft is None:
            self._add_hard(terms, low, high, origin)
        else:
            self._add_soft(terms, min(low, high), high, tally.unit, soft, origin)

    def _add_forbidden(self, term: Term, soft: Soft | None, origin: Origin) -> None:
        """A lone term needs no variable of its own: it is the clause that one factor fails."""
        literals = self.variables.conjuncts(term)
        if literals is None:
            return
        failures = dict.fromkeys((-literal for literal in literals), 1)
        if soft is None:
            self._post(clause(*failures or [FALSE]), origin)
        else:
            self._add_soft(failures, 1, max(1, len(failures)), 1, soft, origin)

    def _add_hard(self, terms: dict[int, int], low: int, high: int, origin: Origin) -> None:
        """`terms` are weights by literal. They are divided by their common divisor."""
        step = gcd(*terms.values()) or 1
        weights = tuple(weight // step for weight in terms.values())
        low, high = max(0, _divided_up(low, step)), min(sum(weights), high // step)
        if low > high:
            self._post(clause(FALSE), origin)
        elif low > 0 or high < sum(weights):
            self._post(Constraint(tuple(terms), weights, low, high), origin)

    def _add_soft(
        self, terms: dict[int, int], low: int, high: int, unit: int, soft: Soft, origin: Origin
    ) -> None:
        total = sum(terms.values())
        # Take out the units that no roster avoids, so that every band left can be met.
        certain = _divided_up(max(0, low - total, -high), unit)
        # In these cases no slack counts the units, so `up to` needs a constraint of its own.
        if soft.up_to is not None and (
            soft.curve == "once" or certain > soft.up_to or not soft.weight
        ):
            self._add_hard(terms, low - soft.up_to * unit, high + soft.up_to * unit, origin)
            soft = replace(soft, up_to=None)
        objective = self._objective(soft.priority)
        objective.constant += soft.price(certain)
        if certain:
            objective.unavoidable.append(origin)
        low, high = max(0, low - certain * unit), min(total, high + certain * unit)
        widest_miss = max(low, total - high)
        if not widest_miss or not soft.weight or (certain and soft.curve == "once"):
            return
        # Under `once`, one unit covers any miss. A wider unit would only be a larger coefficient.
        unit = widest_miss if soft.curve == "once" else min(unit, widest_miss)
        most = _divided_up(widest_miss, unit)
        if soft.up_to is not None:
            most = min(most, soft.up_to - certain)
        if not most:
            self._add_hard(terms, low, high, origin)
            return
        cost = Cost(soft.weight, None, len(self.slacks))
        if soft.curve == "squared":  # (certain + z)² - certain² = z² + 2 * certain * z
            cost = cost._replace(weight=2 * certain * soft.weight, square=soft.weight)
        if most == 1:
            cost = cost._replace(weight=cost.price(1), square=0)
        if len(terms) == 1 and total <= unit and (low == 0 or high == total):
            (literal,) = terms  # it is its own slack
            cost = Cost(cost.weight, -literal if low else literal, None)
        else:
            step = gcd(unit, low, high, *terms.values())
            weights = tuple(weight // step for weight in terms.values())
            band = (low // step, high // step)
            self._post(Constraint(tuple(terms), weights, *band, cost.slack, unit // step), origin)
            self.slacks.append(most)
        objective.costs.append((origin, cost))


def _divided_up(number: int, divisor: int) -> int:
    return -(-number // divisor)
