"""Many wards in one command, here and on a cluster."""

import json
import os
import signal
import subprocess
import time

import psutil
import pytest
from helpers.cluster import running_cluster
from helpers.hard_ward import HARD_TO_PROVE
from helpers.support import IS_WIDE, NSP, nsp, ward_text

from nsp_dsl import check, load

MANY = 30 if IS_WIDE else 5


def small_ward(number):
    nurses = [f"n{each}" for each in range(4 + number % 3)]
    return ward_text(
        f'use "common.rules"\nstaff D 2\nassign off for n1 on {5 + number % 7}',
        nurses=f"[{', '.join(nurses)}]",
    )


@pytest.fixture
def wards(write):
    write("wards/common.rules", "staff N 1\nforbid N D\ncount off at least 3 soft")
    return lambda count: [write(f"wards/w{at:02}.yaml", small_ward(at)) for at in range(count)]


def assert_all_rostered(paths, found):
    assert [each["file"] for each in found] == list(map(str, paths))
    for path, each in zip(paths, found, strict=True):
        score = check(load(path), path.with_suffix(".csv"))
        assert (each["status"], score.valid, score.penalty) == ("optimal", True, each["penalty"])


def test_many_wards(wards, run):
    paths = wards(MANY)
    status, out, err = run(
        "solve", *paths, "--jobs", 2, "--time-limit", 600, "--json", "-o", "{folder}/{ward}.csv"
    )
    assert (status, err.count("optimal"), f"[{MANY}/{MANY}]" in err) == (0, MANY, True)
    assert_all_rostered(paths, json.loads(out)["wards"])


def test_one_bad_ward_does_not_stop_the_rest(wards, write, run):
    impossible = write("impossible.yaml", ward_text("staff D 2"))
    status, out, err = run(
        "solve", write("bad.yaml", "period: soon"), impossible, *wards(1), "-o", "roster.xlsx"
    )
    assert (status, "bad.yaml:1" in err) == (2, True)
    assert "These cannot all hold" in out and "roster-w00.xlsx" in out
    assert "3 wards: 1 error, 1 infeasible, 1 optimal." in out
    assert run("solve", impossible, *wards(1)).status == 1


@pytest.mark.parametrize(
    ("output", "words"), [("rosters/", "no ending"), ("rosters/{ward}.csv", "no such folder")]
)
def test_a_bad_place_for_the_rosters_is_told_once(wards, run, output, words):
    status, _, err = run("solve", *wards(3), "-o", output)
    assert (status, err.count(words), err.count("error[")) == (2, 1, 1)


def test_two_wards_never_share_a_file(wards, write, run):
    status, _, err = run("solve", *wards(1), write("w00.yaml", ward_text("")), "-o", "{ward}.csv")
    assert (status, "would both be written" in err) == (2, True)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_keeps_what_there_is(wards, write):
    paths = [write("hard.yaml", HARD_TO_PROVE), *wards(1)]
    command = [*NSP, "solve", *paths, "--jobs", "2", "--json", "--time-limit", "120"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        while b"optimal" not in (line := process.stderr.readline()):
            assert line
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(signal.SIGINT)
        hard, easy = json.loads(process.communicate()[0])["wards"]
    assert (hard["interrupted"], easy["status"]) == (True, "optimal")
    assert children and not any(child.is_running() for child in children)


def test_a_cluster_with_a_worker_killed_mid_run(wards, tmp_path):
    paths = wards(MANY)
    with running_cluster(tmp_path / "elsewhere") as (address, workers):
        command = [
            *NSP,
            "solve",
            *paths,
            "--cluster",
            address,
            "--time-limit",
            "120",
            "--json",
            "-o",
            "wards/{ward}.csv",
        ]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            assert b"[1/" in process.stderr.readline()
            hidden = [
                path.rename(path.with_suffix(".gone"))
                for path in (tmp_path / "wards").glob("*.rules")
            ]
            while not psutil.Process(workers[0].pid).children():  # until it is in a solve
                assert process.poll() is None
                time.sleep(0.01)
            workers[0].kill()
            out, err = process.communicate()
        assert (process.returncode, b"Traceback" in err) == (0, False)
        for path in hidden:
            path.rename(path.with_suffix(".rules"))
        assert_all_rostered(paths, json.loads(out)["wards"])
        runs = json.loads(
            nsp("bench", *paths[:2], "--solver", "sat", "--cluster", address, "--json").stdout
        )["runs"]
        assert [each["status"] for each in runs] == ["optimal"] * 2


def test_dask_is_optional(wards, run, monkeypatch):
    monkeypatch.setattr("nsp_dsl.batch.pools.find_spec", lambda _: None)
    status, _, err = run("solve", *wards(1), "--cluster", "tcp://127.0.0.1:0")
    assert (status, "pip install distributed" in err) == (2, True)
