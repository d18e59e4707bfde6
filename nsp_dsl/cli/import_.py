"""`nsp import`."""

from argparse import Namespace

from nsp_dsl.cli.outputs import check_outputs, write_whole
from nsp_dsl.cli.printing import print_diagnostics, print_json, print_note
from nsp_dsl.cli.status import Exit
from nsp_dsl.writing.benchmark_files import import_benchmark


def run(arguments: Namespace) -> int:
    text, warnings = import_benchmark(arguments.wards, arguments.harden, arguments.slack)
    print_diagnostics(warnings)
    check_outputs([arguments.output], (".yaml", ".yml"), map(str, arguments.wards))
    write_whole(arguments.output, text)
    print_note(f"Wrote {arguments.output} ({len(text.splitlines())} lines)")
    if arguments.json:
        print_json({"files": [str(arguments.output)]})
    return Exit.SUCCESS
