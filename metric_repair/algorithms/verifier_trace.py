"""The Verifier's work on one proposed support, as steps for the player."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from metric_repair.algorithms.shared.driving import run_algorithm
from metric_repair.algorithms.shared.narration import edge_list, misses, show_units
from metric_repair.core.budget import Budget
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.errors import InfeasibleError
from metric_repair.core.modes import Mode
from metric_repair.core.numbers import show_number
from metric_repair.core.paths import detours
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Pseudocode, Step
from metric_repair.core.types import Floats, Mask
from metric_repair.core.verifier import Verdict, verify_support
from metric_repair.core.wording import counted

VERIFIER_IDEA = (
    "Give the proposed edges the largest weight, so that no detour through them breaks anything. Then lower each to "
    "the distance between its ends. If that is no repair, no other weights on these edges are."
)

_MOST_LABELLED = 24
_CHOOSING_SECONDS = 1


def verifier_pseudocode(mode: Mode) -> Pseudocode:
    rises = mode != "decrease"
    return {
        "start": "S ← the proposed edges",
        "raise": "raise each edge of S to M, the largest weight" if rises else "keep every weight: none may rise",
        "distances": "d ← the lengths of all shortest paths",
        "each": "for each edge uv in S:",
        "shorten": "  w(uv) ← d(u, v)",
        "outside": "if an edge outside S is longer than d: reject",
        **({"fell": "if an edge of S ends below its old weight: reject"} if mode == "increase" else {}),
        "accept": "accept, and return w",
    }


@dataclass(frozen=True)
class VerifierTrace:
    """If ``capped``, the last step jumps over those that did not fit."""

    steps: tuple[Step, ...]
    capped: bool
    verdict: Verdict


def worth_verifying(problem: Problem) -> tuple[int, ...]:
    """A small cover to begin with, so that every line has work to show."""
    name = "greedy" if problem.freedom.rises else "dmr"
    try:
        return tuple(run_algorithm(problem, name, budget=Budget(_CHOOSING_SECONDS)).cover.tolist())
    except InfeasibleError:
        return ()


def record_verifier(problem: Problem, support: Mask, *, max_steps: int = 2000) -> VerifierTrace:
    """The steps end on the repaired weights if the support is accepted, and back on the original ones if not."""
    verdict = verify_support(problem, support)
    work = _work(verdict)
    steps = list(islice(work, max(max_steps - 1, 1)))
    shown = problem.graph.weights.copy()
    for step in steps:
        shown[list(step.weights)] = list(step.weights.values())
    return VerifierTrace((*steps, _answer(verdict, shown)), next(work, None) is not None, verdict)


def _work(verdict: Verdict) -> Iterator[Step]:
    graph, edges = verdict.original, tuple(np.flatnonzero(verdict.support).tolist())
    text = f"The proposed support is {edge_list(graph, edges)}. Can new weights there make the graph a metric?"
    yield Step(
        "start", text if edges else "The proposed support is empty. Is the graph a metric as it is?", True, added=edges
    )
    if verdict.removed.any():
        largest = float(graph.weights.max())
        yield Step(
            "raise",
            f"Raise the support to M = {show_number(largest)}, the largest weight. "
            f"A detour that uses one of its {graph.edge_noun}s is now too long to break anything.",
            True,
            weights=dict.fromkeys(edges, largest),
            facts={"M": show_number(largest)},
            chosen=edges,
        )
    text = f"Find the distance d between the ends of every {graph.edge_noun}, with the weights as they are now."
    if graph.edge_count <= _MOST_LABELLED:
        yield Step("distances", text, True, labels=_distance_labels(verdict, range(graph.edge_count)))
    else:
        yield Step("distances", f"{text} Those that matter are shown one by one.", True)
    for edge in edges:
        yield _shorten(verdict, edge)
    if graph.edge_count > len(edges):
        yield _check_outside(verdict)


def _distance_labels(verdict: Verdict, edges: Iterable[int]) -> dict[int, str]:
    return {edge: f"d = {show_units(verdict.original, verdict.distances[edge])}" for edge in edges}


def _check_outside(verdict: Verdict) -> Step:
    graph, outside = verdict.original, np.flatnonzero(~verdict.support).tolist()
    longer = tuple(edge for edge in verdict.uncovered.tolist() if not verdict.support[edge])
    found = f"Too long: {edge_list(graph, longer)}." if longer else "None is too long."
    labelled = outside if graph.edge_count <= _MOST_LABELLED else longer[:3]
    text = f"Compare each {graph.edge_noun} outside the support with its distance d. {found}"
    return Step("outside", text, True, heavy=longer, labels=_distance_labels(verdict, labelled))


def _shorten(verdict: Verdict, edge: int) -> Step:
    graph = verdict.original
    ceiling = graph.units.max() if verdict.removed[edge] else graph.units[edge]
    path = detours(graph, np.array([edge]), np.array([ceiling]), verdict.removed).path(0)
    old, new = graph.units[edge], verdict.units[edge]
    fate = f"goes from {show_units(graph, old)} to" if new != old else "keeps its old weight of"
    if path:
        detour = BrokenCycle(graph, edge, path)
        text = f"The shortest detour is {detour.route}, of length {show_number(detour.length)}"
    else:
        text = f"No detour is shorter than {show_units(graph, ceiling)}"
    return Step(
        "shorten",
        f"{text}, so {graph.edge_name(edge)} {fate} {show_units(graph, new)}.",
        True,
        weights={edge: graph.scale.to_weight(new) if new != old else float(graph.weights[edge])},
        logged=f"{graph.edge_name(edge)}: d = {show_units(graph, verdict.distances[edge])}",
        chosen=(edge,),
        light=path,
    )


def _answer(verdict: Verdict, shown: Floats) -> Step:
    original, cycle = verdict.original, verdict.cycle
    final = (verdict.graph or original).weights
    weights = {edge: float(final[edge]) for edge in np.flatnonzero(shown != final).tolist()}
    if cycle is not None:
        line, name = "fell" if verdict.support[cycle.heavy] else "outside", original.edge_name(cycle.heavy)
        text = f"Rejected: {name} would have to fall. The support {misses(cycle, verdict.problem)}."
        return Step(line, text, True, weights=weights, heavy=(cycle.heavy,), light=cycle.light)
    changes = counted(int(np.count_nonzero(final != original.weights)), "change")
    text = f"Accepted: the support covers every broken cycle. With {changes}, the graph is a metric."
    return Step("accept", text, True, weights=weights)
