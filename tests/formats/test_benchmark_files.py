"""The public benchmark files: read, imported and scored. NSP_WIDE adds the slowest."""

import random
from functools import cache

import pytest
from helpers.support import BENCHMARKS, IS_WIDE, needs_benchmarks, parse, solve_here, wide

from nsp_dsl import check, load, solve
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.writing.imported.text import imported_text

pytestmark = needs_benchmarks
FILES = sorted([*BENCHMARKS.glob("ros/*.ros"), *BENCHMARKS.glob("nrp/*.txt")])
# The larger wards and the variants of families that have quicker files.
SLOW_FILES = {
    *(f"Instance{number}.txt" for number in (10, 12, 13, 15, 17, 19, 20, 22, 24)),
    *("Instance12.ros", "Ikegami-3Shift-DATA1.1.ros", "Ikegami-3Shift-DATA1.2.ros"),
}
MOST_ROSTERS = 12 if IS_WIDE else 4
original = cache(load)


def imported(path, harden=None, slack=None):
    return parse(imported_text(original(path), harden, slack))


def random_roster(ward, rng):
    """With runs, so that rules on runs are both kept and broken."""
    roster, stay = {}, rng.choice([0, 0.5, 0.8])
    for name in ward.nurse_named:
        row = roster[name] = [rng.choice(ward.codes)]
        while len(row) < ward.period.length:
            fresh = "off" if rng.random() < 0.3 else rng.choice(ward.codes)
            row.append(row[-1] if rng.random() < stay else fresh)
    return roster


def verdict(ward, roster):
    score = check(ward, roster)
    return score.penalty, {name for each in score.violations if each.hard for name in each.nurses}


def test_the_files_are_there():
    assert len(FILES) > 30


@pytest.mark.parametrize(
    "path",
    [pytest.param(path, marks=wide if path.name in SLOW_FILES else ()) for path in FILES],
    ids=lambda path: path.name,
)
def test_the_import_scores_as_the_original_does(path):
    wards = original(path), imported(path)
    assert not wards[1].warnings
    for published in BENCHMARKS.glob(f"rosters/{path.stem}.Solution.*.roster"):
        for ward in wards:
            assert verdict(ward, published) == (int(published.suffixes[-2][1:]), set())
    rng, cells = random.Random(path.name), len(wards[0].nurses) * wards[0].period.length
    for _ in range(max(1, min(MOST_ROSTERS, 4000 // cells))):
        roster = random_roster(wards[0], rng)
        assert verdict(wards[0], roster) == verdict(wards[1], roster)


@pytest.mark.parametrize("number", [2, 8, pytest.param(12, marks=wide)])
def test_the_two_formats_of_one_ward_agree(number):
    wards = [
        original(BENCHMARKS / f"{kind}/Instance{number}.{end}")
        for kind, end in (("ros", "ros"), ("nrp", "txt"))
    ]
    wards.append(imported(BENCHMARKS / f"ros/Instance{number}.ros"))
    (published, *_) = sorted(BENCHMARKS.glob(f"rosters/Instance{number}.Solution.*"))
    rng, valid = random.Random(number), read_roster(published, wards[0])
    for _ in range(6):
        roster = {name: list(row) for name, row in valid.items()}
        for row in roster.values():  # a swap keeps hours, so some rows stay valid
            one, other = rng.sample(range(len(row)), 2)
            row[one], row[other] = row[other], row[one]
        assert (
            len(
                {
                    str(sorted(each[1])) + str(each[0])
                    for each in (verdict(ward, roster) for ward in wards)
                }
            )
            == 1
        )


def test_the_papers_exact_problem_is_short_and_proves_2():
    path = BENCHMARKS / "ros" / "Ikegami-3Shift-DATA1.ros"
    assert len(imported_text(original(path), None, None).splitlines()) <= 300
    ward = imported(path, harden=100, slack=1)
    assert {(rule.soft.weight, rule.soft.up_to) for rule in ward.rules if rule.soft} == {(1, 1)}
    assert solve_here(ward, "sat", direction="rise") == ("optimal", (2,))


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        pytest.param("ros/Azaiez.ros", 0, marks=wide),
        ("ros/Millar-2Shift-DATA1.ros", 0),
        pytest.param("ros/Musa.ros", 175, marks=wide),
        ("ros/Ozkarahan.ros", 0),
        pytest.param("ros/SINTEF.ros", 0, marks=wide),
        ("ros/GPost.ros", 5),
        pytest.param("ros/QMC-1.ros", 13, marks=wide),
        pytest.param("ros/QMC-2.ros", 29, marks=wide),
        ("nrp/Instance1.txt", 607),
        pytest.param("nrp/Instance2.txt", 828, marks=wide),
        ("nrp/Instance3.txt", 1001),
    ],
)
def test_known_optima(name, optimum):
    result = solve(original(BENCHMARKS / name), time_limit=200)
    assert (result.status, result.penalty, result.notes) == ("optimal", optimum, ())
