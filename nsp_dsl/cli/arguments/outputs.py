"""The flags that say where a roster is written."""

import argparse
from pathlib import Path

from nsp_dsl.cli.arguments.flags import add_language


def add_roster_outputs(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="also write an .xlsx, .html, .ics, .csv, .json or .roster file, or a solution of "
        "INRC-I (.xml) or INRC-II (.txt); may be repeated",
    )
    sub.add_argument(
        "--force", action="store_true", help="replace a workbook even if nsp did not write it"
    )
    sub.add_argument(
        "--into",
        metavar="FILE#SHEET",
        type=Path,
        help="fill in the roster's cells in the ward's own .xlsx, .xlsm or .csv, keeping a backup",
    )
    sub.set_defaults(own_sheet=None)  # which `results.prepare_outputs` opens
    sub.add_argument(
        "--wall",
        action="store_true",
        help="make the workbook or page a copy to post: no verdict, violations or requests",
    )
    sub.add_argument(
        "--groups",
        metavar="A,B",
        type=lambda text: tuple(group.strip() for group in text.split(",")),
        default=(),
        help="show these groups, or all, in a column of the workbook or page",
    )
    add_language(sub)
