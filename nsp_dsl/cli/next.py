"""`nsp next`."""

from argparse import Namespace
from dataclasses import replace

from nsp_dsl import api
from nsp_dsl.check.ending_warnings import dead_end_warnings
from nsp_dsl.check.score import score
from nsp_dsl.cli.outputs import check_new_output, report_written, write_whole
from nsp_dsl.cli.printing import print_diagnostics, print_note
from nsp_dsl.cli.roster_input import given_roster
from nsp_dsl.cli.status import Exit
from nsp_dsl.formats.text import Source, read_source
from nsp_dsl.language.ward_file import parse_ward
from nsp_dsl.report.as_csv import roster_csv
from nsp_dsl.report.as_json import diagnostics_json
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.names import counted
from nsp_dsl.writing.next_ward.handover import handover, next_turn
from nsp_dsl.writing.next_ward.text import next_text
from nsp_dsl.writing.periods import next_period, period_text


def run(arguments: Namespace) -> int:
    path = arguments.ward
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise mistake(
            "unknown-format", "this is not a ward file", Span(str(path)), "'nsp import' makes one"
        )
    ward = api.load(path)
    roster, period = given_roster(arguments.roster, ward), next_period(ward.period)
    label = period_text(period).partition("..")[0]
    stem = path.stem.removesuffix(period_text(ward.period).partition("..")[0]).rstrip("-_")
    output = arguments.output or path.with_stem(f"{stem}-{label}".lstrip("-"))
    check_new_output(output, (".yaml", ".yml"), ward.files, arguments.force)
    turn = next_turn(ward, roster) if period.is_cyclic else None
    turn_file = output.with_suffix(".csv")
    if turn:
        check_new_output(
            turn_file, (".csv",), (*ward.files, str(arguments.roster)), arguments.force
        )
    text, retired, remarks = next_text(
        read_source(path), ward, handover(ward, roster), output.parent
    )
    write_whole(output, text)
    remarks = [*(f"Retired {span.short}: {span.text}" for span in retired), *remarks]
    lines = [{"rule": span.text, "file": span.file, "line": span.line} for span in retired]
    warnings = dead_end_warnings(ward, roster)
    more = {"period": str(period), "retired": lines} | diagnostics_json(warnings)
    if turn:
        write_whole(turn_file, roster_csv(replace(ward, period=period), turn))
        how = "each nurse goes on to the next one's line" if ward.rotation else "the lines repeat"
        remarks.insert(0, f"Wrote {turn_file}, in which {how}.")
        more["files"] = [str(output), str(turn_file)]
    report_written(output, remarks, arguments.json, more)
    print_diagnostics(warnings)
    try:
        following = parse_ward(Source(str(output), text), output.parent)
    except InputError as error:  # such as a dated rule in a file that it uses
        print_note("The new ward needs these changes before it can be solved:")
        print_diagnostics(error.diagnostics)
        return Exit.SUCCESS
    if turn and (broken := sum(found.hard for found in score(following, turn).violations)):
        places = counted(broken, "place")
        print_note(f"{turn_file} is NOT VALID: it breaks hard rules in {places}. See 'nsp check'.")
    return Exit.SUCCESS
