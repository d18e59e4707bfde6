"""Lowers `balance` and `average`, which compare nurses' sums over the period.

`balance` is the usual linear form of max - min, with two numbers that the solver chooses:

    bottom <= round(sum / share) <= top    for each nurse, always hard
    top - bottom <= within                 hard or soft, as the rule is

`average` is multiplied out, so that nothing is divided by the number of nurses.
"""

from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import floor, gcd
from typing import NamedTuple

from nsp_dsl.lowering.sums import nurse_terms
from nsp_dsl.lowering.tally import (
    Fails,
    Free,
    Origin,
    Tally,
    Weighted,
    banded,
    gains,
    losses,
    never,
    within,
)
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Average, Balance, Band, Number, Rule, Sum

_UNARY_STEPS = 64  # a number with more steps than this is written in binary
_HALF = Fraction(1, 2)


class _NurseSum(NamedTuple):
    """One nurse's sum in a `balance`. Its two versions differ only where days are unknown."""

    name: str
    share: Number  # what her sum is divided by
    least: Weighted
    most: Weighted


def lower_balance(
    ward: Ward, rule: Rule, timelines: list[Timeline], balance: Balance
) -> Iterator[Tally]:
    """Put every nurse's rounded share between two free numbers, which must be close."""
    if not timelines:
        return
    sums = [_nurse_sum(ward, rule, timeline, balance) for timeline in timelines]
    extremes = [extreme for nurse_sum in sums for extreme in _range_of_share(nurse_sum)]
    weights = {
        Fraction(weight, share) for _, share, least, most in sums for weight, _ in (*least, *most)
    }
    is_integral = all(weight.denominator == 1 for weight in weights)
    step = (gcd(*map(int, weights)) or 1) if is_integral else 1

    top = _free_number((rule.key, "top"), min(extremes), max(extremes), step)
    bottom = _free_number((rule.key, "bottom"), min(extremes), max(extremes), step)
    yield from _order_unary_bits(top)
    yield from _order_unary_bits(bottom)
    for name, share, least, most in sums:
        origin = Origin(rule, name, None)
        rounding = 0 if is_integral else share * _HALF
        below_top = banded(origin, least + _scaled(top, -share), Band(None, rounding), None)
        if not is_integral:  # a half is rounded up, so this inequality is strict
            below_top = below_top._replace(high=(below_top.high or 0) - 1)
        yield below_top
        yield banded(origin, most + _scaled(bottom, -share), Band(-rounding, None), None)
    spread = top + _scaled(bottom, -1)
    yield banded(
        Origin(rule, None, None), spread, Band(None, balance.within), rule.soft, balance.unit
    )


def _nurse_sum(ward: Ward, rule: Rule, timeline: Timeline, balance: Balance) -> _NurseSum:
    sure, doubtful = nurse_terms(timeline, balance.parts, rule.days, ward.period.length)
    share = timeline.nurse.numbers[balance.share] if balance.share else 1
    return _NurseSum(timeline.name, share, sure + losses(doubtful), sure + gains(doubtful))


def _range_of_share(nurse_sum: _NurseSum) -> list[int]:
    """Bound her rounded share from below and from above. An empty term always counts."""
    lowest = sum(weight for weight, term in nurse_sum.least if not term or weight < 0)
    highest = sum(weight for weight, term in nurse_sum.most if not term or weight > 0)
    return [floor(Fraction(total, nurse_sum.share) + _HALF) for total in (lowest, highest)]


def _free_number(key: Hashable, low: int, high: int, step: int) -> Weighted:
    """Make a constant and free bits whose sum can be `low`, `low + step` and so on to `high`."""
    steps = (high - low) // step
    if steps <= _UNARY_STEPS:
        sizes = [1] * steps
    else:
        sizes = [2**power for power in range(steps.bit_length())]
    bits: Weighted = [(size * step, (Free((key, index)),)) for index, size in enumerate(sizes)]
    return [(low, ()), *bits]


def _order_unary_bits(number: Weighted) -> Iterator[Tally]:
    """Break the symmetry of equal bits: each may be set only if the one before it is."""
    _, *bits = number
    for (weight, lower), (next_weight, higher) in pairwise(bits):
        if weight == next_weight:
            yield never(Origin(None, None, None), (*higher, Fails(lower)), None)


def _scaled(terms: Weighted, factor: Number) -> Weighted:
    return [(weight * factor, term) for weight, term in terms]


def lower_average(
    ward: Ward, rule: Rule, timelines: list[Timeline], average: Average
) -> Iterator[Tally]:
    """Add up each counted nurse's sum less the limit, and hold that total to one side of 0.

    A nurse is counted if she is on the staff, and her own sum reaches the rule's `ignoring under`.
    """
    sums = []
    for timeline in timelines:
        if timeline.known.stop > max(ward.period.counted_from, timeline.known.start):
            net = _terms_worked(ward, rule, timeline, average.parts)
            own = _terms_worked(ward, rule, timeline, average.own_parts)
            sums.append((net, within(own, Band(average.least))))
    for limit, band in ((average.band.low, Band(0, None)), (average.band.high, Band(None, 0))):
        if limit is not None:
            terms: Weighted = []
            for net, is_counted in sums:
                # Add her sum, and take it off if she is not counted. With no `ignoring under`
                # the second half is always false, so the tally is linear in the cells.
                terms += [*net, (-limit, is_counted)]
                terms += [(-weight, (*term, Fails(is_counted))) for weight, term in net]
            yield banded(Origin(rule, None, None), terms, band, rule.soft, average.unit)


def _terms_worked(ward: Ward, rule: Rule, timeline: Timeline, parts: Sum) -> Weighted:
    """Make the terms of what she really works. Her first weekend may start before she joins."""
    days, end = [day for day in rule.days if day in timeline.known], ward.period.length
    weekends = tuple(part for part in parts if part.counts == "weekends")
    others = tuple(part for part in parts if part.counts != "weekends")
    terms = nurse_terms(timeline, others, days, end).sure
    return terms + nurse_terms(timeline, weekends, rule.days, end).sure if weekends else terms
