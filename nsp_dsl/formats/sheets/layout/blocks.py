"""Cuts a sheet into blocks: a row of days, the headings that go with it, and the rows under it."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from nsp_dsl.formats.sheets.layout.day_rows import (
    Day,
    DayRow,
    day_readings,
    evenly_wide,
    following,
    runs_in,
)
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.titles import month_of
from nsp_dsl.formats.sheets.layout.view import View
from nsp_dsl.formats.sheets.layout.vocabulary import is_clock, is_figure, kind_of
from nsp_dsl.formats.sheets.layout.weekday_rows import first_weekdays, weekday_run
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.layout import Area

SURE_RUN = 5  # so many days in a row are no accident
_WEEKDAYS_WITHIN = 30  # rows from the top, where there are no numbers to go by
_HEADINGS = ("name", "staff", "date", "weekday", "duty", "id", "role")


class Block(NamedTuple):
    row: int  # that of its days
    days: Sequence[Day]
    header: frozenset[int]  # with its rows of weekdays, and any second row of days
    body: Sequence[int]
    weekday_row: int | None = None
    weekdays: frozenset[int] | None = None  # those that its first day could be

    @property
    def day_row(self) -> DayRow:
        return DayRow(self.row, self.days)

    def label_columns(self, width: int) -> range:
        """Those before the days, or if there are none, those after them."""
        return range(self.days[0].column) or range(self.days[-1].columns.stop, width)


def day_text(cells: Sequence[str], columns: range) -> str:
    """What a day's cells say. Hours beside a code are left out, and two times are joined."""
    if len(columns) == 1:
        return cells[columns.start]
    texts = list(dict.fromkeys(cells[column] for column in columns if cells[column]))
    if words := [text for text in texts if not is_figure(text)]:
        return "/".join(words)
    return "-".join(texts[:2]) if all(map(is_clock, texts[:2])) else texts[0]


def find_blocks(view: View, query: Query) -> list[Block]:
    stated = view.turned(query.stated.days) if query.stated.days else Area(None, None)
    rows, columns = _searched(view, stated, query)
    runs = [run for row in rows if (run := _longest_run(view, row, columns, query))]
    firsts = [run for run in runs if stated.rows is None or run.row in stated.rows]
    main = max(firsts, key=lambda run: (len(run.days), run.detail), default=None)
    if main and stated.columns is None and _starts_earlier(view, main):
        runs = [run for row in rows if (run := _longest_run(view, row, range(view.width), query))]
        main = next((run for run in runs if run.row == main.row), None)
    if query.trusts_stated_days and (taken := _as_stated(view, stated, main, query)):
        return _blocks(view, [[taken]], query)
    if main is None or len(main.days) < 7:
        tried = rows[: len(stated.rows or range(_WEEKDAYS_WITHIN))]
        if main and len(main.days) >= SURE_RUN:  # only totals, if weekdays stand well above them
            tried = range(tried.start, min(tried.stop, main.row - 2))
        if by_weekday := _weekday_runs(view, tried, columns, query):
            return _blocks(view, [[run] for run in by_weekday], query)
    if main is None:
        return []
    return _blocks(view, _stacks(view, _headers(view, main, runs)), query)


def _searched(view: View, stated: Area, query: Query) -> tuple[range, range]:
    """The rows and columns that may hold days. Unless it is stated, names need a column first."""
    rows = range(stated.rows.start if stated.rows else 0, len(view.rows))
    if stated.columns is None:
        return rows, range(1, view.width)
    stop = stated.columns.stop if len(stated.columns) > 1 else view.width
    if query.ward:  # the cells were stated for one month, and a later one may be longer
        stop += 3
    return rows, range(stated.columns.start, min(stop, view.width))


def _starts_earlier(view: View, run: DayRow) -> bool:
    """Whether the first column is a day too, so that the names must come after the days."""
    corner = Day(0, range(1), day_readings(view.rows[run.row][0]))
    is_next = run.days[0].column == 1 and following(corner, run.days[0].readings)[0] == 1
    return is_next and len(run.days) >= SURE_RUN and not view.rows[run.row][0][-1].isalpha()


