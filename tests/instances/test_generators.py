import networkx as nx
import numpy as np
import pytest

from metric_repair.core.errors import InputError
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.instances import GENERATORS, generate, iomr_worst_case, one_heavy_edge, planted_plane
from tests import reference
from tests.reference import content

PLANTING = [name for name in GENERATORS if generate(name).planted is not None]


@pytest.mark.parametrize("name", GENERATORS)
def test_the_seed_decides_the_graph(name):
    first, again, other = (generate(name, seed=seed).graph for seed in (0, 0, 1))
    assert content(first) == content(again) != content(other)
    assert (first.weights == first.weights.round()).all() and first.weights.min() >= 1
    assert not check_problem(Problem(first)).is_metric


@pytest.mark.parametrize("name", GENERATORS)
def test_both_ends_of_every_range_work(name):
    size, *others = GENERATORS[name].parameters
    for count in (size.low, 4, 30):
        for parameter in others:
            for value in (parameter.low, parameter.high):
                assert generate(name, size=count, **{parameter.name: value}).graph.vertex_count == count


@pytest.mark.parametrize("name", PLANTING)
@pytest.mark.parametrize("seed", range(8))
def test_the_truth_is_a_metric_and_differs_exactly_at_the_planted_edges(name, seed):
    instance = generate(name, seed=seed, size=5 + 4 * seed, corrupted=0.3)
    truth = instance.graph.with_weights(instance.true_weights).to_networkx()
    distances = dict(nx.all_pairs_dijkstra_path_length(truth))
    assert all(distances[u][v] == weight for u, v, weight in truth.edges(data="weight"))
    assert np.flatnonzero(instance.graph.weights != instance.true_weights).tolist() == instance.planted.tolist()
    assert len(instance.planted) == round(0.3 * instance.graph.edge_count)


def test_the_plane_takes_an_exact_number_of_errors():
    instance = planted_plane(150, 37, seed=3)
    assert instance.graph.is_complete
    assert np.count_nonzero(instance.graph.weights != instance.true_weights) == 37
    assert check_problem(Problem(instance.graph.with_weights(instance.true_weights))).is_metric
    with pytest.raises(InputError, match="cannot have 4 wrong entries"):
        planted_plane(3, 4)


@pytest.mark.parametrize("density", [0, 0.3, 1])
def test_the_chordal_generator_is_chordal(density):
    for seed in range(10):
        network = generate("chordal", seed=seed, size=20, density=density).graph.to_networkx()
        assert nx.is_chordal(network) and nx.is_connected(network)


@pytest.mark.parametrize("noise", [0.03, 0.3])
def test_noise_moves_only_the_correct_entries_and_by_no_more_than_its_share(noise):
    quiet, noisy = (generate("plane", size=30, seed=2, noise=share) for share in (0, noise))
    shares = np.abs(noisy.graph.weights / quiet.graph.weights - 1)
    assert noisy.planted.tolist() == quiet.planted.tolist() and not shares[noisy.planted].any()
    assert 0.9 * noise < shares.max() <= noise + 1e-12
    faultless = generate("plane", size=30, seed=2, noise=noise, corrupted=0).graph
    assert check_problem(Problem(faultless, noise=noise)).is_metric and not check_problem(Problem(faultless)).is_metric


@pytest.mark.parametrize(("one_way", "arcs"), [(0, 48), (0.25, 42), (1, 24)])
def test_that_share_of_the_streets_is_one_way(one_way, arcs):
    network = generate("streets", size=16, one_way=one_way).graph.to_networkx()
    assert network.is_directed() and network.number_of_edges() == arcs
    assert nx.is_isomorphic(network.to_undirected(), nx.grid_2d_graph(4, 4))


def test_the_shapes_are_as_named():
    assert nx.is_isomorphic(generate("grid", size=12).graph.to_networkx(), nx.grid_2d_graph(3, 4))
    assert nx.is_isomorphic(generate("cycle", size=9, density=0).graph.to_networkx(), nx.cycle_graph(9))
    assert generate("complete", size=30).graph.is_complete
    assert generate("plane", size=20, density=0.5).graph.edge_count == 95
    assert generate("gnp", size=100, density=0.2).graph.edge_count == pytest.approx(990, rel=0.1)


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("tree", {}, "Unknown generator"),
        ("grid", {"density": 0.5}, "no parameter 'density'"),
        ("grid", {"size": 2}, "from 3 to"),
        ("grid", {"size": 4.5}, "whole number"),
        ("grid", {"size": "big"}, "whole number"),
        ("grid", {"corrupted": float("nan")}, "from 0 to 1"),
        ("grid", {"seed": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(name, arguments, reason):
    with pytest.raises(InputError, match=reason):
        generate(name, **arguments)


@pytest.mark.parametrize("size", [3, 4, 6])
def test_the_families_have_the_optima_that_they_claim(size):
    assert reference.optimum(one_heavy_edge(size), "general") == 1
    assert reference.optimum(one_heavy_edge(size), "increase") == size - 2
    assert reference.optimum(iomr_worst_case(size), "increase") == size - 2


def test_a_family_refuses_a_size_that_it_cannot_hold_exactly():
    with pytest.raises(InputError, match="from 3 to 52"):
        iomr_worst_case(53)
