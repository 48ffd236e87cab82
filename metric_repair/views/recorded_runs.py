"""A recorded run of an algorithm or of the Verifier, ready for the player."""

from collections.abc import Iterable
from dataclasses import replace

from metric_repair.algorithms import ALGORITHMS, Trace, record_verifier, verifier_pseudocode
from metric_repair.core.editing import surviving_edges
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.core.report import Report
from metric_repair.core.steps import Pseudocode
from metric_repair.core.wording import about
from metric_repair.instances import SAMPLES
from metric_repair.views.playback import Playback
from metric_repair.views.scene import Scene, excerpt, neighbourhood

VERIFIER = "verifier"
PLAYED_TITLES = {VERIFIER: "Verifier", **{name: entry.title for name, entry in ALGORITHMS.items() if entry.playable}}
PART_NOTICE = "The graph is too large to play: this is the part around its worst cycle."

_PART_VERTICES = 16


def showcase(played: str) -> tuple[str, Mode]:
    """The sample that shows an algorithm best, and the mode for it."""
    if played == VERIFIER:
        return "tour", "general"
    algorithm = ALGORITHMS[played]
    mode = SAMPLES[algorithm.sample].mode
    return algorithm.sample, mode if mode in algorithm.modes else algorithm.modes[0]


def playable_part(problem: Problem, report: Report) -> Problem:
    """The same question about the vertices around the worst cycle."""
    worst = () if report.is_metric else report.heavy_edges[0].edges
    part = excerpt(problem.graph, neighbourhood(problem.graph, worst, _PART_VERTICES))[0]
    return replace(problem, graph=part, locked=frozenset(surviving_edges(problem.graph, part, problem.locked).values()))


def run_playback(scene: Scene, trace: Trace) -> Playback:
    algorithm, listing = trace.algorithm, trace.algorithm.pseudocode(trace.result.mode)
    notices = [_capped(len(trace.steps))] if trace.capped else []
    if not trace.result.finished and algorithm.is_own:
        notices.append(f"The run ended early. {trace.result.notes[0]}")
    elif not trace.result.finished:
        notices.append(f"The run ended early, having proved that OPT ≥ {trace.result.lower_bound:,}.")
    return Playback(
        scene,
        algorithm.title,
        listing if algorithm.is_own else _for_scene(listing, scene),  # A user's source stays as it was written.
        trace.steps,
        log_title=algorithm.log_title,
        shows_matrix=algorithm.shows_matrix,
        notice=" ".join(notices),
    )


def verifier_playback(scene: Scene, problem: Problem, support: Iterable[int]) -> Playback:
    trace = record_verifier(problem, problem.graph.mask(support))
    notice = _capped(len(trace.steps)) if trace.capped else ""
    pseudocode = _for_scene(verifier_pseudocode(problem.mode), scene)
    return Playback(scene, PLAYED_TITLES[VERIFIER], pseudocode, trace.steps, "Distances for the support", notice=notice)


def _for_scene(pseudocode: Pseudocode, scene: Scene) -> Pseudocode:
    return {name: about(scene.drawn.edge_noun, line) for name, line in pseudocode.items()}


def _capped(count: int) -> str:
    return f"This trace is capped at {count:,} steps: the last one jumps to the end of the run."
