"""The flags of the commands that judge a ward: `solve`, `lint`, `check` and `explain`."""

import argparse
from pathlib import Path

from nsp_dsl.cli.arguments.flags import (
    RELAX,
    add_alike,
    add_cluster,
    add_encoding,
    add_roster,
    add_search,
    add_time_limit,
    integer,
)
from nsp_dsl.cli.arguments.outputs import add_roster_outputs
from nsp_dsl.ward.limits import MAX_WORKERS


def solve(sub: argparse.ArgumentParser) -> None:
    add_search(sub)
    add_encoding(sub)
    either = sub.add_mutually_exclusive_group()
    either.add_argument("--relax", action="store_true", help=RELAX)
    either.add_argument(
        "--alternatives",
        metavar="N",
        type=integer(1, 100),
        default=1,
        help="make N rosters that really differ",
    )
    add_alike(sub)
    add_roster_outputs(sub)
    sub.add_argument(
        "--jobs",
        metavar="N",
        type=integer(1, MAX_WORKERS),
        help="wards to solve at once (default: one for each two cores)",
    )
    add_cluster(sub)


def lint(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--capacity", action="store_true", help="also show supply against demand")
    sub.add_argument(
        "--all", action="store_true", help="show each warning in full, without grouping like ones"
    )


def check(sub: argparse.ArgumentParser) -> None:
    add_roster(sub)
    add_roster_outputs(sub)


def explain(sub: argparse.ArgumentParser) -> None:
    add_time_limit(sub)
    add_alike(sub)
    sub.add_argument("--apply", action="store_true", help="write a fix into the ward's files")
    sub.add_argument("--patch", metavar="FILE", type=Path, help="write a fix as a .patch file")
    sub.add_argument("--fix", metavar="NAME", help="which fix, such as 2 or 3b (default 1)")
