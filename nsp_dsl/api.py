"""The public functions. Each imports what it needs, so that importing the package is quick."""

import os
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from nsp_dsl.check.score import score
from nsp_dsl.deadline import GRACE_SECONDS, DeadlineError, run_until
from nsp_dsl.ward.diagnostics import GIVEN_RULES, Diagnostic, Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.hardness import with_hard_rules_alike
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Answer, Explanation, Progress, Result, Roster, Score
from nsp_dsl.ward.trials import MAKE_UP, Cover, Swap

if TYPE_CHECKING:
    from nsp_dsl.ward_model import WardModel


def load(path: str | os.PathLike[str], *, rules: Sequence[str] = ()) -> Ward:
    """Read a ward file (YAML) or a benchmark file (`.ros`, `.xml`, `.txt`), with further `rules`.

    Raises `InputError` with every mistake found.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    lines = [
        line
        for text in ([rules] if isinstance(rules, str) else rules)
        for line in text.splitlines()
    ]
    more = [Span(GIVEN_RULES, number, 1, len(line), line) for number, line in enumerate(lines, 1)]
    if suffix in (".rules", ".csv", ".tsv", ".roster", ".xlsx", ".xlsm", ".xls", ".ods"):
        message = f"a {suffix} file is not a ward"
        raise mistake("unknown-format", message, Span(str(path)), "give the ward's YAML file")
    if suffix in (".ros", ".xml", ".txt"):
        from nsp_dsl.writing.benchmark_files import load_benchmark

        return load_benchmark(path, more)
    from nsp_dsl.language.ward_file import read_ward

    return read_ward(path, more)


def lint(ward: Ward) -> tuple[Diagnostic, ...]:
    """Find mistakes without a solver. Each error is a proof that the ward has no roster."""
    from nsp_dsl.lint.facts import Facts
    from nsp_dsl.lint.run import lint as run_checks

    return run_checks(Facts(ward))


def solve(
    ward: Ward,
    *,
    solver: str = "auto",
    time_limit: float = 60,
    workers: int | None = None,
    seed: int = 0,
    encoding: str = "tuned",
    relax: bool = False,
    alike: bool = False,
    alternatives: int = 1,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Lint the ward, and make the best roster that can be found in `time_limit` seconds.

    With `relax`, an impossible ward gets the roster that breaks its hard rules least: by
    their priorities, or with `alike` by the number of units alone. With `alternatives`, up to that
    many rosters in all are made, far apart. Ctrl-C ends the search early, with `interrupted` set in
    the result. Raises `SolverError` if the solver cannot run, and `ValueError` for a number out of
    range.
    """
    from nsp_dsl.change.alternatives import with_alternatives
    from nsp_dsl.explain.relax import as_result_of, solve_relaxed
    from nsp_dsl.lint.overlaps import with_overlaps
    from nsp_dsl.search.run import Settings

    settings = Settings(solver, _deadline(time_limit), workers, seed, encoding, on_progress)
    if alternatives < 1 or (relax and alternatives > 1):
        raise ValueError("alternatives must be 1 or more, and 1 with relax")
    if relax:
        ward = with_hard_rules_alike(ward) if alike else ward
        return with_overlaps(ward, as_result_of(ward, solve_relaxed(ward, settings)))
    return with_overlaps(ward, with_alternatives(ward, settings, alternatives))


def repair(
    ward: Ward,
    roster: Roster | str | os.PathLike[str],
    *,
    start: date | None = None,
    solver: str = "auto",
    time_limit: float = 60,
    workers: int | None = None,
    seed: int = 0,
    relax: bool = False,
    alike: bool = False,
    make_up: int = MAKE_UP,
) -> Result:
    """The roster with the fewest changes from `start` on that keeps the hard rules.

    Among those it has the lowest penalty. The result lists the `changes`. What an absence itself
    breaks may stand, and a nurse who misses more than `make_up` shifts makes up none. With `relax`,
    if there is no such roster, the ward's own rules are broken as little as possible.
    """
    from nsp_dsl.change.repair import Repair
    from nsp_dsl.formats.roster_files import read_roster
    from nsp_dsl.search.run import Settings, out_of_time

    settings = Settings(solver, _deadline(time_limit), workers, seed)
    ward = with_hard_rules_alike(ward) if alike else ward
    first = _first_open_day(ward, start)
    try:
        return run_until(
            settings.deadline + GRACE_SECONDS,
            lambda: Repair(ward, read_roster(roster, ward), first, make_up).solve(settings, relax),
        )
    except DeadlineError:  # before the search, which keeps its own time
        return replace(out_of_time(solver, ward.period.dates), changes=())


