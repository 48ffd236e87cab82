"""Choose a reduction, a source and a view."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from metric_repair.core.editing import induced
from metric_repair.reductions.descriptions import DESCRIPTIONS
from metric_repair.reductions.sources import (
    MOST_EDGES,
    MOST_PAIRS,
    MOST_VERTICES,
    Kind,
    random_source,
    sample_sources,
    source_from,
)
from metric_repair.ui.binding import dropdown, following, segments
from metric_repair.ui.document import Document
from metric_repair.ui.frame import PAGES, icon
from metric_repair.ui.reductions.bench import VIEWS, Bench, Setup
from metric_repair.ui.stage import mount
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain
from metric_repair.ui.undirected import offer_undirected
from metric_repair.views.scene import neighbourhood

_PART_VERTICES = 7
_CLOSED = -1
_PROJECTOR_STYLES = f"<style>{(Path(__file__).parent / 'projector.css').read_text('utf-8')}</style>"


def reduction_picker(bench: Bench) -> None:
    def choose(kind: Kind) -> None:
        st.query_params["reduction"] = kind
        bench.switch(kind)

    segments("Reduction", {kind: words.title for kind, words in DESCRIPTIONS.items()}, bench.kind, choose)


def source_picker(bench: Bench, space: Workspace) -> None:
    own = [bench.own[bench.kind]] if bench.kind in bench.own else []
    sources = {source.name: source for source in (*own, *sample_sources(bench.kind))}
    titles = {name: name for name in sources}
    dropdown("Source", titles, bench.source.name, lambda name: bench.open(lambda: sources[name]), bench.kind, 250)
    with st.popover("Generate", icon=":material/casino:"):
        _generate_form(bench)
        if space.chosen and space.chosen.graph.directed:
            offer_undirected(space.chosen, "A reduction", lambda copy: _adopt(bench, copy))
        elif space.chosen:
            label = plain(f"Or use the current graph, “{space.chosen.name}”")
            st.button(label, on_click=_adopt, args=(bench, space.chosen), width="stretch")


def chain_toggle(bench: Bench) -> None:
    if bench.source.is_cut:
        about = "Follow this reduction with the one from increase-only to general repair."
        st.toggle(
            "Chain on to general",
            bench.chained,
            help=about,
            **following("chained", bench.chained, partial(setattr, bench, "chained")),
        )


def view_picker(bench: Bench) -> None:
    segments("View of the reduction", {view: view for view in VIEWS}, bench.view, partial(setattr, bench, "view"))


def bundle_picker(setup: Setup) -> None:
    shown = setup.shown
    titles = {
        place: f"Open the bundle at {shown.core.edge_name(bundle.heavy)}"
        for place, bundle in enumerate(shown.reduction.bundles)
    }

    def choose(place: int) -> None:
        setup.opened = None if place == _CLOSED else place

    if titles:
        opened = _CLOSED if setup.opened is None else setup.opened
        dropdown("Bundles", {_CLOSED: "Bundles closed", **titles}, opened, choose, "bundle", 230)


def projector_button() -> None:
    with st.container(width=42):
        st.html(_PROJECTOR_STYLES)
        mount({"kind": "projector"}, "projector", "2.5rem")


def explore_button(setup: Setup, space: Workspace) -> None:
    if st.button("Explore the target", icon=icon("Explore"), help="Make the target the current graph, on Explore."):
        reduction, words = setup.shown.reduction, DESCRIPTIONS[setup.source.kind]
        graph = replace(reduction.graph, positions=setup.sides.positions)
        space.open(Document(graph, f"{words.title}: {setup.source.name}"), reduction.mode)
        st.switch_page(PAGES["Explore"].script)


def _generate_form(bench: Bench) -> None:
    kind = bench.kind
    most, usual, usual_density = (9, 5, 0.5) if kind == "vertex-cover" else (12, 7, 0.15)
    size = st.slider("Vertices", 3, most, usual)
    density = st.slider("Chance of each further edge", 0.0, 0.6, usual_density)
    pairs = st.slider("Pairs of terminals", 1, MOST_PAIRS, 2) if kind == "multicut" else 1
    seed = st.number_input("Seed", 0, 10**9, 0, help="The same seed gives the same instance.")
    make = partial(random_source, kind, size, density, pairs, seed)
    st.button("Use this instance", type="primary", width="stretch", on_click=bench.open, args=(make,))


def _adopt(bench: Bench, document: Document) -> None:
    graph, name = document.graph, f"Copy of {document.name}"
    if graph.vertex_count > MOST_VERTICES or graph.edge_count > MOST_EDGES:
        subject = document.worst_cycle.edges if document.worst_cycle else ()
        vertices = neighbourhood(graph, subject, _PART_VERTICES)[:_PART_VERTICES]
        graph, name = induced(graph, vertices)[0], f"Part of {document.name}"
    bench.open(lambda: source_from(bench.kind, name, graph))
