"""Reads a roster file of any kind."""

import os
from collections.abc import Mapping
from pathlib import Path

from nsp_dsl.formats.inrc.solutions import (
    is_weekly_solution,
    read_solution_xml,
    read_weekly_solutions,
)
from nsp_dsl.formats.roster_json import from_mapping, read_json_file
from nsp_dsl.formats.roster_table import RosterTable, roster_in
from nsp_dsl.formats.roster_xml import read_autoroster
from nsp_dsl.formats.sheets.files import Sheet, read_sheets
from nsp_dsl.formats.sheets.layout.tables import find_grid
from nsp_dsl.formats.sheets.own_layout import is_report
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster


def read_table(
    path: Path, ward: Ward, is_history: bool, named_at: Span | None = None
) -> RosterTable:
    if path.suffix.lower() == ".json":
        return read_json_file(path, named_at)
    if path.suffix.lower() == ".roster":
        return read_autoroster(path, ward, is_history, named_at)
    if not is_history and path.suffix.lower() == ".xml":
        return read_solution_xml(path, ward)
    if not is_history and (os.path.isdir(path) or is_weekly_solution(path)):  # noqa: PTH112
        return read_weekly_solutions(path, ward)
    return find_grid(ward_sheets(path, ward, named_at), ward, "history" if is_history else "roster")


def ward_sheets(path: Path, ward: Ward, named_at: Span | None = None) -> list[Sheet]:
    names = (*ward.nurse_named, *ward.code_for)
    return read_sheets(path, named_at, is_report, encoding=ward.layout.encoding, names=names)


def read_roster(roster: Roster | str | os.PathLike[str], ward: Ward) -> Roster:
    """A file or a program's mapping as a roster of this ward, in the ward's own codes."""
    if isinstance(roster, Mapping):
        return roster_in(from_mapping(roster), ward)
    return roster_in(read_table(Path(roster), ward, is_history=False), ward)
