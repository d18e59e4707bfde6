"""`apart` and `together`, for every day or for a number of days."""

from dataclasses import replace
from itertools import combinations

from nsp_dsl.language.line import Line, Piece
from nsp_dsl.language.sums import (
    whole_band,
)
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import rules
from nsp_dsl.ward.names import listing, loosely
from nsp_dsl.ward.rules import Band, Statement, days_of


def read_apart(line: Line, node: Node) -> Statement | list[Piece]:
    shifts = line.shifts(node)
    if total := _days_shared(line, node, [(shifts, shifts)]):
        return _each_pair(total, list(combinations(line.nurses, 2)))
    return rules.Staff(days_of(shifts), Band(None, 1))


def read_together(line: Line, node: Node) -> Statement | list[Piece]:
    shifts, partners = line.shifts(node), _partners(line, node)
    if total := _days_shared(line, node, line.context.kinds(shifts)):
        return _each_pair(total, [(name, *others) for name, others in partners])
    return rules.Together(shifts, partners)


def _days_shared(
    line: Line, node: Node, meetings: list[tuple[rules.Shifts, rules.Shifts]]
) -> rules.Total | None:
    """Read the band and window of a `together` or `apart`, if it has a band."""
    holder = node if node.children[1:] else line.clauses.take("band")
    if holder is None:
        return None
    low, high = whole_band(holder.children[-1])
    parts, window = days_of(line.shifts(node)), line.clauses.window()
    return rules.Total(parts, Band(low or None, high), window, meetings=tuple(meetings))


def _each_pair(total: rules.Total, pairs: list[tuple[str, ...]]) -> list[Piece]:
    """With no pair, the rule is kept for nobody, so that lint can say so."""
    idle = Piece(replace(total, band=Band(), meetings=()), ())
    return [Piece(total, nurses) for nurses in pairs] or [idle]


def _partners(line: Line, node: Node) -> tuple[tuple[str, tuple[str, ...]], ...]:
    clause = line.clauses.require("with", node, "together N for Mori with mentor")
    target = clause.children[0]
    if target.kind == "name" and (link := _link_named(line, target)):
        return _linked(line, link, target)
    others = line.context.nurses(clause)
    pairs = ((name, tuple(each for each in others if each != name)) for name in line.nurses)
    # A nurse is no partner of her own, and needs none if she is the only one named.
    return tuple(pair for pair in pairs if others != pair[:1])


def _link_named(line: Line, target: Node) -> str | None:
    """The attribute that `with` names; None if it names a nurse, a group or a `let`."""
    context, name = line.context, target.name()
    link, nurses = context.links.get(name), context.scope.spelling(name, "nurse")
    if not nurses:
        # A ward may have no mentors in one period, and keep its rule for the next.
        return link or ("mentor" if loosely(name) == "mentor" else None)
    if link != name:
        return None
    if nurses == name:
        message = f"'{name}' names both an attribute and nurses, and this follows the attribute"
        hint = f"write 'with ({target.text})' for the nurses, or rename one"
        context.findings.warn("ambiguous-name", message, target.span, hint)
    return link


def _linked(line: Line, link: str, target: Node) -> tuple[tuple[str, tuple[str, ...]], ...]:
    named = line.context.ward.nurse_named
    line.context.scope.used.add(link)
    lacking = [name for name in line.nurses if link not in named[name].links]
    if lacking and (line.whom or len(lacking) == len(named)):
        whom = listing(lacking) if line.whom else "any nurse"
        message = f"there is no '{link}' for {whom}, so this rule asks nothing of them"
        hint = f"add it under 'nurses', as in '{lacking[0]}: {{{link}: ...}}'"
        line.context.findings.warn("missing-partner", message, target.span, hint)
    return tuple((n, (named[n].links[link],)) for n in line.nurses if n not in lacking)
