"""Finds what a sheet says that its codes mean, as in "N = Night 21:00-07:00"."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from nsp_dsl.formats.sheets.layout.model import Layout
from nsp_dsl.formats.sheets.layout.vocabulary import is_clock, is_figure, is_short, kind_of
from nsp_dsl.formats.sheets.sheet import Sheet

_LONGEST_SHEET_OF_CODES = 100  # rows
_MOST_CELLS = 3  # of one meaning: a name, a start and an end


def legend_of(layout: Layout, sheets: Sequence[Sheet]) -> dict[str, str]:
    """It may stand round the roster, or on a sheet of its own."""
    cells = [entry for line in layout.lines for entry in (line.name, *line.cells.values())]
    codes = {entry.text for line in layout.lines for entry in line.cells.values()} - {""}
    taken = {entry.span.cell for entry in cells}
    is_across = layout.days_at.rows is not None and len(layout.days_at.rows) == 1
    headings = {span.cell for span in layout.headings.values() if is_across}
    taken.update(span.cell for span in layout.headings.values())
    names = {line.name.text for line in layout.lines}
    with_days = {*(sheet.name for sheet in layout.sheets), *layout.other_sheets}
    others = [
        sheet
        for sheet in sheets
        if sheet.name not in with_days and len(sheet.rows) <= _LONGEST_SHEET_OF_CODES
    ]
    legend: dict[str, str] = {}
    for sheet in (*layout.sheets, *others) if codes else ():
        for row, texts in enumerate(sheet.rows):
            cells = [sheet.entry(row, column) for column, text in enumerate(texts) if text]
            if any(cell.span.cell in headings for cell in cells):  # codes head the totals there
                continue
            free = [
                each.text
                for each in cells
                if each.text not in names and each.span.cell not in taken
            ]
            for code, meaning in _meanings([text for text, _ in groupby(free)], codes):
                legend.setdefault(code, meaning)
    return legend


def _meanings(texts: Sequence[str], codes: Collection[str]) -> Iterator[tuple[str, str]]:
    either = "|".join(map(re.escape, sorted(codes, key=len, reverse=True)))
    defined = re.compile(rf"(?:^|(?<=[\s,;、，/(（:：※]))({either})(?: ?[=:：＝…]| [-–] )")
    spaced = re.compile(rf"({either}) (.+)")  # as nsp writes it: D Day    N Night
    for at, text in enumerate(texts):
        if text not in codes and not defined.search(text):
            entries = filter(None, map(spaced.fullmatch, re.split(r"\s{2,}", text)))
            yield from ((entry[1], entry[2]) for entry in entries if "  " in text or ":" in text)
            continue
        if text not in codes:
            _, *pieces = defined.split(text)
            for code, meaning in zip(pieces[::2], pieces[1::2], strict=True):
                if meaning := meaning.strip(" ,;、，/)）.…\u3000"):
                    yield code, meaning
            continue
        words: list[str] = []
        for after in texts[at + 1 : at + 1 + _MOST_CELLS]:
            is_total = kind_of(after) in ("total", "note") and not words
            is_code = after in codes or (is_short(after) and after.isalpha())
            if is_code or is_total or (is_figure(after) and ":" not in after):
                break
            words.append(after.lstrip("=:：＝ "))
        if len(words) > 1 and is_clock(words[-2]) and is_clock(words[-1]):
            words[-2:] = ["-".join(words[-2:])]
        if meaning := " ".join(words).strip():
            yield text, meaning
