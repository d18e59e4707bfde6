"""The flags of the commands that ask about a roster that has been posted."""

import argparse

from nsp_dsl.cli.arguments.flags import (
    RELAX,
    add_alike,
    add_roster,
    add_search,
    add_time_limit,
)
from nsp_dsl.cli.arguments.outputs import add_roster_outputs


def repair(sub: argparse.ArgumentParser) -> None:
    add_roster(sub)
    sub.add_argument("--from", dest="start", metavar="DATE", help="keep every day before this one")
    sub.add_argument(
        "--rule",
        action="append",
        default=[],
        help='what changed: "assign off for Sato on 12"; may be repeated',
    )
    sub.add_argument("--relax", action="store_true", help=RELAX)
    add_alike(sub)
    add_search(sub)
    add_roster_outputs(sub)


def why(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("rule", metavar="RULE", help='such as "assign off for Sato on 12"')
    add_time_limit(sub)
