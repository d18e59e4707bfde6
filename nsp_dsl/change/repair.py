"""Repair: the nearest roster that keeps the hard rules, with the days before a given one fixed.

This is a minimal perturbation problem. It is solved as a ward of the remaining days, with further
priorities above the ward's own. In order, it minimises:

1. the units by which hard rules are broken, if they may be relaxed, by hard priority;
2. the number of violations that stand on account of an absence;
3. the number of changed cells;
4. the ward's own penalties.

The second and third share a priority. Alone, the second would lead far from the posted roster.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from nsp_dsl.change.absences import Absence, DayAway, absences, is_given
from nsp_dsl.change.cycles import refuse_if_cyclic
from nsp_dsl.change.easing import eased, prices
from nsp_dsl.change.excuses import Excuse, excuses, with_absences
from nsp_dsl.change.remainder import remainder
from nsp_dsl.change.remarks import repair_remarks, standby_remarks
from nsp_dsl.check.score import score
from nsp_dsl.explain.relax import marked_as_relaxed, relaxed, solve_relaxed
from nsp_dsl.explain.run import explain_result
from nsp_dsl.lint.overlaps import with_overlaps
from nsp_dsl.search.run import Settings, run
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import (
    Change,
    Conflict,
    Explanation,
    Fix,
    Level,
    Member,
    Result,
    Roster,
    Score,
    Violation,
    total_bound,
)
from nsp_dsl.ward.rules import Assign, Avoid, Rule, Soft
from nsp_dsl.ward.trials import MAKE_UP, POSTED_ROSTER


@dataclass(frozen=True)
class Repair:
    """The repair of a roster that has been posted."""

    ward: Ward
    posted: Roster
    first: int  # the first day that may change
    make_up: int = MAKE_UP  # a nurse who misses more shifts than this makes up none

    def __post_init__(self) -> None:
        refuse_if_cyclic(self.ward)

    def solve(self, settings: Settings, relax: bool = False) -> Result:
        """Find the repair. With `relax`, hard rules may break, except for the facts."""
        if self._request_too_late:
            dates = self.ward.period.dates
            refuted = Result("infeasible", settings.solver, 0, dates, None, None, None)
            return replace(refuted, proved_by="lint", changes=())
        problem = self.problem(relax)
        # Where nobody else has to move, the search should not have to find that out.
        uncovered = with_absences(self.posted, self._absences)
        start = {name: line[self.first :] for name, line in uncovered.items()}
        if score(problem, start).valid:
            settings = replace(settings, start=start)
        if relax:
            solved = solve_relaxed(self._remainder, settings, self._breaking_priority, self._prices)
        else:
            solved = run(problem, settings, linted=None)
        return with_overlaps(self.ward, self._for_whole_period(solved))

    def problem(self, relax: bool = False) -> Ward:
        """Make the ward whose best roster is the repair's remaining days."""
        ward = relaxed(self._remainder, self._breaking_priority) if relax else self._remainder
        return replace(ward, rules=(*ward.rules, *self._prices))

    @property
    def _prices(self) -> tuple[Rule, ...]:
        return (*self._prices_of_excuses(), *self._prices_of_changes())

    def explain(self, result: Result, deadline: float) -> Explanation:
        """Explain why there is no repair."""
        if late := self._request_too_late:
            conflict = self._conflict_with_the_past(late)
            return Explanation(result, conflict, conflicts=(conflict,), complete=True)
        found = explain_result(self._remainder, result, deadline)

        def joined(fixes: Iterable[Fix]) -> tuple[Fix, ...]:
            return tuple(replace(fix, roster=self._joined(fix.roster)) for fix in fixes)

        conflicts = tuple(replace(each, fixes=joined(each.fixes)) for each in found.conflicts)
        return replace(
            found,
            conflict=conflicts[0] if conflicts else None,
            conflicts=conflicts,
            fixes=joined(found.fixes),
            plan=found.plan and joined([found.plan])[0],
        )

    @cached_property
    def _remainder(self) -> Ward:
        """The open days, under rules that allow what the absences have broken."""
        facts = {rule.key for away in self._certain_days() for rule in away.rules}
        rules: list[Rule] = []
        for rule in self.ward.rules:
            own = [excuse for excuse in self.excuses if excuse.violation.rule is rule]
            is_fact = is_given(rule) or rule.key in facts
            rules += eased(replace(rule, is_fact=True) if is_fact else rule, own, self.ward)
        return remainder(replace(self.ward, rules=tuple(rules)), self.posted, self.first)

    @cached_property
    def _absences(self) -> list[Absence]:
        return absences(self.ward, self.posted, self.first)

    @cached_property
    def excuses(self) -> list[Excuse]:
        """The hard violations that may stand, on account of an absence."""
        return excuses(self.ward, self.posted, self.first, self._absences, self.make_up)

    def _certain_days(self) -> Iterator[DayAway]:
        """Yield the days away that are more than a day off that was asked for and planned.

        They are news to the roster, or she is away already, or a broken rule stands on them.
        """
        for absence in self._absences:
            is_under_way = min(absence.days) < self.first <= max(absence.days)
            yield from (
                absence.days[day] for day in absence.days if is_under_way or day in absence.new_days
            )
        for excuse in self.excuses:
            for absence in excuse.absences:
                yield from absence.days.values()

    @property
    def _changing_priority(self) -> int:
        return self.ward.priorities[0] + 1

    @property
    def _breaking_priority(self) -> int:
        return self.ward.priorities[0] + 2

    def _prices_of_excuses(self) -> tuple[Rule, ...]:
        """Make rules that cost more than any number of changes, for each violation that stands."""
        open_cells = len(self.ward.nurses) * (self.ward.period.length - self.first)
        price = Soft(open_cells + 1, priority=self._changing_priority)
        rules = tuple(prices(self.excuses, self.ward, price))
        return rules and remainder(replace(self.ward, rules=rules), self.posted, self.first).rules

    def _prices_of_changes(self) -> Iterator[Rule]:
        """Make rules that cost 1 for each open cell that differs from the posted roster."""
        price = Soft(priority=self._changing_priority)
        for name, line in self.posted.items():
            days_by_code: dict[str, list[int]] = {}
            for day, code in enumerate(line[self.first :]):
                days_by_code.setdefault(code, []).append(day)
            for code, days in days_by_code.items():
                others = Avoid(self.ward.every - {code})
                yield Rule(others, (name,), tuple(days), price, POSTED_ROSTER, "keep the roster")

    def _joined(self, rest: Roster) -> Roster:
        """Put the fixed days back in front of a roster of the remainder."""
        return {name: [*self.posted[name][: self.first], *line] for name, line in rest.items()}

    def _changes(self, roster: Roster) -> tuple[Change, ...]:
        return tuple(
            Change(name, when, old, new)
            for name, line in roster.items()
            for when, old, new in zip(self.ward.period.dates, self.posted[name], line, strict=True)
            if old != new
        )

    def _for_whole_period(self, solved: Result) -> Result:
        """Restate the result of solving the remainder in the ward's own terms."""
        ward = self.ward
        result = replace(solved, days=ward.period.dates, levels=(), bound=None, changes=())
        if solved.roster is None:
            return result
        roster = self._joined(solved.roster)
        verdict = score(ward, roster)
        result = replace(
            result,
            roster=roster,
            penalty=verdict.penalty,
            violations=verdict.violations,
            changes=self._changes(roster),
        )
        solved_levels = {level.priority: level for level in solved.levels}
        levels = tuple(
            _with_fixed_days(priority, solved_levels, verdict) for priority in ward.priorities
        )
        # The bounds on the penalty hold only once the number of changes is proved the least.
        changing = solved_levels[self._changing_priority]
        bound = total_bound(levels) if changing.penalty == changing.bound else 0
        result = replace(result, levels=levels, bound=bound)
        result = marked_as_relaxed(result, solved.levels, self._breaking_priority)
        remarks = repair_remarks(ward, result, self.excuses)
        remarks += standby_remarks(ward, roster, self._absences)
        return replace(result, remarks=(*solved.remarks, *remarks))

    @cached_property
    def _request_too_late(self) -> Violation | None:
        """A request given with the call that names only fixed days, and is not met on them.

        Excusing it would report a repair that does nothing of what was asked.
        """
        requests = tuple(
            rule
            for rule in self.ward.rules
            if is_given(rule)
            and isinstance(rule.statement, Assign | Avoid)
            and all(day < self.first for day in rule.days)
        )
        if not requests:
            return None
        violations = score(replace(self.ward, rules=requests), self.posted).violations
        return next((found for found in violations if found.hard and is_given(found.rule)), None)

    def _conflict_with_the_past(self, late: Violation) -> Conflict:
        """Set a request that came too late against the shift that was already worked."""
        period, name = self.ward.period, late.nurses[0]
        code = self.posted[name][period.day_of(late.days[0])]
        worked = f"{name} has already had {code}, before {period.date_of(self.first)}"
        request = Member("hard", late.rule.text, late.rule.span, late.nurses, late.days)
        past = Member("hard", worked, POSTED_ROSTER, late.nurses, late.days)
        return Conflict((request, past), minimal=True, days=late.days)


def _with_fixed_days(priority: int, solved_levels: dict[int, Level], verdict: Score) -> Level:
    """Extend a level to the whole period. The fixed days add as much to its bound as to it."""
    penalty = verdict.penalty_at(priority)
    level = solved_levels.get(priority)
    gap = (level.penalty or 0) - level.bound if level else 0
    return Level(priority, penalty, penalty - gap)
