"""Checks that a grid's days end where they seem to, and that its cells hold shifts."""

from collections.abc import Callable, Iterator, Sequence

from nsp_dsl.formats.roster_table import PassedOver
from nsp_dsl.formats.sheets.layout.blocks import SURE_RUN, Block
from nsp_dsl.formats.sheets.layout.day_rows import day_readings
from nsp_dsl.formats.sheets.layout.name_columns import Columns
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.row_groups import Row
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.layout import Area

_MOST_TOTALS = 9


def without_totals(view: View, block: Block) -> Block:
    """After the 30th, the totals of shifts called 1 and 2, or F1, look like next month's days."""
    for start in reversed(range(7, len(block.days))[-_MOST_TOTALS:]):
        if _are_totals(view, block, start):
            block = block._replace(days=block.days[:start])
    return block


def _are_totals(view: View, block: Block, start: int) -> bool:
    """Whether the days from this one on have no weekdays, or else figures that no day has."""
    days, tail = block.days[:start], block.days[start:]
    options = tail[0].readings
    if block.weekday_row is not None and options:
        return not any(view.rows[block.weekday_row][day.column] for day in tail)
    had_month, has_month = (any(each.month for each in day.readings) for day in (days[-1], tail[0]))
    if options and had_month <= has_month and not any(each.day == 1 for each in options):
        return False
    # A heading that is merged across the sheet says nothing either way.
    rows = [view.rows[row] for row in block.body if len(set(view.rows[row])) > 3]
    rows = [row for row in rows if row[tail[0].column]]
    counts = {row[day.column] for row in rows for day in tail} - {""}
    shifts = {row[day.column] for row in rows for day in days}
    return all(map(is_figure, counts)) and not counts <= shifts


def shifts_beside(
    view: View,
    block: Block,
    rows: Sequence[Row],
    names: Columns,
    is_code: Callable[[str], bool],
    query: Query,
) -> Iterator[PassedOver]:
    """Yield the columns of shifts that have no day. Refuse days that do not follow the others."""
    days = {column for day in block.days for column in day.columns}
    nurses = [row.name.text for row in rows]
    strays, has_words = [], False
    for column in sorted(set(range(view.width)) - days - set(names)):
        texts = [view.rows[row.index][column] for row in rows]
        codes = list(filter(is_code, texts))
        words = [text for text in codes if not is_figure(text)]
        if min(days) < column < max(days) and set(texts) == set(nurses) and texts != nurses:
            message = "the nurses are in another order here than before the first day"
            hint = "put each nurse's days in one row, or this part under the other"
            raise mistake("roster-dates", message, view.entry(block.row, column).span, hint)
        if codes and _could_be_day(view, block, column, query):
            strays.append(column)
            has_words |= bool(words)
        elif len(words) > 1 and 2 * len(words) > len(rows) and column > names[0]:
            labels = (block.row, *(row.index for row in rows))
            label = next(row for row in labels if view.rows[row][column])
            yield view.passed_column(label, column, "shifts under no day")
    # A ward's roster is refused anyway if it lacks a day.
    if (has_words or len(strays) >= SURE_RUN) and query.purpose not in ("roster", "places"):
        nearest = min(strays, key=lambda column: min(abs(column - at) for at in days))
        heading = view.entry(block.row, nearest)
        cells = view.turned(Area(range(block.row, block.row + 1), range(min(days), max(days) + 1)))
        message = f"'{heading.text}' does not go on from the days in {cells}"
        hint = f"correct it; or if it is no day, say {query.spelt('days', cells)}"
        raise mistake("roster-dates", message, heading.span, hint)


def _could_be_day(view: View, block: Block, column: int, query: Query) -> bool:
    """Among days that have no letters, H-1 is no day, though H is Monday in Hungary."""
    heading, first = (view.rows[block.row][at] for at in (column, block.days[0].column))
    if not day_readings(heading) or any(map(str.isalpha, heading)) > any(map(str.isalpha, first)):
        return False
    stated = view.turned(query.stated.days).columns if query.stated.days else None
    return stated is None or column in stated or (len(stated) == 1 and column > stated.start)


def refuse_ticks(view: View, block: Block, rows: Sequence[Row]) -> None:
    """Where each day has a column for each shift, the mark says nothing but by its place."""
    marked = {
        (view.rows[row.index][column], place)
        for row in rows
        for day in block.days
        for place, column in enumerate(day.columns)
        if view.rows[row.index][column].lower() not in ("", "0", "false")
    }
    if len(marked) > 1 and len({mark for mark, _ in marked}) == 1:
        message = "each day has several columns, and they hold ticks"
        hint = "write each nurse's shift in one cell for each day"
        raise mistake("bad-value", message, view.entry(block.row, block.days[0].column).span, hint)


def refuse_prose(view: View, rows: Sequence[Row], names: Columns) -> None:
    """Codes come again and again. Texts that do not are more likely names."""
    texts = [text for row in rows for text in row.words]
    different = set(texts)
    are_many = len(different) > max(20, len(texts) / 3)
    are_long = sum(map(len, different)) > 8 * len(different)
    joined = sum(
        text not in view.rows[row.index] for row in rows for text in row.words if "/" in text
    )
    if (are_many and are_long) or 3 * joined > len(texts):
        area = view.turned(Area(None, range(names[0], names[-1] + 1)))
        message = f"the cells hold {len(different)} different texts, and do not look like shifts"
        hint = f"if they hold names, give --shifts {area}; if they are shifts, --names {area}"
        raise mistake("bad-value", message, view.sheet.span, hint)
