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
        help="also write an .xlsx, .html, .ics, .csv, .json or .roster file; may be repeated",
    )
    sub.add_argument(
        "--force", action="store_true", help="replace a workbook even if nsp did not write it"
    )
    add_language(sub)
