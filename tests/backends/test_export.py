"""Model files, each solved by a reader that did not write it."""

import json

import pytest
from helpers.random_wards import STATEMENTS, RandomWard
from helpers.support import INSTANCES, outcome, parse, valid_rosters, ward_text
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from nsp_dsl import check, load
from nsp_dsl.lowering.model import lower

TEXTS = [
    *(
        RandomWard(f"export {word}").text(word, True, True).replace("1000003", "13")
        for word in STATEMENTS
    ),
    ward_text("staff D 3 soft 7\ncount D at most 2", period="2027-04-05..2027-04-08"),
    ward_text("staff D 2", period="2027-04-05..2027-04-06"),
    ward_text("", period="2027-04-05..2027-04-06"),
]


def by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    return round(model.getObjVal()) if model.getStatus() == "optimal" else None


def by_rc2(path):
    with RC2(WCNF(from_file=str(path))) as solver:
        return None if solver.compute() is None else solver.cost


def model_of(path):
    with Solver(name="cadical195", bootstrap_with=CNF(from_file=str(path)).clauses) as solver:
        return solver.get_model() if solver.solve() else None


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_every_format_has_the_wards_optimum(text, write, run):
    parsed = parse(text)
    factors = lower(parsed).combined()[1]
    optimum = outcome(valid_rosters(parsed))[1]
    if optimum is not None:
        levels = zip(parsed.priorities, optimum, strict=True)
        optimum = sum(factors.get(priority, 0) * penalty for priority, penalty in levels)
    ward = write("ward.yaml", text)
    for name, read in [("m.wcnf", by_rc2), *((f"m.{x}", by_scip) for x in ("lp", "mps", "opb"))]:
        assert run("export", ward, "-o", name).status == 0
        assert read(ward.with_name(name)) == optimum, name

    def satisfiable(*flags):
        assert run("export", ward, "-o", "m.cnf", *flags).status == 0
        return model_of(ward.with_name("m.cnf")) is not None

    assert satisfiable() == (optimum is not None)
    for encoding in ("tuned", "paper") if optimum is not None else ():
        assert satisfiable("--encoding", encoding, "--max-penalty", optimum)
        assert not (optimum and satisfiable("--encoding", encoding, "--max-penalty", optimum - 1))


def test_the_legend_turns_a_solution_into_a_roster(run, tmp_path):
    path = tmp_path / "tiny.cnf"
    run("export", INSTANCES / "tiny.yaml", "-o", path, "--max-penalty", 2)
    true, roster = set(model_of(path)), {}
    for line in path.read_text(encoding="ascii").splitlines():
        if line.startswith("c cell ") and int(line.split()[2]) in true:
            nurse, _, code = json.loads(line.split(maxsplit=3)[3])
            roster.setdefault(nurse, []).append(code)
    score = check(load(INSTANCES / "tiny.yaml"), roster)
    assert (score.valid, score.penalty) == (True, 2)


def test_names_cannot_become_rows_or_variables(write, run):
    nurses = '["IV1", "BV0", "x_1_1_1", "End", "a >= 1; \\\\ *"]'
    ward = write("ward.yaml", ward_text("staff D 4\ncount D 0 soft", nurses=nurses))
    for name in ("m.lp", "m.mps", "m.opb"):
        run("export", ward, "-o", name)
        assert by_scip(ward.with_name(name)) == 28


def two_levels(high, low):
    """Seven wishes at each priority, which collide. The lower ones cost `7 * low` at most."""
    rules = f"assign D soft {high} priority 2\nassign off soft {low}"
    return ward_text(rules, shifts="[D]")


@pytest.mark.parametrize(
    ("high", "has_header"),
    # The weights add up to about 49 * high * 10^9, which reaches 2^63 at a high of 1.88 * 10^8.
    [(188_000_000, True), (189_000_000, False)],
)
def test_wcnf_drops_a_top_weight_that_it_cannot_hold(high, has_header, write, run):
    ward = write("ward.yaml", two_levels(high, 10**9))
    assert run("export", ward, "-o", "m.wcnf").status == 0
    text = ward.with_name("m.wcnf").read_text(encoding="ascii")
    assert ("\np wcnf " in text, "\nh " in text) == (has_header, not has_header)
    assert max(int(word) for word in text.split() if word.isdigit()) < 2**63
    assert by_rc2(ward.with_name("m.wcnf")) == 7 * 10**9


@pytest.mark.parametrize(
    ("name", "high", "words"),
    [
        ("m.wcnf", 10**9, "64 bits"),
        ("m.opb", 10**6, "floating point"),
        ("m.lp", 150_001, "15 digits"),
        ("m.mps", 150_001, "15 digits"),
    ],
)
def test_numbers_that_a_format_cannot_hold_are_refused(name, high, words, write, run):
    ward = write("ward.yaml", two_levels(high, 10**9))
    status, _, err = run("export", ward, "-o", "m.cnf", "-o", name)
    assert (status, words in err, name in err, "fewer priorities" in err) == (2, True, True, True)
    assert list(ward.parent.iterdir()) == [ward]
