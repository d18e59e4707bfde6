"""Finds the roster in the file that `nsp init --from` names."""

from argparse import Namespace

from nsp_dsl.formats.roster_table import RosterTable
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.grid import read_grid
from nsp_dsl.formats.sheets.own_layout import is_report
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.period import Period


def roster_table(arguments: Namespace, period: Period | None) -> RosterTable:
    path, sheets = arguments.roster, read_sheets(arguments.roster, skip=is_report)
    tables = [
        table
        for sheet in sheets
        if (table := read_grid(sheet, None, period, "roster", least_days=7))
    ]
    if not tables:
        hint = "put the days in one row (1, 2, 3 or dates), and a nurse in each row below it"
        raise mistake(
            "roster-dates", "no row of this file lists a week of days", Span(str(path)), hint
        )
    if tables[1:]:
        message = f"the sheets {listing(table.span.cell for table in tables)} could each be meant"
        raise mistake(
            "which-sheet", message, Span(str(path)), f"name one, as in {path}#{tables[0].span.cell}"
        )
    return tables[0]
