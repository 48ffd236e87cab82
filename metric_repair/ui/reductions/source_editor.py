"""Edit the source: its graph on the canvas, and its edges, terminals and L in a form."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

import streamlit as st

from metric_repair.core import editing
from metric_repair.core.graph import Graph
from metric_repair.reductions.sources import MOST_VERTICES, SourceInstance
from metric_repair.ui.binding import following
from metric_repair.ui.canvas_editor import show_canvas_editor
from metric_repair.ui.document import edited_name
from metric_repair.ui.reductions.bench import Bench
from metric_repair.ui.reductions.showing import FULL_HEIGHT
from metric_repair.ui.stage import show_figure
from metric_repair.ui.text import plain
from metric_repair.views.reductions.paired_figures import source_figure, target_figure


def show_editor(bench: Bench) -> None:
    canvas, target, form = st.columns([48, 31, 21])
    with canvas:
        _show_canvas(bench)
    with target:
        show_figure(target_figure(bench.setup.sides), "target", FULL_HEIGHT, compact=True)
    with form:
        _show_form(bench)


def _apply(bench: Bench, change: Callable[[SourceInstance], SourceInstance]) -> None:
    """Edit the source with its vertices fixed where they are drawn."""
    pinned = replace(bench.source.graph, positions=bench.setup.sides.source.positions)
    bench.open(lambda: change(replace(bench.source, graph=pinned, name=edited_name(bench.source.name))))


def _show_canvas(bench: Bench) -> None:
    setup = bench.setup

    def apply(edit: Callable[[Graph], Graph]) -> None:
        _apply(bench, lambda source: source.with_graph(edit(source.graph)))

    figure = source_figure(setup.sides)
    layout = f"{bench.kind} {edited_name(setup.source.name)}"  # The same after an edit, which keeps the view.
    figure = replace(figure, scene=replace(figure.scene, layout=layout, corners=None))
    show_canvas_editor(figure, "source-editor", FULL_HEIGHT, bench.history, lambda: bench.setup.version, apply)


def _show_form(bench: Bench) -> None:
    source = bench.source
    labels = source.graph.labels
    if len(labels) < 2:
        st.caption("Add two vertices to begin.")
        return
    with st.container(horizontal=True, gap="xsmall"):
        u, v = (
            st.selectbox(
                title, range(len(labels)), default, lambda vertex: str(labels[vertex]), key=f"{title}-{labels}"
            )
            for title, default in (("From", 0), ("To", 1))
        )
    weight = st.number_input("Weight", 0.0, value=1.0, step=1.0, format="%g") if source.is_weighted else 1.0

    def button(label: str, change: Callable[[SourceInstance], SourceInstance], key: str | None = None) -> None:
        st.button(label, on_click=_apply, args=(bench, change), key=key, width="stretch")

    button("Join them by an edge", lambda now: now.with_graph(editing.set_edge(now.graph, u, v, weight)))
    pair = (labels[u], labels[v])
    if source.kind == "length-bounded-cut":
        button("Make them the terminals", lambda now: replace(now, pairs=(pair,)))
        bound = following("L", source.longest, lambda value: _apply(bench, lambda now: replace(now, longest=value)))
        st.number_input("L: cut the paths of at most this many edges", 0, MOST_VERTICES + 1, source.longest, **bound)
    elif source.kind == "multicut":
        button("Make them a pair of terminals", lambda now: _with_pair(now, pair, True))
        for place, (s, t) in enumerate(source.pairs):
            button(plain(f"Remove the pair {s}, {t}"), partial(_with_pair, pair=(s, t), kept=False), f"pair-{place}")


def _with_pair(source: SourceInstance, pair: tuple[Hashable, Hashable], kept: bool) -> SourceInstance:
    others = [other for other in source.pairs if set(other) != set(pair)]
    return replace(source, pairs=(*others, pair) if kept else tuple(others))
