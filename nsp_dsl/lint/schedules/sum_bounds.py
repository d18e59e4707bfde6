"""What a nurse's counts imply for each other: 9 days off in 30 leaves 21 at most for the rest.

Only her hard sums are used here, and not her rules on sequences. Each end of a band is a linear
constraint, `sum of table[day, her shift that day] <= limit`.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from nsp_dsl.lowering.automaton import Bools, Floats, Ints
from nsp_dsl.lowering.schedules import ScheduleSum

_ROUNDS = 4
_NOISE = 1e-6
_ROUNDING = 1e-12  # relative to the size of the terms that a bound was added up from


def ruled_out(allowed: Bools, sums: list[ScheduleSum]) -> Bools:
    """Find the cells that would break one of these hard sums, whatever the other days hold.

    This is one round of bounds propagation.
    """
    barred = np.zeros_like(allowed)
    for schedule_sum in sums:
        for table, limit in constraints(schedule_sum):
            barred |= over_limit(allowed, table, limit)
    return barred


def over_limit(allowed: Bools, table: Floats, limit: float) -> Bools:
    """Find the cells that would break one constraint, whatever the other days hold."""
    least = least_by_day(allowed, table)
    slack = limit - least.sum()
    if slack < 0:  # it is better reported as a sum, with its figures
        return np.zeros_like(allowed)
    barred: Bools = table - least[:, None] > slack
    return barred


def least_by_day(allowed: Bools, table: Floats) -> Floats:
    least: Floats = np.where(allowed, table, table.max()).min(axis=1)
    return least


def constraints(schedule_sum: ScheduleSum) -> Iterator[tuple[Floats, float]]:
    """Yield each end of the band as a table and a limit. A sum of longer patterns gives none."""
    if schedule_sum.longer:
        return
    tally, table = schedule_sum.tally, schedule_sum.table.astype(np.float64)
    if tally.high is not None:
        yield table, tally.high - schedule_sum.constant
    if tally.low is not None:
        yield -table, schedule_sum.constant - tally.low


def upper_bounds(allowed: Bools, sums: list[ScheduleSum], objectives: Floats) -> Floats:
    """Bound each objective's total from above. `objectives` is by objective, day and code.

    This is a Lagrangian bound. For any multiplier m >= 0, a schedule that keeps a constraint has

        total <= m * limit + sum over days of (max over codes of (objective - m * table))

    The multipliers are raised greedily: in each round, that of the constraint which helps most.
    """
    tables, limits = _steps(sums, allowed.shape)
    days, repeats = _distinct_days(np.concatenate([allowed[None], tables, objectives]))
    tables = tables[:, days]
    reduced = np.where(allowed, objectives, -np.inf)[:, days]

    multiplier = np.abs(objectives).max(axis=(1, 2))  # by how much a step raises it
    every_objective = np.arange(len(objectives))
    constant, magnitude = np.zeros(len(objectives)), np.zeros(len(objectives))
    step_magnitudes = np.abs(tables).max(axis=2) @ repeats + np.abs(limits)
    tie_break = np.zeros(len(limits))
    tie_break[0] = _NOISE  # towards the step that changes nothing
    for _ in range(_ROUNDS):
        tried = reduced[:, None] - multiplier[:, None, None, None] * tables
        bounds = tried.max(axis=3) @ repeats + multiplier[:, None] * limits + constant[:, None]
        choice = (bounds - tie_break).argmin(axis=1)
        reduced = tried[every_objective, choice]
        constant += multiplier * limits[choice]
        magnitude += multiplier * step_magnitudes[choice]
        if not choice.any():
            break
    best = bounds[every_objective, choice]
    # Totals are integers. The margin keeps floating-point error from rounding a bound too low.
    rounded: Floats = np.floor(best + _NOISE + _ROUNDING * (np.abs(best) + magnitude))
    return rounded


def _distinct_days(tables: Floats) -> tuple[list[int], Ints]:
    """Pick one of each set of days on which all the tables agree, and count the days in it."""
    alike: dict[bytes, list[int]] = defaultdict(list)
    for day, values in enumerate(tables.transpose(1, 0, 2)):
        alike[values.tobytes()].append(day)
    return [days[0] for days in alike.values()], np.array([len(days) for days in alike.values()])


def _steps(sums: list[ScheduleSum], shape: tuple[int, ...]) -> tuple[Floats, Floats]:
    """List the constraints whose multipliers may be raised, as their tables and their limits.

    The first is 0 <= 0. A rule's windows are added into one, and scaled so that a cell weighs 1.
    """
    by_rule: dict[tuple[int, bool], tuple[Floats, float]] = {}
    for schedule_sum in sums:
        for table, limit in constraints(schedule_sum):
            if limit < table.max(axis=1).sum():  # else it cannot bind
                is_cap = bool(table.sum() > 0)
                key = (schedule_sum.tally.origin.rule_key, is_cap)
                table_so_far, limit_so_far = by_rule.get(key, (np.zeros(shape), 0.0))
                by_rule[key] = (table_so_far + table, limit_so_far + limit)
    steps, caps = [(np.zeros(shape), 0.0)], []
    for (_, is_cap), (table, limit) in by_rule.items():
        weights = np.unique(np.abs(table[table != 0]))
        for weight in {*weights[:2], *weights[-1:]}:  # the two smallest and the largest
            steps.append((table / weight, limit / weight))
        if is_cap and list(weights) == [1]:
            caps.append((table, limit))
    if len(caps) > 1:  # caps on different shifts may bind only together
        joint_table = np.sum([table for table, _ in caps], axis=0)
        steps.append((joint_table, sum(limit for _, limit in caps)))
    return np.array([table for table, _ in steps]), np.array([limit for _, limit in steps])
