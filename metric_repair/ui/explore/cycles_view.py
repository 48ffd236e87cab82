"""The graph, its matrix of deficits and its broken cycles, all lighting up the same cycle."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from metric_repair.core.cycles import BrokenCycle, worst_cycle, worst_cycles
from metric_repair.core.enumeration import CycleListing, list_broken_cycles
from metric_repair.core.numbers import show_number
from metric_repair.core.types import Indices
from metric_repair.core.wording import counted
from metric_repair.formats import heavy_edges_csv
from metric_repair.ui.binding import segments
from metric_repair.ui.document import Document
from metric_repair.ui.explore.focus import Focus
from metric_repair.ui.stage import screen_less, show_chart
from metric_repair.views.explore.label_search import Search
from metric_repair.views.explore.paged_list import Column, PagedList
from metric_repair.views.explore.review_figures import vertex_figure
from metric_repair.views.figure import Figure

_SCOPES = {"worst": "Worst", "all": "All", "chordless": "Chordless"}
_SCOPE_HELP = (
    "**Worst**: the most broken cycle of each heavy edge. **Chordless**: cycles that no edge cuts across. "
    "Click an edge in the picture for the cycles that use it."
)


class _Selection(Focus):
    """Here the rows are cycles, and ``cycle`` is the position of the chosen one."""

    def __init__(self, document: Document) -> None:
        super().__init__(document.graph)
        self.report, self.scope = document.report, "worst"
        self._listings: dict[str, tuple[tuple[int | None, int], CycleListing]] = {}
        self._worst: dict[int, BrokenCycle] = {}

    @property
    def through(self) -> int | None:
        return self.edge if self.scope == "through" else None

    @property
    def listing(self) -> CycleListing:
        """For any scope but the worst, as many cycles as the list has asked for."""
        asked = (self.through, self.length)
        if self._listings.get(self.scope, (None,))[0] != asked:
            problem, chordless = self.report.problem, self.scope == "chordless"
            cycles, complete = list_broken_cycles(
                problem, chordless=chordless, through=self.through, limit=self.length, report=self.report
            )
            own = None if self.through is None else worst_cycle(problem, self.through)
            listing = CycleListing(cycles if own is None or own in cycles else [*cycles, own], complete)
            self._listings[self.scope] = (asked, listing)
        return self._listings[self.scope][1]

    @property
    def heavy(self) -> Indices:
        """The heavy edge of each row."""
        if self.scope == "worst":
            return self.report.heavy_edges.indices
        return np.array([cycle.heavy for cycle in self.listing.cycles], np.int64)

    def cycles_at(self, positions: Sequence[int]) -> list[BrokenCycle]:
        if self.scope != "worst":
            return [self.listing.cycles[position] for position in positions]
        edges = self.heavy[list(positions)].tolist()
        if unknown := [edge for edge in edges if edge not in self._worst]:
            self._worst.update((cycle.heavy, cycle) for cycle in worst_cycles(self.report.problem, unknown))
        return [self._worst[edge] for edge in edges]

    @property
    def chosen(self) -> BrokenCycle | None:
        count = len(self.heavy)
        return self.cycles_at([self.cycle if self.cycle < count else 0])[0] if count else None

    def choose_scope(self, scope: str) -> None:
        self.scope, self.cycle, self.vertex = scope, 0, None

    def choose_edge(self, edge: int | None) -> None:
        """A heavy edge lights up its own worst cycle; any other edge, the worst cycle that it lies on."""
        super().choose_edge(edge)
        if self.scope != "worst" or edge not in self.heavy:
            self.scope = "through"
            self._set_search(Search(self.graph))
        self.cycle = next(iter(np.flatnonzero(self.heavy == edge).tolist()), 0)

    def _choose_row(self, rows: PagedList, position: int) -> None:
        self.cycle, self.vertex = position, None

    def _selected_row(self, rows: PagedList) -> int | None:
        return self.cycle if self.cycle < len(rows.edges) else 0


def show_cycles(document: Document) -> None:
    selection = st.session_state.get("selection")
    if selection is None or selection.graph is not document.graph:
        selection = st.session_state["selection"] = _Selection(document)
    picture, matrix, listing = st.columns([42, 29, 29])
    with picture:
        selection.show_figure(_figure(document, selection), "cycles", screen_less(196))
    with listing:
        _show_list(selection)
    with matrix:
        # Plotly loads slowly, so the graph goes first.
        from metric_repair.views.explore.deficit_matrix import deficit_matrix

        with st.container(key="matrix"):
            show_chart(deficit_matrix(document.deficit_grid, selection.chosen), "deficits", "stretch")
        if not document.report.is_metric:
            st.download_button(
                f"Heavy {document.graph.edge_noun}s with their detours",
                lambda: heavy_edges_csv(document.report),
                "heavy-edges.csv",
                "text/csv",
                on_click="ignore",
                icon=":material/download:",
                width="stretch",
            )


def _figure(document: Document, selection: _Selection) -> Figure:
    graph, edge, cycle = document.graph, selection.through, selection.chosen
    if selection.vertex is not None:
        heavy = document.report.heavy_edges.indices
        return vertex_figure(document.scene, graph, selection.vertex, heavy, f"heavy {graph.edge_noun}", "broken")
    if edge is None:
        figure = document.cycle_figure(cycle)
        return figure if cycle or document.report.is_metric else replace(figure, caption=_footer(selection))
    if cycle:
        return replace(document.cycle_figure(cycle), vertices=[graph.u[edge], graph.v[edge]])
    answer = "lies on no broken cycle" if selection.listing.complete else "lies on none of the broken cycles searched"
    caption = f"{graph.edge_name(edge)} is {show_number(graph.weights[edge])} and {answer}."
    return Figure(document.scene([edge]), {"chosen": [edge]}, caption=caption)


def _show_list(selection: _Selection) -> None:
    graph, report, heavy = selection.graph, selection.report, selection.heavy
    scopes = _SCOPES if selection.edge is None else {**_SCOPES, "through": f"One {graph.edge_noun}"}
    options = {"help": _SCOPE_HELP, "width": "stretch", "wrap": True, "label_visibility": "visible"}
    segments("Cycles to list", scopes, selection.scope, selection.choose_scope, **options)
    columns: dict[str, Column] = {
        "Deficit": lambda rows: [cycle.deficit for cycle in selection.cycles_at(rows.tolist())],
        f"{graph.edge_noun.title()}s": lambda rows: [len(cycle.edges) for cycle in selection.cycles_at(rows.tolist())],
    }
    if selection.scope == "worst":  # Sorting millions by their deficits needs no detours.
        columns["Deficit"] = lambda rows: graph.scale.to_weights(report.deficit_units[heavy[rows]])
    rows = PagedList(
        graph, heavy, f"Heavy {graph.edge_noun}", columns, _footer(selection), unfinished=_grows(selection)
    )
    selection.show_list(rows, "cycle-list", screen_less(267, least=329))


def _grows(selection: _Selection) -> bool:
    """Whether only the length of the page ended the search for cycles."""
    return selection.scope != "worst" and not selection.listing.complete and len(selection.heavy) >= selection.length


def _footer(selection: _Selection) -> str:
    graph = selection.graph
    if selection.scope == "worst":
        count = len(selection.heavy)
        return f"The worst cycle of each heavy {graph.edge_noun}: {count:,} in all." if count else "No broken cycle."
    cycles, complete = selection.listing
    where = "" if selection.through is None else f" through {graph.edge_name(selection.through)}"
    found = counted(len(cycles), "broken chordless cycle" if selection.scope == "chordless" else "broken cycle") + where
    if complete:
        return f"{found}."
    return f"The worst {found}. {'Scroll for more.' if _grows(selection) else 'The search stopped there.'}"
