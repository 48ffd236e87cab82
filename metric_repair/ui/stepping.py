"""Record an algorithm on the current graph and hand it to the player."""

from dataclasses import replace

import streamlit as st

from metric_repair.algorithms import ALGORITHMS, VERIFIER_IDEA, Trace, record, run_algorithm
from metric_repair.algorithms.shared.narration import edge_list
from metric_repair.algorithms.verifier_trace import worth_verifying
from metric_repair.comparison import optimum_algorithm
from metric_repair.core.directions import without_directions
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.core.wording import about
from metric_repair.ui import jobs
from metric_repair.ui.controls import algorithm_picker
from metric_repair.ui.document import Document, sample_document
from metric_repair.ui.polling import rerun_when_done
from metric_repair.ui.sharing import link_parameters, snapshot
from metric_repair.ui.stage import screen_less, show_figure, show_player
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain
from metric_repair.ui.undirected import undirected_button
from metric_repair.views.bundle import standalone_html
from metric_repair.views.playback import Playback
from metric_repair.views.recorded_runs import (
    PART_NOTICE,
    PLAYED_TITLES,
    VERIFIER,
    run_playback,
    showcase,
    verifier_playback,
)

_RECORDING_SECONDS = 5
_SOLVING_SECONDS = 10
_HEIGHT = screen_less(150, least=440)


def suit_default_sample(space: Workspace) -> None:
    """Until the user chooses a graph, each algorithm plays on the sample that shows it best."""
    if space.played not in PLAYED_TITLES:
        space.played = "spc"
    space.default_sample = showcase(space.played)[0]


def played_picker(space: Workspace) -> None:
    algorithm_picker(space, "played", PLAYED_TITLES)


def show_idea(space: Workspace) -> None:
    idea = VERIFIER_IDEA if space.played == VERIFIER else ALGORITHMS[space.played].idea
    st.caption(plain(about(space.document.graph.edge_noun, idea)))


def playback_for(space: Workspace) -> Playback | None:
    """The recording, or None after showing why there is none yet."""
    document = _played_document(space)
    if space.played == VERIFIER:
        jobs.discard("trace")
        problem = document.problem(space.mode)
        if space.proposal[0] != document.version:
            space.proposal = (document.version, frozenset(worth_verifying(problem)))
        return verifier_playback(document.scene(), problem, space.proposed(document))
    name, mode, seed = space.played, space.mode, space.seed
    if obstacle := ALGORITHMS[name].obstacle(document.problem(mode)):
        jobs.discard("trace")
        _show_obstacle(space, obstacle)
        return None
    job = jobs.ensure(
        "trace",
        (document.version, mode, name, seed),
        lambda job: record(document.problem(mode), name, budget=job.budget(_RECORDING_SECONDS), seed=seed),
    )
    if not job.done:
        message = f"Recording {PLAYED_TITLES[name]}, for at most {_RECORDING_SECONDS} seconds."
        jobs.watch(job, lambda: _show_recording(message, job))
        show_figure(document.cycle_figure(document.worst_cycle), "waiting", screen_less(260))
    elif job.error:
        st.error(plain(job.error))
    elif job.result:
        return run_playback(document.scene(), _beside_optimum(job.result, document, mode))
    return None


def play(space: Workspace, playback: Playback) -> None:
    document = _played_document(space)

    def toggle(edge: int) -> None:
        space.proposal, space.start_step = (document.version, frozenset(space.proposed(document)) ^ {edge}), 0

    how_to_propose = f"Click {document.graph.edge_noun}s to put them in the support or take them out."
    notices = [
        "" if document is space.document else PART_NOTICE,
        how_to_propose if space.played == VERIFIER else "",
        f"Locked: {edge_list(document.graph, sorted(document.locked))}." if document.locked else "",
        playback.notice,
    ]
    notice = " ".join(filter(None, notices))
    if (notice, space.start_step) != (playback.notice, playback.start):  # A copy has to be encoded afresh.
        playback = replace(playback, notice=notice, start=space.start_step)
    link = link_parameters(snapshot(space, document, space.played))
    show_player(
        playback,
        "player",
        _HEIGHT,
        on_pick=toggle if space.played == VERIFIER else None,
        link=link,
        bookmarked=True,
        wheel_zooms=True,
    )


def export_button(space: Workspace, playback: Playback | None) -> None:
    title = f"{PLAYED_TITLES[space.played]}, {space.mode} mode: {_played_document(space).name}"
    st.download_button(
        "Export",
        lambda: standalone_html(title, playback.data) if playback else "",
        f"{space.played}-steps.html",
        "text/html",
        on_click="ignore",
        icon=":material/download:",
        disabled=playback is None,
        help="One HTML file with this player. It works offline.",
    )


def _played_document(space: Workspace) -> Document:
    return space.document if space.document.whole_scene else space.document.excerpt


def _beside_optimum(trace: Trace, document: Document, mode: Mode) -> Trace:
    """On a large graph the player opens without OPT, and gets it when the solver has finished."""
    if trace.result.optimal:
        return trace
    problem, name = document.problem(mode), optimum_algorithm(document.graph)
    job = jobs.ensure(
        "played-optimum",
        (document.version, mode),
        lambda job: run_algorithm(problem, name, budget=job.budget(_SOLVING_SECONDS)),
    )
    if name == "exhaustive":  # Too quick to be worth a second visit to the server.
        job.wait(_RECORDING_SECONDS)
    done = job.done
    with st.container(key="unseen"):  # Always there, or the player would move, and be made anew.
        if not done:
            rerun_when_done(job)
    return trace.beside(job.result) if done and job.result else trace


def _show_recording(message: str, job: jobs.Job[Trace]) -> None:
    st.progress(min(1.0, job.elapsed / _RECORDING_SECONDS), message)


def _show_obstacle(space: Workspace, obstacle: str) -> None:
    algorithm, played = ALGORITHMS[space.played], _played_document(space).graph
    sample, mode = (
        sample_document(algorithm.sample),
        space.mode if space.mode in algorithm.modes else algorithm.modes[0],
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(plain(obstacle))
        if algorithm.obstacle(space.document.problem(mode)):
            st.button(f"Open “{sample.name}”", type="primary", on_click=space.open, args=(sample, mode))
            if played.directed and not algorithm.obstacle(Problem(without_directions(played), mode)):
                undirected_button(space.document, lambda copy: space.open(copy, mode))
        else:
            st.button(f"Switch to {mode} mode", type="primary", on_click=setattr, args=(space, "mode", mode))
    show_figure(space.document.cycle_figure(space.document.worst_cycle), "waiting", screen_less(220))
