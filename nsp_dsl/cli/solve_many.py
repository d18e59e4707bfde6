"""`nsp solve` for many wards."""

import signal
import threading
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from nsp_dsl.batch.jobs import Options
from nsp_dsl.batch.pools import open_pool
from nsp_dsl.batch.schedule import Outcome, Schedule
from nsp_dsl.cli.out_of_time import fit_outputs, still_reading
from nsp_dsl.cli.outputs import check_suffix
from nsp_dsl.cli.printing import print_diagnostics, print_digest, print_json, print_note
from nsp_dsl.cli.results import loaded, look_of, prepare_outputs, write_results
from nsp_dsl.cli.roster_outputs import SUFFIXES, check_roster_outputs, numbered, paths_for
from nsp_dsl.cli.status import STOP_SIGNALS, Exit, exit_for, failure_of
from nsp_dsl.cli.timing import reading_deadline, seconds_left
from nsp_dsl.deadline import DeadlineError, lift_deadlines, run_until
from nsp_dsl.report.as_json import Json, diagnostics_json, explanation_json, result_json
from nsp_dsl.report.console import console
from nsp_dsl.report.digest import MOST_LINES
from nsp_dsl.report.explanation import print_conflict
from nsp_dsl.report.progress import live_count, search_log
from nsp_dsl.report.summary import Entry, print_summary
from nsp_dsl.search.plan import require
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Explanation

_BRIEF_LINES = 5  # of warnings, for each of many wards
_READING_SHARE = 0.5  # of the time left, at most, for any one ward
_WORST_FIRST = (Exit.BUG, Exit.UNUSABLE, Exit.RULES_BROKEN, Exit.NO_ROSTER, Exit.SUCCESS)


def run(arguments: Namespace) -> int:
    lift_deadlines()  # each ward gets its own, so that a slow one does not stop the rest
    if arguments.into:
        message = "this takes one ward, with no --jobs or --cluster"
        hint = "solve with -o, then for each ward: nsp check WARD ROSTER --into FILE#SHEET"
        raise mistake("wrong-call", message, Span("--into"), hint)
    require(arguments.solver, arguments.encoding)
    paths = list(dict.fromkeys(arguments.wards))
    outputs = _outputs(arguments, paths)
    entries: dict[Path, Entry] = {}
    statuses: dict[Path, Exit] = {}
    wards: dict[Path, Ward] = {}
    deadline = reading_deadline(arguments)
    for path in paths:
        now, share = time.monotonic(), _READING_SHARE if len(paths) > 1 else 1
        try:
            wards[path] = run_until(
                now + share * (deadline - now), partial(loaded, path, arguments)
            )
        except DeadlineError:
            entries[path] = Entry(str(path), None, None, [still_reading(path)])
            statuses[path] = Exit.NO_ROSTER
        except InputError as error:
            entries[path], statuses[path] = (
                Entry(str(path), None, None, error.diagnostics),
                Exit.UNUSABLE,
            )
    inputs = [file for ward in wards.values() for file in ward.files]
    check_roster_outputs(
        (output for path in wards for output in numbered(outputs[path], arguments.alternatives)),
        inputs,
        arguments.force,
    )
    if wards:
        prepare_outputs(arguments, *wards.values())
    force, look = arguments.force, look_of(arguments)

    for path, outcome in _solved(arguments, wards):
        ward, findings = wards[path], Findings()
        if isinstance(outcome, Explanation):
            files = write_results(outputs[path], ward, outcome.result, findings, force, look=look)
            entries[path] = Entry(str(path), ward, outcome, tuple(findings.ordered()), files)
            statuses[path] = Exit.UNUSABLE if findings.failed else exit_for(outcome.result)
        else:
            diagnostics, statuses[path] = failure_of(outcome, Span(str(path)))
            entries[path] = Entry(str(path), ward, None, diagnostics)

    _report([entries[path] for path in paths], [statuses[path] for path in paths], arguments.json)
    return min(statuses.values(), key=_WORST_FIRST.index)


