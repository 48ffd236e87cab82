"""For each edge of a table, the broken triangle that the shares leave the furthest from its need."""

import numpy as np
from numpy.typing import NDArray

from metric_repair.core.compiled import Kernel, inner_subroutine
from metric_repair.core.types import Floats, Indices
from metric_repair.solver import work
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.separation import LEAST_VIOLATION
from metric_repair.solver.triangle_bits import ONE, TriangleBits, Words, count_bits

Prices = NDArray[np.float32]

_MOST_ROWS = 80_000
_WORD_WORK = 2


def worst_triangles(lane: Lane, triangles: TriangleBits, shares: Floats) -> Rows:
    """Where only light edges may mend, each triangle grows into a clique, as in cliques.py."""
    is_open = shares < 1 - LEAST_VIOLATION
    # A little disorder keeps all edges from choosing the same few third vertices.
    prices = np.append(shares + lane.random.uniform(0, LEAST_VIOLATION, len(shares)), 0).astype(np.float32)
    tables = triangles.as_stars(is_open), prices[triangles.edge_at]
    edges = np.flatnonzero(is_open)
    edges = edges[lane.random.random(len(edges)) * len(edges) * triangles.thirds.shape[1] < _MOST_ROWS]
    grows = not lane.problem.freedom.falls and not lane.graph.directed
    parts, first = [], 0
    while first < len(edges) and not lane.done():
        done, spent, lengths, members = _cheapest.compiled()(
            triangles, *tables, edges[first:], grows, work.BETWEEN_CHECKS
        )
        first += done
        lane.work += spent + work.KEEP_ROW * len(lengths)
        if len(lengths):
            rows = Rows.of(lengths, members.astype(np.uint32), lengths - 1 if grows else np.ones_like(lengths))
            parts.append(rows.where(rows.slacks(shares) < -LEAST_VIOLATION))
    lane.work += triangles.edge_at.size + work.SPREAD_SHARES * len(shares)
    return lane.without_locked(Rows.joined(parts))


@Kernel
def _cheapest(
    triangles: TriangleBits, is_open: Words, prices: Prices, edges: Indices, grows: bool, work_limit: int
) -> tuple[int, int, Indices, Indices]:
    """A row for each edge and role. Returns the edges dealt with, the work done, and the rows' lengths and edges."""
    thirds, stars, edge_at, _ = triangles
    candidates, lengths, members = np.zeros(thirds.shape[2], np.uint64), [0][:0], [0][:0]
    done = spent = 0
    while done < len(edges) and spent < work_limit:
        for role in range(thirds.shape[1]):
            newest, newest_role, before = edges[done], role, len(members)
            one, other = stars[newest, role, 0], stars[newest, role, 1]
            for place in range(len(candidates)):
                candidates[place] = is_open[one, place] & is_open[other, place]
            while grows or len(members) == before:
                for place in range(len(candidates)):
                    candidates[place] &= thirds[newest, newest_role, place]
                    spent += _WORD_WORK + count_bits(candidates[place])
                third = _cheapest_third(candidates, prices[one], prices[other])
                if third < 0:
                    break
                newest = np.int64(edge_at[one, third]).item()
                newest_role = int(stars[newest, 0, 0] != one)
                members.append(newest)
                if edge_at[other, third] >= 0:
                    members.append(np.int64(edge_at[other, third]).item())
            if len(members) > before:
                members.append(edges[done])
                lengths.append(len(members) - before)
        done += 1
    return done, spent, np.array(lengths, np.int64), np.array(members, np.int64)


@inner_subroutine
def _cheapest_third(candidates: Words, one: Prices, other: Prices) -> int:
    least, best = np.float32(np.inf), -1
    for place in range(len(candidates)):
        left = candidates[place]
        while left:
            third = np.uint32(64 * place + count_bits(~left & (left - ONE)))
            left &= left - ONE
            if one[third] + other[third] < least:
                least, best = one[third] + other[third], np.int64(third).item()
    return best
