"""`nsp why`."""

from argparse import Namespace
from dataclasses import replace

from nsp_dsl import api
from nsp_dsl.cli.printing import print_json
from nsp_dsl.cli.status import exit_for
from nsp_dsl.cli.timing import seconds_left
from nsp_dsl.report.as_json import explanation_json, result_json
from nsp_dsl.report.console import console
from nsp_dsl.report.progress import waiting
from nsp_dsl.report.why import print_answer


def run(arguments: Namespace) -> int:
    ward = api.load(arguments.ward, rules=[arguments.rule])
    with waiting(console(stderr=True), "Solving with and without the rule"):
        answer = api.why(arguments.ward, arguments.rule, time_limit=seconds_left(arguments, ward))
    before, after = answer.before, answer.after.result
    if arguments.json:
        without = result_json(ward, replace(before, violations=()))
        head = {
            "cost": answer.cost,
            "costs": answer.costs
            and [{"priority": at, "cost": cost} for at, cost in answer.costs.items()],
            "proved": answer.proved,
            "before": {key: without[key] for key in ("status", "penalty", "bound", "levels")},
        }
        print_json(head | result_json(ward, after) | explanation_json(ward, answer.after))
    else:
        print_answer(console(), ward, answer)
    return exit_for(after)
