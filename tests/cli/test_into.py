"""`--into`: neither the ward's workbook nor the roster is ever lost."""

import errno
import json
from pathlib import Path

import pytest
from helpers.own_workbooks import ROSTER, own_ward, plain_workbook, spelt, values_of, with_clutter
from helpers.support import ROOT, run_here

from nsp_dsl import Result, api, load
from nsp_dsl.formats.roster_files import read_roster

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")
BLANK = plain_workbook()
SOLVE = ("solve", "w.yaml", "--into", "own.xlsx")


@pytest.fixture(autouse=True)
def inputs(write, monkeypatch):
    monkeypatch.setattr("nsp_dsl.change.repair.run", run_here)  # quicker than starting a process
    write("w.yaml", own_ward())
    write("own.xlsx", BLANK)
    write("r.json", json.dumps({"roster": ROSTER}))


@pytest.fixture
def while_solving(monkeypatch):
    """Something happens in place of the search, which then gives the roster."""

    def call(happen=lambda: None, roster=ROSTER):
        def solve(ward, **settings):
            happen()
            call.time_limit = settings["time_limit"]
            return Result(
                "optimal" if roster else "unknown", "auto", 0, ward.period.dates, roster, 0, 0
            )

        monkeypatch.setattr(api, "solve", solve)

    return call


def own():
    return Path("own.xlsx").read_bytes()


def files():
    return sorted(path.name for path in Path().iterdir() if path.name not in ("w.yaml", "r.json"))


def test_solve_then_repair_in_place(run, write, while_solving):
    blank = write("own.xlsx", plain_workbook(with_clutter)).read_bytes()
    while_solving()
    status, _, err = run(*SOLVE)
    assert (status, values_of(own())) == (0, spelt("日夜休"))
    assert "21 cells of own.xlsx#April" in err and "own.backup.xlsx" in err
    posted = own()

    repair = ("repair", "w.yaml", "own.xlsx", "--rule", "assign off for Abbot on 6")
    status, out, _ = run(*repair, "--solver", "sat", "--into", "own.xlsx#April", "--json")
    document = json.loads(out)
    assert (status, document["files"], document["diagnostics"]) == (0, ["own.xlsx"], [])
    assert document["into"] == {
        "file": "own.xlsx",
        "sheet": "April",
        "changed_cells": 1,
        "backup": "own.backup-2.xlsx",
    }
    assert values_of(own(), "B2:D2") == [["日", "休", "夜"]]
    assert Path("own.backup.xlsx").read_bytes() == blank
    assert Path("own.backup-2.xlsx").read_bytes() == posted


def test_the_same_roster_again_changes_nothing(run):
    check = ("check", "w.yaml", "r.json", "--into", "own.xlsx")
    assert run(*check).status == 0
    filled = own()
    assert "holds this roster already" in run(*check).err
    assert (own(), files()) == (filled, ["own.backup.xlsx", "own.xlsx"])


def test_a_link_and_a_private_file_stay_so(run):
    Path("own.xlsx").chmod(0o600)
    Path("link.xlsx").symlink_to("own.xlsx")
    assert run("check", "w.yaml", "r.json", "--into", "link.xlsx").status == 0
    assert Path("link.xlsx").is_symlink() and values_of(own()) == spelt("DN公")
    assert {path.stat().st_mode & 0o777 for path in Path().glob("*.xlsx")} == {0o600}


def test_a_repair_is_filled_in_though_its_past_days_break_a_rule(run, write):
    write("w.yaml", own_ward("avoid N for Baker"))
    repair = ("repair", "w.yaml", "r.json", "--from", "8", "--solver", "sat")
    assert run(*repair, "--into", "own.xlsx").status == 0
    assert [day for day, text in enumerate(values_of(own())[1]) if text == "N"] == [0, 1]


@pytest.mark.parametrize("command", ["repair --relax --solver sat", "check"])
def test_a_roster_that_breaks_hard_rules_goes_into_a_copy(command, run, write):
    write("w.yaml", own_ward("staff N at least 4"))
    status, out, err = run(*command.split(), "w.yaml", "r.json", "--into", "own.xlsx", "--json")
    assert (status, own(), json.loads(out)["files"]) == (1, BLANK, ["own.not-valid.xlsx"])
    assert "breaks hard rules" in err
    assert read_roster("own.not-valid.xlsx", load("w.yaml")) == json.loads(out).get(
        "roster", ROSTER
    )


