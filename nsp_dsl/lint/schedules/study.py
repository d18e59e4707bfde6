"""Studies each nurse by herself: which cells she can have, and the range of each of her sums.

Her rules on sequences are followed exactly, as paths in a layered graph. Her sums are relaxed: they
are bounded one at a time, and by `sum_bounds`. So every answer errs on the side of "possible".
Nurses under the same rules share a graph, and are studied together.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from nsp_dsl.lint.schedules import paths, sum_bounds
from nsp_dsl.lint.schedules.crowding import Crowding, find_crowding
from nsp_dsl.lowering.automaton import Bools, Floats, Graph, Ints, TooManyStatesError
from nsp_dsl.lowering.schedules import (
    Codes,
    Matches,
    NurseRules,
    ScheduleSum,
    Shape,
    graph_for,
    shape_of,
)
from nsp_dsl.lowering.tally import hard_part
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Rule

MOST_STATES = 5000
_LARGEST_TOTAL = 62  # that a 64-bit set of totals can hold


class Range(NamedTuple):
    least: int
    most: int


@dataclass
class NurseStudy:
    """What is known of one nurse's schedules. Arrays are by day and code."""

    rules: NurseRules
    candidates: Bools  # the cells left before her sequence rules and history are applied
    allowed: Bools = field(init=False)  # the cells left after that
    dead_day: int | None = None  # the first day for which she can have no shift
    measure_ranges: list[Range] = field(default_factory=list)
    sum_ranges: list[Range] = field(default_factory=list)  # one for each of `rules.sums`
    # Hard sums whose band lies between two totals that she can have, and holds neither.
    jumped_over: list[ScheduleSum] = field(default_factory=list)
    crowding: Crowding | None = None
    hard_sums: dict[ScheduleSum, ScheduleSum] = field(init=False)

    def __post_init__(self) -> None:
        self.hard_sums = hard_sums_of(self.rules)

    def broken_sums(self) -> list[ScheduleSum]:
        """List the hard sums that no schedule can meet."""
        broken = []
        # With a dead day there are no ranges.
        for schedule_sum, (least, most) in zip(self.rules.sums, self.sum_ranges, strict=False):
            if hard := self.hard_sums.get(schedule_sum):
                low, high = hard.tally.low, hard.tally.high
                is_out = (low is not None and most < low) or (high is not None and least > high)
                if is_out or least > most or schedule_sum in self.jumped_over:
                    broken.append(hard)
        return broken

    @property
    def is_impossible(self) -> bool:
        """Whether it is proved that she has no schedule."""
        return self.dead_day is not None or bool(self.crowding or self.broken_sums())

    @property
    def has_ranges(self) -> bool:
        """Whether the ranges mean anything. With no schedule they can be any numbers."""
        return not self.is_impossible and all(least <= most for least, most in self.measure_ranges)


def hard_sums_of(own: NurseRules) -> dict[ScheduleSum, ScheduleSum]:
    """Give, for each of her sums that has a hard part, a copy with just that band."""
    return {
        schedule_sum: replace(schedule_sum, tally=hard)
        for schedule_sum in own.sums
        if (hard := hard_part(schedule_sum.tally))
    }


def days_of_sum(schedule_sum: ScheduleSum) -> range:
    """Give the days from the first to the last that adds to a sum."""
    days = np.flatnonzero(schedule_sum.table.any(axis=1)).tolist()
    days += [start + len(pattern) - 1 for pattern, start, _ in schedule_sum.longer]
    return range(min(days, default=0), max(days, default=0) + 1)


def looks_back(schedule_sum: ScheduleSum) -> bool:
    """Tell whether a sum's window, or one of its patterns, starts before the period."""
    starts = [schedule_sum.tally.origin.day or 0, *(start for _, start, _ in schedule_sum.longer)]
    return min(starts) < 0


def is_firm(rule: Rule) -> bool:
    """Tell whether the rule has a hard part: it is hard, or `soft up to` some amount."""
    return rule.soft is None or rule.soft.up_to is not None


