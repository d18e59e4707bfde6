"""The cell of each nurse and day in a ward's own sheet, for writing a roster into it."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.formats.roster_files import ward_sheets
from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.nurse_rows import NO_SHIFTS
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.sheet import Place, Sheet
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward


class Places(NamedTuple):
    """Rows and columns are those of the file, from 0. What the sheet lacks is left out."""

    sheet: Sheet
    planned: Mapping[tuple[str, date], Place]  # by the ward's name for the nurse
    actual: Mapping[tuple[str, date], Place]  # in second rows, of what was worked
    strangers: Sequence[Entry]  # the names that the ward lacks


def roster_places(path: Path, ward: Ward) -> Places:
    """The cells may be empty, or hold anything."""
    query = Query.for_ward(ward, "places")
    layout = find_layout(ward_sheets(path, ward), query)
    (sheet,) = layout.sheets
    planned: dict[tuple[str, date], Place] = {}
    actual: dict[tuple[str, date], Place] = {}
    strangers = [
        each.label for each in layout.passed_over if each.is_doubtful or each.reason == NO_SHIFTS
    ]
    for line in layout.lines:
        if (name := query.nurse(line.name.text)) is None:
            strangers.append(line.name)
            continue
        if line.cells.keys() - line.planned.keys():
            has = "names in its cells" if not line.planned else "shifts that take several cells"
            hint = "use a sheet with one cell for each nurse and day, or write a new file with -o"
            raise mistake("no-cells", f"this sheet has {has}", sheet.span, hint)
        if any((name, when) in planned for when in line.planned):
            raise mistake("duplicate-name", f"{name} has two rows", line.name.span, "keep one")
        planned |= {(name, when): sheet.in_file(*at) for when, at in line.planned.items()}
        actual |= {(name, when): sheet.in_file(*at) for when, at in line.actual.items()}
    return Places(sheet, planned, actual, strangers)
