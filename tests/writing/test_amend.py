"""A fix is written into the ward's own words."""

import json
import shutil
import subprocess

import pytest
from helpers.explaining import opened
from helpers.support import parse, ward_text

from nsp_dsl import Fix, check, load
from nsp_dsl.writing.amend.files import Amender

SHIFTS = "{D: {time: 07:00-15:00}, N: {time: 23:00-07:00}}"
NURSES = "{A: {groups: [team], fte: 1}, B: {groups: [team], fte: 0.5}}"
ROSTER = {"A": ["N", "D", "D", "D", "off", "off", "off"], "B": ["off"] * 6 + ["D"]}


def edits_for(text, is_loosened=False):
    ward = parse(text)
    broken = tuple(found for found in check(ward, ROSTER).violations if found.hard)
    fix = Fix(broken, ROSTER, (broken[0].rule.span,) if is_loosened else ())
    return [edit.rules for edit in Amender(ward, opened(text)).with_edits(fix).edits]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("assign off for A on 6", []),
        ("assign off for A on 6, 9", ["assign off for A on 9"]),
        (
            "assign off for A on 2027-04-08..2027-04-10",
            ["assign off for A on 2027-04-09..2027-04-10"],
        ),
        (
            "avoid N on Mon",
            ["avoid N on Mon for all except A", "avoid N on Mon except 2027-04-05 for A"],
        ),
        ("assign off for A, B on 8..9", ["assign off for B on 8..9", "assign off for A on 9"]),
        ("staff D at least 1 on 8..9", ["staff D at least 1 on 8"]),
        ("staff D 2 on 8", ["staff D 1..2 on 2027-04-08"]),
        ("staff N 0", ["staff N 0 on not 2027-04-05", "staff N at most 1 on 2027-04-05"]),
        (
            '"Rest": rest at least 11h for team',
            [
                '"Rest": rest at least 11h for team except A',
                '"Rest": rest at least 11h for A on not 2027-04-05',
            ],
        ),
        (
            "consecutive work at most 3 for A",
            ["consecutive work at most 3 for A on not 2027-04-08"],
        ),
        ("after N for A require off", ["after N for A require off on not 2027-04-05"]),
        ("count D at most 2 for A hard priority 4", ["count D at most 3 for A hard priority 4"]),
        ("count D at most 1 for A soft up to 1", ["count D at most 2 for A soft up to 1"]),
        ("hours at most 30 * fte for A", ["hours at most 30 * fte + 2 for A"]),
        (
            "count D exactly count N for A",
            ["count D at least count N for A", "count D at most count N + 2 for A"],
        ),
        ("balance D within 1", ["balance D within 2"]),
        ("average hours at most 15h", ["average hours at most 20h"]),
    ],
)
def test_an_exception_changes_no_more_than_it_must(rule, expected):
    assert edits_for(ward_text(rule, shifts=SHIFTS, nurses=NURSES)) == [tuple(expected)]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("consecutive work at most 2", "consecutive work at most 4"),
        ("count work 3..5", "count work 1..5"),
        ("count work exactly 7", "count work 1..4"),
        ("staff work 3 on 5..8", "staff work 1 on 5..8"),
        ("hours at least 40", "hours at least 8"),
        ("rest at least 24h on 6..7", "rest at least 16h on 6..7"),
    ],
)
def test_a_wrong_number_gets_the_nearest_that_serves(rule, expected):
    found = edits_for(ward_text(rule, shifts=SHIFTS, nurses=NURSES), is_loosened=True)
    assert found == [(expected,)]


def test_a_rule_of_a_pack_is_softened():
    text = ward_text(
        "use eu_working_time\nlet night_workers = nobody", shifts=SHIFTS, nurses=NURSES
    )
    ((kept, *softened),) = edits_for(text)
    assert kept == "let night_workers = nobody"
    assert softened
    assert all(
        line.startswith('soften "') and line.endswith(" for A priority 2") for line in softened
    )


def test_a_layout_that_cannot_take_an_edit_gets_none():
    text = "period: 2027-04-05..2027-04-11\nshifts: [D, N]\nnurses: [A, B]\nrules: [staff N 0]\n"
    assert edits_for(text) == []


IMPOSSIBLE = (
    "# 東病棟\r\nperiod: 2027-04-05..2027-04-11\r\nshifts: [D]\r\nnurses: [佐藤]\r\nrules: |\r\n"
    '  use "common.rules"\r\n  assign off on 6  # 通院\r\n'
).encode("cp932")


def test_apply_and_patch_give_the_same_files_in_their_own_encoding(write, run, tmp_path):
    for folder in ("applied", "patched"):
        write(f"{folder}/my ward.yaml", IMPOSSIBLE)
        write(f"{folder}/common.rules", "staff D at least 1  # never alone")
    status, out, _ = run(
        "explain", "applied/my ward.yaml", "--apply", "--patch", "fix.patch", "--json"
    )
    assert (status, len(json.loads(out)["files"])) == (1, 3)
    rules = tmp_path / "applied" / "common.rules"
    assert rules.read_text() == "staff D at least 1 on not 2027-04-06  # never alone"
    assert rules.with_name("common.rules.bak").read_text() == "staff D at least 1  # never alone"
    if shutil.which("git"):
        subprocess.run(["git", "apply", "../fix.patch"], cwd=tmp_path / "patched", check=True)
        assert (tmp_path / "patched" / "common.rules").read_bytes() == rules.read_bytes()

    write("applied/common.rules", "staff D at least 1")
    run("explain", "applied/my ward.yaml", "--apply", "--fix", "2")
    ward = tmp_path / "applied" / "my ward.yaml"
    assert ward.read_bytes() == IMPOSSIBLE[: IMPOSSIBLE.index(b"  assign")]
    assert len(load(ward).rules) == 1


def test_a_fix_is_named_only_to_be_written(write, run):
    status, _, err = run("explain", write("w.yaml", ward_text("staff D 2")), "--fix", "2")
    assert status == 2
    assert "--fix goes with --apply or --patch" in err
