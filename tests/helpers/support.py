"""Helpers that several test files share."""

import itertools
import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import pytest

from nsp_dsl import InputError, Result
from nsp_dsl.backends.protocol import Options
from nsp_dsl.check.score import score
from nsp_dsl.formats.text import Source
from nsp_dsl.language.ward_file import parse_ward
from nsp_dsl.search.incumbent import Incumbent
from nsp_dsl.search.single_solver import run_solver

ROOT = Path(__file__).parents[2]
INSTANCES = ROOT / "instances"
BENCHMARKS = ROOT.parent / "shared" / "benchmarks"
NSP = [sys.executable, "-m", "nsp_dsl"]

needs_benchmarks = pytest.mark.skipif(
    not BENCHMARKS.is_dir() and os.environ.get("CI") != "true",
    reason="the public benchmark files are not beside the checkout",
)

IS_WIDE = bool(os.environ.get("NSP_WIDE"))
wide = pytest.mark.skipif(not IS_WIDE, reason="slow: set NSP_WIDE to run it")

# Every way to solve that is always installed: the backend, and its options.
METHODS = {
    "cpsat": ("cpsat", {}),
    "mip": ("mip", {}),
    "sat": ("sat", {}),
    "sat-rise": ("sat", {"direction": "rise"}),
    "sat-fall": ("sat", {"direction": "fall"}),
    "sat-paper": ("sat", {"encoding": "paper"}),
}


def ward_text(rules, period="2027-04-05..2027-04-11", shifts="[D, N]", nurses="[A]", extra=""):
    """By default one nurse, from Monday to Sunday. The rules start on line 5."""
    block = textwrap.indent(textwrap.dedent(rules).strip("\n"), "  ")
    return f"period: {period}\nshifts: {shifts}\nnurses: {nurses}\nrules: |\n{block}\n{extra}\n"


def parse(text, folder=ROOT):
    return parse_ward(Source("ward.yaml", text), folder)


def make_ward(rules, **sections):
    return parse(ward_text(rules, **sections))


def errors_of(text, folder=ROOT):
    with pytest.raises(InputError) as caught:
        parse(text, folder)
    return caught.value.diagnostics


class Here:
    """Stands in for a worker's channel: what is sent goes straight to the incumbent."""

    def __init__(self, incumbent):
        self.incumbent = incumbent

    def send(self, event):
        self.incumbent.take([event])

    def receive(self):
        return []


def solved_here(ward, solver, **options):
    """Solve in this process, which saves starting one. Rosters still pass the checker."""
    incumbent = Incumbent(ward)
    options = Options(time.monotonic() + 120, **options)
    for priority in filter(incumbent.is_open, ward.priorities):
        run_solver(solver, options, ward, incumbent.begin(priority), Here(incumbent))
    assert not incumbent.failures
    return incumbent


def solve_here(ward, solver, **options):
    incumbent = solved_here(ward, solver, **options)
    return incumbent.status, incumbent.best and tuple(incumbent.best.penalties.values())


def run_here(ward, settings, linted):
    """Stands in for `search.run.run`."""
    incumbent = solved_here(ward, settings.solver)
    roster = incumbent.best and incumbent.best.roster
    ending = (roster, incumbent.penalty, incumbent.bound)
    return Result(
        incumbent.status, settings.solver, 0, ward.period.dates, *ending, levels=incumbent.levels
    )


def all_rosters(ward):
    lines = list(itertools.product(ward.codes, repeat=ward.period.length))
    for choice in itertools.product(lines, repeat=len(ward.nurses)):
        yield dict(zip(ward.nurse_named, choice, strict=True))


def valid_rosters(ward):
    """The penalties, by priority, of every valid roster, by the checker alone."""
    scores = ((roster, score(ward, roster)) for roster in all_rosters(ward))
    return {
        tuple(roster.values()): tuple(map(found.penalty_at, ward.priorities))
        for roster, found in scores
        if found.valid
    }


def outcome(penalties):
    return ("optimal", min(penalties.values())) if penalties else ("infeasible", None)


def nsp(*arguments, **options):
    command = [*NSP, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
