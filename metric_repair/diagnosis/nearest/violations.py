"""Finds the cycles that trial weights break."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from metric_repair.core.compiled import THREADS, Kernel, in_threads
from metric_repair.core.graph import Graph
from metric_repair.core.paths import detours
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.core.types import Floats, Indices

_DENSE_SHARE = 0.25  # Of all pairs. Below it, most of a scan would be spent on missing edges.
_EDGES_WORTH_THREADS = 20_000
_LANES = 32  # A stretch of a row that is a multiple of this needs no remainder loop.

Table = NDArray[np.float32]
Places = NDArray[np.uint32]  # Numba indexes faster with numbers that cannot be negative.


class Cycles(NamedTuple):
    """Cycle c has the edges ``edges[start[c]:start[c + 1]]``, the heavy one first."""

    start: Places
    edges: Places

    @classmethod
    def of(cls, start: ArrayLike, edges: ArrayLike) -> "Cycles":
        return cls(np.asarray(start, np.uint32), np.asarray(edges, np.uint32))


def broken_detours(graph: Graph, weights: Floats) -> Cycles:
    """The most broken cycle of every edge that is heavy under these weights."""
    problem = Problem(graph.with_weights(np.maximum(weights, 0.0)))
    heavy = check_problem(problem).heavy_edges.unsorted
    found = detours(problem.graph, heavy, problem.limits[heavy])
    lengths = found.stop - found.start + 1
    start = np.concatenate([[0], np.cumsum(lengths)])
    places = np.arange(start[-1]) + np.repeat(found.start - 1 - start[:-1], lengths)
    edges = found.steps[places]
    edges[start[:-1]] = heavy
    return Cycles.of(start, edges)


class TriangleScan:
    """Looks at every triangle of a dense graph once, and keeps the most broken one for each edge.

    Each triangle is left to one of its three sides, and to another in the next scan. So one wrong entry yields many
    triangles at once, through their other sides, where its shortest detour would be a single one.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph, self._turn = graph, 0
        self._edge_at = np.full((graph.vertex_count, -(-graph.vertex_count // _LANES) * _LANES), -1, np.int32)
        self._edge_at[graph.u, graph.v] = np.arange(graph.edge_count)
        self._edge_into = np.full_like(self._edge_at, -1) if graph.directed else self._edge_at
        self._edge_into[graph.v, graph.u] = np.arange(graph.edge_count)

    @staticmethod
    def suits(graph: Graph) -> bool:
        pairs = graph.vertex_count * (graph.vertex_count - 1) / (1 if graph.directed else 2)
        return graph.vertex_count > _LANES and graph.edge_count >= _DENSE_SHARE * pairs

    def broken(self, weights: Floats) -> Cycles:
        graph = self._graph
        # Single precision only has to point at a triangle; whoever takes it measures it again.
        values = np.append(weights / np.abs(weights).max(), np.nan).astype(np.float32)
        out = values.take(self._edge_at)
        into = values.take(self._edge_into) if graph.directed else out
        found = np.full((graph.edge_count, 3), -1, np.int32)
        parts = THREADS if graph.edge_count >= _EDGES_WORTH_THREADS else 1
        tables = (out, into, self._edge_at, self._edge_into)
        scan = partial(_scan.for_size(graph.edge_count), *tables, graph.u, graph.v, self._turn % 3, found, parts)
        in_threads(scan, range(parts))
        self._turn += 1
        edges = found.compress(found[:, 0] >= 0, axis=0).ravel()
        return Cycles.of(np.arange(0, len(edges) + 1, 3), edges)


@Kernel
def _scan(
    out: Table,
    into: Table,
    edge_at: NDArray[np.int32],
    edge_into: NDArray[np.int32],
    tails: Indices,
    heads: Indices,
    turn: int,
    found: NDArray[np.int32],
    parts: int,
    part: int,
) -> None:
    """For each edge u→v, try the third vertices above both ends, below both, or between them, as the turn says.

    A missing edge is NaN, which fails every comparison. The place of the third vertex is kept in the last bits of the
    deficit: positive floats sort as their bits do, and the processor takes the maximum of many integers at once.
    """
    width, places = out.shape[1], np.int32(1)
    while places < width:
        places = np.int32(2 * places + 1)
    for block in range(part * _LANES**2, len(tails), parts * _LANES**2):
        for edge in range(block, min(block + _LANES**2, len(tails))):
            u, v = np.uint32(tails[edge]), np.uint32(heads[edge])
            low, high = min(tails[edge], heads[edge]), max(tails[edge], heads[edge])
            first, last = (high, width) if turn == 0 else (0, low) if turn == 1 else (low, high)
            weight, worst = out[u, v], np.int32(0)
            for k in range(np.uint64(first // _LANES * _LANES), np.uint64(-(-last // _LANES) * _LANES)):
                deficit = np.float32(0)
                as_heavy = weight - out[u, k] - into[v, k]
                as_first = out[u, k] - out[v, k] - weight
                as_last = into[v, k] - into[u, k] - weight
                deficit = as_heavy if as_heavy > deficit else deficit
                deficit = as_first if as_first > deficit else deficit
                deficit = as_last if as_last > deficit else deficit
                worst = max(worst, np.int32(np.float32(deficit).view(np.int32) & ~places | np.int32(k)))
            if worst > places:
                third = worst & places
                from_u, from_v, to_v = edge_at[u, third], edge_at[v, third], edge_into[v, third]
                first_gap, last_gap = out[u, third] - out[v, third], into[v, third] - into[u, third]
                if weight - out[u, third] - into[v, third] > 0:
                    found[edge, 0], found[edge, 1], found[edge, 2] = edge, from_u, to_v
                elif first_gap > weight and not last_gap > first_gap:
                    found[edge, 0], found[edge, 1], found[edge, 2] = from_u, edge, from_v
                else:
                    found[edge, 0], found[edge, 1], found[edge, 2] = to_v, edge_into[u, third], edge
