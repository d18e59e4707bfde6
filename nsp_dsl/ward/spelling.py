"""The parts of a rule as the rule language writes them."""

import re
from collections.abc import Callable, Iterable
from itertools import groupby

from nsp_dsl.ward.clock import HOUR, spell_hours
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.rules import Band, Number, Pattern, Shifts, Soft
from nsp_dsl.ward.shift_names import Choice, ShiftName, choices_in

# Words that a name can be mistaken for. A test holds this to the grammar.
KEYWORDS = frozenset(
    """after at count during exactly except for hours ignoring in longer not on once per priority
    relative require soft squared staff starting then up with within""".split()  # noqa: SIM905
)


def quote(name: str) -> str:
    if re.fullmatch(r"[^\W\d]\w*", name) and name not in KEYWORDS:
        return name
    return quoted(name)


def quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def spell_names(names: Iterable[str]) -> str:
    return ", ".join(map(quote, names))


def spell_number(number: Number) -> str:
    return str(number) if number.denominator == 1 else f"{float(number):.10g}"


def spell_band(band: Band, spell: Callable[[Number], str] = spell_number) -> str:
    low, high = band.low, band.high
    if high is None:
        return f"at least {spell(low or 0)}"
    if low == high:
        return f"exactly {spell(high)}"
    return f"{spell(low)}..{spell(high)}" if low else f"at most {spell(high)}"


def spell_soft(soft: Soft | None, unit: int = HOUR) -> str:
    """With a space before it, unless it is empty. `unit` is that of an `hours` rule."""
    if soft is None:
        return ""
    words = {
        " soft": True,
        f" {soft.weight}": soft.weight != 1,
        f" per {spell_hours(unit)}": unit != HOUR,
        f" {soft.curve}": soft.curve != "linear",
        f" up to {soft.up_to}": soft.up_to is not None,
        f" priority {soft.priority}": soft.priority != 1,
    }
    return "".join(word for word, wanted in words.items() if wanted)


class ShiftSpeller:
    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self._spelt: dict[Shifts, str] = {ward.every: "any", frozenset(): "(not any)"}
        if len(ward.work) > 1:
            self._spelt[ward.work] = "work"
        if ward.every - ward.work != {OFF}:
            self._spelt.setdefault(ward.every - ward.work, "free")
        self._named = dict(self._spelt)

    def shifts(self, shifts: Shifts) -> str:
        """In a form that can be a step of a pattern."""
        if shifts not in self._spelt:
            every, work = self._ward.every, self._ward.work
            forms = [self._listed(shifts)]
            if len(shifts) > 2:
                forms.append(f"(not {self._listed(every - shifts)})")
            if len(shifts) > 2 and shifts < work:
                forms.append(f"(work except {self._listed(work - shifts)})")
            self._spelt[shifts] = min(forms, key=len)
        return self._spelt[shifts]

    def alone(self, shifts: Shifts) -> str:
        """In a form for a set that stands by itself."""
        spelt = self.shifts(shifts)
        return spelt[1:-1] if spelt.startswith("(") else spelt

    def pattern(self, pattern: Pattern) -> str:
        words = []
        for shifts, same in groupby(pattern):
            word, times = self.shifts(shifts), len(list(same))
            words += [f"{word}{{{times}}}"] if times > 2 else [word] * times
        return self.alone(pattern[0]) if len(pattern) == 1 else " ".join(words)

    def _listed(self, shifts: Shifts) -> str:
        if shifts in self._named:
            return self._named[shifts]
        if not self._ward.combinations:
            codes = [quote(code) for code in self._ward.codes if code in shifts]
        else:
            codes = list(map(_spell_choice, choices_in(shifts, self._ward)))
        return codes[0] if len(codes) == 1 else f"({'|'.join(codes)})"


def _spell_choice(choice: Choice) -> str:
    def spell(name: ShiftName) -> str:
        return f"{quote(name.shifts)} as {quote(name.post)}" if name.post else quote(name.shifts)

    if choice.without:
        return f"({spell(choice.name)} except {'|'.join(map(spell, choice.without))})"
    return f"({spell(choice.name)})" if choice.name.post else spell(choice.name)