def firm_rules_in(own: NurseRules) -> list[Rule]:
    """List those of her lowered rules that have a hard part."""
    every = [
        *(schedule_sum.tally.origin.rule for schedule_sum in own.sums),
        *(rule for rule, _, _ in own.cells),
        *(rule for rule, _ in own.sequences),
    ]
    return list({rule.key: rule for rule in every if rule and is_firm(rule)}.values())


def study_nurses(
    ward: Ward, rules_by_nurse: list[NurseRules], given: list[Bools], measures: Ints
) -> list[NurseStudy]:
    """Study each nurse under her rules.

    `given` holds each one's cells before any rule. `measures` are further sums to find the ranges
    of, each as a weight by code.
    """
    codes, studies = Codes(ward), []
    alike: dict[Shape, list[NurseStudy]] = defaultdict(list)
    for rules, cells in zip(rules_by_nurse, given, strict=True):
        study = NurseStudy(rules, without_banned_cells(cells, rules, codes))
        if study.candidates.any(axis=1).all():
            hard_sums = list(study.hard_sums.values())
            study.candidates &= ~sum_bounds.ruled_out(study.candidates, hard_sums)
        studies.append(study)
        alike[shape_of(rules)].append(study)
    for group in alike.values():
        _study_group(ward, group, measures)
    return studies


def without_banned_cells(cells: Bools, rules: NurseRules, codes: Codes) -> Bools:
    """Copy her cells, less those that a hard rule on a single cell rules out."""
    cells = cells.copy()
    for _, cell, soft in rules.cells:
        if soft is None:
            cells[cell.day] &= ~codes.mask(cell.shifts)
    return cells


def _study_group(ward: Ward, group: list[NurseStudy], measures: Ints) -> None:
    """Fill in the studies of nurses who share a graph."""
    graph = _build_graph(ward, group)
    starts = [_start(graph, study) for study in group]
    candidates = np.array([study.candidates for study in group])
    cells, furthest = paths.usable_cells(graph, starts, candidates)
    for study, allowed, day in zip(group, cells, furthest, strict=True):
        study.allowed = allowed
        study.dead_day = int(day) if day < ward.period.length else None
    with_path = [study for study in group if study.dead_day is None]
    if with_path:
        _fill_ranges(graph, with_path, measures)
        _fill_jumped_over(graph, with_path)
    for study in with_path:
        hard_sums = study.hard_sums.values()
        study.crowding = find_crowding(graph, _start(graph, study), study.allowed, hard_sums)


def _start(graph: Graph, study: NurseStudy) -> int:
    """Return the node that her history leads to."""
    return graph.starts[study.rules.nurse.history]


def _build_graph(ward: Ward, group: list[NurseStudy]) -> Graph:
    """Build the group's graph, giving up rules until it is small enough.

    The sequence rules with the longest patterns go first. If that is not enough, the sums of longer
    patterns are taken out of the studies.
    """

    def longest_pattern(matches: Matches) -> int:
        return max((len(match.pattern) for match in matches.matches), default=0)

    alike = [study.rules for study in group]
    while True:
        try:
            return graph_for(ward, alike, None, 0, MOST_STATES)
        except TooManyStatesError:
            if not alike[0].sequences:
                for study in group:
                    plain_sums = [kept for kept in study.rules.sums if not kept.longer]
                    study.rules = replace(study.rules, sums=plain_sums)
                alike = [study.rules for study in group]
            # The graph takes its patterns from the first nurse.
            by_length = sorted(alike[0].sequences, key=lambda pair: longest_pattern(pair[1]))
            alike[0] = replace(alike[0], sequences=by_length[:-1])


class _Objectives(NamedTuple):
    """What to maximise for one nurse: her measures and sums, and then the negative of each."""

    weights: Floats  # by objective, day and code
    channels: Ints  # the graph's channel for its longer patterns; 0 if it has none
    signs: Ints
    is_plain: Bools  # it covers the whole period, and has no longer patterns


