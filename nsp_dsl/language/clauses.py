"""The clauses that follow a statement."""

from collections.abc import Iterable
from dataclasses import replace

from nsp_dsl.language.context import Context
from nsp_dsl.language.cycles import calendar_window
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.clock import HOUR
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.names import closest, loosely
from nsp_dsl.ward.rules import Soft, Times
from nsp_dsl.ward.windows import Months, Window, Years

_SLOTS = {"per": "window", "in": "window", "squared": "curve", "once": "curve"}
_HOMES = {
    "window": "a window goes with count, hours, weekends, total and rest",
    "during": "'during' goes with staff and avoid, and with rules on hours",
    "with": "'with' goes with together",
    "after": "'after' goes with count, and with a rest that has no window",
    "within": "'within' goes with balance and after",
    "relative": "'relative to' goes with balance",
    "ignoring": "'ignoring under' goes with average",
    "rata": "'pro rata' goes with count, hours and weekends",
    "cut": "'cut at edges' goes with consecutive",
    "lieu": "'one for one' goes with after",
    "band": "a rule has one band, straight after what it counts",
    "unit": "a unit of time goes with soft rules on hours",
}


class Clauses:
    """Each is taken by whatever reads it. One that is left over would be ignored: an error."""

    def __init__(self, nodes: Iterable[Node], context: Context) -> None:
        self._context = context
        self.weighted_by: Node | None = None  # the attribute of `soft owed`, once that is read
        self._left: dict[str, Node] = {}
        for node in nodes:
            word = node.kind.removesuffix("_clause")
            slot = _SLOTS.get(word, word)
            if earlier := self._left.get(slot):
                message = f"this rule already has '{earlier.text}'"
                hint = (
                    "join them with ',' (or) or '&' (and)" if slot in ("for", "on") else "keep one"
                )
                context.findings.error("repeated-clause", message, node.span, hint)
            self._left.setdefault(slot, node)

    def __contains__(self, slot: str) -> bool:
        return slot in self._left

    def take(self, slot: str) -> Node | None:
        return self._left.pop(slot, None)

    def require(self, slot: str, statement: Node, example: str) -> Node:
        node = self.take(slot)
        if node is None:
            message = f"'{statement.kind}' needs '{slot}'"
            raise mistake("missing-clause", message, statement.span, f"for example: {example}")
        return node

    def finish(self) -> None:
        for slot, node in self._left.items():
            message, hint = f"'{node.text}' has no meaning here", _HOMES.get(slot, "remove it")
            self._context.findings.error("stray-clause", message, node.span, hint)

    def soft(self, implied: Soft | None = None) -> Soft | None:
        clause = self.take("soft")
        curve, up_to, priority = map(self.take, ("curve", "up", "priority"))
        soft = implied or (Soft() if clause else None)
        if soft is None:
            if stray := curve or up_to or priority or self.take("unit"):
                message = f"'{stray.text}' goes with a soft rule, and this one is hard"
                hint = f"write 'soft {stray.text}'"
                if stray is priority:
                    hint += f", or 'hard {stray.text}' to say which hard rules give way last"
                raise mistake("stray-clause", message, stray.span, hint)
            return None
        if clause and (weight := clause.child("NUMBER")):
            soft = replace(soft, weight=weight.number())
        if clause and (attribute := clause.child("name")):
            self._check_weight(attribute, is_override=implied is not None)
            self.weighted_by = attribute
        if curve:
            soft = replace(soft, curve="squared" if curve.kind == "squared_clause" else "once")
        if up_to:
            soft = replace(soft, up_to=up_to.children[0].number())
        return replace(soft, priority=priority.children[0].number()) if priority else soft

    def _check_weight(self, attribute: Node, is_override: bool) -> None:
        """What follows `soft` is more often a slip for a clause than a missing attribute."""
        name = attribute.name()
        is_known = loosely(name) in map(loosely, self._context.numbers)
        if not is_known and (word := closest(name, ("squared", "once", "priority"), cutoff=0.75)):
            message, hint = f"'{name}' is not a keyword", f"did you mean '{word}'?"
            raise mistake("syntax", message, attribute.span, hint)
        if not is_known or is_override:
            message = f"expected a weight, but found '{name}'"
            hint = "write a whole number, or in a rule an attribute of the nurses: soft 10"
            raise mistake("bad-number", message, attribute.span, hint)

    def hard_priority(self, soft: Soft | None) -> int | None:
        clause = self.take("hard")
        if clause and soft and soft.up_to is None:
            message = f"'{clause.text}' goes with a hard rule, and this one is soft"
            raise mistake("stray-clause", message, clause.span, "remove 'soft', or 'hard'")
        return clause.children[0].number() if clause else None

    def unit(self, in_hours: bool) -> int:
        """How much of a sum makes one unit of violation."""
        clause = self.take("unit") if in_hours else None
        if clause is None:
            return HOUR if in_hours else 1
        return minutes_in_unit(clause)

    def during(self) -> Times | None:
        clause = self.take("during")
        if clause is None:
            return None
        found: list[Times] = list(self._context.scope.members(clause.children[0], "time").items)
        if len(found) != 1:
            message = "'during' takes one stretch of time"
            raise mistake("bad-time", message, clause.span, "write a rule for each")
        return found[0]

    def window(self) -> Window | None:
        clause = self.take("window")
        if clause is None:
            return None
        if self._context.ward.period.is_cyclic and (clause.child("MONTH") or clause.child("YEAR")):
            return calendar_window(clause, self._context.ward.period)
        if clause.child("MONTH"):
            return Months()
        if clause.child("YEAR"):
            return self._years(clause.child("DATE"))
        period, length = self._context.ward.period, length_in_days(clause)
        in_weeks = bool(clause.child("WEEKS") or clause.child("FORTNIGHT"))
        anchor = period.since  # so that a cycle runs on from period to period
        if in_weeks:
            anchor -= (period.weekday(anchor) - period.week_start) % 7
        if start := clause.child("DATE"):
            anchor = self._context.scope.calendar.date(start)
        step = length if clause.kind == "per_clause" else 7 if in_weeks else 1
        return Window(length, step, anchor % step)

    def _years(self, start: Node | None) -> Years:
        if start is None:
            return Years()
        when = self._context.ward.period.date_of(self._context.scope.calendar.date(start))
        if (when.month, when.day) == (2, 29):
            message = "most years have no 29 February to start on"
            raise mistake("bad-day", message, start.span, "write 1 March")
        return Years(month=when.month, day=when.day)


def minutes_in_unit(clause: Node) -> int:
    """Of `per 15m`, `per hour` or `per minute`."""
    (word,) = clause.children
    minutes = {"HOUR": HOUR, "MINUTE": 1}.get(word.kind) or word.minutes()
    if not minutes:
        raise mistake("bad-number", "a unit cannot be 0", word.span, "write 1m or more")
    return minutes


def length_in_days(clause: Node) -> int:
    """Of `per week`, `in any 7 days` or `within 2 weeks`."""
    if clause.child("FORTNIGHT"):
        return 14
    number = clause.child("NUMBER")
    length = (number.number() if number else 1) * (7 if clause.child("WEEKS") else 1)
    if not 1 <= length <= MAX_DAYS:
        message = f"this cannot be {length} days long"
        raise mistake("bad-number", message, clause.span, f"write 1 to {MAX_DAYS} days")
    return length
