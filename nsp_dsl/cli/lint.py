"""`nsp lint`."""

from argparse import Namespace

from nsp_dsl import api
from nsp_dsl.cli.printing import print_json
from nsp_dsl.cli.status import Exit
from nsp_dsl.language.rule_text import read_ward_text
from nsp_dsl.language.ward_file import read_leniently
from nsp_dsl.lint.capacity import capacity
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.run import lint
from nsp_dsl.report.as_json import capacity_json, diagnostics_json
from nsp_dsl.report.console import console
from nsp_dsl.report.lint import print_capacity, print_findings
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.errors import InputError

_UNUSABLE = ("missing-file", "unreadable-file", "unknown-format", "too-large")


def run(arguments: Namespace) -> int:
    found: list[Diagnostic] = []
    tables = []
    for path in arguments.wards:
        try:
            if path.suffix.lower() == ".rules":
                found += read_leniently(read_ward_text(path), path.parent).findings.ordered()
                continue
            facts = Facts(api.load(path))
        except InputError as error:
            found += error.diagnostics
            continue
        found += lint(facts)
        if arguments.capacity:
            tables.append((facts.ward, capacity(facts)))
    found = list(dict.fromkeys(found))
    if arguments.json:
        print_json(diagnostics_json(found) | (capacity_json(tables) if arguments.capacity else {}))
    else:
        for ward, rows in tables:
            print_capacity(console(), ward, rows)
        print_findings(console(), found, in_full=arguments.all)
    if any(each.code in _UNUSABLE and not each.span.line for each in found):
        return Exit.UNUSABLE
    return Exit.RULES_BROKEN if any(each.severity == "error" for each in found) else Exit.SUCCESS
