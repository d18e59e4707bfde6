"""Fills a roster into the ward's own sheet, and reads the result back before giving it out."""

import random
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.deadline import DeadlineError
from nsp_dsl.formats.editing.delimited import edited_csv
from nsp_dsl.formats.editing.workbook import WorkbookEditor
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.sheet import Place
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.errors import InputError, bug_words, mistake
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import Lookup
from nsp_dsl.ward.results import Roster
from nsp_dsl.writing.own_sheet import cautions
from nsp_dsl.writing.own_sheet.spellings import Usage, beside_nurses, choose_spellings
from nsp_dsl.writing.own_sheet.target import NurseDay, Target, read_target, texts_of

_USE_A_NEW_FILE = "save it again in Excel or LibreOffice; or write a new file with -o"


class Filled(NamedTuple):
    data: bytes  # of the whole file
    changed_cells: int
    warnings: tuple[Diagnostic, ...]


class OwnSheet:
    """`is_revision` says that the sheet holds the very roster that is being repaired."""

    def __init__(self, path: Path, ward: Ward, is_revision: bool = False) -> None:
        self.target = target = read_target(path, ward)
        self._ward, self._is_revision = ward, is_revision
        self._code_of = cache(Lookup(ward.code_for).get)
        self._is_request_sheet = cautions.is_request_sheet(target, ward)
        with self._editing():
            editor = self._editor() if target.is_workbook else None
            self._usage = _usage(target, ward, editor)
            self._is_protected = editor is not None and editor.sheet.is_protected
            self._calculated = editor.calculated() if editor else set()
        self._spellings = choose_spellings(ward, self._usage)

    def rehearse(self) -> None:
        """Raises now what `filled` would raise after a solve. No file is written."""
        ward, rng = self._ward, random.Random(0)
        self.filled(
            {name: rng.choices(ward.codes, k=ward.period.length) for name in ward.nurse_named}
        )

    def filled(self, roster: Roster) -> Filled:
        target, dates = self.target, self._ward.period.dates
        codes = {
            (name, when): code
            for name, line in roster.items()
            for when, code in zip(dates, line, strict=True)
            if (name, when) in target.planned
        }
        texts = {self._place(key): self._spelling(key, code) for key, code in codes.items()}
        wrong = (key for key, code in codes.items() if self._code_in(target, key) != code)
        changes = {place: texts[place] for place in map(self._place, wrong)}
        data = target.data
        if changes:
            with self._editing():
                if target.is_workbook:
                    editor = self._editor()
                    if not self._calculated.isdisjoint(texts):
                        # A formula that shows the right shift stays, unless the changes reach it.
                        changes |= {
                            at: texts[at] for at in editor.dependents(changes) & texts.keys()
                        }
                    data = editor.edited(target.grid, changes)
                else:
                    data = edited_csv(data, target.sheet, changes)
            self._verify(data, codes, changes)
        return Filled(data, len(changes), tuple(self._warnings(codes, changes)))

    def _editor(self) -> WorkbookEditor:
        return WorkbookEditor(str(self.target.file), self.target.data, self.target.sheet.name)

    @contextmanager
    def _editing(self) -> Iterator[None]:
        try:
            yield
        except (InputError, DeadlineError, MemoryError):
            raise
        except Exception as error:  # a damaged workbook can raise nearly anything
            message = f"this file cannot be filled in: {bug_words(error)}"
            raise mistake(
                "bad-workbook", message, self.target.sheet.span, _USE_A_NEW_FILE
            ) from None

    def _place(self, key: NurseDay) -> Place:
        """A repair changes the cell that it read. A new roster is a plan, and no record of work."""
        actual = self.target.actual.get(key)
        if self._is_revision and actual and self.target.grid[actual]:
            return actual
        return self.target.planned[key]

    def _blank_means(self, key: NurseDay) -> str | None:
        nurse = self._ward.nurse_named[key[0]]
        return self._ward.blank if nurse.first <= key[1] <= nurse.last else OFF

    def _code_in(self, target: Target, key: NurseDay) -> str | None:
        text = target.texts.get(self._place(key))
        return self._code_of(text) if text else self._blank_means(key)

    def _spelling(self, key: NurseDay, code: str) -> str:
        text, uses = self._spellings[code], self._usage.grid
        is_plan = self._place(key) == self.target.planned[key]  # a blank under it means no change
        if is_plan and code == self._blank_means(key) and uses[""] >= uses[text]:
            return ""
        return text

    def _verify(
        self, data: bytes, codes: Mapping[NurseDay, str], changes: Mapping[Place, str]
    ) -> None:
        """The ordinary reader must find the roster in the same cells, and the rest unchanged."""
        before, fault = self.target, "filled in, this sheet would not read back as the roster"
        with tempfile.TemporaryDirectory(prefix="nsp-") as folder:
            Path(folder, before.file.name).write_bytes(data)
            try:
                after = read_target(Path(folder, before.path.name), self._ward)
            except InputError as error:
                message = f"{fault}: {error.diagnostics[0].message}"
                raise mistake("sheet-unfit", message, before.sheet.span, _USE_A_NEW_FILE) from None
        wrong = {
            self._place(key)
            for key, code in codes.items()
            if after.planned.get(key) != before.planned[key] or self._code_in(after, key) != code
        }
        differing = {place for place, _ in before.texts.items() ^ after.texts.items()}
        wrong |= differing - changes.keys() - self._calculated - before.merged - after.merged
        if wrong:
            hint = "clear this cell's number format, or write a new file with -o"
            raise mistake("sheet-unfit", fault, before.span(min(wrong)), hint)

    def _warnings(
        self, codes: Mapping[NurseDay, str], changes: Mapping[Place, str]
    ) -> Iterator[Diagnostic]:
        target = self.target
        yield from cautions.of_strangers(target)
        yield from cautions.of_drop_downs(target, self._usage.offered, set(changes.values()))
        yield from cautions.of_formulas(target, changes)
        if self._is_request_sheet:
            yield cautions.of_requests(target)
        elif not self._is_revision:
            yield from cautions.of_entries(target, changes)
        if not self._is_revision:
            differing = [
                place
                for key, place in target.actual.items()
                if target.grid[place] and self._code_of(target.grid[place]) != codes.get(key)
            ]
            yield from cautions.of_actual_cells(target, set(differing) - target.formulas)
        if changes:
            yield from cautions.of_the_sheet(target, self._is_protected)


def _usage(target: Target, ward: Ward, editor: WorkbookEditor | None) -> Usage:
    sheets = [target.sheet]
    if editor:
        with suppress(InputError):  # another sheet may be too large to read
            sheets = read_sheets(target.file, with_hidden=True)
    grid = Counter(target.grid[place] for place in target.planned.values())
    rosters = Counter(text for sheet in sheets for text in beside_nurses(sheet, ward))
    legend = set(target.texts.values())
    if editor is None:
        return Usage(grid, rosters, legend)
    book = {sheet.name: texts_of(sheet) for sheet in sheets}
    offered, counted = editor.choices(target.grid, book), editor.counted(target.grid, book)
    return Usage(grid, rosters, legend, offered, counted)
