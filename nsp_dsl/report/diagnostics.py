"""A diagnostic on the terminal: the message, the place, the line underlined, and the cure."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import PurePath

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from nsp_dsl.report.console import printable
from nsp_dsl.report.warning_groups import warning_groups
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.diagnostics import Diagnostic, Span

_LISTED = 100
_MOST_EXCERPTS = 8  # of related lines; further ones are given by number
_MOST_OTHERS = 6  # of a group of warnings; further ones are given by number
_CONTEXT = 70  # characters kept on each side of the place in a long line


def print_all(console: Console, diagnostics: Sequence[Diagnostic], in_full: bool = False) -> None:
    """Print the errors, and then the warnings. Like warnings are grouped, unless `in_full`."""
    if in_full:
        for diagnostic in (found for group in grouped(diagnostics) for found in group):
            console.print(render(diagnostic, in_full=True))
        return
    groups = grouped(diagnostics)
    for first, *others in groups[:_LISTED]:
        console.print(render(first) + _others(first, others))
    if rest := sum(map(len, groups[_LISTED:])):
        console.print(f"... and {rest} more, which --json lists")


def grouped(diagnostics: Sequence[Diagnostic]) -> list[list[Diagnostic]]:
    """Give each error by itself, and then the warnings of each code and file together."""
    errors = [[found] for found in diagnostics if found.severity == "error"]
    return errors + warning_groups(diagnostics, likeness=lambda found: found.span.file)


def is_cut_short(group: list[Diagnostic]) -> bool:
    return len(group) > 1 or len(group[0].related) > _MOST_EXCERPTS


def _others(first: Diagnostic, others: list[Diagnostic]) -> Text:
    """Give the place of each further warning. The first few also say what is different there."""
    places: dict[str, list[Span]] = defaultdict(list)
    is_one_message = all(other.message == first.message for other in others)
    for other in others:
        places[other.span.text if is_one_message else other.message].append(other.span)
    listed = list(places.items())
    text = Text(f"  and {len(others)} more:\n" if others else "", "blue")
    for words, spans in listed[:_MOST_OTHERS]:
        text.append(f"    {places_words(spans)}").append(f"  {printable(words)}\n", "default")
    if further := [span for _, spans in listed[_MOST_OTHERS:] for span in spans]:
        text.append(f"    {places_words(further)}\n")
    return text


def render(diagnostic: Diagnostic, in_full: bool = False) -> Text:
    colour = "bold red" if diagnostic.severity == "error" else "bold yellow"
    spans = (diagnostic.span, *diagnostic.related)
    gutter = max(len(str(span.line)) for span in spans)
    text = Text.assemble(
        (f"{diagnostic.severity}[{diagnostic.code}]", colour),
        (f": {printable(diagnostic.message)}\n", "bold"),
    )
    if diagnostic.span.file:
        text += _excerpt(diagnostic.span, gutter, "^", colour)
    shown = len(diagnostic.related) if in_full else _MOST_EXCERPTS
    for span in diagnostic.related[:shown]:
        text += _excerpt(span, gutter, "-", "blue")
    if further := diagnostic.related[shown:]:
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
