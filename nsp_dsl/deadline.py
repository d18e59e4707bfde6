"""Stops Python code at a deadline, from outside, on any system and in any thread.

Reading, lint and the checker are pure computations whose time no size predicts well. They do not
watch the clock. A timer thread raises an exception in them instead, as Ctrl-C would. That costs a
thread, where a process of their own would cost each small ward a tenth of a second.
"""

import ctypes
import gc
import sys
import threading
import time
import traceback
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

T = TypeVar("T")
GRACE_SECONDS = 0.4
"""How long past a time limit work may run on, where stopping it would lose the whole answer."""

PROGRAM_STARTED = time.monotonic() - time.process_time()
"""Near enough, since the package imports this module before its slow ones."""

_IMPORT_SECONDS = 0.02  # between looks at an import that holds up the stop
_UNWINDING_SECONDS = 0.25  # for the work to clear up, before the stop is taken as swallowed
_LONGEST_WAIT = 10**6  # seconds; Windows refuses a much longer one


class DeadlineError(Exception):
    """The work was stopped, and has no result."""


def run_until(deadline: float, work: Callable[[], T]) -> T:
    """The result of `work`, or `DeadlineError` at `deadline` on the clock of `time.monotonic`.

    The work can be stopped between any two steps, so it must change nothing that is used later.
    A call into C runs to its end first. Calls may be nested.
    """
    seconds = deadline - time.monotonic()
    if seconds <= 0:
        raise DeadlineError
    if seconds > _LONGEST_WAIT:
        return work()
    alarm, outer = _Alarm(deadline), _thread.alarms
    try:
        try:
            _thread.alarms = (*outer, alarm)
            alarm.start()
            result = work()
        finally:
            alarm.is_set = False  # before any call, in which a stop could land
            alarm.cancel()
    except (alarm.stop, Exception):
        # A library's bare `except` may have turned the stop into any other error,
        if not alarm.has_rung:
            raise
    finally:
        _thread.alarms = outer
    if alarm.has_rung:  # or have swallowed it, which makes the result doubtful.
        raise DeadlineError
    return result


def lift_deadlines() -> None:
    """Let this thread's current `run_until` calls run to their end.

    A search calls this as it starts: it keeps the time itself, and its roster must not be lost.
    """
    for alarm in _thread.alarms:
        alarm.cancel()
        if alarm.has_rung:
            raise alarm.stop


class _Stop(BaseException):
    """Passes through `except Exception`."""


class _Alarm(threading.Thread):
    """From the deadline on, raises `stop` in the thread that made it, until that cancels it."""

    def __init__(self, deadline: float) -> None:
        super().__init__(daemon=True)
        # A class of its own, which passes through any inner `run_until`.
        self.stop: type[_Stop] = type("Stop", (_Stop,), {})
        self.is_set, self.has_rung = True, False
        self._deadline, self._owner = deadline, threading.get_ident()
        self._imports_at_start = _imports_under_way(self._owner)
        self._ringing, self._cancelled = threading.Lock(), threading.Event()

    def cancel(self) -> None:
        """No stop arrives after this has returned. One that was on its way is raised in it."""
        with self._ringing:
            self.is_set = False
        self._cancelled.set()

    def run(self) -> None:
        wait = max(0, self._deadline - time.monotonic())
        while self.is_set and not self._cancelled.wait(wait):
            with self._ringing:
                # An extension module whose import was cut short may never load again.
                if _imports_under_way(self._owner) <= self._imports_at_start and self.is_set:
                    _hide_lost_stops()
                    self.has_rung = True
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._owner), ctypes.py_object(self.stop)
                    )
            wait = _UNWINDING_SECONDS if self.has_rung else _IMPORT_SECONDS


def _hide_lost_stops() -> None:
    """One that lands in a finaliser is lost, and raised again. Python would print it as a crash."""
    if not isinstance(sys.unraisablehook, _UnlessStop):
        sys.unraisablehook = _UnlessStop(sys.unraisablehook)


class _UnlessStop:
    def __init__(self, report: Callable[["sys.UnraisableHookArgs"], object]) -> None:
        self._report = report

    def __call__(self, lost: "sys.UnraisableHookArgs") -> None:
        if not issubclass(lost.exc_type, _Stop):
            self._report(lost)


def _imports_under_way(thread_id: int) -> int:
    frame = _frame_of(thread_id)
    stack = traceback.walk_stack(frame) if frame else ()
    return sum("importlib._bootstrap" in each.f_code.co_filename for each, _ in stack)


def _frame_of(thread_id: int) -> FrameType | None:
    """The frame that a thread is running.

    `sys._current_frames` holds a lock of the interpreter. A collection that starts inside it can
    run a finaliser that waits for that lock for ever, so the collector is paused.
    """
    with _collector_paused:
        was_enabled = gc.isenabled()
        try:
            gc.disable()
            return sys._current_frames().get(thread_id)
        finally:
            if was_enabled:
                gc.enable()


_collector_paused = threading.Lock()


class _ThreadState(threading.local):
    alarms: tuple[_Alarm, ...] = ()


_thread = _ThreadState()
