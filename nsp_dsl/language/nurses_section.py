"""The `nurses` of a ward file."""

import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any
from unicodedata import normalize

from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.staff import read_staff
from nsp_dsl.language.hints.keys import attribute_hint, nurse_date_meant
from nsp_dsl.language.period_section import read_date
from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.errors import mistake, too_large
from nsp_dsl.ward.limits import MAX_NURSES
from nsp_dsl.ward.model import Nurse
from nsp_dsl.ward.names import Lookup, closest, loosely, suggest
from nsp_dsl.ward.period import Period, parse_date
from nsp_dsl.ward.rules import exact
from nsp_dsl.ward.slips import slip_for

_KEYS = ("groups", "from", "until", "mentor")
_RESERVED = {"all": "every nurse", "nobody": "no nurse"}


def read_nurses(value: Value, period: Period, folder: Path, encoding: str | None) -> list[Nurse]:
    if value.is_text and "." in value.text():
        words = re.findall(r"\w+", value.source.text)
        sheets = read_sheets(folder / value.name(), value.span, encoding=encoding, names=words)
        return read_staff(sheets, period, value.span, value.findings, words)
    entries = list(value.named("nurses, as in [Sato, Ito] or 'Sato: [senior]'"))
    if len(entries) > MAX_NURSES:
        raise too_large("nurses", MAX_NURSES, value.span, "split the ward")
    if not entries:
        hint = "write some, as in [Sato, Ito]"
        raise mistake("bad-value", "the ward has no nurses", value.span, hint)
    names = {key.name(): key for key, _ in entries}
    lookup = Lookup({name: name for name in names})
    nurses = []
    for key, details in entries:
        nurse = Nurse(key.name(), key.span)
        with value.findings.attempt():
            _refuse_reserved(key)
        if details is not None and details.is_mapping:
            seen: dict[str, Value] = {}
            for field, item in details.entries("details"):
                with value.findings.attempt():
                    _refuse_repeat(field, seen)
                    nurse = replace(nurse, **_field(field, item, nurse, names, lookup))
        elif details is not None:
            with value.findings.attempt():
                nurse = replace(nurse, groups=_groups(details, names))
        if nurse.first > nurse.last:
            message = f"{nurse.name} leaves before joining"
            value.findings.error("bad-range", message, key.span, "check both dates")
        nurses.append(nurse)
    return nurses


def _refuse_repeat(key: Value, seen: dict[str, Value]) -> None:
    """`groups` and `Groups` are one key, so the second would replace the first unseen."""
    name = loosely(key.name())
    if name in _KEYS and (earlier := seen.setdefault(name, key)) is not key:
        message = f"'{name}' appears twice"
        raise mistake("duplicate-name", message, key.span, "remove one", earlier.span)


def _field(
    key: Value, value: Value, nurse: Nurse, names: dict[str, Value], lookup: Lookup
) -> dict[str, Any]:
    match field := loosely(key.name()) if loosely(key.name()) in _KEYS else key.name():
        case "from":
            return {"first": read_date(value)}
        case "until":
            return {"last": read_date(value)}
        case "groups":
            return {"groups": _groups(value, names)}
    # Any other key is an attribute, unless it looks like a slip.
    match = slip_for(field, _KEYS) if closest(field, _KEYS, cutoff=0.8) else None
    if value.is_text and parse_date(value.text()) and not lookup.get(value.text()):
        match = match or nurse_date_meant(field)
    if field != "mentor" and match:
        raise mistake(
            "unknown-key", f"'{field}' is not a key here", key.span, f"did you mean '{match}'?"
        )
    expected = f"a number or a nurse for the attribute '{field}'"
    if value.is_list:
        raise value.wrong(expected, attribute_hint(field))
    text = value.name(expected)
    others = [name for name in names if name != nurse.name]
    found: dict[str, Any] = {}
    # Nurses may have numbers for names, so both readings are kept.
    if (other := lookup.get(text)) not in (None, nurse.name):
        found["links"] = {**nurse.links, field: other}
    if field != "mentor" and re.fullmatch(
        r"\d{1,9}(\.\d{1,3})?", number := normalize("NFKC", text)
    ):
        found["numbers"] = {**nurse.numbers, field: exact(Fraction(number))}
    if found:
        return found
    if field == "mentor" or slip_for(text, others):
        message = f"there is no other nurse called '{text}'"
        raise mistake("unknown-name", message, value.span, suggest(text, others, "other nurses"))
    raise value.wrong(expected, attribute_hint(field))


def _groups(value: Value, names: dict[str, Value]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_group(item, names) for item in value.items()))


def _group(value: Value, nurses: dict[str, Value]) -> str:
    name = value.name("a group")
    _refuse_reserved(value)
    if "," in name:
        raise value.wrong("one group", f"put several in brackets: [{name}]")
    if name in nurses:
        message = f"'{name}' is both a group and a nurse"
        raise mistake("duplicate-name", message, value.span, "rename one", nurses[name].span)
    return name


def _refuse_reserved(value: Value) -> None:
    if value.name() in _RESERVED:
        message = f"'{value.name()}' already means {_RESERVED[value.name()]}"
        raise mistake("reserved-name", message, value.span, "choose another name")
