"""YAML as raw text with places.

PyYAML's own typing turns `OFF` and `NO` into booleans and `16:30` into 990, lets a repeated key
overwrite the first, and expands aliases. Here the schema says what each value is.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import yaml

from nsp_dsl.formats.text import Source
from nsp_dsl.language.hints.keys import key_hint, key_meant
from nsp_dsl.language.yaml_nodes import compose
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.names import Lookup, has_controls, loosely, suggest, tidy

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


@dataclass(frozen=True)
class Value:
    node: yaml.Node
    source: Source
    findings: Findings

    @property
    def span(self) -> Span:
        return self.source.span(self.node.start_mark.index, self.node.end_mark.index)

    @property
    def is_empty(self) -> bool:
        return self.node.tag.endswith(":null")

    @property
    def is_text(self) -> bool:
        return isinstance(self.node, yaml.ScalarNode) and not self.is_empty

    @property
    def is_list(self) -> bool:
        return isinstance(self.node, yaml.SequenceNode)

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.node, yaml.MappingNode)

    @property
    def is_flow(self) -> bool:
        """It is written in brackets or braces."""
        return isinstance(self.node, yaml.CollectionNode) and bool(self.node.flow_style)

    @property
    def is_folded(self) -> bool:
        """YAML has joined some of its lines."""
        lines = self.node.value.split("\n") if self.is_text else []
        several = self.node.end_mark.line > self.node.start_mark.line
        return several and any(line.strip() not in self.source.text for line in lines)

    def wrong(self, expected: str, hint: str = "") -> InputError:
        found = "a list" if self.is_list else "a 'key: value' pair" if self.is_mapping else None
        found = found or (f"'{self.node.value.strip()[:60]}'" if self.node.value else "nothing")
        return mistake("bad-value", f"expected {expected}, but found {found}", self.span, hint)

    def _child(self, node: yaml.Node) -> "Value":
        value = Value(node, self.source, self.findings)
        if not re.fullmatch(r"tag:yaml.org,2002:\w+", node.tag):
            hint = "remove it, or put the text in quotes"
            self.findings.error("bad-value", "YAML tags have no meaning here", value.span, hint)
        return value

    def text(self, expected: str = "text") -> str:
        if not isinstance(self.node, yaml.ScalarNode):
            raise self.wrong(expected)
        return tidy(self.node.value)

    def name(self, expected: str = "a name") -> str:
        name = self.text(expected)
        if not name or has_controls(name):
            raise self.wrong(expected, "write it on one line, with no control characters")
        return name

    def one_of(self, meanings: Mapping[str, str], noun: str) -> str:
        found = Lookup(meanings).get(self.name(f"a {noun}"))
        if found is None:
            hint = suggest(self.name(), meanings, f"{noun}s")
            raise mistake(
                "unknown-name", f"there is no {noun} called '{self.name()}'", self.span, hint
            )
        return found

    def flag(self) -> bool:
        word = loosely(self.text("true or false"))
        if word not in _FLAGS:
            raise self.wrong("true or false")
        return _FLAGS[word]

    def items(self) -> list["Value"]:
        """The items of a list. A lone value is a list of one, and nothing is a list of none."""
        if self.is_list:
            return [self._child(item) for item in self.node.value]
        return [] if self.is_empty else [self]

    def entries(self, expected: str) -> Iterator[tuple["Value", "Value"]]:
        """The keys and values of a mapping; every key is a name and appears once."""
        if not self.is_mapping and not self.is_empty:
            raise self.wrong(expected)
        seen: dict[str, Span] = {}
        for key_node, value_node in self.node.value if self.is_mapping else ():
            key = self._child(key_node)
            with self.findings.attempt():
                claim(seen, key)
                yield key, self._child(value_node)

    def fields(self, known: Collection[str], expected: str) -> dict[str, "Value"]:
        """A mapping with fixed keys."""
        fields = {}
        for key, value in self.entries(expected):
            if (name := loosely(key.name())) in known and name not in fields:
                fields[name] = value
            else:
                hint = key_hint(key.name(), known, map(loosely, self._keys()))
                self.findings.error(
                    "unknown-key", f"'{key.name()}' is not a key here", key.span, hint
                )
        return fields

    def has_slip_for(self, key: str) -> bool:
        """A key of this mapping is probably `key` misspelt, which `fields` has reported."""
        return any(key_meant(word, [key]) for word in self._keys())

    def _keys(self) -> list[str]:
        written = [node.value for node, _ in self.node.value] if self.is_mapping else []
        return [word for word in written if isinstance(word, str)]

    def named(self, expected: str) -> Iterator[tuple["Value", "Value | None"]]:
        """Names with their details, from a mapping or from a plain list of names."""
        if not self.is_list:
            yield from self.entries(expected)
            return
        seen: dict[str, Span] = {}
        for item in self.items():
            with self.findings.attempt():
                if item.is_mapping:
                    raise item.wrong("a name", "to give details, write 'name: ...' with no dash")
                claim(seen, item)
                yield item, None

    def pieces(self, pattern: str) -> Iterator[Span]:
        """Each match of `pattern` in a text, at its place in the file."""
        self.text()
        source, node = self.source, self.node
        cursor, end = node.start_mark.index, node.end_mark.index
        if isinstance(node, yaml.ScalarNode) and node.style in ("|", ">"):
            cursor = source.text.find("\n", cursor)  # past the header and its comment
        for piece in re.findall(pattern, node.value):
            at = source.text.find(piece, cursor, end)
            if at >= 0:
                cursor = at + len(piece)
                yield source.span(at, cursor)
            else:  # folded or escaped: show it as YAML read it
                line = source.span(min(cursor + 1, end), end).line
                yield Span(source.file, line, 1, len(piece), piece)


def claim(seen: dict[str, Span], key: Value) -> None:
    """Note a name, and raise if it was noted before."""
    name = key.name()
    if name in seen:
        hint = "rename or remove one"
        raise mistake("duplicate-name", f"'{name}' appears twice", key.span, hint, seen[name])
    seen[name] = key.span


def read_yaml(source: Source, findings: Findings) -> Value:
    return Value(compose(source), source, findings)