def _objectives(study: NurseStudy, measures: Ints) -> _Objectives:
    shape, sums = study.allowed.shape, study.rules.sums
    tables = np.array(
        [
            *(np.broadcast_to(measure, shape) for measure in measures),
            *(schedule_sum.table for schedule_sum in sums),
        ]
    )
    has_longer, has_window = np.zeros((2, len(tables)), dtype=bool)
    for index, schedule_sum in enumerate(sums, len(measures)):
        has_longer[index] = bool(schedule_sum.longer)
        has_window[index] = schedule_sum.tally.origin.day is not None
    return _Objectives(
        weights=np.concatenate([tables, -tables]).reshape(-1, *shape).astype(float),
        channels=np.tile(np.where(has_longer, np.cumsum(has_longer), 0), 2),
        signs=np.repeat([1, -1], len(tables)),
        is_plain=np.tile(~has_longer & ~has_window, 2),
    )


def _fill_ranges(graph: Graph, group: list[NurseStudy], measures: Ints) -> None:
    """Bound every measure and sum by its longest path, and more tightly by her other sums."""
    asked = [(study, _objectives(study, measures)) for study in group]
    starts, weights = [], []
    for study, objectives in asked:
        starts += [_start(graph, study)] * len(objectives.weights)
        # With `candidates` in place of `allowed`, more nurses have equal objectives to share.
        weights.append(np.where(study.candidates, objectives.weights, -np.inf))
    if not starts:
        return
    lengths = paths.longest_paths(
        graph,
        starts,
        np.concatenate(weights).transpose(1, 2, 0),
        np.concatenate([objectives.channels for _, objectives in asked]),
        np.concatenate([objectives.signs for _, objectives in asked]),
    )
    for study, objectives in asked:
        count, is_plain = len(objectives.weights), objectives.is_plain
        best, lengths = lengths[:count], lengths[count:]
        if study.hard_sums and is_plain.any():
            hard_sums = list(study.hard_sums.values())
            bounds = sum_bounds.upper_bounds(study.allowed, hard_sums, objectives.weights[is_plain])
            best[is_plain] = np.minimum(best[is_plain], bounds)
        constants = [0] * len(measures) + [own_sum.constant for own_sum in study.rules.sums]
        ranges = [
            Range(constant - int(most_of_negative), constant + int(most))
            for constant, most, most_of_negative in zip(
                constants, *best.reshape(2, -1), strict=True
            )
        ]
        study.measure_ranges, study.sum_ranges = ranges[: len(measures)], ranges[len(measures) :]


def _fill_jumped_over(graph: Graph, group: list[NurseStudy]) -> None:
    """Find the narrow bands that hold no total of any path: nights in pairs never add up to 3."""
    narrow = [
        (study, schedule_sum, band)
        for study in group
        for schedule_sum, hard in study.hard_sums.items()
        if (band := _narrow_band(hard)) is not None
    ]
    if not narrow:
        return
    reachable = paths.reachable_totals(
        graph,
        [_start(graph, study) for study, _, _ in narrow],
        np.stack([schedule_sum.table for _, schedule_sum, _ in narrow], axis=2),
        np.stack([study.allowed for study, _, _ in narrow], axis=2),
    )
    for (study, schedule_sum, band), bits in zip(narrow, reachable, strict=True):
        if not any((bits >> total) & 1 for total in band):
            study.jumped_over.append(schedule_sum)


def _narrow_band(hard: ScheduleSum) -> range | None:
    """Give the table's totals that meet the band, if they are two at most and can be searched."""
    low, high = hard.tally.low, hard.tally.high
    if low is None or high is None or high - low >= 2 or hard.longer:
        return None
    if hard.table.min() < 0 or hard.table.max(axis=1).sum() > _LARGEST_TOTAL:
        return None
    return range(max(0, low - hard.constant), high - hard.constant + 1)
