"""The examples in docs/posted.md give the results that it states."""

import re
import shlex
from dataclasses import replace
from datetime import date

import pytest
from helpers.pages import blocks
from helpers.support import ROOT, make_ward, run_here

from nsp_dsl import repair

PAGE = "docs/posted.md"
TABLE = re.search(
    r"^\| With \|.*\n.*\n((?:\|.*\n)+)", (ROOT / PAGE).read_text("utf-8"), re.MULTILINE
)


@pytest.fixture(autouse=True)
def _solving_here(monkeypatch):
    monkeypatch.setattr(
        "nsp_dsl.change.repair.run",
        lambda ward, settings, linted: run_here(ward, replace(settings, solver="sat"), linted),
    )


@pytest.mark.parametrize("session", blocks(PAGE, "console"), ids=lambda text: text.split()[2])
def test_a_session(session, write, run):
    """A line of three dots stands for any lines."""
    write("ward.yaml", blocks(PAGE, "yaml")[0])
    write("roster.csv", blocks(PAGE, "csv")[0])
    command, *shown = session.splitlines(keepends=True)
    status, out, err = run(*shlex.split(command)[2:])
    pattern = "".join(r"(?:.*\n)*" if line.strip() == "..." else re.escape(line) for line in shown)
    assert status == 0
    assert re.fullmatch(pattern, out + err), out + err


@pytest.mark.parametrize("row", TABLE[1].splitlines(), ids=lambda row: row.split("|")[-2].strip())
def test_an_absence(row):
    *rules, posted, absent, repaired = re.findall(r"`(.+?)`", row)
    ward = make_ward("\n".join([*rules, f"assign off on {absent}"]), nurses="[Sato]")
    start = date(2027, 4, int(absent.split("..")[0]))
    assert repair(ward, {"Sato": posted.split()}, start=start).roster == {"Sato": repaired.split()}
