"""A bound for graphs with far more broken triangles than the relaxation can hold."""

import numpy as np

from metric_repair.solver import work
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.separation import MOST_HEAVY_EDGES, TRIANGLES, violated_rows


def pack_triangles(lane: Lane) -> None:
    """Rows that share no edge need an edge each. Collect such rows for as long as they are plentiful."""
    used, packed = np.zeros(lane.graph.edge_count), Rows()
    plentiful = len(lane.workload.heavy) > 2 * MOST_HEAVY_EDGES
    while plentiful and not lane.done():
        rows = violated_rows(lane, used, lane.workload.heavy, TRIANGLES, 1)
        if not len(rows):
            return
        # Each edge goes to one of its rows, and a row is packed if it gets all of its edges.
        row_of, owner = np.repeat(np.arange(len(rows)), rows.lengths), np.zeros(len(used), np.int64)
        np.maximum.at(owner, rows.edges, row_of)
        rows = rows.where(np.logical_and.reduceat(owner[rows.edges] == row_of, rows.start[:-1]))
        used[rows.edges] = 1.0
        packed = Rows.joined([packed, rows])
        plentiful = len(rows) > MOST_HEAVY_EDGES // 10
        lane.work += work.MARK_PACKED * len(used)
        lane.prove_by_shares(packed, np.ones(len(packed)), len(packed))
