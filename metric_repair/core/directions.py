"""How the arcs of a directed graph pair up with their reverses."""

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.types import Mask


def has_reverse(graph: Graph) -> Mask:
    """The arcs whose reverse is an arc too. An undirected graph has none."""
    count = graph.vertex_count
    return np.isin(graph.v * count + graph.u, graph.u * count + graph.v)


def without_directions(graph: Graph) -> Graph:
    """One edge for each pair that an arc joins, with the mean of the pair's weights."""
    if not graph.directed:
        return graph
    count = graph.vertex_count
    pairs, pair_of = np.unique(np.minimum(graph.u, graph.v) * count + np.maximum(graph.u, graph.v), return_inverse=True)
    weights = graph.scale.to_weights(np.bincount(pair_of, graph.units) / np.bincount(pair_of))
    u, v = np.divmod(pairs, count)
    return Graph(graph.labels, u, v, weights, positions=graph.positions, tolerance=graph.tolerance)
