"""What a rule or a name means, and where a name comes from."""

from pathlib import Path

from lsprotocol import types

from nsp_dsl.lsp.places import Places
from nsp_dsl.report.rule_words import rule_lines
from nsp_dsl.ward.diagnostics import Span


def hover(places: Places, line: int, column: int) -> types.Hover | None:
    """As plain text, so that no name is read as Markdown."""
    document, parts = places.document, []
    if found := document.symbol_at(line, column):
        parts.append(f"{found[0].text}: {found[1].about}")
    if ward := document.reading.ward:
        rules = (*ward.rules, *ward.outlook.requests)
        own = (rule for rule in rules if rule.span.line == line and document.holds(rule.span))
        parts += ("\n".join(rule_lines(rule, ward)) for rule in own)
    return (
        types.Hover(types.MarkupContent(types.MarkupKind.PlainText, "\n\n".join(parts)))
        if parts
        else None
    )


def definition(places: Places, line: int, column: int) -> types.Location | None:
    document = places.document
    statement = document.statements.get(line)
    if statement and statement.kind == "use" and statement.children[0].text.startswith('"'):
        path = Path(document.source.file).parent / statement.children[0].name()
        return places.location(Span(str(path), 1)) if path.is_file() else None
    found = document.symbol_at(line, column)
    return places.location(found[1].span) if found and found[1].span else None
