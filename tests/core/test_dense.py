import numpy as np
import pytest
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

from metric_repair.core.graph import Graph
from metric_repair.core.paths import distance_matrix


@pytest.mark.parametrize("count", [0, 1, 30, 200, 201, 256, 263, 517])
@pytest.mark.parametrize("degree", [1.5, 30])
@pytest.mark.parametrize("directed", [False, True])
def test_distances_equal_scipys_at_every_block_remainder(count, degree, directed):
    random = np.random.default_rng(count)
    u, v = np.nonzero(~np.eye(count, dtype=bool)) if directed else np.triu_indices(count, 1)
    present = random.random(len(u)) * count < degree
    graph = Graph(range(count), u[present], v[present], random.integers(0, 50, present.sum()), directed=directed)
    removed = random.random(graph.edge_count) < 0.2
    kept = coo_matrix((graph.units[~removed], (graph.u[~removed], graph.v[~removed])), shape=(count, count))

    expected = dijkstra(kept.tocsr(), directed=directed) if count else np.zeros((0, 0))
    np.testing.assert_array_equal(distance_matrix(graph, removed), expected)
