"""The final weights: unchanged where that breaks nothing, and otherwise as little changed as possible."""

from collections.abc import Callable

import numpy as np

from metric_repair.core.types import Floats, Mask
from metric_repair.solver import work
from metric_repair.solver.covers.insertion import Insertion, uses_matrix
from metric_repair.solver.workload import Workload

_MOST_RESERVED_WORK = 300_000_000


def insertion_work(workload: Workload, size: int) -> int:
    """About what `nearest_units` takes for a cover of this size, up to as much as is worth setting aside."""
    graph = workload.problem.graph
    each = work.INSERT_IN_CHECKED_EDGES * workload.check_work // graph.edge_count
    if uses_matrix(workload, size):
        each = work.INSERT_PER_VERTEX * graph.vertex_count
    return workload.check_work + min(size * each, _MOST_RESERVED_WORK)


def nearest_units(workload: Workload, cover: Mask, enough: Callable[[], bool]) -> tuple[Floats, bool]:
    """A repair on the cover in which no weight can move back towards its original, and whether time allowed that.

    An edge that has to fall, or whose turn never came, gets the distance between its ends.
    """
    graph = workload.problem.graph
    edges = np.flatnonzero(cover)
    edges = edges[np.argsort(-graph.units[edges], kind="stable")]
    insertion = Insertion(workload, cover)
    complete = insertion.run(edges, True, enough)
    old, new = graph.units[edges], insertion.largest_units(edges)
    moves = (new < insertion.limits[edges]) | (new > old + graph.scale.slack(old))
    units = graph.units.copy()
    units[edges[moves]] = new[moves]
    return units, complete
