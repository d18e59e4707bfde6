"""A staff list's own columns: a number is an attribute, and a tick or a word is a group.

The whole column says what a cell means. N is "no" beside Y, but a group beside D.
"""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple
from unicodedata import normalize

from nsp_dsl.formats.roster_table import Entry
from nsp_dsl.formats.sheets.cell_faults import fault_in, is_faulty
from nsp_dsl.formats.sheets.dates import readings
from nsp_dsl.formats.sheets.list_rows import pass_over
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.errors import Findings, Mentions
from nsp_dsl.ward.limits import MAX_NUMBER
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.rules import Number, exact

_CIRCLES = {"○", "〇", "◯", "●"}
_YES = {"x", "y", "yes", "true", "✓", "✔", *_CIRCLES}
_NO = {"no", "false", "×", "-"}
# These are also names and codes, so they are ticks only in a column that has nothing else.
_YES_WORDS = "ja oui si sí sì sim tak ano igen evet да wahr vrai 是 有 可 はい 예 유 ☑ ✅ √"
_NO_WORDS = """n nein non não nie ne nee nej nem hayır нет falsch faux 否 无 無 不可 いいえ
    아니오 아니요 무 ☐ ✗ ✘ – — ー"""
_OTHER_YES, _OTHER_NO = set(_YES_WORDS.split()), set(_NO_WORDS.split())
_NUMBER = re.compile(r"([-+]?(?:\d{1,20}(?:[.,]\d{1,20})?|\.\d{1,20})(?:e[-+]?\d\d?)?) ?(%?)")
_HOURS = re.compile(r"(\d{1,5}):([0-5]\d)(?::00)?")
_THOUSANDS_OR_DECIMALS = r"[-+]?[1-9]\d{0,2},\d{3}"
_FINEST = 1000  # of the denominators that are kept exactly


class Meaning(NamedTuple):
    groups: tuple[str, ...] = ()
    number: Number | None = None


class OwnColumn:
    """`ward_words` are those of the ward file, written `loosely`."""

    def __init__(
        self,
        heading: Entry,
        cells: list[Entry],
        has_decimal_comma: bool,
        ward_words: Collection[str],
        findings: Findings,
    ) -> None:
        self.heading, self._findings = heading.text, findings
        self._has_decimal_comma, self._ward_words = has_decimal_comma, ward_words
        texts = {_plain(cell.text) for cell in cells if not is_faulty(cell.text)}
        numbers = sum(self._number(_plain(cell.text)) is not None for cell in cells)
        self._is_of_numbers = 2 * numbers > len(cells)
        self._ticks = _ticks(texts)
        # In a mixed column, a letter among other letters is a code, even if it could be a tick.
        self._has_codes = any(len(text) == 1 and text.isalpha() for text in texts - {*self._ticks})
        self._words = {loosely(word) for text in texts - {*self._ticks} for word in words_in(text)}
        self._is_unread = bool(texts) and all(map(_is_date_or_long_number, texts))
        if self._is_unread:
            reason, hint = "it holds dates or long numbers", "head it 'note', 'from' or 'until'"
            pass_over(findings, f"the column '{heading.text}'", heading.span, reason, hint)
        elif texts == {"n"}:
            message = f"N under '{heading.text}' is read as \"no\", and not as a group"
            hint = "leave a no empty; for a group called N, head the column 'groups'"
            findings.warn("doubtful-cell", message, cells[0].span, hint)

    def read(self, cell: Entry) -> Meaning:
        text = _plain(cell.text)
        if self._is_unread:
            return Meaning()
        if fault := fault_in(cell):
            self._findings.warn_or_fail(fault.diagnostics[0], self._is_used)
            return Meaning()
        if (number := self._number(text)) is not None:
            is_tick = number == 1 and any(self._ticks.values())
            return Meaning((self.heading,) if is_tick else (), number)
        if text in self._ticks:
            is_also_a_word = text not in _YES | _NO | {"n"} and loosely(text) in self._ward_words
            is_code = self._has_codes and len(text) == 1 and text.isalpha()
            groups = [self.heading] if self._ticks[text] else []
            return Meaning((*groups, cell.text) if is_code or is_also_a_word else (*groups,))
        if self._is_of_numbers and loosely(text) not in self._ward_words:
            message = f"'{cell.text}' is read as a group, but most of its column holds numbers"
            self._findings.warn("doubtful-cell", message, cell.span, "write a number, or nothing")
        self._needs_number(cell)
        return Meaning(tuple(words_in(cell.text)))

    def _is_used(self, rules: Mentions) -> bool:
        return loosely(self.heading) in rules.names or not self._words.isdisjoint(rules.names)

    def _needs_number(self, cell: Entry) -> None:
        """Other rules say so if a nurse lacks a number, but a counter would start from 0."""
        message = f"'{cell.text}' is not a number, but the counter '{self.heading}' starts from it"
        hint = "write a plain number, such as 12 or 7.5"
        self._findings.fail_if(
            Diagnostic("bad-number", message, cell.span, hint),
            lambda rules: loosely(self.heading) in rules.counters,
        )

    def _number(self, text: str) -> Number | None:
        if hours := _HOURS.fullmatch(text):
            return exact(int(hours[1]) + Fraction(int(hours[2]), 60))
        found = _NUMBER.fullmatch(text)
        if not found or re.fullmatch(_THOUSANDS_OR_DECIMALS, found[1]):
            return None
        if self._has_decimal_comma and re.fullmatch(r"[-+]?[1-9]\d\d?\.\d{3}", found[1]):
            return None
        number = Fraction(found[1].replace(",", ".")) / (100 if found[2] else 1)
        return exact(_as_meant(number)) if abs(number) < MAX_NUMBER else None


def words_in(text: str) -> list[str]:
    return [word.strip() for word in re.split(r"[,;、，；]", text) if word.strip()]


def is_none(text: str) -> bool:
    return _plain(text) in _NO


def _plain(text: str) -> str:
    return normalize("NFKC", text).lower().replace("−", "-")


def _ticks(texts: set[str]) -> dict[str, bool]:
    """Which of a column's texts are ticks, and whether each says yes."""
    ticks = {text: text in _YES for text in texts & (_YES | _NO)}
    if "x" in texts and texts <= {"x", "o", "-", *_CIRCLES} and texts - {"x", "-"}:
        return {text: text not in ("x", "-") for text in texts}  # a circle is yes, and a cross no
    rest = texts - {*ticks, "0", "1"}
    if rest <= _OTHER_YES | _OTHER_NO or rest == {"j", "n"}:  # but S and N may be Spät and Nacht
        ticks.update({text: text not in _OTHER_NO for text in rest})
    elif "n" in texts and texts & {"y", "yes"}:
        ticks["n"] = False
    return ticks


def _as_meant(number: Fraction) -> Fraction:
    """12.33333333333333 is 37/3. What is no such fraction is rounded to three decimals."""
    simple = number.limit_denominator(_FINEST)
    return simple if abs(simple - number) < 1e-8 else round(number, 3)


def _is_date_or_long_number(text: str) -> bool:
    is_date = not text.isdecimal() and any(each.year for each in readings(text))
    return is_date or (text.isdecimal() and len(text) >= len(str(MAX_NUMBER)))
