"""`nsp repair`."""

import time
from argparse import Namespace
from contextlib import suppress
from dataclasses import replace

from nsp_dsl import api
from nsp_dsl.change.repair import Repair
from nsp_dsl.cli.days import first_open_day
from nsp_dsl.cli.printing import print_digest
from nsp_dsl.cli.results import deliver, loaded, prepare_outputs
from nsp_dsl.cli.roster_input import given_roster
from nsp_dsl.cli.roster_outputs import check_roster_outputs
from nsp_dsl.cli.roster_report import OldRoster
from nsp_dsl.cli.timing import seconds_left
from nsp_dsl.deadline import GRACE_SECONDS, DeadlineError, run_until
from nsp_dsl.report.console import console
from nsp_dsl.report.progress import search_log, waiting
from nsp_dsl.ward.results import Explanation


def run(arguments: Namespace) -> int:
    ward = loaded(arguments.ward, arguments, arguments.rule)
    check_roster_outputs(arguments.output, (*ward.files, arguments.roster), arguments.force)
    roster = given_roster(arguments.roster, ward)
    start = first_open_day(arguments.start, ward.period)
    prepare_outputs(arguments, ward)
    stderr = console(stderr=True)
    with search_log(stderr, arguments.verbose), waiting(stderr, "Repairing"):
        result = api.repair(
            ward,
            roster,
            start=start,
            solver=arguments.solver,
            time_limit=seconds_left(arguments, ward),
            workers=arguments.workers,
            seed=arguments.seed,
            relax=arguments.relax,
            make_up=arguments.make_up,
        )
    print_digest(ward, result.diagnostics)
    if arguments.rule and result.roster:
        remark = "Add each --rule to the ward too, so that 'check' and later repairs know of it."
        result = replace(result, remarks=(*result.remarks, remark))
    explanation = Explanation(result)
    if result.status == "infeasible" and not result.relaxed:
        deadline = time.monotonic() + seconds_left(arguments, ward)
        repair = Repair(ward, roster, ward.period.day_of(start), arguments.make_up)
        with suppress(DeadlineError):
            explanation = run_until(
                deadline + GRACE_SECONDS, lambda: repair.explain(result, deadline)
            )
    old = OldRoster(arguments.roster, roster)
    return deliver(arguments, arguments.output, ward, explanation, old)
