"""The few lines in which a solve mentions its warnings, and leaves the rest to `nsp lint`."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text

from nsp_dsl.report.console import printable
from nsp_dsl.report.warning_groups import ABOUT_THE_ROSTER, TIDYING, warning_groups
from nsp_dsl.report.wrapping import wrapped
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import counted

MOST_LINES = 12
_WIDTH, _INDENT = 80, 2
_LINES_A_GROUP, _CLOSING_LINES = 3, 2


def digest(
    diagnostics: Sequence[Diagnostic], file: str, most_lines: int = MOST_LINES
) -> list[Text]:
    """Give the first warning of each kind, while there is room, and then a count of everything.

    No line is wider than 80 columns. Errors are only counted, as the conflicts say more.
    """
    lines: list[Text] = []
    for group in warning_groups(diagnostics, likeness=lambda _: None):
        if group[0].code not in TIDYING:
            entry = _entry(group)
            if len(lines) + len(entry) > most_lines - _CLOSING_LINES:
                break
            lines += entry
    return lines + [Text(line, "dim") for line in _closing(diagnostics, file)]


def _entry(group: list[Diagnostic]) -> list[Text]:
    first = group[0]
    head = f"warning[{first.code}]"
    place = f" {first.span.short}" if first.span.file else ""
    more = f" and {len(group) - 1} more" if group[1:] else ""
    words = printable(f"{head}{place}{more}: {first.message}")
    lines = [Text(line) for line in wrapped(words, _WIDTH, _INDENT, _LINES_A_GROUP)]
    lines[0].stylize("bold yellow", 0, len(head))
    return lines


def _closing(diagnostics: Sequence[Diagnostic], file: str) -> list[str]:
    """Count the diagnostics, and say where to see them."""
    errors = sum(found.severity == "error" for found in diagnostics)
    of_roster = sum(found.code in ABOUT_THE_ROSTER for found in diagnostics)
    of_ward = len(diagnostics) - errors - of_roster
    counts = [counted(n, noun) for n, noun in ((errors, "error"), (of_ward, "warning")) if n]
    json = ["--json lists every warning about the roster."] if of_roster > 1 else []
    if not counts:
        return json
    found, command = f"Lint has {' and '.join(counts)}.", printable(f"nsp lint {file}".strip())
    if cell_len(whole := f"{found} For details: {command}") <= _WIDTH:
        return [whole, *json]
    # A command that is cut or broken could not be copied.
    if json or cell_len(command) > _WIDTH - _INDENT:
        return [f"{found} For details, run 'nsp lint' on the ward.", *json]
    return [f"{found} For details:", " " * _INDENT + command]
