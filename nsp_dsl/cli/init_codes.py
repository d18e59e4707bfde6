"""Settles what a roster's codes mean for `nsp init --from`: by flags, and by asking in doubt."""

from argparse import Namespace
from collections.abc import Callable
from typing import TypeVar, get_args

from nsp_dsl.cli.printing import print_note
from nsp_dsl.cli.questions import ask, can_ask
from nsp_dsl.formats.roster_table import RosterTable
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.period import Period
from nsp_dsl.writing.draft.codes import (
    Codes,
    Legend,
    Role,
    classify,
    code_list,
    codes_named,
    days_off,
)
from nsp_dsl.writing.draft.nights import Nights, find_nights
from nsp_dsl.writing.draft.past import PastRoster, first_blank

T = TypeVar("T")
CODE_FLAGS = ("blank", "off", "leave", "work", "night")
_ROLES: tuple[Role, ...] = get_args(Role)


def settle_blank(arguments: Namespace, table: RosterTable, period: Period) -> str | None:
    """Give the code that an empty cell means, if the user says."""
    blank: str | None = arguments.blank
    if blank is None and can_ask(arguments) and (cell := first_blank(table, period)):
        return (
            ask(f"What does an empty cell, such as {cell.short}, mean? Type off, or a code:")
            or None
        )
    return blank


def settle_codes(arguments: Namespace, past: PastRoster, legend: Legend) -> tuple[Codes, Nights]:
    night_shifts = None if arguments.night is None else _nights_named(past, arguments.night)
    stated = _stated_roles(arguments, past, night_shifts or [])
    is_asking = can_ask(arguments)

    if is_asking and not days_off(past, legend, stated):
        question = f"The codes, with their cells, are {code_list(past)}. Which is the day off?"
        named = _ask_for(question, lambda text: codes_named(past, [text], "--off"))
        stated |= dict.fromkeys(named or (), "off")
    codes = classify(past, legend, stated)
    if is_asking and codes.doubts:
        for code, (role, evidence) in codes.doubts.items():
            question = f"Is {code} work, leave or off? ({evidence.capitalize()}.) [{role}]"
            stated[code] = _ask_for(question, _role_named) or role
        codes = classify(past, legend, stated)

    planned = past.with_day_off(codes.off)
    nights = find_nights(planned, codes, legend, night_shifts)
    if is_asking and nights.doubt:
        likely = ", ".join(nights.shifts) or "none"
        question = f"Which of {', '.join(codes.work)} is the night shift? [{likely}]"
        named = _ask_for(question, lambda text: _working(_nights_named(past, [text]), codes))
        nights = find_nights(planned, codes, legend, nights.shifts if named is None else named)
    return codes, nights


def _stated_roles(arguments: Namespace, past: PastRoster, nights: list[str]) -> dict[str, Role]:
    stated: dict[str, Role] = dict.fromkeys(nights, "work")
    for role in _ROLES:
        texts = getattr(arguments, role) or []
        if role == "off" and OFF in past.codes:
            # A script may name the ward's code every month, though this sheet has only "off".
            present = set(map(loosely, past.codes))
            texts = [text for text in texts if "," in text or loosely(text) in present]
        for code in codes_named(past, texts, f"--{role}"):
            if stated.setdefault(code, role) != role or (code == OFF and role != "off"):
                message = (
                    f"'{code}' cannot be both {role} and {'off' if code == OFF else stated[code]}"
                )
                raise mistake(
                    "wrong-call", message, Span(f"--{role}"), "give each code one meaning"
                )
    return stated


def _nights_named(past: PastRoster, texts: list[str]) -> list[str]:
    return codes_named(past, (text for text in texts if loosely(text) != "none"), "--night")


def _working(named: list[str], codes: Codes) -> list[str]:
    if others := [code for code in named if code not in codes.work]:
        raise mistake("bad-value", f"{others[0]} is no working shift", Span("--night"))
    return named


def _role_named(text: str) -> Role:
    for role in _ROLES:
        if role.startswith(loosely(text)):
            return role
    raise mistake("bad-value", "type work, leave or off", Span(""))


def _ask_for(question: str, read: Callable[[str], T]) -> T | None:
    """Ask until the answer can be read. An empty one is None."""
    while answer := ask(question):
        try:
            return read(answer)
        except InputError as error:
            print_note(f"Not understood: {error.diagnostics[0].message}.")
    return None
