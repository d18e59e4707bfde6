"""What `--into` takes before and after a solve, against the time that it keeps back.

python tests/benchmarks/into.py
"""

import calendar
import random
import tempfile
import time
from argparse import Namespace
from datetime import date
from pathlib import Path

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from nsp_dsl import load
from nsp_dsl.cli.into import Into
from nsp_dsl.ward.errors import Findings

CODES = ["D", "E", "N", "off"]


def write_year(path, names):
    """A sheet for each month, with totals by nurse and by day. Those before December are filled."""
    book = xlsxwriter.Workbook(path, {"default_date_format": "d"})
    for month in range(1, 13):
        sheet, days = (
            book.add_worksheet(calendar.month_name[month]),
            calendar.monthrange(2027, month)[1],
        )
        sheet.write_row(0, 0, ["Name", *(date(2027, month, day + 1) for day in range(days))])
        for row, name in enumerate(names, 1):
            sheet.write_row(row, 0, [name, *random.choices(CODES, k=days if month < 12 else 0)])
            totals = [f'=COUNTIF(B{row + 1}:AF{row + 1},"{code}")' for code in CODES]
            sheet.write_row(row, 33, totals)
        for row, code in enumerate(CODES, len(names) + 2):
            columns = map(xl_col_to_name, range(1, days + 1))
            totals = [f'=COUNTIF({each}2:{each}{len(names) + 1},"{code}")' for each in columns]
            sheet.write_row(row, 0, [code, *totals])
    book.close()


def main():
    print("| Nurses | Before the solve | After it | Kept back |\n|---|---|---|---|")
    for count in (25, 90, 200):
        names = [f"n{number}" for number in range(count)]
        with tempfile.TemporaryDirectory() as folder:
            write_year(Path(folder, "own.xlsx"), names)
            text = f"period: 2027-12\nshifts: [D, E, N]\nnurses: {names}\nrules: staff N 1\n"
            Path(folder, "ward.yaml").write_text(text, encoding="utf-8")
            ward = load(Path(folder, "ward.yaml"))
            roster = {name: random.choices(CODES, k=31) for name in names}
            started = time.perf_counter()
            into = Into(Namespace(into=Path(folder, "own.xlsx#December"), output=[]), ward)
            prepared = time.perf_counter()
            assert into.save(roster, True, Findings()).changed_cells == 31 * count
            after = time.perf_counter() - prepared
            print(
                f"| {count} | {prepared - started:.2f} s | {after:.2f} s | {into.seconds:.2f} s |"
            )


if __name__ == "__main__":
    main()
