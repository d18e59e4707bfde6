"""Keeps a finished roster under another name, when its own file cannot be written."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

_LONGEST_STEM = 200  # in bytes; most file systems take 255 for the whole name


class SpareFiles:
    def __init__(self) -> None:
        self._temporary_folder: Path | None = None

    def keep(self, wanted: Path, content: bytes, label: str = "new") -> Path | None:
        """`roster.xlsx` gives `roster.new.xlsx`, or `roster.new-2.xlsx`: nothing is replaced."""
        with suppress(OSError):  # there may be no temporary folder either
            for folder in self._folders(wanted):
                with suppress(OSError):
                    return write_new(folder / wanted.name, label, content)
        if self._temporary_folder:
            with suppress(OSError):  # it stays if it holds an earlier file
                self._temporary_folder.rmdir()
                self._temporary_folder = None
        return None

    def _folders(self, wanted: Path) -> Iterator[Path]:
        yield wanted.parent
        yield Path()
        # A folder of our own, as others can read the system's, and a roster is staff data.
        self._temporary_folder = self._temporary_folder or Path(tempfile.mkdtemp(prefix="nsp-"))
        yield self._temporary_folder


def write_new(wanted: Path, label: str, content: bytes) -> Path:
    """Beside `wanted`, under its name with the label and, if that is taken, a number."""
    stem = os.fsencode(wanted.stem)[:_LONGEST_STEM].decode(errors="ignore")
    names = (f"{label}-{number}" if number > 1 else label for number in count(1))
    paths = (wanted.with_name(f"{stem}.{name}{wanted.suffix}") for name in names)
    path = next(path for path in paths if not os.path.lexists(path))
    stream = path.open("xb")
    try:
        with stream:
            with suppress(OSError):  # a private file's copy is private; not all disks have modes
                shutil.copymode(wanted, path)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())  # some disks only say that they are full now
    except OSError:
        path.unlink()
        raise
    return path
