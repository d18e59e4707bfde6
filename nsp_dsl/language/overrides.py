"""`disable` and `soften`: how a ward changes one rule of a pack."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from nsp_dsl.language.clauses import Clauses, minutes_in_unit
from nsp_dsl.language.context import Context
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.names import Lookup, suggest
from nsp_dsl.ward.rules import Average, Balance, Count, Personal, Rule, Soft, Statement, Total


class Override(NamedTuple):
    whom: Node | None  # its `for` clause
    nurses: frozenset[str]
    soft: Soft | None  # None for `disable`
    unit: Node | None  # a clause such as `per 15m`


class Overrides:
    """They are read before the rules, since a ward needs nothing for what it has disabled."""

    def __init__(self, nodes: Iterable[Node], labels: Collection[str], context: Context) -> None:
        self._context = context
        self._by_label: dict[str, list[Override]] = {}
        self._changed: dict[tuple[str, str], Node] = {}
        # After a mistake, the label may be on a line that could not be read.
        has_all_labels = not context.findings.failed
        lookup = Lookup({label: label for label in labels})
        for node in nodes:
            target = node.children[0]
            with context.findings.attempt():
                if (label := lookup.get(target.name())) is not None:
                    self._add(label, node)
                elif has_all_labels:
                    message = f"no rule has the label '{target.name()}'"
                    hint = suggest(target.name(), labels, "labels")
                    raise mistake("unknown-label", message, target.span, hint)

    def _add(self, label: str, node: Node) -> None:
        weight = node.child("NUMBER")
        clauses = Clauses((each for each in node.children[1:] if each is not weight), self._context)
        whom = clauses.take("for")
        nurses = self._context.nurses(whom)
        soft = unit = None
        if node.kind == "soften":
            if weight and (clause := node.child("soft_clause")) and clause.children:
                message = f"this has two weights, and {weight.text} is not used"
                self._context.findings.warn("repeated-clause", message, weight.span, "keep one")
            soft = clauses.soft(Soft(weight.number() if weight else 1))
            unit = clauses.take("unit")
        clauses.finish()
        for name in nurses:
            if (earlier := self._changed.setdefault((label, name), node)) is not node:
                message = f"'{label}' is changed twice for {name}"
                raise mistake("repeated-change", message, node.span, "keep one", earlier.span)
        self._by_label.setdefault(label, []).append(Override(whom, frozenset(nurses), soft, unit))

    def disables_all(self, label: str) -> bool:
        return any(not (each.soft or each.whom) for each in self._by_label.get(label, ()))

    def excused(self, label: str) -> frozenset[str]:
        """The nurses for whom the rules with this label are disabled."""
        disabling = (each for each in self._by_label.get(label, ()) if not each.soft)
        return frozenset().union(*(each.nurses for each in disabling))

    def applied(self, rule: Rule) -> list[Rule]:
        rules = [rule]
        for override in self._by_label.get(rule.label, ()):
            rules = [new for old in rules for new in _split(old, override)]
        return rules


def _split(rule: Rule, override: Override) -> list[Rule]:
    """The rule as it was for the other nurses, and as softened, if it is, for these."""
    if override.whom and not isinstance(rule.statement, Personal):
        message = f"'{rule.label}' is about several nurses at once, so it cannot change for some"
        hint = "disable it for all, and write your own"
        raise mistake("stray-clause", message, override.whom.span, hint, rule.span)
    others = tuple(name for name in rule.nurses if name not in override.nurses)
    these = tuple(name for name in rule.nurses if name in override.nurses)
    rules = [replace(rule, nurses=others)] if others else []
    # A rule on staffing can be broken even if it selects nobody.
    if override.soft and (these or not override.whom):
        statement = _in_unit(rule.statement, override.unit) if override.unit else rule.statement
        rules.append(replace(rule, statement=statement, nurses=these, soft=override.soft))
    return rules


def _in_unit(statement: Statement, unit: Node) -> Statement:
    if isinstance(statement, Count | Balance | Average | Total) and statement.measure == "hours":
        return replace(statement, unit=minutes_in_unit(unit))
    message, hint = f"'{unit.text}' has no meaning here", "a unit of time goes with rules on hours"
    raise mistake("stray-clause", message, unit.span, hint)
