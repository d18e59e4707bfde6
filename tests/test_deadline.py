"""Work that never ends by itself is stopped, and nothing else is."""

import gc
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from nsp_dsl.deadline import DeadlineError, lift_deadlines, run_until


def soon():
    return time.monotonic() + 0.02


def later():
    return time.monotonic() + 1000


def endless():
    while True:
        with suppress(Exception):
            sum(range(100))


def swallows_the_stop():
    with suppress(BaseException):
        endless()
    return "half a result"


def blames_the_file():
    try:
        endless()
    except BaseException:
        raise ValueError("not a workbook") from None


@pytest.mark.parametrize("work", [endless, swallows_the_stop, blames_the_file])
def test_work_is_stopped_in_any_thread(work):
    with pytest.raises(DeadlineError):
        run_until(soon(), work)
    with ThreadPoolExecutor(1) as pool, pytest.raises(DeadlineError):
        pool.submit(run_until, soon(), work).result()


def test_a_stop_that_lands_in_a_finaliser_is_not_printed(monkeypatch):
    class Slow:
        __del__ = staticmethod(endless)

    def work():
        Slow()
        endless()

    printed = []
    monkeypatch.setattr(sys, "unraisablehook", printed.append)
    with pytest.raises(DeadlineError):
        run_until(soon(), work)
    assert printed == []


def test_work_in_time_gives_its_result_or_its_error_and_leaves_no_thread():
    before = set(threading.enumerate())
    assert run_until(later(), lambda: 7) == run_until(float("inf"), lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        run_until(later(), lambda: 1 / 0)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


def test_each_deadline_stops_its_own_call():
    def goes_on():
        with suppress(DeadlineError):
            run_until(soon(), endless)
        return "went on"

    def never_goes_on():
        with suppress(DeadlineError):
            run_until(later(), endless)
        pytest.fail("the inner call took the outer one's stop")

    assert run_until(later(), goes_on) == "went on"
    with pytest.raises(DeadlineError):
        run_until(soon(), never_goes_on)


def test_no_stop_lands_after_the_call():
    """The deadline falls at about the moment that the work ends."""
    interval, results = sys.getswitchinterval(), set()
    sys.setswitchinterval(1e-6)
    try:
        for steps in range(0, 9000, 30):
            with suppress(DeadlineError):
                deadline = time.monotonic() + 2e-4
                results.add(run_until(deadline, lambda n=steps: all(1 for _ in range(n))))
    finally:
        sys.setswitchinterval(interval)
    assert results <= {True}


def test_a_lifted_deadline_stops_nothing():
    deadline = time.monotonic() + 0.5

    def search():
        lift_deadlines()
        while time.monotonic() < deadline + 0.1:
            time.sleep(0.01)
        return "a roster"

    assert run_until(deadline, search) == "a roster"


def test_an_import_is_not_cut_short(write, monkeypatch):
    module = write("slow_library.py", "import time\nfor _ in range(60): time.sleep(0.01)\nok = 1")
    monkeypatch.syspath_prepend(module.parent)

    def work():
        __import__("slow_library")
        endless()

    with pytest.raises(DeadlineError):
        run_until(time.monotonic() + 0.4, work)
    assert sys.modules.pop("slow_library").ok


def test_the_collector_is_paused_while_frames_are_read(monkeypatch):
    """A finaliser that ran inside `sys._current_frames` could hang the program."""
    was_enabled, current_frames = [], sys._current_frames

    def watched():
        was_enabled.append(gc.isenabled())
        return current_frames()

    monkeypatch.setattr(sys, "_current_frames", watched)
    assert run_until(time.monotonic() + 60, lambda: 1) == 1
    assert (set(was_enabled), gc.isenabled()) == ({False}, True)
