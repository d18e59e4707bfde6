"""Folds the tallies of a cyclic ward onto its roster.

A nurse's timeline there knows every day, so each statement is lowered as if the period had no
ends. Its cells on other turns' days are then moved to the lines and days that they repeat.
"""

from collections.abc import Iterable, Iterator

from nsp_dsl.lowering.tally import Cell, Fails, Free, Holds, Tally, Term
from nsp_dsl.ward.cycles import place_of
from nsp_dsl.ward.model import Ward


def folded(ward: Ward, tallies: Iterable[Tally]) -> Iterator[Tally]:
    for tally in tallies:
        yield tally._replace(terms=tuple(_folded_term(ward, term) for term in tally.terms))


def _folded_term(ward: Ward, term: Term) -> Term:
    """A pattern that is longer than the ring meets a cell twice, and asks for both its sets."""
    cells: dict[tuple[str, int], Cell] = {}
    others: list[Holds | Fails | Free] = []
    for factor in term:
        match factor:
            case Cell(name, day, shifts):
                place = place_of(ward, name, day)
                cells[place] = Cell(
                    *place, shifts & cells[place].shifts if place in cells else shifts
                )
            case Holds():
                inner = tuple(_folded_term(ward, each) for each in factor.terms)
                others.append(factor._replace(terms=inner))
            case Fails():
                others.append(Fails(_folded_term(ward, factor.term)))
            case Free():
                others.append(factor)
    return (*cells.values(), *others)
