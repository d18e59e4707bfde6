"""The rules on who works with whom leave no way to staff a day.

Each rule could hold by itself. Lint follows what one forces, through `staff`, `apart`, `together`
and `if`, until another cannot hold.
"""

from collections.abc import Iterable, Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.forcing import chains
from nsp_dsl.lint.staffing.day_bounds import Region
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Shifts
from nsp_dsl.ward.words import day_words, days_words, shift_words

CHECK = Check("day-collides", "Rules that collide on one day", "error")
EXAMPLE = """
rules: |
  together N for Mori with Sato
  apart N for Mori, Sato
  assign N for Mori on 6
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for chain in chains(facts):
        first, *later = map(facts.ward.period.date_of, chain.days)
        steps = [_barred_words(facts, [step]) for step in chain.steps]
        reasoning = ", so ".join(filter(None, [_barred_words(facts, chain.premises), *steps]))
        message = f"on {day_words(first)}, {reasoning}, and then this rule cannot hold"
        if later:
            message += f"; the same rules fail on {days_words(later)}"
        hint = "ease one of these rules that day, or move a request"
        yield CHECK.diagnostic(chain.spans(facts), message, hint, first)


def _barred_words(facts: Facts, barred: Iterable[Region]) -> str:
    """Say what nurses cannot have, or what they must have if that is shorter."""
    nurses_off: dict[Shifts, int] = {}
    for nurses, shifts in barred:
        nurses_off[shifts] = nurses_off.get(shifts, 0) | nurses
    clauses = []
    for shifts, nurses in nurses_off.items():
        left = facts.ward.every - shifts
        verb, named = ("must", left) if len(left) <= len(shifts) else ("cannot", shifts)
        names = listing(facts.names_in(nurses))
        clauses.append(f"{names} {verb} have {shift_words(named, facts.ward)}")
    return " and ".join(clauses)
