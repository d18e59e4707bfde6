"""Lowers `forbid dead ends`: each nurse must have some way to go on after the period.

Her rules are lowered for a longer period. Its added days are no part of the roster, so their
shifts become `Free` bits, and the solver finds the way on.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from nsp_dsl.lowering.domains import given_domains
from nsp_dsl.lowering.tally import (
    Cell,
    Fails,
    Free,
    Holds,
    Origin,
    Tally,
    Term,
    Weighted,
    hard_part,
    never,
    within,
)
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.continuation import continuation
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Band, Rule, Shifts

LowerRule = Callable[[Ward, Rule, list[Timeline]], Iterable[Tally]]


def lower_ending(
    ward: Ward, rule: Rule, timelines: list[Timeline], lower_rule: LowerRule
) -> Iterator[Tally]:
    """Forbid, or price, each nurse's dead end. `lower_rule` lowers her other rules."""
    edge, longer = ward.period.length, continuation(ward, ward.outlook.horizon)
    for timeline in timelines:
        name = timeline.name
        if edge - 1 not in timeline.employed or edge not in timeline.employed:
            continue
        own = tuple(replace(each, nurses=(name,)) for each in longer.rules if name in each.nurses)
        alone = replace(longer, nurses=(timeline.nurse,), rules=own)
        domains = {day: shifts for (_, day), shifts in given_domains(alone).items() if day >= edge}
        later_days, origin = _LaterDays(ward, rule, name, domains), Origin(rule, name, edge - 1)
        yield from later_days.one_shift_a_day(origin)

        # Under a soft rule she may give up at its price, which frees her of every other tally.
        unless_given_up: Term = ()
        if rule.soft:
            gives_up = (Free(rule.key, name),)
            unless_given_up = (Fails(gives_up),)
            yield never(origin, gives_up, rule.soft)
        longer_timeline = Timeline(alone, timeline.nurse)
        for each in own:
            for tally in filter(None, map(hard_part, lower_rule(alone, each, [longer_timeline]))):
                yield never(origin, (*later_days.term(_breach(tally)), *unless_given_up), None)


def _breach(tally: Tally) -> Term:
    """Make the term that is true when a hard tally is broken."""
    if (tally.weights, tally.low, tally.high) == ((1,), None, 0):
        return tally.terms[0]
    terms: Weighted = list(zip(tally.weights, tally.terms, strict=True))
    return (Fails(within(terms, Band(tally.low, tally.high))),)


class _LaterDays:
    """One nurse's days after the period, with a free bit for each shift that each can hold."""

    def __init__(self, ward: Ward, rule: Rule, name: str, domains: dict[int, Shifts]) -> None:
        self._bits = {
            day: {code: Free((rule.key, day, code), name) for code in ward.codes if code in shifts}
            for day, shifts in domains.items()
        }

    def one_shift_a_day(self, origin: Origin) -> Iterator[Tally]:
        for bits in self._bits.values():
            terms = tuple((bit,) for bit in bits.values())
            yield Tally(origin, terms, (1,) * len(terms), 1, 1, None)

    def term(self, term: Term) -> Term:
        """Put the free bits in place of a term's cells on later days."""
        return tuple(map(self._factor, term))

    def _factor(self, factor: Cell | Holds | Fails | Free) -> Cell | Holds | Fails | Free:
        match factor:
            case Cell(_, day, shifts) if day in self._bits:
                bits = self._bits[day]
                inside = tuple((bit,) for code, bit in bits.items() if code in shifts)
                outside = tuple((bit,) for code, bit in bits.items() if code not in shifts)
                # The shorter list says the same, and a single bit needs no helper variable.
                if len(outside) < len(inside):
                    return Fails((Holds(outside, (1,) * len(outside), 1),))
                return Holds(inside, (1,) * len(inside), 1)
            case Holds():
                return factor._replace(terms=tuple(map(self.term, factor.terms)))
            case Fails():
                return Fails(self.term(factor.term))
        return factor
