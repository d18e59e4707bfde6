"""A fix's edits: making them, confirming them, and putting them into the files' text."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from nsp_dsl.check.score import score
from nsp_dsl.formats.text import Source
from nsp_dsl.language.rule_text import read_ward_text
from nsp_dsl.language.scope import ward_names
from nsp_dsl.language.syntax import parse_line
from nsp_dsl.language.ward_file import read_leniently, written_rules
from nsp_dsl.ward.binding import without_wishes
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Edit, Fix, Roster, Violation, hard_units
from nsp_dsl.writing.amend.line import RuleLine
from nsp_dsl.writing.amend.rules import replacement, softening

Opened = Mapping[Path, Source]
"""Files in an editor, by their real paths. Their text counts in place of what is saved."""


class Amender:
    """Gives fixes their edits. An edit that is not confirmed by the checker is never offered."""

    def __init__(self, ward: Ward, opened: Opened) -> None:
        self._ward, self._opened = ward, opened
        self._known: dict[tuple[object, ...], tuple[Edit, ...]] = {}

    def with_edits(self, fix: Fix) -> Fix:
        """Leaves it as it is if the ward has no text, or a layout that cannot take the edits."""
        broken = (
            (found.rule.key, found.nurses, found.days, found.amount) for found in fix.violations
        )
        key = (fix.loosened, *broken)
        if key not in self._known:
            try:
                self._known[key] = self._confirmed_edits(fix)
            except InputError:
                self._known[key] = ()
        return replace(fix, edits=self._known[key])

    def _confirmed_edits(self, fix: Fix) -> tuple[Edit, ...]:
        ward = self._ward
        if not ward.files or Path(ward.files[0]).suffix.lower() in (".ros", ".xml", ".txt"):
            return ()
        written = [found for found in fix.violations if not found.rule.span.cell]
        edits = tuple(self._edits(written, fix))
        texts = edited_texts(edits, self._opened)
        opened = {
            **self._opened,
            **{_real(file): Source(file, new) for file, (_, new) in texts.items()},
        }
        source = _source(ward.files[0], opened)
        reading = read_leniently(source, Path(ward.files[0]).parent, opened=opened)
        if reading.ward is None or reading.findings.failed:
            return ()
        if _frame(reading.ward) != _frame(ward):  # the files no longer hold this ward
            return ()
        # Any rule counts: another range of days, or a shift locked again, can break a second one.
        mended = _units(ward, fix.roster) - _units(reading.ward, fix.roster)
        return edits if mended >= sum(map(hard_units, written)) else ()

    def _edits(self, violations: Sequence[Violation], fix: Fix) -> Iterator[Edit]:
        ward = self._ward
        by_line: dict[Span, list[Violation]] = defaultdict(list)
        by_label: dict[str, list[Violation]] = defaultdict(list)
        for found in violations:
            (by_label[found.rule.label] if found.rule.in_pack else by_line[found.rule.span]).append(
                found
            )
        new_rules: dict[Span, list[str]] = {}
        for span, own in by_line.items():
            if node := parse_line(span, ward_names(ward)):
                new_rules[span] = replacement(RuleLine(node, ward), own, fix)
        if by_label:
            last = self._last_rule()
            new_rules.setdefault(last, [last.text])
            new_rules[last] += [softening(own, ward) for own in by_label.values()]
        return (Edit(span, tuple(rules)) for span, rules in new_rules.items())

    def _last_rule(self) -> Span:
        lines = written_rules(_source(self._ward.files[0], self._opened))
        nodes = (parse_line(line, ward_names(self._ward)) for line in reversed(lines))
        return next(filter(None, nodes)).span


def _frame(ward: Ward) -> tuple[object, ...]:
    return ward.period.dates, tuple(ward.nurse_named), ward.codes


def _units(ward: Ward, roster: Roster) -> int:
    """How far a roster breaks the hard rules."""
    violations = score(without_wishes(ward), roster).violations
    return sum(hard_units(found) for found in violations if found.hard)


def _real(file: str) -> Path:
    return Path(os.path.realpath(file))


def _source(file: str, opened: Opened) -> Source:
    return opened.get(_real(file)) or read_ward_text(Path(file))


def edited_texts(edits: Iterable[Edit], opened: Opened) -> dict[str, tuple[str, str]]:
    """The old and the new text of each file that the edits change."""
    by_file: dict[str, list[Edit]] = defaultdict(list)
    for edit in edits:
        by_file[edit.span.file].append(edit)
    texts = {}
    for file, own in by_file.items():
        source = _source(file, opened)
        lines = list(source.lines)
        for edit in sorted(own, key=lambda edit: (edit.span.line, edit.span.column), reverse=True):
            at = edit.span.line - 1
            lines[at : at + 1] = _edited_line(lines[at] if at < len(lines) else "", edit)
        texts[file] = source.text, "\n".join(lines)
    return texts


def _edited_line(line: str, edit: Edit) -> list[str]:
    """Further rules go on lines of their own, indented as this one is. A comment stays put."""
    before, found, after = line.partition(edit.span.text)
    if not found:
        raise mistake("file-changed", "this rule has changed meanwhile", edit.span, "run it again")
    if len(edit.rules) != 1 and not re.fullmatch(r"\s*(- +)?", before):
        hint = "write one rule a line, under 'rules: |'"
        raise mistake("unsupported", "this rule does not have a line to itself", edit.span, hint)
    return [before + rule + ("" if index else after) for index, rule in enumerate(edit.rules)]
