"""How the arcs of a directed graph pair up with their reverses."""

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.types import Indices, Mask


def reverses(graph: Graph, arcs: Indices | slice) -> Indices:
    """The reverse of each of these arcs, or -1 where that is no arc. An undirected graph has none."""
    wanted = graph.v[arcs] * graph.vertex_count + graph.u[arcs]
    if not graph.directed or not len(wanted):
        return np.full(len(wanted), -1)
    keys = graph.u * graph.vertex_count + graph.v
    order = np.argsort(keys, kind="stable")
    found = order.take(np.searchsorted(keys, wanted, sorter=order), mode="clip")
    return np.where(keys[found] == wanted, found, -1)


def has_reverse(graph: Graph) -> Mask:
    return reverses(graph, slice(None)) >= 0


def without_directions(graph: Graph) -> Graph:
    """One edge for each pair that an arc joins, with the mean of the pair's weights."""
    if not graph.directed:
        return graph
    count = graph.vertex_count
    pairs, pair_of = np.unique(np.minimum(graph.u, graph.v) * count + np.maximum(graph.u, graph.v), return_inverse=True)
    weights = graph.scale.to_weights(np.bincount(pair_of, graph.units) / np.bincount(pair_of))
    u, v = np.divmod(pairs, count)
    return Graph(graph.labels, u, v, weights, positions=graph.positions, tolerance=graph.tolerance)
