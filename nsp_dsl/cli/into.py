"""`--into`: tried before the solve, and saved after it with a backup, whole or not at all."""

import os
import time
from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.cli.outputs import encoded, probe, unwritable, write_whole
from nsp_dsl.cli.roster_outputs import naming_spare
from nsp_dsl.cli.spare_files import SpareFiles, write_new
from nsp_dsl.formats.sheets.files import split_sheet
from nsp_dsl.formats.text import read_bytes
from nsp_dsl.report.as_csv import roster_csv
from nsp_dsl.report.as_json import Json
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.results import Roster
from nsp_dsl.writing.own_sheet.filling import Filled, OwnSheet
from nsp_dsl.writing.own_sheet.target import Target, is_same_file

_MARGIN = 1.5  # on the rehearsal's time
_SAVING_SECONDS = 0.05


class Saved(NamedTuple):
    target: Target
    file: Path | None  # that holds the roster: the target's, or another in its place
    backup: Path | None = None
    changed_cells: int | None = None  # None if the target was not filled in

    def words(self) -> str:
        path = self.target.path
        if self.changed_cells is None:
            return f"Did not fill in {path}" + ("." if self.file else ": there is no roster.")
        if self.backup is None:
            return f"{path} holds this roster already."
        cells = counted(self.changed_cells, "cell")
        return f"Filled in {cells} of {path}. The file as it was is kept as {self.backup}"

    def json(self) -> Json:
        return {
            "file": str(self.target.file),
            "sheet": self.target.sheet.name or None,
            "changed_cells": self.changed_cells,
            "backup": self.backup and str(self.backup),
        }


class Into:
    def __init__(self, arguments: Namespace, ward: Ward) -> None:
        path = arguments.into
        self._ward = ward
        self._is_revision = "roster" in arguments and _is_same_sheet(arguments.roster, path)
        for output in arguments.output:
            if is_same_file(output, path):
                message = "-o would replace the file that --into fills in"
                raise mistake("wrong-call", message, Span(str(output)), "give -o another name")
        self._sheet = OwnSheet(path, ward, self._is_revision)
        self._file = self._sheet.target.file
        _refuse_open_file(self._file)
        probe(self._file)
        started = time.monotonic()
        self._sheet.rehearse()
        # To keep back from the search. It depends on the whole workbook, so it is measured.
        self.seconds = _MARGIN * (time.monotonic() - started) + _SAVING_SECONDS

    def save(self, roster: Roster | None, is_valid: bool, findings: Findings) -> Saved:
        """A failure goes to `findings`, and the roster is then kept under another name."""
        if roster is None:
            return Saved(self._sheet.target, None)
        filled = None
        try:
            filled = self._sheet.filled(roster)
            if not is_valid:
                return self._save_copy(filled, findings)
            if read_bytes(self._file) != self._sheet.target.data:
                self._reopen()
                filled = self._sheet.filled(roster)
            return self._replace(filled, findings)
        except InputError as error:
            failures = error.diagnostics
        except OSError as error:
            failures = unwritable(self._file, error).diagnostics
        label = "new" if is_valid else "not-valid"
        if filled:
            spare = SpareFiles().keep(self._file, filled.data, label)
        else:
            plain = encoded(roster_csv(self._ward, roster))
            spare = SpareFiles().keep(self._file.with_suffix(".csv"), plain, label)
        findings.add(naming_spare(each, spare) for each in failures)
        return Saved(self._sheet.target, spare)

    def _save_copy(self, filled: Filled, findings: Findings) -> Saved:
        """Nothing in the ward's own sheet could say that a roster is not valid, so a name does."""
        copy = write_new(self._file, "not-valid", filled.data)
        message = f"the roster breaks hard rules, so it is filled into a copy, {copy}"
        hint = "to use it all the same, put the copy in this file's place"
        findings.warn("into-not-valid", message, Span(str(self._file)), hint)
        return Saved(self._sheet.target, copy)

    def _reopen(self) -> None:
        """Takes in what was saved during the solve, unless that is in the roster's own cells."""
        old = self._sheet.target
        sheet = OwnSheet(old.path, self._ward, self._is_revision)
        if sheet.target.entries != old.entries:
            message = (
                "the roster's cells were edited during the solve, so the file is left as it is"
            )
            raise mistake("output-exists", message, old.sheet.span, "run the command again")
        self._sheet = sheet

    def _replace(self, filled: Filled, findings: Findings) -> Saved:
        backup = None
        if filled.changed_cells:
            _refuse_open_file(self._file)
            backup = write_new(self._file, "backup", self._sheet.target.data)
            try:
                write_whole(self._file, filled.data)
            except InputError:
                backup.unlink()  # the file itself is still as it was
                raise
        findings.add(filled.warnings)
        return Saved(self._sheet.target, self._file, backup, filled.changed_cells)


def _is_same_sheet(one: Path, other: Path) -> bool:
    """A path that names no sheet stands for the only one that fits."""
    names = {split_sheet(one)[1], split_sheet(other)[1]} - {""}
    return is_same_file(one, other) and len(names) <= 1


def _refuse_open_file(file: Path) -> None:
    """Only Windows stops us from replacing it, and saving it there would undo the roster."""
    file = Path(os.path.realpath(file))
    for program, lock in (("Excel", f"~${file.name}"), ("LibreOffice", f".~lock.{file.name}#")):
        if os.path.lexists(file.with_name(lock)):
            hint = f"close it; if nobody has it open, delete the hidden file {lock} beside it"
            raise mistake(
                "unwritable-file", f"this file is open in {program}", Span(str(file)), hint
            )
