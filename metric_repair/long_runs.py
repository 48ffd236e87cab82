"""What a long call does in a notebook: it shows progress, and an interrupt ends it with the best so far.

In a script none of this happens, and Ctrl-C raises `KeyboardInterrupt` as it does anywhere else.
"""

import contextvars
import html
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from metric_repair.core.interrupts import stop_on_interrupt

_TICK_SECONDS = 1.0


@dataclass
class LongRun:
    """The work polls ``stop``, and may keep ``standing`` and ``share`` up to date."""

    stop: Callable[[], bool]
    standing: str = ""
    share: float | None = None  # Of the work that is done. None goes by the time limit.


@dataclass
class _Cell:
    """One execution of a cell. All its runs share one line of progress."""

    identity: object = None
    line: Any = None
    busy: bool = False
    interrupted: bool = False

    def say(self, text: str, bar: str = "") -> None:
        from IPython.display import display

        content = {"text/plain": text, "text/html": text and f"{bar} <small>{html.escape(text)}</small>"}
        if self.line is not None:
            self.line.update(content, raw=True)
        elif text:
            self.line = display(content, raw=True, display_id=True)


_cell = _Cell()


@contextmanager
def long_run(doing: str, stop: Callable[[], bool] | None, time_limit: float | None = None) -> Iterator[LongRun]:
    """After an interrupt, the next run of the same cell raises `KeyboardInterrupt`: so one interrupt leaves a loop."""
    global _cell
    asked = stop or (lambda: False)
    if (shell := _attending_shell()) is None:
        yield LongRun(asked)
        return
    if (identity := _execution(shell)) != _cell.identity:
        _cell = _Cell(identity)
    if _cell.interrupted:
        _cell.interrupted = False
        raise KeyboardInterrupt
    with stop_on_interrupt() as interrupted:
        run = LongRun(lambda: interrupted() or asked())
        _cell.busy = True
        try:
            with _progress(run, doing, time_limit, shown=hasattr(shell, "kernel")):
                yield run
        finally:
            _cell.busy = False
    if interrupted():
        _cell.interrupted = True
        _cell.say("Interrupted: the result is the best so far.")


def _attending_shell() -> Any:
    """IPython's shell, if this is the user's own call: not one inside another run, a thread or a forked worker."""
    ipython, processes = sys.modules.get("IPython"), sys.modules.get("multiprocessing")
    if ipython is None or _cell.busy or threading.current_thread() is not threading.main_thread():
        return None
    if (processes and processes.parent_process()) or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return None
    return ipython.get_ipython()


def _execution(shell: Any) -> object:
    """The count alone would take all the callbacks of widgets for one cell."""
    request = getattr(shell, "parent_header", None) or {}
    return shell.execution_count, request.get("header", {}).get("msg_id")


@contextmanager
def _progress(run: LongRun, doing: str, time_limit: float | None, *, shown: bool) -> Iterator[None]:
    """A line that appears after a second, and goes when the run ends."""
    started, over = time.monotonic(), threading.Event()

    def tick() -> None:
        while shown and not over.wait(_TICK_SECONDS):
            seconds = time.monotonic() - started
            by_time = min(1.0, seconds / time_limit) if time_limit and math.isfinite(time_limit) else None
            share = by_time if run.share is None else run.share
            bar = "<progress></progress>" if share is None else f'<progress value="{share:.3f}"></progress>'
            standing = f": {run.standing}" if run.standing else ""
            _cell.say(f"{doing}, {seconds:.0f} s{standing}. Interrupt the kernel to take the best so far.", bar)

    # The kernel knows by the context which cell an output belongs to.
    ticker = threading.Thread(target=contextvars.copy_context().run, args=(tick,), daemon=True)
    ticker.start()
    try:
        yield
    finally:
        over.set()
        ticker.join()
        if shown:
            _cell.say("")