def test_no_roster_no_change(run, while_solving):
    while_solving(roster=None)
    status, _, err = run(*SOLVE)
    assert (status, own(), files(), "there is no roster" in err) == (3, BLANK, ["own.xlsx"], True)


REFUSALS = {
    "no sheet called 'May'": ({}, "--into own.xlsx#May"),
    "there is no file": ({}, "--into other.xlsx"),
    "save it as .xlsx": ({"own.ods": b"PK"}, "--into own.ods#April"),
    "only an .xlsx": ({"own.xls": b""}, "--into own.xls"),
    "is of another kind": ({"own.csv": BLANK}, "--into own.csv"),
    "shifts of Dixon": ({"w.yaml": own_ward(nurses="[Abbot, Baker, Dixon]")}, "--into own.xlsx"),
    "Mon 12 Apr": ({"w.yaml": own_ward().replace("04-11", "04-12")}, "--into own.xlsx"),
    "open in Excel": ({"~$own.xlsx": b""}, "--into own.xlsx"),
    "open in LibreOffice": ({".~lock.own.xlsx#": b""}, "--into own.xlsx"),
    "-o would replace": ({}, "--into own.xlsx -o own.xlsx --force"),
    "write --into own.xlsx#April": ({}, "-o own.xlsx#April"),
    "takes one ward": ({"v.yaml": own_ward()}, "v.yaml --into own.xlsx"),
}


@pytest.mark.parametrize("words", REFUSALS)
def test_what_is_refused_before_the_solve(words, run, write, while_solving):
    contents, flags = REFUSALS[words]
    for name, content in contents.items():
        write(name, content)
    before = files()
    while_solving(lambda: pytest.fail("the solve has started"))
    status, _, err = run("solve", "w.yaml", *flags.split())
    assert (status, own(), files()) == (2, BLANK, before)
    assert words in err


def test_time_is_kept_back_for_it(run, while_solving, monkeypatch):
    monkeypatch.setattr("nsp_dsl.cli.into._SAVING_SECONDS", 10)
    while_solving()
    assert run(*SOLVE).status == 0
    assert while_solving.time_limit < 50


def test_an_edit_elsewhere_during_the_solve_is_kept(run, write, while_solving):
    while_solving(
        lambda: write("own.xlsx", plain_workbook(lambda _, sheet: sheet.write("K9", "x")))
    )
    assert run(*SOLVE).status == 0
    assert (values_of(own()), values_of(own(), "K9:K9")) == (spelt("DN公"), [["x"]])


def test_an_edit_of_the_roster_during_the_solve_is_never_overwritten(run, write, while_solving):
    edited = plain_workbook(lambda _, sheet: sheet.write("B2", "休"))
    while_solving(lambda: write("own.xlsx", edited))
    status, _, err = run(*SOLVE)
    assert (status, own(), "kept as own.new.xlsx" in err) == (2, edited, True)
    assert read_roster("own.new.xlsx", load("w.yaml")) == ROSTER


def test_a_file_that_is_opened_in_excel_during_the_solve(run, while_solving, monkeypatch):
    def in_use(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    while_solving(lambda: monkeypatch.setattr(Path, "replace", in_use))
    status, out, _ = run(*SOLVE, "--json")
    assert (status, own(), files()) == (2, BLANK, ["own.new.xlsx", "own.xlsx"])
    assert json.loads(out)["files"] == ["own.new.xlsx"]
    assert read_roster("own.new.xlsx", load("w.yaml")) == ROSTER


def test_the_roster_is_kept_as_csv_if_filling_in_fails(run, while_solving, monkeypatch):
    while_solving(lambda: monkeypatch.delattr("nsp_dsl.formats.editing.package.Package.to_bytes"))
    assert (run(*SOLVE).status, own()) == (2, BLANK)
    assert read_roster("own.new.csv", load("w.yaml")) == ROSTER


def test_a_workbook_that_nsp_wrote_is_filled_with_a_warning(run, write):
    ward = ROOT / "tests/first_release/named-like-a-shift.yaml"
    write("own.xlsx", (ROOT / "tests/first_release/roster-en.xlsx").read_bytes())
    repair = ("repair", ward, "own.xlsx", "--rule", "assign off for A on 5", "--solver", "sat")
    status, out, err = run(*repair, "--into", "own.xlsx", "--json")
    assert (status, "are of the old roster" in err) == (0, True)
    assert read_roster("own.xlsx", load(ward)) == json.loads(out)["roster"]
