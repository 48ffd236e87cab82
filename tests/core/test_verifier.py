import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metric_repair.core.errors import MetricRepairError
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.repair import certify
from metric_repair.core.steps import Outcome, Run
from metric_repair.core.verifier import verify_support
from tests import reference
from tests.strategies import awkward, graphs_and_digraphs, problems

TRIANGLE = Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("a", "c", 7)])


@settings(max_examples=400)
@given(problems(graphs_and_digraphs() | awkward(graphs_and_digraphs(5))), st.sets(st.integers(0, 14)))
def test_the_verifier_accepts_exactly_the_covers(problem, support):
    graph, mode = problem.graph, problem.mode
    support = {edge for edge in support if edge < graph.edge_count}
    cycles, usable = reference.broken_cycles(graph, problem.noise), support - problem.locked
    verdict = verify_support(problem, graph.mask(support))
    assert verdict.ok == reference.covers(cycles, usable, mode)
    if verdict.ok:
        moves = verdict.graph.weights - graph.weights
        assert reference.broken_cycles(verdict.graph, problem.noise) == []
        assert set(np.flatnonzero(moves)) <= usable
        assert not {"general": moves != moves, "increase": moves < 0, "decrease": moves > 0}[mode].any()
    else:
        [shown] = [c for c in cycles if (c.heavy, c.light) == (verdict.cycle.heavy, set(verdict.cycle.light))]
        assert not reference.covers([shown], usable, mode)


def test_a_heavy_edge_is_a_regular_cover_but_not_a_light_one():
    assert verify_support(Problem(TRIANGLE), TRIANGLE.mask([2]))
    assert not verify_support(Problem(TRIANGLE, "increase"), TRIANGLE.mask([2]))


@pytest.mark.parametrize(
    ("mode", "claim"),
    [
        ("general", Outcome(TRIANGLE.mask())),
        ("general", Outcome(TRIANGLE.mask([2]), lower_bound=2)),
        ("general", Outcome(TRIANGLE.mask([2]), units=np.array([1.0, 2.0, 4.0]))),
        ("increase", Outcome(TRIANGLE.mask([2]), units=np.array([1.0, 2.0, 3.0]))),
    ],
)
def test_a_false_claim_is_withheld(mode, claim):
    with pytest.raises(MetricRepairError, match="failed verification"):
        certify(Run(Problem(TRIANGLE, mode)), "test", claim)


@pytest.mark.parametrize(
    ("problem", "units"),
    [
        (Problem(TRIANGLE, locked=frozenset([2])), [1.0, 2.0, 3.0]),
        (Problem(TRIANGLE.with_weights(TRIANGLE.weights / 3)), [1 / 3, 2 / 3, 1 + 1e-9]),
    ],
)
def test_neither_a_broken_lock_nor_a_real_deficit_among_long_decimals_gets_through(problem, units):
    with pytest.raises(MetricRepairError, match="failed verification"):
        certify(Run(problem), "test", Outcome(TRIANGLE.mask([2]), units=np.array(units)))
