"""The entries that noise cannot explain, to be accepted, kept or corrected one at a time."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from metric_repair import formats
from metric_repair.core.errors import InfeasibleError
from metric_repair.core.numbers import show_number, show_share
from metric_repair.core.types import Indices
from metric_repair.diagnosis.slips import slip_of
from metric_repair.ui.document import Document
from metric_repair.ui.explore import decisions
from metric_repair.ui.explore.downloads import graph_download
from metric_repair.ui.explore.focus import focus_of
from metric_repair.ui.explore.inspecting import BENEATH_THE_CARD, HEIGHT, Inspection, decision_row, headline
from metric_repair.ui.explore.suspect_search import Found, SuspectSearch
from metric_repair.ui.polling import follow
from metric_repair.ui.stage import mount, show_figure
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain
from metric_repair.views.explore.paged_list import Column, PagedList

_CLEAN_HELP = (
    "Give the open suspects their estimates, then move to the nearest exact metric. What you kept or set stays."
)


def show_suspects(space: Workspace, on_clean: Callable[[Found], None]) -> None:
    document = space.document
    search = SuspectSearch.of(document)
    job = search.advance(document, space.time_limit)
    if isinstance(search.failure, InfeasibleError):
        decisions.show_conflict(space, search.failure)
        return
    if search.failure:
        st.error(plain(search.failure))
        st.button("Solve again", on_click=search.restart, args=(document,))
        return
    bar, found = headline(), search.found
    if job:
        with bar:
            follow(job, lambda: f"Looking for suspects: {job.elapsed:.0f} s", "stop-suspects")
    if found is None:
        show_figure(document.cycle_figure(document.worst_cycle), "evidence", HEIGHT)
        return

    settled, focus = decisions.verdicts(document), focus_of("suspects", document.graph)
    waiting = [edge for edge in found.entries if edge not in settled]
    focus.follow(found, next(iter([*waiting, *found.entries, *settled]), None), keep=waiting)
    inspection = Inspection(
        document, focus, np.fromiter(found.entries, np.int64), "suspect", "most certain", found.explain
    )
    if not job:
        with bar:
            _show_headline(space, search, found, inspection, waiting, on_clean)
    picture, middle, listing = st.columns([38, 33, 29])
    with picture:
        inspection.show_picture("evidence")
    with middle:
        inspection.show_card()
        with decision_row():
            _show_choices(space, inspection, waiting)
        _show_noise(space, found, searching=job is not None)
    with listing:
        focus.show_list(_ranked(document, found, inspection), "suspect-list", HEIGHT)


def _show_headline(
    space: Workspace,
    search: SuspectSearch,
    found: Found,
    inspection: Inspection,
    waiting: list[int],
    on_clean: Callable[[Found], None],
) -> None:
    document = space.document
    revision = decisions.user_revision(document)
    count, _, rest = formats.with_merged_cells(found.suspects, revision).partition(" among ")
    colour = "orange" if waiting else "green"
    st.markdown(f"**:{colour}[{count}]** among {plain(f'{rest}. {inspection.crowding}')}")
    decisions.undo_button(space)
    if search.is_behind(document):
        hint = "Search again, trusting what you kept or set."
        st.button("Solve again", icon=":material/refresh:", on_click=search.restart, args=(document,), help=hint)
    if waiting:
        estimates = {edge: found.entries[edge].estimate for edge in waiting}
        st.button("Accept all", icon=":material/done_all:", on_click=decisions.settle, args=(space, estimates))
    if document.graph.edge_count:
        st.button("Clean to a metric", icon=":material/mop:", on_click=on_clean, args=(found,), help=_CLEAN_HELP)
    if document.decided:
        graph_download("Download", revision)


def _show_choices(space: Workspace, inspection: Inspection, waiting: list[int]) -> None:
    if not (explanation := inspection.explanation):
        return
    offers = {} if explanation.proposal is None else {"Accept": explanation.proposal}
    if explanation.slip and explanation.slip.meant != explanation.proposal:
        offers["Use"] = explanation.slip.meant

    def go_on() -> None:
        if explanation.edge in waiting and len(waiting) > 1:
            inspection.focus.choose_edge(waiting[(waiting.index(explanation.edge) + 1) % len(waiting)])

    decisions.decision_controls(space, explanation.edge, offers, go_on)


def _show_noise(space: Workspace, found: Found, *, searching: bool) -> None:
    chosen, automatic, suspects = space.document.noise, found.automatic, found.suspects
    notes = suspects.notes
    if not suspects.chosen:
        notes = (f"You chose this noise. Left alone it is {show_share(automatic.noise)}.", *notes)
    # The curve comes from a quick search. At the noise on show, the list's own count is known.
    curve = sorted({**dict(automatic.curve), suspects.noise: len(suspects.entries)}.items())
    data = {
        "kind": "noise",
        "curve": curve,
        "noise": automatic.noise if chosen is None else chosen,
        "count": None if searching else len(suspects.entries),
        "automatic": chosen is None,
        "words": " ".join(notes),
    }
    mount(data, "noise", BENEATH_THE_CARD, lambda event: space.annotate(noise=event["noise"]))


def _ranked(document: Document, found: Found, inspection: Inspection) -> PagedList:
    graph, entries, settled = document.graph, found.entries, decisions.verdicts(document)
    edges = np.array([*entries, *(edge for edge in settled if edge not in entries)], np.int64)

    def state(edge: int) -> str:
        if edge in settled:
            return f"✓ {show_number(settled[edge])}" if edge in document.decided else "kept"
        return "typo?" if slip_of(entries[edge], graph.scale) else ""

    def estimates(rows: Indices) -> list[float]:
        return [entries[edge].estimate if edge in entries else np.nan for edge in edges[rows].tolist()]

    columns: dict[str, Column] = {
        "Value": lambda rows: graph.weights[edges[rows]],
        "Estimate": estimates,
        "Status": lambda rows: [state(edge) for edge in edges[rows].tolist()],
    }
    footer = "Most certain first." if entries else "Nothing to review at this noise."
    if settled:
        footer += f" {len(settled):,} of {len(edges):,} decided."
    return PagedList(graph, edges, "Entry", columns, footer, frozenset(settled), inspection.pinned)
