"""The one place where a user's file becomes text."""

import os
import re
from bisect import bisect_right
from collections.abc import Collection
from itertools import accumulate, islice
from pathlib import Path

from nsp_dsl.formats.code_pages import encoding_of, standard_name, unicode_encoding
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.limits import MAX_BYTES
from nsp_dsl.ward.names import closest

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
    encoding = unicode_encoding(data) or named or encoding_of(data)
    if encoding is None:
        message = "this text could be Japanese (cp932) or Western (cp1252)"
        raise mistake("bad-encoding", message, Span(str(path)), cure.format("cp932"))
    try:
        text = data.decode(encoding)
        bad = text.find("\0")
    except UnicodeDecodeError:
        text = data.decode(encoding, "replace")
        bad = text.find("\N{REPLACEMENT CHARACTER}")
    if bad >= 0:
        where = Span(str(path), text.count("\n", 0, bad) + 1)
        raise mistake("bad-encoding", "this is not text, or it is damaged", where, _SAVE_AS_UTF8)
    return text, encoding


def encoding_named(name: str, span: Span) -> str:
    """Python's name for the encoding that a user has named."""
    if encoding := standard_name(name):
        return encoding
    hint = "write one such as cp1250, cp1251, cp932, cp949, gbk, big5 or utf-8"
    raise mistake("bad-encoding", f"there is no encoding called '{name}'", span, hint)


def encoded_like(old: bytes, text: str) -> bytes:
    """In the encoding of a file that has been read, and with its line ends."""
    encoding = encoding_of(old) or "utf-8"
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
