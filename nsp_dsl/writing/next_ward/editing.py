"""The old ward file, and edits to its text."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.formats.text import Source
from nsp_dsl.language.ward_file import read_sections
from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.errors import Findings, mistake


class Edit(NamedTuple):
    """Puts `text` in place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


@dataclass
class Changes:
    """The edits to one part of the file, and what the user is told about them."""

    edits: list[Edit] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


class OldFile:
    """A ward file's text and sections, and the folder that its successor will be in."""

    def __init__(self, source: Source, new_folder: Path) -> None:
        top, self.sections = read_sections(source, Findings())
        self.source = top.source
        self.folder, self._new_folder = Path(source.file).parent, new_folder
        self._keys = {key.name().lower(): key for key, _ in top.entries("a ward")}
        if any(key.span.column != 1 for key in self._keys.values()):
            message = "'next' needs each section to start a line"
            hint = "write the ward without braces around it"
            raise mistake("unsupported", message, top.span, hint)

    def first_line(self, section: str) -> int:
        """Return the number of the line that holds a section's key."""
        return self._keys[section].span.line

    def path_from_new_folder(self, path: str) -> str:
        """Respell a path in the old file, so that it names the same file from the new one."""
        if self._new_folder.resolve() == self.folder.resolve() or Path(path).is_absolute():
            return path
        return Path(os.path.relpath(self.folder / path, self._new_folder)).as_posix()

    def replacing_lines(self, first: int, last: int, text: str) -> Edit:
        return Edit(self.source.offset(first), self.source.offset(last + 1), text)

    def inserting_before(self, line: int, text: str) -> Edit:
        return self.replacing_lines(line, line - 1, text)

    def inserting_after(self, line: int, lines: list[str]) -> Edit:
        lacks_newline = line >= len(self.source.lines) and not self.source.text.endswith("\n")
        text = "".join(f"{each}\n" for each in lines)
        return self.inserting_before(line + 1, "\n" + text if lacks_newline else text)

    def edited(self, edits: list[Edit]) -> str:
        """Apply edits that do not overlap. The last goes first, so that the others' places hold."""
        text = self.source.text
        for start, end, new in sorted(edits, reverse=True):
            text = text[:start] + new + text[end:]
        return text


def replacing_value(value: Value, text: str) -> Edit:
    return Edit(value.node.start_mark.index, value.node.end_mark.index, text)


def last_line(value: Value) -> int:
    """Find the last line of the value itself. YAML's own end takes in comments after a block."""
    while (value.is_mapping or value.is_list) and not value.is_flow and value.node.value:
        if value.is_mapping:
            _, value = list(value.entries(""))[-1]
        else:
            value = value.items()[-1]
    return value.node.end_mark.line + 1