def _as_stated(view: View, stated: Area, found: DayRow | None, query: Query) -> DayRow | None:
    """Stated cells are days one after another, where their headings cannot be read as days."""
    if not (stated.rows and stated.columns) or stated.rows.start >= len(view.rows):
        return None
    row, first = stated.rows.start, stated.columns.start
    length = query.wanted.length if query.ward and query.wanted else len(stated.columns)
    columns = range(first, min(first + length, view.width))
    is_readable = found and 3 * len(found.days) > 2 * len(columns)
    if len(columns) < SURE_RUN or is_readable or weekday_run(row, view.as_shown(row), columns):
        return None
    if _is_nurses(view, row, first, query):
        return None
    _refuse_shifts_as_days(view, row, columns)
    return DayRow(row, [Day(at, range(each, each + 1), ()) for at, each in enumerate(columns)])


def _refuse_shifts_as_days(view: View, row: int, columns: range) -> None:
    """In a sheet with no headings, the first nurse would be lost."""
    texts = [view.rows[row][column] for column in columns if view.rows[row][column]]
    below = {cells[column] for cells in view.rows[row + 1 :] for column in columns}
    if texts and 2 * len(set(texts)) <= len(columns) and below.issuperset(texts):
        message = f"this {view.row_word} holds shifts, and not the days"
        hint = f"add a {view.row_word} before it that numbers the days: 1, 2, 3"
        raise mistake("roster-dates", message, view.entry(row, columns.start).span, hint)


def _is_nurses(view: View, row: int, first_day: int, query: Query) -> bool:
    labels = view.rows[row][:first_day]
    return any(query.nurse(text) and kind_of(text) not in ("name", "staff") for text in labels)


def _longest_run(view: View, row: int, columns: range, query: Query) -> DayRow | None:
    texts = view.rows[row]
    runs = sorted(runs_in(row, texts, columns), key=lambda run: -len(run.days))
    if not runs or _is_nurses(view, row, runs[0].days[0].column, query):
        return None
    run = _without_title(view, runs[0]) if view.is_down else runs[0]
    if view.is_down and run.detail >= 2:  # a day may take as many rows as it has names
        return run
    return evenly_wide(run, texts)


def _without_title(view: View, run: DayRow) -> DayRow:
    """A date in the title may happen to come just before the first day."""
    first, *others = run.days
    if not others or others[0].column == first.columns.stop:
        return run
    is_headed = "date" in map(kind_of, view.rows[run.row][first.columns.stop : others[0].column])
    has_shifts = any(row[first.column] for row in view.rows[run.row + 1 :])
    if has_shifts and not is_headed:
        return run
    return run._replace(days=[day._replace(offset=day.offset - others[0].offset) for day in others])


def _weekday_runs(view: View, tried: range, columns: range, query: Query) -> list[DayRow]:
    """The first row that is headed by weekdays alone, and each later one that is like it."""
    for row in tried:
        run = weekday_run(row, view.as_shown(row), columns)
        if run and not _is_nurses(view, row, run.days[0].column, query):
            texts = heading_texts(view, run)
            again = (run._replace(row=each) for each in range(row, len(view.rows)))
            return [each for each in again if heading_texts(view, each) == texts]
    return []


def heading_texts(view: View, run: DayRow) -> tuple[str, ...]:
    return tuple(view.rows[run.row][day.column] for day in run.days)


def _headers(view: View, main: DayRow, runs: Sequence[DayRow]) -> list[DayRow]:
    """The runs that head a block. A row of totals may count up too, but not for long."""
    span = range(main.days[0].column, main.days[-1].columns.stop)
    runs = [
        run for run in runs if run.days[0].column < span.stop and span.start <= run.days[-1].column
    ]

    def is_repeat(run: DayRow) -> bool:
        if len(main.days) < SURE_RUN:
            return view.rows[run.row] == view.rows[main.row]
        return heading_texts(view, run) == heading_texts(view, main)

    def stands_alone(run: DayRow) -> bool:
        filled = sum(bool(view.rows[run.row][day.column]) for day in main.days)
        label, main_label = (view.rows[each.row][: span.start] for each in (run, main))
        return len(run.days) >= SURE_RUN or (
            filled <= len(run.days) and (label == main_label or not any(label))
        )

    chosen = {
        run.row: run
        for run in runs
        if is_repeat(run)
        or len(run.days) >= max(7, 0.8 * len(main.days))
        or (min(run.detail, main.detail) >= 2 and len(run.days) >= 3 and stands_alone(run))
    }
    # A short week at either end goes on from its neighbour.
    for order in (runs, runs[::-1]):
        neighbour = None
        for run in order:
            if neighbour and run.row not in chosen and stands_alone(run):
                earlier, later = sorted((neighbour, run), key=lambda each: each.row)
                if following(earlier.days[-1], later.days[0].readings)[0]:
                    chosen[run.row] = run
            neighbour = chosen.get(run.row, neighbour)
    return sorted(chosen.values(), key=lambda run: run.row)


