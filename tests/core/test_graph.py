import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from tests.strategies import graphs


def triangle(*weights):
    return Graph.from_edges(zip("aba", "bcc", weights, strict=True))


@pytest.mark.parametrize(
    ("weights", "is_metric"),
    [
        ((0.1, 0.7, 0.8), True),
        ((0.1, 0.2, 0.1 + 0.2), True),
        ((1 / 3, 1 / 7, 10 / 21), True),
        ((math.sqrt(2), math.sqrt(8), math.sqrt(18)), True),
        ((1 / 3, 1 / 7, 10 / 21 + 1e-9), False),
        ((4 * 10**15, 4 * 10**15, 8 * 10**15 + 1), False),
        ((0.1, 0.1, 0.200000000001), False),
        ((0.333333333333333, 0.333333333333333, 0.666666666666667), True),
        ((0, 0, 1e-300), False),
    ],
)
def test_ties_are_ties_and_the_least_excess_counts(weights, is_metric):
    assert check_problem(Problem(triangle(*weights))).is_metric == is_metric


@given(graphs(), st.integers(-30, 30), st.sampled_from([1, 3, math.pi]))
def test_scaling_changes_no_answer(graph, power, divisor):
    scaled = graph.with_weights(graph.weights / divisor * 10.0**power)
    assert set(check_problem(Problem(scaled)).heavy_edges.indices) == set(
        check_problem(Problem(graph)).heavy_edges.indices
    )


def test_a_tolerance_ignores_deficits_up_to_and_including_it():
    graph = triangle(0.1, 0.2, 0.59)
    assert check_problem(Problem(graph.with_tolerance(0.29))).is_metric
    assert not check_problem(Problem(graph.with_tolerance(0.289))).is_metric


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([("a", "b", -1)], "a–b has weight -1"),
        ([("a", "b", math.nan)], "a–b has weight nan"),
        ([("a", "b", "far")], "not a number"),
        ([("a", "b", 2**60 + 1)], "lose digits"),
        ([("a", "a", 1)], "to itself"),
        ([("a", "b", 1), ("b", "a", 1)], "more than once"),
    ],
)
def test_bad_edges_are_named(edges, message):
    with pytest.raises(InputError, match=message):
        Graph.from_edges(edges)


def test_a_graph_does_not_follow_the_array_that_it_was_made_from():
    weights = np.array([1.0])
    graph = Graph(("a", "b"), np.array([0]), np.array([1]), weights)
    weights[0] = 5
    assert graph.weights[0] == 1
    assert not graph.weights.flags.writeable


def test_conversions_keep_zero_apart_from_missing():
    graph = Graph.from_edges([("a", "b", 0), ("b", "c", 2.5)])
    assert graph.to_networkx()["a"]["b"]["weight"] == 0
    assert graph.to_pandas().loc["c", "b"] == 2.5
    assert np.isnan(graph.to_numpy()[0, 2])


def test_an_arc_and_its_reverse_are_two_edges():
    graph = Graph.from_edges([("a", "b", 1), ("b", "a", 2), ("b", "c", 3)], directed=True)
    assert (graph.edge_of("b", "a"), graph.edge_name(1), graph.edge_between(2, 1)) == (1, "b→a", None)
    np.testing.assert_array_equal(graph.to_numpy(), [[0, 1, np.nan], [2, 0, 3], [np.nan, np.nan, 0]])
    assert list(graph.to_networkx().edges(data="weight")) == [("a", "b", 1), ("b", "a", 2), ("b", "c", 3)]
    assert (graph.adjacency.neighbour.tolist(), graph.incoming.neighbour.tolist()) == ([1, 0, 2], [1, 0, 1])
    with pytest.raises(InputError, match="arc a→b is listed more than once"):
        Graph.from_edges([("a", "b", 1), ("a", "b", 2)], directed=True)
