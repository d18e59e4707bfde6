"""The roster as an AutoRoster `.roster` file."""

from html import escape
from pathlib import Path

from nsp_dsl.formats.xml_escapes import escape_characters, is_valid_xml
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster


def roster_xml(ward: Ward, roster: Roster, penalty: int) -> str:
    """The format has no place for the period, which `history:` needs, so a comment gives it."""
    ward_file = Path(ward.files[0]).name if ward.files else ""
    lines = [
        "<?xml version='1.0' encoding='utf-8'?>",
        f"<!-- period: {ward.period} -->",
        "<Roster>",
        f"  <SchedulingPeriodFile>{xml_text(ward_file)}</SchedulingPeriodFile>",
        f"  <Penalty>{penalty}</Penalty>",
    ]
    shifts = {code: xml_text(code) for code in ward.codes}
    for name, row in roster.items():
        assignments = "".join(
            f"<Assign><Day>{day}</Day><Shift>{shifts[code]}</Shift></Assign>"
            for day, code in enumerate(row)
            if code != OFF
        )
        lines.append(f'  <Employee ID="{xml_text(name)}">{assignments}</Employee>')
    return "\n".join([*lines, "</Roster>\n"])


def xml_text(name: str) -> str:
    return escape(name if is_valid_xml(name) else escape_characters(name))