def _outputs(arguments: Namespace, paths: list[Path]) -> dict[Path, list[Path]]:
    """The files to write for each ward. Raises if two wards would share one."""
    findings = Findings()
    for output in arguments.output:  # as it was typed, so that it is told once for all wards
        with findings.attempt():
            check_suffix(output, SUFFIXES)
    findings.finish()
    outputs = {path: paths_for(arguments.output, path, is_alone=len(paths) == 1) for path in paths}
    owners: dict[str, Path] = {}
    for path in paths:
        for output in numbered(outputs[path], arguments.alternatives):
            if (other := owners.setdefault(str(output).casefold(), path)) != path:
                message = f"{other} and {path} would both be written here"
                raise mistake(
                    "wrong-call",
                    message,
                    Span(str(output)),
                    "rename one, or put {folder} in the name after -o",
                )
    return outputs


def _solved(arguments: Namespace, wards: dict[Path, Ward]) -> Iterator[tuple[Path, Outcome]]:
    """Solve the wards side by side, and give each as it ends."""
    if not wards:
        return
    fit_outputs(arguments, list(wards.values()))
    deadline = time.monotonic() + seconds_left(arguments, *wards.values())
    options = Options(
        arguments.solver,
        None,
        arguments.seed,
        arguments.encoding,
        arguments.relax,
        arguments.alternatives,
    )
    paths, done = list(wards), set[int]()
    stderr = console(stderr=True)
    if arguments.verbose and arguments.cluster:
        print_note("--verbose shows nothing of solves that run on a cluster.")
    with (
        search_log(stderr, arguments.verbose, names_wards=True),
        open_pool(
            arguments.cluster, arguments.jobs, arguments.workers, len(wards), deadline
        ) as pool,
        live_count(stderr, len(wards), arguments.time_limit) as show,
    ):
        schedule = Schedule(list(wards.values()), options, pool, deadline)
        with _on_interrupt(schedule.interrupt):
            for index, outcome in schedule.outcomes(lambda: show(len(done))):
                done.add(index)
                yield paths[index], outcome
                how = outcome.result.status if isinstance(outcome, Explanation) else "failed"
                print_note(f"[{len(done)}/{len(wards)}] {paths[index]}: {how}")


@contextmanager
def _on_interrupt(call: Callable[[], None]) -> Iterator[None]:
    """Make Ctrl-C call this. An exception could land in the writing of a finished ward."""
    is_main = threading.current_thread() is threading.main_thread()
    old = {
        number: signal.signal(number, lambda *_: call())
        for number in (signal.SIGINT, *STOP_SIGNALS)
        if is_main
    }
    try:
        yield
    finally:
        for number, handler in old.items():
            signal.signal(number, handler)


def _report(entries: list[Entry], statuses: list[Exit], as_json: bool) -> None:
    for entry in entries:
        result = entry.explanation.result if entry.explanation else None
        if entry.ward and result:
            most_lines = MOST_LINES if len(entries) == 1 else _BRIEF_LINES
            print_digest(entry.ward, result.diagnostics, most_lines)
        print_diagnostics(entry.errors)
        for note in (*result.notes, *result.remarks) if result else ():
            print_note(f"{entry.file}: {note}")
        if (
            entry.ward
            and entry.explanation
            and result
            and result.status == "infeasible"
            and not result.relaxed
            and not as_json
        ):
            console().print(f"\n{entry.file}")
            print_conflict(console(), entry.ward, entry.explanation)
    if as_json:
        print_json({"wards": list(map(_json, entries, statuses))})
    else:
        print_summary(console(), entries)


def _json(entry: Entry, status: Exit) -> Json:
    head: Json = {"file": entry.file, "exit": int(status), "files": entry.written}
    if entry.ward is None or entry.explanation is None:
        return head | {"status": "error"} | diagnostics_json(entry.errors)
    result = entry.explanation.result
    found = result_json(entry.ward, result) | explanation_json(entry.ward, entry.explanation)
    return head | found | diagnostics_json((*result.diagnostics, *entry.errors))
