"""A quick bound: rows that share no edge need an edge each."""

import numpy as np

from metric_repair.solver import work
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.separation import TRIANGLES, violated_rows

_WORTH_ANOTHER_ROUND = 0.05  # The last round's share of all that was packed.


def pack_cycles(lane: Lane, effort: float = np.inf) -> None:
    """Collect such rows for as long as they are plentiful: triangles, or longer cycles if there are few of those."""
    used, packed, until, levels = np.zeros(lane.graph.edge_count), Rows(), lane.work + effort, TRIANGLES
    heavy = lane.workload.heavy
    while not lane.done() and (lane.work < until or not len(packed)):
        rows = _disjoint(violated_rows(lane, used, heavy, levels, 1), len(used))
        used[rows.edges] = 1.0
        packed = Rows.joined([packed, rows])
        lane.work += work.MARK_PACKED * len(used)
        lane.prove_by_shares(packed, np.ones(len(packed)), len(packed))
        if len(rows) <= _WORTH_ANOTHER_ROUND * len(packed):
            if levels != TRIANGLES or effort == np.inf:
                return
            levels = 1


def _disjoint(rows: Rows, edge_count: int) -> Rows:
    """Each edge goes to one of its rows, and a row is packed if it gets all of its edges."""
    if not len(rows):
        return rows
    row_of, owner = np.repeat(np.arange(len(rows)), rows.lengths), np.zeros(edge_count, np.int64)
    np.maximum.at(owner, rows.edges, row_of)
    return rows.where(np.logical_and.reduceat(owner[rows.edges] == row_of, rows.start[:-1]))
