"""Put the edges of a cover back into the graph, one at a time."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from metric_repair.core.compiled import Kernel, inner_subroutine, subroutine
from metric_repair.core.paths import distance_matrix, measure, repays_matrix, suits_matrix
from metric_repair.core.paths.dijkstra import Network, grow, new_tree
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.solver import work
from metric_repair.solver.workload import Workload

_EDGE_WORK, _SCAN_WORK, _UPDATE_WORK = 20, 2, 3


class _Guard(NamedTuple):
    """The edges that an insertion must not break."""

    limits: Floats  # Zero for the edges that nothing can break.
    guarded: Mask
    radius: Floats  # One element: the largest guarded weight.


class _Matrices(NamedTuple):
    """All distances, from a row's vertex and to it. One array if the graph is undirected, and empty if not kept."""

    away: Floats
    back: Floats


class _Edges(NamedTuple):
    edges: Indices
    tails: Indices
    heads: Indices
    originals: Floats


class Insertion:
    """The graph without a cover. ``absent`` is what is left of that; ``current`` holds the weights in units."""

    def __init__(self, workload: Workload, cover: Mask) -> None:
        problem, graph = workload.problem, workload.problem.graph
        self._workload = workload
        self.limits = np.where(graph.mask(workload.heavy), problem.limits, 0.0)
        self.absent, self.current = cover.copy(), graph.units.copy()
        self.work = work.SET_UP_INSERTION * graph.edge_count
        guarded = (self.limits > 0) & ~(cover & problem.may_fall)
        self._guard = _Guard(self.limits, guarded, np.array([graph.units[guarded].max(initial=0.0)]))
        self._far = float(graph.units[workload.heavy].max())  # No longer path matters.
        away = np.zeros((0, 0))
        if uses_matrix(workload, int(cover.sum())):
            away = np.minimum(distance_matrix(graph, cover), self._far)
            self.work += graph.vertex_count**3 // work.RELAXATIONS_PER_UNIT
        self._matrices = _Matrices(away, away.T.copy() if graph.directed else away)

    def run(self, edges: Indices, may_raise: bool, enough: Callable[[], bool]) -> bool:
        """Try the edges in order. Returns whether all were tried."""
        graph, insert = self._workload.problem.graph, self._workload.kernel(_insert_edges)
        state = Network(graph.adjacency, graph.incoming, self.current, self.absent), self._guard, self._matrices
        columns, first = (edges, graph.u[edges], graph.v[edges], graph.units[edges]), 0
        while first < len(edges) and not enough():
            rest = _Edges._make(column[first:] for column in columns)
            done, spent = insert(*state, rest, graph.directed, may_raise, self._workload.work_between_checks)
            first += done
            self.work += spent
        return first == len(edges)

    def largest_units(self, edges: Indices) -> Floats:
        """The current weight of each edge, or the distance between its ends if that is less."""
        graph = self._workload.problem.graph
        if len(self._matrices.away):
            return self._matrices.away[graph.u[edges], graph.v[edges]]
        capped = replace(graph, weights=np.where(self.absent, self._far, np.minimum(self.current, self._far)))
        distances = measure(capped, edges, capped.units[edges])[0]
        return capped.scale.to_weights(distances) if capped.scale.exact else distances


def uses_matrix(workload: Workload, insertions: int) -> bool:
    graph = workload.problem.graph
    return suits_matrix(graph) if workload.interpreted else repays_matrix(graph, insertions)


@Kernel
def _insert_edges(
    network: Network, guard: _Guard, matrices: _Matrices, todo: _Edges, directed: bool, may_raise: bool, work_limit: int
) -> tuple[int, int]:
    """Give each absent edge a→b the least weight, from its original up, at which it breaks no guarded edge.

    It stays absent if a path breaks it, or if it would have to be raised and may not. Returns the number of edges
    dealt with and the work done.
    """
    count = len(network.out.start) - 1
    towards_a, away_from_b, everyone = new_tree(count), new_tree(count), np.arange(count)
    towards_b = new_tree(count) if directed else away_from_b
    done = spent = 0
    while done < len(todo.edges) and spent < work_limit:
        edge, a, b, weight = todo.edges[done], todo.tails[done], todo.heads[done], todo.originals[done]
        limit, horizon = guard.limits[edge], guard.radius[0] - weight
        done += 1
        spent += _EDGE_WORK
        if len(matrices.away):
            to_a, to_b, from_b, nearby = matrices.back[a], matrices.back[b], matrices.away[b], everyone
        else:
            towards_b.wanted[a] = True
            spent += grow(towards_b, network, False, b, max(horizon, limit), -1, limit)
            towards_b.wanted[a] = False
            if towards_b.distance[a] >= limit:
                spent += grow(towards_a, network, False, a, horizon, -1, 0.0)
                spent += grow(away_from_b, network, True, b, horizon, -1, 0.0) if directed else 0
            to_a, to_b, from_b = towards_a.distance, towards_b.distance, away_from_b.distance
            nearby = towards_a.reached[: towards_a.sizes[0]]
        if to_b[a] < limit:
            continue
        needed, scanned = _least_weight(network, guard, (to_a, to_b, from_b), nearby, a, weight, may_raise)
        spent += scanned
        if needed == weight or may_raise:
            network.lengths[edge], network.removed[edge] = needed, False
            if limit > 0:
                guard.guarded[edge], guard.radius[0] = True, max(guard.radius[0], weight)
            spent += _shorten_paths(matrices, a, b, needed) if len(matrices.away) else 0
    return done, spent


@inner_subroutine
def _least_weight(
    network: Network,
    guard: _Guard,
    distances: tuple[Floats, Floats, Floats],
    nearby: Indices,
    a: int,
    weight: float,
    may_raise: bool,
) -> tuple[float, int]:
    """Look at each guarded edge x→y that the way x…a→b…y might break. Also returns the work done."""
    first_slot, neighbour, edge_at, units_at = network.out
    to_a, to_b, from_b = distances
    needed, spent = weight, _SCAN_WORK * len(nearby)
    for x in nearby:
        if to_a[x] + needed < to_b[x]:
            for slot in range(first_slot[x + 1] - 1, first_slot[x] - 1, -1):
                if units_at[slot] <= to_a[x] + needed:
                    break
                spent += _SCAN_WORK
                rest, spanned = to_a[x] + from_b[neighbour[slot]], edge_at[slot]
                if rest + needed < units_at[slot] and guard.guarded[spanned] and rest + needed < guard.limits[spanned]:
                    needed = min(to_b[a], units_at[slot] - rest)
            if needed > weight and not may_raise:
                break
    return needed, spent


@subroutine
def _shorten_paths(matrices: _Matrices, a: int, b: int, weight: float) -> int:
    away, back = matrices
    from_a, from_b, to_a, to_b = away[a], away[b], back[a], back[b]
    ends = [y for y in range(len(away)) if weight + from_b[y] < from_a[y]]
    starts = [x for x in range(len(away)) if to_a[x] + weight < to_b[x]]
    for x in starts:
        for y in ends:
            reach = to_a[x] + weight + from_b[y]
            if reach < away[x, y]:
                away[x, y] = back[y, x] = reach
    return _UPDATE_WORK * len(starts) * len(ends)
