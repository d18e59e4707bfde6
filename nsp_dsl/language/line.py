"""A line with a rule on it, while it is being read."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from nsp_dsl.language.clauses import Clauses
from nsp_dsl.language.context import Context
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import rules
from nsp_dsl.ward.rules import Statement

T = TypeVar("T")
_TOTALS = ("count", "hours", "balance", "weekends_worked")


class Piece(NamedTuple):
    """One of the statements that a line comes to, with the nurses that it is for."""

    statement: Statement
    nurses: tuple[str, ...]


class Line:
    """A part with a mistake gets a stand-in, so that the rest is checked too."""

    def __init__(self, node: Node, context: Context, excused: frozenset[str]) -> None:
        """`excused` are the nurses for whom the rule is disabled."""
        self.node, self.context = node, context
        self.label = node.child("STRING")
        self.statement, *rest = (child for child in node.children if child is not self.label)
        if self.statement.kind == "after":
            rest = [*self.statement.children[0].children[1:], *rest]
        elif self.statement.kind == "conditional":  # the condition keeps only its `for`
            inner = self.statement.children[0].children[1:]
            rest = [*(each for each in inner if each.kind != "for_clause"), *rest]
        self.clauses = Clauses(rest, context)
        self.whom = self.clauses.take("for")
        self.on = self.clauses.take("on")
        self.picks_weekends = False  # the parts have taken over `on`, and the rule has every day
        self.sound = True
        self.lead = 0  # the length of Q, in `count P after Q`
        chosen: tuple[str, ...] = self.part(lambda: context.nurses(self.whom), ())
        excused |= self._leavers()
        self.nurses = tuple(name for name in chosen if name not in excused)

    def _leavers(self) -> set[str]:
        """Those who left in an earlier period. Their totals stand still, so are not compared."""
        ward = self.context.ward
        is_total = self.statement.kind in _TOTALS and "window" not in self.clauses
        if not is_total or ward.period.since == 0:
            return set()
        return {nurse.name for nurse in ward.nurses if nurse.last < ward.period.start}

    def part(self, read: Callable[[], T], stand_in: T) -> T:
        with self.context.findings.attempt():
            return read()
        self.sound = False
        return stand_in

    def shifts(self, node: Node) -> rules.Shifts:
        return self.part(lambda: self.context.shifts(node.children[0]), frozenset())
