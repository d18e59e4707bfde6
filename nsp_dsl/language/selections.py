"""The sets that rest on other things: days beside days, granted days, and nurses by attribute."""

import operator
from collections.abc import Callable, Sequence
from copy import copy
from unicodedata import normalize

from nsp_dsl.language.cycles import in_every_turn, not_in_a_cycle
from nsp_dsl.language.scope import Kind, Members, Scope
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import OFF, Nurse
from nsp_dsl.ward.names import Lookup, suggest
from nsp_dsl.ward.rules import Number, Shifts

STEPS = {"day_before": -1, "day_after": 1}
Grants = Sequence[tuple[int, Shifts]]
"""The days on which a nurse has been granted something, each with the shifts that it leaves."""

_KINDS: dict[str, Kind] = {
    **dict.fromkeys((*STEPS, "granted", "every", "last"), "day"),
    "comparison": "nurse",
}
_RELATIONS: dict[str, Callable[[Number, Number], bool]] = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Selections(Scope):
    """A scope that knows these sets too. Nothing is granted in it, unless it is `for_nurse`."""

    _grants: Grants = ()

    def for_nurse(self, grants: Grants) -> "Selections":
        own = copy(self)
        own._grants, own._values = grants, {}
        return own

    def rests_on_grants(self, node: Node) -> bool:
        """Tell whether a statement says `granted`, itself or through a `let`."""
        lets = Lookup({name: name for name in self._lets})
        seen, waiting = set(), [node]
        while waiting:
            for part in waiting.pop().walk():
                if part.kind == "granted":
                    return True
                name = lets.get(part.name()) if part.kind == "name" else None
                if name is not None and name not in seen:
                    seen.add(name)
                    waiting.append(self._lets[name].children[1])
        return False

    def members(self, node: Node, kind: Kind) -> Members:
        found, period = self._members(node, kind), self._ward.period
        if kind != "day" or not period.is_cyclic:
            return found
        if node.kind == "granted" and self._ward.rotation:
            message = "granted days are a nurse's own, but rotating lines pass from nurse to nurse"
            raise not_in_a_cycle(message, node.span, "name the days")
        days = in_every_turn(node, found.items, period, self.calendar)
        return Members(days, frozenset(day for day in found.named if day < period.length))

    def _members(self, node: Node, kind: Kind) -> Members:
        if _KINDS.get(node.kind, kind) != kind:
            message = f"'{node.text}' picks {_KINDS[node.kind]}s, but {kind}s are needed here"
            raise mistake("wrong-kind", message, node.span, "nurses follow 'for', and days 'on'")
        if node.kind in STEPS:
            days = self.members(node.children[0], "day").items
            return Members(self.calendar.every & {day + STEPS[node.kind] for day in days})
        if node.kind == "granted":
            wanted, grants = self.members(node.children[-1], "shift").items, self._grants
            if node.child("DAYS") and wanted == {OFF}:  # "days off" take in leave, but not standby
                wanted = self._ward.every - self._ward.work
                grants = [(day, shifts) for day, shifts in grants if shifts - self._ward.standby]
            return Members(frozenset(day for day, shifts in grants if shifts <= wanted))
        if node.kind == "comparison":
            is_chosen = self._test(*node.children)
            return Members(frozenset(each.name for each in self._ward.nurses if is_chosen(each)))
        return super().members(node, kind)

    def _test(self, attribute: Node, relation: Node, value: Node) -> Callable[[Nurse], bool]:
        """A nurse who lacks the attribute meets no comparison."""
        nurses, sign = self._ward.nurses, normalize("NFKC", relation.text)
        is_link = value.kind == "name"
        known = sorted(
            {name for each in nurses for name in (each.links if is_link else each.numbers)}
        )
        name = Lookup({name: name for name in known}).get(attribute.name())
        if name is None:
            what = "names a nurse" if is_link else "is a number"
            message = f"no nurse has an attribute '{attribute.name()}' that {what}"
            hint = suggest(attribute.name(), known, "attributes of that kind")
            if attribute.text.endswith(("<", ">")):
                hint = "put spaces around the sign, as in 'years >= 6'"
            raise mistake("missing-attribute", message, attribute.span, hint)
        self.used.add(name)
        if not is_link:
            limit, compare = value.decimal(), _RELATIONS[sign]
            return lambda nurse: name in nurse.numbers and compare(nurse.numbers[name], limit)
        if sign != "=":
            message = f"'{name}' names a nurse, so it cannot be more or less than another"
            raise mistake("bad-number", message, relation.span, "write '='")
        others = self.members(value, "nurse").items
        return lambda nurse: nurse.links.get(name) in others
