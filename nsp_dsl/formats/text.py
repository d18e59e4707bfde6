"""The one place where a user's file becomes text."""

import os
import re
from bisect import bisect_right
from collections.abc import Collection, Sequence
from itertools import accumulate, islice
from pathlib import Path

from nsp_dsl.formats.code_pages import Reading, guess_encoding, standard_name
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.limits import MAX_BYTES
from nsp_dsl.ward.names import closest

_READINGS_SHOWN = 3
_CELLS_SHOWN = 2
_SAVE_AS_UTF8 = 'save it as UTF-8 text (in Excel, "CSV UTF-8")'


class Source:
    """A file's text, with "\\n" ending its lines, and the place of any part of it."""

    def __init__(self, file: str, text: str) -> None:
        self.file = file
        self.text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.lines = self.text.split("\n")
        self._starts = [0, *accumulate(len(line) + 1 for line in self.lines[:-1])]

    @property
    def is_rules(self) -> bool:
        return self.file.lower().endswith(".rules")

    def span(self, start: int, end: int) -> Span:
        """The place of `text[start:end]`, cut at the end of its first line."""
        index = bisect_right(self._starts, start) - 1
        line, column = self.lines[index], start - self._starts[index]
        return Span(self.file, index + 1, column + 1, min(end - start, len(line) - column), line)

    def offset(self, line: int) -> int:
        """Where a line starts in `text`."""
        return self._starts[line - 1] if line <= len(self.lines) else len(self.text)

    def line(self, number: int) -> Span:
        text = self.lines[number - 1]
        return Span(self.file, number, 1, len(text), text)


def read_bytes(path: Path, named_at: Span | None = None, limit: int = MAX_BYTES) -> bytes:
    """`named_at` is the place that asked for the file, if another file did."""
    try:
        with path.open("rb") as stream:
            data = b"".join(islice(iter(lambda: stream.read(2**20), b""), limit // 2**20 + 1))
    except (OSError, ValueError) as error:
        raise _unreadable(path, error, named_at or Span(str(path))) from None
    if len(data) > limit:
        message = f"the file is larger than {limit // 2**20} MB"
        raise mistake("too-large", message, Span(str(path)), "is it the right file?")
    return data


def read_source(path: Path, named_at: Span | None = None, limit: int = MAX_BYTES) -> Source:
    return decoded(path, read_bytes(path, named_at, limit))


def decoded(path: Path, data: bytes) -> Source:
    return Source(str(path), decoded_text(path, data)[0])


def decoded_text(
    path: Path,
    data: bytes,
    named: str | None = None,
    names: Collection[str] = (),
    cure: str = _SAVE_AS_UTF8,
) -> tuple[str, str]:
    """The text and its encoding.

    `named` is the user's word for the code page, and `names` are texts that the file may hold.
    `cure` is the hint if the encoding is in doubt. Any {0} in it stands for the likeliest one.
    """
    encoding, readings = guess_encoding(data, named, names)
    if encoding is None:
        raise mistake(
            "bad-encoding", _doubt(readings), Span(str(path)), cure.format(readings[0].encoding)
        )
    try:
        text = data.decode(encoding)
        bad = text.find("\0")
    except UnicodeError:
        text = data.decode(encoding, "replace")
        bad = text.find("\N{REPLACEMENT CHARACTER}")
    if bad >= 0:
        where = Span(str(path), text.count("\n", 0, bad) + 1)
        message = "this is not text, or it is damaged"
        if encoding == named:
            message = f"this is not text in {named}, or it is damaged"
        raise mistake("bad-encoding", message, where, _SAVE_AS_UTF8)
    return text, encoding


def _doubt(readings: Sequence[Reading]) -> str:
    """The likeliest readings, each shown by a few cells in which they differ."""
    shown = [each for each in readings if not each.is_garbled][:_READINGS_SHOWN]
    if len(shown) < 2:
        shown = list(readings[:_READINGS_SHOWN])
    versions = list(zip(*(each.cells for each in shown), strict=True))
    versions.sort(key=lambda cell: -len(set(cell)))
    texts = (
        ", ".join(_printable(cell[at]) for cell in versions[:_CELLS_SHOWN]) + f" ({each.encoding})"
        for at, each in enumerate(shown)
    )
    return f"the encoding of this file is in doubt: it could hold {' or '.join(texts)}"


def _printable(cell: str) -> str:
    start = max(0, next((at for at, char in enumerate(cell) if not char.isascii()), 0) - 15)
    return "".join(char if char.isprintable() else " " for char in cell[start : start + 30]).strip()


def encoding_named(name: str, span: Span) -> str:
    """Python's name for the encoding that a user has named."""
    if encoding := standard_name(name):
        return encoding
    hint = "write one such as cp1250, cp1251, cp932, cp949, gbk, big5 or utf-8"
    raise mistake("bad-encoding", f"there is no encoding called '{name}'", span, hint)


def encoded_like(old: bytes, text: str) -> bytes:
    """In the encoding of a file that has been read, and with its line ends."""
    encoding = guess_encoding(old).encoding or "utf-8"
    return text.replace("\n", "\r\n" if "\r\n" in old.decode(encoding) else "\n").encode(encoding)


def _unreadable(path: Path, error: Exception, span: Span) -> InputError:
    # Windows calls such a name invalid, where other systems call it missing.
    if re.search(r"[*?]", str(path).removeprefix(path.anchor)) and not os.path.lexists(path):
        hint = "check the name and the folder; * and ? are expanded only on the command line"
        return mistake("missing-file", f"there is no file that matches '{path}'", span, hint)
    if not isinstance(error, FileNotFoundError):
        reason = getattr(error, "strerror", None) or error
        return mistake("unreadable-file", f"cannot read '{path}': {reason}", span)
    try:
        match = closest(path.name, sorted(entry.name for entry in path.parent.iterdir()))
    except OSError:
        match = None
    hint = f"did you mean '{match}'?" if match else "check the name and the folder"
    return mistake("missing-file", f"there is no file '{path}'", span, hint)
