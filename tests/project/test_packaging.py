"""The wheel holds everything, and works away from the checkout."""

import compileall
import json
import os
import subprocess
import sys
import zipfile
from functools import partial
from pathlib import Path

import pytest
from helpers.support import ROOT, nsp, ward_text
from helpers.tutorial import follow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = folder.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(folder)
    assert compileall.compile_dir(folder, quiet=1)  # as pip does
    return str(folder)


@pytest.fixture
def installed(site, write):
    return partial(nsp, env=os.environ | {"PYTHONPATH": site})


def test_it_has_its_own_grammar_packs_templates_and_schema(site, installed, write):
    rules = "use jp_three_shift\nlet day = D\nlet evening = E\nlet night = N\ncount N 2"
    write("ward.yaml", ward_text(rules, shifts="[D, E, N]"))
    write("roster.csv", "nurse,5,6,7,8,9,10,11\nA,N,N,D,D,off,off,off")
    checked = installed("check", "ward.yaml", "roster.csv", "--json")
    (violation,) = json.loads(checked.stdout)["violations"]
    assert violation["file"].startswith(site)
    assert installed("init", "new.yaml").returncode == 0
    assert "period" in json.loads(installed("schema").stdout)["properties"]


def test_it_runs_the_tutorial(installed):
    printed = follow(installed)
    assert "No mistakes found" in printed["lint"]
    assert "history of Ono" in printed["why"]
    assert "Optimal" in printed["solve"]
    assert "Endo" in Path("march.html").read_text(encoding="utf-8")
