"""Semantic tokens for lines of rules."""

import re
from collections.abc import Iterator

from nsp_dsl.language.syntax import tokens
from nsp_dsl.lsp.document import Document
from nsp_dsl.lsp.places import Places
from nsp_dsl.ward.diagnostics import Span

LEGEND = [
    "keyword",
    "number",
    "string",
    "comment",
    "operator",
    "enumMember",
    "variable",
    "type",
    "property",
    "namespace",
]
_NAMES = {
    "shift": "enumMember",
    "post": "property",
    "nurse": "variable",
    "day": "type",
    "time": "type",
    "number": "property",
    "pack": "namespace",
    "label": "string",
}


def colours(places: Places) -> list[int]:
    data, last_line, last_start = [], 0, 0
    for line in places.document.rule_lines:
        for span, colour in _coloured(places.document, line):
            start = places.range(span).start
            step = start.character - last_start * (start.line == last_line)
            data += [start.line - last_line, step, places.width(span.text), LEGEND.index(colour), 0]
            last_line, last_start = start.line, start.character
    return data


def _coloured(document: Document, line: Span) -> Iterator[tuple[Span, str]]:
    statement, end = document.statements.get(line.line), 0
    named = (
        {node.span.column: symbol for node, symbol in document.named(statement)}
        if statement
        else {}
    )
    for token in tokens(line, document.names):
        if token.kind in ("NAME", "STRING"):
            symbol = named.get(token.span.column)
            colour = (
                _NAMES[symbol.kind]
                if symbol
                else "string"
                if token.kind == "STRING"
                else "variable"
            )
        else:
            colour = (
                "number"
                if token.text[0].isdigit()
                else "keyword"
                if token.text.isalpha()
                else "operator"
            )
        yield token.span, colour
        end = token.span.column - line.column + token.span.length
    if comment := re.match(r"\s*(#.*)", line.text[end:]):
        yield line.part(end + comment.start(1), len(comment[1])), "comment"
