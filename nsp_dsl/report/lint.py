"""What `lint` prints."""

from collections.abc import Sequence

from rich.console import Console
from rich.text import Text

from nsp_dsl.report.console import printable
from nsp_dsl.report.diagnostics import grouped, is_cut_short, print_all
from nsp_dsl.report.table import print_table
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.results import Capacity
from nsp_dsl.ward.words import day_words

_HEADS = (
    "Group",
    "Shift",
    "Nurses",
    "Wanted",
    "Required",
    "Supply",
    "Spare",
    "Tightest day",
    "Missing",
)


def print_findings(console: Console, found: Sequence[Diagnostic], in_full: bool = False) -> None:
    print_all(console, found, in_full)
    if not in_full and any(map(is_cut_short, grouped(found))):
        console.print("--all shows each of these in full.")
    errors = sum(each.severity == "error" for each in found)
    if found:
        console.print(f"{counted(errors, 'error')}, {counted(len(found) - errors, 'warning')}.")
    else:
        console.print("No mistakes found.")


def print_capacity(console: Console, ward: Ward, rows: Sequence[Capacity]) -> None:
    console.print(Text.assemble((printable(ward.name), "bold"), f"  shifts in {ward.period}\n"))
    print_table(
        console,
        [_HEADS, *map(_cells, rows)],
        (0, 1, 7),
        ["red" * bool(row.missing) for row in rows],
    )
    console.print(
        "\nWanted: the staffing bands' minimums. Required: the hard part of that.\n"
        "Supply: the nurses' own hard rules allow no more, even if they work nothing else.\n"
        "Missing: the fewest more nurses for the period and its tightest day, if each can give\n"
        "as much as any does now.\n"
    )


def _cells(row: Capacity) -> tuple[str, ...]:
    numbers = (row.nurses, row.wanted, row.required, row.supply, f"{row.supply - row.wanted:+}")
    tightest = f"{day_words(row.tightest_day)} {row.spare_that_day:+}"
    return (row.group, row.shifts, *map(str, numbers), tightest, str(row.missing or ""))
