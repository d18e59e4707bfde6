"""A fix's edits as new files, or as a patch. Both keep each file's encoding and line ends."""

import difflib
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from nsp_dsl.formats.text import encoded_like, read_bytes
from nsp_dsl.ward.results import Edit
from nsp_dsl.writing.amend.files import edited_texts

Changes = Mapping[Path, tuple[bytes, bytes]]
"""The old and the new content of each file."""


def changed_files(edits: Iterable[Edit]) -> Changes:
    changes = {}
    for file, (_, new) in edited_texts(edits, {}).items():
        old = read_bytes(Path(file))
        changes[Path(file)] = old, encoded_like(old, new)
    return changes


def patch(changes: Changes, folder: Path) -> bytes:
    """A unified diff, for `git apply` or `patch -p1` in this folder."""
    lines: list[bytes] = []
    for path, (old, new) in changes.items():
        name = os.fsencode(Path(os.path.relpath(path, folder)).as_posix())
        name += b"\t" if b" " in name else b""  # else `patch` ends the name at the space
        old_lines, new_lines = old.splitlines(keepends=True), new.splitlines(keepends=True)
        lines += difflib.diff_bytes(
            difflib.unified_diff, old_lines, new_lines, b"a/" + name, b"b/" + name
        )
    return b"".join(
        line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n"
        for line in lines
    )
