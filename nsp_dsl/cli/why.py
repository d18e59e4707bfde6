"""`nsp why`."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from nsp_dsl import api
from nsp_dsl.cli.days import first_open_day
from nsp_dsl.cli.printing import print_digest, print_json, print_note
from nsp_dsl.cli.roster_input import given_roster
from nsp_dsl.cli.status import exit_for
from nsp_dsl.cli.timing import seconds_left
from nsp_dsl.report.as_json import explanation_json, result_json
from nsp_dsl.report.console import console
from nsp_dsl.report.progress import waiting
from nsp_dsl.report.trials import costs_json
from nsp_dsl.report.why import print_answer
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake

_KEYS_OF_BEFORE = ("status", "penalty", "bound", "levels", "changes")
_ROSTER_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".json", ".roster")
_HINT = 'write nsp why WARD ROSTER "RULE"'


def run(arguments: Namespace) -> int:
    if Path(arguments.rule).suffix.lower() in _ROSTER_SUFFIXES:
        message = f"'{arguments.rule}' stands where the rule is expected"
        raise mistake("wrong-call", message, Span(""), _HINT)
    ward = api.load(arguments.ward, rules=[arguments.rule])
    if arguments.start and not arguments.roster:
        raise mistake("wrong-call", "--from goes with a posted roster", Span(""), _HINT)
    roster = given_roster(arguments.roster, ward) if arguments.roster else None
    with waiting(console(stderr=True), "Solving with and without the rule"):
        answer = api.why(
            arguments.ward,
            arguments.rule,
            time_limit=seconds_left(arguments, ward),
            roster=roster,
            start=first_open_day(arguments.start, ward.period) if arguments.roster else None,
            make_up=arguments.make_up,
        )
    before, after = answer.before, answer.after.result
    if arguments.json:
        without = result_json(ward, replace(before, violations=()))
        head = {
            "cost": answer.cost,
            "costs": answer.costs and costs_json(answer.costs),
            "proved": answer.proved,
            "before": {key: without[key] for key in _KEYS_OF_BEFORE if key in without},
        }
        print_json(head | result_json(ward, after) | explanation_json(ward, answer.after))
    else:
        print_answer(console(), ward, answer)
    if arguments.roster:
        print_digest(ward, after.diagnostics)
        for remark in after.remarks:
            print_note(remark)
    return exit_for(after)
