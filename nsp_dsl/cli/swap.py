"""`nsp swap`."""

from argparse import Namespace

from nsp_dsl import api
from nsp_dsl.cli.days import dates_in
from nsp_dsl.cli.printing import print_json
from nsp_dsl.cli.results import loaded
from nsp_dsl.cli.roster_input import given_roster
from nsp_dsl.cli.status import Exit
from nsp_dsl.report.console import console
from nsp_dsl.report.trials import print_swap, swap_json


def run(arguments: Namespace) -> int:
    ward = loaded(arguments.ward, arguments, arguments.rule)
    roster = given_roster(arguments.roster, ward)
    dates = dates_in(arguments.days, ward.period)
    swap = api.swap(ward, roster, arguments.one, arguments.other, dates)
    if arguments.json:
        print_json(swap_json(ward, swap))
    else:
        print_swap(console(), ward, swap)
    return Exit.SUCCESS if swap.allowed else Exit.RULES_BROKEN
