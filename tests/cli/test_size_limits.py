"""Past a limit, the refusal is clear, and comes under a cap on memory and processor time."""

import io
import zipfile

import pytest
from helpers.support import ROOT, nsp, ward_text
from helpers.workbooks import as_xlsx

from nsp_dsl.ward import limits

resource = pytest.importorskip("resource")

DECADE = "2027-01-01..2036-12-31"
WITH_STAFF = {"ward.yaml": ward_text("", nurses="staff.xlsx")}


def names(count):
    return f"[{', '.join(f'n{at}' for at in range(count))}]"


def workbook_with(old, new, part="xl/worksheets/sheet1.xml"):
    with (
        zipfile.ZipFile(io.BytesIO(as_xlsx([["name"], ["A"]]))) as whole,
        zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as out,
    ):
        for name in whole.namelist():
            assert name != part or old in whole.read(name)
            out.writestr(
                name, whole.read(name).replace(old, new) if name == part else whole.read(name)
            )
    return WITH_STAFF | {"staff.xlsx": stream.getvalue()}


def entities():
    levels = "".join(f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(9))
    return f'<!DOCTYPE a [<!ENTITY e0 "ha">{levels}]>'


def text_benchmark(nurses):
    staff = "".join(f"n{at},,9,0,5,1,1,1\n" for at in range(nurses))
    rest = "DAYS_OFF SHIFT_ON_REQUESTS SHIFT_OFF_REQUESTS COVER"
    return f"SECTION_HORIZON\n14\nSECTION_SHIFTS\nD,480,\nSECTION_STAFF\n{staff}" + "".join(
        f"SECTION_{each}\n" for each in rest.split()
    )


CASES = {
    "ward bytes": (lambda: {"ward.yaml": "# " + "x" * 2**21}, "larger than 1 MB"),
    "other bytes": (lambda: {"ward.ros": " " * 2**25}, "larger than 16 MB"),
    "yaml depth": (lambda: {"ward.yaml": "rules: " + "[" * 100_000}, "levels"),
    "yaml aliases": (
        lambda: {
            "ward.yaml": "a0: &a0 [x]\n"
            + "".join(f"a{at + 1}: &a{at + 1} [{f'*a{at}, ' * 9}]\n" for at in range(9))
        },
        "aliases",
    ),
    "yaml alias of text": (
        lambda: {"ward.yaml": f"rules: [&a '{'x' * 10_000}', {'*a, ' * 50_000}]"},
        "aliases",
    ),
    "yaml cycle": (lambda: {"ward.yaml": "rules: &a [*a]"}, "aliases"),
    "xml entities": (
        lambda: {"ward.ros": entities() + "<SchedulingPeriod>&e9;</SchedulingPeriod>"},
        "DOCTYPE",
    ),
    "xml depth": (lambda: {"ward.ros": "<a>" * 100_000}, "levels"),
    "xml elements": (lambda: {"ward.ros": "<a>" + "<b/>" * 3_000_000}, "elements"),
    "zip": (lambda: workbook_with(b"<sheetData>", b"<sheetData>" + b" " * 2**26), "unpacked"),
    "workbook entities": (
        lambda: workbook_with(b"<worksheet", entities().encode() + b"<worksheet"),
        "workbook",
    ),
    "far cell": (
        lambda: workbook_with(b'<row r="2"><c r="A2"', b'<row r="900000"><c r="XFD900000"'),
        "XFD900000",
    ),
    "csv cells": (
        lambda: {"ward.yaml": ward_text("", nurses="s.csv"), "s.csv": "," * 9000 + "\n" * 9000},
        "cells",
    ),
    "use cycle": (
        lambda: {
            "ward.yaml": ward_text('use "a.rules"'),
            "a.rules": 'use "b.rules"',
            "b.rules": 'use "a.rules"',
        },
        "leads back",
    ),
    "use depth": (
        lambda: (
            {"ward.yaml": ward_text('use "0.rules"')}
            | {f"{at}.rules": f'use "{at + 1}.rules"' for at in range(99)}
        ),
        "deep",
    ),
    "parentheses": (
        lambda: {"ward.yaml": ward_text("avoid " + "(" * 5000 + "D" + ")" * 5000)},
        "nested",
    ),
    "line": (lambda: {"ward.yaml": ward_text("forbid" + " D" * 200_000)}, "characters"),
    "days": (lambda: {"ward.yaml": ward_text("", period="2027-01-01..2999-01-01")}, "3660 days"),
    "nurses": (lambda: {"ward.yaml": ward_text("", nurses=names(20_000))}, "2,000 nurses"),
    "benchmark nurses": (lambda: {"ward.txt": text_benchmark(20_000)}, "2,000 nurses"),
    "shifts": (lambda: {"ward.yaml": ward_text("", shifts=names(20_000))}, "200 shifts"),
    "cells": (
        lambda: {"ward.yaml": ward_text("", DECADE, nurses=names(1000))},
        "nurses × days × shifts",
    ),
    "pattern": (lambda: {"ward.yaml": ward_text("forbid D{999999999}")}, "3660 days"),
    "weight": (lambda: {"ward.yaml": ward_text("avoid D soft " + "9" * 5000)}, "too large"),
    "sum": (
        lambda: {"ward.yaml": ward_text("count 999999999 * p * D 1", nurses="{A: {p: 999999999}}")},
        "steps",
    ),
    "window": (
        lambda: {"ward.yaml": ward_text("count D 1 in any 3000 days", DECADE, nurses=names(50))},
        "terms",
    ),
    "rules": (
        lambda: {"ward.yaml": ward_text("forbid D N\n" * 2000, DECADE, nurses=names(50))},
        "terms",
    ),
    "lines": (lambda: {"ward.yaml": ward_text("avoid D\n" * 90_000)}, "lines of rules"),
    "mistakes": (
        lambda: {
            "ward.yaml": ward_text(
                "".join(f"avoid D for m{at}x\n" for at in range(3000)), nurses=names(500)
            )
        },
        "stopped",
    ),
}


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize("case", CASES)
def test_a_refusal(case, write):
    make, words = CASES[case]
    ward, *_ = [write(name, content) for name, content in make().items()]
    ran = nsp("solve", ward, preexec_fn=cap)
    assert (ran.returncode, "Traceback" in ran.stderr) == (2, False)
    assert words in ran.stderr and "-->" in ran.stderr


def test_the_manual_states_each_limit():
    page = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    values = [value for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert [
        each for each in values if f"{each:,}" not in page and f"{each // 2**20} MB" not in page
    ] == []
