"""Comparing, quoting and suggesting names."""

import difflib
import unicodedata
from collections.abc import Iterable, Mapping

from nsp_dsl.ward.slips import slip_for

_LISTED = 12


def tidy(name: str) -> str:
    """One spelling for a name, however the keyboard composed its accents."""
    return unicodedata.normalize("NFC", name.strip())


def loosely(name: str) -> str:
    """A name without its letter case, character width or spaces."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def has_controls(text: str) -> bool:
    return any(unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") for char in text)


class Lookup:
    """Finds a name as written, or else written loosely if that can only mean one thing."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._exact = meanings
        self._loose: dict[str, set[str]] = {}
        for name, meaning in meanings.items():
            self._loose.setdefault(loosely(name), set()).add(meaning)

    def get(self, name: str) -> str | None:
        if name in self._exact:
            return self._exact[name]
        if (name := tidy(name)) in self._exact:
            return self._exact[name]
        meanings = self._loose.get(loosely(name), set())
        return next(iter(meanings)) if len(meanings) == 1 else None


def closest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice that looks most like `word`. It may mean something else: see `slip_for`."""
    word = loosely(word)
    by_key: dict[str, str] = {}
    for choice in choices:
        by_key.setdefault(loosely(choice), choice)
    if word in by_key:
        return by_key[word]
    # difflib scores swapped letters in a short word too low.
    swapped = [key for key in by_key if len(key) == len(word) and sorted(key) == sorted(word)]
    matches = swapped or difflib.get_close_matches(word, by_key, n=1, cutoff=cutoff)
    return by_key[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str], plural: str) -> str:
    """A "did you mean", or failing that, what there is to choose from."""
    choices = list(choices)
    if match := slip_for(word, choices):
        return f"did you mean '{match}'?"
    if not choices:
        return f"there are no {plural}"
    if len(choices) > _LISTED and (nearest := closest(word, choices)):
        choices.sort(key=lambda choice: choice != nearest)  # so that it is not cut off
    return f"the {plural} are {listing(choices)}"


def listing(names: Iterable[str]) -> str:
    """Names with commas, cut short when there are many."""
    names = list(names)
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + more


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" + ("" if number == 1 else "s")
