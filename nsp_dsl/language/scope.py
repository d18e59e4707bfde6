"""Names, and the sets of shifts, nurses, days and clock times that are made from them.

The kinds have separate names, so a nurse and a shift can both be called A. The place of a
set in a rule decides its kind, and a `let` has every kind in which it makes sense.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import reduce
from typing import Any, Literal, NamedTuple, get_args

from nsp_dsl.language.clocks import Clocks, read_times
from nsp_dsl.language.days import Calendar
from nsp_dsl.language.syntax import Node
from nsp_dsl.language.syntax_errors import CLAUSE_WORDS, ONE_A_LINE, is_statement_word
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.limits import MAX_ERRORS
from nsp_dsl.ward.model import Post, Ward
from nsp_dsl.ward.names import Lookup, listing, suggest
from nsp_dsl.ward.slips import slip_for
from nsp_dsl.ward.spelling import quote
from nsp_dsl.ward.words import why_no_cell

Kind = Literal["shift", "nurse", "day", "time"]
KINDS: tuple[Kind, ...] = get_args(Kind)
_NOUNS = {"shift": "shift", "nurse": "nurse or group", "day": "day", "time": "time of day"}
_PLACES = "shifts follow the statement's word, nurses follow 'for', and days follow 'on'"
_ONLY = {
    "starting": "shift",
    "longer": "shift",
    "as_post": "shift",
    "TIMES": "time",
    "range": "day",
}


class Members(NamedTuple):
    items: frozenset[Any] = frozenset()
    named: frozenset[Any] = frozenset()  # the days or single shifts written out, not swept up


class Scope:
    def __init__(self, ward: Ward, clocks: Clocks, margin: int, ahead: int = 0) -> None:
        history_days = max(len(nurse.history) for nurse in ward.nurses)
        self.calendar = Calendar(ward.period, history_days, margin, ahead)
        self.used = {name for post in ward.posts for name in post.groups}
        self.others = {name for nurse in ward.nurses for name in (*nurse.numbers, *nurse.links)}
        self._ward, self._clocks = ward, clocks
        self._every: dict[Kind, frozenset[Any]] = {
            "shift": ward.every,
            "nurse": frozenset(ward.nurse_named),
            "day": self.calendar.every,
            "time": frozenset(),
        }
        self._names: dict[Kind, dict[str, Members]] = {
            "shift": dict(_shift_names(ward)),
            "nurse": dict(_nurse_names(ward)),
            "day": {name: Members(days) for name, days in self.calendar.names.items()},
            "time": {},
        }
        self._lets: dict[str, Node] = {}
        self._values: dict[tuple[str, Kind], Members | InputError] = {}
        self._open: list[str] = []
        self._trying = 0
        self._lookups: dict[Kind, Lookup] = {}

    def unused_lets(self) -> list[Node]:
        return [let.children[0] for name, let in self._lets.items() if name not in self.used]

    def knows(self, name: str) -> bool:
        return name in self._lets or any(name in names for names in self._names.values())

    def spellings(self, name: str) -> set[str]:
        """The names, of any kind, that a name could stand for."""
        return {found for kind in KINDS if (found := self._loosely(kind).get(name)) is not None}

    def declare(self, let: Node) -> None:
        """Note a `let`. Its set is worked out when needed, so the order of lines is free."""
        name = let.children[0]
        if earlier := self._lets.get(name.name()):
            message = f"'{name.name()}' is defined twice"
            raise mistake("duplicate-name", message, name.span, "rename one", earlier.span)
        self._lets[name.name()] = let
        self._lookups.clear()

    def verify(self, let: Node) -> None:
        """Raise unless a declared `let` is a set of some kind, under a name that is free."""
        node = let.children[0]
        name = node.name()
        values = {kind: self._let(name, kind) for kind in KINDS}
        if not any(isinstance(value, Members) for value in values.values()):
            errors = []
            self._open.append(name)
            for kind in KINDS:  # again, this time with suggestions
                try:
                    self.members(let.children[1], kind)
                except InputError as error:
                    errors.append(error)
            self._open.pop()
            raise min(errors, key=lambda error: _distance(error.diagnostics))
        for kind, value in values.items():
            if isinstance(value, Members) and name in self._names[kind]:
                message = f"there is already a {_NOUNS[kind]} called '{name}'"
                raise mistake("duplicate-name", message, node.span, "choose another name")

    def members(self, node: Node, kind: Kind) -> Members:
        """Raises with every mistake in the set; with none, if a `let` has reported them."""
        if node.kind in ("group", "complement", "union", "intersection", "difference"):
            return self._combine(node.kind, self.each(node.children, kind), kind)
        if _ONLY.get(node.kind, kind) != kind:
            message = f"'{node.text}' picks {_ONLY[node.kind]}s, but {kind}s are needed here"
            hint = "list them with commas" if node.kind == "range" else _PLACES
            raise mistake("wrong-kind", message, node.span, hint)
        if node.kind == "TIMES":
            return Members(frozenset({read_times(node)}))
        if node.kind == "as_post":
            return self._as_post(*node.children)
        if node.kind in _ONLY and kind == "shift":
            return Members(self._clocks.shifts(node))
        if node.kind == "name" or kind != "day":
            return self._look_up(node, kind)
        days = self.calendar.days(node)
        return Members(days, self.calendar.written_out(node, days))

    def each(self, nodes: Iterable[Node], kind: Kind) -> list[Members]:
        parts, errors = [], []
        for node in nodes:
            try:
                parts.append(self.members(node, kind))
            except InputError as error:
                errors.append(error)
            if len(errors) == MAX_ERRORS:
                break
        if errors:
            raise InputError(found for error in errors for found in error.diagnostics)
        return parts

    def _combine(self, operation: str, parts: list[Members], kind: Kind) -> Members:
        sets = [part.items for part in parts]
        named = frozenset().union(*(part.named for part in parts))
        match operation:
            case "complement":
                return Members(self._every[kind] - sets[0])
            case "difference":
                return self._narrowed(sets[0] - sets[1], parts[0].named, kind)
            case "intersection":
                return self._narrowed(reduce(frozenset.intersection, sets), named, kind)
        return Members(frozenset().union(*sets), named)

    def _narrowed(self, items: frozenset[Any], named: frozenset[Any], kind: Kind) -> Members:
        """Keep of what was named only what is still among the items, or in one of their cells."""
        if kind != "shift":
            return Members(items, named & items)
        holding = self._ward.holding
        return Members(items, frozenset(code for code in named if holding[code] & items))

    def _as_post(self, shifts: Node, name: Node) -> Members:
        chosen, post = self.members(shifts, "shift"), self._post_called(name.name())
        if post is None:
            hint = "add it to the ward, as in 'posts: [charge]'"
            if self._ward.posts:
                hint = suggest(name.name(), (each.code for each in self._ward.posts), "posts")
            message = f"there is no post called '{name.name()}'"
            raise mistake("unknown-name", message, name.span, hint)
        items = self._ward.with_post(chosen.items, post)
        if chosen.items and not items:
            message = f"the post {post.code} is held on {listing(post.shifts)}, not {shifts.text}"
            hint = "name one of those, or add this shift to the post's 'shifts'"
            raise mistake("post-not-held", message, shifts.span, hint, post.span)
        return self._narrowed(items, chosen.named, "shift")

    def _post_called(self, name: str) -> Post | None:
        posts = {post.code: post for post in self._ward.posts}
        codes = {each: code for code, post in posts.items() for each in (code, *post.aliases)}
        return posts.get(Lookup(codes).get(name) or "")

    def _look_up(self, node: Node, kind: Kind) -> Members:
        name = node.name()
        if name not in self._names[kind] and name not in self._lets:
            name = self._loosely(kind).get(name) or name
        self.used.add(name)
        if name in self._names[kind]:
            return self._names[kind][name]
        if name in self._open:
            message = f"'{name}' is defined in terms of itself"
            raise mistake("circular-let", message, node.span, "write out its members")
        if name in self._lets and isinstance(value := self._let(name, kind), Members):
            return value
        if kind == "shift" and not self._trying and self._post_called(name):
            message = f"'{name}' is a post, but shifts are needed here"
            raise mistake("wrong-kind", message, node.span, f"write 'work as {node.text}'")
        if others := [other for other in KINDS if self.is_a(name, other)]:
            message = f"'{name}' names {others[0]}s, but {kind}s are needed here"
            raise mistake("wrong-kind", message, node.span, _PLACES)
        if name in self._lets:
            errors = [self._let(name, other) for other in KINDS]
            raise InputError(
                found
                for error in errors
                if isinstance(error, InputError)
                for found in error.diagnostics
                if found.code == "circular-let"
            )
        message = f"there is no {_NOUNS[kind]} called '{name}'"
        # A `let` is tried as every kind, and suggestions for the wrong ones are slow and unseen.
        hint = "" if self._trying else self._suggestion(name, kind)
        raise mistake("unknown-name", message, node.span, hint)

    def _loosely(self, kind: Kind) -> Lookup:
        if kind not in self._lookups:
            self._lookups[kind] = Lookup({name: name for name in (*self._names[kind], *self._lets)})
        return self._lookups[kind]

    def spelling(self, name: str, kind: Kind) -> str | None:
        """The set of this kind that a name stands for, whatever its letter case or width."""
        found = self._loosely(kind).get(name)
        return found if found is not None and self.is_a(found, kind) else None

    def meaning(self, name: str, kind: Kind) -> Members | None:
        if name in self._names[kind] or name not in self._lets:
            return self._names[kind].get(name)
        return value if isinstance(value := self._let(name, kind), Members) else None

    def is_a(self, name: str, kind: Kind) -> bool:
        return self.meaning(name, kind) is not None

    def _let(self, name: str, kind: Kind) -> Members | InputError:
        if (name, kind) not in self._values:
            self._open.append(name)
            self._trying += 1
            try:
                self._values[name, kind] = self.members(self._lets[name].children[1], kind)
            except InputError as error:
                self._values[name, kind] = error
            finally:
                self._open.pop()
                self._trying -= 1
        return self._values[name, kind]

    def _suggestion(self, name: str, kind: Kind) -> str:
        if is_statement_word(name) and name not in ("hours", "rest", "together", "weekend"):
            return ONE_A_LINE
        if kind == "shift" and (why := why_no_cell(name, self._ward)):
            return f"{why}; in a sum, put spaces around +" if "+" in name else why
        names = list(self._names[kind])
        lets = [let for let in self._lets if let not in self._open]
        # `night` is not the attribute `nights`, which is a number.
        numbers = [other for other in self.others if other.lower() != f"{name.lower()}s"]
        if match := slip_for(name, [*names, *lets, *numbers, *CLAUSE_WORDS]):
            return f"did you mean '{match if match in CLAUSE_WORDS else quote(match)}'?"
        if kind == "day":
            return "days are written as 3, 17..18, 2027-04-03, Mon, 2nd Tue, weekends or holidays"
        if kind == "time":
            return "write times as in 07:00-15:00"
        if re.search(r"\w[*+-]|[*+-]\w", name):
            return "in a sum, put spaces around +, - and *"
        return f"there are {listing(names)}"


def ward_names(ward: Ward) -> set[str]:
    return {name for name, _ in (*_shift_names(ward), *_nurse_names(ward))}


def _distance(diagnostics: Collection[Diagnostic]) -> int:
    """How badly a set fits a kind. A slip with a likely cure fits better than a stranger."""
    strangers = [found for found in diagnostics if found.code in ("unknown-name", "wrong-kind")]
    return len(diagnostics) + sum(not found.hint.startswith("did you") for found in strangers)


def _shift_names(ward: Ward) -> Iterator[tuple[str, Members]]:
    for name, code in ward.code_for.items():
        named = frozenset(shift.code for shift in ward.contents[code].shifts)
        yield name, Members(ward.holding[code], named)
    every, work = ward.every, ward.work
    yield from (("work", Members(work)), ("free", Members(every - work)), ("any", Members(every)))


def _nurse_names(ward: Ward) -> Iterator[tuple[str, Members]]:
    groups: dict[str, list[str]] = {"all": list(ward.nurse_named), "nobody": []}
    for nurse in ward.nurses:
        for group in nurse.groups:
            groups.setdefault(group, []).append(nurse.name)
    groups |= {name: [name] for name in ward.nurse_named}
    return ((name, Members(frozenset(members))) for name, members in groups.items())
