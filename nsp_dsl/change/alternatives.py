"""Alternative rosters that really differ.

They are found greedily. Each is the best roster of the ward with one more hard rule for every
earlier roster: a least Hamming distance from it. If none is that far, the distance is halved.
"""

import time
from dataclasses import replace
from fractions import Fraction
from functools import partial

from nsp_dsl.deadline import DeadlineError, run_until
from nsp_dsl.search.run import Settings, run
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import SolverError
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Result, Roster
from nsp_dsl.ward.rules import Average, Band, Part, Rule

_SHIFTS_PER_DIFFERENCE = 4  # at first, one cell must differ for every four shifts in the roster


def distance(one: Roster, other: Roster) -> int:
    """Count the cells in which two rosters differ."""
    pairs = (pair for name in one for pair in zip(one[name], other[name], strict=True))
    return sum(code != other_code for code, other_code in pairs)


def with_alternatives(ward: Ward, settings: Settings, wanted: int) -> Result:
    """Solve the ward, and attach alternatives until there are `wanted` rosters in all."""
    first = run(ward, _with_share_of_time(settings, wanted), ward)
    if first.roster is None:
        return first
    rosters, alternatives, latest = [first.roster], [], first
    shifts = sum(code != OFF for line in first.roster.values() for code in line)
    least_distance = max(1, shifts // _SHIFTS_PER_DIFFERENCE)
    while len(rosters) < wanted and least_distance > 0:
        if latest.interrupted or time.monotonic() >= settings.deadline:
            break
        try:
            apart = run_until(
                settings.deadline, partial(_apart_from, ward, rosters, least_distance)
            )
            latest = run(apart, _with_share_of_time(settings, wanted - len(rosters)), None)
        except DeadlineError:
            break
        except SolverError as error:  # the rosters so far are still good
            first = replace(first, notes=(*first.notes, str(error)))
            break
        first = replace(first, notes=tuple(dict.fromkeys((*first.notes, *latest.notes))))
        if latest.roster is None:
            least_distance //= 2
            continue
        nearest = min(distance(latest.roster, roster) for roster in rosters)
        alternatives.append(replace(_with_bounds_of(first, latest), distance=nearest))
        rosters.append(latest.roster)
        warnings = (
            replace(warning, message=f"in alternative {len(rosters)}, {warning.message}")
            for warning in latest.diagnostics
        )
        first = replace(first, diagnostics=(*first.diagnostics, *warnings))
    if len(rosters) < wanted:
        remark = f"Found {len(rosters)} of the {wanted} rosters that were asked for."
        first = replace(first, remarks=(*first.remarks, remark))
    return replace(first, alternatives=tuple(alternatives))


def _with_share_of_time(settings: Settings, solves_left: int) -> Settings:
    """Give the next solve an even share of the time that remains."""
    now = time.monotonic()
    return replace(settings, deadline=now + (settings.deadline - now) / solves_left)


def _with_bounds_of(first: Result, alternative: Result) -> Result:
    """Give an alternative the first result's bounds, as its own hold only among distant rosters."""
    is_best = first.status == "optimal" and alternative.levels == first.levels
    levels = tuple(
        replace(level, bound=first_level.bound)
        for level, first_level in zip(alternative.levels, first.levels, strict=True)
    )
    return replace(
        alternative,
        status="optimal" if is_best else "feasible",
        bound=first.bound,
        levels=levels,
        proved_by=first.proved_by if is_best else None,
    )


def _apart_from(ward: Ward, rosters: list[Roster], least_distance: int) -> Ward:
    """Make the ward whose rosters are at least this far from each of `rosters`."""
    distance_rules = (_distance_rule(ward, roster, least_distance) for roster in rosters)
    return replace(ward, rules=(*ward.rules, *distance_rules))


def _distance_rule(ward: Ward, roster: Roster, least_distance: int) -> Rule:
    """Make the hard rule that at least so many cells differ from `roster`.

    It is written as an average, the one statement that adds up over both nurses and days.
    """
    differences = tuple(
        Part(
            pattern=(ward.every - {code},),
            days=frozenset(day for day, held in enumerate(line) if held == code),
            nurses=frozenset({name}),
        )
        for name, line in roster.items()
        for code in dict.fromkeys(line)
    )
    period = ward.period
    present = sum(nurse.first <= period.end and period.start <= nurse.last for nurse in ward.nurses)
    return Rule(
        Average(differences, Band(Fraction(least_distance, max(1, present)))),
        nurses=tuple(roster),
        days=tuple(period.days),
        soft=None,
        span=Span("<alternatives>"),
        text="differ from an earlier roster",
    )
