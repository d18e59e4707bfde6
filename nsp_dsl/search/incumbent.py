"""The incumbent: the best roster from any worker, with the bounds that have been proved.

This is where a result earns its trust. Only a roster that the checker has passed gets in, and
"optimal" means no more than that a bound has met such a roster's penalty.
"""

import time
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from nsp_dsl.check.score import score
from nsp_dsl.deadline import DeadlineError, run_until
from nsp_dsl.search.events import Bound, Bug, Event, Failed, Found, Goal, Infeasible
from nsp_dsl.ward.errors import InternalError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Level, Roster, Score, Status, total_bound


class CheckedRoster(NamedTuple):
    solver: str
    roster: Roster
    verdict: Score
    penalties: dict[int, int]  # by priority, highest first


class Incumbent:
    """Events are about one priority at a time: that of the last `begin`.

    A roster that the checker has not passed by `deadline` is left out.
    """

    def __init__(self, ward: Ward, deadline: float = inf) -> None:
        self._ward, self.deadline = ward, deadline
        self.missed_a_roster = False
        self.check_seconds = 0.0  # what the last check took
        self._bounds = dict.fromkeys(ward.priorities, 0)
        self.best: CheckedRoster | None = None
        self.refuted_by: str | None = None  # the solver that proved that there is no roster
        self.bounded_by: str | None = None  # the solver that last raised a bound
        self.failures: list[Failed] = []
        self._goal = self.begin(ward.priorities[0])

    def begin(self, priority: int) -> Goal:
        """Turn to a priority. Gives the workers' goal, which caps each higher one's penalty."""
        # Lower levels' bounds rest on this level's penalty, which may now change.
        self._bounds |= {lower: 0 for lower in self._bounds if lower < priority}
        self._goal = Goal(priority, {})
        if self.best:
            penalties = self.best.penalties
            caps = {higher: penalties[higher] for higher in penalties if higher > priority}
            self._goal = Goal(priority, caps, self.best.roster, penalties[priority])
        return self._goal

    def adopt(self, source: str, roster: Roster, settled: int | None = None) -> None:
        """Start from a valid roster. It may be proved the best from the priority `settled` up."""
        if verdict := self._run_checker(roster):
            self._admit(Found(source, roster, verdict.penalty_at(self._goal.priority)), verdict)
            for priority in self._bounds:
                if settled is not None and priority >= settled:
                    self._bounds[priority], self.bounded_by = verdict.penalty_at(priority), source

    def exchange(self, other: CheckedRoster) -> None:
        """Take, in place of the best roster, one that is no worse but has a further priority."""
        own = (each for each in other.verdict.violations if each.priority in self._bounds)
        penalties = {priority: other.penalties[priority] for priority in self._bounds}
        assert self.best
        if any(penalties[priority] > most for priority, most in self.best.penalties.items()):
            raise InternalError(f"{other.solver} made a higher priority worse")
        self.best = other._replace(verdict=Score(tuple(own)), penalties=penalties)

    def is_open(self, priority: int) -> bool:
        """Whether a better roster may still exist at this priority."""
        if self.best:
            return self.best.penalties[priority] > self._bounds[priority]
        return not self.refuted_by

    @property
    def penalty(self) -> int | None:
        return self.best.verdict.penalty if self.best else None

    @property
    def bound(self) -> int:
        """A bound on the optimal roster's total penalty. Levels below an open one add nothing."""
        return total_bound(self.levels)

    @property
    def levels(self) -> tuple[Level, ...]:
        penalties = self.best.penalties if self.best else {}
        return tuple(
            Level(priority, penalties.get(priority), bound)
            for priority, bound in self._bounds.items()
        )

    @property
    def status(self) -> Status:
        if self.best:
            return "feasible" if any(map(self.is_open, self._bounds)) else "optimal"
        return "infeasible" if self.refuted_by else "unknown"

    def take(self, events: Iterable[Event]) -> list[Event]:
        """Take in what the workers report. Gives the improvements, to pass on to all of them."""
        priority = self._goal.priority
        old_best, old_bound = self.best, self._bounds[priority]
        rosters = []
        for event in events:
            match event:
                case Found():
                    rosters.append(event)
                case Bound() if event.penalty > self._bounds[priority]:
                    self._bounds[priority], self.bounded_by = event.penalty, event.solver
                case Infeasible():
                    self.refuted_by = event.solver
                case Failed():
                    self.failures.append(event)
                case Bug():
                    raise InternalError(event.words)
        if rosters:  # checking takes time, so only the best of a batch is checked
            self._consider(min(rosters, key=lambda found: found.penalty))

        best, bound = self.best, self._bounds[priority]
        if best and (self.refuted_by or bound > best.penalties[priority]):
            raise InternalError("a solver proved a bound that a checked roster beats")
        news: list[Event] = []
        if bound > old_bound:
            news.append(Bound("", bound))
        if best and best is not old_best:
            news.append(Found(best.solver, best.roster, best.penalties[priority]))
        return news

    def _consider(self, found: Found) -> None:
        """Check and admit a roster, unless it does not even claim to be better."""
        if self.best and self.best.penalties[self._goal.priority] <= found.penalty:
            return
        if verdict := self._run_checker(found.roster):
            self._admit(found, verdict)

    def _run_checker(self, roster: Roster) -> Score | None:
        """Score a roster, and note how long that took. None if the deadline came first."""
        started = time.monotonic()
        try:
            verdict = run_until(self.deadline, lambda: score(self._ward, roster))
        except DeadlineError:
            self.missed_a_roster = True
            return None
        self.check_seconds = time.monotonic() - started
        return verdict

    def _admit(self, found: Found, verdict: Score) -> None:
        """Keep a roster if it is the best. Raise if the checker and its solver disagree on it."""
        goal = self._goal
        if broken := [violation.rule for violation in verdict.violations if violation.hard]:
            raise InternalError(f"{found.solver} broke the hard rule at {broken[0].span}")
        penalties = {priority: verdict.penalty_at(priority) for priority in self._bounds}
        checked = penalties[goal.priority]
        if checked > found.penalty or (found.is_exact and checked < found.penalty):
            message = f"{found.solver} gives a penalty of {found.penalty}, the checker {checked}"
            raise InternalError(message)
        if any(penalties[priority] > cap for priority, cap in goal.caps.items()):
            raise InternalError(f"{found.solver} made a higher priority worse")
        if not self.best or list(penalties.values()) < list(self.best.penalties.values()):
            self.best = CheckedRoster(found.solver, found.roster, verdict, penalties)
