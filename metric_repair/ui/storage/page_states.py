"""What single pages remember. It stays as JSON until its page is opened, so that no page loads another's code."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

import streamlit as st

from metric_repair.core.errors import MetricRepairError
from metric_repair.formats.own_json import DAMAGE, expect

_NAMES = ("challenge", "bench")


class PageState(Protocol):
    def stored(self) -> dict[str, Any]: ...

    def restore(self, stored: dict[str, Any]) -> None:
        """May raise one of `own_json.DAMAGE`."""


State = TypeVar("State", bound=PageState)


def remembered(name: str, blank: Callable[[], State]) -> State:
    """The session's state of that name, as the browser kept it."""
    if name not in st.session_state:
        state = blank()
        if (stored := _unopened().get(name)) is not None:
            try:
                state.restore(expect(stored, dict))
            except (*DAMAGE, MetricRepairError):
                st.toast("Part of what this browser kept for this page is damaged, and was left out.")
        st.session_state[name] = state
    return st.session_state[name]


def stored_pages() -> dict[str, Any]:
    return {**_unopened(), **{name: st.session_state[name].stored() for name in _NAMES if name in st.session_state}}


def restore_pages(stored: dict[str, Any]) -> None:
    for name in stored.keys() & _NAMES:
        _unopened()[name] = stored[name]
        st.session_state.pop(name, None)


def _unopened() -> dict[str, Any]:
    return st.session_state.setdefault("unopened-pages", {})
