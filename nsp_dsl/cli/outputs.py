"""Output files: tried before the work starts, and written whole or not at all."""

import os
import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from nsp_dsl.cli.printing import print_json
from nsp_dsl.report.as_json import Json
from nsp_dsl.report.console import console, printable
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake


def check_outputs(paths: Iterable[Path], suffixes: Collection[str], inputs: Iterable[str]) -> None:
    findings = Findings()
    taken = {os.path.realpath(file) for file in inputs}
    for path in paths:
        where = Span(str(path))
        with findings.attempt():
            check_suffix(path, suffixes)
            if os.path.realpath(path) in taken or any(
                path.exists() and Path(each).exists() and path.samefile(each) for each in taken
            ):
                message = "this file is one of the ward's inputs, and would be lost"
                raise mistake("output-is-input", message, where, "choose another name")
            probe(path)
    findings.finish()


def check_suffix(path: Path, suffixes: Collection[str]) -> None:
    if path.suffix.lower() not in suffixes:
        kind = f"a '{path.suffix}' file" if path.suffix else "to a name with no ending"
        hint = f"end the name in one of {', '.join(suffixes)}"
        raise mistake("unknown-format", f"this command cannot write {kind}", Span(str(path)), hint)


def check_new_output(
    path: Path, suffixes: Collection[str], inputs: Iterable[str], force: bool
) -> None:
    """For a file that people go on to edit, whose edits must not be lost."""
    check_outputs([path], suffixes, inputs)
    if path.exists() and not force:
        hint = "choose another name with -o, or replace it with --force"
        raise mistake("output-exists", "this file is there already", Span(str(path)), hint)


def report_written(
    path: Path, remarks: Iterable[str], as_json: bool, more: Json | None = None
) -> None:
    lines = [f"Wrote {path}", *remarks]
    if as_json:
        print_json({"files": [str(path)], "notes": lines[1:]} | (more or {}))
    for line in () if as_json else lines:
        console().print(printable(line))


def probe(path: Path) -> None:
    try:
        if path.exists():
            path.open("ab").close()
        _draft(path).touch()
        _draft(path).unlink()
    except FileNotFoundError:  # told of the folder, so that many files give one message
        where, hint = Span(str(path.parent)), "make it first, or choose another"
        raise mistake("unwritable-file", "there is no such folder", where, hint) from None
    except OSError as error:
        raise unwritable(path, error) from None


def encoded(content: str | bytes) -> bytes:
    """Outputs cite the names of files, which need not be Unicode."""
    return content.encode(errors="backslashreplace") if isinstance(content, str) else content


def write_whole(path: Path, content: str | bytes) -> None:
    draft = _draft(path)
    try:
        with draft.open("wb") as stream:
            stream.write(encoded(content))
            stream.flush()
            os.fsync(stream.fileno())  # some disks only say that they are full now
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(os.path.realpath(path))
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _draft(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".nsp-{os.getpid()}.draft")


def unwritable(path: Path, error: OSError) -> InputError:
    message = f"cannot write this file: {error.strerror or error}"
    hint = "choose a folder that exists, has room, and that you may write to"
    if isinstance(error, PermissionError):  # which is how Windows says that a file is in use
        hint = "close it if it is open in Excel or another program, or choose another name"
    return mistake("unwritable-file", message, Span(str(path)), hint)
