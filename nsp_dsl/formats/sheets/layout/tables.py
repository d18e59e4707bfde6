"""A layout as the table of nurses by days that the rest of the program reads."""

from collections.abc import Sequence

from nsp_dsl.formats.roster_table import Entry, PassedOver, RosterTable, TableRow
from nsp_dsl.formats.sheets.cell_faults import fault_in
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.model import Layout, NurseLine
from nsp_dsl.formats.sheets.layout.query import Purpose, Query
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.layout import Area, column_letters
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted, loosely


def find_grid(sheets: Sequence[Sheet], ward: Ward, purpose: Purpose) -> RosterTable:
    """The one sheet that has the ward's nurses and the days that are wanted."""
    query = Query.for_ward(ward, purpose)
    return table_of(find_layout(sheets, query), query)


def table_of(layout: Layout, query: Query) -> RosterTable:
    """It has all the sheet's days, also those before and after the period."""
    sheet, dates = layout.sheets[0], layout.extent.dates
    lines = [*layout.lines, *_unlisted(layout, query)]
    days = [Entry(str(when), layout.headings.get(when, sheet.span)) for when in dates]
    rows = [
        TableRow(
            line.name,
            [
                line.cells.get(when) or Entry("", layout.headings.get(when, line.name.span))
                for when in dates
            ],
        )
        for line in lines
    ]
    doubts = [_warning(each, query) for each in layout.passed_over if each.is_doubtful]
    line = "column" if layout.days_at.rows and len(layout.days_at.rows) > 1 else "row"
    others = [each for each in layout.passed_over if each.line == line and not each.is_doubtful]
    under = [each for each in others if not each.reason.startswith(("above", "before"))]
    return RosterTable(sheet.span, days, rows, (*layout.warnings, *doubts), under)


def draft_table(layout: Layout, query: Query) -> RosterTable:
    """With no ward to check them against, an error value would become a nurse or a shift."""
    if layout.period.length < 7:
        message = (
            f"this roster has {counted(layout.period.length, 'day')}, and a draft needs a week"
        )
        raise mistake("roster-dates", message, layout.sheets[0].span, "draft from a longer one")
    _refuse_namesakes(layout)
    findings, period = Findings(), layout.period
    for line in layout.lines:
        cells = (cell for when, cell in line.cells.items() if period.start <= when <= period.end)
        for fault in filter(None, map(fault_in, (line.name, *cells))):
            with findings.attempt():
                raise fault
    findings.finish()
    return table_of(layout, query)


def _refuse_namesakes(layout: Layout) -> None:
    seen: dict[str, Entry] = {}
    for line in layout.lines:
        if (first := seen.setdefault(loosely(line.name.text), line.name)) is not line.name:
            start = layout.lines[0].name.span.cell.rpartition("!")[2]
            end = list(seen.values())[-1].span.cell.rpartition("!")[2]
            hint = (
                "if these are two nurses, make the names differ; if this is a second table, "
                f"give the cells of one table's names, as in --names {start}:{end}"
            )
            if (columns := layout.labels_at.columns) and columns.start:
                both = Area(None, range(columns.start - 1, columns.stop))
                hint += f"; if the column before the names tells them apart, give --names {both}"
            message = f"{line.name.text} is there twice for the same days"
            raise mistake("duplicate-name", message, line.name.span, hint, first.span)


def _unlisted(layout: Layout, query: Query) -> list[NurseLine]:
    """Where only duties are written down, a nurse who has none has no line."""
    ward = query.ward
    if not ward or not ward.blank or layout.shape not in ("names in the cells", "a list"):
        return []
    listed = {query.nurse(line.name.text) for line in layout.lines}
    names = [name for name in ward.nurse_named if name not in listed]
    span = layout.sheets[0].span
    return [NurseLine(Entry(name, span)) for name in names if query.purpose == "roster"]


def _warning(passed: PassedOver, query: Query) -> Diagnostic:
    where = column_letters(passed.number) if passed.line == "column" else passed.number + 1
    label = passed.label.text
    message = f"{passed.line} {where}, '{label}', is passed over: {passed.reason}"
    if passed.reason == "hidden":
        cure = "show it"
    elif query.ward:
        cure = "make its name and its codes agree with the ward's"
    else:
        cure = "give the cells of all the names, as in --names B5:B30"
    hint = f"if it is a nurse's, {cure}; if not, {query.spelt('skip', label)} says so"
    return Diagnostic("passed-over", message, passed.label.span, hint, severity="warning")
