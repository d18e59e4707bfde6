"""The wording of a hint that can be applied as it stands, as the editor's quick fix does."""

import re
from collections.abc import Sequence

_SEVERAL = "write these lines in its place: "


def offer(lines: Sequence[str]) -> str:
    if len(lines) == 1:
        return f"did you mean '{lines[0]}'?"
    return _SEVERAL + " and ".join(f"'{line}'" for line in lines)


def offered(hint: str) -> list[str]:
    """The lines that a hint puts in place of what its diagnostic marks; none if it only advises."""
    if hint.startswith(_SEVERAL):
        return hint.removeprefix(_SEVERAL)[1:-1].split("' and '")
    match = re.match(r"did you mean '(.+)'\?", hint)
    return [match[1]] if match else []
