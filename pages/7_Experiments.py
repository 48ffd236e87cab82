"""Experiments: sweep random graphs, or search for one on which an algorithm does badly."""

import streamlit as st

from metric_repair.ui import jobs
from metric_repair.ui.controls import mode_picker
from metric_repair.ui.experiments import hunt_view, sweep_view
from metric_repair.ui.experiments.settings import kept
from metric_repair.ui.frame import frame, toolbar
from metric_repair.ui.storage.keeper import keep_work

SWEEP, HUNT = "Sweep", "Find a bad instance"

space = frame("Experiments")

with toolbar():
    view = st.segmented_control(
        "Experiment", (SWEEP, HUNT), default=SWEEP, required=True, label_visibility="collapsed", **kept("experiment")
    )
    mode_picker(space)

if view == SWEEP:
    jobs.discard(hunt_view.SLOT)
    sweep_view.show_sweep(space)
else:
    jobs.discard(sweep_view.SLOT)
    hunt_view.show_hunt(space)

keep_work()
