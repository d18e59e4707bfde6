"""What a user should know once a roster has been filled in."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from nsp_dsl.formats.editing.references import address
from nsp_dsl.formats.sheets.files import split_sheet
from nsp_dsl.formats.sheets.sheet import Place, clean
from nsp_dsl.language.requests_section import request_files
from nsp_dsl.language.rule_text import read_ward_text
from nsp_dsl.language.ward_file import read_sections
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted, listing
from nsp_dsl.writing.own_sheet.target import Target

_CITED = 3  # cells in one warning


def is_request_sheet(target: Target, ward: Ward) -> bool:
    """Whether the roster's cells are read as requests, even if they hold none yet."""
    if not any(map(target.is_in, ward.files[1:])):
        return False
    # Requests that were read show where they are kept, which may be other rows of this sheet.
    files = set(filter(target.is_in, {rule.span.file for rule in ward.rules}))
    cells = {rule.span.cell for rule in ward.rules if rule.span.file in files}
    if any(target.span(place).cell in cells for place in target.planned.values()):
        return True
    if any(cell.rpartition("!")[0] == target.sheet.name for cell in cells):
        return False
    ward_file = Path(ward.files[0])
    _, sections = read_sections(read_ward_text(ward_file), Findings())
    named = request_files(sections["requests"]) if "requests" in sections else []
    paths = (split_sheet(ward_file.parent / each.text()) for each, _ in named)
    sheets = {sheet for file, sheet in paths if target.is_in(file)}
    return target.sheet.name in sheets or ("" in sheets and not cells)


def of_requests(target: Target) -> Diagnostic:
    message = (
        "this is the ward's request sheet: from now on each shift in it reads as a firm request"
    )
    hint = "before you solve or repair again, name the backup under 'requests:' in its place"
    return _warning("into-requests", message, target.sheet.span, hint)


def of_strangers(target: Target) -> Iterator[Diagnostic]:
    if target.strangers:
        names = listing(each.text for each in target.strangers)
        message = f"not filled in, as the ward has no such nurse: {names}"
        hint = "all is well for a heading, or for someone whom you roster by hand"
        yield _warning("into-stranger", message, target.sheet.span, hint)


def of_drop_downs(
    target: Target, offered: Collection[str], written: Collection[str]
) -> Iterator[Diagnostic]:
    if offered and (unlisted := sorted(set(map(clean, written)) - {"", *offered})):
        message = f"the drop-down lists do not offer {listing(unlisted)}, which was written in"
        hint = f"if one of {listing(sorted(offered))} means it, add that to the shift's aliases"
        yield _warning("into-unlisted", message, target.sheet.span, hint)


def of_formulas(target: Target, changed: Iterable[Place]) -> Iterator[Diagnostic]:
    if places := sorted(target.formulas.intersection(changed)):
        message = (
            f"shifts took the place of {counted(len(places), 'formula')} in the roster's cells"
        )
        yield _warning("into-replaced", message, target.span(places[0]), "the backup has them")


def of_entries(target: Target, changed: Iterable[Place]) -> Iterator[Diagnostic]:
    if places := [at for at in sorted(changed) if target.grid[at] and at not in target.formulas]:
        message = f"the roster replaced what stood in {_cells(target, places)}"
        hint = "if those were requests, restore the backup and name the sheet under 'requests:'"
        yield _warning("into-replaced", message, target.sheet.span, hint)


def of_actual_cells(target: Target, differing: Collection[Place]) -> Iterator[Diagnostic]:
    if differing:
        cells = _cells(target, sorted(differing))
        message = f"the actual shifts differ from the new plan in {cells}, and are left as they are"
        hint = "clear them if they are out of date: 'check' and 'repair' read them over the plan"
        yield _warning("into-actual", message, target.sheet.span, hint)


def of_the_sheet(target: Target, is_protected: bool) -> Iterator[Diagnostic]:
    if is_protected:
        message = "this sheet is protected; it was filled in all the same, and stays protected"
        yield _warning("into-protected", message, target.sheet.span, "")
    if target.sheet.total_rows:
        message = "nsp wrote this sheet: any verdict, red boxes and reports are of the old roster"
        hint = f"for new ones: nsp check WARD {target.file} -o NEW.xlsx"
        yield _warning("into-own-report", message, target.sheet.span, hint)


def _cells(target: Target, places: list[Place]) -> str:
    cited = ", ".join(f"'{target.grid[place]}' in {address(place)}" for place in places[:_CITED])
    return f"{counted(len(places), 'cell')} ({cited}{', ...' if places[_CITED:] else ''})"


def _warning(code: str, message: str, span: Span, hint: str) -> Diagnostic:
    return Diagnostic(code, message, span, hint, severity="warning")
