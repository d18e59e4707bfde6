"""Reads the roster that a command is given, and says which of its rows were not read."""

from pathlib import Path

from nsp_dsl.cli.printing import print_diagnostics, print_note
from nsp_dsl.formats.roster_files import read_table
from nsp_dsl.formats.roster_table import roster_in
from nsp_dsl.report.layout import passed_over_words
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster


def given_roster(path: Path, ward: Ward, findings: Findings | None = None) -> Roster:
    """Warnings are added to `findings` for the caller to report, or else are printed."""
    table = read_table(path, ward, is_history=False)
    if table.passed_over:
        print_note(f"Passed over in {path.name}: {passed_over_words(table.passed_over)}.")
    if findings is None:
        print_diagnostics(table.warnings)
    else:
        findings.add(table.warnings)
    return roster_in(table, ward)
