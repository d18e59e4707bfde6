"""Shows and writes what `solve` and `repair` have found."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from nsp_dsl import api
from nsp_dsl.cli.printing import print_diagnostics, print_json, print_note
from nsp_dsl.cli.roster_outputs import alternative, write_roster
from nsp_dsl.cli.roster_report import OldRoster, RosterReport
from nsp_dsl.cli.status import Exit, exit_for
from nsp_dsl.report import verdicts
from nsp_dsl.report.as_json import Json, diagnostics_json, explanation_json, result_json
from nsp_dsl.report.console import console
from nsp_dsl.report.explanation import print_conflict
from nsp_dsl.report.labels import say
from nsp_dsl.report.look import WORKING_COPY, Look
from nsp_dsl.report.terminal import print_result
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.hardness import with_hard_rules_alike
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.results import Explanation, Result, Roster, Score

if TYPE_CHECKING:
    from nsp_dsl.cli.into import Saved


def loaded(path: Path, arguments: Namespace, rules: Sequence[str] = ()) -> Ward:
    ward = api.load(path, rules=rules)
    if getattr(arguments, "alike", False):
        ward = with_hard_rules_alike(ward)
    return replace(ward, language=arguments.lang) if getattr(arguments, "lang", None) else ward


def look_of(arguments: Namespace) -> Look:
    return Look(arguments.wall, arguments.groups)


def prepare_outputs(arguments: Namespace, *wards: Ward) -> None:
    """Finds before the solve what would go wrong after it, apart from the files' names."""
    look = look_of(arguments)
    suffixes = {path.suffix.lower() for path in arguments.output}
    if look != WORKING_COPY and suffixes.isdisjoint((".xlsx", ".html")):
        flag = "--wall" if look.for_wall else "--groups"
        message = "this sets the look of a workbook or a page, but none is being written"
        raise mistake("wrong-call", message, Span(flag), "add -o roster.xlsx or -o roster.html")
    look.check(wards)
    for path in (each for each in arguments.output if each.suffix.lower() == ".txt"):
        from nsp_dsl.report.as_inrc import require_weekly_form

        for ward in wards:
            require_weekly_form(ward, path)
    if arguments.into:
        from nsp_dsl.cli.into import Into  # slow to import

        arguments.own_sheet = Into(arguments, *wards)


def fill_own_sheet(
    arguments: Namespace, roster: Roster | None, is_valid: bool, findings: Findings
) -> "Saved | None":
    """For `--into`, once `prepare_outputs` has opened it."""
    return arguments.own_sheet.save(roster, is_valid, findings) if arguments.into else None


def write_results(
    outputs: Sequence[Path],
    ward: Ward,
    result: Result,
    findings: Findings,
    force: bool = False,
    old: OldRoster | None = None,
    look: Look = WORKING_COPY,
) -> list[str]:
    written = []
    for number, each in enumerate((result, *result.alternatives), 1):
        paths = [alternative(path, number) for path in outputs]
        if each.roster is None:  # an earlier roster under this name is worth more than none
            for path in paths:
                print_note(f"Did not write {path}: there is no roster.")
        elif paths:
            verdict, score = verdicts.of_result(ward, each), Score(each.violations)
            document = partial(result_json, ward, each)
            report = RosterReport(ward, each.roster, score, verdict, document, old, look)
            written += write_roster(paths, report, findings, force)
    return written


def files_json(
    written: Sequence[str],
    findings: Findings,
    earlier: Sequence[Diagnostic] = (),
    saved: "Saved | None" = None,
) -> Json:
    """The files as they were really named, and what went wrong with any of them."""
    files = [*written, str(saved.file)] if saved and saved.file else list(written)
    into = {"into": saved.json()} if saved else {}
    return {"files": files} | into | diagnostics_json((*earlier, *findings.ordered()))


def finish(
    written: Sequence[str], findings: Findings, status: Exit, saved: "Saved | None" = None
) -> Exit:
    if written:
        print_note(f"Wrote {listing(written)}")
    if saved:
        print_note(saved.words())
    print_diagnostics(findings.ordered())
    return Exit.UNUSABLE if findings.failed else status


def deliver(
    arguments: Namespace,
    outputs: Sequence[Path],
    ward: Ward,
    explanation: Explanation,
    old: OldRoster | None = None,
) -> int:
    result, findings = explanation.result, Findings()
    # The files come first, as standard output may be a closed pipe.
    written = write_results(
        outputs, ward, result, findings, arguments.force, old, look_of(arguments)
    )
    # A repair succeeds though past days or an absence break hard rules, and its remarks say so.
    saved = fill_own_sheet(arguments, result.roster, not result.relaxed, findings)
    if arguments.json:
        document = result_json(ward, result) | explanation_json(ward, explanation)
        print_json(document | files_json(written, findings, result.diagnostics, saved))
    else:
        print_conflict(console(), ward, explanation, arguments.command)
        print_result(console(), ward, result)
        for number, each in enumerate(result.alternatives, 2):
            title = "Alternative {number}: {count} cells differ from the nearest earlier one"
            console().print("\n" + say(ward, title, number=number, count=each.distance) + "\n")
            print_result(console(), ward, each)
    for note in (*result.notes, *result.remarks):
        print_note(note)
    return finish(written, findings, exit_for(result), saved)
