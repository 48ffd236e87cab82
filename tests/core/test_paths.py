import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metric_repair.core.graph import Graph
from metric_repair.core.paths import detours, measure
from tests.strategies import graphs_and_digraphs


def assert_detours_are_shortest(graph, removed, caps):
    """Integer costs that rank paths by length, then by their number of edges."""
    network, step = nx.empty_graph(graph.vertex_count, nx.DiGraph if graph.directed else nx.Graph), graph.vertex_count
    ends = list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
    network.add_weighted_edges_from((*ends[e], int(graph.units[e]) * step + 1) for e in np.flatnonzero(~removed))
    edges = np.arange(graph.edge_count)
    found = detours(graph, edges, caps, removed)

    for edge, (u, v) in enumerate(ends):
        try:
            length, hops = divmod(nx.bidirectional_dijkstra(network, u, v)[0], step)
        except nx.NetworkXNoPath:
            length, hops = math.inf, 0
        path = list(found.path(edge))
        assert found.lengths[edge] == min(length, caps[edge])
        assert len(path) == (hops if length < caps[edge] else 0)
        if path:
            assert graph.units[path].sum() == length and not removed[path].any()
            for member in path:
                assert u in ends[member][: 1 if graph.directed else 2]
                u = sum(ends[member]) - u
            assert u == v
    np.testing.assert_array_equal(detours(graph, edges, caps, removed, with_paths=False).lengths, found.lengths)
    np.testing.assert_array_equal(measure(graph, slice(None), caps, removed)[0], found.lengths)


@given(graphs_and_digraphs(8), st.integers(0, 99))
def test_small_graphs(graph, seed):
    random = np.random.default_rng(seed)
    caps = random.choice([0, 3, 20, np.inf], graph.edge_count)
    assert_detours_are_shortest(graph, random.random(graph.edge_count) < 0.3, caps)


@pytest.mark.parametrize(("lightest", "directed"), [(0, False), (1, False), (1, True)])
def test_a_graph_large_enough_for_threads(lightest, directed):
    random = np.random.default_rng(lightest)
    u, v = np.array(nx.connected_watts_strogatz_graph(700, 6, 0.1, seed=1).edges).T
    u, v = np.where(directed & (random.random(len(u)) < 0.5), (v, u), (u, v))
    graph = Graph(range(700), u, v, random.integers(lightest, 12, len(u)), directed=directed)
    assert_detours_are_shortest(graph, random.random(len(u)) < 0.3, 2 * graph.units)
