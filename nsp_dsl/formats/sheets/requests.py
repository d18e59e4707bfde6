"""Requests from a grid or a list, as lines of rules that are cited by their cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from nsp_dsl.formats.roster_table import Entry, named_rows
from nsp_dsl.formats.sheets.cell_faults import fault_in
from nsp_dsl.formats.sheets.dates import readings
from nsp_dsl.formats.sheets.headings import ListSheet, find_list, heading_of
from nsp_dsl.formats.sheets.layout.tables import find_grid
from nsp_dsl.formats.sheets.layout.vocabulary import kind_of
from nsp_dsl.formats.sheets.list_dates import ListDates
from nsp_dsl.formats.sheets.list_rows import Item, naming_hidden, pass_over, read_items
from nsp_dsl.formats.sheets.own_layout import own_header
from nsp_dsl.formats.sheets.request_marks import Request, RequestMarks
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, listing, loosely, suggest
from nsp_dsl.ward.spelling import quote

_FIRM = "firm hard must 必須 確定 fest ferme firme obbligatorio обязательно 必须 확정 필수"
_WISH = "wish soft prefer preferred 希望 wunsch souhait deseo desiderio желательно 희망"
_AVOID = "avoid refuse not 不可 vermeiden éviter evitar evitare нельзя 避免 불가"
# Whether each is a wish, and whether it is a refusal.
_KINDS = {
    **dict.fromkeys(_FIRM.split(), (False, False)),
    **dict.fromkeys(_WISH.split(), (True, False)),
    **dict.fromkeys(_AVOID.split(), (False, True)),
}
_HEADINGS = (
    "a list needs the headings nurse, date and shift, and may have until, kind, weight and note"
)
_WIDEST_LIST = 12
_ROWS_LOOKED_AT = 40


class RequestReader:
    """`wish` is the `soft` clause that wishes get."""

    def __init__(self, ward: Ward, wish: str, findings: Findings) -> None:
        self._ward, self._wish, self._findings = ward, wish, findings
        self._marks = RequestMarks(ward)
        self._nurses = Lookup({name: name for name in ward.nurse_named})

    def lines(self, sheets: list[Sheet]) -> Iterator[Span]:
        names = (*self._ward.nurse_named, *self._ward.code_for)
        sheets = [sheet.spelling(names) for sheet in sheets]
        others = [sheet for sheet in sheets if not own_header(sheet)]
        if found := find_list(others, "requests", "requests.xlsx#April"):
            yield from self._from_list(found)
            return
        if len(sheets) == 1 and others:
            self._refuse_list_without_headings(sheets[0])
        yield from self._from_grid(sheets)

    def _from_grid(self, sheets: list[Sheet]) -> Iterator[Span]:
        ward, table = self._ward, find_grid(sheets, self._ward, "requests")
        dates = [date.fromisoformat(entry.text) for entry in table.days or ()]
        self._findings.add(table.warnings)
        for name, row in named_rows(table, ward, len(dates), self._findings):
            filled = [
                (when, cell) for when, cell in zip(dates, row.cells, strict=True) if cell.text
            ]
            for when, cell in filled:
                with self._findings.attempt():
                    if name is None:
                        raise self._stranger(row.nurse)
                    if when >= ward.period.start:
                        yield self._line(self._marks.read(cell), name, str(when), self._wish, cell)
                    elif not ward.nurse_named[name].history:
                        hint = "to use them, name this file under 'history:' too"
                        self._findings.warn(
                            "request-outside",
                            "the days before the period are not read",
                            table.span,
                            hint,
                        )

    def _refuse_list_without_headings(self, sheet: Sheet) -> None:
        """Read as a grid, its first date would pass for a row of days."""
        top = sheet.rows[:_ROWS_LOOKED_AT]
        if not top or len(top[0]) > _WIDEST_LIST or (first := self._first_request(top)) is None:
            return
        row = max(first - 1, 0)
        message = "this is a list of requests with no headings"
        if first and (found := list(filter(None, top[row]))):
            message = f"not all of the headings {listing(found)} are understood, or one is missing"
        column = next((at for at, text in enumerate(top[row]) if text), 0)
        raise mistake("unknown-key", message, sheet.entry(row, column).span, _HEADINGS)

    def _first_request(self, rows: list[list[str]]) -> int | None:
        """In a list, a request's date is beside it. In a grid, the dates are above."""
        for at, row in enumerate(rows):
            keys = {each.key for text in row if (each := heading_of(text, "requests"))}
            if keys >= {"from", "shift"} and not any(map(readings, row)):
                return at + 1
            if sum(self._is_nurse(text) and not readings(text) for text in row) == 1:
                return at if any(map(readings, row)) else None
            if any(map(readings, row[1:])):
                return None
        return None

    def _is_nurse(self, text: str) -> bool:
        return self._nurses.get(text) is not None

    def _from_list(self, found: ListSheet) -> Iterator[Span]:
        items = read_items(found, self._findings, names_may_repeat=True)
        for column in sorted({column for item in items for column in item.others}):
            first = next(item.others[column] for item in items if column in item.others)
            self._report_column(found.sheet.entry(found.row, column), first)
        dates = ListDates(items, self._ward.period)
        has_shifts = found.column("shift") is not None
        for item in items:
            if not has_shifts and "kind" in item.known:  # as in a list of leave, with its Type
                item.known["shift"] = item.known.pop("kind")
            with self._findings.attempt(), naming_hidden(found, item.row):
                yield self._from_item(item, dates)

    def _report_column(self, heading: Entry, first: Entry) -> None:
        """An unknown column might change what a request means, as "Approved" would."""
        if kind_of(heading.text) in ("id", "role", "weekday", "note", "total", "family", "given"):
            what, hint = f"the column '{heading.text}'", "head it 'note' to silence this"
            pass_over(self._findings, what, heading.span, "it is no part of a request", hint)
        elif heading.text:
            message = f"'{heading.text}' is not a heading here"
            self._findings.error("unknown-key", message, heading.span, _HEADINGS)
        else:
            message = "this cell's column has no heading"
            self._findings.error("unknown-key", message, first.span, _HEADINGS)

    def _from_item(self, item: Item, dates: ListDates) -> Span:
        known = item.known
        if not known.keys() >= {"nurse", "from", "shift"}:
            message = "this request lacks its nurse, date or shift"
            raise mistake("blank-cell", message, item.first.span, "fill it in")
        # A name from two columns may be in either order.
        turned = " ".join(known["nurse"].text.partition(" ")[::-2])
        if (name := self._nurses.get(known["nurse"].text) or self._nurses.get(turned)) is None:
            raise self._stranger(known["nurse"])
        request, wish = self._marks.read(known["shift"]), self._wish
        if kind := known.get("kind"):
            if loosely(kind.text) not in _KINDS:
                message = f"'{kind.text}' is not a kind of request"
                hint = "write firm, wish or avoid"
                raise fault_in(kind) or mistake("bad-value", message, kind.span, hint)
            is_wish, is_refusal = _KINDS[loosely(kind.text)]
            request = Request(
                request.shifts, request.is_wish or is_wish, request.is_refusal or is_refusal
            )
        if weight := known.get("weight"):
            if not (whole := re.fullmatch(r"(\d+)([.,]00?)?", weight.text)):
                message, hint = f"'{weight.text}' is not a weight", "write a whole number"
                raise fault_in(weight) or mistake("bad-number", message, weight.span, hint)
            request = request._replace(is_wish=True)
            wish = re.sub(r"^soft( \d+)?", f"soft {whole[1]}", wish)
        return self._line(request, name, self._days(known, dates), wish, known["shift"])

    def _days(self, known: dict[str, Entry], dates: ListDates) -> str:
        """They may start before the period, or end after it."""
        first_cell, last_cell = known["from"], known.get("until", known["from"])
        first, last = dates.request_day(first_cell), dates.request_day(last_cell)
        if last < first:
            message = f"this request ends on {last}, before it starts on {first}"
            raise mistake("bad-range", message, last_cell.span, "check both dates")
        if last < self._ward.period.start:
            message = f"'{last_cell.text}' is before the period {self._ward.period}"
            raise mistake("bad-day", message, last_cell.span, "correct it, or remove the request")
        first = max(first, self._ward.period.start)
        return str(first) if first == last else f"{first}..{last}"

    @staticmethod
    def _line(request: Request, name: str, days: str, wish: str, cell: Entry) -> Span:
        text = (
            f"{'avoid' if request.is_refusal else 'assign'} {'|'.join(map(quote, request.shifts))}"
        )
        text += f" for {quote(name)} on {days}" + f" {wish}" * request.is_wish
        return replace(cell.span, column=1, length=len(text), source=text)

    def _stranger(self, nurse: Entry) -> InputError:
        hint = suggest(nurse.text, self._ward.nurse_named, "nurses")
        message = f"the ward has no nurse called '{nurse.text}'"
        return fault_in(nurse) or mistake("unknown-name", message, nurse.span, hint)
