"""The flags of `init` that state a sheet's layout outright."""

import argparse

from nsp_dsl.ward.layout import Area, parse_area

LAYOUT_FLAGS = ("sheet", "days", "names", "shifts", "skip", "encoding")


def add_layout_flags(sub: argparse.ArgumentParser) -> None:
    group = sub.add_argument_group(
        "the roster's layout",
        "Each is worked out if it is left out, and kept in the ward if given.",
    )
    group.add_argument("--sheet", metavar="NAME", help="the sheet of the workbook")
    group.add_argument("--days", metavar="CELLS", type=_area, help="the days, such as C4:AG4")
    group.add_argument(
        "--names", metavar="CELLS", type=_area, help="the names, such as B, B:C or B5:B30"
    )
    group.add_argument(
        "--shifts",
        metavar="CELLS",
        type=_area,
        help="the shifts, in a list or where the cells hold names",
    )
    group.add_argument(
        "--skip",
        metavar="LABEL",
        action="append",
        help="a row that is no nurse's, by its label or a cell; may be repeated",
    )
    group.add_argument("--encoding", metavar="NAME", help="that of a text file, such as cp949")


def _area(text: str) -> Area:
    if area := parse_area(text):
        return area
    raise argparse.ArgumentTypeError("give cells such as C4:AG4, a column such as B, or a row")
