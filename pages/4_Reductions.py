"""Reductions: a hard problem beside the instance of metric repair that it turns into."""

import streamlit as st

from metric_repair.ui.frame import frame, toolbar
from metric_repair.ui.reductions import controls
from metric_repair.ui.reductions.bench import BUILD, MATCH, SOLVE, TRY, current_bench
from metric_repair.ui.reductions.showing import show_attempt, show_construction, show_matches
from metric_repair.ui.reductions.solve_view import show_hardness, show_optima, show_solutions
from metric_repair.ui.reductions.source_editor import show_editor
from metric_repair.ui.storage.keeper import keep_work

space = frame("Reductions")
bench = current_bench()

with toolbar():
    controls.reduction_picker(bench)
    controls.source_picker(bench, space)
    controls.chain_toggle(bench)
    st.space("stretch")
    controls.explore_button(bench.setup, space)

second_row = toolbar()
with second_row:
    controls.view_picker(bench)
    controls.bundle_picker(bench.setup)

if bench.view == BUILD:
    show_construction(bench.setup)
elif bench.view == MATCH:
    show_matches(bench.setup)
elif bench.view == SOLVE:
    show_solutions(bench)
elif bench.view == TRY:
    show_attempt(bench.setup)
else:
    show_editor(bench)

show_hardness(bench)

with second_row:
    show_optima(bench.setup)
    st.space("stretch")
    controls.projector_button()

keep_work()
