import subprocess
import sys
from itertools import combinations, pairwise

import numpy as np
import pytest

from metric_repair import instances
from metric_repair.algorithms import ALGORITHMS, deficit_counts
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.formats import read
from metric_repair.instances import SAMPLES
from metric_repair.locations import SAMPLE_FOLDER
from tests import reference
from tests.algorithms.runs import run, trace
from tests.reference import content


def load(name):
    return SAMPLES[name].load()


def test_the_catalogue_and_the_folder_agree():
    assert set(SAMPLES) == {path.stem for path in SAMPLE_FOLDER.glob("*.csv")}


@pytest.mark.slow
def test_loading_the_samples_imports_no_slow_library():
    script = (
        "import sys; from metric_repair.instances import SAMPLES; [sample.load() for sample in SAMPLES.values()];"
        "print(*{'pandas', 'scipy', 'networkx', 'numba'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"


@pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)
def test_each_algorithm_applies_to_its_own_sample(algorithm):
    assert algorithm.obstacle(Problem(load(algorithm.sample), SAMPLES[algorithm.sample].mode)) is None


@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "eurodist"])
def test_no_edge_is_drawn_through_a_vertex(name):
    graph = load(name)
    points = graph.positions / np.ptp(graph.positions, axis=0).max()
    for u, v in zip(graph.u, graph.v, strict=True):
        line = np.linspace(points[u], points[v])
        assert np.linalg.norm(np.delete(points, [u, v], axis=0)[:, None] - line, axis=2).min() > 0.08


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("one-heavy-edge", instances.one_heavy_edge(5)),
        ("spc-worst-case", instances.spc_worst_case(4)),
        ("diamonds", instances.diamond_chain(3)),
        ("iomr-worst-case", instances.iomr_worst_case(5)),
        ("unit-cycle", instances.unit_cycle()),
    ],
)
def test_a_sample_from_a_family_is_that_member(name, graph):
    assert content(load(name)) == content(graph)


@pytest.mark.parametrize(
    ("name", "optimum", "algorithm", "mode", "size"),
    [
        ("tour", 3, "greedy", "general", 3),
        ("shortcut", 1, "dmr", "decrease", 4),
        ("one-heavy-edge", 3, "dmr", "decrease", 1),
        ("spc-worst-case", 1, "spc", "general", 5),
        ("greedy-misses", 2, "greedy", "general", 3),
        ("iomr-worst-case", 3, "iomr-fixed", "increase", 6),
    ],
)
def test_the_sizes_are_as_the_catalogue_says(name, optimum, algorithm, mode, size):
    assert reference.optimum(load(name), SAMPLES[name].mode) == optimum
    assert run(load(name), mode, algorithm).size == size


def test_any_edge_mends_the_triangle():
    assert reference.optimal_supports(load("triangle"), "general") == [{0}, {1}, {2}]


def test_the_tour_has_cycles_of_several_lengths_and_counts_above_one():
    assert len({len(cycle.light) for cycle in reference.broken_cycles(load("tour"))}) >= 3
    assert max(deficit_counts(Problem(load("tour"))).light.values()) == 4


def test_the_long_cycle_is_broken_with_no_triangle():
    assert [len(cycle.light) for cycle in reference.broken_cycles(load("long-cycle"))] == [6]


def test_one_edge_covers_the_chordless_cycles_but_is_not_enough():
    graph = load("chordless-not-enough")
    triangles = [cycle for cycle in reference.broken_cycles(graph) if len(cycle.light) == 2]
    assert len(triangles) == 2 and reference.covers(triangles, [graph.edge_of("A", "C")], "general")
    assert reference.optimum(graph, "general") == 2
    assert any("C₂ is" in step.text for step in trace(graph, "general", "fpt").steps)


def test_greedy_misses_by_its_rule_and_not_by_a_tie():
    graph = load("greedy-misses")
    (first,) = next(step.question for step in trace(graph, "general", "greedy").steps if step.question).answers
    assert not any(first in support for support in reference.optimal_supports(graph, "general"))


def test_three_diamonds_make_eight_cycles():
    assert len(reference.broken_cycles(load("diamonds"))) == 8


def test_the_two_typos_are_an_optimal_support():
    graph = load("noisy-table")
    assert {graph.edge_of("B", "E"), graph.edge_of("A", "D")} in reference.optimal_supports(graph, "general")


def test_only_chord4_catches_the_unit_cycle():
    graph = load("unit-cycle")
    light = [graph.edge_of(*pair) for pair in pairwise("ABCDEF")]
    chords = {
        graph.edge_of("ABCDEF"[i], "ABCDEF"[j]): light[i:j] for i, j in combinations(range(6), 2) if 1 < j - i < 5
    }
    assert graph.weights[graph.edge_of("A", "F")] > graph.weights[light].sum()
    assert all(graph.weights[chord] <= graph.weights[span].sum() for chord, span in chords.items())
    recorded = trace(graph, "increase", "five-cycle")
    short = {edge for step in recorded.steps if step.logged for edge in step.added}
    assert short >= set(chords) and short.isdisjoint(light)
    assert set(recorded.result.cover) & set(light) and not recorded.result.notes


def test_eurodist_has_104_heavy_edges_and_its_credit():
    graph = load("eurodist")
    assert (graph.vertex_count, graph.edge_count, len(check_problem(Problem(graph)).heavy_edges)) == (21, 210, 104)
    assert "R's datasets" in SAMPLES["eurodist"].credit


def test_averaging_the_one_way_streets_hides_the_real_fault_and_invents_another():
    averaged = read(SAMPLE_FOLDER / "one-way-streets.csv", symmetrize="mean")
    for graph, heavy in ((load("one-way-streets"), {"Station", "Market"}), (averaged, {"School", "Market"})):
        assert [set(graph.ends(cycle.heavy)) for cycle in reference.broken_cycles(graph)] == [heavy]
