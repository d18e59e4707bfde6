"""The formulas whose stored results are stale once some cells have changed.

Only these may lose their results: others, such as the dates over a roster, are read by nsp itself.
"""

import re
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from nsp_dsl.formats.editing.references import Area, References
from nsp_dsl.formats.editing.worksheet import Formula
from nsp_dsl.formats.sheets.sheet import Place

_COMPUTED_REFERENCE = re.compile(r"\b(INDIRECT|OFFSET)\(", re.IGNORECASE)


class CellSet:
    """Says quickly whether an area has one of its cells."""

    def __init__(self, places: Iterable[Place] = ()) -> None:
        self._rows_by_column: dict[int, list[int]] = defaultdict(list)
        self.add(places)

    def add(self, places: Iterable[Place]) -> None:
        for row, column in places:
            insort(self._rows_by_column[column], row)

    def meets(self, area: Area) -> bool:
        return any(
            bisect_left(rows, area.top) < bisect_left(rows, area.bottom + 1)
            for column, rows in self._rows_by_column.items()
            if area.left <= column <= area.right
        )


def stale_formulas(
    formulas: Mapping[str, Iterable[Formula]],
    references: References,
    edited_sheet: str,
    edited: Collection[Place],
) -> list[tuple[str, Formula]]:
    """The transitive dependents of the `edited` cells, each with its sheet.

    What INDIRECT and OFFSET read is not known without calculating. Excel and LibreOffice always
    calculate them on opening a file, so they matter only to previews. They are taken as stale where
    totals stand: beside or under the edited cells.
    """
    top, left = map(min, zip(*edited, strict=True))
    changed = defaultdict(CellSet, {edited_sheet: CellSet(edited)})

    def may_be_total(sheet: str, formula: Formula) -> bool:
        row, column = formula.place
        is_placed = sheet == edited_sheet and row >= top and column >= left
        return is_placed and _COMPUTED_REFERENCE.search(formula.text) is not None

    stale: list[tuple[str, Formula]] = []
    fresh = [
        (sheet, formula, list(references.areas(formula.text, sheet, formula.shift)))
        for sheet, own in formulas.items()
        for formula in own
    ]
    while True:
        still_fresh = []
        for sheet, formula, inputs in fresh:
            if may_be_total(sheet, formula) or any(changed[on].meets(area) for on, area in inputs):
                stale.append((sheet, formula))
                changed[sheet].add(formula.result_places())
            else:
                still_fresh.append((sheet, formula, inputs))
        if len(still_fresh) == len(fresh):
            return stale
        fresh = still_fresh[::-1]  # so that a chain that runs upwards takes one pass, too
