import compileall
import gc
import os
import signal
from pathlib import Path
from typing import NamedTuple

import pytest

import nsp_dsl
from nsp_dsl.cli.main import main


def pytest_configure(config):
    # As `nsp` does for itself, so that speed does not depend on which test ran first.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    # Under PYTHONDONTWRITEBYTECODE, each of hundreds of child processes would compile the package.
    if not hasattr(config, "workerinput"):  # once, before xdist starts its workers
        compileall.compile_dir(Path(nsp_dsl.__file__).parent, quiet=2)


def pytest_collection_finish():
    gc.freeze()  # else each full collection goes through every library that the tests import


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs `nsp` in this process, which is quicker than starting one."""
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    handler = signal.getsignal(signal.SIGTERM)

    def call(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    yield call
    signal.signal(signal.SIGTERM, handler)


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file into an empty folder, which is also the current one."""
    monkeypatch.chdir(tmp_path)

    def call(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return call
