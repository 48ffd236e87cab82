"""Holds code to a budget that it never looks at, such as a student's endless loop."""

import ctypes
import threading
from collections.abc import Callable

from metric_repair.algorithms.shared.timeouts import OutOfTime
from metric_repair.core.budget import Budget

_POLL_SECONDS = 0.05


class _Halt(BaseException):
    """Passes through the code's own ``except Exception``."""


def call_within(budget: Budget, work: Callable[[], None]) -> None:
    """Call ``work`` in this thread, and end it with `OutOfTime` once the budget has run out.

    As with Ctrl-C, a call into compiled code has to return first.
    """
    caller = ctypes.c_ulong(threading.get_ident())
    working = threading.Lock()  # Not an event: the halt could arrive halfway through setting one.

    def watch() -> None:
        while not working.acquire(timeout=_POLL_SECONDS):
            if budget.expired():  # Again and again, in case a bare `except` swallows it.
                ctypes.pythonapi.PyThreadState_SetAsyncExc(caller, ctypes.py_object(_Halt))

    watcher = threading.Thread(target=watch, name="metric-repair-watchdog", daemon=True)
    working.acquire()
    try:
        try:
            watcher.start()
            work()
        finally:
            working.release()
            if watcher.is_alive():
                watcher.join()  # A halt that is on its way arrives here at the latest.
    except _Halt as halt:
        raise OutOfTime from halt
