"""A hard rule is broken, whichever of their possible shifts the nurses get.

Lint first works out which shifts each nurse's own rules leave her on each day, and then tests the
rule against those. This covers the statements that have no check of their own: `if`, `together`,
weighted and clock-time staffing, weekly rest, and bands that hold no whole number.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.intervals import certain_miss, sum_range, tight_sum_range
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lint.proofs.barring import barring_spans
from nsp_dsl.lint.proofs.sum_miss import (
    SumMiss,
    amount_words,
    limit_words,
    sum_miss,
    unknown_days_words,
)
from nsp_dsl.lint.schedules.study import is_firm
from nsp_dsl.lint.staffing.day_bounds import Region
from nsp_dsl.lint.staffing.limits import is_head_count
from nsp_dsl.lowering.domains import Domains
from nsp_dsl.lowering.tally import Origin, Tally, cells_in, hard_part
from nsp_dsl.ward import rules
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.words import day_words, days_words

CHECK = Check("cannot-hold", "A rule that is certainly broken", "error")
EXAMPLE = """
rules: |
  together N for Mori with Sato
  assign N for Mori on 6
  assign off for Sato on 6
"""


class Claim(NamedTuple):
    """This tally is out of its band, whichever shifts the nurses' own rules leave them."""

    rule: Rule
    tally: Tally
    miss: SumMiss | None  # only where the tally is the rule's own sum
    causes: list[Span]  # the lines that narrow its cells
    others: list[Origin]  # further places at which these lines break the rule


def claims(facts: Facts) -> Iterator[Claim]:
    reported = {(core.nurse.name, key) for core in facts.cores for key in core.keys}
    for rule in filter(is_firm, facts.ward.rules):
        if not _has_own_check(facts, rule):
            tallies = filter(None, map(hard_part, facts.lowerer.for_rule(rule)))
            new = (tally for tally in tallies if (tally.origin.nurse, rule.key) not in reported)
            yield from _claims_on(facts, rule, new)


def _claims_on(facts: Facts, rule: Rule, tallies: Iterable[Tally]) -> list[Claim]:
    """Make a claim for each set of lines that breaks some of one rule's tallies."""
    found: list[Claim] = []
    cited: set[tuple[str, int]] = set()  # cells, which overlapping windows would cite again
    for tally in tallies:
        if not _is_broken(tally, facts.domains):
            continue
        places = _narrowed_places(facts, tally, cited)
        if places is None:
            continue
        cited.update(places)
        causes = _causes(facts, tally, places)
        if earlier := next((claim for claim in found if set(causes) <= set(claim.causes)), None):
            earlier.others.append(tally.origin)
            continue
        miss = None
        if isinstance(rule.statement, rules.Count | rules.Staff):
            miss = sum_miss(facts.ward, tally, *tight_sum_range(tally, facts.domains))
        found.append(Claim(rule, tally, miss, causes, []))
        if isinstance(rule.statement, rules.Balance):  # its tallies are parts of one comparison
            break
    return found


def find(facts: Facts) -> Iterator[Diagnostic]:
    for claim in claims(facts):
        hint = "ease this rule there, or change what fixes those shifts"
        message = _words(facts.ward, claim) + _others_words(facts.ward, claim)
        day = claim.tally.origin.day
        when = None if day is None else facts.ward.period.date_of(day)
        yield CHECK.diagnostic([claim.rule.span, *claim.causes], message, hint, when)


def _has_own_check(facts: Facts, rule: Rule) -> bool:
    """Tell whether the other checks find all that this one could about the rule."""
    statement = rule.statement
    if isinstance(statement, rules.Staff):
        return is_head_count(facts.ward, rule, statement)
    if isinstance(statement, rules.Count):
        return statement.band.low is None or statement.band.high is None or bool(statement.window)
    return not isinstance(statement, rules.Shared | rules.LongRest | rules.WeekendRuns)


def _words(ward: Ward, claim: Claim) -> str:
    statement, (_, nurse, day) = claim.rule.statement, claim.tally.origin
    whom = f" for {nurse}" if nurse and not isinstance(statement, rules.Balance) else ""
    if claim.miss:
        limit, reach, is_exact = claim.miss
        asked, reached = limit_words(ward, limit) + whom, amount_words(limit, reach)
        if limit.is_minimum:
            reached = f"{'only' if is_exact else 'no more than'} {reached}"
            unknown = unknown_days_words(ward, limit)
            return f"this rule needs {asked}, but {reached} is possible{unknown}"
        reached = reached if is_exact else f"at least {reached}"
        return f"this rule allows {asked}, but {reached} is certain"
    place = "in the window from" if isinstance(statement, rules.LongRest) else "on"
    where = whom + ("" if day is None else f" {place} {day_words(ward.period.date_of(day))}")
    if isinstance(statement, rules.Count | rules.Staff):
        return f"no whole number of shifts falls in this band{where}"
    return f"this rule is broken{where}, whatever else is done"


def _others_words(ward: Ward, claim: Claim) -> str:
    """Name the other days of the same nurse, and the other nurses."""
    _, nurse, day = claim.tally.origin
    days = {other.day for other in claim.others if other.nurse == nurse} - {day}
    dates = days_words(ward.period.date_of(other) for other in days if other is not None)
    names = dict.fromkeys(other.nurse for other in claim.others if other.nurse != nurse)
    has_window = isinstance(claim.rule.statement, rules.Count | rules.LongRest)
    places = [f"{'in the windows from' if has_window else 'on'} {dates}"] if dates else []
    if names:
        places.append(f"for {listing(filter(None, names))}")
    return f"; the same rules fail {' and '.join(places)}" if places else ""


def _is_broken(tally: Tally, domains: Domains) -> bool:
    return bool(certain_miss(tally, *sum_range(tally.terms, tally.weights, domains)))


def _narrowed_places(
    facts: Facts, tally: Tally, cited: set[tuple[str, int]]
) -> list[tuple[str, int]] | None:
    """Find a minimal set of narrowed cells that breaks the tally; None if it needs a cited one."""
    given = {cell.place: facts.given[cell.place] for term in tally.terms for cell in cells_in(term)}

    def is_broken_by(places: list[tuple[str, int]]) -> bool:
        return _is_broken(tally, given | {place: facts.domains[place] for place in places})

    narrowed = [place for place in given if given[place] != facts.domains[place]]
    narrowed = [place for place in narrowed if place not in cited]
    return minimal(narrowed, is_broken_by) if is_broken_by(narrowed) else None


def _causes(facts: Facts, tally: Tally, places: list[tuple[str, int]]) -> list[Span]:
    """List the lines that narrow these cells. A lost shift that the tally ignores needs none."""
    cells = [cell for term in tally.terms for cell in cells_in(term)]
    spans = []
    for name, day in places:
        left = facts.domains[name, day]
        tested = {cell.shifts for cell in cells if cell.place == (name, day)}
        kinds_left = {tuple(code in shifts for shifts in tested) for code in left}
        lost = frozenset(
            code
            for code in facts.given[name, day] - left
            if tuple(code in shifts for shifts in tested) not in kinds_left
        )
        spans += barring_spans(facts, day, [Region(facts.set_of([name]), lost)])
    return spans
