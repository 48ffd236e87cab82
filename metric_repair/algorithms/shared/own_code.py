"""A user's function as a piece of code: its name, its lines, where it went wrong, and how it reaches a process."""

import inspect
import textwrap
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from metric_repair.core.errors import InputError

Function = Callable[[Any, str], Any]  # From a NetworkX graph and a mode to edges.

_LIBRARIES = {Path(__file__).parents[2], Path(inspect.__file__).parent}  # This package, and Python's own.


@dataclass(frozen=True, eq=False)
class OwnCode:
    function: Function
    name: str

    @cached_property
    def lines(self) -> dict[int, str]:
        """Its source by line number, without blank lines. A stand-in if Python has kept none."""
        try:
            source, first = inspect.getsourcelines(_unwrapped(self.function))
        except (OSError, TypeError, SyntaxError):
            return {0: f"S ← {self.name}(G, mode)"}
        lines = textwrap.dedent("".join(source)).splitlines()
        return {number: line for number, line in enumerate(lines, first) if line.strip()}

    def __reduce__(self) -> tuple[Any, ...]:
        """By value, as another process cannot import a lambda or the cell of a notebook."""
        import cloudpickle

        try:
            packed = cloudpickle.dumps(self.function)
        except Exception as error:
            advice = "Use a ThreadPoolExecutor, or no executor."
            raise InputError(f"{self.name} cannot be sent to another process: {error}. {advice}") from None
        return OwnCode, (partial(_call_packed, packed), self.name)


def name_of(function: Function) -> str:
    inner = _unwrapped(function)
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")


def place_of(error: BaseException) -> str:
    """For a sentence: the user's last line on the way to the error, or nothing."""
    frames = traceback.extract_tb(error.__traceback__)
    last = next((frame for frame in reversed(frames) if not _is_library(Path(frame.filename))), None)
    if last is None:
        return ""
    return f"in line {last.lineno} of {last.name}" + (f": {last.line}" if last.line else "")


def _is_library(file: Path) -> bool:
    installed = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return installed or file.name.startswith("<frozen") or not _LIBRARIES.isdisjoint(file.parents)


def _unwrapped(function: Function) -> Function:
    return _unwrapped(function.func) if isinstance(function, partial) else function


def _call_packed(packed: bytes, graph: Any, mode: str) -> Any:
    """Unpacking is part of the call, so that a module which the process lacks fails one run and not the pool."""
    import cloudpickle

    return cloudpickle.loads(packed)(graph, mode)
