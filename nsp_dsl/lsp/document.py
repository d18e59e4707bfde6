"""An open file, with the ward that gives its names their meanings."""

import re
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from nsp_dsl.formats.text import Source
from nsp_dsl.language.folding import folded_yaml
from nsp_dsl.language.scope import ward_names
from nsp_dsl.language.syntax import Node, parse_line
from nsp_dsl.language.ward_file import Reading, written_rules
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.run import is_quick_to_lint, lint, unsilenced
from nsp_dsl.lsp.symbols import Kind, Symbol, Symbols, kind_after
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import InputError

_LINT_SECONDS = 2  # no further check starts after this, so that the editor is not kept waiting


@dataclass
class Document:
    """Lines and columns count from 1, in characters."""

    source: Source
    reading: Reading
    known: Reading  # the last reading that had a ward, for while the YAML is half typed

    @cached_property
    def symbols(self) -> Symbols:
        return Symbols(self.known)

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        ward, findings = self.reading.ward, self.reading.findings
        if ward and not findings.failed and is_quick_to_lint(ward):
            return list(lint(Facts(ward), time.monotonic() + _LINT_SECONDS))
        return unsilenced(findings.ordered())

    @cached_property
    def names(self) -> set[str]:
        return ward_names(self.known.ward) if self.known.ward else set()

    @cached_property
    def rule_lines(self) -> list[Span]:
        with suppress(InputError):
            return [self.unfolded(span) for span in written_rules(self.source)]
        return []

    @cached_property
    def statements(self) -> dict[int, Node]:
        found = {}
        for line in self.rule_lines:
            with suppress(InputError):
                if node := parse_line(line, self.names):
                    found[line.line] = node
        return found

    def holds(self, span: Span) -> bool:
        return span.file == self.source.file or Path(span.file).resolve() == Path(self.source.file)

    def unfolded(self, span: Span) -> Span:
        """The loader widens a full-width indent, which the editor does not."""
        if not (span.source and self.holds(span) and span.line <= len(self.source.lines)):
            return span
        line = self.source.lines[span.line - 1]
        shift = len(span.source) - len(line) if span.source == folded_yaml(line) else 0
        return Span(span.file, span.line, max(1, span.column - shift), span.length, line)

    def section_at(self, line: int) -> str:
        """By the text alone, so that it works while the YAML is broken."""
        if self.source.is_rules:
            return "rules"
        keys = (re.match(r"(\w+)[:：]", text) for text in reversed(self.source.lines[:line]))
        return next((key[1].lower() for key in keys if key), "")

    def named(self, statement: Node) -> Iterator[tuple[Node, Symbol | None]]:
        """The names in a statement, with what each stands for."""
        for node in statement.walk():
            if node.kind == "name":
                before = statement.text[: node.span.column - statement.span.column]
                yield node, self.symbols.find(node.name(), kind_after(before))
        if statement.kind in ("disable", "soften"):
            label = statement.children[0]
            yield label, self.symbols.find(label.name(), "label")

    def symbol_at(self, line: int, column: int) -> tuple[Span, Symbol] | None:
        if statement := self.statements.get(line):
            places = [(node.span, symbol) for node, symbol in self.named(statement)]
        else:
            kind: Kind = "nurse" if self.section_at(line) == "nurses" else "shift"
            whole = self.source.line(line)
            words = re.finditer(r'[^\s,:\[\]{}"]+', whole.text.partition("#")[0])
            places = [
                (whole.part(w.start(), len(w[0])), self.symbols.find(w[0], kind)) for w in words
            ]
        under = (
            (span, symbol)
            for span, symbol in places
            if symbol and 0 <= column - span.column <= span.length
        )
        return next(under, None)
