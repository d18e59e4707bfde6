"""The small keys of a ward file."""

import re
from dataclasses import replace
from fractions import Fraction
from unicodedata import normalize
from zoneinfo import available_timezones

from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.names import Lookup, closest
from nsp_dsl.ward.rules import exact

LANGUAGES = ("en", "ja")


def read_blank(value: Value, ward: Ward) -> str:
    return value.one_of(ward.code_for, "shift")


def read_language(value: Value) -> str:
    return value.one_of({each: each for each in LANGUAGES}, "language")


def read_timezone(value: Value) -> str:
    zones = available_timezones()
    zone = Lookup({each: each for each in zones}).get(value.name())
    if zone is None:
        match = closest(value.name(), sorted(zones))
        hint = f"did you mean '{match}'?" if match else "write one such as Asia/Tokyo"
        raise mistake("unknown-name", f"there is no time zone '{value.name()}'", value.span, hint)
    return zone


def read_carried(value: Value, nurses: list[Nurse]) -> list[Nurse]:
    """Counters' totals so far, which stand in place of the nurses' attributes."""
    named = {nurse.name: nurse for nurse in nurses}
    seen: set[str] = set()
    for key, totals in value.entries("each nurse's totals, as in 'Sato: {nights: 12}'"):
        with value.findings.attempt():
            nurse = named[key.one_of({name: name for name in named}, "nurse")]
            if nurse.name in seen:
                message = f"{nurse.name} appears twice"
                raise mistake("duplicate-name", message, key.span, "remove one")
            seen.add(nurse.name)
            numbers = {name.name(): _total(total) for name, total in totals.entries("totals")}
            attributes = Lookup({name: name for name in nurse.numbers})
            replaced = {attributes.get(name) for name in numbers}
            kept = {name: value for name, value in nurse.numbers.items() if name not in replaced}
            named[nurse.name] = replace(nurse, numbers={**kept, **numbers}, carried_span=key.span)
    return list(named.values())


def _total(value: Value) -> int | Fraction:
    """Hours such as 22/3 are written as fractions, so that nothing is lost to rounding."""
    text = normalize("NFKC", value.text("a number"))
    if not re.fullmatch(r"-?\d{1,9}(\.\d{1,3}|/[1-9]\d{0,5})?", text):
        raise value.wrong("a number")
    return exact(Fraction(text))
