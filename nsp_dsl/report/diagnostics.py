"""A diagnostic on the terminal: the message, the place, the line underlined, and the cure."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import PurePath

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from nsp_dsl.report.console import printable
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.diagnostics import Diagnostic, Span

_LISTED = 100
_MOST_EXCERPTS = 8  # of related lines; further ones are given by number
_CONTEXT = 70  # characters kept on each side of the place in a long line


def print_all(console: Console, diagnostics: Sequence[Diagnostic]) -> None:
    for diagnostic in diagnostics[:_LISTED]:
        console.print(render(diagnostic))
    if len(diagnostics) > _LISTED:
        console.print(f"... and {len(diagnostics) - _LISTED} more, which --json lists")


def render(diagnostic: Diagnostic) -> Text:
    colour = "bold red" if diagnostic.severity == "error" else "bold yellow"
    spans = (diagnostic.span, *diagnostic.related)
    gutter = max(len(str(span.line)) for span in spans)
    text = Text.assemble(
        (f"{diagnostic.severity}[{diagnostic.code}]", colour),
        (f": {printable(diagnostic.message)}\n", "bold"),
    )
    if diagnostic.span.file:
        text += _excerpt(diagnostic.span, gutter, "^", colour)
    for span in diagnostic.related[:_MOST_EXCERPTS]:
        text += _excerpt(span, gutter, "-", "blue")
    if further := diagnostic.related[_MOST_EXCERPTS:]:
        text.append(f"{'':{gutter}}--> ", "blue").append(f"also {places_words(further)}\n")
    if diagnostic.hint:
        text.append(f"{'':{gutter}} = ", "blue").append(f"{printable(diagnostic.hint)}\n")
    return text


def places_words(spans: Iterable[Span]) -> str:
    """Name places briefly, as in: ward.yaml:4, 7-9; requests.xlsx:C7."""
    by_file: dict[str, list[Span]] = defaultdict(list)
    for span in spans:
        by_file[PurePath(span.file).name].append(span)
    words = []
    for file, own in by_file.items():
        lines = runs_in(sorted({span.line for span in own if span.line and not span.cell}))
        places = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in lines]
        places += dict.fromkeys(span.cell for span in own if span.cell)
        words.append(f"{file}:{', '.join(places)}" if places else file)
    return printable("; ".join(words))


def _excerpt(span: Span, gutter: int, mark: str, colour: str) -> Text:
    text = Text.assemble((f"{'':{gutter}}--> ", "blue"), printable(str(span)), "\n")
    if not span.source.strip():
        return text
    line, start = printable(span.source), max(0, span.column - 1)
    end = start + min(span.length, 2 * _CONTEXT)
    before, marked, after = line[:start], line[start:end], line[end:]
    before = before if len(before) <= _CONTEXT else "..." + before[-_CONTEXT:]
    after = after if len(after) <= _CONTEXT else after[:_CONTEXT] + "..."
    text.append(f"{span.line:>{gutter}} | ", "blue").append(f"{before}{marked}{after}\n")
    text.append(f"{'':{gutter}} | ", "blue").append(" " * cell_len(before))
    return text.append(mark * max(1, cell_len(marked)), colour).append("\n")
