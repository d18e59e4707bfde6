"""The marks in a request's cell, as in D?, !D and D|E. A shift's own code may hold any of them."""

import re
from contextlib import suppress
from typing import NamedTuple
from unicodedata import normalize

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.cell_faults import fault_in
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, suggest

_WISH = re.compile(r"(.+?) ?(?:[?？]|希望)|[(（](.+)[)）]|(?:wish|prefer) (.+)", re.IGNORECASE)
_REFUSAL = re.compile(r"(?:[!！×]|not |no |avoid )(.+)|(.+?) ?(?:×|不可|以外)", re.IGNORECASE)
_EITHER = re.compile(r"[|/,、｜／，]| or ")
_FORMS = "write D to ask for a shift, D? to wish for it, !D to refuse it, or D|E for either"


class Request(NamedTuple):
    shifts: list[str]
    is_wish: bool = False
    is_refusal: bool = False


class RequestMarks:
    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self._codes = Lookup({"work": "work", "free": "free", **ward.code_for})

    def read(self, cell: Entry) -> Request:
        """As it is written if possible, since two codes may differ only in their width."""
        with suppress(InputError):
            return self._read(cell.text, cell.span)
        try:
            return self._read(normalize("NFKC", cell.text), cell.span)
        except InputError as error:
            raise fault_in(cell) or error from None

    def _read(self, text: str, span: Span) -> Request:
        request = Request([])
        while self._codes.get(text := text.strip()) is None:
            if not self._refuses_marked_code(text) and (found := _WISH.fullmatch(text)):
                request = request._replace(is_wish=True)
            elif found := _REFUSAL.fullmatch(text):
                request = request._replace(is_refusal=True)
            else:
                break
            text = next(filter(None, found.groups()))
        for word in [text] if self._codes.get(text) else _EITHER.split(text):
            if (code := self._codes.get(word)) is None:
                hint = f"{suggest(word, self._ward.code_for, 'shifts')}; {_FORMS}"
                raise mistake(
                    "unknown-name", f"there is no shift called '{word.strip()}'", span, hint
                )
            request.shifts.append(code)
        return request

    def _refuses_marked_code(self, text: str) -> bool:
        """Nothing is refused twice, so !!D? refuses a shift that is called !D?."""
        found = _REFUSAL.fullmatch(text)
        rest = next(filter(None, found.groups())) if found else ""
        return bool(_REFUSAL.fullmatch(rest) and self._codes.get(rest))

    def spell(self, label: str, is_wish: bool, is_refusal: bool) -> str | None:
        """The plainest marks that are read as meant. D? is no wish if a shift is called D?."""
        meant = Request([self._ward.code_for[label]], is_wish, is_refusal)
        for refusal in ("!{}", "not {}", "{}×") if is_refusal else ("{}",):
            for wish in ("{}?", "({})", "wish {}") if is_wish else ("{}",):
                text = wish.format(refusal.format(label))
                with suppress(InputError):
                    if self.read(Entry(text, Span(""))) == meant:
                        return text
        return None
