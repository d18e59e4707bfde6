"""The flags of the commands for comparing solvers: `export`, `import` and `bench`."""

import argparse
from pathlib import Path

from nsp_dsl.cli.arguments.flags import (
    add_cluster,
    add_encoding,
    add_workers,
    integer,
    seconds_above_zero,
)


def export(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        action="append",
        required=True,
        help="a .cnf, .wcnf, .lp, .mps or .opb file; may be repeated",
    )
    add_encoding(sub)
    sub.add_argument(
        "--max-penalty",
        metavar="K",
        type=integer(0, 10**18),
        help="for .cnf: ask for a penalty of at most K (default: the hard rules alone)",
    )


def import_(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "-o", "--output", metavar="WARD", type=Path, required=True, help="a .yaml file"
    )
    sub.add_argument(
        "--harden",
        metavar="W",
        type=integer(1, 10**9),
        help="make rules of weight W and more hard",
    )
    sub.add_argument(
        "--slack",
        metavar="K",
        type=integer(0, 10**9),
        help="let staffing miss by K nurses at most",
    )


def bench(sub: argparse.ArgumentParser) -> None:
    add_cluster(sub)
    which = sub.add_mutually_exclusive_group()
    which.add_argument(
        "--solver", action="append", help="one or more, with commas (default auto,cpsat,mip,sat)"
    )
    which.add_argument(
        "--paper", action="store_true", help="repeat the experiment of Inui and Ikegami (2010)"
    )
    sub.add_argument(
        "--time-limit",
        metavar="S",
        type=seconds_above_zero,
        default=60.0,
        help="for each run (default 60)",
    )
    sub.add_argument(
        "--seeds", metavar="N", type=integer(1, 1000), default=1, help="runs of each (default 1)"
    )
    add_workers(sub)
    sub.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="a .json file, or a plot as .svg, .png or .pdf; may be repeated",
    )
