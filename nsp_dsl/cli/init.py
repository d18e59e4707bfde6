"""`nsp init`."""

from argparse import Namespace
from datetime import date
from pathlib import Path

from nsp_dsl.cli.arguments.layout import LAYOUT_FLAGS
from nsp_dsl.cli.init_codes import CODE_FLAGS, settle_blank, settle_codes
from nsp_dsl.cli.init_sheet import find_roster
from nsp_dsl.cli.outputs import check_new_output, report_written, write_whole
from nsp_dsl.cli.status import Exit
from nsp_dsl.language.period_section import parse_period
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.period import Period, month_period
from nsp_dsl.writing.draft.codes import Legend
from nsp_dsl.writing.draft.past import read_past
from nsp_dsl.writing.draft.text import Draft
from nsp_dsl.writing.periods import next_period, period_text
from nsp_dsl.writing.readable import require_readable

_TEMPLATES = Path(__file__).parent.parent / "templates"


def run(arguments: Namespace) -> int:
    output = arguments.output or arguments.path or Path("ward.yaml")
    check_new_output(output, (".yaml", ".yml"), [], arguments.force)
    period = parse_period(arguments.period, Span("--period")) if arguments.period else None
    if arguments.roster:
        text, notes = _drafted(arguments, period)
    else:
        _refuse_roster_flags(arguments)
        text, notes = _template(arguments.template or "two-shift", period), []
    write_whole(output, text)
    notes.append(f"Edit it, then: nsp lint {output}; nsp solve {output} -o roster.xlsx")
    report_written(output, notes, arguments.json)
    return Exit.SUCCESS


def _drafted(arguments: Namespace, period: Period | None) -> tuple[str, list[str]]:
    """Give the ward's text, and notes on how the roster was understood."""
    found = find_roster(arguments, period)
    blank, legend = settle_blank(arguments, found.table, found.period), Legend(found.legend)
    past = read_past(found.table, found.period, blank)
    draft = Draft(past, legend, *settle_codes(arguments, past, legend))
    text = draft.text(blank, found.layout_lines)
    require_readable(text, arguments.roster)
    return text, [*found.notes, *draft.notes()]


def _refuse_roster_flags(arguments: Namespace) -> None:
    for flag in (*CODE_FLAGS, *LAYOUT_FLAGS):
        if getattr(arguments, flag) is not None:
            raise mistake("wrong-call", f"--{flag} goes with --from", Span(""), "leave it out")


def _template(name: str, period: Period | None) -> str:
    today = date.today()
    period = period or next_period(month_period(today.year, today.month))
    text = (_TEMPLATES / f"{name}.yaml").read_text(encoding="utf-8")
    return text.replace("2027-04", period_text(period), 1)
