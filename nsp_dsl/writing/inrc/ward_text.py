"""A ward file in the making, whose lines remember where in an instance they come from."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.formats.text import Source
from nsp_dsl.language.ward_file import parse_ward
from nsp_dsl.ward.day_spelling import DaySpeller
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import InputError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.rules import Rule, Soft
from nsp_dsl.ward.spelling import quote, spell_soft
from nsp_dsl.writing.imported.groups import NURSE_KEYWORDS
from nsp_dsl.writing.periods import period_text
from nsp_dsl.writing.yaml_text import scalar

_GENERATED = "<import>"  # stands for the file of this text


class Stiffening(NamedTuple):
    """The flags of `nsp import` that change the problem."""

    harden: int | None = None
    slack: int | None = None


class Wish(NamedTuple):
    span: Span
    statement: str  # such as "avoid N"
    nurse: str
    day: int
    weight: int


class WardText:
    def __init__(
        self, files: Sequence[str], name: str, period: Period, stiffening: Stiffening
    ) -> None:
        self._files, self._stiffening, self._days = tuple(files), stiffening, DaySpeller(period)
        self._lines: list[str] = []
        self._origins: list[Span | None] = []
        self.warnings: tuple[Diagnostic, ...] = ()
        names = (scalar(Path(file).name) for file in files)
        flags = (f"--{flag} {to}" for flag, to in stiffening._asdict().items() if to is not None)
        self.add(" ".join(["# From: nsp import", *names, *flags]))
        self.add(f"name: {scalar(name)}")
        self.add(f"period: {period_text(period)}")

    def __str__(self) -> str:
        return "\n".join(self._lines) + "\n"

    def add(self, line: str, origin: Span | None = None) -> None:
        self._lines.append(line)
        self._origins.append(origin)

    def section(self, key: str) -> None:
        self.add("")
        self.add(key)

    def heading(self, title: str) -> None:
        """Start a group of rules."""
        if self._lines[-1] != "rules: |":
            self.add("")
        self.add(f"  # {title}")

    def rule(
        self, origin: Span, statement: str, who: str = "", on: str = "", soft: Soft | None = None
    ) -> None:
        clauses = (f" {word} {names}" for word, names in (("for", who), ("on", on)) if names)
        self.add(f"  {statement}{''.join(clauses)}{spell_soft(soft)}", origin)

    def soft(self, weight: int, units: int = 1) -> Soft | None:
        """The price of a rule, whose each violation stands for so many `units` of this weight."""
        harden = self._stiffening.harden
        return None if harden is not None and weight >= harden else Soft(weight * units)

    def soft_staffing(self, weight: int, up_to: int | None) -> Soft | None:
        limits = [limit for limit in (up_to, self._stiffening.slack) if limit is not None]
        if 0 in limits or self.soft(weight) is None:
            return None
        return Soft(weight, min(limits, default=None))

    def days(self, days: Iterable[int]) -> str:
        return self._days.days(list(days))

    def wishes(self, wishes: Iterable[Wish]) -> None:
        """Write a rule for each of a nurse's kinds of wish. One made twice has both weights."""
        summed: dict[tuple[str, str, int], Wish] = {}
        for wish in (each for each in wishes if each.weight):
            key = (wish.nurse, wish.statement, wish.day)
            earlier = summed.get(key, wish._replace(weight=0))
            summed[key] = earlier._replace(weight=earlier.weight + wish.weight)
        alike: dict[tuple[str, str, int], list[Wish]] = defaultdict(list)
        for wish in summed.values():
            alike[wish.nurse, wish.statement, wish.weight].append(wish)
        if alike:
            self.heading("Requests")
        for (nurse, statement, weight), own in alike.items():
            days = self.days(wish.day for wish in own)
            self.rule(own[0].span, statement, quote(nurse), days, self.soft(weight))

    def ward(self, more_rules: Sequence[Span] = ()) -> Ward:
        """Read the text. Rules and messages cite the instance's files, since only those exist."""
        try:
            source = Source(_GENERATED, str(self))
            ward = parse_ward(source, Path(self._files[0]).parent, more_rules)
        except InputError as error:
            raise InputError(map(self._cited, error.diagnostics)) from None

        def cited(rule: Rule) -> Rule:
            return replace(rule, span=self._origin(rule.span))

        return replace(
            ward,
            shifts=tuple(replace(each, span=self._origin(each.span)) for each in ward.shifts),
            nurses=tuple(replace(each, span=self._origin(each.span)) for each in ward.nurses),
            rules=tuple(map(cited, ward.rules)),
            outlook=ward.outlook.mapped(cited),
            unused=tuple(name for name in ward.unused if name.span.file != _GENERATED),
            warnings=(*self.warnings, *map(self._cited, ward.warnings)),
            files=self._files,
        )

    def _origin(self, span: Span) -> Span:
        if span.file != _GENERATED:
            return span
        origin = self._origins[span.line - 1] if 0 < span.line <= len(self._origins) else None
        return origin or Span(self._files[0])

    def _cited(self, found: Diagnostic) -> Diagnostic:
        related = tuple(map(self._origin, found.related))
        return replace(found, span=self._origin(found.span), related=related)


class Names:
    """Makes up names for groups and counters, which differ from each other and from those taken."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {name.casefold() for name in (*taken, *NURSE_KEYWORDS)}

    def new(self, wanted: str, kind: str) -> str:
        """A word that needs no quotes, such as `contract_75_time` for "75 time"."""
        name = re.sub(r"\W+", "_", wanted)
        if quote(name) != name:
            name = f"{kind}_{name}"
        while name.casefold() in self._taken:
            name += "_"
        self._taken.add(name.casefold())
        return name


def any_of(codes: Sequence[str]) -> str:
    """Spell a step of a pattern."""
    listed = "|".join(map(quote, codes))
    return f"({listed})" if len(codes) > 1 else listed


def bands(least: int, most: int) -> list[str]:
    """Spell two limits as one band; or as two, if nothing lies within both."""
    if least > most:
        return [f"at least {least}", f"at most {most}"]
    return [f"{least}..{most}" if least else f"at most {most}"]
