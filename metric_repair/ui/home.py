"""The live picture on the home page, and the ways in."""

from dataclasses import replace

import streamlit as st

from metric_repair.core.cycles import worst_cycle
from metric_repair.core.numbers import show_number
from metric_repair.core.problem import Problem
from metric_repair.ui.document import sample_document
from metric_repair.ui.frame import PAGES, icon
from metric_repair.ui.stage import screen_less, show_figure
from metric_repair.views.figure import Figure


def show_live_map() -> None:
    document = sample_document("eurodist")
    graph, edge = document.graph, st.session_state.get("home-edge", document.report.heavy_edges.indices[0])
    cycle = worst_cycle(Problem(graph), edge)
    figure = document.cycle_figure(cycle)
    if cycle is None:
        caption = f"{graph.edge_name(edge)} is {show_number(graph.weights[edge])}, and no detour is shorter."
        figure = Figure(document.scene(), {"chosen": [edge]}, caption=caption)
    heavy = len(document.report.heavy_edges)
    figure = replace(figure, title=f"{heavy} of these {graph.edge_count} road distances are heavy. Click any.")
    show_figure(figure, "home", screen_less(90), on_pick=lambda edge: st.session_state.update({"home-edge": edge}))


def show_ways_in() -> None:
    for name, page in PAGES.items():
        if name != "Home":
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                st.page_link(page.script, label=f"**{name}**", icon=icon(name), width=135)
                st.caption(page.purpose)
