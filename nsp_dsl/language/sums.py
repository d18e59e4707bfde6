"""Sums of patterns, and the bands and limits that they are held to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from nsp_dsl.language.context import Context
from nsp_dsl.language.crossing import with_crossing_matches
from nsp_dsl.language.restarts import since_restart
from nsp_dsl.language.syntax import Node
from nsp_dsl.language.weekends import Weekend, cut_to_period
from nsp_dsl.ward.clock import HOUR
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.limits import MAX_NUMBER
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.rules import Band, Number, Part, Sum, Times, exact

_AMOUNTS = ("NUMBER", "DURATION", "NEGATIVE", "DAY_COUNT")


class Sides(NamedTuple):
    """A statement's own sum, what its limit counts (negated), and the limit's numbers."""

    own: Sum
    against: Sum
    band: Band

    @property
    def parts(self) -> Sum:
        return *self.own, *self.against


@dataclass
class SumReader:
    """`word` is count, hours or staff. For hours, every number becomes minutes."""

    context: Context
    word: str
    nurses: tuple[str, ...]
    during: Times | None = None
    takes_counters: bool = True
    in_counter: bool = False
    has_window: bool = False
    is_pooled: bool = False  # the sum is of all the nurses at once, so a constant counts once
    weekends_on: Node | None = None  # the `on` of a sum with weekends, which its parts take over

    def amount(self, node: Node) -> Number:
        if node.kind == "DAY_COUNT" and self.word != "count":
            raise _not_days(node)
        return node.minutes() if self.word == "hours" else node.decimal()

    def parts(self, node: Node | None, statement: Node) -> Sum:
        """No `node` means every shift."""
        if node is None:
            return tuple(self._in_minutes(Part((self.context.ward.every,)), statement))
        parts: list[Part] = []
        errors = []
        for sign, term in zip((None, *node.children[1::2]), node.children[::2], strict=True):
            try:
                found = self._term(term)
                parts += _negated(found) if sign and sign.kind == "MINUS" else found
            except InputError as error:
                errors.append(error)
        if errors:
            raise InputError(found for error in errors for found in error.diagnostics)
        return tuple(parts)

    def sides(self, statement: Node) -> list[Sides]:
        """There are two for a range whose ends count different things: one for each end."""
        band = statement.children[-1]
        with self.context.findings.also(lambda: self._limits(band)):
            parts = self.parts(statement.child("sum"), statement)
        if self.is_pooled:
            first = frozenset(self.nurses[:1])
            parts = tuple(replace(p, nurses=first) if _is_constant(p) else p for p in parts)
        return [Sides(parts, _negated(against), numbers) for against, numbers in self._limits(band)]

    def _limits(self, band: Node) -> list[tuple[Sum, Band]]:
        if band.kind != "between":
            against, value = self._limit(band.children[-1])
            return [(against, one_ended(band, value))]
        (under, low), (over, high) = self._limit(band.children[0]), self._limit(band.children[-1])
        if under == over:
            return [(under, ordered(band, low, high))]
        return [(under, Band(low, None)), (over, Band(None, high))]

    def _limit(self, node: Node) -> tuple[Sum, Number]:
        """Split one end of a band into what it counts, and its plain number."""
        if node.kind in _AMOUNTS:
            return (), self.amount(node)
        limit = self.parts(node, node)
        if node.kind == "sum" and any(part.pattern for part in limit):
            message = f"expected a band (3, 2..4, at least 2, at most 4) after '{node.text}'"
            raise mistake("syntax", message, node.span, "for example: hours N at most 60")
        against = tuple(part for part in limit if not _is_constant(part))
        return against, exact(sum(part.weight for part in limit if _is_constant(part)))

    def _term(self, node: Node) -> Sum:
        """A product of numbers, attributes, and at most one thing that is counted."""
        weight: Number = 1
        attributes, counted, durations = [], [], 0
        for factor in node.children:
            if factor.kind == "word":
                self._same_word(factor)
            elif factor.kind == "DAY_COUNT":
                weight *= self.amount(factor)
            elif factor.is_duration and self.word == "hours":
                weight, durations = weight * factor.minutes(), durations + 1
            elif factor.kind in _AMOUNTS:
                weight *= factor.decimal()
            elif (name := _lone_name(factor)) and self.context.is_attribute(
                name.name(), is_last_factor=factor is node.children[-1]
            ):
                attributes.append(name)
            else:
                counted.append(factor)
                if name and node.kind == "limit_term" and not node.child("word"):
                    self._warn_if_attribute_is_hidden(name)
        if len(counted) + durations > 1 or max(weight, -weight) > MAX_NUMBER:
            hint = "write numbers and attributes first, then one pattern: 2 * points * N"
            raise mistake("bad-sum", "these cannot be multiplied", node.span, hint)
        if counted:
            parts = self._counted(counted[0])
        else:
            parts = (Part((), HOUR if self.word == "hours" and not durations else 1),)
        return tuple(self._times(part, weight, attributes) for part in parts)

    def _warn_if_attribute_is_hidden(self, node: Node) -> None:
        context, name = self.context, node.name()
        if name in context.numbers and not context.counter_named(name):
            message = f"'{name}' names both shifts and an attribute, and this counts the shifts"
            hint = f"rename the attribute, or write '{self.word} {node.text}' for the shifts"
            context.findings.warn("ambiguous-name", message, node.span, hint)

    def _times(self, part: Part, weight: Number, attributes: list[Node]) -> Part:
        nurses = [name for name in self.nurses if part.nurses is None or name in part.nurses]
        names = [self.context.number_attribute(node, nurses) for node in attributes]
        return replace(
            part, weight=exact(part.weight * weight), attributes=(*part.attributes, *names)
        )

    def _counted(self, node: Node) -> Sum:
        name = _lone_name(node)
        if name and (counter := self.context.counter_named(name.name())):
            return self._picked(self._counter(counter, name))
        if node.kind in ("weekends_with", "distinct") and self.word != "count":
            message = f"'{self.word}' takes shifts, not '{node.text}'"
            raise mistake("bad-sum", message, node.span, "use 'count'")
        if node.kind == "weekends_with":
            return self.weekends_with(node.children[0])
        if node.kind == "distinct":
            return self._picked(self._kinds(node))
        part = Part((self.context.shifts(node),)) if node is name else self.context.matches(node)
        if self.word != "count" and len(part.pattern) > 1:
            message = f"'{self.word}' takes shifts, not a pattern of several days"
            raise mistake("bad-sum", message, node.span, "join shifts with '|', as in D|E")
        return (
            tuple(self._in_minutes(part, node)) if self.word == "hours" else self._picked((part,))
        )

    def weekends_with(self, shifts: Node) -> Sum:
        context = self.context
        parts = context.weekends(self.weekends_on).having(context.shifts(shifts), self.nurses)
        if any(context.defined_weekends.get(name, Weekend()).is_by_clock for name in self.nurses):
            context.clocks.need_times(context.shifts(shifts), shifts.span)
        if self.has_window:
            return parts
        return tuple(cut_to_period(context.ward, parts, is_carried=self.in_counter))

    def _kinds(self, node: Node) -> Sum:
        if self.in_counter:
            message = "kinds of shift cannot be added up from period to period"
            raise mistake("bad-sum", message, node.span, "use 'count distinct' with a window")
        kinds = self.context.kinds(self.context.shifts(node.children[0]))
        return tuple(Part((own,), counts="kind") for own, _ in kinds)

    def _picked(self, parts: Sum) -> Sum:
        """Narrow the terms that stand beside weekends to the days that the rule's `on` picks."""
        if self.weekends_on is None:
            return parts
        days = self.context.scope.members(self.weekends_on.children[0], "day").items
        return tuple(replace(part, days=frozenset(filter(part.is_on, days))) for part in parts)

    def _in_minutes(self, part: Part, node: Node) -> Iterator[Part]:
        by_minutes = self.context.clocks.minutes(part.pattern[0], self.during, node.span)
        for minutes, shifts in by_minutes.items():
            yield replace(part, pattern=(shifts,), weight=minutes)

    def _counter(self, name: str, node: Node) -> Sum:
        self.context.scope.used.add(name)
        counter = self.context.counters[name]
        if counter is None:
            raise InputError(())  # its own line has reported the mistake
        if counter.measure != self.word:
            word = "with" if counter.measure == "hours" else "without"
            message = f"'{counter.name}' is a counter of {'hours' if word == 'with' else 'days'}"
            hint = f"use it in count, balance or average, {word} the word 'hours'"
            raise mistake("bad-sum", message, node.span, hint)
        if self.during or not self.takes_counters:
            message = f"'{counter.name}' is a total, so it cannot be cut into windows or times"
            raise mistake("bad-sum", message, node.span, "count the shifts themselves")
        if restarts := self.context.restarts.get(name):
            if self.in_counter:
                message = f"'{counter.name}' restarts, so another counter cannot add it up"
                raise mistake("bad-sum", message, node.span, "count the shifts themselves")
            end = self.context.as_of or self.context.ward.period.length
            counter, is_carried = since_restart(counter, restarts, end, self.context.counters)
            if not is_carried:
                return counter.parts
        carried = Part((), HOUR if self.word == "hours" else 1, (counter.name,))
        parts = counter.parts
        if not self.in_counter:
            parts = with_crossing_matches(self.context.ward, parts)
        return (*parts, carried) if counter.name in self.context.numbers else parts

    def _same_word(self, node: Node) -> None:
        if loosely(node.text) != self.word:
            message = f"'{self.word}' cannot be compared with '{node.text}'"
            raise mistake("bad-sum", message, node.span, f"write '{self.word}' on both sides")


