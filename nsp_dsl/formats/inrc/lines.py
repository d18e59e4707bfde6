"""The lines of an INRC-II file, which are read in order, and are made of words."""

import re
from collections import deque
from collections.abc import Iterator

from nsp_dsl.formats.nrp_sections import Field, Line
from nsp_dsl.formats.text import Source
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.period import WEEKDAYS

DAYS = tuple(name[:3] for name in WEEKDAYS)
_WORD = re.compile(r"\([^()]*\)|=|[^\s=]+")


class Lines:
    """A `form` names a line's words, as in "nurse shift day". With "...", more may follow."""

    def __init__(self, source: Source) -> None:
        self._file = source.file
        spans = map(source.line, range(1, len(source.lines) + 1))
        self._left = deque(Line(span, _words(span)) for span in spans if span.text.strip())

    def __bool__(self) -> bool:
        return bool(self._left)

    def take(self, form: str) -> Line:
        """The next line. Words of the form in capitals, and its `=`, must stand as they are."""
        if not self:
            message = f"the file ends where '{form}' should follow"
            raise mistake("inrc-syntax", message, Span(self._file), "is it cut short?")
        line, wanted = self._left.popleft(), form.removesuffix(" ...").split()
        words = [field.span.text for field in line.fields]
        if len(words) < len(wanted) or (len(words) > len(wanted) and not form.endswith("...")):
            raise _not_a(form, line)
        for word, expected in zip(words, wanted, strict=False):
            if (expected.isupper() or expected == "=") and word != expected:
                raise _not_a(form, line)
        return line

    def value(self, heading: str, noun: str) -> Field:
        """Of a line such as `WEEKS = 4`."""
        return self.take(f"{heading} = {noun}").fields[2]

    def section(self, heading: str, form: str, least: int = 0) -> Iterator[Line]:
        """The lines after a heading that gives their number."""
        for _ in range(self.value(heading, "number").number(least)):
            yield self.take(form)

    def until(self, heading: str | None, form: str) -> Iterator[Line]:
        """The lines up to a heading, or else to the end."""
        while self and self._left[0].fields[0].span.text != heading:
            yield self.take(form)

    def finish(self, allowed: re.Pattern[str] | None = None) -> None:
        """Raise if a line is left, other than those that start as is `allowed`."""
        for span, _ in self._left:
            if not (allowed and allowed.match(span.text)):
                hint = "remove it, or correct the number in the heading above"
                raise mistake("inrc-syntax", "this line is one too many", span, hint)


def _words(line: Span) -> list[Field]:
    return [Field(line.part(word.start(), len(word[0]))) for word in _WORD.finditer(line.text)]


def _not_a(form: str, line: Line) -> InputError:
    hint = "correct the line, or the number in the heading above it"
    return mistake("inrc-syntax", f"expected a line of the form '{form}'", line.span, hint)


def pair(field: Field) -> tuple[int, int]:
    """Read `(2,5)`."""
    text = field.span.text
    if not re.fullmatch(r"\([^,]*,[^,]*\)", text):
        hint = "write two numbers, as in (2,5)"
        raise mistake("inrc-syntax", f"'{text}' cannot stand here", field.span, hint)
    low, high = Field(field.span.part(1, len(text) - 2)).split(",")
    return low.number(), high.number()


def as_many_as(count: Field, items: list[Field]) -> list[Field]:
    if count.number() != len(items):
        message = f"this says {count.number()}, but the list after it has {len(items)}"
        raise mistake("inrc-syntax", message, count.span, "make them agree")
    return items


def weekday(field: Field) -> int:
    return DAYS.index(field.one_of(DAYS, "day"))
