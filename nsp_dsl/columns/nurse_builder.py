"""Builds each nurse's `NurseModel` from her own rules.

A rule that does not fit is left out. That is a relaxation, so bounds stay valid.
"""

from collections import defaultdict
from collections.abc import Hashable
from contextlib import suppress

import numpy as np

from nsp_dsl.columns.automata import automaton_for, product
from nsp_dsl.columns.fold import NO_CHANNEL, Resource, folded
from nsp_dsl.columns.nurse import NurseModel
from nsp_dsl.columns.penalties import Aim, penalty_table, require_small
from nsp_dsl.columns.pricing_kernels import Network
from nsp_dsl.lowering.automaton import Bools, Floats, Graph, Ints, TooManyStatesError
from nsp_dsl.lowering.domains import given_domains
from nsp_dsl.lowering.schedules import Codes, NurseRules, ScheduleSum, Shape, graph_for, shape_of
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Rule

# Pricing takes time in proportion to the nodes of a day, and memory to the totals of a resource.
_MOST_STATES, _MOST_FOLDED_STATES = 4000, 5000
_MOST_AUTOMATON_STATES = 500
_MOST_TOTALS = 20_000
_FOLDED_SPANS = (2, 9, 16)  # days: a weekend, then a week and a fortnight with some to spare
_NEARLY_THE_PERIOD = 4  # days short of it; so long a resource is cheaper to follow than to fold


class NurseBuilder:
    """Builds `models`, one for each nurse. `is_exact` tells whether no rule was left out.

    Raises `TooManyStatesError` if the rules on the order of shifts alone are too intricate.
    """

    def __init__(self, ward: Ward, nurses: list[NurseRules], aim: Aim) -> None:
        self._ward, self._aim, self._codes = ward, aim, Codes(ward)
        self._given = given_domains(ward)
        # Nurses with like rules share their graphs, and so the work on those graphs.
        self._folds: dict[Hashable, Graph | None] = {}
        self._products: dict[Hashable, Graph | None] = {}
        self._padded_emits: dict[Graph, Ints] = {}
        self.is_exact = all(rules.is_complete for rules in nurses)
        graphs = self._graphs(nurses)
        self.models = [self._build(rules, graphs[rules.nurse.name]) for rules in nurses]

    def _graphs(self, nurses: list[NurseRules]) -> dict[str, Graph]:
        """Each nurse's graph, by her name."""
        alike: dict[Shape, list[NurseRules]] = defaultdict(list)
        for rules in nurses:
            alike[shape_of(rules)].append(rules)
        graphs: dict[str, Graph] = {}
        for group in alike.values():
            require_small(_heaviest_match(group[0], self._aim))
            graph = graph_for(self._ward, group, *self._aim, _MOST_STATES)
            graphs |= dict.fromkeys((rules.nurse.name for rules in group), graph)
        return graphs

    def _build(self, rules: NurseRules, graph: Graph) -> NurseModel:
        allowed, costs = self._cell_costs(rules)
        resources = []
        for resource in self._build_resources(rules):
            if _bars_its_cells(resource):
                allowed &= resource.usage == 0
            elif resource.penalties.any():
                resources.append(resource)
        graph, resources = self._fold(graph, _merged(resources))
        for rule in rules.automata:
            graph = self._with_automaton(graph, rule, Timeline(self._ward, rules.nurse))
        return NurseModel(self._network(graph, rules, resources), allowed, costs)

    def _cell_costs(self, rules: NurseRules) -> tuple[Bools, Floats]:
        """Which cells she may have, and what her requests make each cost; by day and code."""
        allowed = self._codes.allowed(self._given, rules.nurse.name)
        costs = np.zeros(allowed.shape)
        for _, cell, soft in rules.cells:
            if soft is None or soft.priority == self._aim.priority:
                costs[cell.day, self._codes.mask(cell.shifts)] += soft.weight if soft else np.inf
        allowed &= costs < self._aim.ceiling
        costs[~allowed] = 0
        return allowed, costs

    def _build_resources(self, rules: NurseRules) -> list[Resource]:
        """A resource for each of her sums. One that does not fit makes the models inexact."""
        resources, last_channel = [], 0
        for schedule_sum in rules.sums:
            channel = NO_CHANNEL
            if schedule_sum.longer:  # `graph_for` numbers these channels in the same way
                last_channel += 1
                channel = last_channel
            resource = _as_resource(schedule_sum, channel, self._aim)
            if resource is None:
                self.is_exact = False
            else:
                resources.append(resource)
        return resources

    def _fold(self, graph: Graph, resources: list[Resource]) -> tuple[Graph, list[Resource]]:
        """Fold short resources into the graph, where it stays small. Gives those that are left.

        The shortest go first, since minimising the graph in between keeps it small.
        """
        for span in _FOLDED_SPANS:
            limit = min(span, self._ward.period.length - _NEARLY_THE_PERIOD)
            short = [resource for resource in resources if resource.span < limit]
            if not short:
                continue
            key = (graph, *((*_sum_key(one), one.penalties.tobytes()) for one in short))
            if key not in self._folds:
                self._folds[key] = None
                with suppress(TooManyStatesError):
                    self._folds[key] = folded(graph, short, _MOST_FOLDED_STATES)
            if expanded := self._folds[key]:
                graph = expanded
                resources = [resource for resource in resources if resource.span >= limit]
        return graph, resources

    def _with_automaton(self, graph: Graph, rule: Rule, timeline: Timeline) -> Graph:
        """Multiply a graph by a rule's automaton. If that is too large, the models are inexact."""
        days = (timeline.known, frozenset(timeline.booked.items()))
        key = (graph, rule.statement, rule.days, rule.soft, days, timeline.nurse.history)
        if key not in self._products:
            self._products[key] = None
            with suppress(TooManyStatesError):
                automaton = automaton_for(
                    self._ward, rule, timeline, self._aim, _MOST_AUTOMATON_STATES
                )
                self._products[key] = product(graph, automaton, _MOST_FOLDED_STATES)
        self.is_exact &= self._products[key] is not None
        return self._products[key] or graph

    def _network(self, graph: Graph, rules: NurseRules, resources: list[Resource]) -> Network:
        """Pack the graph and resources into arrays, with a dummy resource and a silent channel."""
        shape = (self._ward.period.length, len(self._ward.codes))
        dummy = Resource(np.zeros(shape, dtype=np.int64), NO_CHANNEL, np.zeros(1), 0, 0)
        resources = [*resources, dummy]
        if graph not in self._padded_emits:
            self._padded_emits[graph] = np.pad(graph.emits, ((0, 0), (0, 0), (0, 1)))
        silent_channel = graph.emits.shape[2]
        channels = np.array([resource.channel for resource in resources])
        tables = [resource.penalties for resource in resources]
        size = max(map(len, tables))
        return Network(
            first=graph.first,
            target=graph.target,
            emits=self._padded_emits[graph],
            start=graph.starts[rules.nurse.history],
            usage=np.array([resource.usage for resource in resources], dtype=np.int32),
            channels=np.where(channels == NO_CHANNEL, silent_channel, channels),
            penalties=np.array([np.pad(table, (0, size - len(table)), "edge") for table in tables]),
        )