def measure_of(node: Node) -> Literal["count", "hours"]:
    """Of what `balance` or a counter adds up."""
    return "hours" if node.kind == "in_hours" else "count"


def counters_in(statement: Node, context: Context) -> set[str]:
    """The counters that a statement's sums name."""
    terms = (node for node in statement.walk() if node.kind in ("term", "limit_term"))
    factors = (each for term in terms for each in term.children)
    names = (name.name() for factor in factors if (name := _lone_name(factor)))
    return {counter for name in names if (counter := context.counter_named(name))}


def has_weekends(statement: Node) -> bool:
    return any(node.kind == "weekends_with" for node in statement.walk())


def _is_constant(part: Part) -> bool:
    return not (part.pattern or part.attributes)


def _not_days(node: Node) -> InputError:
    return mistake("bad-number", "this rule does not count days", node.span, "leave out the word")


def _negated(parts: Sum) -> Sum:
    return tuple(replace(part, weight=-part.weight) for part in parts)


def _lone_name(node: Node) -> Node | None:
    while node.kind in ("pattern", "step") and len(node.children) == 1:
        node = node.children[0]
    return node if node.kind == "name" else None


def ordered(band: Node, low: Number, high: Number) -> Band:
    if low > high:
        first, last = band.children
        message, hint = f"no number is in the band {band.text}", f"{last.text}..{first.text}"
        raise mistake("empty-band", message, band.span, f"did you mean '{hint}'?")
    return Band(low, high)


def one_ended(band: Node, value: Number) -> Band:
    return Band(
        None if band.kind == "at_most" else value, None if band.kind == "at_least" else value
    )


def plain_ends(band: Node) -> tuple[Node, Node]:
    """The numbers of a band that may hold nothing else."""
    first = band.children[0 if band.kind == "between" else -1]
    return _plain(first), _plain(band.children[-1])


def _plain(end: Node) -> Node:
    node = end
    while len(node.children) == 1:
        node = node.children[0]
    if node.kind not in _AMOUNTS or node.kind == "NEGATIVE":
        message = f"expected a number, but found '{end.text}'"
        hint = "only count, hours and staff can be compared with other things"
        raise mistake("bad-number", message, end.span, hint)
    return node


def whole_band(band: Node, is_of_days: bool = True) -> tuple[int, int | None]:
    ends = plain_ends(band)
    if not is_of_days and (in_days := [end for end in ends if end.kind == "DAY_COUNT"]):
        raise _not_days(in_days[0])
    low, high = (end.number() for end in ends)
    ordered(band, low, high)
    return 0 if band.kind == "at_most" else low, None if band.kind == "at_least" else high
