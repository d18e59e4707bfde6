"""`nsp solve`."""

from argparse import Namespace

from nsp_dsl import api
from nsp_dsl.cli.out_of_time import fit_outputs
from nsp_dsl.cli.printing import print_digest
from nsp_dsl.cli.results import deliver, loaded, prepare_outputs
from nsp_dsl.cli.roster_outputs import check_roster_outputs, numbered, paths_for
from nsp_dsl.cli.timing import seconds_left
from nsp_dsl.report.console import console
from nsp_dsl.report.progress import live_progress, search_log
from nsp_dsl.ward.results import Explanation


def run(arguments: Namespace) -> int:
    path, *others = arguments.wards
    if others or arguments.jobs or arguments.cluster:
        from nsp_dsl.cli import solve_many

        return solve_many.run(arguments)
    ward, outputs = loaded(path, arguments), paths_for(arguments.output, path)
    check_roster_outputs(numbered(outputs, arguments.alternatives), ward.files, arguments.force)
    prepare_outputs(arguments, ward)
    fit_outputs(arguments, [ward])
    stderr = console(stderr=True)
    with (
        search_log(stderr, arguments.verbose),
        live_progress(stderr, arguments.solver, arguments.time_limit) as show,
    ):
        result = api.solve(
            ward,
            solver=arguments.solver,
            time_limit=seconds_left(arguments, ward),
            workers=arguments.workers,
            seed=arguments.seed,
            encoding=arguments.encoding,
            relax=arguments.relax,
            alternatives=arguments.alternatives,
            on_progress=show,
        )
    print_digest(ward, result.diagnostics)
    explanation = Explanation(result)
    if result.status == "infeasible" and not result.relaxed:
        explanation = api.explain(ward, time_limit=seconds_left(arguments, ward), result=result)
    return deliver(arguments, outputs, ward, explanation)
