"""Running a ward from month to month."""

import json
import random
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
from helpers.support import INSTANCES, IS_WIDE
from openpyxl import load_workbook

from nsp_dsl import check, load, solve
from nsp_dsl.change.alternatives import distance
from nsp_dsl.formats.roster_files import read_roster


def test_alternatives_really_differ():
    ward = load(INSTANCES / "tiny.yaml")
    result = solve(ward, alternatives=3, solver="auto" if IS_WIDE else "sat")
    found = [result, *result.alternatives]
    worked = sum(code != "off" for row in result.roster.values() for code in row)
    assert len(found) == 3
    assert min(distance(a.roster, b.roster) for a, b in combinations(found, 2)) >= worked // 4
    for each in found:
        assert check(ward, each.roster).valid
        assert (each.status == "optimal") == (each.penalty == 2)


MONTHLY = """\
# An invented ward.
period: 2027-04  # this month
holidays: JP
shifts:
  D: {time: 08:00-16:00}
  N: {time: 22:00-06:00}
nurses:
  Abe: []    # the head nurse
  Endo: []
  Goto: []
  Hara: []
  Ito: []
  Kato: {until: 2027-05-20}
  Mori: {from: 2027-05-10}
rules: |
  counter nights = N
  staff D 2..3 # by day
  staff N 1
  consecutive work at most 4
  consecutive N at most 2
  interval N at least 3
  rest at least 11h
  hours at most 40 in any 7 days
  count off at least 8 per 28 days from 2027-01-04
  count nights at most 20 soft
  assign off for Abe on 3..4
  assign off for Endo on 2027-04-20, Sun
"""


def test_three_months_with_a_sick_call(write, run):
    write("ward-2027-04.yaml", MONTHLY)
    whole = {nurse.name: [] for nurse in load("ward-2027-04.yaml").nurses}
    for month in ("2027-04", "2027-05", "2027-06"):
        ward, roster = f"ward-{month}.yaml", f"{month}.xlsx"
        assert run("sheet", ward, "-o", f"asked-{month}.xlsx").status == 0
        book = load_workbook(f"asked-{month}.xlsx")
        book.active["P7"] = "off"  # Goto, on the 15th
        book.save(f"asked-{month}.xlsx")
        write(ward, Path(ward).read_text() + f"requests: asked-{month}.xlsx\n")
        assert run("solve", ward, "-o", roster).status == 0
        if month == "2027-05":
            planned = read_roster(roster, load(ward))
            ill = next(name for name, row in planned.items() if row[16] == "D")
            call = ("--from", "2027-05-16", "--rule", f"assign off for {ill} on 17")
            status, out, _ = run(
                "repair", ward, roster, *call, "--json", "-o", roster := "worked.xlsx"
            )
            changes = json.loads(out)["changes"]
            assert {"nurse": ill, "day": "2027-05-17", "from": "D", "to": "off"} in changes
            assert status == 0 and min(each["day"] for each in changes) >= "2027-05-16"
        assert run("check", ward, roster).status == 0
        worked = read_roster(roster, load(ward))
        assert worked["Goto"][14] == "off"
        for name, row in whole.items():
            row += worked.get(name, ["off"] * 30)
        status, out, _ = run("next", ward, roster)
        assert status == 0
        assert ("Retired ward-2027-04.yaml:26: assign off for Abe on 3..4" in out) == (
            month == "2027-04"
        )

    quarter = MONTHLY.replace("2027-04 ", "2027-04-01..2027-06-30").replace(
        "3..4", "2027-04-03..2027-04-04"
    )
    assert check(load(write("quarter.yaml", quarter)), whole).valid
    july = load("ward-2027-07.yaml")
    assert {n.name: n.numbers["nights"] for n in july.nurses} == {
        n: row.count("N") for n, row in whole.items() if n != "Kato"
    }
    text = Path("ward-2027-07.yaml").read_text()
    assert all(
        kept in text
        for kept in ("# An invented", "# this month", "# the head", "# by day", "Endo on Sun\n")
    )


@pytest.mark.parametrize("path", sorted(INSTANCES.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_rolls_on(path, write, run):
    ward, rng = load(path), random.Random(0)
    roster = {name: rng.choices(ward.codes, k=ward.period.length) for name in ward.nurse_named}
    assert (
        run("next", path, write("r.json", json.dumps({"roster": roster})), "-o", "next.yaml").status
        == 0
    )
    new = load("next.yaml")
    assert replace(new.period, holidays=frozenset()).day_of(ward.period.end) == -1
    assert all(
        list(each.history[-7:]) == roster[each.name][-7:] for each in new.nurses if each.history
    )
