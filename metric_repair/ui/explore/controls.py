"""The controls that choose between the views of Explore."""

import streamlit as st

from metric_repair.algorithms import ALGORITHMS
from metric_repair.ui.binding import segments
from metric_repair.ui.controls import algorithm_picker, run_settings, setter
from metric_repair.ui.explore import repair_view
from metric_repair.ui.explore.summary import tolerance_input
from metric_repair.ui.explore.suspect_search import Found
from metric_repair.ui.sharing import share_controls, snapshot
from metric_repair.ui.state import Workspace

VIEWS = CYCLES, SUSPECTS, RESULT, EDIT = "Broken cycles", "Suspects", "Before and after", "Edit"


def repair_controls(space: Workspace) -> None:
    algorithm_picker(space, "solver", {name: algorithm.title for name, algorithm in ALGORITHMS.items()})
    st.button("Repair", type="primary", icon=":material/build:", on_click=start_run, args=(space,))
    with st.popover("Options"):
        run_settings(space)
        tolerance_input(space)


def start_run(space: Workspace, suspects: Found | None = None) -> None:
    """A repair, or given the suspects a cleaning."""
    space.chosen, space.view = space.document, RESULT
    repair_view.start(suspects)


def view_picker(space: Workspace) -> str:
    space.view = space.view if space.view in VIEWS else CYCLES  # It may come from the browser's storage.
    segments("View", {view: view for view in VIEWS}, space.view, setter(space, "view"))
    return space.view


def share_menu(space: Workspace) -> None:
    with st.popover("Share", icon=":material/link:"):
        share_controls(snapshot(space, space.document, space.solver))
