"""Everything that a name in a rule can stand for."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from nsp_dsl.language import bundled
from nsp_dsl.language.clocks import Clocks
from nsp_dsl.language.scope import KINDS
from nsp_dsl.language.selections import Selections
from nsp_dsl.language.syntax import Node
from nsp_dsl.language.ward_file import Reading
from nsp_dsl.report.rule_words import on_words
from nsp_dsl.ward.clock import spell_hours, spell_times
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError
from nsp_dsl.ward.model import OFF, Shift, Ward
from nsp_dsl.ward.names import counted, listing, loosely
from nsp_dsl.ward.rules import Shifts
from nsp_dsl.ward.spelling import spell_number
from nsp_dsl.ward.words import holder_words, shift_words

Kind = Literal["shift", "post", "nurse", "day", "time", "number", "pack", "label"]
_AFTER: dict[str, Kind] = {
    **dict.fromkeys(("for", "with"), "nurse"),
    **dict.fromkeys(("after", "require", "then", "staff", "count", "hours", "granted"), "shift"),
    **dict.fromkeys(("disable", "soften"), "label"),
    "on": "day",
    "during": "time",
    **dict.fromkeys(("relative", "soft"), "number"),
    "use": "pack",
}


class Symbol(NamedTuple):
    name: str
    kind: Kind
    about: str
    span: Span | None = None  # where it is defined


def kind_after(text: str) -> Kind:
    """The kind of name that the last clause of a statement's beginning takes."""
    text = re.sub(r'"(?:\\.|[^"\\])*"', "", text)
    text = re.sub(r"\bweekends +(with|of)\b", "count", text)  # shifts follow these too
    while (shorter := re.sub(r"\([^()]*\)", "", text)) != text:
        text = shorter
    if re.search(r"\S\s+as\s+$", text) and not re.search(r"\b(for|with|on)\b", text):
        return "post"
    return next(
        (_AFTER[word] for word in reversed(re.findall(r"\w+", text)) if word in _AFTER), "shift"
    )


class Symbols:
    def __init__(self, reading: Reading) -> None:
        self.all = [
            Symbol(name, "pack", "a bundled pack", Span(str(path), 1))
            for name, path in bundled.packs().items()
        ]
        self.all += _declared(reading)
        if reading.ward:
            self.all = [
                *_of_ward(reading.ward),
                *_sets(reading.ward, reading.statements),
                *self.all,
            ]
        self._named: dict[str, list[Symbol]] = {}
        for symbol in self.all:
            self._named.setdefault(loosely(symbol.name), []).append(symbol)

    def find(self, name: str, likely: Kind) -> Symbol | None:
        found = self._named.get(loosely(name), [])
        return max(found, key=lambda each: (each.kind == likely, each.name == name), default=None)


def _of_ward(ward: Ward) -> Iterator[Symbol]:
    for shift in (*ward.shifts, ward.day_off):
        for name in (shift.code, *shift.aliases):
            yield Symbol(
                name, "shift", _shift_about(shift), shift.span if shift.span.line else None
            )
    for cell in ward.combinations:
        if cell.post is None:  # in a rule, a post is written with `as`
            about = " and ".join(shift.name or shift.code for shift in cell.shifts)
            yield Symbol(cell.code, "shift", f"{about} on one day", cell.shifts[-1].span)
    for post in ward.posts:
        about = f"{post.name or 'a post'}, on {listing(post.shifts)}"
        for name in (post.code, *post.aliases):
            yield Symbol(name, "post", f"{about}, for {holder_words(post, ward)}", post.span)
    groups: dict[str, list[str]] = {}
    attributes: dict[str, Symbol] = {}
    for nurse in ward.nurses:
        numbers = (f"{key} {spell_number(value)}" for key, value in nurse.numbers.items())
        links = (f"{key} {other}" for key, other in nurse.links.items())
        yield Symbol(
            nurse.name, "nurse", ", ".join(("a nurse", *nurse.groups, *numbers, *links)), nurse.span
        )
        for group in nurse.groups:
            groups.setdefault(group, []).append(nurse.name)
        for key in (*nurse.numbers, *nurse.links):
            kind: Kind = "nurse" if key in nurse.links else "number"
            attributes.setdefault(key, Symbol(key, kind, "an attribute of nurses", nurse.span))
    for group, names in groups.items():
        yield Symbol(
            group,
            "nurse",
            f"{counted(len(names), 'nurse')}: {listing(names)}",
            ward.nurse_named[names[0]].span,
        )
    yield from attributes.values()


def _shift_about(shift: Shift) -> str:
    facts = (
        shift.name or ("the day off" if shift.code == OFF else f"the shift {shift.code}"),
        *map(spell_times, shift.stretches),
        shift.minutes and f"{spell_hours(shift.minutes)} paid",
        shift.leave and "leave",
        shift.on_call and "standby",
        shift.beside and f"may be worked beside {' or '.join(shift.beside)}",
        shift.needs_post and "always with a post",
        shift.on_request and "only on request",
    )
    return ", ".join(str(fact) for fact in facts if fact)


def _shifts_about(shifts: Shifts, ward: Ward) -> str:
    if shifts == ward.work:
        return ", ".join(shift.code for shift in ward.shifts if shift.is_work)
    if ward.combinations:
        return shift_words(shifts, ward)
    return ", ".join(code for code in ward.codes if code in shifts)


def _sets(ward: Ward, statements: Sequence[Node]) -> Iterator[Symbol]:
    """The built-in ones, and those of `let`."""
    scope = Selections(ward, Clocks(ward, Findings()), 0)
    names: dict[str, Span | None] = dict.fromkeys(
        ("work", "free", "any", "all", "nobody", *scope.calendar.names)
    )
    for let in (node for node in statements if node.kind == "let"):
        with suppress(InputError):
            scope.declare(let)
            names[let.children[0].name()] = let.children[0].span
    for name, span in names.items():
        for kind in KINDS:
            with suppress(RecursionError):
                if members := scope.meaning(name, kind):
                    items = members.items
                    about = {
                        "shift": _shifts_about(items, ward) if kind == "shift" else "",
                        "nurse": listing(nurse for nurse in ward.nurse_named if nurse in items),
                        "day": on_words(ward, items) if kind == "day" else "",
                        "time": ", ".join(map(spell_times, items)) if kind == "time" else "",
                    }
                    yield Symbol(name, kind, about[kind] or "none", span)


def _declared(reading: Reading) -> Iterator[Symbol]:
    for node in reading.statements:
        first = node.children[0]
        if node.kind == "counter" or (node.kind == "let" and not reading.ward):
            yield Symbol(first.name(), "shift", node.text, first.span)
        elif node.kind == "rule" and first.kind == "STRING":
            yield Symbol(first.name(), "label", node.text, first.span)
