"""Undoes what keyboards and input methods do to ward files, without moving any character."""

import re
from collections.abc import Collection
from functools import cache

from nsp_dsl.language import bundled
from nsp_dsl.ward.names import loosely

_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {ord("、"): ord(",")}
_QUOTES = {ord("“"): ord('"'), ord("”"): ord('"')}
_QUOTED = r'"(?:\\.|[^"\\])*"'
_WORD = r'[^\s|&(),{}:"]+'
_KEYWORD = r'(\w+)\.[12]: ["/]([a-z]+)(\?)?["/] END'
# Only where an amount or an ordinal is due, since a `let` may be called 12H.
_DURATION = r"(?:\d+(?:\.\d+)?[hH](?:\d+[mM])?|\d+[mM])\b"
_BEFORE_AMOUNTS = ("least", "most", "exactly", "than", "within", "under", "per")
_UNITS = re.compile(
    "|".join(
        [
            _QUOTED,
            *(rf"(?<=\b{word} ){_DURATION}" for word in _BEFORE_AMOUNTS),
            rf"(?<=\.\.){_DURATION}|\b{_DURATION}(?=\.\.)",
            r"(?i:\b\d(?:st|nd|rd|th)(?= (?:mon|tue|wed|thu|fri|sat|sun)))",
        ]
    )
)


@cache
def keywords() -> dict[str, set[str]]:
    """Each with its names in the grammar."""
    found: dict[str, set[str]] = {}
    for kind, word, plural in re.findall(_KEYWORD, bundled.grammar()):
        for spelling in (word, word[:-1]) if plural else (word,):
            found.setdefault(spelling, set()).add(kind)
    return found


def could_be_keyword(name: str) -> bool:
    """Tell whether a name is spelt like a word of the grammar, a sign or an amount."""
    return loosely(name) in keywords() or bool(re.match(r"[-<>]|[\d.]+[hm]", loosely(name)))


def folded_rule(text: str, names: Collection[str]) -> str:
    """Narrow characters and lower-case keywords, but for the ward's own names and quoted text."""

    def word(match: re.Match[str]) -> str:
        written = match[0]
        if written in names or written.startswith('"'):
            return written

        def piece(found: re.Match[str]) -> str:
            is_own = written[found.start() : found.end()] in names
            return found[0].lower() if found[0].lower() in keywords() and not is_own else found[0]

        # Wide brackets and commas, once narrowed, cut it into several words.
        return re.sub(_WORD, piece, written.translate(_NARROW))

    def unit(match: re.Match[str]) -> str:
        return match[0] if match[0] in names or match[0].startswith('"') else match[0].lower()

    text = text if '"' in text else text.translate(_QUOTES)
    return _UNITS.sub(unit, re.sub(f"{_QUOTED}|{_WORD}", word, text))


def folded_yaml(text: str) -> str:
    """Wide and hard spaces where YAML needs plain ones. One that indents counts as two."""
    text = re.sub(
        r"(?m)^[ \u3000\xa0]+", lambda m: m[0].replace("\u3000", "  ").replace("\xa0", " "), text
    )
    text = re.sub(r"(?m)^( *[^\s\"'#:：]+)：(?=\s|$)", r"\1:", text)
    return re.sub(r"(?m)(?<=[:,|])[\u3000\xa0]|[\u3000\xa0](?=[\u3000\xa0 ]*(#|$))", " ", text)
