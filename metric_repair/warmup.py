"""``python -m metric_repair.warmup`` compiles every kernel into Numba's cache, so that no later run waits."""

import numpy as np

from metric_repair.api import check, repair
from metric_repair.core.compiled import SMALL_GRAPH_EDGES
from metric_repair.core.graph import Graph
from metric_repair.core.paths import distance_matrix
from metric_repair.solver.preparation import compile_kernels


def warm_up() -> None:
    """Run every kernel once, those of the commonest requests first."""
    count = SMALL_GRAPH_EDGES + 1
    vertices = np.arange(count)
    ring = Graph(tuple(range(count)), vertices, (vertices + 1) % count, np.where(vertices, 1.0, count))
    distance_matrix(ring)
    list(check(ring).heavy_edges)
    compile_kernels("general", lambda: False)
    compile_kernels("increase", lambda: False)
    repair(ring, algorithm="greedy", time_limit=None)


if __name__ == "__main__":
    warm_up()
