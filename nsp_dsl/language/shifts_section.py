"""The `shifts` of a ward file."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from nsp_dsl.language.yaml_values import Value, claim
from nsp_dsl.ward.clock import DAY, merged, on_day, parse_hours, parse_times
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake, too_large
from nsp_dsl.ward.limits import MAX_SHIFTS
from nsp_dsl.ward.model import OFF, Shift
from nsp_dsl.ward.names import Lookup, suggest
from nsp_dsl.ward.rules import Times

KEYS = (
    *("name", "time", "hours", "leave", "on_request", "aliases", "continues"),
    *("beside", "on_call", "needs_post"),
)
_BUILT_IN = ("work", "free", "any")


def read_shifts(value: Value) -> list[Shift]:
    """The shifts in order; among them `off`, if the ward gives it a name or aliases."""
    shifts = []
    names: dict[str, Span] = {}
    links: dict[tuple[str, str], Value] = {}  # read last, since they may name later shifts
    entries = list(value.named("shifts, as in [D, N] or 'D: {name: Day}'"))
    if len(entries) > MAX_SHIFTS:
        raise too_large("shifts", MAX_SHIFTS, value.span, "split the ward")
    for key, details in entries:
        shift = Shift(key.name(), key.span)
        with value.findings.attempt():
            _claim(names, key)
            keys = ("name", "aliases") if shift.code == OFF else KEYS
            fields = details.fields(keys, _details_for(details)) if details else {}
            for field, item in fields.items():
                with value.findings.attempt():
                    if field in ("continues", "beside"):
                        links[shift.code, field] = item
                    else:
                        shift = replace(shift, **_field(field, item, names))
            if shift.leave and shift.on_call:
                message = f"{shift.code} cannot be both leave and standby"
                raise mistake("bad-value", message, fields["on_call"].span, "keep one of the two")
        shifts.append(shift)
    if all(shift.code == OFF for shift in shifts):
        raise mistake("bad-value", "the ward has no shifts", value.span, "write some, as in [D, N]")
    for index, shift in enumerate(shifts):
        if halves := links.get((shift.code, "continues")):
            shifts[index] = replace(shift, continues=_first_halves(halves, shift, shifts))
        if partners := links.get((shift.code, "beside")):
            shifts[index] = replace(shifts[index], beside=_partners(partners, shift, shifts))
    return shifts


def _details_for(value: Value) -> str:
    """Say what was expected. Times that stand alone are shown with their key."""
    if value.is_list or (value.is_text and parse_times(value.text())):
        times = "[07:00-11:00, 16:00-20:00]" if value.is_list else value.text()
        return f"details, as in {{time: {times}}}"
    return "details, as in {name: Day}"


def shifts_named(value: Value, shifts: Sequence[Shift]) -> tuple[str, ...]:
    """Read a list of shifts. It may hold `off`, and `work` for all that are work."""
    names = {name: each.code for each in shifts for name in (each.code, *each.aliases)}
    codes = []
    for item in value.items():
        code = item.one_of({**names, "work": "work", OFF: OFF}, "shift")
        codes += [each.code for each in shifts if each.is_work] if code == "work" else [code]
    return tuple(dict.fromkeys(codes))


def _partners(value: Value, shift: Shift, shifts: list[Shift]) -> tuple[str, ...]:
    """Any shift may stand alone, so `off` adds nothing here."""
    with value.findings.attempt():
        codes = shifts_named(value, shifts)
        if codes == (shift.code,):
            message = f"{shift.code} cannot be worked beside itself"
            raise mistake("bad-value", message, value.span, "name the other shifts of that day")
        return tuple(code for code in codes if code not in (shift.code, OFF))
    return ()


def _claim(names: dict[str, Span], value: Value, *reserved: str) -> str:
    if value.name() in (*_BUILT_IN, *reserved):
        message = f"'{value.name()}' already has a meaning in rules"
        raise mistake("reserved-name", message, value.span, "choose another name")
    claim(names, value)
    return value.name()


def _field(field: str, value: Value, names: dict[str, Span]) -> dict[str, Any]:
    match field:
        case "name":
            return {"name": value.name()}
        case "time":
            pieces = _stretches(value)
            whole = pieces[0][0], pieces[-1][1]
            return {"time": whole, "pieces": pieces if len(pieces) > 1 else ()}
        case "hours":
            return {"paid_minutes": _hours(value)}
        case "aliases":
            return {"aliases": tuple(_claim(names, alias, OFF) for alias in value.items())}
    return {field: value.flag()}


def _stretches(value: Value) -> tuple[Times, ...]:
    """Read one stretch of the clock, or those of a split shift: a list, or a text with commas."""
    found: list[Times] = []
    for item in value.items() or [value]:
        for text in re.split("[,、，]", item.text("a time")):
            times = parse_times(text)
            if times is None:
                hint = "write them as in 08:30-17:00"
                if len(re.findall(r"\d:\d\d", text)) > 2:
                    hint = "list a split shift's stretches, as in [07:00-11:00, 16:00-20:00]"
                raise item.wrong("a start and an end", hint)
            if found and times[0] < DAY <= found[-1][1]:  # the one before it ran past midnight
                times = on_day(times, 1)
            if found and times[0] < found[-1][1]:
                message = f"{text.strip()} starts before the end of the time before it"
                hint = "write the times in order, and one on the next morning as in 28:00-31:00"
                raise mistake("bad-value", message, item.span, hint)
            found.append(times)
    return merged(found)


def _first_halves(value: Value, second: Shift, shifts: list[Shift]) -> tuple[str, ...]:
    lookup = Lookup({name: each.code for each in shifts for name in (each.code, *each.aliases)})
    codes = []
    for item in value.items():
        with value.findings.attempt():
            code = lookup.get(item.name())
            if code is None or code == second.code:
                message = f"there is no other shift called '{item.name()}'"
                others = [each.code for each in shifts if each is not second]
                hint = suggest(item.name(), others, "shifts")
                raise mistake("unknown-name", message, item.span, hint)
            codes.append(code)
    return tuple(codes)


def _hours(value: Value) -> int:
    minutes = parse_hours(value.text("hours"))
    if minutes is None or minutes > 2 * DAY:
        raise value.wrong("up to 48 hours, in whole minutes", "write them as in 8, 7.5 or 7h20m")
    return minutes
