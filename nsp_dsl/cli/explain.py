"""`nsp explain`."""

from argparse import Namespace

from nsp_dsl import api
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
    with waiting(console(stderr=True), "Explaining"):
        explanation = api.explain(ward, time_limit=seconds_left(arguments, ward))
    result = explanation.result
    print_digest(ward, result.diagnostics)
    if arguments.json:
        head = {"status": result.status, "penalty": result.penalty, "bound": result.bound}
        body = explanation_json(ward, explanation) | collisions_json(explanation)
        print_json(head | body | diagnostics_json(result.diagnostics))
    else:
        print_conflict(console(), ward, explanation)
        print_collisions(console(), ward, explanation)
        console().print(verdict(ward, result))
    for note in (*result.notes, *result.remarks):
        print_note(note)
    return exit_for(result)
