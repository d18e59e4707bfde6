"""A flat model as CNF. The model's variables keep their numbers."""

from collections.abc import Iterator
from itertools import combinations, count, groupby, islice, pairwise, takewhile
from math import gcd

from nsp_dsl.backends.sat.bands import Bands, Step, Terms
from nsp_dsl.backends.sat.cnf import Cnf
from nsp_dsl.lowering.flat import FALSE, Cap, Constraint, Cost, FlatModel

_PAIRWISE = 12  # the most literals in an exactly-one that is written out pair by pair
_MOST_STEPS = 600  # a slack with more values than this is written in binary


def hard_rules(flat: FlatModel, encoding: str) -> Cnf:
    """Satisfiable when the model is, at any penalty."""
    return _Encoder(flat, encoding, flat.caps).cnf


def with_costs(flat: FlatModel, encoding: str) -> tuple[Cnf, Terms]:
    """The formula, and the (literal, weight) costs that are added to `flat.constant`."""
    encoder = _Encoder(flat, encoding, [*flat.caps, Cap(flat.costs, flat.worst(flat.costs))])
    return encoder.cnf, encoder.terms(flat.costs)


def with_each_cost(flat: FlatModel) -> tuple[Cnf, list[Terms]]:
    """The tuned formula, and the (literal, weight) terms of each of `flat.costs` apart."""
    encoder = _Encoder(flat, "tuned", [*flat.caps, Cap(flat.costs, flat.worst(flat.costs))])
    return encoder.cnf, [encoder.terms([cost]) for cost in flat.costs]


def within(flat: FlatModel, encoding: str, penalty: int) -> Cnf:
    """Satisfiable when the model has a solution of at most this penalty.

    Whatever would cost more than that by itself is simply forbidden, so at a low penalty the
    heavy soft rules become hard ones.
    """
    return _Encoder(flat, encoding, [*flat.caps, Cap(flat.costs, penalty - flat.constant)]).cnf


