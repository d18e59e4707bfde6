"""What reading one rule needs to know about the ward, and the sets that most rules share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from nsp_dsl.language.clocks import Clocks
from nsp_dsl.language.selections import STEPS, Selections
from nsp_dsl.language.syntax import Node
from nsp_dsl.language.weekends import Weekend, Weekends
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, listing
from nsp_dsl.ward.rules import Counter, Part, Pattern, Shifts, Sum


class ChosenDays(NamedTuple):
    """The days that a rule's `on` picks, each in ascending order."""

    judged: tuple[int, ...] = ()  # on which the rule applies in this period
    later: tuple[int, ...] = ()  # all that follow those
    named: tuple[int, ...] = ()  # after the period, and written as dates


@dataclass
class Context:
    ward: Ward
    scope: Selections
    clocks: Clocks
    findings: Findings
    # A counter is None until it is built, and stays so if it has a mistake.
    counters: dict[str, Counter | None] = field(default_factory=dict)
    restarts: dict[str, tuple[int, ...]] = field(default_factory=dict)  # by counter: its days
    defined_weekends: dict[str, Weekend] = field(default_factory=dict)  # by nurse
    as_of: int | None = None  # a restart, just before which the counters are read; else the end

    def __post_init__(self) -> None:
        self.numbers = {name for nurse in self.ward.nurses for name in nurse.numbers}
        self._numbers = Lookup({name: name for name in self.numbers})
        self.links = Lookup({name: name for nurse in self.ward.nurses for name in nurse.links})
        self._counters: Lookup | None = None
        self._order = {name: at for at, name in enumerate(self.ward.nurse_named)}
        self._everyone = tuple(self._order)

    def declare_counter(self, name: str) -> None:
        self.counters[name] = self._counters = None
        self.scope.others.add(name)

    def counter_named(self, name: str) -> str | None:
        """The counter that a name in a sum stands for, if it stands for one."""
        if name in self.counters:
            return name
        if name in self.numbers or self.scope.spelling(name, "shift"):
            return None
        self._counters = self._counters or Lookup({each: each for each in self.counters})
        return self._counters.get(name)

    def is_attribute(self, name: str, is_last_factor: bool) -> bool:
        """Whether a name in a sum is a number. An exact spelling wins over a loose one."""
        if self.counter_named(name) or self.scope.is_a(name, "shift"):
            return False
        if name in self.numbers or not is_last_factor:
            return True
        return bool(self._numbers.get(name)) and not self.scope.spelling(name, "shift")

    def shifts(self, node: Node) -> Shifts:
        return self.scope.members(node, "shift").items

    def kinds(self, shifts: Shifts) -> list[tuple[Shifts, Shifts]]:
        """Split a set by shift, whatever the posts: the codes in it, and all with that shift."""
        ward, kinds = self.ward, []
        for shift in (*ward.shifts, ward.day_off):
            same = ward.holding[shift.code]
            if own := {code for code in same if shift in ward.contents[code].picked_by(shifts)}:
                kinds.append((frozenset(own), same))
        return kinds

    def weekends(self, on: Node | None) -> Weekends:
        """Those that hold a day which this clause picks."""
        picked = self.scope.members(on.children[0], "day").items if on else None
        return Weekends(self.ward, self.defined_weekends, self.scope.calendar.every, picked)

    def on_staff_only(self, parts: Sum, nurses: Sequence[str]) -> Sum:
        """Narrow a sum so that the days before a nurse joins or after she leaves add nothing."""
        ward, every = self.ward, self.scope.calendar.every
        employed = {
            name: range(ward.period.day_of(nurse.first), ward.period.day_of(nurse.last) + 1)
            for name in nurses
            if (nurse := ward.nurse_named[name]).first > date.min or nurse.last < date.max
        }
        narrowed = []
        for part in parts:
            whom = frozenset(nurses) if part.nurses is None else part.nurses
            if not part.pattern or whom.isdisjoint(employed):
                narrowed.append(part)
                continue
            narrowed.append(replace(part, nurses=whom.difference(employed)))
            fits = any if part.counts == "weekends" else all
            for name in filter(whom.__contains__, employed):
                ends = {
                    day: (day, day + len(part.pattern) - 1) for day in filter(part.is_on, every)
                }
                days = (day for day in ends if fits(end in employed[name] for end in ends[day]))
                narrowed.append(replace(part, days=frozenset(days), nurses=frozenset({name})))
        return tuple(part for part in narrowed if part.nurses != frozenset())

    def nurses(self, clause: Node | None) -> tuple[str, ...]:
        """In the ward's order."""
        if clause is None:
            return self._everyone
        chosen = self.scope.members(clause.children[0], "nurse").items
        return tuple(sorted(chosen, key=self._order.__getitem__))

    @property
    def first_scored(self) -> int:
        """The first day of the history that belongs to an earlier period; 0 if none does."""
        return max(self.ward.period.since, self.scope.calendar.known.start)

    def days(self, clause: Node | None, looks_out: bool, earliest: int = 0) -> tuple[int, ...]:
        """Those from `earliest` to the period's end, unless the statement `looks_out` of it."""
        return self.chosen_days(clause, looks_out, earliest).judged

    def chosen_days(
        self, clause: Node | None, looks_out: bool, earliest: int = 0, is_request: bool = False
    ) -> ChosenDays:
        """As `days`, with the later days too. Only a request may name one of those by its date."""
        calendar, edge = self.scope.calendar, self.ward.period.length
        judged = calendar.in_reach if looks_out else range(earliest, edge)
        if clause is None:
            return ChosenDays(tuple(judged), tuple(range(judged.stop, max(calendar.every) + 1)))
        chosen = self.scope.members(clause.children[0], "day")
        named = tuple(sorted(day for day in chosen.named if day >= edge))
        if not is_request:
            self._refuse_later_dates(clause.children[0], bool(named))
        past = {day for day in chosen.named if day < earliest}
        if past and self.ward.period.since < 0:  # a `let` may keep a past date for another rule
            past &= {calendar.date(node) for node in clause.walk() if node.kind == "date"}
        if past and not looks_out:
            raise calendar.outside(clause.children[0])
        days = sorted(chosen.items)
        later = tuple(day for day in days if day >= judged.stop)
        return ChosenDays(tuple(day for day in days if day in judged), later, named)

    def _refuse_later_dates(self, days: Node, names_one: bool) -> None:
        """Raise if a set holds a date after the period. It `names_one` also through a `let`."""
        calendar = self.scope.calendar
        ends = {end for node in days.walk() if node.kind == "range" for end in node.children}
        ends.update(part for node in days.walk() if node.kind in STEPS for part in node.walk())
        later = (node for node in days.walk() if node not in ends and calendar.is_later(node))
        if wrong := next(later, days if names_one else None):
            hint = "correct the day, or remove it: only 'assign' and 'avoid' may name a later one"
            raise calendar.outside(wrong, hint)

    def pattern(self, node: Node) -> Pattern:
        sets = self.scope.each((step.children[0] for step in node.children), "shift")
        pattern: list[Shifts] = []
        for step, shifts in zip(node.children, sets, strict=True):
            repeat = step.child("NUMBER")
            times = repeat.number() if repeat else 1
            if not 1 <= times <= MAX_DAYS - len(pattern):
                message = f"a shift cannot be repeated {times} times"
                hint = f"patterns have 1 to {MAX_DAYS} days"
                raise mistake("bad-number", message, step.span, hint)
            pattern += [shifts.items] * times
        return tuple(pattern)

    def matches(self, node: Node) -> Part:
        """A pattern, with its own `for` and `on` if it is in parentheses with them."""
        if node.kind == "pattern":
            return Part(self.pattern(node))
        chosen = (self.chosen_days(each, True) for each in node.children[1:] if _is_on(each))
        days = [frozenset(judged + later) for judged, later, _ in chosen]
        nurses = [frozenset(self.nurses(each)) for each in node.children[1:] if not _is_on(each)]
        return Part(
            self.pattern(node.children[0]),
            days=frozenset.intersection(*days) if days else None,
            nurses=frozenset.intersection(*nurses) if nurses else None,
        )

    def number_attribute(self, node: Node, nurses: Iterable[str]) -> str:
        """The name of an attribute that all of these nurses have."""
        name = self._numbers.get(node.name()) or node.name()
        self.scope.used.add(name)
        named = self.ward.nurse_named
        if lacking := [nurse for nurse in nurses if name not in named[nurse].numbers]:
            whom = listing(lacking) if name in self.numbers else "any nurse"
            message = f"there is no number called '{name}' for {whom}"
            hint = f"add it under 'nurses', as in '{lacking[0]}: {{{name}: 1}}', or use 'for'"
            raise mistake("missing-attribute", message, node.span, hint)
        return name


def _is_on(clause: Node) -> bool:
    return clause.kind == "on_clause"
