"""Vertex Cover to metric repair on a complete graph, which the paper cites in section 4."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.reductions.arguments import check_size, new_labels, unweighted
from metric_repair.reductions.hitting_set import Demand, HittingSet
from metric_repair.reductions.reduction import Reduction

APEX_WEIGHT, NON_EDGE_WEIGHT, EDGE_WEIGHT = 1, 2, 3


@dataclass(frozen=True, eq=False)
class VertexCover(HittingSet):
    """Choose the fewest vertices that touch every edge. The items are vertices."""

    graph: Graph
    loops: frozenset[int] = frozenset()

    def unmet(self, chosen: Collection[int]) -> Demand | None:
        for vertex in self.loops.difference(chosen):
            return Demand((vertex,), (vertex,))
        free = np.ones(self.graph.vertex_count, dtype=np.bool_)
        free[list(chosen)] = False
        for edge in np.flatnonzero(free[self.graph.u] & free[self.graph.v]):
            ends = (int(self.graph.u[edge]), int(self.graph.v[edge]))
            return Demand(ends, ends)
        return None

    def labelled(self, items: Iterable[int]) -> list[Any]:
        return [self.graph.labels[vertex] for vertex in sorted(items)]


def from_vertex_cover(G: Any) -> Reduction:
    """Reduce "choose the fewest vertices that touch every edge of the NetworkX graph G".

    Edges weigh 3, non-edges 2, and a new apex, the last vertex, is at 1 from all others. The mode is general; increase
    mode has the same OPT. A vertex with a loop is forced. ``lift`` gives a list of vertices of G.
    """
    return reduce_vertex_cover(VertexCover(*unweighted(G)))


def reduce_vertex_cover(problem: VertexCover) -> Reduction:
    source, apex, loops = problem.graph, problem.graph.vertex_count, list(problem.loops)
    check_size(math.comb(apex + 1, 2))
    weights = np.full((apex + 1, apex + 1), NON_EDGE_WEIGHT, dtype=np.int8)
    weights[source.u, source.v] = weights[source.v, source.u] = EDGE_WEIGHT
    weights[loops, :] = weights[:, loops] = NON_EDGE_WEIGHT  # A forced vertex has already covered its edges.
    weights[:, apex] = APEX_WEIGHT
    u, v = np.triu_indices(apex + 1, 1)
    graph = Graph((*source.labels, *new_labels(source, ["apex"])), u, v, weights[u, v].astype(float))
    return Reduction(graph, "general", problem, dict(enumerate(np.flatnonzero(v == apex).tolist())), problem.loops)
