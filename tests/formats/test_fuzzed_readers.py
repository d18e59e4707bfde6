"""Whatever a reader is given, the outcome is a result or a diagnostic. NSP_FUZZ=5000 tries more."""

import os
import random
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from helpers import inrc_one, inrc_two
from helpers.mutations import mutated
from helpers.random_wards import random_text
from helpers.support import IS_WIDE, ROOT

from nsp_dsl import InputError, check, lint, load
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.text import Source
from nsp_dsl.lowering.model import lower
from nsp_dsl.writing.benchmark_files import import_benchmark
from nsp_dsl.writing.formatter import formatted

TRIES = int(os.environ.get("NSP_FUZZ", 300 if IS_WIDE else 10))
FILES = ROOT / "tests/format_1"


def use_ward(path):
    ward = load(path)
    check(ward, {name: [ward.codes[0]] * ward.period.length for name in ward.nurse_named})
    lint(ward)
    lower(ward)


def use_text(path):
    with suppress(InputError):
        tidy = formatted(Source(str(path), path.read_text(encoding="utf-8", errors="replace")))
        assert formatted(Source(str(path), tidy)) == tidy
    use_ward(path if path.suffix == ".yaml" else "ward.yaml")


def use_roster(path):
    check(load("ward.yaml"), path)


def use_cells(path):
    for sheet in read_sheets(path, with_hidden=True):
        assert len(set(map(len, sheet.rows))) <= 1


def use_inrc_two(_):
    text, _ = import_benchmark(list(map(Path, inrc_two.FILES)), None, None)
    Path("two.yaml").write_text(text, encoding="utf-8")
    check(load("two.yaml"), ".")


USES = {
    "random.yaml": use_text,
    "ward.yaml": use_text,
    "common.rules": use_text,
    "ward.ros": use_ward,
    "ward.txt": use_ward,
    "one.xml": use_ward,
    "one.txt": use_ward,
    "solution.xml": lambda path: check(load("one.xml"), path),
    **dict.fromkeys((*inrc_two.FILES[:3], "sol-week0.txt"), use_inrc_two),
    **dict.fromkeys(
        ("staff.csv", "requests.csv", "history.csv"), lambda _: use_ward("sheets.yaml")
    ),
    **dict.fromkeys(("roster.csv", "roster.json", "roster.roster", "roster.xlsx"), use_roster),
    **dict.fromkeys(("kinds.xlsx", "kinds.xls", "kinds.ods", "page.xls", "korean.csv"), use_cells),
}


@pytest.fixture
def folder(write, tmp_path):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "tests/formats/workbooks", tmp_path, dirs_exist_ok=True)
    write("random.yaml", random_text(0))
    write("page.xls", "<table><tr><td rowspan=2>Ann</td><td colspan=2>D</td></tr></table>")
    write("korean.csv", "성명,직급\n김가람,간호사\n이나래,1\n".encode("cp949"))
    one, two = inrc_one.RandomInstance(0), inrc_two.RandomInstance(1)
    write("one.xml", one.xml())
    write("one.txt", one.text())
    write("solution.xml", one.solution(one.roster()))
    for name, text in two.files().items():
        write(name, text)
    for week, text in enumerate(two.solutions(two.roster())):
        write(f"sol-week{week}.txt", text)


@pytest.mark.parametrize("name", USES)
def test_a_reader(name, folder):
    path = Path(name)
    original, refused = path.read_bytes(), 0
    USES[name](path)
    for seed in range(TRIES):
        data = random_text(seed).encode() if name == "random.yaml" else original
        path.write_bytes(mutated(data, random.Random(seed)))
        try:
            USES[name](path)
        except InputError as error:
            assert error.diagnostics and all(
                each.message and each.span.file for each in error.diagnostics
            )
            refused += 1
    assert refused


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("roster.csv", "init --from roster.csv --blank off --force -o new.yaml"),
        ("ward.yaml", "next ward.yaml roster.json --force -o new.yaml"),
        ("ward.ros", "import ward.ros -o new.yaml"),
        ("ward.txt", "import ward.txt -o new.yaml"),
    ],
)
def test_what_is_written_from_it_loads(name, command, folder, run):
    original = Path(name).read_bytes()
    for seed in range(TRIES):
        Path(name).write_bytes(mutated(original, random.Random(seed)))
        status, _, err = run(*command.split())
        assert status in (0, 2), (seed, err)
        if status == 0 and "needs these changes" not in err:
            assert load("new.yaml").nurses, seed


def test_a_draft_that_would_not_load_is_not_written(write, run):
    write("last.csv", f"April 2027\nname,5,6,7,8,9,10,11\n{'A' * 2000},D,D,D,D,D,off,off")
    status, _, err = run("init", "--from", "last.csv")
    assert status == 2 and "last.csv" in err and "no ward file can be made" in err
    assert not Path("ward.yaml").exists()
