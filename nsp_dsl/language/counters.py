"""`counter` lines, and the built-in counter of refused wishes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from nsp_dsl.language.clauses import Clauses
from nsp_dsl.language.context import Context
from nsp_dsl.language.cycles import need_whole_weeks, not_in_a_cycle
from nsp_dsl.language.restarts import restart_days
from nsp_dsl.language.sums import SumReader, counters_in, has_weekends, measure_of
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Assign, Avoid, Counter, Part, Rule, Sum

REFUSALS = "refusals"


def refusals(ward: Ward, rules: Iterable[Rule]) -> Counter:
    """`rules` are as `disable` and `soften` have left them."""
    parts = []
    for rule in rules:
        if rule.soft and isinstance(wish := rule.statement, Assign | Avoid):
            refused = ward.every - wish.shifts if isinstance(wish, Assign) else wish.shifts
            parts.append(Part((refused,), 1, (), frozenset(rule.days), frozenset(rule.nurses)))
    return Counter(REFUSALS, tuple(parts), "count")


def declare_counters(nodes: Iterable[Node], context: Context) -> list[Node]:
    """Take in the counters' names. Gives their lines, each after those that it adds up."""
    lines: dict[str, Node] = {}
    for node in nodes:
        name = node.children[0]
        if name.name() in context.counters or context.scope.knows(name.name()):
            message = f"there is already something called '{name.name()}'"
            context.findings.error("duplicate-name", message, name.span, "choose another name")
        else:
            lines[name.name()] = node
            context.declare_counter(name.name())
    inner = {name: counters_in(node, context) & lines.keys() for name, node in lines.items()}
    while True:
        try:
            order = list(TopologicalSorter(inner).static_order())
        except CycleError as cycle:
            first = next(name for name in inner if name in cycle.args[1])
            del inner[first]
            message = f"'{first}' is defined in terms of itself"
            hint = "write out what it counts; its total so far is added without being named"
            context.findings.error("circular-let", message, lines[first].children[0].span, hint)
        else:
            return [lines[name] for name in order if name in inner]


def build_counter(node: Node, context: Context) -> Counter:
    name, summed, *rest = node.children
    clauses, measure = Clauses(rest, context), measure_of(summed)
    if context.scope.rests_on_grants(node):
        message = "a counter is the same for every nurse, so it cannot say 'granted'"
        raise mistake("stray-clause", message, node.span, "count the shifts themselves")
    on = clauses.take("on")
    days = frozenset(context.days(on, looks_out=False, earliest=context.first_scored))
    during = clauses.during() if measure == "hours" else None
    reader = SumReader(context, measure, context.nurses(None), during, in_counter=True)
    if has_weekends(summed):
        need_whole_weeks(context.ward.period, "weekends", summed.span)
        reader.weekends_on, days = on, frozenset(context.days(None, False, context.first_scored))
    if not node.child("in_clause") and (window := clauses.window()):
        if context.ward.period.is_cyclic:
            message = "in a cyclic ward, a counter starts again with each turn"
            raise not_in_a_cycle(message, node.span, "remove its 'per'")
        context.restarts[name.name()] = restart_days(window, context.ward.period)
    parts = reader.parts(summed.child("sum"), summed)
    clauses.finish()
    # Another counter's total is of all days, so it says nothing about a counter of some.
    is_narrowed = any(clause.kind == "on_clause" for clause in rest)
    heirs = frozenset(
        nurse.name
        for nurse in context.ward.nurses
        if name.name() not in nurse.numbers and not is_narrowed
    )
    return Counter(name.name(), tuple(_narrowed(parts, days, heirs, context)), measure)


def _narrowed(
    parts: Sum, days: frozenset[int], heirs: frozenset[str], context: Context
) -> Iterator[Part]:
    """Only the `heirs` start from the inner counters' totals: a nurse's own total holds them."""
    for part in parts:
        if not any(attribute in context.counters for attribute in part.attributes):
            yield replace(part, days=frozenset(filter(part.is_on, days)))
        elif nurses := heirs if part.nurses is None else heirs & part.nurses:
            yield replace(part, nurses=nurses)
