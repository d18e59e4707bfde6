"""A sheet's layout, as data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from nsp_dsl.formats.roster_table import Entry, PassedOver
from nsp_dsl.formats.sheets.sheet import Place, Sheet
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.layout import Area
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.period import Period

Shape = Literal["days across", "days down", "names in the cells", "a list"]


@dataclass
class NurseLine:
    """What a sheet says of one nurse. A day that it says nothing of is left out."""

    name: Entry
    cells: dict[date, Entry] = field(default_factory=dict)
    planned: dict[date, Place] = field(default_factory=dict)  # where one cell holds her shift
    actual: dict[date, Place] = field(default_factory=dict)  # her second row, of what was worked


@dataclass(frozen=True)
class Layout:
    sheets: tuple[Sheet, ...]  # several if each has a week or so of one roster
    shape: Shape
    days_at: Area
    labels_at: Area  # the names, or the shifts if the names are in the cells
    extent: Period  # all of its days
    period: Period  # those that it is the roster of, without any before or after
    evidence: tuple[str, ...]  # what the dates are known from, such as "the title"
    headings: Mapping[date, Span]
    lines: Sequence[NurseLine]
    passed_over: Sequence[PassedOver] = ()
    warnings: Sequence[Diagnostic] = ()
    other_sheets: Sequence[str] = ()  # those with days that were not chosen


def shared_days(first: Period, second: Period) -> int:
    return max(0, (min(first.end, second.end) - max(first.start, second.start)).days + 1)


def between(first: date, last: date) -> Period:
    return Period(first, (last - first).days + 1)


def merged_lines(lines: Sequence[NurseLine]) -> list[NurseLine]:
    """One line for a nurse who is in several blocks. Two lines for the same day stay apart."""
    merged: list[NurseLine] = []
    namesakes: dict[str, list[NurseLine]] = {}
    for line in lines:
        earlier = namesakes.setdefault(loosely(line.name.text), [])
        free = [each for each in earlier if each.cells.keys().isdisjoint(line.cells)]
        free.sort(key=lambda each: each.name.text != line.name.text)
        if not free:
            free = [NurseLine(line.name)]
            earlier.extend(free)
            merged.extend(free)
        free[0].cells.update(line.cells)
        free[0].planned.update(line.planned)
        free[0].actual.update(line.actual)
    return merged


def follow_on(layouts: Sequence[Layout]) -> bool:
    """Whether their days make one period, with no gap and no part that only some share."""
    extents = sorted({each.extent for each in layouts}, key=lambda extent: extent.start)
    days = sum(extent.length for extent in extents)
    return between(extents[0].start, extents[-1].end).length == days and not any(
        map(shared_days, extents, extents[1:])
    )


def joined(layouts: Sequence[Layout]) -> Layout:
    """The parts of one roster, which `follow_on`, as a whole."""
    parts = sorted(layouts, key=lambda each: each.extent.start)
    first, last = parts[0], parts[-1]
    if len(parts) == 1:
        return first
    return replace(
        first,
        sheets=tuple({each.name: each for part in parts for each in part.sheets}.values()),
        extent=between(first.extent.start, last.extent.end),
        period=between(first.period.start, last.period.end),
        headings={when: span for part in parts for when, span in part.headings.items()},
        lines=merged_lines([line for part in parts for line in part.lines]),
        passed_over=[each for part in parts for each in part.passed_over],
        warnings=[each for part in parts for each in part.warnings],
    )
