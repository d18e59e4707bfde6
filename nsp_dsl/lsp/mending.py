"""Quick fixes for an impossible ward. They take seconds to find, so only when asked for."""

import asyncio
import re
import threading
import time
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from pathlib import Path

from lsprotocol import types

from nsp_dsl.formats.text import Source
from nsp_dsl.lsp.document import Document
from nsp_dsl.report.fix_words import fix_words
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Explanation, Fix, Result
from nsp_dsl.writing.amend.files import edited_texts

_SECONDS = 15
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


class Mender:
    """Explains each version of a ward once, in a thread, and gives that up at the next edit."""

    def __init__(self) -> None:
        self._explanations: dict[str, asyncio.Future[Explanation]] = {}  # by the ward's file
        self._stopped = threading.Event()

    def forget(self) -> None:
        self._stopped.set()
        self._explanations, self._stopped = {}, threading.Event()

    async def actions(
        self, document: Document, asked: types.Range, opened: Mapping[Path, Source]
    ) -> list[types.CodeAction]:
        """The fixes for the conflicts on these lines, if one of lint's errors cites them."""
        ward, opened, stopped = document.reading.ward, dict(opened), self._stopped

        def is_asked(span: Span) -> bool:
            return document.holds(span) and asked.start.line < span.line <= asked.end.line + 1

        errors = tuple(found for found in document.diagnostics if found.severity == "error")
        cited = (span for error in errors for span in (error.span, *error.related))
        if ward is None or document.reading.findings.failed or not any(map(is_asked, cited)):
            return []
        if ward.files[0] not in self._explanations:
            work = asyncio.to_thread(_explained, ward, errors, stopped, opened)
            self._explanations[ward.files[0]] = asyncio.ensure_future(work)
        # An editor cancels its request when the cursor moves, and soon asks again.
        explanation = await asyncio.shield(self._explanations[ward.files[0]])
        if stopped.is_set():
            return []
        own = [
            fix
            for conflict in explanation.conflicts
            if any(is_asked(member.span) for member in conflict.members)
            for fix in conflict.fixes
        ]
        actions = [_action(fix, _title(fix, ward), opened) for fix in own if _is_whole(fix)]
        if len(explanation.conflicts) > 1 and (plan := explanation.plan) and _is_whole(plan):
            title = f"Mend all {len(explanation.conflicts)} conflicts. {_title(plan, ward)}"
            actions.append(_action(plan, title, opened))
        return actions


def _explained(
    ward: Ward,
    errors: tuple[Diagnostic, ...],
    stopped: threading.Event,
    opened: Mapping[Path, Source],
) -> Explanation:
    from nsp_dsl.explain.run import explain_result

    refuted = Result("infeasible", "lint", 0, (), None, None, None, diagnostics=errors)
    return explain_result(ward, refuted, time.monotonic() + _SECONDS, stopped, opened)


def _is_whole(fix: Fix) -> bool:
    """An editor cannot clear a request in a spreadsheet."""
    return bool(fix.edits) and not any(found.rule.span.cell for found in fix.violations)


def _title(fix: Fix, ward: Ward) -> str:
    words = "; ".join(fix_words(fix, ward))
    return words[0].upper() + words[1:]


def _action(fix: Fix, title: str, opened: Mapping[Path, Source]) -> types.CodeAction:
    changes = {
        Path(file).resolve().as_uri(): list(_text_edits(old, new))
        for file, (old, new) in edited_texts(fix.edits, opened).items()
    }
    return types.CodeAction(title, types.CodeActionKind.QuickFix, edit=types.WorkspaceEdit(changes))


def _text_edits(old: str, new: str) -> Iterator[types.TextEdit]:
    """Whole lines are replaced, so the editor's unit of columns does not matter."""
    old_lines, new_lines = _LINE.findall(old), _LINE.findall(new)
    matcher = SequenceMatcher(None, old_lines, new_lines, autojunk=False)
    for kind, first, last, new_first, new_last in matcher.get_opcodes():
        if kind != "equal":
            lines = types.Range(types.Position(first, 0), types.Position(last, 0))
            yield types.TextEdit(lines, "".join(new_lines[new_first:new_last]))
