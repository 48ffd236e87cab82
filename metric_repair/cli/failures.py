"""Exit codes. Scripts take 0 and 1 for a verdict, so no failure may end with either."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import typer

from metric_repair.cli import terminal
from metric_repair.core.errors import MetricRepairError

NO, BAD_INPUT, FAILED = 1, 2, 3
INTERRUPTED, PIPE_CLOSED = 130, 141  # As shells report these two signals.


@contextmanager
def reporting_failures() -> Iterator[None]:
    """Turn any error into a message and an exit code. With METRIC_REPAIR_DEBUG set, show where it arose."""
    try:
        yield
    except typer.Exit:
        raise
    except MetricRepairError as error:
        _end(BAD_INPUT, f"Error: {error}")
    except MemoryError:
        _end(BAD_INPUT, "Error: There is not enough memory for this input.")
    except KeyboardInterrupt:
        _end(INTERRUPTED, "Interrupted.")
    except Exception as error:
        if _is_closed_pipe(error):
            _end(PIPE_CLOSED)
        if os.environ.get("METRIC_REPAIR_DEBUG"):
            sys.excepthook(type(error), error, error.__traceback__)
        _end(FAILED, f"Error: {_cause(error)}")


def _is_closed_pipe(error: Exception) -> bool:
    """Windows calls it an invalid argument."""
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid)


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.strerror}: {error.filename}" if error.filename else f"{error.strerror}."
    return f"metric-repair failed with {type(error).__name__}: {error}. Set METRIC_REPAIR_DEBUG=1 to see where."


def _end(code: int, message: str | None = None) -> NoReturn:
    try:
        sys.stdout.flush()
    except OSError:  # Or Python would try once more as it ends, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if message:
        with suppress(OSError):
            terminal.say(message, aside=True)
    sys.exit(code)
