"""The controls that choose between the views of Explore."""

import streamlit as st

from metric_repair.algorithms import ALGORITHMS
from metric_repair.ui import jobs
from metric_repair.ui.binding import segments
from metric_repair.ui.controls import algorithm_picker, run_settings, setter
from metric_repair.ui.explore.repair_view import SLOT
from metric_repair.ui.explore.summary import tolerance_input
from metric_repair.ui.sharing import share_controls, snapshot
from metric_repair.ui.state import Workspace

CYCLES, RESULT, EDIT = "Broken cycles", "Before and after", "Edit"


def repair_controls(space: Workspace) -> None:
    algorithm_picker(space, "solver", {name: algorithm.title for name, algorithm in ALGORITHMS.items()})
    st.button("Repair", type="primary", icon=":material/build:", on_click=_start_repair, args=(space,))
    with st.popover("Options"):
        run_settings(space)
        tolerance_input(space)


def _start_repair(space: Workspace) -> None:
    space.chosen, space.view = space.document, RESULT
    jobs.discard(SLOT)


def view_picker(space: Workspace) -> str:
    """A run goes on only while it is watched; a finished one waits for the user to come back."""
    space.view = space.view or CYCLES
    segments("View", {view: view for view in (CYCLES, RESULT, EDIT)}, space.view, setter(space, "view"))
    if space.view != RESULT:
        jobs.discard_all(keep_finished=True)
    return space.view


def share_menu(space: Workspace) -> None:
    with st.popover("Share", icon=":material/link:"):
        share_controls(snapshot(space, space.document, space.solver))
