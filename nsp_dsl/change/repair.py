"""Repair: the nearest roster that keeps the hard rules, with the days before a given one fixed.

This is a minimal perturbation problem. It is solved as a ward of the remaining days, with further
priorities above the ward's own. In order, it minimises:

1. the units by which hard rules are broken, if they may be relaxed, by hard priority;
2. the number of changed cells;
3. the ward's own penalties.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from nsp_dsl.change.remainder import ROSTER, remainder
from nsp_dsl.check.score import score
from nsp_dsl.explain.relax import marked_as_relaxed, relaxed
from nsp_dsl.explain.run import explain_result
from nsp_dsl.search.run import Settings, run
from nsp_dsl.ward.diagnostics import GIVEN_RULES
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import (
    Change,
    Conflict,
    Explanation,
    Level,
    Member,
    Result,
    Roster,
    Score,
    Violation,
    total_bound,
)
from nsp_dsl.ward.rules import Assign, Avoid, Rule, Soft

_LEFT_ALONE = "Hard rules that were broken before --from are left as they were."


@dataclass(frozen=True)
class Repair:
    """The repair of a roster that has been posted."""

    ward: Ward
    posted: Roster
    first: int  # the first day that may change

    def solve(self, settings: Settings, relax: bool = False) -> Result:
        """Find the repair. With `relax`, hard rules may break, except those given with the call."""
        if self._request_too_late:
            dates = self.ward.period.dates
            refuted = Result("infeasible", settings.solver, 0, dates, None, None, None)
            return replace(refuted, proved_by="lint", changes=())
        return self._for_whole_period(run(self.problem(relax), settings, linted=None))

    def problem(self, relax: bool = False) -> Ward:
        """Make the ward whose best roster is the repair's remaining days."""
        ward = relaxed(self._remainder, self._breaking_priority) if relax else self._remainder
        return replace(ward, rules=(*ward.rules, *self._prices_of_changes()))

    def explain(self, result: Result, deadline: float) -> Explanation:
        """Explain why there is no repair."""
        if late := self._request_too_late:
            return Explanation(result, self._conflict_with_the_past(late))
        explanation = explain_result(self._remainder, result, deadline)
        fixes = (replace(fix, roster=self._joined(fix.roster)) for fix in explanation.fixes)
        return replace(explanation, fixes=tuple(fixes))

    @cached_property
    def _remainder(self) -> Ward:
        ward = remainder(self.ward, self.posted, self.first)
        rules = (replace(rule, is_fact=True) if _is_given(rule) else rule for rule in ward.rules)
        return replace(ward, rules=tuple(rules))

    @property
    def _changing_priority(self) -> int:
        return self.ward.priorities[0] + 1

    @property
    def _breaking_priority(self) -> int:
        return self.ward.priorities[0] + 2

    def _prices_of_changes(self) -> Iterator[Rule]:
        """Make rules that cost 1 for each open cell that differs from the posted roster."""
        price = Soft(priority=self._changing_priority)
        for name, line in self.posted.items():
            days_by_code: dict[str, list[int]] = {}
            for day, code in enumerate(line[self.first :]):
                days_by_code.setdefault(code, []).append(day)
            for code, days in days_by_code.items():
                others = Avoid(self.ward.every - {code})
                yield Rule(others, (name,), tuple(days), price, ROSTER, "keep the roster")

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
        return replace(result, remarks=() if verdict.valid or result.relaxed else (_LEFT_ALONE,))

    @cached_property
    def _request_too_late(self) -> Violation | None:
        """A request given with the call that names only fixed days, and is not met on them.

        Excusing it would report a repair that does nothing of what was asked.
        """
        requests = tuple(
            rule
            for rule in self.ward.rules
            if _is_given(rule)
            and isinstance(rule.statement, Assign | Avoid)
            and all(day < self.first for day in rule.days)
        )
        if not requests:
            return None
        violations = score(replace(self.ward, rules=requests), self.posted).violations
        return next((found for found in violations if found.hard and _is_given(found.rule)), None)

    def _conflict_with_the_past(self, late: Violation) -> Conflict:
        """Set a request that came too late against the shift that was already worked."""
        period, name = self.ward.period, late.nurses[0]
        code = self.posted[name][period.day_of(late.days[0])]
        worked = f"{name} has already had {code}, before {period.date_of(self.first)}"
        request = Member("hard", late.rule.text, late.rule.span, late.nurses, late.days)
        return Conflict((request, Member("hard", worked, ROSTER, late.nurses, late.days)), True)


def _is_given(rule: Rule) -> bool:
    """Tell whether a rule came with the call, such as a sick call, and not from the ward file."""
    return rule.span.file == GIVEN_RULES


def _with_fixed_days(priority: int, solved_levels: dict[int, Level], verdict: Score) -> Level:
    """Extend a level to the whole period. The fixed days add as much to its bound as to it."""
    penalty = verdict.penalty_at(priority)
    level = solved_levels.get(priority)
    gap = (level.penalty or 0) - level.bound if level else 0
    return Level(priority, penalty, penalty - gap)
