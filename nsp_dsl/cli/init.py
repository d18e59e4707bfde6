"""`nsp init`."""

from argparse import Namespace
from datetime import date
from pathlib import Path

from nsp_dsl.cli.init_sheet import find_roster
from nsp_dsl.cli.outputs import check_new_output, report_written, write_whole
from nsp_dsl.cli.status import Exit
from nsp_dsl.language.period_section import parse_period
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.period import month_period
from nsp_dsl.writing.draft import Draft
from nsp_dsl.writing.periods import next_period, period_text
from nsp_dsl.writing.readable import require_readable

_TEMPLATES = Path(__file__).parent.parent / "templates"


def run(arguments: Namespace) -> int:
    output = arguments.output or arguments.path or Path("ward.yaml")
    check_new_output(output, (".yaml", ".yml"), [], arguments.force)
    period = parse_period(arguments.period, Span("--period")) if arguments.period else None
    if arguments.roster:
        text = Draft(find_roster(arguments, period).table, arguments.blank, arguments.off).text(
            "My ward"
        )
        require_readable(text, arguments.roster)
    elif arguments.blank or arguments.off:
        raise mistake("wrong-call", "--blank and --off go with --from", Span(""), "leave them out")
    else:
        today = date.today()
        period = period or next_period(month_period(today.year, today.month))
        template = (_TEMPLATES / f"{arguments.template or 'two-shift'}.yaml").read_text(
            encoding="utf-8"
        )
        text = template.replace("2027-04", period_text(period), 1)
    write_whole(output, text)
    report_written(
        output,
        [f"Edit it, then: nsp lint {output}; nsp solve {output} -o roster.xlsx"],
        arguments.json,
    )
    return Exit.SUCCESS
