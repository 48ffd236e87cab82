"""Undo and redo, for anything that is replaced rather than changed."""

from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

State = TypeVar("State")

_DEPTH = 100


class History(Generic[State]):
    """The states before and after the ``current`` one. Every move hands the new state to ``show``."""

    def __init__(self, current: Callable[[], State], show: Callable[[State], None]) -> None:
        self._current, self._show = current, show
        self.past: deque[State] = deque(maxlen=_DEPTH)
        self.undone: deque[State] = deque()

    def advance(self, state: State) -> None:
        self.past.append(self._current())
        self.undone.clear()
        self._show(state)

    def undo(self) -> None:
        self._move(self.past, self.undone)

    def redo(self) -> None:
        self._move(self.undone, self.past)

    def clear(self) -> None:
        self.past.clear()
        self.undone.clear()

    def _move(self, taken_from: deque[State], put_on: deque[State]) -> None:
        if taken_from:
            put_on.append(self._current())
            self._show(taken_from.pop())
