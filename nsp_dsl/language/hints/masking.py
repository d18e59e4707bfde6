"""A line in which each of the ward's names is one private-use character, which tells its kind.

Patterns can then ask for "a shift" or "a nurse", and never take a name for an English word.
"""

import re
from collections.abc import Iterable
from itertools import chain
from typing import Literal, get_args
from unicodedata import normalize

from nsp_dsl.language.clocks import Clocks
from nsp_dsl.language.folding import keywords
from nsp_dsl.language.scope import ward_names
from nsp_dsl.language.selections import Selections
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import Lookup
from nsp_dsl.ward.spelling import quote

Kind = Literal["shift", "nurse", "group", "days", "attribute", "counter", "post", "other"]
_FIRST = {kind: 0xE000 + 0x100 * at for at, kind in enumerate(get_args(Kind))}
ANY_MASK = "\ue000-\ue7ff"
_BUILT_IN = {"work", "free", "any", OFF, "all", "nobody"}
# A nurse called Max or a shift called AM stands for these only in its own letter case.
_ENGLISH = {"a", "an", "am", "pm", "max", "min", "no", "or", "is", "h", "may", "can", "must"}
_DAY_SHIFT = r"(?i:day ?shifts?)|(?<!per )Day(?! (?:off|before|after))"
_AMONG_NURSES = re.compile(r"(?i)\b(for|(?<!weekends )with) (?!.*\b(then|require)\b)")


def mask_of(kind: Kind) -> str:
    """A pattern for one name of this kind."""
    return f"[{chr(_FIRST[kind])}-{chr(_FIRST[kind] + 0xFF)}]"


class Vocabulary:
    """The names that a ward has, and the other words that plainly stand for them."""

    def __init__(self, ward: Ward, declarations: Iterable[Node]) -> None:
        self.ward = ward
        self._scope = Selections(ward, Clocks(ward, Findings()), 0)
        declared = {
            node.children[0].name(): node for node in declarations if node.kind != "weekend"
        }
        for node in declared.values():
            if node.kind == "let":
                self._scope.declare(node)
        self._counters = {name for name, node in declared.items() if node.kind == "counter"}
        self._posts = {name for post in ward.posts for name in (post.code, *post.aliases)}
        self.numbers = {*self._scope.others, *self._counters}
        self.names = {*ward_names(ward), *declared, *self._posts, *self.numbers} - _BUILT_IN
        self.built_in = {*_BUILT_IN, *self._scope.calendar.names}
        self._lookup = Lookup({name: name for name in self.names})
        self.titles = _titles(ward)

    def name_for(self, word: str) -> str | None:
        if word in self.names:
            return None if word[0].isdigit() and not re.search(r"[^\W\d]", word) else word
        if word.lower() in _ENGLISH or word.lower() in keywords() or word[0].isdigit():
            return None
        if found := self._lookup.get(word):
            return found
        # A plural is a set's members. An attribute's is not the attribute, nor a code's a shift.
        singular = self._lookup.get(word[:-1]) if len(word) > 3 and word[-1] == "s" else None
        is_set = singular and singular not in (*self.numbers, *self.ward.nurse_named)
        return singular if is_set and word.lower() not in ("days", "weekends") else None

    def kind_of(self, name: str, is_after_for: bool) -> Kind:
        is_shift = self._scope.is_a(name, "shift")
        if self._scope.is_a(name, "nurse") and (is_after_for or not is_shift):
            return "nurse" if name in self.ward.nurse_named else "group"
        kinds: dict[Kind, bool] = {
            "shift": is_shift,
            "days": self._scope.is_a(name, "day"),
            "counter": name in self._counters,
            "attribute": name in self.numbers,
            "post": name in self._posts,
        }
        return next((kind for kind, fits in kinds.items() if fits), "other")


def _titles(ward: Ward) -> dict[str, str]:
    """Map a pattern for a shift's name, such as "Night" or "nights", to its code."""
    named = {
        each.code: each.name.lower() for each in ward.shifts if each.name not in ("", each.code)
    }
    if [each.code for each in ward.shifts if each.code[0] == "N" and each.is_work] == ["N"]:
        named.setdefault("N", "night")
    titles = {}
    for code, name in sorted(named.items(), key=lambda item: -len(item[1])):
        name = name.removesuffix(" shift")
        # With a Night and a Long night, "nights" may be either or both.
        if sum(name in other for other in named.values()) == 1:
            plural = re.escape(name[:-1]) + "(?:y|ies)" if name[-1] == "y" else re.escape(name)
            titles[_DAY_SHIFT if name == "day" else f"(?i:{plural}s?)"] = code
    return titles


class Masked:
    """`text` is the line in lower case, with single spaces and with its names masked."""

    def __init__(self, line: str, vocabulary: Vocabulary) -> None:
        self.ward, self._vocabulary = vocabulary.ward, vocabulary
        self._spelling: dict[str, str] = {}
        quoted = r'"(?:\\.|[^"\\])*"'
        odd = (name for name in vocabulary.names if not name.isalnum() and name in line)
        longest_first = map(re.escape, sorted(odd, key=len, reverse=True))
        names = "|".join(chain(longest_first, vocabulary.titles, [r"\w+"]))
        text = re.sub(rf"{quoted}|(?<!\w)(?:{names})(?!\w)", self._masked, line)
        self.text = " ".join(normalize("NFKC", text).split())

    def _masked(self, found: re.Match[str]) -> str:
        word, vocabulary = found[0], self._vocabulary
        is_after_for = _AMONG_NURSES.search(found.string[: found.start()])
        if word.startswith('"'):
            name = vocabulary.name_for(word[1:-1] or word) or word[1:-1]
            return self._mask(word, vocabulary.kind_of(name, bool(is_after_for)))
        if known := vocabulary.name_for(word):
            return self._mask(quote(known), vocabulary.kind_of(known, bool(is_after_for)))
        if word.lower() not in vocabulary.built_in:
            for title, code in vocabulary.titles.items():
                if re.fullmatch(title, word):
                    return self.shift(code)
        return word.lower()

    def _mask(self, spelling: str, kind: Kind) -> str:
        own = [mask for mask in self._spelling if re.fullmatch(mask_of(kind), mask)]
        unused = chr(_FIRST[kind] + len(own))
        mask = next((mask for mask in own if self._spelling[mask] == spelling), unused)
        self._spelling[mask] = spelling
        return mask

    def shift(self, code: str) -> str:
        return self._mask(quote(code), "shift")

    def unmasked(self, text: str) -> str:
        return "".join(self._spelling.get(char, char) for char in text)
