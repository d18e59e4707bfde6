"""Tells what encoding a file is in, from the few that office programs write."""

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SURE = 0.8


def standard_name(name: str) -> str | None:
    try:
        return codecs.lookup(name).name if "a".encode(name) else None
    except (LookupError, ValueError):
        return None


def unicode_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > max(len(data) / 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    if _decoded(data, "utf-8") is not None:
        return "utf-8"
    return None


def encoding_of(data: bytes) -> str | None:
    """None if it could be cp932 as well as cp1252."""
    if encoding := unicode_encoding(data):
        return encoding
    # A UTF-8 file with a few bad bytes is damaged, not in another code page.
    damaged = data.decode("utf-8", "replace")
    if 2 * damaged.count("\N{REPLACEMENT CHARACTER}") < len(re.findall(r"[^\0-\x7f]", damaged)) - 2:
        return "utf-8"
    japanese, western = _decoded(data, "cp932"), _decoded(data, "cp1252")
    if japanese is None or western is None:
        return "cp932" if japanese else "cp1252" if western else "utf-8"
    # An accented letter read as cp932 is a lone odd character inside a Latin word.
    foreign = len(re.findall(r"[^\0-\x7f]", japanese))
    odd_ones = re.findall(r"(?<=[A-Za-z])[^\0-\x7f]|[^\0-\x7f](?=[A-Za-z])|[｡-ﾟ](?![｡-ﾟ])", japanese)
    share = sum(not _is_common(char) for char in odd_ones) / foreign
    return "cp1252" if share >= _SURE else "cp932" if share <= 1 - _SURE else None


def _is_common(char: str) -> bool:
    """Kana, full-width signs and the first level of kanji, less what O’Brien would turn into."""
    code = char.encode("cp932")
    return len(code) == 2 and code[0] < 0x99 and not (code[0] in b"\x8a\x92" and code[1:].isalpha())


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        return None
    is_odd = encoding == "cp932" and any(
        unicodedata.category(c) == "Co" or c == "\x80" for c in set(text)
    )
    return None if is_odd else text
