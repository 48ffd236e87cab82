"""The Verifier: a set of edges supports a repair exactly when it covers every broken cycle."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from metric_repair.core.changes import change_table
from metric_repair.core.cycles import BrokenCycle, cycle_table, measure_against_limits, worst_cycle, worst_cycles
from metric_repair.core.display import SHOWN_ROWS, Table, Tabular
from metric_repair.core.errors import InfeasibleError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import RELATIVE_SLACK, SUMMING_ERROR
from metric_repair.core.problem import Problem
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.core.wording import about, counted

_FAINT = 10 * RELATIVE_SLACK  # More of a weight than rounding can leave uncovered.
_MOST_SETTLINGS = 4


@dataclass(frozen=True, eq=False, repr=False)
class Verdict(Tabular):
    """The answer of `metric_repair.verify`: the repaired ``graph``, or a ``cycle`` that is not covered."""

    problem: Problem
    support: Mask
    removed: Mask  # The edges of the support that may rise.
    distances: Floats  # In units, between the ends of each edge, once those have been raised.
    uncovered: Indices  # The heavy edges of the cycles that are not covered.
    units: Floats  # The Verifier's weights; a metric only if the support is accepted.

    @property
    def original(self) -> Graph:
        return self.problem.graph

    @property
    def ok(self) -> bool:
        return len(self.uncovered) == 0

    @cached_property
    def graph(self) -> Graph | None:
        if self.ok and self.original.scale.exact:
            return with_units(self.original, self.units)
        return as_metric(self.problem, self.support, self.units) if self.ok else None

    @cached_property
    def cycle(self) -> BrokenCycle | None:
        if self.ok:
            return None
        return worst_cycle(self.problem, int(self.uncovered[np.argmax(self._deficits)]), self.removed)

    @property
    def _deficits(self) -> Floats:
        return (self.original.units - self.distances)[self.uncovered]

    @property
    def sentence(self) -> str:
        if self.ok:
            return "Accepted: the support covers every broken cycle"
        heavy = counted(len(self.uncovered), f"heavy {self.original.edge_noun}")
        return f"Rejected: the support misses broken cycles of {heavy}"

    def _table(self, most: int | None) -> Table:
        """The changes if the support is accepted, and else the worst missed cycle of each heavy edge."""
        if self.graph is not None:
            changed = np.flatnonzero(self.graph.weights != self.original.weights)
            return change_table(self.original, self.graph, changed, most)
        worst = self.uncovered[np.argsort(-self._deficits, kind="stable")[:most]]
        return cycle_table(worst_cycles(self.problem, worst, self.removed), len(self.uncovered))

    def _repr_html_(self) -> str:
        return self._table(SHOWN_ROWS).html(self.sentence)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return "<Verdict: accepted>" if self.ok else f"<Verdict: rejected, as {self.cycle}>"


def verify_support(problem: Problem, support: Mask) -> Verdict:
    """Test whether the support holds, for every broken cycle, an edge that may mend it.

    Each support edge gets the largest weight that works, up to the graph's largest weight M. Removing the support
    and capping distances at M equals raising it to M, and lets the search stop early.
    """
    graph, support = problem.graph, support & problem.unlocked
    removed = support & problem.may_rise
    caps = np.where(removed, graph.units.max(initial=0.0), graph.units)
    distances, _ = measure_against_limits(problem, slice(None), caps, removed)
    heavy = distances < problem.limits
    uncovered = problem.still_to_cover(np.flatnonzero(heavy), support)
    # A weight that ties with its distance, or is within the tolerance above it, stays as it is.
    moves = support & (heavy | (distances > graph.units + graph.scale.slack(graph.units)))
    return Verdict(problem, support, removed, distances, uncovered, np.where(moves, distances, graph.units))


def require_feasible(problem: Problem) -> None:
    """Raise an `InfeasibleError` if the locks leave some broken cycle no edge to mend it."""
    if problem.locked and (cycle := verify_support(problem, problem.unlocked).cycle):
        reason = f"{about(problem.graph.edge_noun, problem.freedom.menders)} of this broken cycle is locked"
        raise InfeasibleError(f"The locks allow no repair: {reason}. {cycle}.", cycle)


def with_units(graph: Graph, units: Floats) -> Graph:
    """The graph with new weights, given in its units. Edges that did not change keep their exact value."""
    changed = units != graph.units
    weights = graph.weights.copy()
    weights[changed] = graph.scale.to_weights(units[changed])
    return graph.with_weights(weights)


def as_metric(problem: Problem, support: Mask, units: Floats) -> Graph | None:
    """The graph with these weights if `check` accepts it, as it will when it is read back from a file. Else None.

    Rounding long decimals can push a near tie over the line. Then the support gets weights that leave it room.
    """
    graph = with_units(problem.graph, units)
    for _ in range(_MOST_SETTLINGS):
        result = problem.about(graph)
        verdict = verify_support(result, graph.mask())
        if verdict.ok:
            return graph
        shortfalls = (result.limits - verdict.distances)[verdict.uncovered]
        if problem.graph.scale.exact or (shortfalls > _FAINT * graph.units[verdict.uncovered]).any():
            break
        graph = _with_room(result, support | (graph.weights != problem.graph.weights))
    return None


def _with_room(problem: Problem, support: Mask) -> Graph:
    graph = problem.graph
    while not (verdict := verify_support(problem, support)).ok:
        cycles = worst_cycles(problem, verdict.uncovered, verdict.removed)
        if not (more := [edge for cycle in cycles for edge in problem.menders(cycle)[:1]]):
            return graph
        support = support | graph.mask(more)
    distances = verdict.distances
    roomy = graph.scale.to_weights(distances) if graph.scale.exact else distances * (1 + SUMMING_ERROR)
    moves = np.where(distances < problem.limits, verdict.support, verdict.removed & (roomy > graph.weights))
    return graph.with_weights(np.where(moves, np.minimum(roomy, graph.weights.max()), graph.weights))
