"""Runs HiGHS in a process that can be killed: on a large model it looks at no stop signal for many seconds."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable

from metric_repair.core.types import Mask
from metric_repair.solver.bounds.integer import Answer, smallest_hitting_set
from metric_repair.solver.rows import Rows

_POLL_SECONDS = 0.02
_START = "import sys; sys.path[:] = sys.argv[1:]; from metric_repair.solver.bounds.worker import serve; serve()"


def solve_apart(rows: Rows, chosen: Mask, go_on: Callable[[int], bool], stop: Callable[[], bool]) -> Answer:
    """Like `smallest_hitting_set`, but it ends as soon as ``stop()`` is true, wherever a process can be had."""
    process = _start()
    if process is None:
        return smallest_hitting_set(rows, chosen, go_on)
    assert process.stdin and process.stdout
    over = threading.Event()

    def kill_when_over() -> None:
        while not over.wait(_POLL_SECONDS) and not stop():
            pass
        process.kill()

    killer = threading.Thread(target=kill_when_over)
    killer.start()
    try:
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            pickle.dump((rows, chosen), process.stdin)
            process.stdin.flush()
            while isinstance(message := pickle.load(process.stdout), int):
                go_on(message)
            return message
        return Answer(chosen, 0) if stop() else smallest_hitting_set(rows, chosen, go_on)
    finally:
        over.set()
        killer.join()
        process.communicate()


def _start() -> "subprocess.Popen[bytes] | None":
    if getattr(sys, "frozen", False) or not sys.executable:
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the parent to act on.
        )
    except OSError:
        return None


def serve() -> None:
    """Read one model, and write its bounds and then its answer."""

    def send(message: int | Answer) -> bool:
        pickle.dump(message, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        return True

    def exit_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    rows, chosen = pickle.load(sys.stdin.buffer)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    send(smallest_hitting_set(rows, chosen, send))
