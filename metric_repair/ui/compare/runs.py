"""Start the runs, follow them, and say what they prove."""

from pathlib import Path

import streamlit as st

from metric_repair.algorithms import ALGORITHMS
from metric_repair.comparison import Comparison, Contender, applicable, run_all, summary_csv, supports_csv
from metric_repair.core.wording import counted
from metric_repair.ui import jobs
from metric_repair.ui.compare.selection import MODES, OPTIMA
from metric_repair.ui.controls import run_settings
from metric_repair.ui.document import Document
from metric_repair.ui.polling import follow
from metric_repair.ui.stage import screen_less, show_figure
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain

_SLOT = "compare"
_PROOFS = {"exhaustive": "exhaustive search", "auto": "the certified solver"}


def _discard_runs() -> None:
    for slot in (_SLOT, OPTIMA, MODES):
        jobs.discard(slot)


def load_styles() -> None:
    st.html(Path(__file__).parent / "page.css")


def start_runs(space: Workspace) -> tuple[jobs.Job[None], Comparison]:
    """The job, and the comparison as it stands now."""
    document, mode, seed, seconds = space.document, space.mode, space.seed, space.time_limit
    problem = document.problem(mode)

    def work(job: jobs.Job[None]) -> None:
        stop, report = job.should_stop, job.report
        run_all(problem, seconds=seconds, on_entry=job.items.append, seed=seed, stop=stop, on_progress=report)

    job = jobs.ensure(_SLOT, (document.version, mode, seed, seconds), work)
    pending = not job.done  # Read before the items, so that a run that ends in between is not taken for lost.
    ended = {entry.name: entry for entry in list(job.items)}
    entries = [
        ended.get(name) or Contender(name, pending=pending, failure=job.error or "") for name in applicable(problem)
    ]
    return job, Comparison(problem, tuple(entries))


def options_menu(space: Workspace) -> None:
    with st.popover("Options"):
        run_settings(space, "For each algorithm. The exact searches that only confirm OPT share it.")
        st.button("Run again", icon=":material/refresh:", on_click=_discard_runs)


def download_menu(document: Document, comparison: Comparison) -> None:
    with st.popover("Download", icon=":material/download:"):
        for label, name, content in (
            ("The table of results", "comparison.csv", lambda: summary_csv(comparison, planted_edges(document))),
            ("The new weights, edge by edge", "supports.csv", lambda: supports_csv(comparison)),
        ):
            st.download_button(label, content, name, "text/csv", on_click="ignore", width="stretch")


def planted_edges(document: Document) -> frozenset[int] | None:
    return None if document.planted is None else frozenset(document.planted.tolist())


def show_optimum(comparison: Comparison) -> None:
    optimum, meaning = comparison.optimum, "OPT is the fewest changes that make the graph a metric."
    if comparison.refused:
        return
    if optimum.prover is None:
        st.markdown("Looking for OPT…", help=meaning, width="content")
        return
    prover = _PROOFS.get(optimum.prover.name, plain(optimum.prover.title))
    locked = comparison.problem.locked
    locks = f", with {counted(len(locked), f'locked {comparison.graph.edge_noun}')}" if locked else ""
    if optimum.proven:
        proof = f"proved by {prover}" if optimum.low else "as the graph is a metric already"
        st.markdown(f":green[**{optimum}**]{locks}, {proof}", help=meaning, width="content")
    else:
        origin = f" The lower bound comes from {prover}, and the upper one is the smallest repair found."
        running = any(entry.pending for entry in comparison.entries)
        status = "from the runs that have ended" if running else "with no proof of its exact value"
        st.markdown(f":blue[**{optimum}**]{locks}, {status}", help=meaning + origin, width="content")


def follow_runs(job: jobs.Job[None], comparison: Comparison) -> None:
    first, total = comparison.entries[0], len(comparison.entries)
    ended = sum(not entry.pending for entry in comparison.entries)

    def status() -> str:
        size, low, _ = job.progress[-1] if job.progress else (None, 0, 0)
        closing_in = f" Solver: {low:,} to {size:,}." if first.pending and size is not None else ""
        return f"{ended} of {total} done, {job.elapsed:.0f} s.{closing_in}"

    if ended < total:
        follow(job, status, "stop", ended)
    elif job.error:
        st.error(plain(job.error))


def show_refusal(space: Workspace, refused: Contender) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(plain(refused.failure))
        st.button("Unlock all", on_click=lambda: space.annotate(locked=frozenset()))
    show_figure(space.document.cycle_figure(refused.locked_cycle), "waiting", screen_less(240))


def show_left_out(comparison: Comparison) -> None:
    obstacles = {each.title: each.obstacle(comparison.problem) for each in ALGORITHMS.values()}
    if left_out := {title: reason for title, reason in obstacles.items() if reason}:
        reasons = "\n\n".join(map(plain, left_out.values()))
        st.caption(plain(f"Not for this graph and mode: {', '.join(left_out)}."), help=reasons)
