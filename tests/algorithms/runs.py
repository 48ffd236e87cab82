"""What the tests of the algorithms share."""

from functools import cache
from itertools import count

from hypothesis import strategies as st

from metric_repair.algorithms import ALGORITHMS, record, run_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.problem import Problem
from tests import reference
from tests.strategies import graphs

PLAYABLE = [(name, mode) for name, algorithm in ALGORITHMS.items() if algorithm.playable for mode in algorithm.modes]


def run(graph, mode, name, **options):
    return run_algorithm(Problem(graph, mode), name, budget=Budget(), **options)


def trace(graph, mode, name, **options):
    return record(Problem(graph, mode), name, budget=Budget(), **options)


def stop_after(checks):
    asked = count()
    return Budget(stop=lambda: next(asked) >= checks)


@cache
def graphs_for(name, max_vertices=6):
    complete = graphs(max_vertices, complete=True)
    return complete if ALGORITHMS[name].needs_complete_graph else st.one_of(graphs(max_vertices), complete)


def assert_valid(result):
    assert result.problem.locked.isdisjoint(result.changed)
    moves = result.graph.weights - result.original.weights
    assert reference.broken_cycles(result.graph, result.problem.noise) == []
    assert result.mode != "increase" or (moves >= 0).all()
    assert result.mode != "decrease" or (moves <= 0).all()
    assert set(moves.nonzero()[0]) <= set(result.cover)


def replay(graph, steps):
    """The support and the weights after the steps."""
    support, weights = set(), graph.weights.tolist()
    for step in steps:
        assert set(step.dropped) <= support
        assert not set(step.dropped) & set(step.added)
        support = (support - set(step.dropped)) | set(step.added)
        for edge, weight in step.weights.items():
            weights[edge] = weight
    return support, weights
