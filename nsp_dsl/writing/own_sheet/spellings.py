"""What to write for each shift: the code or alias that the ward's own file already uses."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.report.labels import code_label
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup


@dataclass(frozen=True)
class Usage:
    """The texts of a file, whether they are shifts or not."""

    grid: Counter[str]  # in the cells to be filled in; "" counts the blank ones
    rosters: Counter[str]  # beside a nurse's name on any sheet, such as last month's
    legend: Collection[str]  # anywhere on the sheet
    offered: Collection[str] = ()  # by the cells' drop-down lists
    counted: Collection[str] = ()  # by the sheet's totals


def choose_spellings(ward: Ward, usage: Usage) -> Mapping[str, str]:
    """For each code. Letter case and width are the file's too, as its totals may depend on them."""
    codes = Lookup(ward.code_for)
    # A day's number may look like a code by chance, and so may one heading.
    legend = {text for text in usage.legend if codes.get(text) and not text.isdecimal()}
    if len({codes.get(text) for text in legend}) < 2:
        legend = set()
    candidates = {code: {code_label(ward, code)} for code in ward.codes}
    for text in {*usage.grid, *usage.rosters, *usage.offered, *usage.counted, *legend}:
        if code := codes.get(text):
            candidates[code].add(text)
    counted_in_any_case = {text.casefold() for text in usage.counted}  # as COUNTIF compares

    def evidence(text: str) -> tuple[int | str, ...]:
        return (
            text in usage.offered,
            usage.grid[text],
            text.casefold() in counted_in_any_case,
            usage.rosters[text],
            text in usage.counted,
            text in legend,
            text in ward.codes,
            text,
        )

    return {code: max(texts, key=evidence) for code, texts in candidates.items()}


def beside_nurses(sheet: Sheet, ward: Ward) -> Iterator[str]:
    """The typed texts after a nurse's name in its row, or under it if a row has several names."""
    nurse_in = cache(Lookup({name: name for name in ward.nurse_named}).get)
    nurse_columns: set[int] = set()
    for row, texts in enumerate(sheet.rows):
        names = {column: text for column, text in enumerate(texts) if text and nurse_in(text)}
        if len(set(names.values())) > 1:
            nurse_columns = set(names)
            continue
        for column in range(min(names) + 1, len(texts)) if names else nurse_columns:
            if (row, column) not in sheet.formulas:
                yield texts[column]
