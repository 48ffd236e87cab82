"""What a page that takes only undirected graphs does with a directed one."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from metric_repair.core.directions import without_directions
from metric_repair.ui.document import Document
from metric_repair.ui.text import plain


def offer_undirected(document: Document, needed_by: str, on_accept: Callable[[Document], None]) -> None:
    """Say that ``needed_by`` cannot take the directed graph, and offer a copy without directions."""
    st.info(
        plain(
            f"{needed_by} needs an undirected graph, and “{document.name}” is directed. "
            "A copy can give each pair the mean of its two directions. Your graph stays as it is."
        )
    )
    undirected_button(document, on_accept)


def undirected_button(document: Document, on_accept: Callable[[Document], None]) -> None:
    about = "Each pair has the mean of its two directions, which can hide a broken cycle of the directed graph."

    def accept() -> None:
        graph = without_directions(document.graph)
        if document.whole_scene:
            graph = replace(graph, positions=document.whole_scene.positions)
        on_accept(Document(graph, f"{document.name}, undirected", about))

    st.button("Use an undirected copy", on_click=accept, help=about)
