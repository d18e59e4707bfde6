"""Diagnostics, and their quick fixes."""

import re
from collections.abc import Iterator
from pathlib import Path

from lsprotocol import types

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
                f"Change to {new}",
                types.CodeActionKind.QuickFix,
                list(_shown(found, places)),
                is_preferred=True,
                edit=types.WorkspaceEdit({uri: [types.TextEdit(places.range(span), new)]}),
            )


def _cure(found: Diagnostic, span: Span, document: Document) -> str | None:
    match = re.match(r"did you mean '(.+)'\?", found.hint)
    if match is None or (found.code == "syntax" and ".." in match[1]):  # a band, beyond the span
        return None
    if found.code == "unknown-label":
        return quoted(match[1])
    if found.code != "unknown-name":
        return match[1]
    section = document.section_at(span.line)
    is_history_code = section == "history" and ":" in span.source[: span.column - 1]
    return (
        quote(match[1]) if section == "rules" else match[1] if is_history_code else scalar(match[1])
    )
