"""The controls that lessons put above their figures. All of them keep their value while the student is away."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from metric_repair.core.modes import HARD_MODES, Mode
from metric_repair.ui.controls import MODE_TITLES
from metric_repair.ui.stage import screen_less

Option = TypeVar("Option", bound=str)


def figure_height(less: int = 0) -> str:
    """The room between a row of controls and a row of buttons, less some pixels for whatever else stands there."""
    return screen_less(232 + less, least=420 - less)


def controls() -> "st.delta_generator.DeltaGenerator":
    return st.container(key="lesson-controls", horizontal=True, vertical_alignment="center", gap="medium")


def slider(label: str, values: range, start: int, key: str) -> int:
    return st.slider(label, values[0], values[-1], start, key=key, persist_state="session")


def switch(label: str, titles: Mapping[Option, str], key: str) -> Option:
    """A row of segments, which starts on the first."""
    first = next(iter(titles))
    st.session_state.setdefault(key, first)  # Not as the default, because a link may set it too.
    options: dict[str, Any] = {"required": True, "label_visibility": "collapsed", "persist_state": "session"}
    return st.segmented_control(label, titles, format_func=titles.__getitem__, key=key, **options) or first


def cover_mode(key: str) -> Mode:
    return switch("Mode", {mode: title for mode, title in MODE_TITLES.items() if mode in HARD_MODES}, key)


@dataclass(frozen=True)
class Picked:
    """The edges that the student has clicked in one figure."""

    key: str

    @property
    def edges(self) -> frozenset[int]:
        return st.session_state.get(f"picked-{self.key}", frozenset())

    def set(self, edges: Iterable[int]) -> None:
        st.session_state[f"picked-{self.key}"] = frozenset(edges)

    def toggle(self, edge: int) -> None:
        self.set(self.edges ^ {edge})

    def clear_button(self) -> None:
        st.button("Start again", key=f"clear-{self.key}", on_click=self.set, args=((),), disabled=not self.edges)
