"""Time limits, Ctrl-C and crashes, with real processes."""

import json
import os
import re
import signal
import subprocess
import sys
import time

import psutil
import pytest
from helpers.hard_ward import HARD_TO_PROVE
from helpers.support import NSP, ward_text

from nsp_dsl import check, load, solve

pty = pytest.importorskip("pty", reason="needs a pseudo-terminal")


@pytest.fixture
def solving(write):
    """Starts `nsp solve` with a terminal for its progress, and waits until it has a roster."""
    ward, started = write("ward.yaml", HARD_TO_PROVE), []

    def start(solver):
        terminal, side = pty.openpty()
        process = subprocess.Popen(
            [*NSP, "solve", ward, "--json", "--solver", solver],
            stdout=subprocess.PIPE,
            stderr=side,
            start_new_session=True,
            env=os.environ | {"TERM": "xterm"},
        )
        os.close(side)
        started.append((process, terminal))
        seen = b""
        while not re.search(rb"penalty \d+, bound \d+", seen):
            seen += os.read(terminal, 4096)
        return process, psutil.Process(process.pid).children(recursive=True), load(ward)

    yield start
    for process, terminal in started:
        process.kill()
        process.wait()
        process.stdout.close()
        os.close(terminal)


def best_so_far(process, ward):
    result = json.loads(process.communicate()[0])
    assert (process.returncode, result["status"]) == (0, "feasible")
    assert check(ward, result["roster"]).penalty == result["penalty"] > result["bound"]
    return result


@pytest.mark.parametrize("solver", ["cpsat", "mip", "sat"])
def test_ctrl_c_gives_the_best_roster_and_leaves_no_process(solver, solving):
    process, children, ward = solving(solver)
    os.killpg(process.pid, signal.SIGINT)  # a terminal sends it to the whole group
    assert best_so_far(process, ward)["interrupted"]
    assert children
    assert not any(child.is_running() for child in children)


def test_sigterm_does_the_same(solving):
    process, children, ward = solving("auto")
    process.terminate()
    assert best_so_far(process, ward)["interrupted"]
    assert not any(child.is_running() for child in children)


def test_a_killed_solver_leaves_its_best_roster(solving):
    process, children, ward = solving("sat")
    for child in children:
        child.kill()
    assert not best_so_far(process, ward)["interrupted"]


def has_ended(process):
    """In a container, nothing may reap an orphan, which then stays as a zombie."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere solvers end at the time limit")
def test_solvers_do_not_outlive_a_killed_command(solving):
    process, children, _ = solving("sat")
    process.kill()
    process.wait()
    deadline = time.monotonic() + 3
    while not all(map(has_ended, children)):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_sat_has_a_roster_when_time_runs_out(write, monkeypatch):
    reports, clock = [], time.monotonic
    ward = load(write("ward.yaml", HARD_TO_PROVE))

    def run_out_at_the_first_roster(progress):
        reports.append(progress)
        if progress.penalty is not None:
            monkeypatch.setattr(time, "monotonic", lambda: clock() + 1000)

    result = solve(ward, solver="sat", time_limit=600, on_progress=run_out_at_the_first_roster)
    assert (result.status, result.interrupted) == ("feasible", False)
    bounds = [progress.bound for progress in reports]
    assert bounds == sorted(bounds)


@pytest.mark.parametrize("solver", ["auto", "cpsat", "mip", "sat"])
def test_a_seed_repeats_with_one_worker(solver, write):
    text = ward_text("staff D 2\nstaff N 1\nforbid N D\ncount off 3 soft", nurses="[A, B, C, E]")
    ward = load(write("ward.yaml", text))
    first, again = (solve(ward, solver=solver, workers=1, seed=7) for _ in range(2))
    assert first.status == "optimal"
    assert first.roster == again.roster
