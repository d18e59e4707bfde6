"""Each of the cookbook's short recipes, with a roster that keeps it and one that breaks it."""

import re

import pytest
from helpers.pages import blocks
from helpers.support import ROOT, parse

from nsp_dsl import check

PAGE = "docs/cookbook.md"
ROWS = re.findall(r"(?m)^\| (.+?) \| (`.+`) \|$", (ROOT / PAGE).read_text(encoding="utf-8"))
RULES = {need: re.findall(r"`(.+?)`", cell) for need, cell in ROWS}

# February 2027 starts on a Monday. A roster is `NURSE CODE DAY...` for each shift that is worked.
RECIPES = {
    "At most two weekends with any work": ("Abe D 6 7 13 14", "Abe D 6 13 20"),
    "Weekends are shared evenly": ("Abe D 6 7", "Abe D 6 14"),
    "And so from month to month": ("Abe D 6 7", "Abe D 6 14"),
    "No two weekends in a row": ("Abe D 6 7 20", "Abe D 7 13"),
    "A free weekend runs from Friday afternoon": ("Abe D 5 12", "Abe E 5 12"),
    "Juniors' weekends take in Friday": ("Abe D 5 12", "Ito D 5 12"),
    "Both days of a weekend, or neither": ("Abe D 6; Abe E 7", "Abe D 6"),
    "The same shift on both days": ("Abe D 6 7", "Abe D 6; Abe E 7"),
    "Saturday is free by the clock": ("Abe E 5; Abe N 7", "Abe N 5"),
    "No night on every other Saturday": ("Abe N 13 27", "Abe N 20"),
    "No night on the month's last Friday": ("Abe N 19 28", "Abe N 26"),
    "No night before a holiday": ("Abe N 11", "Abe N 10"),
    "No night before a day off that was granted": ("Abe N 1 4; Doi N 2", "Abe N 2"),
    "A day in lieu for each Sunday": (
        "Abe D 7 8 9 10 11 12 14 16 17 18 19 22 23 24 25",
        "Abe D 7 8 9 10 11 12 14 16 17 18 19 22 23 24 25 26",
    ),
    "A cap on a group's shifts, as for an agency": ("Ito D 1 2; Ono D 9", "Ito D 1 2; Ono D 8 9"),
    "A weekly budget of hours": ("Abe D 1 2 8; Ito D 7", "Abe D 1 2 3; Ito D 7"),
    "A bank of hours stays within 12 of the contract": ("Abe D 1 2 3 4", "Abe D 1 2 3"),
    "Hours in a range that follows the contract": ("Abe D 1 2; Ito D 1", "Abe D 1 2; Ito D 1 2 3"),
    "Sundays are limited in each year": ("Abe D 6 7", "Abe D 7 14"),
    "At most two kinds of shift in a week": (
        "Abe D 1; Abe E 2; Abe N 8",
        "Abe D 1; Abe E 2; Abe N 7",
    ),
    "A joiner's limit is in proportion": ("Abe N 1 2 3 4; Ono N 8 9 10", "Ono N 8 9 10 11"),
    "A trainee shares two nights with her mentor": ("Abe N 1 2; Ito N 1 2 3", "Abe N 1; Ito N 1 2"),
    "Two nurses seldom share a night": ("Abe N 1 2; Doi N 2 3", "Abe N 1 2; Doi N 1 2"),
    "A wish weighs more for some nurses": ("Abe D 1", "Abe N 1"),
    "An experienced nurse on a night": ("Doi N 1", "Ito N 1"),
}
DUTY_RECIPES = {
    "One nurse on standby, on top of a day shift": ("Abe D+OC 1", "Abe OC 1"),
    "No day shift after a night on standby": ("Abe D+OC 1; Abe E 2", "Abe D+OC 1; Abe D 2"),
    "A double shift only as a last resort": ("Abe D 1; Doi E 1", "Abe D+E 1"),
    "Cover through the break of a split shift": ("Abe S 1; Doi D 1", "Abe S 1"),
    "A senior nurse is in charge, and that is shared": (
        "Abe D:charge 1; Doi D:charge 2",
        "Abe D:charge 1 2",
    ),
}


def is_kept(ward, shifts):
    roster = {name: ["off"] * ward.period.length for name in ward.nurse_named}
    for name, code, *days in map(str.split, shifts.split(";")):
        for day in days:
            roster[name][int(day) - 1] = code
    return not check(ward, roster).violations


def test_every_short_recipe_is_tested_and_has_two_lines_at_most():
    assert list(RULES) == [*RECIPES, *DUTY_RECIPES]
    assert max(map(len, RULES.values())) == 2


@pytest.mark.parametrize("need", RULES)
def test_short_recipe(need):
    head = blocks(PAGE, "yaml")[need in DUTY_RECIPES]
    ward = parse(head + "".join(f"  {rule}\n" for rule in RULES[need]))
    kept, broken = (RECIPES | DUTY_RECIPES)[need]
    assert (is_kept(ward, kept), is_kept(ward, broken)) == (True, False)
