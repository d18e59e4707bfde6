"""Requests from a grid or a list, as lines of rules that are cited by their cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from nsp_dsl.formats.roster_table import Entry, named_rows
from nsp_dsl.formats.sheets.files import Sheet
from nsp_dsl.formats.sheets.headings import Item, find_headings, items
from nsp_dsl.formats.sheets.layout.tables import find_grid
from nsp_dsl.formats.sheets.list_dates import ListDates
from nsp_dsl.formats.sheets.own_layout import own_header
from nsp_dsl.formats.sheets.request_marks import Request, RequestMarks
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, listing, loosely, suggest
from nsp_dsl.ward.spelling import quote

# Whether each is a wish, and whether it is a refusal.
_KINDS = {
    **dict.fromkeys(("firm", "hard", "must", "必須", "確定"), (False, False)),
    **dict.fromkeys(("wish", "soft", "prefer", "希望"), (True, False)),
    **dict.fromkeys(("avoid", "refuse", "not", "不可"), (False, True)),
}


class RequestReader:
    """`wish` is the `soft` clause that wishes get."""

    def __init__(self, ward: Ward, wish: str, findings: Findings) -> None:
        self._ward, self._wish, self._findings = ward, wish, findings
        self._marks = RequestMarks(ward)
        self._nurses = Lookup({name: name for name in ward.nurse_named})

    def lines(self, sheets: list[Sheet]) -> Iterator[Span]:
        names = (*self._ward.nurse_named, *self._ward.code_for)
        sheets = [sheet.spelling(names) for sheet in sheets]
        lists = [
            (s, at)
            for s in sheets
            if (at := find_headings(s, "nurse", "from", "shift")) is not None and not own_header(s)
        ]
        if lists[1:]:
            message = f"the sheets {listing(s.name for s, _ in lists)} could each be meant"
            raise mistake(
                "which-sheet", message, lists[0][0].span, "name one, as in requests.xlsx#April"
            )
        rows = list(items(*lists[0])) if lists else []
        dates = ListDates(rows, self._ward.period)
        for item in rows:
            with self._findings.attempt():
                yield self._from_item(item, dates)
        if not lists:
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

    def _from_item(self, item: Item, dates: ListDates) -> Span:
        known = item.known
        for heading, entry in item.others:
            hint = "the headings are nurse, date, until, shift, kind, weight and note"
            raise mistake(
                "unknown-key",
                f"'{heading.text}' is not a heading here",
                (heading if heading.text else entry).span,
                hint,
            )
        if not known.keys() >= {"nurse", "from", "shift"}:
            raise mistake(
                "blank-cell",
                "this request lacks its nurse, date or shift",
                item.first.span,
                "fill it in",
            )
        if (name := self._nurses.get(known["nurse"].text)) is None:
            raise self._stranger(known["nurse"])
        request, wish = self._marks.read(known["shift"]), self._wish
        if kind := known.get("kind"):
            if loosely(kind.text) not in _KINDS:
                raise mistake(
                    "bad-value",
                    f"'{kind.text}' is not a kind of request",
                    kind.span,
                    "write firm, wish or avoid",
                )
            is_wish, is_refusal = _KINDS[loosely(kind.text)]
            request = Request(
                request.shifts, request.is_wish or is_wish, request.is_refusal or is_refusal
            )
        if weight := known.get("weight"):
            if not (whole := re.fullmatch(r"(\d+)([.,]00?)?", weight.text)):
                raise mistake(
                    "bad-number",
                    f"'{weight.text}' is not a weight",
                    weight.span,
                    "write a whole number",
                )
            request, wish = (
                request._replace(is_wish=True),
                re.sub(r"^soft( \d+)?", f"soft {whole[1]}", wish),
            )
        ends = [dates.request_day(known[key]) for key in ("from", "until") if key in known]
        return self._line(
            request, name, "..".join(map(str, dict.fromkeys(ends))), wish, known["shift"]
        )

    @staticmethod
    def _line(request: Request, name: str, days: str, wish: str, cell: Entry) -> Span:
        text = (
            f"{'avoid' if request.is_refusal else 'assign'} {'|'.join(map(quote, request.shifts))}"
        )
        text += f" for {quote(name)} on {days}" + f" {wish}" * request.is_wish
        return replace(cell.span, column=1, length=len(text), source=text)

    def _stranger(self, nurse: Entry) -> InputError:
        hint = suggest(nurse.text, self._ward.nurse_named, "nurses")
        return mistake(
            "unknown-name", f"the ward has no nurse called '{nurse.text}'", nurse.span, hint
        )
