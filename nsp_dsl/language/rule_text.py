"""All of a ward's rule lines, with the files and packs that they `use`."""

import os
import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from nsp_dsl.formats.text import Source, read_source
from nsp_dsl.language import bundled
from nsp_dsl.language.folding import could_be_keyword, folded_rule
from nsp_dsl.language.readings import has_choice
from nsp_dsl.language.syntax import Node, parse_line
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, Mentions, mistake, too_large
from nsp_dsl.ward.limits import MAX_DEPTH, MAX_RULES, MAX_WARD_BYTES
from nsp_dsl.ward.names import loosely, suggest

_REQUEST_DATE = re.compile(r'(?:(?<= on )|(?<=\.\.))\d{4}-\d\d-\d\d(?!.*")')


def read_ward_text(path: Path, named_at: Span | None = None) -> Source:
    return read_source(path, named_at, MAX_WARD_BYTES)


class RuleText:
    """Parses lines into `statements`, each with the `use` that brought it in, if any."""

    def __init__(
        self,
        names: Collection[str],
        findings: Findings,
        opened: Mapping[Path, Source] | None = None,
    ) -> None:
        """`opened` are files in an editor, whose text counts in place of what is saved."""
        self._opened, self._size = opened or {}, 0
        self.statements: list[tuple[Node, Node | None]] = []
        self.lines: list[Span] = []  # as written, apart from those of request sheets
        self._names, self._findings = names, findings
        self.used: set[Path] = set()
        self._reading: list[Path] = []
        self._shapes: dict[str, Node | None] = {}

    def add(self, lines: Iterable[Span], folder: Path, use: Node | None = None) -> None:
        lines = list(lines)
        self.lines += (line for line in lines if not line.cell)
        if len(self.lines) > MAX_RULES:
            raise too_large("lines of rules", MAX_RULES, Span(lines[0].file), "join some with sets")
        for line in lines:
            with self._findings.attempt():
                node = self._parse_request(line) if line.cell else parse_line(line, self._names)
                if node and node.kind == "use":
                    self._use(node, folder)
                elif node:
                    self.statements.append((node, use))
        if use is None:
            self._findings.settle_doubts(self._mentions)

    def reread(self, attributes: Iterable[str]) -> None:
        """Parse again the lines with a soft keyword, now that all of the ward's names are known."""
        declared = (node for node, _ in self.statements if node.kind in ("let", "counter"))
        defined = {*attributes, *(node.children[0].name() for node in declared)}
        if not defined or not any(map(could_be_keyword, (*defined, *self._names))):
            return
        for index, (node, use) in enumerate(self.statements):
            if not node.span.cell and has_choice(folded_rule(node.text, self._names)):
                with self._findings.attempt():
                    again = parse_line(node.span, self._names, defined)
                    self.statements[index] = (again or node, use)

    def _parse_request(self, line: Span) -> Node | None:
        """A sheet's lines differ mostly in their dates, so each shape of line is parsed once."""
        shape = _REQUEST_DATE.sub("0000-00-00", line.text)
        if (node := self._shapes.get(shape)) is None:
            node = self._shapes[shape] = parse_line(line, self._names)
            return node
        return _moved(node, line)

    def _mentions(self) -> Mentions:
        nodes = [node for node, _ in self.statements if not node.span.cell]
        names = (each for node in nodes for each in node.walk() if each.kind in ("NAME", "STRING"))
        counters = (node.children[0] for node in nodes if node.kind == "counter")
        return Mentions(
            {loosely(node.name()) for node in names}, {loosely(node.name()) for node in counters}
        )

    def _use(self, use: Node, folder: Path) -> None:
        target = use.children[0]
        path = folder / target.name() if target.text.startswith('"') else _pack(target)
        real = Path(os.path.realpath(path))
        if real in self._reading or len(self._reading) >= MAX_DEPTH:
            message = f"{target.text} leads back to itself, or too many files deep"
            raise mistake("circular-use", message, target.span, "remove this 'use'")
        if real not in self.used:  # a file reached twice would double its penalties
            source = self._opened.get(real) or read_ward_text(path, target.span)
            self._size += len(source.text)
            if self._size > MAX_WARD_BYTES:
                raise too_large(
                    "characters, with the rule files before it", MAX_WARD_BYTES, target.span
                )
            self.used.add(real)
            self._reading.append(real)
            self.add(map(source.line, range(1, len(source.lines) + 1)), path.parent, use)
            self._reading.pop()


def _moved(node: Node, line: Span) -> Node:
    """The same node, of another line that has its shape. Both lines start in column 1."""
    span = line.part(node.span.column - 1, node.span.length)
    return Node(node.kind, span, tuple([_moved(child, line) for child in node.children]))


def _pack(target: Node) -> Path:
    name, packs = target.name(), bundled.packs()
    if loosely(name) in packs:
        return packs[loosely(name)]
    hint = suggest(name, packs, "packs")
    if name.endswith(".rules"):
        hint = f'a file\'s name goes in double quotes: use "{name}"'
    raise mistake("unknown-pack", f"there is no rule pack called '{name}'", target.span, hint)
