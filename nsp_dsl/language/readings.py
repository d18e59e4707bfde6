"""Chooses how to read a line in which a soft keyword could also be a name.

No word that came after the first release is reserved. So `forbid N as D` is a pattern of three days
in a ward with a shift called `as`, and elsewhere it is N with the post D. The lexer offers a soft
keyword wherever the grammar can take it. If it can take a name there too, the line *forks*.

The reading with a name at every fork is the first release's, and wins if the ward has those names.
Otherwise each word is a keyword, unless backtracking shows that the line parses only with a name.
"""

import re
from collections.abc import Container, Iterable, Iterator
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from nsp_dsl.language import bundled
from nsp_dsl.ward.names import loosely

_MOST_READINGS = 32  # of one line, which could otherwise have two to the power of its forks

# A clause makes sense only beside one of these. So `forbid N hard priority 2` is no rule on a shift
# called `hard`, and `avoid N on day after theatre` is none on days called `day`.
_HOMES = {
    "priority_clause": {"soft_clause", "soften"},
    "after_clause": {"count", "rest"},
    "with_clause": {"together"},
}


class Reading(NamedTuple):
    outcome: Tree[Token] | UnexpectedInput
    tokens: list[Token]  # as far as the line could be parsed
    forks: list[Token]


@cache
def _parser() -> Lark:
    return Lark(
        bundled.grammar(),
        parser="lalr",
        propagate_positions=True,
        cache=bundled.cache_file() or False,
    )


@cache
def _soft_kinds() -> frozenset[str]:
    return frozenset(re.findall(r"(?m)^(\w+)\.1:", bundled.grammar()))


@lru_cache(maxsize=1024)  # an editor has the same lines read after every keystroke
def _read(text: str, as_names: Container[int] = ()) -> Reading:
    """Parse a line, with a name at each fork that starts at one of these positions."""
    parser, soft_kinds = _parser().parse_interactive(text), _soft_kinds()
    tokens, forks = [], []
    try:
        for token in parser.iter_parse():  # which yields a token before the parser is fed it
            if token.type in soft_kinds and "NAME" in parser.choices():  # type: ignore[no-untyped-call]
                forks.append(token)
                if token.start_pos in as_names:
                    token.type = "NAME"
            tokens.append(token)
        tree = parser.feed_eof(tokens[-1] if tokens else None)  # type: ignore[no-untyped-call]
    except UnexpectedInput as error:
        error.interactive_parser = parser  # from which it tells what was expected
        return Reading(error, tokens, forks)
    return Reading(tree, tokens, forks)


def _readings(text: str, as_names: tuple[int, ...] = ()) -> Iterator[Reading]:
    """Yield every reading, depth first and with keywords before names."""
    reading = _read(text, as_names)
    yield reading
    for position in reversed([fork.start_pos or 0 for fork in reading.forks]):
        if position > max(as_names, default=-1):
            yield from _readings(text, (*as_names, position))


def has_choice(text: str) -> bool:
    """Tell whether a line's reading can depend on the ward's names."""
    return bool(_read(text, ()).forks)


def best_reading(text: str, names: Iterable[str]) -> Reading:
    """Choose the reading for a ward with these names. If none parses, take the longest."""
    if not has_choice(text):
        return _read(text, ())
    released = _read(text, range(len(text)))
    if _makes_sense(released, set(map(loosely, names))):
        return released
    readings = [*islice(_readings(text), _MOST_READINGS), released]
    return max(readings, key=lambda each: (isinstance(each.outcome, Tree), len(each.tokens)))


def _makes_sense(reading: Reading, names: set[str]) -> bool:
    """Tell whether a reading with a name at each fork could be a rule of the ward."""
    tree = reading.outcome
    if not isinstance(tree, Tree):
        return False
    steps = tree.find_data("step")
    words = [word for step in steps for word in step.scan_values(_is_bare_name)]
    if not names.issuperset(map(loosely, (*reading.forks, *words))):
        return False
    kinds = {part.data for part in tree.iter_subtrees()}
    return all(kinds & homes for clause, homes in _HOMES.items() if clause in kinds)


def _is_bare_name(value: object) -> bool:
    return isinstance(value, Token) and value.type == "NAME"


def next_kinds(text: str) -> set[str]:
    """List the kinds of token that can follow the start of a line, in any of its readings."""
    kinds: set[str] = set()
    for reading in islice(_readings(text), _MOST_READINGS):
        error = reading.outcome
        if isinstance(error, Tree) or (
            isinstance(error, UnexpectedToken) and error.token.type == "$END"
        ):
            parser = _parser().parse_interactive("")
            for token in reading.tokens:
                parser.feed_token(token)
            kinds |= parser.accepts()  # type: ignore[no-untyped-call]
    return kinds
