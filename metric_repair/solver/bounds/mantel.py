"""Stronger rows for general mode.

If every triangle on k vertices is broken, the edges that stay hold no triangle. By Mantel's theorem at most k²/4
stay, so nearly half must change, though the triangles alone are content with a third of each. The theorem is
about undirected graphs, so arcs get no such rows.
"""

import numpy as np
from numpy.typing import NDArray

from metric_repair.core.compiled import Kernel
from metric_repair.core.types import Floats, Indices
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.separation import LEAST_VIOLATION
from metric_repair.solver.work import BETWEEN_CHECKS

_MOST_VERTICES = 2_000
_LARGEST_SET = 15
_TRIANGLE_WORK, _CANDIDATE_WORK = 4, 2
_LEAST_VIOLATION_PER_VERTEX = 0.004


class BrokenSets:
    """Sets of vertices in which every triangle is broken."""

    def __init__(self, lane: Lane) -> None:
        graph = lane.graph
        count = graph.vertex_count if graph.vertex_count <= _MOST_VERTICES and not graph.directed else 0
        self._lane = lane
        self._edge_between = np.full((count, count), -1, np.int32)
        if count:
            self._edge_between[graph.u, graph.v] = self._edge_between[graph.v, graph.u] = np.arange(graph.edge_count)

    def violated(self, shares: Floats) -> Rows:
        lane, graph = self._lane, self._lane.graph
        if not len(self._edge_between):
            return Rows()
        seeds = lane.random.permutation(np.flatnonzero((shares > LEAST_VIOLATION) & (shares < 0.5)))
        noise = lane.random.uniform(0, 0.4, 2 * graph.vertex_count)
        spent, needs, lengths, members = grow_sets.compiled()(
            self._edge_between,
            graph.units,
            lane.problem.limits,
            shares,
            graph.u[seeds],
            graph.v[seeds],
            noise,
            2 * BETWEEN_CHECKS,
        )
        lane.work += spent
        return lane.without_locked(Rows.of(lengths, members.astype(np.uint32), needs))


@Kernel
def grow_sets(
    edge_between: NDArray[np.int32],
    units: Floats,
    limits: Floats,
    shares: Floats,
    firsts: Indices,
    seconds: Indices,
    noise: Floats,
    work_limit: int,
) -> tuple[int, Indices, Indices, Indices]:
    """Grow a set from each pair, cheapest vertex first, and keep its most violated stage.

    Returns the work done, and the needs, lengths and edges of the rows.
    """
    count = len(edge_between)
    chosen, candidates, costs = np.zeros(_LARGEST_SET, np.int64), np.zeros(count, np.int64), np.zeros(count)
    used = np.zeros(len(units), np.bool_)
    needs, lengths, members, work = [0][:0], [0][:0], [0][:0], 0
    for seed in range(len(firsts)):
        if work > work_limit or used[edge_between[firsts[seed], seconds[seed]]]:
            continue
        for vertex in range(count):
            candidates[vertex], costs[vertex] = vertex, 0.0
        left, size, total, newest = count, 0, 0.0, firsts[seed]
        best_size, best_need, best_violation = 0, 0, _LEAST_VIOLATION_PER_VERTEX
        while left and size < _LARGEST_SET:
            chosen[size] = newest
            size += 1
            total += costs[newest]
            need = (size - 1) ** 2 // 4
            if size >= 5 and (need - total) / size > best_violation:
                best_size, best_need, best_violation = size, need, (need - total) / size

            before, left, cheapest, least = left, 0, -1, np.inf
            for place in range(before):
                vertex = candidates[place]
                a = edge_between[newest, vertex]
                fits = a >= 0
                for member in range(size - 1):
                    if fits:
                        b, c = edge_between[chosen[member], vertex], edge_between[chosen[member], newest]
                        x, y, z = units[a], units[b], units[c]
                        fits = (x + y < limits[c]) | (x + z < limits[b]) | (y + z < limits[a])
                        work += _TRIANGLE_WORK
                if fits:
                    candidates[left] = vertex
                    left += 1
                    costs[vertex] += shares[a]
                    if costs[vertex] + noise[vertex + seed % count] < least:
                        cheapest, least = vertex, costs[vertex] + noise[vertex + seed % count]
            work += _CANDIDATE_WORK * before
            newest = seconds[seed] if size == 1 else cheapest

        if best_size:
            needs.append(best_need)
            lengths.append(best_size * (best_size - 1) // 2)
            for one in range(best_size):
                for other in range(one):
                    members.append(np.int64(edge_between[chosen[one], chosen[other]]).item())
                    used[members[-1]] = True
    return work, np.array(needs, np.int64), np.array(lengths, np.int64), np.array(members, np.int64)
