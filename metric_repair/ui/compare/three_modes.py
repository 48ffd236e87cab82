"""The best repair in each of the three modes, side by side."""

import streamlit as st

from metric_repair.comparison import Comparison, Contender, optimum_algorithm, run_entry
from metric_repair.core.modes import Mode
from metric_repair.core.numbers import show_number
from metric_repair.ui import jobs
from metric_repair.ui.compare.scenes import shared_scene
from metric_repair.ui.compare.selection import MODES
from metric_repair.ui.controls import MODE_TITLES
from metric_repair.ui.polling import follow
from metric_repair.ui.stage import screen_less, show_figure
from metric_repair.ui.state import Workspace
from metric_repair.views.compare.support_figures import repair_figure

_QUICKEST_FIRST: tuple[Mode, ...] = ("decrease", "general", "increase")


def show_modes(space: Workspace) -> None:
    document, seed, seconds = space.document, space.seed, space.time_limit
    name = optimum_algorithm(document.graph)

    def work(job: jobs.Job[None]) -> None:
        for mode in _QUICKEST_FIRST:
            job.items.append((mode, run_entry(document.problem(mode), name, job.budget(seconds), seed)))

    job = jobs.ensure(MODES, (document.version, seed, seconds), work)
    pending = not job.done
    ended: dict[Mode, Contender] = dict(job.items)
    scene = shared_scene(document)
    for column, (mode, title) in zip(st.columns(3), MODE_TITLES.items(), strict=True):
        entry = ended.get(mode) or Contender(name, pending=pending, failure=job.error or "")
        size = Comparison(document.problem(mode), (entry,)).optimum if entry.answer else entry.status
        with column:
            figure = repair_figure(scene, entry, f"{title}: {size}", _caption(entry))
            show_figure(figure, f"mode-{mode}", screen_less(212, least=380), wheel_zooms=True)
    if pending:
        follow(job, lambda: f"{len(ended)} of 3 modes done, {job.elapsed:.0f} s.", "stop-modes", len(ended))
    else:
        st.caption("General mode may move each weight either way, so it never needs more changes than the other two.")


def _caption(entry: Contender) -> str:
    if entry.answer is None or entry.total_and_largest_change is None:
        return entry.failure or "Not finished yet."
    raised = int((entry.answer.graph.weights > entry.answer.original.weights).sum())
    total, largest = map(show_number, entry.total_and_largest_change)
    return (
        f"{entry.title}: {raised:,} raised and {entry.answer.size - raised:,} lowered, "
        f"by {total} in all and {largest} at most."
    )
