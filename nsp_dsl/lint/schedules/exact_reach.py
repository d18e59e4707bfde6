"""The least and the most that one of a nurse's sums can be, under all of her other hard rules.

`study` only bounds these, which is enough for a proof, but gives figures that cannot be worked out
by hand. This is an exact dynamic programme, whose states are a node of her graph and the running
totals of her other sums. It is slow, so it runs only to word a message.
"""

from collections.abc import Sequence
from operator import add
from typing import NamedTuple

import numpy as np

from nsp_dsl.lint.schedules.study import Range, days_of_sum
from nsp_dsl.lowering.automaton import Bools, Graph, TooManyStatesError
from nsp_dsl.lowering.schedules import ScheduleSum

_MOST_STEPS = 300_000  # arcs followed, times the sums along them; about a quarter of a second

_States = dict[tuple[int, tuple[int, ...]], Range]
"""The range of the sum so far, by node and by the totals of the other sums that are under way."""


class TrackedSum(NamedTuple):
    """A sum, and the graph's channel for its longer patterns if it has any."""

    schedule_sum: ScheduleSum
    channel: int | None

    def step(self, graph: Graph, day: int, node: int, code: int) -> int:
        """Return what the arc from `node` on `code` adds to the sum."""
        emitted = 0 if self.channel is None else graph.emits[node, code, self.channel]
        return int(self.schedule_sum.table[day, code] + emitted)

    def allows(self, total: int) -> bool:
        low, high = self.schedule_sum.tally.low, self.schedule_sum.tally.high
        return (low is None or total >= low) and (high is None or total <= high)


def exact_reach(
    graph: Graph, start: int, allowed: Bools, target: TrackedSum, others: Sequence[TrackedSum]
) -> Range | None:
    """Find the range of `target` over the schedules that keep the `others`; None if none does.

    Raises `TooManyStatesError` if that would take long.
    """
    spans = [days_of_sum(other.schedule_sum) for other in others]
    states: _States = {
        (start, ()): Range(target.schedule_sum.constant, target.schedule_sum.constant)
    }
    under_way: list[int] = []
    steps = 0
    for day, cells in enumerate(allowed):
        codes = np.flatnonzero(cells).tolist()
        starting = [index for index, span in enumerate(spans) if span.start == day]
        under_way += starting
        steps += len(states) * len(codes) * (1 + len(under_way))
        if steps > _MOST_STEPS:
            raise TooManyStatesError
        constants = tuple(others[index].schedule_sum.constant for index in starting)
        states = {(node, totals + constants): reach for (node, totals), reach in states.items()}
        sums = [others[index] for index in under_way]
        is_ending = [spans[index].stop == day + 1 for index in under_way]
        states = _close_sums(_advance(graph, states, day, codes, target, sums), sums, is_ending)
        under_way = [index for index in under_way if spans[index].stop > day + 1]
    return states.get((graph.end, ()))


def _advance(
    graph: Graph,
    states: _States,
    day: int,
    codes: list[int],
    target: TrackedSum,
    sums: list[TrackedSum],
) -> _States:
    """Follow every arc of one day from every state."""
    arcs = {
        node: [
            (
                int(graph.target[node, code]),
                target.step(graph, day, node, code),
                [other.step(graph, day, node, code) for other in sums],
            )
            for code in codes
            if graph.target[node, code] >= 0
        ]
        for node in {node for node, _ in states}
    }
    onward: _States = {}
    for (node, totals), (least, most) in states.items():
        for next_node, step, other_steps in arcs[node]:
            key = (next_node, tuple(map(add, totals, other_steps)))
            _widen(onward, key, least + step, most + step)
    return onward


def _close_sums(states: _States, sums: list[TrackedSum], is_ending: list[bool]) -> _States:
    """Drop the states in which a sum that ends today misses its band, and forget its total."""
    if not any(is_ending):
        return states
    kept: _States = {}
    for (node, totals), reach in states.items():
        if all(sums[index].allows(total) for index, total in enumerate(totals) if is_ending[index]):
            rest = tuple(total for index, total in enumerate(totals) if not is_ending[index])
            _widen(kept, (node, rest), *reach)
    return kept


def _widen(states: _States, key: tuple[int, tuple[int, ...]], least: int, most: int) -> None:
    """Widen a state's range to take in `least..most`."""
    old = states.get(key)
    states[key] = Range(min(least, old.least), max(most, old.most)) if old else Range(least, most)
