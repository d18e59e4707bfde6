"""`nsp explain`."""

from argparse import Namespace

from nsp_dsl import api
from nsp_dsl.cli.apply_fix import check_call, chosen_fix, write_fix
from nsp_dsl.cli.printing import print_digest, print_json, print_note
from nsp_dsl.cli.status import exit_for
from nsp_dsl.cli.timing import seconds_left
from nsp_dsl.report.as_json import collisions_json, diagnostics_json, explanation_json
from nsp_dsl.report.console import console
from nsp_dsl.report.explanation import print_collisions, print_conflict
from nsp_dsl.report.progress import waiting
from nsp_dsl.report.terminal import verdict


def run(arguments: Namespace) -> int:
    ward = api.load(arguments.ward)
    check_call(arguments, ward)
    with waiting(console(stderr=True), "Explaining"):
        explanation = api.explain(
            ward, time_limit=seconds_left(arguments, ward), alike=arguments.alike
        )
    result = explanation.result
    print_digest(ward, result.diagnostics)
    if not arguments.json:
        print_conflict(console(), ward, explanation)
        print_collisions(console(), ward, explanation)
        console().print(verdict(ward, result))
    for note in (*result.notes, *result.remarks):
        print_note(note)
    fix = chosen_fix(arguments, explanation) if arguments.apply or arguments.patch else None
    written = write_fix(arguments, fix) if fix else []
    if arguments.json:
        head = {"status": result.status, "penalty": result.penalty, "bound": result.bound}
        body = explanation_json(ward, explanation) | collisions_json(explanation)
        print_json(head | body | {"files": written} | diagnostics_json(result.diagnostics))
    return exit_for(result)
