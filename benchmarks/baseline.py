"""The plain way to an optimal repair: one cut for each violated edge, and an integer program solved afresh."""

import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from metric_repair import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.types import Mask


def optimum(graph: Graph, mode: str, seconds: float) -> int | None:
    """OPT, or None if time runs out."""
    end = time.monotonic() + seconds
    support, cuts = graph.mask(), []
    while more := _violated_cycles(graph, mode, support):
        cuts += more
        members, start = np.concatenate(cuts), np.cumsum([0, *map(len, cuts)])
        matrix = csr_array((np.ones(len(members)), members, start), shape=(len(cuts), graph.edge_count))
        ones = np.ones(graph.edge_count)
        options = {"time_limit": max(0.0, end - time.monotonic()), "mip_rel_gap": 0}
        result = milp(
            ones, constraints=LinearConstraint(matrix, 1), integrality=ones, bounds=Bounds(0, 1), options=options
        )
        if not result.success:
            return None
        support = result.x > 0.5
    return int(support.sum())


def _violated_cycles(graph: Graph, mode: str, support: Mask) -> list[list[int]]:
    shape, kept = (graph.vertex_count, graph.vertex_count), ~support
    network = csr_array((graph.units[kept], (graph.u[kept], graph.v[kept])), shape=shape)
    distances, previous = shortest_path(network, directed=graph.directed, return_predecessors=True)
    edge_at = np.zeros(shape, np.int64)
    edge_at[graph.v, graph.u] = np.arange(graph.edge_count)
    edge_at[graph.u, graph.v] = np.arange(graph.edge_count)  # Second, so that an arc wins over its reverse.

    violated = distances[graph.u, graph.v] < Problem(graph).limits
    cycles = []
    for edge in np.flatnonzero(violated & kept if mode == "general" else violated):
        cycle = [edge] if mode == "general" else []
        source, vertex = graph.u[edge], graph.v[edge]
        while vertex != source:
            cycle.append(edge_at[previous[source, vertex], vertex])
            vertex = previous[source, vertex]
        cycles.append(cycle)
    return cycles
