"""Results go to standard output, and everything about the run to standard error."""

import sys
from collections.abc import Sequence

from nsp_dsl.report.as_json import Json, diagnostics_json, dumps
from nsp_dsl.report.console import console, printable
from nsp_dsl.report.diagnostics import print_all
from nsp_dsl.report.digest import MOST_LINES, digest
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward


def print_json(document: Json) -> None:
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    sys.stdout.write(dumps(document, ascii_only=not is_unicode))
    sys.stdout.flush()


def print_diagnostics(diagnostics: Sequence[Diagnostic]) -> None:
    print_all(console(stderr=True), diagnostics)


def print_digest(
    ward: Ward, diagnostics: Sequence[Diagnostic], most_lines: int = MOST_LINES
) -> None:
    """Mention a solve's diagnostics in a few lines, which point to `nsp lint`."""
    stderr = console(stderr=True)
    for line in digest(diagnostics, next(iter(ward.files), ""), most_lines):
        stderr.print(line)


def print_failure(diagnostics: Sequence[Diagnostic], as_json: bool) -> None:
    print_diagnostics(diagnostics)
    if len(diagnostics) > 1:
        print_note(f"{len(diagnostics)} errors.")
    if as_json:
        print_json(diagnostics_json(diagnostics))


def print_note(note: str) -> None:
    console(stderr=True).print(printable(note))
