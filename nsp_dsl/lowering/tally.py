"""The tally, which is the one primitive that every statement is lowered to.

A tally is a pseudo-Boolean constraint: the weights of its true terms must add up to a number within
a band. A term is a conjunction of factors, and the usual factor is a `Cell`. For example:

    staff D 2..3    each day:            2 <= sum over nurses of [nurse has D] <= 3
    forbid N D      each nurse and day:  [she has N today and D tomorrow] <= 0

All weights and limits of a tally are integers. The empty term is always true, so it is a constant.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil, lcm
from typing import NamedTuple

from nsp_dsl.ward.rules import Band, Number, Rule, Shifts, Soft


class Cell(NamedTuple):
    """True when this nurse has one of these shifts on this day, which may lie in her history."""

    nurse: str
    day: int
    shifts: Shifts

    @property
    def place(self) -> tuple[str, int]:
        """Its nurse and day, which are the key of its domain."""
        return self.nurse, self.day


class Holds(NamedTuple):
    """True when the weights of the true terms add up to at least `least`."""

    terms: tuple["Term", ...]
    weights: tuple[int, ...]
    least: int


class Fails(NamedTuple):
    """True when `term` is false."""

    term: "Term"


class Free(NamedTuple):
    """A bit that the roster does not decide, so that the solver may set it as suits it."""

    key: Hashable
    nurse: str | None = None  # if only her cells bear on what suits


Term = tuple[Cell | Holds | Fails | Free, ...]
"""True when all of its factors are."""
Weighted = list[tuple[Number, Term]]
"""A sum of terms, whose weights may still be fractions."""


class Origin(NamedTuple):
    """Where a constraint comes from. With no rule, it only defines variables."""

    rule: Rule | None
    nurse: str | None
    day: int | None

    @property
    def rule_key(self) -> int:
        assert self.rule, "a definition of variables has no rule"
        return self.rule.key


class Tally(NamedTuple):
    """The weights of the true terms must add up to `low..high`.

    With no `soft` the tally is hard. Otherwise the distance from the band is divided by `unit` and
    rounded up, and `soft` prices that many units: 61 minutes too many are 2 units of an hour.
    """

    origin: Origin
    terms: tuple[Term, ...]
    weights: tuple[int, ...]
    low: int | None
    high: int | None
    soft: Soft | None
    unit: int = 1


def never(origin: Origin, term: Term, soft: Soft | None) -> Tally:
    """Make a tally that is broken, by one unit, when `term` is true."""
    return Tally(origin, (term,), (1,), None, 0, soft)


def banded(origin: Origin, terms: Weighted, band: Band, soft: Soft | None, unit: int = 1) -> Tally:
    """Make a tally that holds a sum to a band, scaling both so that no fraction is left."""
    scale = _common_denominator([*(weight for weight, _ in terms), band.low or 0, band.high or 0])
    low, high = (None if end is None else int(end * scale) for end in (band.low, band.high))
    weights = tuple(int(weight * scale) for weight, _ in terms)
    return Tally(origin, tuple(term for _, term in terms), weights, low, high, soft, unit * scale)


def within(terms: Weighted, band: Band) -> Term:
    """Make a term that is true when the sum is in the band."""
    tally = banded(Origin(None, None, None), terms, band, None)
    factors: list[Holds | Fails] = []
    if tally.low is not None:
        factors.append(Holds(tally.terms, tally.weights, tally.low))
    if tally.high is not None:
        factors.append(Fails((Holds(tally.terms, tally.weights, tally.high + 1),)))
    return tuple(factors)


def with_benefit_of_doubt(
    origin: Origin, sure: Weighted, doubtful: Weighted, band: Band, soft: Soft | None, unit: int = 1
) -> list[Tally]:
    """Hold a sum to a band, where its `doubtful` terms depend on days that are unknown.

    Unknown days never make a violation. So each end of the band gets a tally of its own, which
    counts only the doubtful terms that help to meet that end.
    """
    if not doubtful:
        return [banded(origin, sure, band, soft, unit)]
    sides = []
    if band.low is not None:
        sides.append(banded(origin, sure + gains(doubtful), Band(band.low, None), soft, unit))
    if band.high is not None:
        sides.append(banded(origin, sure + losses(doubtful), Band(None, band.high), soft, unit))
    return sides


def gains(terms: Weighted) -> Weighted:
    """Select the terms that raise a sum."""
    return [(weight, term) for weight, term in terms if weight > 0]


def losses(terms: Weighted) -> Weighted:
    """Select the terms that lower a sum."""
    return [(weight, term) for weight, term in terms if weight < 0]


def widened(tally: Tally, units: int) -> Tally:
    """Move both ends of the tally's band outwards by so many units."""
    margin = units * tally.unit
    return tally._replace(
        low=None if tally.low is None else tally.low - margin,
        high=None if tally.high is None else tally.high + margin,
    )


def units_outside(band: Band, least: Number, most: Number, unit: int = 1) -> int:
    """Count the units by which a sum between `least` and `most` is sure to miss its band."""
    short = 0 if band.low is None else band.low - most
    over = 0 if band.high is None else least - band.high
    return ceil(Fraction(max(0, short, over), unit))


def continued(tallies: list[Tally], earlier: int) -> Iterator[Tally]:
    """Reprice tallies whose violation began in an earlier period, which paid for `earlier` units.

    The new tallies cost only what this period adds to the violation.
    """
    if not earlier:
        yield from tallies
        return
    for tally in tallies:
        rest, soft = widened(tally, earlier), tally.soft
        if soft is None:
            yield rest
            continue
        yield rest._replace(
            soft=replace(
                soft,
                weight=0 if soft.curve == "once" else soft.weight,
                up_to=None if soft.up_to is None else max(0, soft.up_to - earlier),
                free=max(0, soft.free - earlier),
            )
        )
        if soft.curve == "squared":  # (earlier + n)² - earlier² = n² + 2 * earlier * n
            yield rest._replace(soft=Soft(2 * earlier * soft.weight, priority=soft.priority))


def hard_part(tally: Tally) -> Tally | None:
    """Return what no roster may break: a hard tally itself, or the limit set by `soft up to`."""
    if tally.soft is None:
        return tally
    if tally.soft.up_to is None:
        return None
    return widened(tally, tally.soft.up_to)._replace(soft=None)


def cells_in(term: Term) -> Iterable[Cell]:
    """Yield every cell that a term mentions, at any depth."""
    for factor in term:
        if isinstance(factor, Cell):
            yield factor
        elif isinstance(factor, Fails):
            yield from cells_in(factor.term)
        elif isinstance(factor, Holds):
            for inner in factor.terms:
                yield from cells_in(inner)


def _common_denominator(numbers: Iterable[Number]) -> int:
    return lcm(*{number.denominator for number in numbers})
