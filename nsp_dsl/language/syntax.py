"""Parses rules a line at a time, so that one mistake gives one error."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from unicodedata import normalize

from lark import Token, Tree, UnexpectedInput

from nsp_dsl.language.folding import folded_rule, keywords
from nsp_dsl.language.readings import best_reading, next_kinds
from nsp_dsl.language.syntax_errors import explain
from nsp_dsl.ward.clock import parse_hours
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake, too_large
from nsp_dsl.ward.limits import MAX_DEPTH, MAX_LINE, MAX_NUMBER
from nsp_dsl.ward.names import has_controls, tidy
from nsp_dsl.ward.rules import Number, exact


@dataclass(frozen=True, slots=True)
class Node:
    """A part of a statement. `kind` is the grammar's name for it; tokens are in upper case."""

    kind: str
    span: Span
    children: tuple["Node", ...] = ()

    @property
    def text(self) -> str:
        return self.span.text

    def child(self, kind: str) -> "Node | None":
        return next((child for child in self.children if child.kind == kind), None)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def name(self) -> str:
        """A name or a label, without its quotes."""
        text = self.text
        return tidy(
            re.sub(r"\\(.)", r"\1", text[1:-1]) if text.startswith(('"', "“", "＂")) else text
        )

    @property
    def is_duration(self) -> bool:
        return self.kind == "DURATION" or (self.kind == "NEGATIVE" and self.text[-1].isalpha())

    def decimal(self) -> Number:
        if self.is_duration:
            message = f"{self.text} is a length of time, but this rule does not count hours"
            raise mistake("bad-number", message, self.span, "write a plain number, or use 'hours'")
        digits = normalize("NFKC", self.text).split()[0]  # without the word of `5 days`
        if len(digits) > 20 or abs(value := Fraction(digits)) > MAX_NUMBER:
            hint = f"the largest is {MAX_NUMBER:,}"
            raise mistake("bad-number", "this number is too large", self.span, hint)
        if 1000 % value.denominator:
            raise mistake("bad-number", "this has too many decimals", self.span, "keep three")
        return exact(value)

    def number(self) -> int:
        value = self.decimal()
        if not isinstance(value, int):
            message = f"{self.text} is not a whole number"
            hint = "round it; to keep weights in proportion, multiply them all by 10"
            raise mistake("bad-number", message, self.span, hint)
        return value

    def minutes(self) -> int:
        text = re.sub(r" +([hm])\w*", r"\1", normalize("NFKC", self.text).lower())  # 11 hours
        minutes = parse_hours(text.removeprefix("-"))
        if minutes is None:
            message = f"{self.text} is not a whole number of minutes, or is too long"
            raise mistake("bad-number", message, self.span, "write hours as in 8, 7.5 or 7h20m")
        return -minutes if text.startswith("-") else minutes


def parse_line(
    line: Span, names: Collection[str] = (), defined: Collection[str] = ()
) -> Node | None:
    """The statement on a line, if it has one.

    `names` are the ward's shifts, nurses and groups. `defined` are its attributes, counters and
    `let` names, which matter only if the line has a soft keyword.
    """
    text = line.text
    if not text.strip() or text.lstrip().startswith("#"):
        return None
    if len(text) > MAX_LINE:
        raise too_large("characters", MAX_LINE, line, "name parts with 'let'")
    if has_controls(text.replace("\t", " ")):
        raise mistake("syntax", "this line holds a control character", line, "type it again")
    outcome = best_reading(folded_rule(text, names), chain(names, defined)).outcome
    if isinstance(outcome, UnexpectedInput):
        raise explain(outcome, line, names)
    return _node(outcome.children[0], line, 0)


def tokens(line: Span, names: Collection[str]) -> list[Node]:
    """As far as the line can be parsed."""
    reading = best_reading(folded_rule(line.text, names), names)
    return [_node(token, line, 0) for token in reading.tokens]


def expected_after(text: str, names: Collection[str]) -> tuple[list[str], set[str]]:
    """The keywords that can follow the start of a line, and the kinds of all such tokens."""
    kinds = next_kinds(folded_rule(text, names))
    return sorted(word for word, own in keywords().items() if own & kinds), kinds


def _node(tree: Tree[Token] | Token, line: Span, depth: int) -> Node:
    if isinstance(tree, Token):
        kind = "DURATION" if tree.type == "HOURS_CONSTANT" else tree.type
        return Node(kind, line.part(tree.start_pos or 0, len(tree)))
    if depth > MAX_DEPTH:
        raise mistake("too-deep", "this rule is nested too deeply", line, "name parts with 'let'")
    span = line.part(tree.meta.start_pos, tree.meta.end_pos - tree.meta.start_pos)
    children = [_node(child, line, depth + 1) for child in tree.children if child is not None]
    kept = tuple(child for child in children if child.kind not in ("bar", "comma"))
    return Node(str(tree.data), span, kept)
