"""Changes cells of a CSV file. Its encoding, line ends and other cells stay as they were."""

import codecs
import re
from collections import defaultdict
from collections.abc import Mapping

from nsp_dsl.formats.sheets.readers.delimited import protect
from nsp_dsl.formats.sheets.sheet import Place, Sheet
from nsp_dsl.ward.errors import mistake

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # before that of UTF-16, with which it starts
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def edited_csv(data: bytes, sheet: Sheet, changes: Mapping[Place, str]) -> bytes:
    """`sheet` is what was read from `data`."""
    mark = next(filter(data.startswith, _BYTE_ORDER_MARKS), b"")
    encoding = _BYTE_ORDER_MARKS.get(mark) or sheet.encoding.removesuffix("-sig")
    by_row: dict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), text in changes.items():
        by_row[row][column] = _field(text, sheet.delimiter)
    # The csv module would lose how each field was quoted.
    delimiter = re.escape(sheet.delimiter)
    field = rf'(?: *"(?:[^"]|"")*")?[^{delimiter}\r\n]*'
    record = rf"({field}(?:{delimiter}{field})*)(\r\n|\r|\n|\Z)"
    lines = []
    for row, (line, ending) in enumerate(re.findall(record, data[len(mark) :].decode(encoding))):
        if row in by_row:
            fields = re.findall(rf"({field}){delimiter}", line + sheet.delimiter)
            fields += [""] * (max(by_row[row]) + 1 - len(fields))
            line = sheet.delimiter.join(by_row[row].get(*each) for each in enumerate(fields))
        lines.append(line + ending)
    try:
        return mark + "".join(lines).encode(encoding)
    except UnicodeEncodeError as error:
        character = error.object[error.start]
        message = f"this file's encoding, {encoding}, has no '{character}' for a shift's code"
        hint = 'save it as UTF-8 (in Excel, "CSV UTF-8")'
        raise mistake("bad-encoding", message, sheet.span, hint) from None


def _field(text: str, delimiter: str) -> str:
    text = protect(text)
    return '"' + text.replace('"', '""') + '"' if {delimiter, '"'} & set(text) else text
