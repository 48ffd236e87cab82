from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from metric_repair.core.budget import Budget
from metric_repair.core.enumeration import list_broken_cycles
from metric_repair.core.graph import Graph
from metric_repair.core.parameters import chordality, measure_parameters
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from tests import reference
from tests.shared_data import SMALL_CASES
from tests.strategies import graphs, graphs_and_digraphs


def as_keys(cycles):
    return sorted((cycle.heavy, sorted(cycle.light)) for cycle in cycles)


def has_chord(graph, cycle):
    vertices = {end for edge in cycle.light for end in graph.ends(edge)}
    return graph.to_networkx().subgraph(vertices).number_of_edges() > len(vertices)


@pytest.mark.parametrize("case", SMALL_CASES, ids=lambda case: case["name"])
def test_reference_cases(case):
    graph = Graph.from_edges(case["edges"])
    report, parameters = check_problem(Problem(graph)), measure_parameters(check_problem(Problem(graph)))
    assert (len(report.heavy_edges), report.max_deficit) == (case["heavy_edges"], case["max_deficit"])
    assert parameters[:3] == ((case["broken_cycles"], True), (case["L"], True), (case["kappa"], True))


@given(graphs_and_digraphs(), st.sampled_from([0, 0.2, 1]))
def test_heavy_edges_come_worst_first_with_their_shortest_detour(graph, tolerance):
    graph = graph.with_tolerance(tolerance)
    worst = {}
    for cycle in reference.broken_cycles(graph):
        worst[cycle.heavy] = max(worst.get(cycle.heavy, 0), float(cycle.deficit))
    found = check_problem(Problem(graph)).heavy_edges
    assert {cycle.heavy: cycle.deficit for cycle in found} == worst
    assert [cycle.deficit for cycle in found] == sorted(worst.values(), reverse=True)
    assert all((cycle.detour[0], cycle.detour[-1]) == (cycle.u, cycle.v) for cycle in found)


@given(graphs_and_digraphs(), st.booleans(), st.none() | st.integers(0, 14), st.sampled_from([0, 60]))
def test_listing_equals_enumeration(graph, chordless, through, spare_vertices):
    # Isolated vertices make the graph sparse, which takes the route without a distance matrix.
    graph = Graph(
        tuple(range(graph.vertex_count + spare_vertices)), graph.u, graph.v, graph.weights, directed=graph.directed
    )
    chordless = chordless and not graph.directed
    through = through if through is not None and through < graph.edge_count else None
    expected = [
        cycle
        for cycle in reference.broken_cycles(graph)
        if (through is None or through in {cycle.heavy, *cycle.light}) and not (chordless and has_chord(graph, cycle))
    ]
    cycles, complete = list_broken_cycles(Problem(graph), chordless=chordless, through=through)
    assert complete
    assert as_keys(cycles) == as_keys(expected)
    assert [cycle.deficit for cycle in cycles] == sorted((float(c.deficit) for c in expected), reverse=True)


@given(graphs(max_vertices=8))
def test_chordality_equals_networkx(graph):
    assert chordality(graph) == (max(map(len, nx.chordless_cycles(graph.to_networkx())), default=0), True)


def test_an_explosion_of_cycles_is_cut_short_and_says_so():
    graph = Graph.from_edges((u, v, 100 if (u, v) == (0, 1) else 1) for u, v in combinations(range(30), 2))
    cycles, complete = list_broken_cycles(Problem(graph), limit=10)
    assert (len(cycles), complete) == (10, False)
    assert list_broken_cycles(Problem(graph), budget=Budget(stop=lambda: True)) == ([], False)
    assert str(measure_parameters(check_problem(Problem(graph))).broken_cycles).startswith("at least")


def test_a_cycle_reads_with_its_own_numbers():
    graph = Graph.from_edges([("A", "D", 9), ("A", "B", 2), ("C", "B", 1), ("C", "D", 3)])
    assert str(check_problem(Problem(graph)).heavy_edges[0]) == "A–D is 9, but A–B–C–D is 2 + 1 + 3 = 6: deficit 3"


def test_a_large_grid_gets_a_useful_floor_for_its_chordality():
    value, exact = chordality(Graph.from_edges((u, v, 1) for u, v in nx.grid_2d_graph(40, 40).edges))
    assert value >= 4 and not exact