def _stacks(view: View, runs: Sequence[DayRow]) -> list[list[DayRow]]:
    """Rows of days that head one block together, such as dates over the days of a cycle."""
    stacks = [[runs[0]]]
    for above, run in pairwise(runs):
        between = range(above.row + 1, run.row)
        if len(between) <= 1 and all(
            not any(view.rows[row]) or first_weekdays(view.as_shown(row), run.days)
            for row in between
        ):
            _refuse_folded(view, above, run)
            stacks[-1].append(run)
        else:
            stacks.append([run])
    return stacks


def _refuse_folded(view: View, above: DayRow, run: DayRow) -> None:
    are_halves = all(13 <= len(each.days) <= 16 for each in (above, run))
    if are_halves and following(above.days[-1], run.days[0].readings)[0]:
        message = "the month is folded: its second half stands under its first"
        hint = "put all the days in one row, or each half in a block with its own names"
        raise mistake("roster-dates", message, view.entry(run.row, run.days[0].column).span, hint)


def _blocks(view: View, stacks: Sequence[Sequence[DayRow]], query: Query) -> list[Block]:
    blocks = [_headed(view, stack, query) for stack in stacks]
    ends = [*(min(block.header) for block in blocks[1:]), len(view.rows)]
    return [
        block._replace(body=[row for row in range(block.row, end) if row not in block.header])
        for block, end in zip(blocks, ends, strict=True)
    ]


def _headed(view: View, stack: Sequence[DayRow], query: Query) -> Block:
    longest = max(len(run.days) for run in stack)

    def tells_most(run: DayRow) -> tuple[bool, int, bool]:
        starts_at_1 = any(each.day <= 1 for each in run.days[0].readings)
        return len(run.days) >= 0.8 * longest, run.detail, not starts_at_1

    run = max(stack, key=tells_most)
    top, bottom = stack[0].row, stack[-1].row
    header = set(range(top, bottom + 1))
    block = Block(run.row, _with_months(view, run, top), frozenset(header), ())
    for row in (*header, bottom + 1, top - 1, bottom + 2, top - 2):
        # Formats may show any number as a weekday, so the days' own cells are no evidence.
        if row == run.row and run.days[0].readings:
            continue
        if 0 <= row < len(view.rows) and (weekdays := _weekdays(view, row, run, query)):
            return block._replace(header=block.header | {row}, weekday_row=row, weekdays=weekdays)
    return block


def _weekdays(view: View, row: int, run: DayRow, query: Query) -> frozenset[int] | None:
    first = run.days[0].column
    if _is_nurses(view, row, first, query):
        return None
    if len(run.days) < SURE_RUN:  # so few letters could be shifts
        labels = [text for text in view.rows[row][:first] if text]
        if abs(row - run.row) > 1 or any(kind_of(text) not in _HEADINGS for text in labels):
            return None
    return first_weekdays(view.as_shown(row), run.days)


def month_row(view: View, run: DayRow, top: int) -> tuple[int, dict[int, int]] | None:
    """The row above the days that names nothing but months, and the month over each day."""
    for row in range(top - 1, max(-1, top - 4), -1):
        texts = view.as_shown(row)
        labels = {day.offset: texts[day.column] for day in run.days if texts[day.column]}
        if 0 < len(set(labels.values())) <= 2 + run.length // 28:
            months = {text: month_of(text) for text in set(labels.values())}
            if all(months.values()):
                return row, {offset: months[text] or 0 for offset, text in labels.items()}
    return None


def _with_months(view: View, run: DayRow, top: int) -> Sequence[Day]:
    """One month over all the days is a title, which may stand over last month's days too."""
    months = found[1] if run.detail < 2 and (found := month_row(view, run, top)) else {}
    if len(set(months.values())) < 2:
        return run.days
    return [
        day._replace(
            readings=tuple(
                each._replace(month=months.get(day.offset, each.month)) for each in day.readings
            )
        )
        for day in run.days
    ]
