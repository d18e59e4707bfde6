"""Whether a roster's file is within the limits on reading, which the largest wards exceed."""

import io
from zipfile import ZipFile

from nsp_dsl.formats.roster_json import VIOLATIONS_KEY
from nsp_dsl.ward.limits import MAX_BYTES, MAX_SHEET_CELLS, MAX_UNZIPPED, MAX_XML_ELEMENTS
from nsp_dsl.ward.model import Ward

_HEAD_AND_LEGEND_ROWS = 9
_NAME_GAP_AND_HOURS_COLUMNS = 3


def is_too_large_to_read(suffix: str, data: bytes, ward: Ward) -> bool:
    """False for a kind of file that is never read."""
    nurses, days, codes = len(ward.nurses), ward.period.length, len(ward.codes)
    match suffix:
        case ".xlsx":
            rows = nurses + codes + _HEAD_AND_LEGEND_ROWS
            columns = days + codes + _NAME_GAP_AND_HOURS_COLUMNS
            unpacked = sum(part.file_size for part in ZipFile(io.BytesIO(data)).infolist())
            has_too_much = rows * columns > MAX_SHEET_CELLS or unpacked > MAX_UNZIPPED
        case ".csv":
            has_too_much = (nurses + 1) * (days + 1) > MAX_SHEET_CELLS
        case ".roster" | ".xml":
            has_too_much = data.count(b"</") > MAX_XML_ELEMENTS
        case ".json":
            return len(data) > MAX_BYTES and VIOLATIONS_KEY not in data[:MAX_BYTES]
        case _:
            return False
    return has_too_much or len(data) > MAX_BYTES