def _heaviest_match(rules: NurseRules, aim: Aim) -> int:
    """The largest weight that goes onto the arcs of a nurse's graph."""
    weights = (
        soft.weight
        for _, sequence in rules.sequences
        for _, _, soft in sequence.matches
        if soft and soft.priority == aim.priority and soft.weight < aim.ceiling
    )
    return max(weights, default=0)


def _as_resource(schedule_sum: ScheduleSum, channel: int, aim: Aim) -> Resource | None:
    """Shift and scale a sum so that it grows from 0 in the fewest steps. None if it cannot."""
    least = schedule_sum.table.min(axis=1, keepdims=True)
    usage = schedule_sum.table - least
    pattern_weights = [weight for _, _, weight in schedule_sum.longer]
    # The graph emits the patterns' weights as they are, so a sum that has any is not scaled.
    unit = 1 if pattern_weights else int(np.gcd.reduce(usage, axis=None)) or 1
    most = (int(usage.max(axis=1).sum()) + sum(pattern_weights)) // unit
    if most > _MOST_TOTALS or min(pattern_weights, default=0) < 0:
        return None
    values = schedule_sum.constant + int(least.sum()) + unit * np.arange(most + 1)
    pattern_ends = (start + len(pattern) - 1 for pattern, start, _ in schedule_sum.longer)
    days = [*np.flatnonzero(usage.any(axis=1)), *pattern_ends]
    penalties = penalty_table(schedule_sum.tally, values, aim)
    first_day, last_day = int(min(days, default=0)), int(max(days, default=0))
    return Resource(usage // unit, channel, penalties, first_day, last_day)


def _bars_its_cells(resource: Resource) -> bool:
    """Whether it is a hard "at most 0" on cells, which needs no resource."""
    at_zero, above_zero = resource.penalties[0], resource.penalties[1:]
    return bool(resource.channel == NO_CHANNEL and at_zero == 0 and np.isinf(above_zero).all())


def _sum_key(resource: Resource) -> tuple[int, bytes]:
    """Equal for resources that add up the same thing."""
    return resource.channel, resource.usage.tobytes()


def _merged(resources: list[Resource]) -> list[Resource]:
    """Join limits on the same sum, such as a minimum and a maximum of hours, into one resource."""
    merged: list[Resource] = []
    position_of: dict[Hashable, int] = {}
    for resource in resources:
        position = position_of.setdefault(_sum_key(resource), len(merged))
        if position < len(merged) and _share_a_minimum(merged[position], resource):
            penalties = merged[position].penalties + resource.penalties
            merged[position] = resource._replace(penalties=penalties)
        else:
            merged.append(resource)
    return merged


def _share_a_minimum(one: Resource, other: Resource) -> bool:
    """If so, their joint penalties still fall and then rise, which pricing relies on."""
    joint = one.penalties + other.penalties
    return bool(joint.min() == one.penalties.min() + other.penalties.min())
