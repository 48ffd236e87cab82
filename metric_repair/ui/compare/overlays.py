"""Two supports on one graph, beside the matrix of who changed what. Also the same against the corrupted edges."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
import streamlit as st

from metric_repair.comparison import Comparison, Contender
from metric_repair.core.numbers import show_number
from metric_repair.core.types import Indices
from metric_repair.core.wording import counted
from metric_repair.instances import generate
from metric_repair.ui.compare.runs import planted_edges
from metric_repair.ui.compare.scenes import scene_around
from metric_repair.ui.compare.selection import Choices, picker
from metric_repair.ui.document import Document
from metric_repair.ui.generating import generated_document
from metric_repair.ui.stage import screen_less, show_figure, show_table
from metric_repair.ui.state import Workspace
from metric_repair.views.compare.listings import MOST_ROWS, membership_rows, short_title
from metric_repair.views.compare.support_figures import Named, overlay
from metric_repair.views.figure import TableRow

_FIGURE_HEIGHT = screen_less(212, least=380)
_SUBJECT_EDGES = 8
_EXAMPLE_SEED = 2


def show_overlay(document: Document, comparison: Comparison, choices: Choices) -> None:
    entries = {entry.name: entry for entry in comparison.answered}
    if not entries:
        st.info("No algorithm has an answer yet.")
        return
    titles = {name: entry.title for name, entry in entries.items()}
    by_size = sorted(entries, key=lambda name: len(entries[name].support))
    runner_up = next((name for name in by_size if entries[name].support != entries[by_size[0]].support), by_size[-1])
    picture, matrix = st.columns([48, 52])
    with picture:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            first = entries[picker("First support", titles, choices, "first", by_size[0])]
            st.markdown("against", width="content")
            second = entries[picker("Second support", titles, choices, "second", runner_up)]
        _show_pair(document, _named(first), _named(second), choices, _edge_caption(document, [first, second], choices))
    with matrix:
        _show_matrix(document, comparison, comparison.changed_edges, "changed", choices, screen_less(160, least=432))


def show_planted(space: Workspace, comparison: Comparison, choices: Choices) -> None:
    document, entries = space.document, comparison.answered
    planted = planted_edges(document)
    if planted is None:
        _offer_example(space)
        return
    if not entries:
        st.info("No algorithm has an answer yet.")
        return
    picture, tables = st.columns([48, 52])
    with picture:
        titles = {entry.name: entry.title for entry in entries}
        place = list(titles).index(picker("Algorithm", titles, choices, "first", entries[0].name))
        entry = entries[place]
        found = f"{entry.title} changed {len(entry.support & planted):,} of {counted(len(planted), 'corrupted edge')}."
        caveat = "A corrupted edge that breaks no cycle cannot be told from a sound one."
        caption = _edge_caption(document, [entry], choices) if choices.focus else f"{found} {caveat}"
        _show_pair(document, Named("the corrupted set", planted), _named(entry), choices, caption)
    with tables:
        rows = [
            TableRow(
                row, [each.title, len(each.support & planted), len(planted - each.support), len(each.support - planted)]
            )
            for row, each in enumerate(entries)
        ]
        height = 38 + 27 * len(rows)
        show_table(
            ["Algorithm", "Corrupted edges found", "Missed", "Sound edges changed"],
            rows,
            "found",
            "auto",
            on_choose=lambda row: setattr(choices, "first", entries[row].name),
            selected=place,
        )
        _show_matrix(document, comparison, np.sort(list(planted)), "corrupted", choices, screen_less(176 + height, 160))


def _named(entry: Contender) -> Named:
    return Named(short_title(entry), entry.support)


def _show_pair(document: Document, first: Named, second: Named, choices: Choices, caption: str) -> None:
    scene = scene_around(document, choices.focus or islice(first.edges ^ second.edges or first.edges, _SUBJECT_EDGES))
    figure = overlay(scene, first, second, choices.focus, caption)
    show_figure(figure, "overlay", _FIGURE_HEIGHT, on_pick=choices.toggle_edge, wheel_zooms=True)


def _edge_caption(document: Document, entries: Sequence[Contender], choices: Choices) -> str:
    edge = choices.edge
    if edge is None:
        return f"Choose an {document.graph.edge_noun}, here or in the matrix, to see what each algorithm made of it."
    fates = [
        f"{entry.title} makes it {show_number(entry.answer.graph.weights[edge])}."
        if entry.answer and edge in entry.support
        else f"{entry.title} leaves it."
        for entry in entries
    ]
    return f"{document.graph.edge_name(edge)} is {show_number(document.graph.weights[edge])}. {' '.join(fates)}"


def _show_matrix(
    document: Document, comparison: Comparison, edges: Indices, which: str, choices: Choices, height: str
) -> None:
    supports = {short_title(entry): entry.support for entry in comparison.answered}
    noun = document.graph.edge_noun
    part = f"The first {MOST_ROWS} of " if len(edges) > MOST_ROWS else ""
    show_table(
        [noun.title(), *supports],
        membership_rows(document.graph, edges, supports),
        "membership",
        height,
        on_choose=choices.toggle_edge,
        selected=choices.edge,
        footer=f"{part}{counted(len(edges), f'{which} {noun}')}. A dot marks each algorithm that changed the {noun}.",
    )


def _offer_example(space: Workspace) -> None:
    def open_example() -> None:
        instance = generate("plane", seed=_EXAMPLE_SEED, size=8, corrupted=0.15)
        space.open(generated_document("plane", _EXAMPLE_SEED, instance))

    with st.container(horizontal=True, vertical_alignment="center"):
        st.info("This view needs a generated graph: a metric in which known edges were corrupted on purpose.")
        st.button("Make one", type="primary", on_click=open_example)
    show_figure(space.document.cycle_figure(space.document.worst_cycle), "waiting", screen_less(240))
