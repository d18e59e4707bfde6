"""Picks the sheet of a file that has the roster, or the sheets that each have a part of it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from nsp_dsl.formats.sheets.cell_faults import fault_in, is_faulty
from nsp_dsl.formats.sheets.layout.claims import is_of_another_month
from nsp_dsl.formats.sheets.layout.model import Layout, follow_on, joined, shared_days
from nsp_dsl.formats.sheets.layout.query import Query, UnsettledError
from nsp_dsl.formats.sheets.layout.shapes import candidate
from nsp_dsl.formats.sheets.layout.vocabulary import is_figure
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.layout import StatedLayout
from nsp_dsl.ward.names import listing

_LONGEST_PART = 16  # days on a sheet that is one week or half of a month
_TOP_ROWS = 30


class _Attempt(NamedTuple):
    sheet: Sheet
    size: int
    layout: Layout | None = None
    error: InputError | None = None


def find_layout(sheets: Sequence[Sheet], query: Query) -> Layout:
    if ward := query.ward:
        sheets = [sheet.spelling((*ward.nurse_named, *ward.code_for)) for sheet in sheets]
    attempts = [each for sheet in sheets if (each := _attempt(sheet, query, len(sheets) == 1))]
    if not attempts:
        raise _no_days(sheets, query)
    if query.purpose in ("roster", "history"):  # an empty form would pass for a month of blanks
        attempts = [each for each in attempts if each.size or each.error] or attempts
    timely = [each for each in attempts if each.layout and _is_timely(each.layout, query)]
    if not timely:
        raise _failure(attempts, query)
    layout = _parts_joined(attempts, query) or _best(timely, attempts, query)
    _refuse_nameless(layout, query)
    if query.ward is None:
        dated = {each.sheet.name for each in attempts if each.layout}
        _refuse_lesser(layout, [each for each in sheets if each.name not in dated], query)
    elif query.purpose in ("roster", "history"):
        _refuse_lesser(layout, [each.sheet for each in attempts if each.error], query)
    chosen = {sheet.name for sheet in layout.sheets}
    others = [each.sheet.name for each in attempts if each.sheet.name not in chosen]
    return replace(layout, other_sheets=others)


def _attempt(sheet: Sheet, query: Query, is_alone: bool) -> _Attempt | None:
    """A ward has sheets of several kinds, and what it states of one need not fit another."""
    stated = query.stated
    first = _read(sheet, replace(query, trusts_stated_days=query.ward is None), is_alone)
    is_stated = stated.days or stated.names or stated.shifts
    if not query.ward or not is_stated or (first and _has_nurses(first.layout, query)):
        return first
    second = _read(sheet, replace(query, stated=StatedLayout(skip=stated.skip)), is_alone)
    if not (second and second.layout):
        is_unread = not (first or second) and query.purpose in ("roster", "places")
        return (
            _read(sheet, replace(query, trusts_stated_days=True), is_alone)
            if is_unread
            else first or second
        )
    if query.purpose == "requests":
        return second
    message = (
        f"this sheet is not as 'layout:' says, and its days were found in {second.layout.days_at}"
    )
    hint = "correct 'layout:' in the ward, or take it out"
    warning = Diagnostic("sheet-layout", message, sheet.span, hint, severity="warning")
    warnings = [*second.layout.warnings, warning]
    return second._replace(layout=replace(second.layout, warnings=warnings))


def _read(sheet: Sheet, query: Query, is_alone: bool) -> _Attempt | None:
    """A few numbers in a row may be anything, unless nsp wrote them or no other sheet could do."""
    try:
        found = candidate(sheet, query)
    except InputError as error:
        return _Attempt(sheet, sum(map(bool, chain(*sheet.rows))), error=error)
    if found is None:
        return None
    if query.ward is None or query.wanted is None:
        least_days = 5
    else:
        least_days = 1 if is_alone or found.is_own else min(5, query.wanted.length)
    if found.days < least_days:
        return None
    try:
        layout = found.read()
    except InputError as error:
        return _Attempt(sheet, found.size, error=error)
    return _Attempt(sheet, len(_filled(layout)), layout) if layout else None


def _filled(layout: Layout) -> list[str]:
    return [cell.text for line in layout.lines for cell in line.cells.values() if cell.text]


def _is_figures(layout: Layout | None) -> bool:
    return layout is not None and all(map(is_figure, _filled(layout)))


def _has_nurses(layout: Layout | None, query: Query) -> bool:
    return layout is not None and any(query.nurse(line.name.text) for line in layout.lines)


def _is_timely(layout: Layout, query: Query) -> bool:
    extent, wanted = layout.extent, query.wanted
    if wanted is None:
        return True
    if query.purpose == "history":
        return extent.start <= wanted.end <= extent.end
    shared = shared_days(extent, wanted)
    if query.purpose == "draft":
        is_enough = 2 * shared >= min(extent.length, wanted.length)
        return is_enough and not is_of_another_month(extent, wanted)
    return shared > 0


def _failure(attempts: Sequence[_Attempt], query: Query) -> InputError:
    """Why the fullest sheet could not be read, or else which days the file has."""
    for attempt in sorted(attempts, key=lambda each: -each.size):
        if attempt.error:
            return attempt.error
    layouts = [each.layout for each in attempts if each.layout]
    first, wanted = layouts[0], query.wanted
    assert wanted
    has = f"this sheet is of {first.extent}, by {' and '.join(first.evidence)}"
    if layouts[1:]:
        has = f"these sheets are of {listing(str(each.extent) for each in layouts)}"
    span = next(iter(first.headings.values())) if len(layouts) == 1 else Span(first.sheets[0].file)
    if query.purpose == "history":
        message = f"{has}, and a history must hold {wanted.end}, the day before the period"
        return mistake("history-dates", message, span, "is it the right month?")
    if query.purpose == "draft":
        hint = "--period gives the days of the roster itself; correct it, or leave it out"
        return mistake("roster-dates", f"{has}, which does not fit --period {wanted}", span, hint)
    return mistake("roster-dates", f"{has}, and not of {wanted}", span, "is it the right month?")


def _parts_joined(attempts: Sequence[_Attempt], query: Query) -> Layout | None:
    """A sheet for each week is one roster. So are two months, if the period lies in both."""
    wanted = query.wanted
    parts = [each.layout for each in attempts if each.layout]
    if wanted:
        parts = [each for each in parts if shared_days(each.extent, wanted)]
    if len({each.extent for each in parts}) < max(2, len(parts)) or not follow_on(parts):
        return None
    is_weekly = all(each.extent.length <= _LONGEST_PART for each in parts)
    is_across_months = wanted is not None and query.purpose != "history"
    return joined(parts) if (is_weekly or is_across_months) and query.purpose != "places" else None


def _best(timely: Sequence[_Attempt], attempts: Sequence[_Attempt], query: Query) -> Layout:
    wanted = query.wanted

    def merit(each: _Attempt) -> tuple[bool, ...]:
        assert each.layout
        extent = each.layout.extent
        is_lead_in = wanted is not None and is_of_another_month(extent, wanted)
        is_named = each.sheet.name == query.stated.sheet and query.purpose != "requests"
        return _has_nurses(each.layout, query), not is_lead_in, extent.length > 1, is_named

    best = [each for each in timely if merit(each) == max(map(merit, timely))]
    if wanted is None:  # a sheet that cannot be dated may be the one that is meant
        best += [each for each in attempts if each.error]
    if query.purpose not in ("requests", "places"):  # requests, and forms not yet filled in
        fullest = max(each.size for each in best)
        best = [each for each in best if 2 * each.size >= fullest]
        best = [each for each in best if not _is_figures(each.layout)] or best  # such as hours
    if best[1:]:
        raise _which_sheet(
            [each.sheet for each in attempts if any(each is one for one in best)], query
        )
    if best[0].layout is None:
        raise _failure(best, query)
    return best[0].layout


def _refuse_lesser(layout: Layout, unread: Sequence[Sheet], query: Query) -> None:
    """A nearly empty grid is one of requests, if a full sheet beside it could not be understood."""
    size = len(_filled(layout))
    if 5 * size < len(layout.lines) * layout.extent.length:
        fuller = [each for each in unread if sum(map(bool, chain(*each.rows))) > size]
        if fuller:
            raise _which_sheet([*layout.sheets, *fuller], query)


def _which_sheet(sheets: Sequence[Sheet], query: Query) -> InputError:
    names = [sheet.name for sheet in sheets]
    message = f"the sheets {listing(names)} could each be meant"
    hint = f"name one after the file, as in {sheets[0].file}#{names[0]}"
    if query.ward is None:
        hint = f"name one, as in {query.spelt('sheet', names[-1])}"
    error = Diagnostic("which-sheet", message, sheets[0].span, hint)
    return UnsettledError(error, "sheet", "Which is the roster?", names)


def _no_days(sheets: Sequence[Sheet], query: Query) -> InputError:
    span = Span(sheets[0].file if sheets else "")
    for sheet in sheets:
        for row, texts in enumerate(sheet.rows[:_TOP_ROWS]):
            faulty = [column for column, text in enumerate(texts) if is_faulty(text)]
            if len(faulty) >= 6 and (fault := fault_in(sheet.entry(row, faulty[0]))):
                return fault
    if not any(sheet.rows for sheet in sheets):
        return mistake(
            "roster-dates", "this file has no filled cell", span, "is it the right file?"
        )
    if query.purpose == "requests":
        hint = (
            "put the days in one row (1, 2, 3 or dates) and a nurse in each row below it, "
            "or head a list with nurse, date and shift"
        )
        return mistake("roster-dates", "no row of this file lists the days", span, hint)
    message = "no row or column of this file lists days, with nurses' names and shifts"
    if query.stated.days:
        message = f"{query.stated.days} does not list days, with nurses' names and shifts"
    what = "the cells of the days (they may be dates, numbers or weekdays)"
    return query.unsettled("roster-dates", message, span, "days", what, "C4:AG4")


def _refuse_nameless(layout: Layout, query: Query) -> None:
    for line in layout.lines:
        if not line.name.text:
            where = "column" if layout.shape == "days down" else "row"
            skip = query.spelt("skip", line.name.span.cell.rpartition("!")[2])
            hint = (
                f"write the nurse's name; mark a second {where} of hers with 'actual' or 実績; "
                f"or pass it over with {skip}"
            )
            message = f"this {where} has shifts, but no name"
            raise mistake("missing-nurse", message, line.name.span, hint)
