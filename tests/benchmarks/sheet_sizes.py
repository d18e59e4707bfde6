"""The seconds that it takes to read a large sheet, or to refuse one that is over a limit.

    python tests/benchmarks/sheet_sizes.py

A roster of 200 nurses should be read in 1 s, and each of the others answered in 2 s. The .xls and
.ods files need LibreOffice.
"""

import io
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.support import parse, ward_text
from helpers.workbooks import as_csv, as_xlsx

from nsp_dsl import InputError
from nsp_dsl.formats.roster_files import read_roster

NURSES = [f"Nurse{number}" for number in range(200)]
CODES = ("D", "D", "N", "off", "off")
ROSTER = [
    ["April 2027"],
    ["Name", *range(1, 31)],
    *([name, *(CODES[(at + day) % 5] for day in range(30))] for at, name in enumerate(NURSES)),
]
MB = 2**20


def with_more_rows(cell, rows, columns):
    """The roster's workbook, with rows of this cell under it."""
    old = ZipFile(io.BytesIO(as_xlsx(ROSTER)))
    row = f'<row r="#">{"".join(cell.format(letter) for letter in columns)}</row>'
    more = "".join(row.replace("#", str(number)) for number in range(300, 300 + rows))
    with ZipFile(stream := io.BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            end = b"</sheetData>"
            new.writestr(name, old.read(name).replace(end, more.encode() + end))
    return stream.getvalue()


def files():
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    yield "200-nurses.csv", as_csv(ROSTER)
    yield "200-nurses.xlsx", as_xlsx(ROSTER)
    yield "far-column.xlsx", with_more_rows('<c r="{}#" s="0"/>', 100_000, ["XFD"])
    yield "2m-formatted-cells.xlsx", with_more_rows('<c r="{}#" s="0"/>', 80_000, letters)
    yield "too-many-cells.xlsx", with_more_rows('<c r="{}#"><v>1</v></c>', 45_000, letters)
    yield "too-many-cells.csv", b"D,N,off\n" * 2 * MB
    yield "16-mb-of-newlines.csv", b"\n" * 16 * MB
    yield "16-mb-of-commas.csv", b",\n" * 8 * MB
    yield "17-mb.csv", b"x" * 17 * MB


def converted(path):
    for suffix in ("xls", "ods") if shutil.which("soffice") else ():
        profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
        command = ["soffice", "--headless", profile, "--convert-to", suffix, path.name]
        subprocess.run(command, cwd=path.parent, capture_output=True, check=True)
        yield path.with_suffix(f".{suffix}")


def measure(path, ward):
    start = time.perf_counter()
    try:
        outcome = f"{len(read_roster(path, ward))} nurses"
    except InputError as error:
        outcome = error.diagnostics[0].message
    print(f"{path.name:26}{time.perf_counter() - start:6.2f} s  {outcome}")


def main():
    ward = parse(ward_text("", "2027-04", nurses=f"[{', '.join(NURSES)}]"))
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files():
            (path := Path(folder, name)).write_bytes(data)
            measure(path, ward)
        for path in converted(Path(folder, "200-nurses.xlsx")):
            measure(path, ward)


if __name__ == "__main__":
    main()
