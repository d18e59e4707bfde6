"""Writes a roster in each format that is asked for."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from nsp_dsl.cli.outputs import check_outputs, encoded, unwritable, write_whole
from nsp_dsl.cli.roster_report import RosterReport
from nsp_dsl.cli.spare_files import SpareFiles
from nsp_dsl.formats.read_limits import is_too_large_to_read
from nsp_dsl.formats.sheets.authorship import reason_to_keep
from nsp_dsl.formats.sheets.files import split_sheet
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings, InputError, mistake

SUFFIXES = (".xlsx", ".html", ".ics", ".csv", ".json", ".roster", ".xml", ".txt")


def paths_for(outputs: Iterable[Path], ward: Path, is_alone: bool = True) -> list[Path]:
    """Each of many wards gets its name into its files: at `{ward}`, or else at the end."""
    named = (
        each if is_alone or "{ward}" in str(each) else each.with_stem(each.stem + "-{ward}")
        for each in outputs
    )
    return [
        Path(str(each).replace("{folder}", str(ward.parent)).replace("{ward}", ward.stem))
        for each in named
    ]


def alternative(path: Path, number: int) -> Path:
    return path.with_stem(f"{path.stem}-{number}") if number > 1 and path.name else path


def numbered(paths: Iterable[Path], alternatives: int) -> list[Path]:
    return [alternative(path, number) for path in paths for number in range(1, alternatives + 1)]


def check_roster_outputs(
    paths: Iterable[Path], inputs: Iterable[str | Path], force: bool = False
) -> None:
    paths, findings = list(paths), Findings()
    for path in paths:
        if split_sheet(path)[1]:
            hint = f"to fill in that sheet, write --into {path}"
            raise mistake("unknown-format", "-o writes a whole file", Span(str(path)), hint)
    files = [str(split_sheet(Path(each))[0]) for each in inputs]
    check_outputs(paths, SUFFIXES, files)
    for path in (each for each in paths if each.suffix.lower() == ".txt"):
        if os.path.realpath(path.parent) in map(os.path.realpath, files):
            message = "this folder holds the roster that is read, which would be lost"
            raise mistake("output-is-input", message, Span(str(path)), "choose another folder")
    for path in () if force else paths:
        with findings.attempt():
            _refuse_foreign_workbook(path)
    findings.finish()


def _refuse_foreign_workbook(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        return
    try:
        state = path.stat()
        version = (state.st_ino, state.st_size, state.st_mtime_ns, state.st_ctime_ns)
        reason = _reason_to_keep(os.path.realpath(path), version) if state.st_size else None
    except FileNotFoundError:
        return
    except OSError as error:
        raise unwritable(path, error) from None
    if reason:
        hint = (
            "to fill in one of its sheets, use --into in place of -o; or choose another name; "
            "or add --force to replace it and lose all it holds"
        )
        raise mistake("output-exists", f"{reason}; it is left as it is", Span(str(path)), hint)


@lru_cache(maxsize=4096)
def _reason_to_keep(file: str, version: tuple[int, ...]) -> str | None:
    """A workbook is read again after the solve only if its `version` has changed meanwhile."""
    return reason_to_keep(Path(file))


def write_roster(
    paths: Iterable[Path], report: RosterReport, findings: Findings, force: bool = False
) -> list[str]:
    """Gives the files written. One that fails goes to `findings`, and is kept by another name."""
    written, spares = [], SpareFiles()
    for output in paths:
        for path, content in report.files(output, findings):
            data = encoded(content)
            try:
                if not force:
                    _refuse_foreign_workbook(path)
                write_whole(path, data)
                written.append(str(path))
            except InputError as error:
                spare = spares.keep(path, data)
                # Not counted as mistakes, of which too many would stop the other files.
                findings.add(naming_spare(each, spare) for each in error.diagnostics)
                if spare:
                    written.append(str(spare))
            if is_too_large_to_read(path.suffix.lower(), data, report.ward):
                message = "this file is over the limits on what nsp reads, and cannot be read back"
                hint = "for 'check' and 'repair', try .json, or split the ward"
                findings.warn("too-large", message, Span(str(path)), hint)
    return written


def naming_spare(failure: Diagnostic, spare: Path | None) -> Diagnostic:
    if spare is None:
        return failure
    message = f"{failure.message}. The roster is kept as {spare}"
    return replace(failure, message=message, related=(Span(str(spare)),))
