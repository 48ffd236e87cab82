"""The figure that `show` draws for each kind of result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from metric_repair.api import check, generate
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.repair import Repair
from metric_repair.core.report import Report
from metric_repair.core.revision import Revision
from metric_repair.core.verifier import Verdict
from metric_repair.diagnosis.nearest import Nearest
from metric_repair.diagnosis.ranked_list import Suspect, Suspects
from metric_repair.experiments import Row, Sweep
from metric_repair.experiments.bad_instances import BadInstance
from metric_repair.reductions import Reduction
from metric_repair.views.compare.support_figures import Named, overlay
from metric_repair.views.explore.explanation import Explanation
from metric_repair.views.explore.review_figures import evidence_figure
from metric_repair.views.figure import Figure, change_texts, cycle_marks, report_figure
from metric_repair.views.layout import is_small
from metric_repair.views.palette import Role, legend
from metric_repair.views.scene import Scene, fits_whole, neighbourhood_scene, whole_scene

_MOST_IN_A_CROWD = 8  # So many edges of a dense or large graph can be drawn with their numbers.


def figure_of(subject: Any) -> Figure:
    match subject:
        case Report():
            worst = None if subject.is_metric else subject.heavy_edges[0]
            scene = _scene(subject.graph, worst.edges if worst else ())
            return replace(report_figure(scene, subject, worst), title=str(subject))
        case BrokenCycle():
            return _missed(subject, (), "A broken cycle")
        case Repair():
            return _changed(Revision(subject.original, subject.graph), str(subject))
        case Nearest():
            return _changed(subject, str(subject))
        case Verdict(cycle=BrokenCycle() as cycle):
            return _missed(cycle, np.flatnonzero(subject.support), subject.sentence)
        case Verdict():
            return _changed(Revision(subject.original, subject.graph or subject.original), subject.sentence)
        case Suspects():
            return _suspects(subject)
        case Suspect():
            return _evidence(subject)
        case BadInstance():
            return _bad_instance(subject)
        case Sweep():
            return figure_of(_worst_row(subject))
        case Row():
            outcome = subject.status if subject.ratio is None else f"ratio {subject.ratio:.3g}"
            settings = ", ".join(f"{name} {value}" for name, value in subject.parameters.items())
            title = f"{subject.algorithm} on {subject.generator} ({settings}, seed {subject.seed}): {outcome}"
            return replace(figure_of(generate(subject.generator, subject.seed, **subject.parameters)), title=title)
        case Reduction():
            return figure_of(subject.graph)
    if "algorithm" in getattr(subject, "columns", ()) and "ratio" in subject.columns:
        raise InputError("A table of runs holds no graph. To draw one run, use show(repair(graph, algorithm=...)).")
    return figure_of(check(subject))


def _scene(graph: Graph, edges: Iterable[int]) -> Scene:
    return whole_scene(graph) if fits_whole(graph) else neighbourhood_scene(graph, edges)


def _changed(revision: Revision, title: str) -> Figure:
    return _new_weights(revision, revision.changed.tolist(), "support", ("changed", "largest changes"), title)


def _suspects(found: Suspects) -> Figure:
    revision, edges = Revision(found.original, found.graph), [entry.edge for entry in found.entries]
    words = "suspect: value → estimate", "most certain suspects: value → estimate"
    figure = _new_weights(revision, edges, "heavy", words, str(found))
    return replace(figure, caption=str(found.entries[0]) if edges else "")


def _new_weights(revision: Revision, edges: list[int], role: Role, words: tuple[str, str], title: str) -> Figure:
    """All the edges where there is room, and else the first few. The ``words`` name them in either case."""
    scene = _scene(revision.original, edges[:_MOST_IN_A_CROWD])
    drawn = edges if scene.is_uncluttered else edges[:_MOST_IN_A_CROWD]
    labelled = set(drawn if is_small(scene.drawn) else drawn[:_MOST_IN_A_CROWD])
    texts = {edge: text for edge, text in change_texts(revision, scene).items() if edge in labelled}
    named = {role: words[0] if drawn == edges else f"the {len(drawn)} {words[1]}"} if edges else {}
    return Figure(scene, {role: drawn}, texts, legend={**named, "untouched": "the others"}, title=title)


def _missed(cycle: BrokenCycle, support: Iterable[int], title: str) -> Figure:
    marks = cycle_marks(cycle)
    if chosen := list(support):
        marks["support"] = chosen
    scene = _scene(cycle.graph, cycle.edges)
    return Figure(scene, marks, legend=legend(*marks, "untouched"), title=title, caption=str(cycle))


def _evidence(suspect: Suspect) -> Figure:
    if not suspect.cycles:
        raise InputError(f"No broken cycle accuses {suspect.name} alone. Show the whole list of suspects.")
    graph = suspect.cycles[0].graph
    explanation = Explanation(graph, suspect.edge, suspect.low, suspect.high, suspect.cycles)
    return replace(evidence_figure(lambda edges: _scene(graph, edges), explanation, 0), title=str(suspect))


def _bad_instance(found: BadInstance) -> Figure:
    if found.cycle:
        return _missed(found.cycle, (), "The support misses this broken cycle")
    if found.find is None:
        return replace(figure_of(found.graph), title=found.note)
    repair = found.find.repair
    theirs = Named(repair.algorithm, frozenset(repair.changed.tolist()))
    optimal = Named("an optimal support", frozenset(found.find.optimal))
    return replace(overlay(whole_scene(found.graph), theirs, optimal), title=found.note)


def _worst_row(sweep: Sweep) -> Row:
    """The first failure of a user's function, or else the highest ratio."""
    if not sweep.rows:
        raise InputError("This sweep was stopped before its first graph, so there is nothing to show.")
    return max(sweep.rows, key=lambda row: (bool(row.note), row.ratio_to_bound or 0))
