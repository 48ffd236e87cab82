"""Stronger rows for increase mode.

Two edges conflict if they are the light edges of a broken triangle: one of them has to rise. Of k edges that all
conflict, k - 1 have to rise, though the triangles alone are content with half of each. That holds for arcs too.
"""

import numpy as np

from metric_repair.core.compiled import Kernel
from metric_repair.core.types import Floats, Indices
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Narrow, Rows
from metric_repair.solver.separation import LEAST_VIOLATION, TRIANGLES, violated_rows
from metric_repair.solver.work import BETWEEN_CHECKS

_MOST_CONFLICTS = 1_000_000


class Conflicts:
    """The edges in conflict with edge e are ``rivals[first[e]:first[e + 1]]``."""

    def __init__(self, lane: Lane) -> None:
        count, heavy = lane.graph.edge_count, lane.workload.heavy
        per_edge = max(3, _MOST_CONFLICTS // len(heavy))
        rows = violated_rows(lane, np.zeros(count), heavy, TRIANGLES, per_edge)
        pairs = rows.where(rows.lengths == 2).edges  # A lock leaves a triangle only one edge.
        self._lane = lane
        self._first = np.concatenate([[0], np.cumsum(np.bincount(pairs, minlength=count))])
        self._rivals = pairs[np.argsort(pairs, kind="stable") ^ 1]

    def violated(self, shares: Floats) -> Rows:
        lane = self._lane
        seeds = np.flatnonzero((shares > LEAST_VIOLATION) & (shares < 1 - LEAST_VIOLATION))
        merits = lane.random.uniform(0, 0.05, len(shares)) - shares
        spent, lengths, members = grow_cliques.compiled()(
            self._first, self._rivals, merits, lane.random.permutation(seeds), 3 * BETWEEN_CHECKS
        )
        lane.work += spent
        cliques = Rows.of(lengths, members.astype(np.uint32), lengths - 1)
        return cliques.where(cliques.slacks(shares) < -LEAST_VIOLATION)


@Kernel
def grow_cliques(
    first: Indices, rivals: Narrow, merits: Floats, seeds: Indices, work_limit: int
) -> tuple[int, Indices, Indices]:
    """Grow a maximal clique from each seed, by merit. Returns the work done, and the lengths and edges of the rows."""
    marks, mark = np.zeros(len(merits), np.int64), 0
    covered = np.zeros(len(merits), np.int64)
    lengths, members, work = [0][:0], [0][:0], 0
    for seed in seeds:
        if covered[seed] or work > work_limit:
            continue
        candidates = rivals[first[seed] : first[seed + 1]].copy()
        count, length = len(candidates), 1
        members.append(seed)
        while count:
            best = candidates[0]
            for edge in candidates[:count]:
                if merits[edge] > merits[best]:
                    best = edge
            members.append(np.int64(best).item())
            covered[best] = 1
            length += 1
            mark += 1
            for edge in rivals[first[best] : first[best + 1]]:
                marks[edge] = mark
            work += 2 * count + first[best + 1] - first[best]
            before, count = count, 0
            for place in range(before):
                candidates[count] = candidates[place]
                count += marks[candidates[place]] == mark
        lengths.append(length)
    return work, np.array(lengths, np.int64), np.array(members, np.int64)
