"""Flags that several commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from nsp_dsl.cli.wildcards import InputFiles
from nsp_dsl.ward.limits import MAX_SEED, MAX_WORKERS

RELAX = "if need be, break hard rules, as little as possible"


def add_alike(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--alike",
        action="store_true",
        help="when hard rules must break, count all alike (default: staffing first, leave last)",
    )


def add_cluster(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--cluster", metavar="ADDRESS", help="run on the workers of this Dask scheduler"
    )


def add_search(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--solver",
        default="auto",
        help="auto (the default), cpsat, mip, sat, mip:scip, mip:gurobi, sat:NAME or cpmpy:NAME",
    )
    add_time_limit(sub)
    add_workers(sub)
    sub.add_argument(
        "--seed", metavar="N", type=integer(0, MAX_SEED), default=0, help="vary the search"
    )
    sub.add_argument("--verbose", action="store_true", help="show what ran, when, and what it gave")


def add_roster(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "roster",
        metavar="ROSTER",
        type=Path,
        action=InputFiles,
        help="an .xlsx, .xls, .ods, .csv, .json or .roster file",
    )


def add_language(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--lang", choices=("en", "ja"), help="the language of rosters and reports")


def add_new_file(sub: argparse.ArgumentParser, what: str, default: Path | None = None) -> None:
    sub.add_argument("-o", "--output", metavar="FILE", type=Path, default=default, help=what)
    sub.add_argument("--force", action="store_true", help="replace the file if it is there")


def add_time_limit(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--time-limit",
        metavar="S",
        type=seconds_above_zero,
        default=60.0,
        help="seconds for the whole command (default 60)",
    )


def add_workers(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--workers", metavar="N", type=integer(1, MAX_WORKERS), help="cores to use (default all)"
    )


def add_encoding(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--encoding",
        choices=("tuned", "paper"),
        default="tuned",
        help="sums in SAT: totalizers (the default) or the paper's one-hot adder",
    )


def integer(low: int, high: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.isdecimal() and len(text) < 20 and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"give a whole number from {low} to {high}")
        return int(text)

    return convert


def seconds_above_zero(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError("give a number of seconds above 0")
    return seconds
