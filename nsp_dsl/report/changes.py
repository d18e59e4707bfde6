"""The cells in which a roster differs from the posted one."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from rich.console import Console
from rich.text import Text

from nsp_dsl.report.labels import day_label, say
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Change


def print_changes(console: Console, ward: Ward, changes: Sequence[Change], title: str = "") -> None:
    console.print(Text(title or say(ward, "Changes: {count}", count=len(changes)), "bold"))
    # Most code pages of Windows, which redirected output is written in, have no arrow.
    arrow = "→" if "→".encode(console.encoding, "ignore") else "->"
    for name, own in groupby(changes, key=lambda change: change.nurse):
        steps = (f"{day_label(ward, each.day)} {each.old} {arrow} {each.new}" for each in own)
        console.print(f"  {name}: {', '.join(steps)}")
    console.print()


def changes_json(changes: Iterable[Change]) -> list[dict[str, str]]:
    return [
        {"nurse": change.nurse, "day": str(change.day), "from": change.old, "to": change.new}
        for change in changes
    ]
