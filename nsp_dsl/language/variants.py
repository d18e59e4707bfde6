"""Lines that mean one rule for each nurse, or for each stretch between a counter's restarts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from nsp_dsl.language.context import Context
from nsp_dsl.language.line import Line
from nsp_dsl.language.outlook import ReadRule
from nsp_dsl.language.selections import Grants
from nsp_dsl.language.statements import build_rules
from nsp_dsl.language.sums import counters_in
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.outlook import firm_requests
from nsp_dsl.ward.rules import Assign, Personal, Shifts


def read_line(node: Node, context: Context, excused: frozenset[str]) -> list[ReadRule]:
    """Read a line whose counters may restart within the period."""
    named = counters_in(node, context) if context.restarts else ()
    restarts = {day for name in named for day in context.restarts.get(name, ())}
    inside = sorted(day for day in restarts if 0 < day < context.ward.period.length)
    contexts = [*(replace(context, as_of=day) for day in inside), context]
    return [read for each in contexts for read in build_rules(Line(node, each, excused))]


def read_for_each_nurse(
    node: Node, context: Context, excused: frozenset[str], grants: dict[str, Grants]
) -> list[ReadRule]:
    """Read a line that says `granted`. Nurses for whom it comes to the same share a rule."""
    plain = read_line(node, context, excused)
    if not all(isinstance(read.rule.statement, Personal) for read in plain):
        message = "granted days are each nurse's own, but this rule is about several at once"
        raise mistake("stray-clause", message, node.span, "name the days by their dates")
    alike: dict[Grants, set[str]] = {}
    for name in (name for read in plain for name in read.rule.nurses):
        alike.setdefault(grants[name], set()).add(name)
    found = []
    for own, names in alike.items():
        hers = replace(context, scope=context.scope.for_nurse(own))
        found += read_line(node, hers, frozenset(context.ward.nurse_named.keys() - names))
    return [read for read in found if read.rule.days or read.later_days] or plain


def grants_of(ward: Ward, requests: Iterable[ReadRule]) -> dict[str, Grants]:
    """Gather each nurse's firm `assign` rules. In her history, an `on_request` shift was one."""
    found: dict[str, list[tuple[int, Shifts]]] = {
        nurse.name: list(_granted_in_history(ward, nurse.history)) for nurse in ward.nurses
    }
    for rule, later_days, _ in requests:
        if isinstance(rule.statement, Assign) and firm_requests([rule]):
            for name in rule.nurses:
                found[name] += [(day, rule.statement.shifts) for day in (*rule.days, *later_days)]
    return {name: tuple(grants) for name, grants in found.items()}


def _granted_in_history(ward: Ward, history: tuple[str, ...]) -> Iterator[tuple[int, Shifts]]:
    for day, code in enumerate(history, -len(history)):
        if code in ward.on_request:
            yield day, frozenset({code})