def cover(
    ward: Ward,
    roster: Roster | str | os.PathLike[str],
    days: date | Iterable[date],
    *,
    nurse: str | None = None,
    shift: str | Sequence[str] | None = None,
) -> Cover:
    """Who can take a `nurse`'s shifts on these days, or work one more `shift`. It uses no solver.

    `shift` is one code, or a code for each day. Raises `InputError` for an unknown name.
    """
    from nsp_dsl.change.cover import cover_extra, cover_for
    from nsp_dsl.formats.roster_files import read_roster

    if nurse is not None and shift is None:
        return cover_for(ward, read_roster(roster, ward), nurse, days)
    if shift is not None and nurse is None:
        shifts = [shift] if isinstance(shift, str) else shift
        return cover_extra(ward, read_roster(roster, ward), shifts, days)
    raise ValueError("give either nurse or shift")


def swap(
    ward: Ward,
    roster: Roster | str | os.PathLike[str],
    one: str,
    other: str,
    days: date | Iterable[date],
) -> Swap:
    """Whether two nurses may exchange what they have on these days. It uses no solver.

    Raises `InputError` for an unknown name.
    """
    from nsp_dsl.change.swap import swapped
    from nsp_dsl.formats.roster_files import read_roster

    return swapped(ward, read_roster(roster, ward), one, other, days)


def explain(
    ward: Ward, *, time_limit: float = 60, result: Result | None = None, alike: bool = False
) -> Explanation:
    """The conflicts behind an impossible ward, with fixes; or the reasons for its penalty.

    `result` saves solving the ward again. With `alike`, the fixes count all hard rules the same.
    """
    from nsp_dsl.explain.run import explain_result, refuted_by_lint

    deadline = _deadline(time_limit)
    ward = with_hard_rules_alike(ward) if alike else ward
    result = result or refuted_by_lint(ward, deadline)
    result = result or solve(ward, time_limit=0.6 * max(0, deadline - time.monotonic()))
    return explain_result(ward, result, deadline)


def why(
    path: str | os.PathLike[str],
    rule: str,
    *,
    time_limit: float = 60,
    roster: Roster | str | os.PathLike[str] | None = None,
    start: date | None = None,
    make_up: int = MAKE_UP,
) -> Answer:
    """What one more rule would cost the ward in this file, or what it collides with.

    Given a posted `roster`, both results are repairs of it, whose `changes` say who must move.
    """
    from nsp_dsl.change.repair import Repair
    from nsp_dsl.change.why import compare, compare_repairs, with_new_rules_as_facts
    from nsp_dsl.formats.roster_files import read_roster
    from nsp_dsl.search.run import out_of_time

    deadline = _deadline(time_limit)
    if start and roster is None:
        raise ValueError("start goes with a roster")

    def answer() -> Answer:
        ward = load(path)
        extended = with_new_rules_as_facts(load(path, rules=[rule]), ward)
        if roster is None:
            return compare(ward, extended, deadline)
        posted, first = read_roster(roster, ward), _first_open_day(ward, start)
        return compare_repairs(Repair(extended, posted, first, make_up), ward, deadline)

    try:
        return run_until(deadline + GRACE_SECONDS, answer)
    except DeadlineError:  # before the search, which keeps its own time
        return Answer(out_of_time("auto"), Explanation(out_of_time("auto")))


def to_cpmpy(ward: Ward, *, priority: int | None = None) -> "WardModel":
    """The ward as a CPMpy model, to which constraints can be added.

    The objective ranks the priorities, from the highest down; with `priority`, it is that one's
    penalty alone. Raises `SolverError` if the numbers are too large for solvers to count exactly.
    """
    from nsp_dsl.ward_model import WardModel

    return WardModel(ward, priority)


def check(ward: Ward, roster: Roster | str | os.PathLike[str]) -> Score:
    """Score a roster, or a roster file, without a solver.

    Raises `InputError` if the roster does not have the ward's nurses, days and shifts.
    """
    from nsp_dsl.formats.roster_files import read_roster

    return score(ward, read_roster(roster, ward))


def _first_open_day(ward: Ward, start: date | None) -> int:
    first = ward.period.day_of(start or ward.period.start)
    if first not in ward.period.days:
        raise ValueError(f"start must lie in the period {ward.period}")
    return first


def _deadline(time_limit: float) -> float:
    if not time_limit >= 0:
        raise ValueError("time_limit must be 0 or more")
    return time.monotonic() + time_limit
