"""Automata for the rules that are not a few patterns, and their product with a nurse's graph.

As patterns, "some day of each of four weekends" would be sixteen, and the matcher would keep apart
histories that differ only in which day it was. These automata remember only what still matters.
"""

from collections.abc import Callable, Hashable, Sequence
from math import inf
from typing import TypeVar

import numpy as np

from nsp_dsl.columns.penalties import Aim, require_small
from nsp_dsl.lowering.automaton import (
    COST,
    Graph,
    Layer,
    TooManyStatesError,
    distinct,
    minimised_graph,
)
from nsp_dsl.lowering.lieu import possible_days
from nsp_dsl.lowering.tally import Cell, Fails, Term, cells_in
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.lowering.weekend_runs import lower_weekend_runs
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import After, Rule, Soft, WeekendRuns

State = TypeVar("State", bound=Hashable)
Step = Callable[[State, int, str], tuple[State, float]]
"""From a state, a day and its code, to the next state and what that day costs."""
_OpenTerms = frozenset[tuple[int, Term]]


def automaton_for(ward: Ward, rule: Rule, timeline: Timeline, aim: Aim, most_states: int) -> Graph:
    """Build the graph of one nurse's schedules under just this rule."""
    statement, history = rule.statement, timeline.nurse.history
    if isinstance(statement, WeekendRuns):
        tallies = list(lower_weekend_runs(ward.period, rule, timeline, statement))
        prices = [_price(tally.soft, aim) for tally in tallies]
        step = _following_terms([tally.terms[0] for tally in tallies], prices)
        none_open: _OpenTerms = frozenset()
        return _unrolled(ward, history, none_open, step, most_states)
    assert isinstance(statement, After)
    queue = _following_queue(rule, timeline, statement, _price(rule.soft, aim))
    none_waiting: tuple[int, ...] = ()
    return _unrolled(ward, history, none_waiting, queue, most_states)


def _price(soft: Soft | None, aim: Aim) -> float:
    """What a violation of one unit costs; infinite if it is forbidden."""
    if soft is None or soft.up_to == 0:
        return inf
    price = soft.price(1) if soft.priority == aim.priority else 0
    if price >= aim.ceiling:
        return inf
    require_small(price)
    return price


def _following_terms(terms: list[Term], prices: list[float]) -> Step[_OpenTerms]:
    """Charge for each term that comes true. A state holds what is left of those under way.

    A term is charged on the period's first day at the earliest, as the history's days cost nothing.
    """
    starting: dict[int, list[tuple[int, Term]]] = {}
    for index, term in enumerate(terms):
        first_day = min((cell.day for cell in cells_in(term)), default=0)
        starting.setdefault(first_day, []).append((index, term))

    def step(state: _OpenTerms, day: int, code: str) -> tuple[_OpenTerms, float]:
        left, cost = set(), 0.0
        for index, term in (*state, *starting.get(day, ())):
            rest = _derivative(term, day, code)
            if rest == () and day >= 0:
                cost += prices[index]
            elif rest is not None:
                left.add((index, rest))
        return frozenset(left), cost

    return step


def _derivative(term: Term, day: int, code: str) -> Term | None:
    """Give what must still hold for a term to be true, given this day; None if it is false."""
    rest: list[Cell | Fails] = []
    for factor in term:
        if isinstance(factor, Fails):
            inner = _derivative(factor.term, day, code)
            if inner == ():
                return None
            if inner is not None:
                rest.append(Fails(inner))
            continue
        assert isinstance(factor, Cell)
        if factor.day != day:
            rest.append(factor)
        elif code not in factor.shifts:
            return None
    return tuple(rest)


def _following_queue(
    rule: Rule, timeline: Timeline, after: After, price: float
) -> Step[tuple[int, ...]]:
    """Serve the triggers of a `one for one` rule, oldest first. A state holds those that wait."""
    (trigger,), (required,) = after.trigger, after.required.pattern
    days_for = possible_days(rule, timeline, after)

    def step(waiting: tuple[int, ...], day: int, code: str) -> tuple[tuple[int, ...], float]:
        if day not in timeline.known:
            return waiting, 0
        if waiting and day in days_for[waiting[0]] and code in required:
            waiting = waiting[1:]
        if day in days_for and code in trigger:
            waiting = (*waiting, day)
        if day < 0 and day != timeline.known[-1]:
            return waiting, 0  # those of the history that could not be served are left out
        left = tuple(start for start in waiting if max(days_for[start], default=day) > day)
        unserved = len(waiting) - len(left)
        if day == timeline.known[-1]:  # the unknown days serve all whom they can
            taken = day
            for start in left:
                free = next((later for later in days_for[start] if later > taken), None)
                unserved, taken = unserved + (free is None), taken if free is None else free
            left = ()
        return left, unserved * price if unserved else 0

    return step


def _unrolled(
    ward: Ward, history: Sequence[str], start: State, step: Step[State], most_states: int
) -> Graph:
    for day, code in enumerate(history, -len(history)):
        start, _ = step(start, day, code)
    states, layers = [start], []
    for day in ward.period.days:
        numbers: dict[State, int] = {}
        target = np.full((len(states), len(ward.codes)), -1)
        emits = np.zeros((*target.shape, 1), dtype=np.int64)
        for number, state in enumerate(states):
            for index, code in enumerate(ward.codes):
                following, cost = step(state, day, code)
                if cost < inf:
                    target[number, index] = numbers.setdefault(following, len(numbers))
                    emits[number, index, COST] = cost
        if len(numbers) > most_states:
            raise TooManyStatesError
        states = list(numbers)
        layers.append(Layer(target, emits, len(states)))
    return minimised_graph(layers, {(): 0})


def product(graph: Graph, automaton: Graph, most_states: int) -> Graph:
    """Build the graph of the schedules that both allow, at the sum of their costs."""
    starts = sorted(set(graph.starts.values()))
    pairs = np.array([(start, automaton.starts[()]) for start in starts], dtype=np.int64)
    layers = []
    for _ in range(graph.days):
        own, other = graph.target[pairs[:, 0]], automaton.target[pairs[:, 1]]
        emits = graph.emits[pairs[:, 0]]
        emits[:, :, COST] += automaton.emits[pairs[:, 1], :, COST]
        is_allowed = (own >= 0) & (other >= 0)
        reached = np.stack([own[is_allowed], other[is_allowed]], axis=1)
        representatives, numbers = distinct(reached)
        if len(representatives) > most_states:
            raise TooManyStatesError
        pairs = reached[representatives]
        target = np.full(own.shape, -1)
        target[is_allowed] = numbers
        layers.append(Layer(target, emits, len(pairs)))
    first_states = {history: starts.index(node) for history, node in graph.starts.items()}
    return minimised_graph(layers, first_states)
