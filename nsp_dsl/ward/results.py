"""What checking and solving give back."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.rules import Number, Rule, Times

Roster = Mapping[str, Sequence[str]]
"""Each nurse's shift codes, one for each day of the period."""

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True, slots=True)
class Violation:
    """One place where a roster breaks a rule. A hard violation has no cost."""

    rule: Rule
    nurses: tuple[str, ...]
    days: tuple[date, ...]
    found: Number  # the length of the run, the number on duty, and so on
    amount: int
    hard: bool
    cost: int
    short: bool = False  # under a band, not over it
    times: Times | None = None  # the stretch of the day, for staffing by the clock
    earlier: int = 0  # units of the same violation that earlier periods had, besides `amount`

    @property
    def priority(self) -> int:
        return self.rule.soft.priority if self.rule.soft else 1


def hard_units(violation: Violation) -> int:
    """How much of a hard violation's amount lies beyond what `soft up to` allows."""
    soft = violation.rule.soft
    allowed = (soft.up_to or 0) if soft else 0
    return violation.amount - max(0, allowed - violation.earlier)


@dataclass(frozen=True, slots=True)
class Level:
    """How a solve ended at one priority. The bound holds while higher levels are no worse."""

    priority: int
    penalty: int | None
    bound: int


def total_bound(levels: Iterable[Level]) -> int:
    """Add up the levels' bounds, down to the first that is open. Below that nothing is known."""
    total = 0
    for level in levels:
        total += level.bound
        if level.bound != level.penalty:
            break
    return total


@dataclass(frozen=True, slots=True)
class Score:
    """The checker's verdict on a roster."""

    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not any(violation.hard for violation in self.violations)

    @property
    def penalty(self) -> int:
        return sum(violation.cost for violation in self.violations)

    def penalty_at(self, priority: int) -> int:
        return sum(each.cost for each in self.violations if each.priority == priority)


@dataclass(frozen=True, slots=True)
class Progress:
    """How a solve stands: the best penalty so far, and what no roster can go below."""

    seconds: float
    penalty: int | None
    bound: int


@dataclass(frozen=True, slots=True)
class Change:
    nurse: str
    day: date
    old: str
    new: str


@dataclass(frozen=True, slots=True)
class Result:
    """How a solve ended. "optimal" and "infeasible" are proved; the other two are not."""

    status: Status
    solver: str
    seconds: float
    days: tuple[date, ...]
    roster: Roster | None
    penalty: int | None
    bound: int | None
    violations: tuple[Violation, ...] = ()
    levels: tuple[Level, ...] = ()  # highest priority first
    found_by: str | None = None  # the method that found the roster
    proved_by: str | None = None  # the one that proved "optimal" or "infeasible"
    relaxed: Level | None = None  # if the roster breaks hard rules: by how many units
    diagnostics: tuple[Diagnostic, ...] = ()  # from the lint before the solve
    changes: tuple[Change, ...] | None = None  # from the roster that was repaired
    alternatives: tuple["Result", ...] = ()
    distance: int | None = None  # of an alternative: cells that differ from the nearest earlier one
    remarks: tuple[str, ...] = ()
    interrupted: bool = False
    notes: tuple[str, ...] = ()  # solvers that failed on the way
    hard_levels: tuple[Level, ...] = ()  # `relaxed` at each hard priority, the highest first


@dataclass(frozen=True, slots=True)
class Capacity:
    """Demand and supply for one group and set of shifts, in shifts over the period."""

    group: str
    shifts: str
    nurses: int
    wanted: int
    required: int
    supply: int
    tightest_day: date
    spare_that_day: int
    missing: int  # nurses


@dataclass(frozen=True, slots=True)
class Member:
    """A line that takes part in a conflict, for these nurses and days."""

    kind: Literal["hard", "soft", "history"]
    text: str
    span: Span
    nurses: tuple[str, ...]
    days: tuple[date, ...]


@dataclass(frozen=True, slots=True)
class Edit:
    """A rule in a ward or rule file, and the rules to write in its place. None deletes it."""

    span: Span
    rules: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Fix:
    """With these hard violations allowed, the ward has this roster.

    If the fix is for one of several conflicts, the roster also breaks rules of the others.
    """

    violations: tuple[Violation, ...]
    roster: Roster
    loosened: tuple[Span, ...] = ()  # rules that get another number, and not exceptions
    edits: tuple[Edit, ...] = ()  # that make the fix, but for requests in spreadsheets
    proved: bool = False  # no roster breaks less, in the order of the hard priorities

    @property
    def amount(self) -> int:
        return sum(map(hard_units, self.violations))


@dataclass(frozen=True, slots=True)
class Conflict:
    """Its members cannot all hold. If it is `minimal`, they can without any one of them."""

    members: tuple[Member, ...]
    minimal: bool
    notes: tuple[str, ...] = ()  # facts of the ward that it rests on
    cost: int = 0  # the least that breaking it costs, where it has soft members
    priority: int = 1
    days: tuple[date, ...] = ()  # on which it arises
    fixes: tuple[Fix, ...] = ()  # each mends this conflict


@dataclass(frozen=True, slots=True)
class Explanation:
    """Why a ward has no roster, or why its penalty is not lower."""

    result: Result
    conflict: Conflict | None = None  # the first of `conflicts`
    fixes: tuple[Fix, ...] = ()  # each mends the whole ward
    collisions: tuple[Conflict, ...] = ()  # no two share a soft violation, so their costs add up
    conflicts: tuple[Conflict, ...] = ()  # by date; no two hold a rule for the same nurse and day
    complete: bool = False  # without the conflicts, the rest of the hard rules can hold
    plan: Fix | None = None  # the one of `fixes` that breaks least


@dataclass(frozen=True, slots=True)
class Answer:
    """A ward without and with one more rule."""

    before: Result
    after: Explanation

    @property
    def costs(self) -> Mapping[int, int] | None:
        """What the rule adds at each priority, highest first. None unless both have a roster."""
        if self.before.roster is None or self.after.result.roster is None:
            return None
        was, now = (
            {level.priority: level.penalty or 0 for level in result.levels}
            for result in (self.before, self.after.result)
        )
        return {at: now.get(at, 0) - was.get(at, 0) for at in sorted(was | now, reverse=True)}

    @property
    def cost(self) -> int | None:
        """That of the highest priority that the rule changes, which outranks all lower ones."""
        costs = self.costs
        return None if costs is None else next(filter(None, costs.values()), 0)

    @property
    def proved(self) -> bool:
        """No roster has the rule, or both solves ended with a proof."""
        if self.after.result.status == "infeasible":
            return True
        return self.after.result.status == "optimal" and self.before.status in (
            "optimal",
            "infeasible",
        )
