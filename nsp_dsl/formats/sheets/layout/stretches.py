"""Joins blocks whose days follow on into stretches, and dates each stretch."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import PurePath
from typing import NamedTuple

from nsp_dsl.formats.sheets.layout.blocks import Block, heading_texts, month_row
from nsp_dsl.formats.sheets.layout.dating import Dating, Days, Titles, dated
from nsp_dsl.formats.sheets.layout.day_rows import Day, following
from nsp_dsl.formats.sheets.layout.model import shared_days
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.titles import Title, read_title
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.errors import InputError
from nsp_dsl.ward.period import parse_date

_TITLE_ROWS, _BLOCK_TITLE_ROWS = 30, 3
_MOST_VACANT = 3


class Filled(NamedTuple):
    """A block, with what is known of its rows."""

    block: Block
    names: frozenset[str]  # of its nurses or shifts
    last_row: int  # the last of theirs
    used_days: Collection[int]  # the offsets of the days on which any of them has something


@dataclass
class Stretch:
    title: Title
    parts: list[tuple[Filled, int]] = field(default_factory=list)  # each with its offset
    length: int = 0

    def add(self, part: Filled, offset: int) -> None:
        self.parts.append((part, offset))
        self.length = max(self.length, offset + part.block.day_row.length)


class DatedBlock(NamedTuple):
    block: Block
    dates: Sequence[tuple[Day, date]]  # without any day that its month lacks


class DatedStretch(NamedTuple):
    dating: Dating
    blocks: Sequence[DatedBlock]


def dated_stretches(
    view: View, parts: Sequence[Filled], names_column: int, query: Query, is_own: bool = False
) -> list[DatedStretch]:
    """A stretch that cannot be dated is left out, if another has all the days that are wanted."""
    stretches = _stretches(view, parts, names_column)
    found, errors = [], []
    for stretch in stretches:
        title = replace(stretch.title, years=stretch.title.years or stretches[0].title.years)
        titles = Titles(Title(""), Title(""), Title("")) if is_own else titles_of(view.sheet, title)
        try:
            dating = dated(_days(view, stretch), titles, query)
        except InputError as error:
            errors.append(error)
        else:
            found.append(DatedStretch(dating, list(_dated_blocks(stretch, dating))))
    wanted = query.wanted
    if errors and not (
        wanted and any(shared_days(each.dating.extent, wanted) == wanted.length for each in found)
    ):
        raise errors[0]
    return found


def titles_of(sheet: Sheet, title: Title) -> Titles:
    return Titles(
        title,
        read_title("the sheet's name", [[sheet.name]]),
        read_title("the file's name", [[PurePath(sheet.file).stem]]),
    )


def title_cells(sheet: Sheet, row: int) -> list[str]:
    """Numbers as they are shown, such as 4月. The 1st of a month says more as a date."""
    return [
        text if (when := parse_date(text)) and when.day == 1 else sheet.shown.get((row, at), text)
        for at, text in enumerate(sheet.rows[row])
    ]


def _title(view: View, block: Block, above: Sequence[int], names_column: int) -> Title:
    """From the rows `above` the block, and from its own headings before the days."""
    sheet, first = view.sheet, block.days[0].column
    if view.is_down:
        rows = [title_cells(sheet, row) for row in range(names_column)[-_TITLE_ROWS:]]
        rows.append(title_cells(sheet, names_column)[: max(block.header) + 1])
        if band := month_row(view, block.day_row, min(block.header)):
            rows.append(list(view.rows[band[0]][first:]))
    else:
        rows = [title_cells(sheet, row) for row in above if row not in block.header]
        last = block.days[-1].columns.stop
        for row in sorted(block.header):
            cells = title_cells(sheet, row)
            rows.append([*cells[:first], *(text for text in cells[last:] if len(text) > 6)])
    return read_title("the title", rows)


def _stretches(view: View, parts: Sequence[Filled], names_column: int) -> list[Stretch]:
    stretches: list[Stretch] = []
    for at, part in enumerate(parts):
        above = range(part.block.row)[-_TITLE_ROWS:]
        if at:
            above = range(parts[at - 1].last_row + 1, part.block.row)[-_BLOCK_TITLE_ROWS:]
        title = _title(view, part.block, above, names_column)
        offset = _offset_in(view, stretches[-1], part) if stretches else None
        is_mid_month = offset and any(each.day > 1 for each in part.block.days[0].readings)
        if stretches and not is_mid_month and _says_other_days(title, stretches[-1].title):
            offset = None
        if offset is None:
            is_titled = title.months or title.ranges or title.starts or not stretches
            stretches.append(Stretch(title if is_titled else stretches[-1].title))
        stretches[-1].add(part, offset or 0)
    return stretches


def _says_other_days(title: Title, earlier: Title) -> bool:
    months = {each.number for each in title.months}
    return bool(
        months - {each.number for each in earlier.months}
        or set(title.ranges) - set(earlier.ranges)
        or set(title.starts) - set(earlier.starts)
    )


def _offset_in(view: View, stretch: Stretch, part: Filled) -> int | None:
    """Where the block's days lie in the stretch: over those of another block, or after the last."""
    first = part.block.days[0]
    if not first.readings:  # weekdays alone: the same nurses again are in the next weeks
        last, offset = stretch.parts[-1]
        return offset if part.names.isdisjoint(last.names) else stretch.length
    texts = heading_texts(view, part.block.day_row)
    for earlier, offset in stretch.parts:
        if heading_texts(view, earlier.block.day_row) == texts:
            return offset if earlier.block.weekdays == part.block.weekdays else None
    last, _ = max(stretch.parts, key=lambda each: each[1])
    step, _ = following(last.block.days[-1], first.readings)
    return stretch.length - 1 + step if step else None


def _days(view: View, stretch: Stretch) -> Days:
    first = stretch.parts[0][0].block
    weekdays = None
    for part, offset in stretch.parts:
        if part.block.weekdays is not None:
            at_start = frozenset((day - offset) % 7 for day in part.block.weekdays)
            weekdays = at_start if weekdays is None else weekdays & at_start
    heading = view.entry(first.row, first.days[0].column)
    return Days(
        heading.span,
        {at + day.offset: day.readings for part, at in stretch.parts for day in part.block.days},
        stretch.length,
        weekdays,
        _vacant(view, stretch),
        is_labelled=heading.text[:1].isalpha(),
    )


def _vacant(view: View, stretch: Stretch) -> int:
    used = {
        offset + day.offset
        for part, offset in stretch.parts
        for day in part.block.days
        if day.offset in part.used_days and day.column not in view.hidden_columns
    }
    return min(_MOST_VACANT, stretch.length - 1 - max(used, default=-1))


def _dated_blocks(stretch: Stretch, dating: Dating) -> Iterator[DatedBlock]:
    extent = dating.extent
    for part, offset in stretch.parts:
        days = [day for day in part.block.days if offset + day.offset < extent.length]
        yield DatedBlock(part.block, [(day, extent.date_of(offset + day.offset)) for day in days])
