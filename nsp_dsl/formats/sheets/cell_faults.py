"""Cells that should hold a value, but hold an error or a formula that was never worked out.

Readers ask only about the cells that they need, as a broken total beside a roster does no harm.
"""

import re
from typing import TYPE_CHECKING

from nsp_dsl.ward.errors import InputError, mistake

if TYPE_CHECKING:
    from nsp_dsl.formats.roster_table import Entry

# A CSV file has them in the language of the program that saved it, as in #NV or #¡REF!.
_ERROR_VALUE = re.compile(
    r"#[¡¿]?[^\W\d_][\w/. ]*[!?]|#[^\W\d_]/[^\W\d_]|#(NV|N/?B|GETTING_DATA)|#{3,}|Err:\d{3}"
)
_FORMULA = re.compile(r"=.*\w.*")


def is_faulty(text: str) -> bool:
    return bool(_ERROR_VALUE.fullmatch(text) or _FORMULA.fullmatch(text))


def fault_in(cell: "Entry") -> InputError | None:
    """Ask only once the text has proved to be no name, since a name may be anything."""
    if _ERROR_VALUE.fullmatch(cell.text):
        message = f"this cell holds the error {cell.text}"
        return mistake("bad-cell", message, cell.span, "mend its formula, or type the value")
    if _FORMULA.fullmatch(cell.text):
        hint = "open the file in Excel or LibreOffice and save it again, or type the value"
        return mistake("bad-cell", "this formula was saved without its result", cell.span, hint)
    return None
