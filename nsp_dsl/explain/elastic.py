"""Models in which chosen atoms may be broken, at a price that rises with their hard priority."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from nsp_dsl.backends import cpsat
from nsp_dsl.backends.protocol import QUESTION_THREADS, Options, Outcome
from nsp_dsl.check.score import score
from nsp_dsl.explain.atoms import Atom, Atoms, Place, Problem, rules_of
from nsp_dsl.lowering.domains import Domains
from nsp_dsl.lowering.flat import Cost
from nsp_dsl.lowering.model import lower_tallies
from nsp_dsl.lowering.statements import Lowerer
from nsp_dsl.lowering.tally import Origin
from nsp_dsl.ward.errors import InternalError
from nsp_dsl.ward.hardness import elastic
from nsp_dsl.ward.results import Roster, Violation, hard_units
from nsp_dsl.ward.rules import Count, Soft, Staff, Total

_LARGEST_WEIGHT, _STEP = 10**9, 1000  # a unit weighs as much as `_STEP` at the priority below


class Breach(NamedTuple):
    """A roster, and the hard rules that it breaks."""

    roster: Roster
    violations: tuple[Violation, ...]  # by the checker
    atoms: frozenset[Atom]
    units: Counter[int]  # by hard priority
    is_optimal: bool = False  # proved so, among the answers to its trial

    def is_no_worse_than(self, units: Mapping[int, int]) -> bool:
        """Compare in the order of the hard priorities, from the highest."""
        priorities = sorted({*self.units, *units}, reverse=True)
        return [self.units[at] for at in priorities] <= [units.get(at, 0) for at in priorities]


def breach_of(problem: Problem, roster: Roster, atoms: Iterable[Atom]) -> Breach:
    """Put a roster to the checker. It may break only the rules of these atoms."""
    ward, atoms = problem.ward, frozenset(atoms)
    violations = tuple(found for found in score(ward, roster).violations if found.hard)
    priorities = {ward.rules[index].key: problem.priorities[index] for index in rules_of(atoms)}
    units = Counter[int]()
    for violation in violations:
        if violation.rule.key not in priorities:
            raise InternalError(f"a fix breaks the rule at {violation.rule.span}, and does not say")
        units[priorities[violation.rule.key]] += hard_units(violation)
    return Breach(roster, violations, atoms, units)


def _unit_weights(problem: Problem, rule_indices: Collection[int]) -> dict[int, int]:
    """Weigh a unit of each rule, so that one objective puts the hard priorities in order."""
    ranks = sorted({problem.priorities[index] for index in rule_indices})
    step = min(_STEP, int(_LARGEST_WEIGHT ** (1 / max(1, len(ranks) - 1))))
    return {index: step ** ranks.index(problem.priorities[index]) for index in rule_indices}


class ElasticModel:
    """A problem's atoms, of which the `eased` ones have their rule's price, unless it is a fact."""

    def __init__(
        self, problem: Problem, eased: Collection[Atom], prices: Mapping[int, Soft]
    ) -> None:
        self._problem = problem
        self._rule_indices: dict[int, int] = {}  # by the key of the elastic rule
        priced = self._priced(frozenset(eased), prices)
        tallies = [tally for own in (problem.atoms | priced).values() for tally in own]
        self.lowered = lower_tallies(problem.ward, problem.domains, tallies)
        self.flat = self.lowered.flat()
        objective = self.lowered.objectives[1]
        self.costs = [(self._atom_of(origin), cost) for origin, cost in objective.costs]
        self.flat.costs = [cost for _, cost in self.costs]
        self.always_broken = set(map(self._atom_of, objective.unavoidable))

    def _priced(self, eased: frozenset[Atom], prices: Mapping[int, Soft]) -> Atoms:
        problem, lowerer = self._problem, Lowerer(self._problem.ward)
        priced: Atoms = {}
        for index in sorted(rules_of(eased)):
            rule = elastic(problem.ward.rules[index], prices[index])
            if rule is None:
                continue
            self._rule_indices[rule.key] = index
            own: Atoms = defaultdict(list)
            for tally in lowerer.for_rule(rule):
                own[Atom(index, False, *tally.origin[1:])].append(tally)
            for atom in problem.of_rules({index}):
                if atom in eased or problem.is_indivisible(index):
                    priced[atom] = own[atom]
        return priced

    def _atom_of(self, origin: Origin) -> Atom:
        return Atom(self._rule_indices[origin.rule_key], False, origin.nurse, origin.day)

    def broken(self, true: set[int]) -> Iterator[Atom]:
        """The atoms that a solution breaks."""
        loosened = {each.slack: each for each in self.flat.constraints if each.slack is not None}

        def is_paid(cost: Cost) -> bool:
            if cost.literal is None:
                return loosened[cost.slack or 0].miss(true) > 0
            return (abs(cost.literal) in true) == (cost.literal > 0)

        yield from self.always_broken
        yield from (atom for atom, cost in self.costs if is_paid(cost))


class Trial(NamedTuple):
    """A question for CP-SAT: how little need these atoms be broken, if all others hold?"""

    eased: Collection[Atom]
    patience: float  # seconds to wait for a better roster
    start: Breach | Roster | None = None  # a roster to begin from
    open_places: Collection[Place] | None = None  # every other cell stays as in `start`, a Breach
    largest_miss: Mapping[int, int] = {}  # by rule: keep its misses even, and this small
    free_miss: Mapping[int, int | None] = {}  # by rule: its misses are free, up to this size


def least_breach(problem: Problem, trial: Trial, deadline: float) -> Breach | None:
    """Answer a trial as well as time allows. None if no roster is found."""
    whole, start = problem, trial.start
    roster = start.roster if isinstance(start, Breach) else start
    unpriced: set[Atom] = set()  # they may be broken, and the model does not tell
    if isinstance(start, Breach) and trial.open_places is not None:
        problem = _neighbourhood(problem, start, trial.open_places, trial.eased)
        unpriced = {atom for atom in start.atoms if atom not in problem.atoms}
    weights = _unit_weights(problem, rules_of(trial.eased))
    prices = {index: Soft(weight) for index, weight in weights.items()}
    for index, units in trial.largest_miss.items():
        rule = whole.ward.rules[index]
        is_plain_sum = isinstance(rule.statement, Count | Staff | Total) and rule.soft is None
        prices[index] = Soft(weights[index], units, "squared" if is_plain_sum else "linear")
    for index, limit in trial.free_miss.items():
        prices[index] = Soft(0, limit)
    unpriced.update(problem.of_rules(trial.free_miss))
    model, outcome = ElasticModel(problem, trial.eased, prices), Outcome()
    hint = model.lowered.variables.literals_of(roster) if roster else ()
    # The ward is impossible, so no roster costs less than 1.
    options = Options(
        deadline, QUESTION_THREADS, hint=hint, is_question=True, floor=1, patience=trial.patience
    )
    cpsat.solve(model.flat, options, outcome)
    if outcome.true is None:
        return None
    found = model.lowered.variables.roster(outcome.true)
    breach = breach_of(whole, found, {*model.broken(outcome.true), *unpriced})
    return breach._replace(is_optimal=outcome.low >= model.flat.penalty(outcome.true))


def _neighbourhood(
    problem: Problem, start: Breach, open_places: Collection[Place], eased: Collection[Atom]
) -> Problem:
    """Fix the cells that are not open, and leave out the atoms that this settles as they are."""
    domains: Domains = dict(problem.domains)
    for name, line in start.roster.items():
        for day, code in enumerate(line):
            if (name, day) not in open_places:
                domains[name, day] = frozenset({code})
    kept = (
        atom
        for atom in problem.atoms
        if (atom in start.atoms and atom not in eased)
        or problem.is_indivisible(atom.rule_index)
        or not problem.places(atom).isdisjoint(open_places)
    )
    return problem.only(kept)._replace(domains=domains)
