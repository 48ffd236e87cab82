from itertools import combinations, permutations

import numpy as np
import pytest

import metric_repair as mr
from metric_repair.algorithms import run_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.diagnosis.necessity import necessities
from tests import reference
from tests.shared_data import DATA, needs_data


def answers(repair, budget):
    return {answer.edge: answer.needed for answer in necessities(repair, repair.changed.tolist(), budget)}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("mode", "algorithm"), [("general", "auto"), ("increase", "spc"), ("decrease", "dmr")])
def test_needed_means_in_every_optimal_support(directed, mode, algorithm):
    pairs = list(permutations(range(4), 2) if directed else combinations(range(5), 2))
    for seed in range(4):
        weights = np.random.default_rng(seed).integers(1, 12, len(pairs))
        graph = Graph.from_edges([(*pair, w) for pair, w in zip(pairs, weights, strict=True)], directed=directed)
        repair = run_algorithm(Problem(graph, mode), algorithm, budget=Budget())
        optima = reference.optimal_supports(graph, mode)
        expected = {edge: all(edge in support for support in optima) for edge in repair.changed.tolist()}
        assert answers(repair, Budget()) == expected


def test_nothing_is_claimed_without_a_proof():
    weights = np.random.default_rng(0).integers(1, 100, 66)
    graph = Graph.from_edges((*pair, w) for pair, w in zip(combinations(range(12), 2), weights, strict=True))
    repair = run_algorithm(Problem(graph), "spc", budget=Budget())
    assert list(answers(repair, Budget(0)).values()) == [None]


@needs_data
def test_two_of_nine_changes_to_the_latencies_are_needed():
    repair = mr.repair(mr.read(DATA / "files" / "aws-latencies.csv", symmetrize="mean"), time_limit=60)
    assert sorted(answers(repair, Budget()).values()) == [False] * 7 + [True] * 2
