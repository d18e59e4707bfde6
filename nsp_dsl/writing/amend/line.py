"""One rule's text, with its `for`, its `on` or its number changed and the rest left as written."""

from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import date
from itertools import groupby

from nsp_dsl.language.days import Calendar
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.errors import InputError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.period import parse_date
from nsp_dsl.ward.spelling import spell_names

_BANDS = ("between", "exactly", "at_least", "at_most")


class RuleLine:
    """A parsed rule. Its methods give pieces of text, which `rewritten` puts in place."""

    def __init__(self, node: Node, ward: Ward) -> None:
        self._node, self.ward = node, ward
        parts = list(_own_parts(node))
        self._for = next((part for part in parts if part.kind == "for_clause"), None)
        self._on = next((part for part in parts if part.kind == "on_clause"), None)
        self.band = next((part for part in parts if part.kind in _BANDS), None)
        self.within = next((part for part in parts if part.kind == "within_clause"), None)

    def rewritten(self, nurses: str = "", days: str = "", limit: str = "") -> str:
        """Give the rule these sets, and this band or `within`. What is empty stays as it is."""
        changes = [
            (self._for, f"for {nurses}" if nurses else ""),
            (self._on, f"on {days}" if days else ""),
            (self.band or self.within, limit),
        ]
        text, origin = self._node.text, self._node.span.column
        written = [(node.span, new) for node, new in changes if node and new]
        for span, new in sorted(written, key=lambda change: -change[0].column):
            start = span.column - origin
            text = text[:start] + new + text[start + span.length :]
        return " ".join([text, *(new for node, new in changes if new and not node)])

    def nurses_without(self, names: Sequence[str]) -> str:
        """Spell the rule's nurses less these, where some are left."""
        if self._for is None:
            return f"all except {spell_names(names)}"
        listed = _items(self._for.children[0])
        if all(item.kind == "name" and item.name() in self.ward.nurse_named for item in listed):
            return ", ".join(item.text for item in listed if item.name() not in names)
        return f"{self._for.children[0].text} except {spell_names(names)}"

    def days_without(self, dates: Collection[date]) -> str | None:
        """Spell the rule's days less these. None if no day is left, even in a later period."""
        if self._on is None:
            spelt = spell_dates(dates)
            return f"not ({spelt})" if "," in spelt else f"not {spelt}"
        chosen, left, unwanted = self._on.children[0], [], set(dates)
        for item in _items(chosen):
            own = self._plain_dates(item)
            if own is None:
                return f"{chosen.text} except {spell_dates(dates)}"
            if own.isdisjoint(unwanted):
                left.append(item.text)
            elif own - unwanted:
                by_number = item.kind == "range" and item.children[0].kind == "number"
                left.append(spell_dates(own - unwanted, _day_of_month if by_number else str))
        return ", ".join(left) or None

    def _plain_dates(self, item: Node) -> set[date] | None:
        """The days of a date, a day of the month, or a range of those. None for any other set."""
        period = self.ward.period
        ends = item.children if item.kind == "range" else (item,)
        if all(end.kind == "date" for end in ends):
            first, last = parse_date(ends[0].text), parse_date(ends[-1].text)
            if first and last:
                return set(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))
        if all(end.kind == "number" for end in ends) and _each_number_is_one_day(period.dates):
            try:
                return set(map(period.date_of, Calendar(period, 0, 0).days(item)))
            except InputError:
                return None
        return None


def _each_number_is_one_day(dates: Sequence[date]) -> bool:
    return len({when.day for when in dates}) == len(dates)


def _day_of_month(when: date) -> str:
    return str(when.day)


def spell_dates(dates: Collection[date], spell: Callable[[date], str] = str) -> str:
    """List dates, with ranges for days in a row."""
    runs = runs_in(sorted({when.toordinal() for when in dates}))
    ends = ([date.fromordinal(run[0]), date.fromordinal(run[-1])] for run in runs)
    return ", ".join("..".join(spell(when) for when, _ in groupby(pair)) for pair in ends)


def _own_parts(node: Node) -> Iterator[Node]:
    """Walk a rule, but not into a term or a condition, which has clauses and a band of its own."""
    for child in node.children:
        yield child
        if child.kind == "condition":  # its `on` is the rule's
            yield from (clause for clause in child.children if clause.kind == "on_clause")
        elif child.kind != "narrowed":
            yield from _own_parts(child)


def _items(chosen: Node) -> tuple[Node, ...]:
    return chosen.children if chosen.kind == "union" else (chosen,)
