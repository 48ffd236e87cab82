"""Explore: bring a graph, see its broken cycles, review its suspects, repair it, edit it."""

from pathlib import Path

import streamlit as st

from metric_repair.ui import explore
from metric_repair.ui.controls import graph_picker, mode_picker
from metric_repair.ui.explore.controls import (
    CYCLES,
    RESULT,
    SUSPECTS,
    repair_controls,
    share_menu,
    start_run,
    view_picker,
)
from metric_repair.ui.explore.cycles_view import show_cycles
from metric_repair.ui.explore.edit_view import show_editor
from metric_repair.ui.explore.repair_view import show_repair
from metric_repair.ui.explore.summary import show_about, show_verdict
from metric_repair.ui.explore.suspects_view import show_suspects
from metric_repair.ui.frame import frame, toolbar
from metric_repair.ui.sharing import open_link
from metric_repair.ui.storage.keeper import keep_work

space = frame("Explore", default_sample="eurodist")
open_link(space)
st.html(Path(explore.__file__).parent / "page.css")

with toolbar():
    graph_picker(space)
    mode_picker(space)
    repair_controls(space)

with toolbar():
    view = view_picker(space)
    show_verdict(space.document, brief=view in (SUSPECTS, RESULT))
    share_menu(space)

if view == CYCLES:
    show_cycles(space.document)
elif view == SUSPECTS:
    show_suspects(space, on_clean=lambda found: start_run(space, found))
elif view == RESULT:
    show_repair(space)
else:
    show_editor(space)

show_about(space.document)

keep_work()
