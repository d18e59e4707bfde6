"""The flags of the commands that start a period: `init`, `sheet` and `next`."""

import argparse
from pathlib import Path

from nsp_dsl.cli.arguments.flags import (
    add_language,
    add_new_file,
    add_roster,
)
from nsp_dsl.cli.arguments.layout import add_layout_flags
from nsp_dsl.cli.wildcards import InputFiles


def init(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "path", metavar="WARD", nargs="?", type=Path, help="the file to write (default ward.yaml)"
    )
    sub.add_argument("--json", action="store_true", help="print one JSON object instead")
    either = sub.add_mutually_exclusive_group()
    either.add_argument(
        "--template",
        choices=("two-shift", "three-shift", "12-hour"),
        help="the default is two-shift",
    )
    either.add_argument(
        "--from",
        dest="roster",
        metavar="ROSTER",
        type=Path,
        action=InputFiles,
        help="draft it from a real roster",
    )
    sub.add_argument(
        "--period", help="the template's (default next month); or the roster's, if it does not say"
    )
    sub.add_argument("--blank", metavar="CODE", help="what an empty cell of the roster means")
    for flag, meaning in (
        ("--off", "a day off"),
        ("--leave", "leave"),
        ("--work", "working shifts that might be taken for something else"),
        ("--night", "night shifts, or 'none'"),
    ):
        sub.add_argument(
            flag, metavar="CODES", action="append", help=f"the roster's codes for {meaning}"
        )
    add_new_file(sub, "the same as WARD")
    add_layout_flags(sub)


def sheet(sub: argparse.ArgumentParser) -> None:
    add_new_file(sub, "an .xlsx file (default requests.xlsx)", Path("requests.xlsx"))
    add_language(sub)


def next_(sub: argparse.ArgumentParser) -> None:
    add_roster(sub)
    add_new_file(sub, "the new ward file (default: this one's name, with the period)")
