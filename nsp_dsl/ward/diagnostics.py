"""Places in users' files, and what there is to say about them."""

from dataclasses import dataclass
from datetime import date
from pathlib import PurePath
from typing import Literal

GIVEN_RULES = "<rule>"  # stands for the file of rules that come with a call


@dataclass(frozen=True, slots=True)
class Span:
    """A place in a file. Lines and columns count from 1; line 0 means the file as a whole."""

    file: str
    line: int = 0
    column: int = 0
    length: int = 0
    source: str = ""  # the whole line, so that it can be shown without reading the file again
    cell: str = ""  # in a spreadsheet, such as Requests!C7

    @property
    def text(self) -> str:
        return self.source[self.column - 1 : self.column - 1 + self.length]

    def part(self, offset: int, length: int) -> "Span":
        """The `length` characters that start `offset` characters into this span."""
        return Span(self.file, self.line, self.column + offset, length, self.source, self.cell)

    @property
    def short(self) -> str:
        """The file's name, and the line or the cell."""
        return PurePath(self.file).name + f":{self.cell or self.line}" * bool(
            self.cell or self.line
        )

    def __str__(self) -> str:
        if self.cell:
            return f"{self.file}:{self.cell}"
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One mistake or warning: what is wrong, where, and the cure."""

    code: str
    message: str
    span: Span
    hint: str = ""
    related: tuple[Span, ...] = ()
    severity: Literal["error", "warning"] = "error"
    day: date | None = None  # the first that one of lint's errors is about, if it has one

    def __str__(self) -> str:
        return f"{self.span}: {self.message}" + (f" ({self.hint})" if self.hint else "")
