"""Makes a `Layout` of dated blocks, and accounts for the rows and columns round them."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

from nsp_dsl.formats.roster_table import PassedOver
from nsp_dsl.formats.sheets.layout.model import (
    Layout,
    NurseLine,
    Shape,
    follow_on,
    joined,
    merged_lines,
    shared_days,
)
from nsp_dsl.formats.sheets.layout.name_columns import Columns
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.stretches import DatedBlock, DatedStretch
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure
from nsp_dsl.ward.layout import Area
from nsp_dsl.ward.names import listing


def assembled(
    view: View,
    shape: Shape,
    stretches: Sequence[DatedStretch],
    labels: Columns,
    lines_of: Callable[[DatedBlock], Sequence[NurseLine]],
    passed_over: Sequence[PassedOver],
    query: Query,
) -> Layout:
    """`labels` are the columns of the names, or of the shifts if the cells hold names."""
    chosen = _wanted(stretches, query)
    layouts = [_layout(view, shape, each, labels, lines_of) for each in chosen]
    if not follow_on(layouts):
        message = f"this sheet holds the rosters of {listing(str(each.period) for each in layouts)}"
        span = next(iter(layouts[1].headings.values()))
        if query.ward:
            what, cells = "the cells of the days", layouts[-1].days_at
            raise query.unsettled("roster-dates", message, span, "days", what, cells)
        what, period = "the days of one", layouts[-1].period
        raise query.unsettled("roster-dates", message, span, "period", what, period)
    others = [
        view.passed_row(row, f"of {stretch.dating.period}")
        for stretch in stretches
        if stretch not in chosen
        for each in stretch.blocks
        for row in (*each.block.header, *each.block.body)
        if any(view.rows[row])
    ]
    top = min(stretches[0].blocks[0].block.header)
    above = [view.passed_row(row, "above the days") for row in range(top) if any(view.rows[row])]
    if view.is_down:
        above = [each._replace(reason="before the days") for each in above]
    named = {(each.line, each.number): each for each in (*above, *_beside(view, chosen, labels))}
    named |= {(each.line, each.number): each for each in (*passed_over, *others)}
    return replace(joined(layouts), passed_over=sorted(named.values(), key=lambda each: each[:2]))


def _wanted(stretches: Sequence[DatedStretch], query: Query) -> Sequence[DatedStretch]:
    """One month's lead-in days are no part of the month before, if that has a block of its own."""
    if (wanted := query.wanted) is None:
        return stretches
    last = wanted.end

    def merit(stretch: DatedStretch) -> tuple[bool, int]:
        extent = stretch.dating.extent
        is_recent = query.purpose == "history" and extent.start <= last <= extent.end
        return is_recent, shared_days(extent, wanted)

    best = max(stretches, key=merit).dating.extent
    return [
        each
        for each in stretches
        if (extent := each.dating.extent) == best
        or (shared_days(extent, wanted) and not shared_days(extent, best))
    ]


def _layout(
    view: View,
    shape: Shape,
    stretch: DatedStretch,
    labels: Columns,
    lines_of: Callable[[DatedBlock], Sequence[NurseLine]],
) -> Layout:
    dating, (first, dates) = stretch.dating, stretch.blocks[0]
    days_at = Area(
        range(first.row, first.row + 1), range(dates[0][0].column, dates[-1][0].columns.stop)
    )
    return Layout(
        sheets=(view.sheet,),
        shape=shape,
        days_at=view.turned(days_at),
        labels_at=view.turned(Area(None, range(min(labels), max(labels) + 1))),
        extent=dating.extent,
        period=dating.period,
        evidence=dating.evidence,
        headings={
            when: view.entry(each.block.row, day.column).span
            for each in stretch.blocks
            for day, when in each.dates
        },
        lines=merged_lines([line for each in stretch.blocks for line in lines_of(each)]),
        warnings=dating.warnings,
    )


def _beside(view: View, stretches: Sequence[DatedStretch], labels: Columns) -> Iterator[PassedOver]:
    """The columns that hold neither a day nor the names."""
    blocks = [each for stretch in stretches for each in stretch.blocks]
    read = {column for each in blocks for day, _ in each.dates for column in day.columns}
    days = {column for each in blocks for day in each.block.days for column in day.columns}
    rows = sorted(row for each in blocks for row in (*each.block.header, *each.block.body))
    body = {row for each in blocks for row in each.block.body}
    for column in range(view.width):
        filled = [] if column in read else [row for row in rows if view.rows[row][column]]
        if filled and column not in labels:
            texts = [view.rows[row][column] for row in filled if row in body]
            reason = "no day of this month" if column in days else _what(view, column, read, texts)
            yield view.passed_column(filled[0], column, reason)


def _what(view: View, column: int, days: Collection[int], texts: Sequence[str]) -> str:
    if column < min(days):
        return "above the days" if view.is_down else "before the days"
    return "totals" if 2 * sum(map(is_figure, texts)) > len(texts) else "notes"
