"""Tells a slip of the keyboard from another word that only looks alike."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

_KEY_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_NEIGHBOURS = {frozenset(pair) for row in _KEY_ROWS for pair in pairwise(row)}
_VOWELS = frozenset("aeiouy")
_LONG = 8  # a word of this length may have two slips
_LONGEST = 60


def slip_for(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is a slip for, if there is just one."""
    found = slips_for(word, choices)
    return found[0] if len(found) == 1 else None


def slips_for(word: str, choices: Iterable[str]) -> list[str]:
    """The choices that `word` is fewest slips away from.

    Numbers, signs and lone letters tell things apart, as in `N2`, `N+` and `team_b`, so a
    choice must have the same ones.
    """
    letters, marks = _split(word)
    if len(letters) > _LONGEST:
        return []
    by_slips: dict[int, list[str]] = {}
    for choice in dict.fromkeys(choices):
        own_letters, own_marks = _split(choice)
        if own_marks == marks and (slips := _slips(letters, own_letters)) is not None:
            by_slips.setdefault(slips, []).append(choice)
    return by_slips[min(by_slips)] if by_slips else []


def _split(name: str) -> tuple[str, list[str]]:
    """A name's letters, without case or accents, and the marks that tell it from its like."""
    name = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    name = unicodedata.normalize("NFC", name)
    lone_letter = r"(?<=[\s_-])[a-zA-Z]$|(?<=[a-z])[A-Z]$"
    marks = re.findall(rf"\d+|[^\w\s'.-]|-$|{lone_letter}", name)
    return re.sub(r"[\s_'.-]", "", name).casefold(), [mark.casefold() for mark in marks]


def _slips(typed: str, meant: str) -> int | None:
    if typed == meant:
        return 0
    if _is_one_slip(typed, meant):
        return 1
    if min(len(typed), len(meant)) >= _LONG and typed[0] == meant[0]:
        # Both letters may be left out, or added, or one of each, but not at the end: trainee.
        shorter = [(less, meant) for less in _one_less(typed)]
        shorter += [(typed, less) for less in _one_less(meant)]
        if typed[-1] == meant[-1] and any(
            a in _one_less(b) or b in _one_less(a) for a, b in shorter
        ):
            return 2
    return None


def _one_less(word: str) -> list[str]:
    return [word[:at] + word[at + 1 :] for at in range(len(word))]


def _is_one_slip(typed: str, meant: str) -> bool:
    if abs(len(typed) - len(meant)) == 1:
        short, long = sorted((typed, meant), key=len)
        if short not in _one_less(long):
            return False
        is_doubled = (
            len(short) > 1 and any(a == b for a, b in pairwise(long)) and {*short} == {*long}
        )
        return is_doubled or (len(short) >= 3 and short[0] == long[0])
    if len(typed) != len(meant) or len(typed) < 3:
        return False
    match [at for at in range(len(typed)) if typed[at] != meant[at]]:
        case [first, second]:
            return (
                second == first + 1 and typed[first] + typed[second] == meant[second] + meant[first]
            )
        case [at] if not typed.isascii():  # an input method offers a wrong character
            return at > 0
        case [at] if 0 < at < len(typed) - 1 and len(typed) > 3:  # not Kato for Sato, nor Mario
            pair = frozenset((typed[at], meant[at]))
            return pair in _NEIGHBOURS or (len(typed) > 5 and (pair <= _VOWELS or pair == {*"cs"}))
    return False
