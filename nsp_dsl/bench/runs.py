"""One timed solve, with its penalty and bound over time."""

from dataclasses import replace
from time import monotonic

from nsp_dsl.search.run import Settings, run
from nsp_dsl.ward.errors import SolverError
from nsp_dsl.ward.measurements import Run
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Progress


def timed_run(ward: Ward, solver: str, seed: int, time_limit: float, workers: int | None) -> Run:
    """With no lint and no endings, so a solver answers for itself. Raises `KeyboardInterrupt`."""
    trace: list[Progress] = []

    def note(progress: Progress) -> None:
        if not trace or (trace[-1].penalty, trace[-1].bound) != (progress.penalty, progress.bound):
            trace.append(progress)

    base = Run(ward.name, ward.files[0] if ward.files else "", solver, seed)
    deadline = monotonic() + time_limit
    settings = Settings(solver, deadline, workers, seed, on_progress=note, minds_endings=False)
    try:
        result = run(ward, settings, None)
    except SolverError as error:
        return replace(base, error=str(error))
    if result.interrupted:
        raise KeyboardInterrupt
    trace.append(Progress(result.seconds, result.penalty, result.bound or 0))
    return replace(
        base,
        status=result.status,
        penalty=result.penalty,
        bound=result.bound,
        seconds=result.seconds,
        trace=tuple(trace),
    )
