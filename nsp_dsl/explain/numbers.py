"""Rules whose number is wrong, and the nearest number that gives a roster.

A number must move as far as the rule's largest miss. So that miss is made small, where a plan makes
the sum of the misses small.
"""

import time
from collections.abc import Callable, Collection, Iterable, Sequence
from math import ceil

from nsp_dsl.explain.atoms import Atom, Problem, rules_of
from nsp_dsl.explain.elastic import Breach, Trial
from nsp_dsl.ward import rules
from nsp_dsl.ward.results import Violation, hard_units

WithNumber = (
    rules.Staff
    | rules.Count
    | rules.Consecutive
    | rules.Interval
    | rules.Rest
    | rules.LongRest
    | rules.Balance
    | rules.Average
    | rules.Total
    | rules.WeekendRuns
)
_GROUP = 3  # nurses
_PATIENCE = 0.3  # seconds without a better roster


def wrong_numbers(problem: Problem, conflict: Collection[Atom], units: int) -> set[int]:
    """Select the rules with a number that are in a conflict for most of their nurses or days.

    So is a count that a whole group must pass, as the `units` that mend the conflict show.
    """
    wrong = set()
    for index in rules_of(conflict):
        statement = problem.ward.rules[index].statement
        if isinstance(statement, WithNumber):
            every = {atom.nurse or atom.day for atom in problem.of_rules({index})}
            colliding = {atom.nurse or atom.day for atom in conflict if atom.rule_index == index}
            is_one_day = len(colliding) == 1 and isinstance(next(iter(colliding)), int)
            is_most = 2 * len(colliding) > len(every) and not is_one_day
            is_of_group = isinstance(statement, rules.Count) and _GROUP <= len(colliding) <= units
            if is_most or is_of_group or problem.is_indivisible(index):
                wrong.add(index)
    return wrong


def misses_of(problem: Problem, rule_index: int, violations: Iterable[Violation]) -> list[int]:
    key = problem.ward.rules[rule_index].key
    return [hard_units(found) for found in violations if found.rule.key == key]


def even_miss(problem: Problem, rule_index: int, units: int) -> int:
    """The largest miss, if so many units are spread evenly over a rule's nurses and days."""
    places = 1 if problem.is_indivisible(rule_index) else len(problem.of_rules({rule_index}))
    return max(1, ceil(units / places))


def relative_move(violations: Sequence[Violation]) -> float:
    """How far a rule's number must move, as a share of the larger of the old and the new."""

    def share(violation: Violation) -> float:
        miss = hard_units(violation) * getattr(violation.rule.statement, "unit", 1)
        return miss / max(miss, float(violation.found) + (miss if violation.short else 0))

    return max(map(share, violations))


def nearest_number(
    problem: Problem,
    rule_index: int,
    guess: int,
    others: Collection[Atom],
    attempt: Callable[[Trial], Breach | None],
    deadline: float,
) -> Breach | None:
    """Find a roster whose largest miss of a rule is least, if it breaks only that and `others`.

    This is exponential search from the `guess`. An attempt that runs out of time counts as failed.
    """
    eased = {*others, *problem.of_rules({rule_index})}

    def within(limit: int | None) -> Breach | None:
        return attempt(Trial(eased, _PATIENCE, free_miss={rule_index: limit}))

    def largest_miss(breach: Breach) -> int:
        return max(misses_of(problem, rule_index, breach.violations), default=0)

    best = within(guess)
    too_small, step = 0 if best else guess, 1
    if not (best := best or within(None)):
        return None
    while too_small + 1 < (enough := largest_miss(best)):
        if time.monotonic() >= deadline:
            return None
        middle = (too_small + enough) // 2
        limit = min(middle, too_small + step) if too_small else max(middle, enough - step)
        found, step = within(limit), 2 * step
        if found and largest_miss(found) < enough:
            best = found
        else:
            too_small = limit
    # So far the misses were free, and some are needless.
    return attempt(Trial(eased, _PATIENCE, best, largest_miss={rule_index: enough})) or best
