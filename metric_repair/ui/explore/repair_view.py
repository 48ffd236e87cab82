"""Run a repair, follow it, and show the graph before and after."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import streamlit as st

from metric_repair import formats
from metric_repair.algorithms import ALGORITHMS, run_algorithm
from metric_repair.core.errors import MetricRepairError
from metric_repair.core.problem import Problem
from metric_repair.core.repair import Repair
from metric_repair.core.types import Indices
from metric_repair.core.wording import counted
from metric_repair.ui import jobs
from metric_repair.ui.document import Document
from metric_repair.ui.stage import screen_less, show_chart, show_figure, show_table
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain
from metric_repair.views.figure import Figure, TableRow, change_texts
from metric_repair.views.palette import Role

SLOT = "repair"
_MOST_ROWS = 500
_HEIGHT = screen_less(262, least=360)


@dataclass
class _Shown:
    repair: Repair
    written: dict[str, bytes | MetricRepairError] = field(default_factory=dict, init=False)  # By format.
    edge: int | None = None
    largest_first: Indices = field(init=False)

    def __post_init__(self) -> None:
        moves = np.abs(self.repair.graph.weights - self.repair.original.weights)[self.repair.changed]
        self.largest_first = self.repair.changed[np.argsort(-moves, kind="stable")]

    def choose(self, edge: int) -> None:
        self.edge = None if edge == self.edge else edge


def show_repair(space: Workspace) -> None:
    document, mode, name, seed, time_limit = space.document, space.mode, space.solver, space.seed, space.time_limit
    if obstacle := ALGORITHMS[name].obstacle(Problem(document.graph, mode)):
        jobs.discard(SLOT)
        st.info(plain(obstacle))
        show_figure(document.cycle_figure(document.worst_cycle), "before", _HEIGHT)
        return

    def work(job: jobs.Job[_Shown]) -> _Shown:
        budget = job.budget(time_limit)
        return _Shown(
            run_algorithm(Problem(document.graph, mode), name, budget=budget, seed=seed, on_progress=job.report)
        )

    job = jobs.ensure(SLOT, (document.version, mode, name, seed, time_limit), work)
    if not job.done:
        jobs.watch(job, lambda: _show_progress(job, time_limit))
    elif job.result is None:
        st.error(plain(job.error))
    else:
        _show_result(space, document, job.result)


def _show_progress(job: jobs.Job[_Shown], time_limit: float) -> None:
    from metric_repair.views.explore.progress_chart import progress_chart

    history = list(job.progress)
    text = "Looking for a first repair."
    if history:
        size, bound, _ = history[-1]
        text = f"{text if size is None else f'Best so far: {size:,} changes.'} At least {bound:,} are needed."
    st.progress(min(1.0, job.elapsed / time_limit), f"**{text}** {job.elapsed:.0f} s of {time_limit:g} s.")
    show_chart(progress_chart(history, job.elapsed, time_limit), "progress", 400)


def _show_result(space: Workspace, document: Document, shown: _Shown) -> None:
    repair = shown.repair
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        colour = "green" if repair.optimal else "blue"
        st.markdown(f"#### :{colour}[{repair}]", help=_proof(repair), width="stretch", anchors=False)
        _downloads(shown)
        if repair.size:
            st.button(
                "Continue with it",
                on_click=space.edit,
                args=(document.edited(repair.graph),),
                help="Make the repaired graph the current one. Undo, under Edit, brings this one back.",
            )
    if not repair.finished and repair.notes:
        st.warning(plain(" ".join(repair.notes)))
    before, after, changes = st.columns([35, 35, 30])
    figures = _before_and_after(document, shown)
    for column, key, figure in zip((before, after), ("before", "after"), figures, strict=True):
        with column:
            show_figure(figure, key, _HEIGHT, on_pick=shown.choose, wheel_zooms=True)
    with changes:
        _show_changes(shown)


def _proof(repair: Repair) -> str:
    parts = [
        f"{ALGORITHMS[repair.algorithm].title} took {repair.seconds:.2f} s. The result was checked to be a metric.",
        f"It proved that no repair in {repair.mode} mode has fewer than {counted(repair.lower_bound, 'change')}.",
        repair.guarantee.text if repair.guarantee else "",
        *repair.notes,
    ]
    return "\n\n".join(plain(part) for part in parts if part)


def _downloads(shown: _Shown) -> None:
    repair = shown.repair
    graph, icon = repair.graph, ":material/download:"
    name = formats.suggested_name(graph)
    st.download_button(
        "Repaired graph", lambda: formats.write_bytes(graph), name, on_click="ignore", type="primary", icon=icon
    )
    st.download_button(
        "List of changes", lambda: formats.changes_csv(repair), "changes.csv", on_click="ignore", icon=icon
    )
    proof = "The size, the proven lower bound and every change, as JSON."
    st.download_button(
        "Certificate", lambda: formats.repair_json(repair), "certificate.json", on_click="ignore", icon=icon, help=proof
    )
    with st.popover("Other formats"):
        titles = {name: entry.title for name, entry in formats.FORMATS.items() if entry.writable}
        chosen = st.selectbox("Format", titles, format_func=titles.__getitem__, index=None)
        if chosen:
            _download_as(shown, chosen)


def _download_as(shown: _Shown, name: str) -> None:
    """Written before the click, as a format may refuse the graph, and only once."""
    graph = shown.repair.graph
    if name not in shown.written:
        try:
            shown.written[name] = formats.write_bytes(graph, name)
        except MetricRepairError as error:
            shown.written[name] = error
    if isinstance(written := shown.written[name], bytes):
        st.download_button("Download", written, formats.suggested_name(graph, name), on_click="ignore")
    else:
        st.error(plain(written))


def _before_and_after(document: Document, shown: _Shown) -> tuple[Figure, Figure]:
    repair, focus = shown.repair, [] if shown.edge is None else [shown.edge]
    if not focus and document.whole_scene is None:
        focus = shown.largest_first[:1].tolist()
    scene = document.scene(focus)
    heavy = document.report.heavy_edges.indices
    spare = np.setdiff1d(repair.cover, repair.changed)
    rest: dict[Role, str] = {"untouched": "untouched"}
    if focus:
        rest["chosen"] = "selected"
    before = Figure(
        scene,
        {"broken": heavy, "chosen": focus},
        legend={"broken": "heavy edge", **rest},
        title=f"Before: {counted(len(heavy), 'heavy edge')}",
    )
    legend: dict[Role, str] = {"support": "changed", **rest}
    if len(spare):
        legend["second"] = "in the cover, but left as it was"
    marks: dict[Role, Iterable[int]] = {"support": shown.largest_first, "second": spare, "chosen": focus}
    return before, Figure(scene, marks, change_texts(repair, scene), legend=legend, title="After: a metric")


def _show_changes(shown: _Shown) -> None:
    old, new = shown.repair.original, shown.repair.graph
    edges = shown.largest_first[:_MOST_ROWS]
    rows = [TableRow(edge, [old.edge_name(edge), old.weights[edge], new.weights[edge]]) for edge in edges]
    footer = "Largest change first. Choose a row to see it." if rows else "Nothing had to change."
    if len(rows) < shown.repair.size:
        footer = f"The {len(rows)} largest changes. The download has them all."
    show_table(
        ["Edge", "Old", "New"], rows, "changes", _HEIGHT, on_choose=shown.choose, selected=shown.edge, footer=footer
    )
