"""Edit the graph on the canvas or in a table, and see its broken cycles follow."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from metric_repair.core import editing
from metric_repair.core.errors import MetricRepairError
from metric_repair.core.graph import Graph
from metric_repair.ui.canvas_editor import show_canvas_editor
from metric_repair.ui.document import Document
from metric_repair.ui.stage import screen_less, show_figure
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain

_MOST_TABLE_ROWS = 50_000
_HEIGHT = screen_less(196)


def show_editor(space: Workspace) -> None:
    document = space.document
    if problem := st.session_state.pop("edit-problem", None):
        st.toast(plain(problem), icon=":material/error:", duration="long")
    canvas, table = st.columns([68, 32])
    with canvas:
        _show_canvas(space, document)
    with table:
        with st.container(horizontal=True, gap="xsmall"):
            blank = Document(Graph.from_edges([], directed=document.graph.directed), "My graph")
            label = "Start a blank directed graph" if blank.graph.directed else "Start a blank graph"
            st.button(label, on_click=space.edit, args=(blank,))
            if document.whole_scene is None:
                st.button("Undo", on_click=space.history.undo, disabled=not space.history.past)
                st.button("Redo", on_click=space.history.redo, disabled=not space.history.undone)
        if document.graph.edge_count > _MOST_TABLE_ROWS:
            st.info(f"The table takes up to {_MOST_TABLE_ROWS:,} edges. Edit the file and upload it again.")
        else:
            _show_table(space, document)


def _show_canvas(space: Workspace, document: Document) -> None:
    figure = document.cycle_figure(document.worst_cycle)
    if document.whole_scene is None:
        show_figure(replace(figure, title="Too large to edit on the canvas"), "editor", _HEIGHT)
        return

    def apply(edit: Callable[[Graph], Graph]) -> None:
        try:
            space.edit(document.edited(edit(_pinned(document))))
        except MetricRepairError as error:
            st.session_state["edit-problem"] = str(error)

    show_canvas_editor(figure, "editor", _HEIGHT, space.history, lambda: space.document.version, apply)


def _pinned(document: Document) -> Graph:
    """The graph with its vertices fixed where they are drawn, so that an edit moves none of them."""
    return replace(document.graph, positions=document.whole_scene.positions) if document.whole_scene else document.graph


def _show_table(space: Workspace, document: Document) -> None:
    import pandas as pd

    # The widget holds its edits as differences from a base, which stays until the graph changes by other means.
    base, made, generation = st.session_state.get("edge-table", (None, None, 0))
    if made is not document or f"edges-{generation}" not in st.session_state:
        base, generation = document, generation + 1
    st.session_state["edge-table"] = (base, document, generation)
    shown = _rows(base.graph)
    frame = pd.DataFrame(shown, columns=["From", "To", "Weight"]).astype({"From": str, "To": str, "Weight": float})
    columns = {
        "From": st.column_config.TextColumn(required=True),
        "To": st.column_config.TextColumn(required=True),
        "Weight": st.column_config.NumberColumn(required=True, min_value=0, format="%.15g"),
    }
    edited = st.data_editor(
        frame, key=f"edges-{generation}", num_rows="dynamic", hide_index=True, column_config=columns, height=440
    )
    rows = [(str(u), str(v), float(w)) for u, v, w in edited.dropna().itertuples(index=False)]

    if rows == _rows(document.graph):
        adding = f"Add an {document.graph.edge_noun} in the last row; a new name makes a new vertex."
        st.caption(f"{adding} To delete, tick rows and press Delete.")
        return
    try:
        space.edit(document.edited(editing.with_edges(_pinned(document), rows)))
    except MetricRepairError as error:
        st.error(plain(f"{error} The graph keeps its last valid state."))
        return
    st.session_state["edge-table"] = (base, space.document, generation)
    st.rerun()


def _rows(graph: Graph) -> list[tuple[str, str, float]]:
    names = [str(label) for label in graph.labels]
    return [(names[u], names[v], w) for u, v, w in zip(graph.u, graph.v, graph.weights.tolist(), strict=True)]
