"""Browse all optimal supports, and lay an algorithm's support over the closest."""

import streamlit as st

from metric_repair.algorithms import OptimalSupports, optimal_supports
from metric_repair.comparison import Comparison, Contender, closest
from metric_repair.core.modes import HARD_MODES
from metric_repair.core.wording import counted, shortened
from metric_repair.ui import jobs
from metric_repair.ui.compare.scenes import scene_around
from metric_repair.ui.compare.selection import OPTIMA, Choices, picker
from metric_repair.ui.document import Document
from metric_repair.ui.polling import follow
from metric_repair.ui.stage import screen_less, show_figure, show_table
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain
from metric_repair.views.compare.support_figures import Named, consensus, overlay
from metric_repair.views.figure import Figure, TableRow

_SECONDS = 4
_MOST_SUPPORTS = 1000
_MOST_EDGES = 2500
_LARGEST_OPT = 25  # Outside decrease mode the search branches at every edge that it adds.
_HEIGHT = screen_less(160, least=432)
_NO_ALGORITHM = ""


def show_optima(space: Workspace, comparison: Comparison, choices: Choices) -> None:
    document, noun = space.document, space.document.graph.edge_noun
    found = _search(space, comparison.optimum.low)
    if found is None:
        show_figure(document.cycle_figure(document.worst_cycle), "waiting", screen_less(240))
        return
    together, single, listing = st.columns([37, 37, 26])
    with listing:
        entries = {entry.name: entry for entry in comparison.answered}
        titles = {_NO_ALGORITHM: "Overlay an algorithm…", **{name: entry.title for name, entry in entries.items()}}
        entry = entries.get(picker("Overlay an algorithm", titles, choices, "laid_over", _NO_ALGORITHM))
        nearest = closest(found.supports, entry.support) if entry else 0
        place = nearest if choices.optimal is None else min(choices.optimal, len(found.supports) - 1)
        _show_list(document, found, place, choices)
    scene = scene_around(document, found.supports[place])
    with together:
        show_figure(consensus(scene, *found, document.graph.edge_count), "consensus", _HEIGHT, wheel_zooms=True)
    with single:
        support = Named(f"optimal support {place + 1}", frozenset(found.supports[place]))
        if entry:
            caption = _difference(entry, support, noun, place == nearest, found.complete)
            figure = overlay(scene, support, Named(entry.title, entry.support), caption=caption)
        else:
            caption = f"Changing {counted(len(support.edges), noun)} is enough: {_listed(document, support.edges)}."
            figure = Figure(scene, {"support": support.edges}, title=support.name.capitalize(), caption=caption)
        show_figure(figure, "optimal", _HEIGHT, wheel_zooms=True)


def _search(space: Workspace, least_size: int) -> OptimalSupports | None:
    """The supports, or None after showing why there are none to show."""
    graph, mode, problem = space.document.graph, space.mode, space.document.problem(space.mode)
    if graph.edge_count > _MOST_EDGES or (least_size > _LARGEST_OPT and mode in HARD_MODES):
        jobs.discard(OPTIMA)
        limits = f"at most {_MOST_EDGES:,} edges and an OPT of at most {_LARGEST_OPT}"
        st.info(f"This graph is too large to list its optimal supports. That takes {limits}: try a small sample.")
        return None
    job: jobs.Job[OptimalSupports] = jobs.ensure(
        OPTIMA,
        (space.document.version, mode),
        lambda job: optimal_supports(problem, budget=job.budget(_SECONDS), limit=_MOST_SUPPORTS),
    )
    if not job.done:
        follow(job, lambda: f"Listing the optimal supports, for at most {_SECONDS} seconds.", "stop-optima")
    elif job.result is None:
        st.error(plain(job.error))
    elif not job.result.supports:
        cause = "was stopped before it found one" if job.stopped else f"found none in {_SECONDS} seconds"
        st.info(f"Listing all optimal supports takes a graph with a small OPT. The search {cause}.")
    else:
        return job.result
    return None


def _show_list(document: Document, found: OptimalSupports, place: int, choices: Choices) -> None:
    rows = [
        TableRow(row, [row + 1, _listed(document, frozenset(support))]) for row, support in enumerate(found.supports)
    ]
    show_table(
        ["No.", f"{document.graph.edge_noun.title()}s"],
        rows,
        "optima",
        screen_less(212, least=380),
        on_choose=lambda row: setattr(choices, "optimal", row),
        selected=place,
        footer="Choose a row to see it.",
    )


def _listed(document: Document, edges: frozenset[int]) -> str:
    return shortened([document.graph.edge_name(edge) for edge in sorted(edges)], ", ") or "none"


def _difference(entry: Contender, support: Named, noun: str, is_nearest: bool, complete: bool) -> str:
    if entry.support == support.edges:
        return f"{entry.title} found exactly {support.name}."
    difference = f"{entry.title} differs from {support.name} in {counted(len(entry.support ^ support.edges), noun)}."
    return f"{difference} No {'' if complete else 'listed '}optimal support is closer." if is_nearest else difference
