"""Each recipe, with rosters that keep and break it, on the checker and on every backend.

Without NSP_WIDE, the backends take the rosters in turn.
"""

import pytest
from helpers.pages import blocks, with_rules
from helpers.support import IS_WIDE, parse, solve_here

from nsp_dsl import check

PAGE = "docs/cookbook.md"
SOLVERS = ("cpsat", "mip", "sat")
WEEKDAYS = "DDDDD.." * 4
# Rows of Abe, Doi, Ito and Ono from Monday 1 February: a valid roster, its penalty, and others
# that each break one hard line of the recipe.
RECIPES = {
    1: ("IM.D", 1, ["IMD", "I"]),
    2: ("N.E", 1, ["NE", "NN.E"]),
    3: ("L.N", 1, ["LNN"]),
    4: (f"....D..{WEEKDAYS[7:]}/DDDD", 0, [f"....D..{WEEKDAYS[7:]}/DDD"]),
    5: ("N//N", 0, ["/N/N"]),
    6: ("/N/N", 0, ["N/N", "/N", "//.......N/.......N"]),
    7: ("DDTDD/..D", 0, ["DDTDDD/..D", "DDTDD"]),
    8: ("D//D", 0, ["D/L", "/D/D"]),
    9: ("LLLLL..DE", 0, ["LLLLLL", "DDDDDDD", "ED"]),
    10: (WEEKDAYS, 0, [WEEKDAYS[:-1] + "D"]),
    11: ("......D" + "D" * 11, 0, ["......D" + "D" * 12]),
    12: (".....D......../............D", 0, ["/.....D", "....N", ".....D.......D"]),
    13: ("NN//N", 0, ["//NN", "//..........D"]),
    14: ("DD..DD", 0, ["DD", "DD..D", "DD.DD..DD"]),
    15: ("///" + "." * 7 + "DD.D..." * 3, 0, ["///" + "." * 7 + "DDD...." * 3, ""]),
    16: (f"{WEEKDAYS[:12]}D{WEEKDAYS[13:]}/{WEEKDAYS}", 0, [f"{WEEKDAYS}/{WEEKDAYS}"]),
    17: ("", 3, []),
    18: ("D", 1, [""]),
    19: ("N." * 10 + "/NN", 0, ["N." * 10 + "/N"]),
    20: ("XXE", 0, ["XXD"]),
}


def roster(ward, rows):
    rows = [*rows.split("/"), "", "", ""]
    return {
        name: [code.replace(".", "off") for code in row.ljust(28, ".")]
        for name, row in zip(ward.nurse_named, rows, strict=False)
    }


def test_every_recipe_is_tested():
    assert len(blocks(PAGE, "rules")) == len(RECIPES) == 20


@pytest.mark.parametrize("number", RECIPES)
def test_recipe(number):
    rules, (kept, penalty, broken) = blocks(PAGE, "rules")[number - 1], RECIPES[number]
    ward = parse(with_rules(PAGE, rules))
    for turn, rows in enumerate((kept, *broken), start=number):
        cells = roster(ward, rows)
        score = check(ward, cells)
        assert (score.valid and score.penalty) is (penalty if rows == kept else False), rows
        pins = [
            f"staff {code} 1 for {name} on "
            + ", ".join(str(at + 1) for at in range(28) if row[at] == code)
            for name, row in cells.items()
            for code in set(row)
        ]
        pinned = parse(with_rules(PAGE, rules + "\n".join(pins)))
        for solver in SOLVERS if IS_WIDE else [SOLVERS[turn % len(SOLVERS)]]:
            status, penalties = solve_here(pinned, solver)
            assert (status == "optimal" and sum(penalties)) is (score.valid and score.penalty)
