"""Hot loops: compiled by Numba when the work repays it, and spread over threads."""

import os
import threading
import time
import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from metric_repair.core.budget import working_clock

Item = TypeVar("Item")
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., Any])

THREADS = min(8, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)

SMALL_GRAPH_EDGES = 600
_INTERPRETED_SECONDS = 0.25

_thread_time = getattr(time, "thread_time", time.perf_counter)  # Some builds for macOS lack the first.

_subroutines: dict[Callable[..., Any], bool | None] = {}  # Whether each is innermost, until Numba is told of it.
_telling = threading.Lock()


def subroutine(function: Function) -> Function:
    """Mark a function that kernels may call."""
    _subroutines[function] = False
    return function


def inner_subroutine(function: Function) -> Function:
    """Mark one for the innermost loops. It may not allocate, and in return a call costs nothing."""
    _subroutines[function] = True
    return function


class Kernel:
    """A function in Numba's subset of Python. It may call subroutines, but no other kernel.

    Small graphs run it as plain Python until that has cost a noticeable time, so the first picture never waits
    for the compiler.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.interpreted = function
        self._lock = threading.Lock()
        self._compiled: Callable[..., Any] | None = None
        self._interpreted_seconds = 0.0

    def compiled(self) -> Callable[..., Any]:
        return self._compiled or self._first_call

    def _first_call(self, *arguments: Any) -> Any:
        if self._compiled is not None:  # For callers that took hold of this method before.
            return self._compiled(*arguments)
        with working_clock.paused(), self._lock:
            if self._compiled is None:
                from metric_repair.core.numba_internals import compile_for

                _link_subroutines(self.interpreted)
                self._compiled = compile_for(self.interpreted, arguments)
        return self._compiled(*arguments)

    def for_size(self, edge_count: int) -> Callable[..., Any]:
        if edge_count > SMALL_GRAPH_EDGES or self._interpreted_seconds > _INTERPRETED_SECONDS:
            return self.compiled()
        return self._timed

    def _timed(self, *arguments: Any) -> Any:
        started = _thread_time()
        result = self.interpreted(*arguments)
        self._interpreted_seconds += _thread_time() - started
        return result


def _link_subroutines(kernel: Callable[..., Any]) -> None:
    from metric_repair.core.numba_internals import make_callable_from_kernels

    with _telling:
        for function, innermost in list(_subroutines.items()):
            if innermost is not None:
                make_callable_from_kernels(function, innermost=innermost)
                _subroutines[function] = None
    # Numba's cache notices a change only in the kernel's own file, so the subroutines' files go into its name.
    called = [function for function in list(_subroutines) if function.__name__ in kernel.__code__.co_names]
    sources = b"".join(Path(name).read_bytes() for name in sorted({each.__code__.co_filename for each in called}))
    kernel.__qualname__ = f"{kernel.__name__}_{zlib.crc32(sources):x}"


def in_threads(function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Map over a thread pool. Numba's own ``parallel=True`` can abort when two threads call it at once."""
    items = list(items)
    if len(items) < 2 or THREADS == 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(function, items))
