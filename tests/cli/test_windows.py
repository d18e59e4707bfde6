"""What would go wrong on Windows, as far as it can be shown on any system."""

import errno
import os
import sys
from pathlib import Path

import pytest
from helpers.editor import started
from helpers.support import ROOT, make_ward, nsp, ward_text

from nsp_dsl import solve
from nsp_dsl.cli.status import is_closed_pipe

# Loaded at the start of each process. An "import" event with a file is an extension's.
WATCH = """
import os, stat, sys, threading

def note(event, arguments):
    if event == "import" and arguments[1] and threading.active_count() > 1:
        with open({log!r}, "a") as log:
            print(arguments[0], stat.S_ISCHR(os.fstat(0).st_mode), file=log)

sys.addaudithook(note)
"""


@pytest.fixture
def extensions(write, monkeypatch):
    """Those loaded beside another thread, each with whether standard input was the null device."""
    log = write("extensions.txt", "")
    folder = write("watch/sitecustomize.py", WATCH.format(log=str(log))).parent
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(folder), str(ROOT)]))
    return lambda: [line.split() for line in log.read_text().splitlines()]


def test_a_solver_loads_no_extension_while_standard_input_is_read(extensions):
    assert solve(make_ward("staff D 1"), solver="cpsat").status == "optimal"
    assert any(name.startswith("numpy") for name, _ in extensions())
    assert {is_null for _, is_null in extensions()} == {"True"}


def test_nor_does_the_language_server(extensions, write):
    write("staff.csv", "氏名\n佐々木\n".encode("cp932"))  # its codec is an extension
    with started() as editor:
        text = ward_text("staff D 1\nstaff N 0", nurses="staff.csv")
        assert editor.type(Path("ward.yaml").resolve(), text) == []
    assert {is_null for _, is_null in extensions()} == {"True"}


def test_output_in_a_code_page(write):
    write("ward.yaml", ward_text("assign D", nurses="[佐々木]"))
    write("old.csv", "nurse,5,6,7,8,9,10,11\n佐々木,D,D,D,D,D,D,N")
    ran = nsp("repair", "ward.yaml", "old.csv", env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert (ran.returncode, "N -> D" in ran.stdout) == (0, True)


def test_a_closed_pipe_is_an_invalid_argument_there(monkeypatch):
    closed, bad_name = OSError(errno.EINVAL, "Invalid"), OSError(errno.EINVAL, "Invalid", "a?.csv")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        found = is_closed_pipe(closed), is_closed_pipe(bad_name)
    assert found == (True, False)
