"""Takes the days of a period that has ended out of the text of statements.

A past day stays, as a date, for as long as its rule can reach from it into the new period. A bare
day of the month meant the old period. For example, after April 2027:

    assign off for Sato on 12               is retired
    forbid N D on 12, 30                    becomes  forbid N D on 2027-04-30

Throughout, `earliest` is the first day of the old period that is kept.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date, timedelta

from nsp_dsl.language.days import Calendar
from nsp_dsl.language.selections import STEPS
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError
from nsp_dsl.ward.names import Lookup
from nsp_dsl.ward.period import Period, parse_date
from nsp_dsl.writing.periods import next_period

# The language has no word for either set of days.
NO_DAY, EVERY_DAY = "not (Mon..Sun)", "Mon..Sun"
_SET_OPERATIONS = ("group", "complement", "union", "intersection", "difference")
_WINDOWS = ("per_clause", "in_clause")


class Pruner:
    """Rewrites the statements of one ward file, following `let` names to the days behind them."""

    def __init__(
        self, old: Period, own: list[Node], used: list[Node], reaches: Mapping[Span, int]
    ) -> None:
        """`own` are the ward file's statements, and `used` those of the files that it uses.

        `reaches` gives how many days before the new period a rule or counter still looks at.
        """
        self._old, self._reaches = old, reaches
        self._calendar = Calendar(old, 0, 0)
        self._lets = {node.children[0].name(): node for node in (*own, *used) if node.kind == "let"}
        self._let_named = Lookup({name: name for name in self._lets})
        self._let_reaches: dict[str, int] = {}
        self._not_days: set[str] = set()  # a number in these is the name of a nurse or a shift
        self._needed_elsewhere = self._lets_in(used)  # by other files, which are not edited
        for statement in (*own, *used):
            if statement.kind not in ("let", "needs"):
                self._note_lets(statement)

    def _note_lets(self, statement: Node) -> None:
        """Record which `let` names a statement uses as days, and how far back it needs them."""
        as_days = self._lets_in([node for node in statement.walk() if node.kind == "on_clause"])
        parts = (statement, *(self._lets[name] for name in as_days))
        steps = sum(node.kind == "day_after" for part in parts for node in part.walk())
        for name in as_days:
            reach = self._reach(statement) + steps
            self._let_reaches[name] = max(self._let_reaches.get(name, 0), reach)
        self._not_days |= self._lets_in([statement]) - as_days

    def _lets_in(self, nodes: list[Node]) -> set[str]:
        """Find the `let` names that these nodes rest on, directly or through others."""
        found: set[str] = set()
        waiting = list(nodes)
        while waiting:
            for node in waiting.pop().walk():
                name = self._let_named.get(node.name()) if node.kind == "name" else None
                if name is not None and name not in found:
                    found.add(name)
                    waiting.append(self._lets[name].children[1])
        return found

    def _reach(self, statement: Node) -> int:
        return self._reaches.get(statement.span, 0)

    def new_text(self, statement: Node) -> str | None:
        """Give a statement's text for the new period; None if nothing is left of it."""
        if statement.kind == "let":
            return self._new_let(statement)
        earliest = self._old.length - self._reach(statement)
        if statement.kind == "rule" and self._has_run_out(statement, earliest):
            return None
        return self._pruned_text(statement, earliest)

    def _new_let(self, let: Node) -> str | None:
        """Prune a `let` of days, keeping those that the furthest-reaching of its users needs."""
        name, members = let.children[0].name(), let.children[1]
        if name in self._not_days and name not in self._let_reaches:
            return let.text
        days = self._pruned_set(members, self._old.length - self._let_reaches.get(name, 0))
        if _was_emptied(members, days) and name not in self._needed_elsewhere:
            return None
        return _spliced(let, [(members, days)])

    def _has_run_out(self, rule: Node, earliest: int) -> bool:
        """Tell whether a rule has nothing left to say once the past days are gone."""
        statement = next(child for child in rule.children if child.kind != "STRING")
        # An `on` may also stand after a trigger or a condition, or with what is required.
        holders = statement.children if statement.kind in ("after", "conditional") else ()
        if any(self._selects_no_day(node, earliest) for node in (rule, *holders)):
            return True
        counted = (
            statement.children[0]
            if statement.kind in ("average", "balance", "pooled")
            else statement
        )
        summed = counted.child("sum")
        if summed is None or _counts_something(self._terms_left(summed, earliest)):
            return False
        # All that it adds up is over. Day by day, or in windows, only an upper limit ends with it.
        repeats = statement.kind == "staff" or any(map(rule.child, _WINDOWS))
        return not repeats or statement.child("at_most") is not None

    def _selects_no_day(self, node: Node, earliest: int) -> bool:
        """Tell whether one of the node's own `on` clauses loses its last day."""
        sets = (child.children[0] for child in node.children if child.kind == "on_clause")
        return any(_was_emptied(days, self._pruned_set(days, earliest)) for days in sets)

    def _pruned_text(self, node: Node, earliest: int) -> str:
        """Respell a node, pruning every set of days within it."""
        if node.kind == "on_clause":
            days = node.children[0]
            return _spliced(node, [(days, self._pruned_set(days, earliest))])
        if node.kind in ("sum", "limit") and (shorter := self._shorter_sum(node, earliest)):
            return shorter
        children = [(child, self._pruned_text(child, earliest)) for child in node.children]
        return _spliced(node, children)

    def _terms_left(self, summed: Node, earliest: int) -> Iterator[tuple[str, Node]]:
        """Yield each term of a sum that still counts some day, with its sign."""
        # A sum's children are its terms, with a sign between each two.
        signs = ("+", *("-" if sign.kind == "MINUS" else "+" for sign in summed.children[1::2]))
        for sign, term in zip(signs, summed.children[::2], strict=True):
            if not self._selects_no_day(term.children[-1], earliest):
                yield sign, term

    def _shorter_sum(self, summed: Node, earliest: int) -> str | None:
        """Respell a sum without its terms that are over; None if none is, or it needs them."""
        terms = list(self._terms_left(summed, earliest))
        if len(terms) == len(summed.children[::2]):
            return None
        words = [word for sign, term in terms for word in (sign, self._pruned_text(term, earliest))]
        if words[:1] == ["+"] and (summed.kind == "limit" or _counts_something(terms)):
            return " ".join(words[1:])
        return " ".join(["0", *words]) if summed.kind == "limit" else None

    def _pruned_set(self, node: Node, earliest: int) -> str:
        """Respell a set of days without those before `earliest`."""
        if node.kind == "name":
            name = self._let_named.get(node.name())
            members = None if name is None else self._lets[name].children[1]
            is_over = members and _was_emptied(members, self._pruned_set(members, earliest))
            return NO_DAY if is_over else node.text
        if node.kind in STEPS:
            (beside,) = node.children
            days = self._pruned_set(beside, earliest - STEPS[node.kind])
            return days if days in (NO_DAY, EVERY_DAY) else _spliced(node, [(beside, days)])
        if node.kind in ("number", "date", "range"):
            return self._pruned_dates(node, earliest)
        if node.kind not in _SET_OPERATIONS:
            return node.text
        parts = [self._pruned_set(child, earliest) for child in node.children]
        if parts == [child.text for child in node.children]:
            return node.text
        match node.kind:
            case "group":
                return parts[0] if parts[0] in (NO_DAY, EVERY_DAY) else f"({parts[0]})"
            case "complement":
                return {NO_DAY: EVERY_DAY, EVERY_DAY: NO_DAY}.get(parts[0], f"not {parts[0]}")
            case "union":
                return ", ".join(part for part in parts if part != NO_DAY) or NO_DAY
            case "intersection":
                return NO_DAY if NO_DAY in parts else " & ".join(parts)
            case _:  # a difference
                return parts[0] if NO_DAY in parts else " except ".join(parts)

    def _pruned_dates(self, node: Node, earliest: int) -> str:
        """Respell one date, day of the month or range."""
        last = node.children[-1] if node.kind == "range" else node
        if last.kind == "date":
            when = parse_date(last.text)
            if when and self._old.day_of(when) < earliest:
                return NO_DAY
            return self._split_range(node) if node.kind == "range" else node.text
        if last.kind != "number":
            return node.text
        try:
            days = self._calendar.days(node)
        except InputError:  # in a rule that is disabled, and so was never read
            return NO_DAY
        return _spelled(self._old.date_of(day) for day in sorted(days) if day >= earliest)

    def _split_range(self, node: Node) -> str:
        """Cut a range of later dates where the new period ends, so that all of it stays known."""
        first, last = (parse_date(end.text) for end in node.children)
        if not (first and last and self._old.end < first <= next_period(self._old).end < last):
            return node.text
        days = range(self._old.day_of(first), self._old.day_of(last) + 1)
        return f"({', '.join(spelled_later_days(self._old, days))})"


