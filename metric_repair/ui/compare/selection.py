"""What the user has chosen on the Compare page."""

from dataclasses import dataclass

import streamlit as st

from metric_repair.ui import jobs
from metric_repair.ui.binding import dropdown
from metric_repair.ui.state import Workspace

OVERVIEW, OVERLAY, OPTIMA, MODES, PLANTED = VIEWS = (
    "Overview",
    "Overlay",
    "Optimal supports",
    "Three modes",
    "Corrupted edges",
)


@dataclass
class Choices:
    """These hold for one graph and mode only. Algorithms go by name."""

    subject: tuple[str, str]
    row: int | None = None
    edge: int | None = None
    first: str | None = None
    second: str | None = None
    optimal: int | None = None  # A place in the list of optimal supports.
    laid_over: str | None = None

    def toggle_edge(self, edge: int) -> None:
        self.edge = None if edge == self.edge else edge

    @property
    def focus(self) -> list[int]:
        return [] if self.edge is None else [self.edge]


def current_choices(space: Workspace) -> Choices:
    subject = (space.document.version, space.mode)
    if "compare-choices" not in st.session_state or st.session_state["compare-choices"].subject != subject:
        st.session_state["compare-choices"] = Choices(subject)
    return st.session_state["compare-choices"]


def view_picker() -> str:
    view = st.segmented_control(
        "View", VIEWS, default=OVERVIEW, required=True, key="compare-view", label_visibility="collapsed"
    )
    for slot in {OPTIMA, MODES} - {view}:  # These views have a job of their own, which runs only while it is watched.
        jobs.discard(slot)
    return view


def picker(label: str, titles: dict[str, str], choices: Choices, attribute: str, default: str) -> str:
    """A list that keeps the user's choice while results are still arriving, and until then follows the default."""
    chosen = getattr(choices, attribute)
    value = chosen if chosen in titles else default

    def choose(name: str) -> None:
        setattr(choices, attribute, name)
        choices.optimal = None

    dropdown(label, titles, value, choose, f"compare-{attribute}", 250)
    return value
