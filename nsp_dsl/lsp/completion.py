"""What can come next, by the grammar and the ward."""

import re
from collections.abc import Iterator

from lsprotocol import types

from nsp_dsl.language.syntax import expected_after
from nsp_dsl.language.ward_file import KEYS
from nsp_dsl.lsp.document import Document
from nsp_dsl.lsp.places import Places
from nsp_dsl.lsp.symbols import Symbol, kind_after
from nsp_dsl.ward.spelling import quote, quoted
from nsp_dsl.writing.yaml_text import scalar

_Choice = tuple[str, Symbol | None]  # the text to insert; a keyword has no symbol


def completions(places: Places, line: int, column: int) -> Iterator[types.CompletionItem]:
    document, whole = places.document, places.document.source.line(line)
    typed = whole.text[: column - 1]
    outside_quotes = re.sub(r'"[^"]*"', lambda match: " " * len(match[0]), typed)
    if "#" in outside_quotes:
        return
    word = re.search(r'"[^"]*$|[^\s|&(),{}\[\]:".]*$', outside_quotes)
    start = word.start() if word else len(typed)
    place = places.range(whole.part(start, len(typed) - start))
    for text, symbol in dict(_choices(document, line, typed[:start])).items():
        yield types.CompletionItem(
            text,
            kind=types.CompletionItemKind.Variable if symbol else types.CompletionItemKind.Keyword,
            detail=symbol.about if symbol else None,
            sort_text=f"{int(symbol is None)}{text}",
            filter_text=symbol.name if symbol and not typed[start:].startswith('"') else text,
            text_edit=types.TextEdit(place, text),
        )


def _choices(document: Document, line: int, before: str) -> Iterator[_Choice]:
    section, symbols = document.section_at(line), document.symbols.all
    if not before and not document.source.is_rules:
        yield from ((f"{key}:", None) for key in KEYS)
    elif section == "rules":
        yield from _in_rule(document, before.lstrip().removeprefix("- "))
    elif section in ("nurses", "history", "carried"):
        is_code = section == "history" and ":" in before
        for symbol in (each for each in symbols if each.span or each.name == "off"):
            if symbol.kind == ("shift" if is_code else "nurse"):
                yield symbol.name if is_code else scalar(symbol.name), symbol


def _in_rule(document: Document, before: str) -> Iterator[_Choice]:
    words, terminals = expected_after(before, document.names)
    yield from ((word, None) for word in words)
    kind, statement = kind_after(before), before.split()[:1]
    kinds = {kind, "number"} if kind == "shift" and "NUMBER" in terminals else {kind}
    if statement == ["let"]:
        kinds = {"shift", "nurse", "day", "time"}
    if kind == "post":
        kinds = {"post"}
    for symbol in document.symbols.all:
        if symbol.kind in kinds and ("STRING" if kind == "label" else "NAME") in terminals:
            yield (quoted if kind == "label" else quote)(symbol.name), symbol
