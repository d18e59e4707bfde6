"""`nsp check`."""

from argparse import Namespace
from functools import cache, partial

from nsp_dsl.check.ending_warnings import dead_end_warnings
from nsp_dsl.check.score import score
from nsp_dsl.cli.printing import print_diagnostics, print_json
from nsp_dsl.cli.results import files_json, fill_own_sheet, finish, loaded, look_of, prepare_outputs
from nsp_dsl.cli.roster_input import given_roster
from nsp_dsl.cli.roster_outputs import check_roster_outputs, write_roster
from nsp_dsl.cli.roster_report import RosterReport
from nsp_dsl.cli.status import Exit
from nsp_dsl.lint.overlaps import roster_overlaps
from nsp_dsl.report import verdicts
from nsp_dsl.report.as_json import score_json
from nsp_dsl.report.console import console
from nsp_dsl.report.terminal import print_score
from nsp_dsl.ward.errors import Findings


def run(arguments: Namespace) -> int:
    ward, findings = loaded(arguments.ward, arguments), Findings()
    print_diagnostics(ward.warnings)
    check_roster_outputs(arguments.output, (*ward.files, arguments.roster), arguments.force)
    roster = given_roster(arguments.roster, ward, findings)
    prepare_outputs(arguments, ward)
    found = score(ward, roster)
    findings.add(roster_overlaps(ward, roster))
    findings.add(dead_end_warnings(ward, roster))
    document = cache(partial(score_json, ward, roster, found))
    verdict = verdicts.of_score(ward, found)
    report = RosterReport(ward, roster, found, verdict, document, look=look_of(arguments))
    written = write_roster(arguments.output, report, findings, arguments.force)
    saved = fill_own_sheet(arguments, roster, found.valid, findings)
    if arguments.json:
        print_json(document() | files_json(written, findings, ward.warnings, saved))
    else:
        print_score(console(), ward, roster, found)
    return finish(written, findings, Exit.SUCCESS if found.valid else Exit.RULES_BROKEN, saved)