def spelled_later_days(old: Period, days: Collection[int]) -> list[str]:
    """Spell days after the old period, with no range that crosses the new one's end."""
    edge = old.length + next_period(old).length
    sides = ((day for day in days if day < edge), (day for day in days if day >= edge))
    return [text for side in sides for text in _ranges(map(old.date_of, sorted(side)))]


def _counts_something(terms: Iterable[tuple[str, Node]]) -> bool:
    return any(term.children[-1].kind not in ("NUMBER", "DURATION") for _, term in terms)


def _was_emptied(days: Node, new_text: str) -> bool:
    """Tell whether pruning left no day of a set that was not already spelt as empty."""
    return new_text == NO_DAY and days.text != NO_DAY


def _ranges(dates: Iterable[date]) -> list[str]:
    """Spell dates, which are in order. Adjacent ones become a range."""
    stretches: list[list[date]] = []
    for when in dates:
        if stretches and when - stretches[-1][-1] == timedelta(days=1):
            stretches[-1].append(when)
        else:
            stretches.append([when])
    return [f"{days[0]}..{days[-1]}" if len(days) > 1 else str(days[0]) for days in stretches]


def _spelled(dates: Iterable[date]) -> str:
    """Spell dates, which are in order, as one operand of a set."""
    texts = _ranges(dates)
    if not texts:
        return NO_DAY
    return f"({', '.join(texts)})" if len(texts) > 1 else texts[0]


def _spliced(node: Node, changes: list[tuple[Node, str]]) -> str:
    """Return the node's text, with new texts in place of some of its children."""
    text = node.text
    for child, new in reversed(changes):
        start = child.span.column - node.span.column
        text = text[:start] + new + text[start + child.span.length :]
    return text
