"""The ways from the course to the other pages."""

from collections.abc import Iterable

import streamlit as st

from metric_repair.algorithms import ALGORITHMS
from metric_repair.core.modes import Mode
from metric_repair.reductions.sources import SourceInstance
from metric_repair.ui.document import Document
from metric_repair.ui.frame import PAGES, icon
from metric_repair.ui.reductions.bench import BUILD, current_bench
from metric_repair.ui.state import workspace


def onward(
    document: Document,
    mode: Mode = "general",
    *,
    played: str | None = None,
    support: Iterable[int] = (),
    source: SourceInstance | None = None,
) -> None:
    """Buttons that open a lesson's graph on other pages. ``support`` is for the Verifier, ``source`` for Reductions."""
    with st.container(horizontal=True, gap="xsmall"):
        title = ALGORITHMS[played].title if played in ALGORITHMS else "the Verifier"
        if played and st.button(f"Step through {title}", icon=icon("Step through")):
            open_player(document, mode, played, support)
        if source and st.button("Watch the reduction being built", icon=icon("Reductions")):
            open_reduction(source.kind, source)
        if st.button("Explore this graph", icon=icon("Explore")):
            workspace().open(document, mode)
            st.switch_page(PAGES["Explore"].script)


def open_player(document: Document, mode: Mode, played: str, support: Iterable[int] = ()) -> None:
    space = workspace()
    space.open(document, mode)
    edges = frozenset(support)
    space.played, space.proposal = played, (document.version if edges else "", edges)
    st.switch_page(PAGES["Step through"].script)


def open_reduction(name: str, source: SourceInstance | None = None) -> None:
    bench = current_bench()
    bench.view = BUILD
    if source:
        bench.switch(source.kind)
        bench.open(lambda: source)
    st.switch_page(PAGES["Reductions"].script, query_params={"reduction": name})
