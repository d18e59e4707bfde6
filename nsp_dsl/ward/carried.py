"""The totals from earlier periods that rules start from, for a conflict to cite."""

from collections.abc import Iterable
from typing import NamedTuple

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Average, Balance, Count, Rule, Total
from nsp_dsl.ward.spelling import spell_number


class CarriedTotal(NamedTuple):
    words: str
    span: Span


def carried_totals(ward: Ward, uses: Iterable[tuple[Rule, str | None]]) -> list[CarriedTotal]:
    """List what `carried` adds to these rules, each for one nurse or else for all of its own."""
    counters, found = {counter.name for counter in ward.counters}, {}
    for rule, whom in uses:
        if not isinstance(rule.statement, Count | Balance | Average | Total):
            continue
        parts = (part for part in rule.statement.parts if not part.pattern)
        named = sorted(counters.intersection(name for part in parts for name in part.attributes))
        for nurse in (ward.nurse_named[name] for name in rule.nurses if whom in (None, name)):
            for counter in named:
                if nurse.carried_span and (total := nurse.numbers.get(counter)):
                    words = (
                        f"{nurse.name} starts with {counter}: {spell_number(total)} from 'carried'"
                    )
                    found[nurse.name, counter] = CarriedTotal(words, nurse.carried_span)
    return list(found.values())
