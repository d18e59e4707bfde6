"""Diagnostics, and their quick fixes."""

import re
from collections.abc import Iterator
from pathlib import Path

from lsprotocol import types

from nsp_dsl.language.hints.offers import offered
from nsp_dsl.lsp.document import Document
from nsp_dsl.lsp.places import Places
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.spelling import quote, quoted
from nsp_dsl.writing.yaml_text import scalar

_MOST_SHOWN = 200


def problems(places: Places) -> list[types.Diagnostic]:
    found = places.document.diagnostics
    return [shown for each in found[:_MOST_SHOWN] for shown in _shown(each, places)]


def _shown(found: Diagnostic, places: Places) -> Iterator[types.Diagnostic]:
    """One that lies in another file is shown where this one takes part, or names that file."""
    document, spans = places.document, (found.span, *found.related)
    here = next(filter(document.holds, spans), None)
    if here is None and not document.source.is_rules:
        name = Path(found.span.file).stem
        lines = (
            at for at, text in enumerate(document.source.lines, 1) if name in text.partition("#")[0]
        )
        here = document.source.line(next(lines, 1))
    if here is None:
        return
    place = "" if here is found.span else f"{found.span.short}: "
    yield types.Diagnostic(
        places.range(here),
        place + found.message + f"\n{found.hint}" * bool(found.hint),
        types.DiagnosticSeverity.Error
        if found.severity == "error"
        else types.DiagnosticSeverity.Warning,
        found.code,
        source="nsp",
        related_information=[
            types.DiagnosticRelatedInformation(places.location(span), span.text or span.short)
            for span in spans
            if span is not here
        ],
    )


def quick_fixes(places: Places, uri: str, asked: types.Range) -> Iterator[types.CodeAction]:
    document = places.document
    for found in document.reading.findings.ordered():
        span = found.span
        if (
            document.holds(span)
            and asked.start.line < span.line <= asked.end.line + 1
            and (new := _cure(found, span, document))
        ):
            yield types.CodeAction(
                "Change to " + re.sub(r"\n[\s-]*", "; ", new),
                types.CodeActionKind.QuickFix,
                list(_shown(found, places)),
                is_preferred=True,
                edit=types.WorkspaceEdit({uri: [types.TextEdit(places.range(span), new)]}),
            )


def _cure(found: Diagnostic, span: Span, document: Document) -> str | None:
    """The text that takes the span's place, if the hint has one and the file can hold it there."""
    new = offered(found.hint)
    if not new or not span.text.strip():
        return None
    if found.code == "unknown-label":
        return quoted(new[0])
    section = document.section_at(span.line)
    if section == "rules":
        is_name = found.code in ("unknown-name", "missing-attribute") and new[0] in document.names
        return _in_rules([quote(new[0])] if is_name else new, span, document)
    is_history_code = section == "history" and ":" in span.source[: span.column - 1]
    return new[0] if found.code != "unknown-name" or is_history_code else scalar(new[0])


def _in_rules(lines: list[str], span: Span, document: Document) -> str | None:
    """Rules are mostly lines of a block, but they may be items of a YAML list."""
    span = document.unfolded(span)
    if span.source != document.source.lines[span.line - 1]:  # YAML has folded or unescaped it
        return None
    before = span.source[: span.column - 1]
    if re.fullmatch(r"\s*(- +)?", before) and (lines[1:] or not before.strip()):
        return f"\n{before}".join(lines)
    is_yaml_item = re.match(r"\s*(-|rules:)", before) and not document.source.is_rules
    return None if lines[1:] or (is_yaml_item and re.search("[\"',{]", lines[0])) else lines[0]
