"""Rewords everyday English as the rule language, by patterns that are applied in turn.

Each rewording must keep the meaning wherever it matches, so a phrase with two readings has none.
It need not give a whole rule: what is left over makes the line fail when it is read.
"""

import re
from functools import cache

from nsp_dsl.language.hints.masking import Masked
from nsp_dsl.language.hints.parts import Replacement, whole_words
from nsp_dsl.language.hints.phrases import PHRASES, SIGNS
from nsp_dsl.language.hints.sentences import SENTENCES


@cache
def _compiled() -> list[tuple[re.Pattern[str], Replacement]]:
    return [
        *((re.compile(pattern), new) for pattern, new in SIGNS),
        *((whole_words(pattern), new) for pattern, new in (*PHRASES, *SENTENCES)),
    ]


def reworded(line: Masked) -> list[str]:
    """The lines that this one comes to, with its names back in place."""
    text = line.text
    for pattern, new in _compiled():
        if pattern.search(text):
            text = _applied(pattern, new, text, line)
            text = re.sub(" +", " ", text).strip()
    return line.unmasked(text).split("\n")


def _applied(pattern: re.Pattern[str], new: Replacement, text: str, line: Masked) -> str:
    return pattern.sub(new if isinstance(new, str) else lambda found: new(found, line), text)
