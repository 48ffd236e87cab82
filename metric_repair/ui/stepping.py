"""Record an algorithm on the current graph and hand it to the player."""

from dataclasses import replace

import streamlit as st

from metric_repair.algorithms import ALGORITHMS, VERIFIER_IDEA, record, record_verifier, verifier_pseudocode
from metric_repair.algorithms.shared.narration import edge_list
from metric_repair.core.directions import without_directions
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.ui import jobs
from metric_repair.ui.controls import algorithm_picker
from metric_repair.ui.document import Document, sample_document
from metric_repair.ui.sharing import link_parameters, snapshot
from metric_repair.ui.stage import screen_less, show_figure, show_player
from metric_repair.ui.state import Workspace
from metric_repair.ui.text import plain
from metric_repair.ui.undirected import undirected_button
from metric_repair.views.bundle import standalone_html
from metric_repair.views.playback import Playback

VERIFIER = "verifier"

_RECORDING_SECONDS = 5
_HEIGHT = screen_less(150, least=440)
_TITLES = {VERIFIER: "Verifier", **{name: entry.title for name, entry in ALGORITHMS.items() if entry.playable}}


def suit_default_sample(space: Workspace) -> None:
    """Until the user chooses a graph, each algorithm plays on the sample that shows it best."""
    if space.played not in _TITLES:
        space.played = "spc"
    space.default_sample = "tour" if space.played == VERIFIER else ALGORITHMS[space.played].sample


def played_picker(space: Workspace) -> None:
    algorithm_picker(space, "played", _TITLES)


def show_idea(space: Workspace) -> None:
    st.caption(plain(VERIFIER_IDEA if space.played == VERIFIER else ALGORITHMS[space.played].idea))


def playback_for(space: Workspace) -> Playback | None:
    """The recording, or None after showing why there is none yet."""
    document = _played_document(space)
    if space.played == VERIFIER:
        jobs.discard("trace")
        return _verifier_playback(document, space.mode, space.proposed(document))
    name, mode, seed = space.played, space.mode, space.seed
    if obstacle := ALGORITHMS[name].obstacle(document.problem(mode)):
        jobs.discard("trace")
        _show_obstacle(space, obstacle)
        return None
    job = jobs.ensure(
        "trace", (document.version, mode, name, seed), lambda job: _record(document, mode, name, seed, job)
    )
    if not job.done:
        message = f"Recording {_TITLES[name]}, for at most {_RECORDING_SECONDS} seconds."
        jobs.watch(job, lambda: _show_recording(message, job))
        show_figure(document.cycle_figure(document.worst_cycle), "waiting", screen_less(260))
    elif job.error:
        st.error(plain(job.error))
    return job.result if job.done else None


def play(space: Workspace, playback: Playback) -> None:
    document = _played_document(space)

    def toggle(edge: int) -> None:
        space.proposal, space.start_step = (document.version, frozenset(space.proposed(document)) ^ {edge}), 0

    how_to_propose = f"Click {document.graph.edge_noun}s to put them in the support or take them out."
    notices = [
        ""
        if document is space.document
        else "The graph is too large to play: this is the part around its worst cycle.",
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
    title = f"{_TITLES[space.played]}, {space.mode} mode: {_played_document(space).name}"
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


def _record(document: Document, mode: Mode, name: str, seed: int, job: jobs.Job[Playback]) -> Playback:
    algorithm = ALGORITHMS[name]
    trace = record(document.problem(mode), name, budget=job.budget(_RECORDING_SECONDS), seed=seed)
    notices = [_capped(len(trace.steps))] if trace.capped else []
    if not trace.result.finished:
        notices.append(f"The run ended early, having proved that OPT ≥ {trace.result.lower_bound:,}.")
    return Playback(
        document.scene(),
        algorithm.title,
        algorithm.pseudocode(mode),
        trace.steps,
        log_title=algorithm.log_title,
        shows_matrix=algorithm.shows_matrix,
        notice=" ".join(notices),
    )


def _verifier_playback(document: Document, mode: Mode, support: tuple[int, ...]) -> Playback:
    trace = record_verifier(document.problem(mode), document.graph.mask(support))
    notice = _capped(len(trace.steps)) if trace.capped else ""
    return Playback(document.scene(), _TITLES[VERIFIER], verifier_pseudocode(mode), trace.steps, notice=notice)


def _capped(count: int) -> str:
    return f"This trace is capped at {count:,} steps: the last one jumps to the end of the run."


def _show_recording(message: str, job: jobs.Job[Playback]) -> None:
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
