"""One solve, from start to result: each priority in turn, from the highest."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from math import inf

from nsp_dsl.backends.protocol import Options
from nsp_dsl.check.ending_warnings import dead_end_warnings
from nsp_dsl.deadline import GRACE_SECONDS, DeadlineError, lift_deadlines, run_until
from nsp_dsl.search import endings, trimming
from nsp_dsl.search.activity import ActivityLog
from nsp_dsl.search.events import Infeasible, failure
from nsp_dsl.search.incumbent import CheckedRoster, Incumbent
from nsp_dsl.search.plan import plan
from nsp_dsl.search.team import Team
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.errors import InternalError, SolverError
from nsp_dsl.ward.limits import MAX_SEED, MAX_WORKERS
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Progress, Result, Roster, Score

_TICK = 0.1  # seconds between reports of progress
_SOLVERS_LEAD = 0.2  # seconds before the deadline at which they aim to stop
_SLOW_CHECK, _PAUSE = 0.05, 3  # seconds, and how many times as long to wait after one
_CHECKS_AT_THE_END = 2  # of the last roster: here, and by a caller that has changed the rules
_SECONDS_A_VIOLATION = 1e-4  # to put it into words for the outputs
_LINT_SHARE, _LEAST_LINT_SECONDS = 0.1, 1.5  # of the time limit; but never more than half of it
# Of the time limit, the share that is kept back while the best roster has a dead end to avoid.
_ENDINGS_SHARE = 0.15
_ENDINGS_SECONDS = 10  # for avoiding dead ends; or as long as the search took, if that is longer
# Kept back to take needless posts and second duties out of the roster; the smaller of the two.
_TRIMMING_SHARE, _TRIMMING_SECONDS = 0.05, 2
_ENDINGS_UNCHECKED = "Time ran out before the endings were checked: 'nsp check' warns of dead ends."
_UNCHECKED = "A roster was found, but time ran out before the checker had passed it."
_LINT_STOPPED = "Lint was stopped early, to leave time for solving: 'nsp lint' runs every check."


@dataclass(frozen=True)
class Settings:
    """How to solve. The deadline is on the clock of `time.monotonic`."""

    solver: str
    deadline: float
    workers: int | None = None
    seed: int = 0
    encoding: str = "tuned"
    on_progress: Callable[[Progress], None] | None = None
    start: Roster | None = None  # a valid roster to improve on
    settled: int | None = None  # the start is proved the best at this priority and those above it
    minds_endings: bool = True  # avoid dead ends where that is free, and warn of the rest

    def __post_init__(self) -> None:
        if self.workers is not None and not 1 <= self.workers <= MAX_WORKERS:
            raise ValueError(f"workers must be from 1 to {MAX_WORKERS}")
        if not 0 <= self.seed <= MAX_SEED:
            raise ValueError(f"seed must be from 0 to {MAX_SEED}")


def run(ward: Ward, settings: Settings, linted: Ward | None) -> Result:
    """Solve a ward. `linted` is linted while the workers start, and an error there refutes it."""
    lift_deadlines()
    search = _Search(ward, settings, linted)
    try:
        search.work()
        search.trim()
        search.mind_endings()
    except KeyboardInterrupt:
        return search.result(interrupted=True)
    search.require_a_solver()
    return search.result(interrupted=False)


class _Search:
    """The parent's side of a solve."""

    def __init__(self, ward: Ward, settings: Settings, linted: Ward | None) -> None:
        self._ward, self._settings, self._to_lint = ward, settings, linted
        self._started, deadline = time.monotonic(), settings.deadline
        # Solvers aim to stop a little early, so that their last bound still arrives.
        options = Options(
            deadline - min(_SOLVERS_LEAD, (deadline - self._started) / 20),
            seed=settings.seed,
            encoding=settings.encoding,
        )
        self._plans = plan(settings.solver, settings.workers, options)
        self._log = ActivityLog(ward, self._started)
        self._incumbent = Incumbent(ward, deadline + GRACE_SECONDS)
        self._diagnostics: tuple[Diagnostic, ...] = ()
        self._remarks: tuple[str, ...] = ()
        self._ended_early = False  # every process ended while there was still time
        self._priced: tuple[CheckedRoster, Ward | None] | None = None  # see `_pricing_dead_ends`
        self._trimming_seconds = 0.0
        if trimming.plainer_codes(ward):
            share = _TRIMMING_SHARE * (deadline - self._started)
            self._trimming_seconds = min(_TRIMMING_SECONDS, share)

    def work(self) -> None:
        """Minimise each priority's penalty in turn (lexicographic optimisation)."""
        incumbent, priorities = self._incumbent, self._ward.priorities
        if self._settings.start:
            incumbent.adopt("start", self._settings.start, self._settings.settled)
        # At first a level may take half of the time left, so that lower ones get their turn.
        shares = (0.5, 1) if len(priorities) > 1 else (1,)
        for share in shares:
            for priority in filter(incumbent.is_open, priorities):
                now, end = time.monotonic(), self._end()
                if now < end and (incumbent.best or priority == priorities[0]):
                    is_last = priority == priorities[-1]
                    self._work_on(priority, end if is_last else now + share * (end - now))

    def trim(self) -> None:
        """Take out of the best roster the posts and second duties that no rule asks for."""
        incumbent, best = self._incumbent, self._incumbent.best
        if best is None or not self._trimming_seconds:
            return
        found = [best]

        def keep(roster: Roster, verdict: Score) -> None:
            penalties = {priority: verdict.penalty_at(priority) for priority in best.penalties}
            found.append(CheckedRoster(best.solver, roster, verdict, penalties))

        until = self._last_moment() + self._trimming_seconds
        with suppress(DeadlineError):
            run_until(until, partial(trimming.trim, self._ward, best.roster, best.verdict, keep))
        incumbent.exchange(found[-1])

    def mind_endings(self) -> None:
        """Avoid the best roster's dead ends where that costs nothing, and warn of those left."""
        incumbent, lints = self._incumbent, self._diagnostics
        if not (incumbent.best and self._settings.minds_endings and self._ward.outlook.rules):
            return
        first = incumbent.best
        warnings = self._dead_end_warnings(first.roster)
        self._diagnostics = (*lints, *warnings)
        if warnings and (priced := self._pricing_dead_ends()):
            try:
                self._avoid_dead_ends(priced)
            finally:  # also on Ctrl-C
                if incumbent.best.roster != first.roster:
                    self._diagnostics = (*lints, *self._dead_end_warnings(incumbent.best.roster))

    def _dead_end_warnings(self, roster: Roster) -> tuple[Diagnostic, ...]:
        warn = partial(dead_end_warnings, self._ward, roster)
        try:
            return run_until(self._settings.deadline + GRACE_SECONDS, warn)
        except DeadlineError:
            self._remarks += (_ENDINGS_UNCHECKED,)
            return ()

    def _pricing_dead_ends(self) -> Ward | None:
        """The ward that prices dead ends, if the best roster has any. Asked once a roster."""
        best = self._incumbent.best
        if best is None or not self._settings.minds_endings:
            return None
        if self._priced is None or self._priced[0] is not best:
            self._priced = best, None
            with suppress(DeadlineError):
                pricing = partial(endings.pricing_dead_ends, self._ward, best.roster)
                self._priced = best, run_until(self._last_moment(), pricing)
        return self._priced[1]

    def _avoid_dead_ends(self, priced: Ward) -> None:
        """Search `priced` at its lowest priority, with the best roster's penalties as caps."""
        incumbent, now = self._incumbent, time.monotonic()
        assert incumbent.best
        if now >= self._last_moment():
            return
        deadline = min(self._settings.deadline, now + max(_ENDINGS_SECONDS, now - self._started))
        settings = replace(
            self._settings,
            deadline=deadline,
            on_progress=lambda _: self._report_progress(),
            minds_endings=False,
        )
        step = _Search(priced, settings, linted=None)
        step._log = self._log
        step._incumbent.adopt(incumbent.best.solver, incumbent.best.roster)
        try:
            if step._incumbent.best:
                step._work_on(endings.PRIORITY, deadline)
                step.trim()
        finally:  # also on Ctrl-C
            incumbent.take(step._incumbent.failures)
            if step._incumbent.best:
                incumbent.exchange(step._incumbent.best)

    def _end(self) -> float:
        """When the ward's own priorities must be left: sooner, if there is a dead end to avoid."""
        end = self._last_moment()
        sooner = end - _ENDINGS_SHARE * (end - self._started)
        return sooner if time.monotonic() >= sooner and self._pricing_dead_ends() else end

    def _last_moment(self) -> float:
        """The deadline, less the time that a roster like the best one needs afterwards."""
        incumbent = self._incumbent
        violations = len(incumbent.best.verdict.violations) if incumbent.best else 0
        checking = _CHECKS_AT_THE_END * incumbent.check_seconds
        afterwards = checking + self._trimming_seconds + _SECONDS_A_VIOLATION * violations
        return self._settings.deadline - afterwards

    def _seconds_left(self, until: float) -> float:
        """The time left for a priority. With no roster yet, it may go on past `until`."""
        return min(until if self._incumbent.best else inf, self._end()) - time.monotonic()

    def _work_on(self, priority: int, until: float) -> None:
        """Run a team of workers on one priority, until it is settled or its time is up."""
        incumbent, settings = self._incumbent, self._settings
        # A solver that was asked for by name has no others to leave room for.
        is_memory_limited = settings.solver == "auto"
        goal = incumbent.begin(priority)
        team = Team(self._ward, goal, settings.deadline, is_memory_limited, self._log)
        labels = ", ".join(worker.label for worker in self._plans)
        title = "dead ends" if priority == endings.PRIORITY else f"priority {priority}"
        self._log.say(title, f"size {self._ward.size}; workers: {labels}")
        try:
            for worker in self._plans:
                team.start(worker)
            self._lint()  # while they start
            while team.is_running and incumbent.is_open(priority) and self._seconds_left(until) > 0:
                self._exchange_news(team, priority, until)
            self._ended_early = not team.is_running and self._seconds_left(until) > _SOLVERS_LEAD
        finally:
            team.stop()
            # A last roster may use the time of one check, and no more.
            incumbent.deadline = self._last_moment() + incumbent.check_seconds + GRACE_SECONDS
            incumbent.take(team.receive(0))
            self._log.end_all()

    def _exchange_news(self, team: Team, priority: int, until: float) -> None:
        """Wait briefly for the workers' reports, check them, and share what is an improvement."""
        incumbent = self._incumbent
        events = team.receive(max(0, min(self._seconds_left(until), _TICK)))
        began = time.monotonic()
        team.share(incumbent.take(events))
        team.replace_the_dead()
        self._report_progress()
        # Checking every roster of a large ward would take a core from the solvers.
        took = time.monotonic() - began
        if took > _SLOW_CHECK and incumbent.is_open(priority):
            time.sleep(max(0, min(_PAUSE * took, self._seconds_left(until))))

    def _report_progress(self) -> None:
        if self._settings.on_progress:
            seconds, incumbent = time.monotonic() - self._started, self._incumbent
            self._settings.on_progress(Progress(seconds, incumbent.penalty, incumbent.bound))

    def _lint(self) -> None:
        """Lint the ward, the first time only, within a share of the time limit."""
        ward, self._to_lint = self._to_lint, None
        if ward is None:
            return
        from nsp_dsl.lint.facts import Facts
        from nsp_dsl.lint.run import is_quick_to_lint, lint, unsilenced

        if not is_quick_to_lint(ward):
            self._diagnostics = tuple(unsilenced(ward.warnings))
            return
        now = time.monotonic()
        left = self._settings.deadline - now
        until = now + max(_LINT_SHARE * left, min(_LEAST_LINT_SECONDS, left / 2))
        try:
            self._diagnostics = lint(Facts(ward), until)
        except InternalError:
            raise
        except Exception as error:  # the solvers need nothing from it
            self._incumbent.take([failure("lint", error)])
        if any(diagnostic.severity == "error" for diagnostic in self._diagnostics):
            self._log.say("lint", "gave proof that there is no roster")
            self._incumbent.take([Infeasible("lint")])
        elif time.monotonic() >= until:
            self._remarks = (_LINT_STOPPED,)

    def require_a_solver(self) -> None:
        """Raise if it is failures, and not the clock, that left the solve with no answer."""
        failures = self._incumbent.failures
        if self._incumbent.status == "unknown" and failures and self._ended_early:
            kind = InternalError if any(failed.is_bug for failed in failures) else SolverError
            raise kind("; ".join(self._notes()))

    def _notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(failed.reason for failed in self._incumbent.failures))

    def result(self, interrupted: bool) -> Result:
        incumbent, best = self._incumbent, self._incumbent.best
        unchecked = (_UNCHECKED,) if incumbent.missed_a_roster and not best else ()
        bounded_by = incumbent.bounded_by if incumbent.status == "optimal" else None
        return Result(
            status=incumbent.status,
            solver=self._settings.solver,
            seconds=time.monotonic() - self._started,
            days=self._ward.period.dates,
            roster=best.roster if best else None,
            penalty=incumbent.penalty,
            bound=None if incumbent.refuted_by else incumbent.bound,
            violations=best.verdict.violations if best else (),
            levels=incumbent.levels,
            found_by=best.solver if best else None,
            proved_by=incumbent.refuted_by or bounded_by,
            diagnostics=self._diagnostics,
            remarks=(*self._remarks, *unchecked),
            interrupted=interrupted,
            notes=() if interrupted else self._notes(),
        )


def out_of_time(solver: str, days: tuple[date, ...] = ()) -> Result:
    """The result of a solve that never began."""
    return Result("unknown", solver, 0, days, None, None, 0)
