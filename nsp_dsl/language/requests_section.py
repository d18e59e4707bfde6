"""The `requests` of a ward file."""

import re
from pathlib import Path
from unicodedata import normalize

from nsp_dsl.formats.roster_files import ward_sheets
from nsp_dsl.formats.sheets.requests import RequestReader
from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward


def request_files(value: Value) -> list[tuple[Value, str]]:
    """Each file, with the `soft` clause of its wishes."""
    found = []
    for item in value.items():
        fields = item.fields(("file", "wish"), "a file") if item.is_mapping else {"file": item}
        if "file" not in fields:
            raise item.wrong("a file", "write it as in {file: april.xlsx, wish: soft 5}")
        wish = normalize("NFKC", fields["wish"].name()).lower() if "wish" in fields else "soft"
        if not re.fullmatch(r"soft( \d+)?( priority \d+)?", wish):
            raise fields["wish"].wrong("what a wish costs", "write it as in: soft 5 priority 2")
        found.append((fields["file"], wish))
    return found


def request_lines(value: Value, ward: Ward, folder: Path) -> list[Span]:
    lines: list[Span] = []
    for file, wish in request_files(value):
        with value.findings.attempt():
            sheets = ward_sheets(folder / file.name("a file"), ward, file.span)
            lines += RequestReader(ward, wish, value.findings).lines(sheets)
    return lines
