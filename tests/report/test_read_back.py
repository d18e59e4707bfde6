"""Every output reads back as the roster that was written. NSP_WIDE=1 tries many more wards."""

import json
import os
import random
import subprocess
from datetime import date
from pathlib import Path

import pytest
from helpers.awkward_names import any_roster, as_yaml, awkward_ward
from helpers.excel_reader import VerbatimReader
from helpers.programs import program
from helpers.support import BENCHMARKS, INSTANCES, ROOT, needs_benchmarks, parse, ward_text
from helpers.workbooks import as_csv
from openpyxl import load_workbook

from nsp_dsl import InputError, check, load
from nsp_dsl.check.score import score
from nsp_dsl.cli.roster_outputs import write_roster
from nsp_dsl.cli.roster_report import RosterReport
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.report.as_json import score_json
from nsp_dsl.report.request_sheet import request_sheet
from nsp_dsl.report.verdicts import of_score
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.rules import Avoid

IS_WIDE = bool(os.environ.get("NSP_WIDE"))
SEEDS = range(2000 if IS_WIDE else 30)
READABLE = (".xlsx", ".csv", ".json", ".roster")
FIRST_RELEASE = ROOT / "tests/first_release"
NAMED_LIKE_A_SHIFT = FIRST_RELEASE / "named-like-a-shift.yaml"
ROSTER = {
    "A": ["D", "N", "off", "off", "D", "N", "off"],
    "B": ["N", "off", "D", "N", "off", "off", "off"],
    "C": ["off", "D", "N", "off", "off", "D", "N"],
    "D": ["off", "off", "off", "D", "N", "off", "D"],
}


def written(ward, roster, stem, suffixes=READABLE):
    found, findings = score(ward, roster), Findings()
    report = RosterReport(
        ward, roster, found, of_score(ward, found), lambda: score_json(ward, roster, found)
    )
    paths = [Path(f"{stem}{suffix}") for suffix in suffixes]
    write_roster(paths, report, findings)
    assert findings.ordered() == []
    return paths


def as_history(keys, ward, path):
    after = ward.period.date_of(ward.period.length)
    later = parse(as_yaml(keys | {"period": f"{after}..{after}", "history": str(path)}))
    assert later.warnings == ()
    return {nurse.name: list(nurse.history) for nurse in later.nurses}


def saved_as_csv(path):
    """As a spreadsheet program exports it: totals as numbers, and dates as the days shown."""
    rows = load_workbook(path, data_only=True).active.values
    shown = [[cell.day if isinstance(cell, date) else cell for cell in row] for row in rows]
    path.with_name("exported.csv").write_bytes(as_csv(shown, encoding="utf-8-sig"))
    return path.with_name("exported.csv")


@pytest.mark.parametrize("seed", SEEDS)
def test_any_names(seed, tmp_path):
    keys = awkward_ward(seed)
    ward = parse(as_yaml(keys))
    roster = any_roster(ward, seed)
    for path in written(ward, roster, tmp_path / "out"):
        assert read_roster(path, ward) == roster, path.suffix
        assert as_history(keys, ward, path) == roster, path.suffix


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_any_names_in_a_request_sheet(seed, write, tmp_path):
    """Each choice of the drop-down list is read as the request that its place stands for."""
    keys, rng = awkward_ward(seed) | {"rules": []}, random.Random(seed)
    ward = parse(as_yaml(keys))
    editor = VerbatimReader(write("requests.xlsx", request_sheet(ward)))
    editor.read()
    book = editor.wb
    shifts = ward.codes[:-1]
    meanings = [
        (code, is_wish, is_refusal)
        for is_refusal, codes in ((False, ("off", *shifts)), (True, shifts))
        for is_wish in (False, True)
        for code in codes
    ]
    choices = list(zip((row[0] for row in book["choices"].values), meanings, strict=True))
    expected = []
    for row, name in enumerate(ward.nurse_named, 5):
        for day in rng.sample(ward.period.days, min(3, ward.period.length)):
            text, (code, is_wish, is_refusal) = rng.choice(choices)
            book.active.cell(row, day + 2, text).data_type = "s"
            expected.append((name, day, code, is_wish, is_refusal))
    book.save("requests.xlsx")
    rules = parse(as_yaml(keys | {"requests": "requests.xlsx"}), tmp_path).rules
    assert sorted(map(request_of, rules)) == sorted(expected)


def request_of(rule):
    is_refusal = isinstance(rule.statement, Avoid)
    return (*rule.nurses, *rule.days, *rule.statement.shifts, bool(rule.soft), is_refusal)


@pytest.mark.skipif(not IS_WIDE, reason="test_outputs.py has the quick sample")
def test_any_names_after_libreoffice_has_saved_them(write, run, tmp_path):
    wards = {seed: parse(as_yaml(awkward_ward(seed))) for seed in SEEDS[::10]}
    paths = [
        written(ward, any_roster(ward), tmp_path / str(seed), [".xlsx"])[0]
        for seed, ward in wards.items()
    ]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "xlsx"]
    old = FIRST_RELEASE / "roster-ja.xlsx"
    subprocess.run([*command, "--outdir", "saved", old, *paths], check=True, capture_output=True)
    for seed, ward in wards.items():
        assert read_roster(f"saved/{seed}.xlsx", ward) == any_roster(ward), seed
        written(ward, any_roster(ward), f"saved/{seed}", [".xlsx"])  # still known as nsp's own
    assert read_roster("saved/roster-ja.xlsx", load(NAMED_LIKE_A_SHIFT)) == ROSTER
    written(load(NAMED_LIKE_A_SHIFT), ROSTER, "saved/roster-ja", [".xlsx"])


