"""The table, the chart, and every support as a small graph."""

from functools import partial

import streamlit as st

from metric_repair.comparison import Comparison
from metric_repair.ui.compare.runs import show_left_out
from metric_repair.ui.compare.scenes import shared_scene
from metric_repair.ui.compare.selection import Choices
from metric_repair.ui.document import Document
from metric_repair.ui.stage import mount, show_chart
from metric_repair.views.compare.listings import results_table
from metric_repair.views.compare.thumbnails import thumbnails_html


def show_overview(document: Document, comparison: Comparison, choices: Choices) -> None:
    numbers, pictures = st.columns([52, 48])
    with pictures:
        scene = shared_scene(document)
        st.html(thumbnails_html(scene, comparison.entries))
        part = "" if document.whole_scene else f" {scene.notice}"
        noun = document.graph.edge_noun
        st.caption(f"The thick green {noun}s are those that the algorithm changed: its support.{part}")
    with numbers:
        choose = partial(setattr, choices, "row")
        mount(results_table(comparison, choices.row), "results", "auto", lambda event: choose(event["row"]))
        if comparison.optimum.high:
            from metric_repair.views.compare.sizes_chart import sizes_chart

            with st.container(key="sizes-box"):
                show_chart(sizes_chart(comparison), "sizes", "stretch")
        show_left_out(comparison)
