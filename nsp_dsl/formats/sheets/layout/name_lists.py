"""Cells that hold several names, as in "Abbot, Dixon". A name may hold a comma or a space too."""

import re
from collections.abc import Iterable, Sequence

from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.sheet import Place, Sheet

# Between katakana, a dot parts the halves of a foreign name.
_BETWEEN_NAMES = re.compile(r" ?[;、；/／&+|] ?| and |(?<![ァ-ヺー])[・･]|[・･](?![ァ-ヺー])")
_PRINTED_LIST = re.compile(r"\[(.*)\]|\{(.*)\}")  # as a program prints one: ['Abbot', 'Dixon']
_PRINTED_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|([^\s,][^,]*)""")
_COMMA = re.compile(r" ?[,，] ?")


class NameLists:
    """Learns from all of a sheet's cells how they part their names."""

    def __init__(self, sheet: Sheet, places: Iterable[Place], query: Query) -> None:
        self._sheet, self._query = sheet, query
        places = list(places)
        pieces = {
            piece
            for place in places
            if self._printed(place) is None
            for piece in self._pieces(place)
        }
        self._splits_commas = not _are_family_and_given(pieces)
        if self._splits_commas:
            pieces = {part for piece in pieces for part in _COMMA.split(piece)}
        self._splits_spaces = _are_lists_of_words(pieces)
        names = [name for place in places for name in self.names_at(place)]
        self.are_numbers = 2 * sum(map(str.isdecimal, names)) > len(names)

    def _printed(self, place: Place) -> list[str] | None:
        text = self._sheet.rows[place[0]][place[1]]
        if self._query.nurse(text) or not (found := _PRINTED_LIST.fullmatch(text)):
            return None
        return ["".join(item).strip() for item in _PRINTED_ITEM.findall(found[1] or found[2] or "")]

    def _pieces(self, place: Place) -> list[str]:
        text = self._sheet.rows[place[0]][place[1]]
        if self._query.nurse(text):
            return [text]
        lines = self._sheet.multiline.get(place, [text])
        return [piece for line in lines for piece in _BETWEEN_NAMES.split(line) if piece]

    def names_at(self, place: Place) -> list[str]:
        """A dash or the like, which says that there is nobody, gives none."""
        if (names := self._printed(place)) is None:
            names = [name for piece in self._pieces(place) for name in self._parted(piece)]
        return [name for name in names if self._query.nurse(name) or any(map(str.isalnum, name))]

    def _parted(self, piece: str) -> Sequence[str]:
        nurse = self._query.nurse
        if nurse(piece):
            return [piece]
        names: list[str] = []
        for part in _COMMA.split(piece) if self._splits_commas or self._query.ward else [piece]:
            is_list = all(map(nurse, part.split())) if self._query.ward else self._splits_spaces
            names += part.split() if is_list and not nurse(part) else [part]
        return names


def _are_lists_of_words(pieces: set[str]) -> bool:
    """Half of a name keeps its partner and its place. A whole name also comes alone, or moves."""
    lists = list(filter(None, map(str.split, pieces)))
    firsts, laters = {each[0] for each in lists}, {word for each in lists for word in each[1:]}
    words = firsts | laters
    return (
        len(words & pieces) > 0.7 * len(words)
        or len(pieces) > 3 * len(words)
        or len(firsts & laters) > max(3, 0.5 * len(words))
    )


def _are_family_and_given(pieces: set[str]) -> bool:
    """As in "Smith, Jo": most have one comma, and what stands before it seldom comes after."""
    pairs = [parts for piece in pieces if len(parts := _COMMA.split(piece)) == 2]
    families, givens = {family for family, _ in pairs}, {given for _, given in pairs}
    return len(pairs) > 0.7 * len(pieces) and len(families & givens) < 0.25 * len(families)