def test_a_nurse_named_like_a_shift(write, run):
    assert run("solve", NAMED_LIKE_A_SHIFT, "--solver", "sat", "-o", "r.xlsx").status == 0
    status, out, _ = run("check", NAMED_LIKE_A_SHIFT, "r.xlsx", "--json")
    assert (status, json.loads(out)["valid"]) == (0, True)


@pytest.mark.parametrize("name", ["roster-en.xlsx", "roster-ja.xlsx"])
def test_workbooks_of_the_first_release(name):
    assert read_roster(FIRST_RELEASE / name, load(NAMED_LIKE_A_SHIFT)) == ROSTER


def retitle(sheet):
    sheet["A1"], sheet.title = "Final, agreed with the staff", "April"


def move_a_nurse_under_the_legend(sheet):
    sheet.move_range("A8:H8", rows=12)


EDITS = [
    retitle,
    move_a_nurse_under_the_legend,
    lambda sheet: sheet.insert_rows(1, 2),
    lambda sheet: sheet.insert_rows(7),
    lambda sheet: sheet.insert_cols(1),
    lambda sheet: sheet.insert_cols(2),
    lambda sheet: sheet.delete_rows(9),
    lambda sheet: sheet.delete_rows(9, 4),
    lambda sheet: sheet.delete_rows(13, 4),
    lambda sheet: sheet.parent.create_sheet("Phones").append(["A", 1, 2, 3]),
]


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("values_only", [False, True])
def test_an_edited_workbook(edit, values_only, tmp_path):
    ward = load(NAMED_LIKE_A_SHIFT)
    (path,) = written(ward, ROSTER, tmp_path / "r", [".xlsx"])
    book = load_workbook(path, data_only=values_only)
    book.active["H8"] = "N"
    edit(book.active)
    book.save(path)
    assert read_roster(path, ward) == ROSTER | {"D": [*ROSTER["D"][:6], "N"]}


def test_a_second_row_of_a_nurse_is_never_taken_for_a_total(write):
    ward = load(NAMED_LIKE_A_SHIFT)
    (path,) = written(ward, ROSTER, "r", [".xlsx"])
    book = load_workbook(path)
    book.active.append(["D", *"NNNNNNN"])
    book.save(path)
    with pytest.raises(InputError, match="D has two rows"):
        read_roster(path, ward)


def test_a_nurse_and_a_mark_that_are_both_called_actual(write):
    ward = parse(ward_text("", "2027-04-05..2027-04-06", nurses="[Ito, 実]"))
    rows = [["", "", 5, 6], ["Ito", "", "D", "D"], ["", "実", "", "N"], ["実", "", "N", "off"]]
    assert read_roster(write("r.csv", as_csv(rows)), ward) == {
        "Ito": ["D", "N"],
        "実": ["N", "off"],
    }


def test_numbers_for_names_in_a_workbook_saved_as_csv(tmp_path):
    """The totals are then codes under a nurse's name, and the days alone could be February's."""
    ward = parse(ward_text("", "2027-03-27..2027-04-02", '["0", "1", "2"]', '["1", "2"]'))
    roster = any_roster(ward)
    assert (
        read_roster(saved_as_csv(*written(ward, roster, tmp_path / "r", [".xlsx"])), ward) == roster
    )


def test_a_roster_file_with_no_period_is_no_history(tmp_path):
    with pytest.raises(InputError, match="does not say which days"):
        parse(ward_text("", extra="history: roster.roster"), ROOT / "tests/format_1")


def test_json_is_read_when_its_violations_make_it_too_large(tmp_path, monkeypatch):
    ward = parse(ward_text("avoid N soft", "2027-04"))
    (path,) = written(ward, {"A": ["N"] * 30}, tmp_path / "r", [".json"])
    path.write_bytes(path.read_bytes().replace(b'"message"', b" " * 2**20 + b'"message"', 17))
    assert check(ward, path).penalty == 30


@pytest.mark.parametrize("name", ["r.csv", "r.xlsx"])
def test_a_file_that_is_too_large_to_read_back_says_so(name, write, run, monkeypatch):
    monkeypatch.setattr("nsp_dsl.formats.read_limits.MAX_SHEET_CELLS", 30)
    status, _, err = run("check", NAMED_LIKE_A_SHIFT, FIRST_RELEASE / "roster-en.xlsx", "-o", name)
    assert (status, Path(name).exists(), "cannot be read back" in err) == (0, True, True)


def assert_reads_back(path, folder):
    ward = load(path)
    roster = any_roster(ward)
    expected = score(ward, roster)
    written(ward, roster, folder / "out", [".html", ".ics"] if IS_WIDE else [])
    for output in written(ward, roster, folder / "out"):
        assert read_roster(output, ward) == roster, output.suffix
    assert check(ward, folder / "out.xlsx") == expected


@pytest.mark.parametrize(
    "name", sorted(path.name for path in INSTANCES.glob("*.yaml")) if IS_WIDE else ["byoto.yaml"]
)
def test_the_instances(name, tmp_path):
    assert_reads_back(INSTANCES / name, tmp_path)


def benchmark_names():
    paths = [*BENCHMARKS.glob("ros/*.ros"), *BENCHMARKS.glob("nrp/*.txt")] if IS_WIDE else []
    sample = ["ros/GPost.ros", "ros/Ozkarahan.ros", "ros/QMC-2.ros", "nrp/Instance1.txt"]
    return sorted(f"{path.parent.name}/{path.name}" for path in paths) or sample


@needs_benchmarks
@pytest.mark.parametrize("name", benchmark_names())
def test_the_benchmarks(name, tmp_path):
    assert_reads_back(BENCHMARKS / name, tmp_path)
