"""The graph, its matrix of deficits and its broken cycles, all lighting up the same cycle."""

from dataclasses import dataclass, field, replace

import streamlit as st

from metric_repair.core.cycles import BrokenCycle, worst_cycle
from metric_repair.core.enumeration import CycleListing, list_broken_cycles
from metric_repair.core.numbers import show_number
from metric_repair.core.wording import counted
from metric_repair.formats import heavy_edges_csv
from metric_repair.ui.binding import segments
from metric_repair.ui.document import Document
from metric_repair.ui.stage import screen_less, show_chart, show_figure, show_table
from metric_repair.views.figure import Figure, TableRow

_MOST_ROWS = 300
_SCOPES = {"worst": "Worst", "all": "All", "chordless": "Chordless", "through": "One edge"}
_SCOPE_HELP = (
    "**Worst**: the most broken cycle of each heavy edge. **Chordless**: cycles that no edge cuts across. "
    "**One edge**: cycles that use the edge that you last clicked."
)


@dataclass
class _Selection:
    document: Document
    scope: str = "worst"
    edge: int | None = None
    row: int = 0
    listings: dict[tuple[str, int | None], CycleListing] = field(default_factory=dict)

    @property
    def listing(self) -> CycleListing:
        key = (self.scope, self.edge if self.scope == "through" else None)
        if key not in self.listings:
            self.listings = {other: found for other, found in self.listings.items() if other[0] != self.scope}
            self.listings[key] = self._list(*key)
        return self.listings[key]

    @property
    def cycle(self) -> BrokenCycle | None:
        cycles = self.listing.cycles
        return cycles[self.row] if self.row < len(cycles) else None

    def choose_row(self, row: int) -> None:
        self.row = row

    def choose_scope(self, scope: str) -> None:
        if self.edge is None and self.cycle:
            self.edge = self.cycle.heavy
        self.scope, self.row = scope, 0

    def choose_edge(self, edge: int) -> None:
        """A heavy edge lights up its own worst cycle; any other edge, the worst cycle that it lies on."""
        self.edge = edge
        if self.scope != "worst" or edge not in [cycle.heavy for cycle in self.listing.cycles]:
            self.scope = "through"
        self.row = next((row for row, cycle in enumerate(self.listing.cycles) if cycle.heavy == edge), 0)

    def _list(self, scope: str, through: int | None) -> CycleListing:
        problem, heavy = self.document.report.problem, self.document.report.heavy_edges
        if scope == "worst":
            return CycleListing(heavy[:_MOST_ROWS], len(heavy) <= _MOST_ROWS)
        cycles, complete = list_broken_cycles(
            problem, chordless=scope == "chordless", through=through, limit=_MOST_ROWS, report=self.document.report
        )
        own = None if through is None else worst_cycle(problem, through)
        return CycleListing(cycles if own is None or own in cycles else [*cycles, own], complete)


def show_cycles(document: Document) -> None:
    selection = st.session_state.get("selection")
    if selection is None or selection.document is not document:
        selection = st.session_state["selection"] = _Selection(document)
    picture, matrix, listing = st.columns([42, 29, 29])
    with picture:
        show_figure(_figure(selection), "cycles", screen_less(196), on_pick=selection.choose_edge, wheel_zooms=True)
    with listing:
        _show_list(selection)
    with matrix:
        # Plotly loads slowly, so the graph goes first.
        from metric_repair.views.explore.deficit_matrix import deficit_matrix

        with st.container(key="matrix"):
            show_chart(deficit_matrix(document.deficit_grid, selection.cycle), "deficits", "stretch")
        if not document.report.is_metric:
            st.download_button(
                "Heavy edges with their detours",
                lambda: heavy_edges_csv(document.report),
                "heavy-edges.csv",
                "text/csv",
                on_click="ignore",
                icon=":material/download:",
                width="stretch",
            )


def _figure(selection: _Selection) -> Figure:
    document, edge = selection.document, selection.edge
    if selection.scope != "through" or edge is None:
        figure = document.cycle_figure(selection.cycle)
        return figure if selection.cycle or document.report.is_metric else replace(figure, caption=_footer(selection))
    graph = document.graph
    if selection.cycle:
        return replace(document.cycle_figure(selection.cycle), vertices=[graph.u[edge], graph.v[edge]])
    answer = "lies on no broken cycle" if selection.listing.complete else "lies on none of the broken cycles searched"
    caption = f"{graph.edge_name(edge)} is {show_number(graph.weights[edge])} and {answer}."
    return Figure(document.scene([edge]), {"chosen": [edge]}, caption=caption)


def _show_list(selection: _Selection) -> None:
    options = {"help": _SCOPE_HELP, "width": "stretch", "wrap": True, "label_visibility": "visible"}
    segments("Cycles to list", _SCOPES, selection.scope, selection.choose_scope, **options)
    rows = [
        TableRow(row, [cycle.graph.edge_name(cycle.heavy), cycle.deficit, len(cycle.edges)], str(cycle))
        for row, cycle in enumerate(selection.listing.cycles)
    ]
    show_table(
        ["Heavy edge", "Deficit", "Edges"],
        rows,
        "cycle-list",
        screen_less(267, least=329),
        on_choose=selection.choose_row,
        selected=selection.row,
        footer=_footer(selection),
    )


def _footer(selection: _Selection) -> str:
    cycles, complete = selection.listing
    document = selection.document
    if selection.scope == "worst" and cycles:
        count = len(document.report.heavy_edges)
        if complete:
            return f"The worst cycle of each heavy edge: {count:,} in all."
        return f"The worst {len(cycles)} of {count:,} heavy edges. The download has them all."
    through = selection.edge if selection.scope == "through" else None
    where = "" if through is None else f" through {document.graph.edge_name(through)}"
    found = counted(len(cycles), "broken chordless cycle" if selection.scope == "chordless" else "broken cycle") + where
    return f"{found}." if complete else f"The worst {found}. The search stopped there."
