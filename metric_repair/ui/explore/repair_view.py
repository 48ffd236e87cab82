"""Run a repair or a cleaning, and follow it until there is a result to show."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import streamlit as st

from metric_repair.algorithms import ALGORITHMS, run_algorithm
from metric_repair.core.errors import InfeasibleError
from metric_repair.ui import jobs
from metric_repair.ui.binding import segments
from metric_repair.ui.explore import decisions
from metric_repair.ui.explore.changes_view import show_changes
from metric_repair.ui.explore.inspecting import HEIGHT
from metric_repair.ui.explore.repaired_or_cleaned import Cleaned, Repaired, Result
from metric_repair.ui.explore.suspect_search import Found
from metric_repair.ui.stage import show_chart, show_figure
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain

_SLOT = "repair"
_NORM_HELP = "**L2** spreads the change over many entries. **L1** moves fewer, by more."

Run = jobs.Job[Result | InfeasibleError]


@dataclass
class _Cleaning:
    found: Found
    norm: str = "l2"

    def norm_picker(self) -> None:
        segments("Norm", {"l2": "L2", "l1": "L1"}, self.norm, lambda norm: setattr(self, "norm", norm), help=_NORM_HELP)


def start(suspects: Found | None = None) -> None:
    """Begin afresh: with a repair, or given the suspects with a cleaning."""
    st.session_state["cleaning"] = suspects and _Cleaning(suspects)
    jobs.discard(_SLOT)


def show_repair(space: Workspace) -> None:
    document, mode, name, seed, seconds = space.document, space.mode, space.solver, space.seed, space.time_limit
    cleaning: _Cleaning | None = st.session_state.get("cleaning")
    if cleaning and cleaning.found.document.graph is document.graph:
        found, norm = cleaning.found, cleaning.norm
        _run(space, (id(found), norm), lambda job: Cleaned(document, found, norm, job.budget(seconds)), cleaning)
        return
    problem = decisions.reviewed_problem(document, mode)
    if obstacle := ALGORITHMS[name].obstacle(problem):
        jobs.discard(_SLOT)
        st.info(plain(obstacle))
        show_figure(document.cycle_figure(document.worst_cycle), "before", HEIGHT)
        return

    def repair(job: Run) -> Result:
        budget = job.budget(seconds)
        return Repaired(document, run_algorithm(problem, name, budget=budget, seed=seed, on_progress=job.report))

    _run(space, (mode, name, seed), repair, None)


def _run(space: Workspace, settings: Hashable, work: Callable[[Run], Result], cleaning: _Cleaning | None) -> None:
    def attempt(job: Run) -> Result | InfeasibleError:
        try:
            return work(job)
        except InfeasibleError as error:
            return error

    document, seconds = space.document, space.time_limit
    job = jobs.ensure(
        _SLOT, (document.version, frozenset(document.decided.items()), seconds, settings), attempt, lasting=True
    )
    if not job.done:
        jobs.watch(job, lambda: (_show_wait if cleaning else _show_progress)(job, seconds))
    elif job.result is None:
        st.error(plain(job.error))
    elif isinstance(job.result, InfeasibleError):
        decisions.show_conflict(space, job.result)
    else:
        show_changes(space, job.result, cleaning.norm_picker if cleaning else None)


def _show_wait(job: Run, time_limit: float, text: str = "Looking for the nearest metric.") -> None:
    st.progress(min(1.0, job.elapsed / time_limit), f"**{text}** {job.elapsed:.0f} s of {time_limit:g} s.")


def _show_progress(job: Run, time_limit: float) -> None:
    from metric_repair.views.explore.progress_chart import progress_chart

    history = list(job.progress)
    text = "Looking for a first repair."
    if history:
        size, bound, _ = history[-1]
        text = f"{text if size is None else f'Best so far: {size:,} changes.'} At least {bound:,} are needed."
    _show_wait(job, time_limit, text)
    show_chart(progress_chart(history, job.elapsed, time_limit), "progress", 400)
