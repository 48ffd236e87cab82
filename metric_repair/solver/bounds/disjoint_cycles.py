"""A quick bound: rows that share no edge need an edge each."""

import numpy as np

from metric_repair.solver import work
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.separation import MOST_HEAVY_EDGES, TRIANGLES, violated_rows

_PLENTIFUL = MOST_HEAVY_EDGES // 10  # Rows in one round.
_WORTH_ANOTHER_ROUND = 0.05  # The last round's share of all that was packed.


class Packing:
    def __init__(self, lane: Lane) -> None:
        self._lane, self._rows, self._used = lane, Rows(), np.zeros(lane.graph.edge_count)

    def while_plentiful(self) -> None:
        """A head start on a huge table, where the relaxation would take long to get as far."""
        plentiful = len(self._lane.workload.heavy) > 2 * MOST_HEAVY_EDGES
        while plentiful and not self._lane.done():
            plentiful = self._extend(TRIANGLES) > _PLENTIFUL

    def with_effort(self, effort: float) -> None:
        """Triangles, and longer cycles once those run short. The first rows are worth any effort."""
        lane, until = self._lane, self._lane.work + effort
        for levels in (TRIANGLES, 1):
            while not lane.done() and (lane.work < until or not len(self._rows)):
                if self._extend(levels) <= _WORTH_ANOTHER_ROUND * len(self._rows):
                    break

    def _extend(self, levels: int) -> int:
        lane = self._lane
        found = _disjoint(violated_rows(lane, self._used, lane.workload.heavy, levels, 1), len(self._used))
        self._used[found.edges] = 1.0
        self._rows = Rows.joined([self._rows, found])
        lane.work += work.MARK_PACKED * len(self._used)
        lane.prove_by_shares(self._rows, np.ones(len(self._rows)), len(self._rows))
        return len(found)


def _disjoint(rows: Rows, edge_count: int) -> Rows:
    """Each edge goes to one of its rows, and a row is packed if it gets all of its edges."""
    if not len(rows):
        return rows
    row_of, owner = np.repeat(np.arange(len(rows)), rows.lengths), np.zeros(edge_count, np.int64)
    np.maximum.at(owner, rows.edges, row_of)
    return rows.where(np.logical_and.reduceat(owner[rows.edges] == row_of, rows.start[:-1]))
