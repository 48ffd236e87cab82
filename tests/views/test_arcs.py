import re
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.spatial.distance import pdist

from metric_repair.algorithms import ALGORITHMS, record
from metric_repair.core.budget import Budget
from metric_repair.core.directions import has_reverse, reverses, without_directions
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.views.compare.thumbnails import _Sketch
from metric_repair.views.explore.deficit_grid import deficit_grid
from metric_repair.views.explore.deficit_matrix import deficit_matrix
from metric_repair.views.figure import Figure, cycle_marks
from metric_repair.views.layout import positions_of
from metric_repair.views.recorded_runs import run_playback, verifier_playback
from metric_repair.views.scene import neighbourhood, whole_scene
from tests.strategies import graphs

# Only A→C is heavy.
ONE_WAY = Graph.from_edges([("A", "B", 1), ("B", "C", 1), ("A", "C", 5), ("C", "A", 9)], directed=True)


@settings(max_examples=40)
@given(graphs(max_vertices=9, directed=True))
def test_arcs_pair_up_and_every_vertex_gets_a_place_of_its_own(graph):
    weights = {graph.ends(arc): graph.weights[arc] for arc in range(graph.edge_count)}
    assert has_reverse(graph).tolist() == [(v, u) in weights for u, v in weights]
    places = {arc: place for place, arc in enumerate(weights)}
    assert reverses(graph, slice(None)).tolist() == [places.get((v, u), -1) for u, v in weights]
    both = {
        pair: [weights[arc] for arc in (pair, pair[::-1]) if arc in weights] for pair in combinations(graph.labels, 2)
    }
    merged = without_directions(graph)
    found = {merged.ends(edge): merged.weights[edge] for edge in range(merged.edge_count)}
    assert found == pytest.approx({pair: np.mean(values) for pair, values in both.items() if values})
    assert not merged.directed and not has_reverse(merged).any()
    positions = positions_of(graph)
    assert pdist(positions).min(initial=np.inf) > 0.01 * np.ptp(positions, axis=0).max()


def test_a_neighbourhood_grows_against_the_arrows_too():
    inwards = Graph.from_edges([(spoke, 0, spoke) for spoke in range(1, 500)], range(500), directed=True)
    assert neighbourhood(inwards, [0], 5).tolist() == [0, 1, 2, 3, 4]


def test_a_vertex_that_arcs_only_enter_is_not_drawn_alone():
    arcs = [(u, v, 1 if v else 50) for u in range(1, 21) for v in range(21) if u != v]
    data = whole_scene(Graph.from_edges(arcs, range(21), directed=True)).data
    assert sum(edge["v"] == 0 and not edge["quiet"] for edge in data["edges"]) == 3


def test_the_matrix_runs_from_row_to_column():
    report = check_problem(Problem(ONE_WAY))
    grid = deficit_grid(report)
    np.testing.assert_array_equal(grid.deficits, [[np.nan, 0, 3], [np.nan, np.nan, 0], [0, np.nan, np.nan]])
    outlined = {(shape.y0 + 0.5, shape.x0 + 0.5) for shape in deficit_matrix(grid, report.heavy_edges[0]).layout.shapes}
    assert outlined == {(0, 1), (1, 2), (0, 2)}


def test_a_figure_speaks_of_arcs_and_knows_their_reverses():
    data = Figure(whole_scene(ONE_WAY), cycle_marks(check_problem(Problem(ONE_WAY)).heavy_edges[0])).data
    assert data["legend"] == {"heavy": "heavy arc", "light": "light arc"}
    assert [edge["id"] for edge in data["scene"]["edges"] if edge.get("twin")] == [2, 3]


def test_a_thumbnail_draws_an_arc_apart_from_its_reverse_with_a_head():
    sketch = _Sketch(whole_scene(ONE_WAY))
    vias = []
    for arc in (2, 3):
        curve, head = re.findall(r'<path d="([^"]*)"', sketch.svg(frozenset([arc])))[-2:]
        start, via, end = np.array(re.findall(r"-?[\d.]+", curve), dtype=float).view(complex)
        tip, wing = np.array(re.findall(r"-?[\d.]+", head), dtype=float).view(complex)[:2]
        assert abs(tip - end) < abs(wing - end) < abs(wing - start)
        vias.append(via)
    assert abs(vias[0] - vias[1]) > 10


@pytest.mark.parametrize("mode", ["general", "increase", "decrease"])
@pytest.mark.parametrize("least", [1, 0])
def test_the_player_speaks_of_arcs_and_leaves_labels_alone(mode, least):
    arcs = [("Wedge", "b", least), ("b", "c", 1), ("c", "d", 1), ("d", "e", 1), ("e", "f", 1), ("Wedge", "f", 9)]
    graph = Graph.from_edges([*arcs, ("Wedge", "c", 7), ("f", "b", 1), ("f", "c", 7)], directed=True)
    problem, scene = Problem(graph, mode), whole_scene(graph)
    traces = [
        record(problem, name, budget=Budget())
        for name, entry in ALGORITHMS.items()
        if entry.playable and not entry.obstacle(problem)
    ]
    playbacks = [run_playback(scene, trace) for trace in traces]
    playbacks += [verifier_playback(scene, problem, support) for support in ([], range(graph.edge_count))]
    texts = [text for trace in traces for text in (*trace.result.notes, str(trace.result.guarantee))]
    for playback in playbacks:
        texts += [playback.log_title, *playback.pseudocode.values()]
        texts += [f"{step.text} {step.facts} {step.question} {step.logged}" for step in playback.steps]
    assert [text for text in texts if re.search(r"\bedge|Warc", text, re.I)] == []
    assert len(traces) > 1 and any("Wedge→f" in text for text in texts)
