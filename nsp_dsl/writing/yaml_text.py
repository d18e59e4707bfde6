"""Spells the values and lines of a ward file's YAML sections."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from unicodedata import east_asian_width

from nsp_dsl.ward.clock import HOUR, spell_hours, spell_times
from nsp_dsl.ward.layout import StatedLayout
from nsp_dsl.ward.model import Shift

_SPECIAL = {"null", "true", "false", "yes", "no", "on", "off"}


def scalar(text: str) -> str:
    """Spell a text, with quotes wherever some YAML reader could take it for something else."""
    if re.fullmatch(r"[^\W\d]([\w .()/-]*[\w)])?", text) and text.lower() not in _SPECIAL:
        return text
    return json.dumps(text, ensure_ascii=False)


def flow_list(texts: Iterable[str]) -> str:
    return f"[{', '.join(map(scalar, texts))}]"


def history_lines(histories: Mapping[str, Sequence[str]]) -> list[str]:
    """Spell the entries of `history:` in columns, or as lists if bare codes could be misread."""
    codes = {code for history in histories.values() for code in history}
    keys = {name: f"{scalar(name)}:" for name in histories}
    are_words = all(re.fullmatch(r"\w+", code) for code in codes)
    if not are_words or any(len(history) < 2 for history in histories.values()):
        return [f"  {keys[name]} {flow_list(history)}" for name, history in histories.items()]
    key_width = max(map(text_width, keys.values()), default=0)
    code_width = max(map(text_width, codes), default=0)
    lines = []
    for name, history in histories.items():
        cells = " ".join(_padded(code, code_width) for code in history)
        lines.append(f"  {_padded(keys[name], key_width)} {cells}".rstrip())
    return lines


def layout_section(layout: StatedLayout) -> list[str]:
    """Spell `layout:`, or nothing if nothing is stated."""
    texts = {
        "sheet": layout.sheet,
        "days": layout.days,
        "names": layout.names,
        "shifts": layout.shifts,
        "encoding": layout.encoding,
    }
    entries = [f"  {key}: {scalar(str(text))}" for key, text in texts.items() if text]
    if layout.skip:
        entries.append(f"  skip: {flow_list(layout.skip)}")
    return ["layout:", *entries] if entries else []


def text_width(text: str) -> int:
    """Count the columns that a text takes on screen, where East Asian characters take two."""
    return sum(2 if east_asian_width(char) in ("W", "F") else 1 for char in text)


def _padded(text: str, width: int) -> str:
    return text + " " * (width - text_width(text))


def shift_line(shift: Shift) -> str:
    """Spell one entry of `shifts:`."""
    details = []
    if shift.name and shift.name != shift.code:
        details.append(f"name: {scalar(shift.name)}")
    if shift.pieces:
        details.append(f"time: [{', '.join(map(spell_times, shift.pieces))}]")
    elif shift.time:
        details.append(f"time: {spell_times(shift.time)}")
    if (paid := shift.paid_minutes) is not None:
        hours = f"{paid / HOUR:g}" if paid % 15 == 0 else spell_hours(paid)
        details.append(f"hours: {hours}")
    if shift.leave:
        details.append("leave: true")
    if shift.on_request:
        details.append("on_request: true")
    if shift.on_call:
        details.append("on_call: true")
    if shift.needs_post:
        details.append("needs_post: true")
    if shift.beside:
        details.append(f"beside: {flow_list(shift.beside)}")
    if shift.aliases:
        details.append(f"aliases: {flow_list(shift.aliases)}")
    return f"  {scalar(shift.code)}: {{{', '.join(details)}}}"