class _Encoder:
    """A slack under no cap costs nothing, and only widens its constraint."""

    def __init__(self, flat: FlatModel, encoding: str, caps: list[Cap]) -> None:
        self.cnf = Cnf(flat.size)
        self._flat = flat
        self._paid: dict[int, Terms] = {}  # by slack: the literals that make up its cost
        self._priced = {cost.slack: (cost, cap.limit) for cap in caps for cost in cap.costs}
        sums: list[tuple[Constraint, list[Step]]] = []
        for original in flat.constraints:
            for constraint, steps in self._without_slack(original):
                if not self._add_as_clauses(constraint, steps):
                    sums.append((constraint, steps))
        # The sums come last, as one may be built on another that it contains.
        counted = (frozenset(constraint.literals) for constraint, _ in sums)
        bands = Bands(self.cnf, encoding == "paper", counted)
        for constraint, steps in sums:
            terms = list(zip(constraint.literals, constraint.weights, strict=True))
            bands.hold(terms, constraint.low, constraint.high, steps, shared=True)
        for cap in caps:
            self._cap(bands, cap)

    def _without_slack(self, constraint: Constraint) -> list[tuple[Constraint, list[Step]]]:
        """The constraint with its integer slack written as literals, or folded into its band."""
        if constraint.slack is None:
            return [(constraint, [])]
        if constraint.slack in self._priced:
            return self._in_steps(constraint, constraint.slack, *self._priced[constraint.slack])
        give = self._flat.slacks[constraint.slack] * constraint.unit
        low, high = max(0, constraint.low - give), min(constraint.total, constraint.high + give)
        return [(constraint._replace(low=low, high=high), [])]

    def terms(self, costs: list[Cost]) -> Terms:
        """The costs as weighted literals."""
        terms = []
        for weight, literal, slack, _ in costs:
            if literal is not None:
                terms.append((literal, weight))
            elif slack is not None:
                terms += self._paid[slack]
        return terms

    def _cap(self, bands: Bands, cap: Cap) -> None:
        """Forbid each cost that the cap cannot afford, and limit the sum of the others."""
        if cap.limit < 0:
            self.cnf.add(FALSE)
        affordable = []
        for literal, weight in self.terms(cap.costs):
            if weight > cap.limit:
                self.cnf.add(-literal)
            else:
                affordable.append((literal, weight))
        if sum(weight for _, weight in affordable) > cap.limit >= 0:
            bands.hold(affordable, 0, cap.limit, ())

    def _in_steps(
        self, constraint: Constraint, slack: int, cost: Cost, limit: int
    ) -> list[tuple[Constraint, list[Step]]]:
        """The order encoding of a slack: a literal for each amount, true from that amount on."""
        most = self._flat.slacks[slack]
        possible = takewhile(
            lambda amount: amount <= most and cost.price(amount) <= limit, _amounts(constraint)
        )
        amounts = list(islice(possible, _MOST_STEPS + 1))
        if len(amounts) > _MOST_STEPS:
            return [(part, []) for part in self._in_binary(constraint, slack, cost)]
        steps = [Step(amount * constraint.unit, self.cnf.new()) for amount in amounts]
        for lower, higher in pairwise(steps):
            self.cnf.add(lower.literal, -higher.literal)
        rises = [cost.price(new) - cost.price(old) for old, new in pairwise([0, *amounts])]
        self._paid[slack] = [(step.literal, rise) for step, rise in zip(steps, rises, strict=True)]
        return [(constraint, steps)]

    def _in_binary(self, constraint: Constraint, slack: int, cost: Cost) -> list[Constraint]:
        """The binary encoding of a slack, for one with too many amounts for a literal each."""
        most = self._flat.slacks[slack]
        sizes = [2**place for place in range(most.bit_length())]
        bits = [self.cnf.new() for _ in sizes]
        pairs = list(zip(bits, sizes, strict=True))
        paid = self._paid[slack] = [(bit, cost.price(size)) for bit, size in pairs]
        if cost.square:  # (a + b)² = a² + b² + 2ab, so each pair of bits has a price too
            for (one, first), (other, second) in combinations(pairs, 2):
                both = self.cnf.new()
                paid.append((both, 2 * cost.square * first * second))
                self.cnf.add(-one, -other, both)
        weights = (*constraint.weights, *(size * constraint.unit for size in sizes))
        return [
            Constraint(tuple(bits), tuple(sizes), 0, most),
            Constraint((*constraint.literals, *bits), weights, constraint.low, sum(weights)),
            Constraint(
                (*constraint.literals, *(-bit for bit in bits)),
                weights,
                0,
                constraint.high + sum(sizes) * constraint.unit,
            ),
        ]

    def _add_as_clauses(self, constraint: Constraint, steps: list[Step]) -> bool:
        """Encode the constraint if it needs no sum, and say whether it is done with."""
        literals, total = constraint.literals, constraint.total
        if constraint.is_clause:
            self.cnf.add(*literals, *(step.literal for step in steps[:1]))
        elif constraint.high == 1 and not steps and total == len(literals) <= _PAIRWISE:
            if constraint.low:
                self.cnf.add(*literals)
            self.cnf.clauses += [[-one, -other] for one, other in combinations(literals, 2)]
        else:
            return constraint.low == 0 and constraint.high == total
        return True


def _amounts(constraint: Constraint) -> Iterator[int]:
    """The numbers of units by which the sum can miss, ascending and without end."""
    step = gcd(*constraint.weights) if constraint.weights[0] > 1 else 1
    if step <= constraint.unit:
        return count(1)
    # The sum moves in multiples of `step`, so it skips some amounts on each side of the band.
    firsts = sorted({(constraint.low - 1) % step + 1, step - constraint.high % step})
    gaps = (first + times * step for times in count() for first in firsts)
    return (amount for amount, _ in groupby(-(-gap // constraint.unit) for gap in gaps))
