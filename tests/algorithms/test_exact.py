from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings

from metric_repair.algorithms import optimal_supports, run_algorithm
from metric_repair.algorithms.shared.chordless import ChordlessCycles
from metric_repair.core.budget import Budget
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Run
from metric_repair.instances import SAMPLES, diamond_chain, generate
from tests import reference
from tests.algorithms.runs import run, stop_after, trace
from tests.shared_data import SMALL_CASES, needs_data
from tests.strategies import graphs, hard_modes, modes


@needs_data
@pytest.mark.parametrize("case", SMALL_CASES, ids=lambda case: case["name"])
def test_reference_answers_are_reproduced(case):
    graph = Graph.from_edges(case["edges"])
    for mode, optimum in case["opt"].items():
        for name in ("exhaustive", "dmr" if mode == "decrease" else "fpt"):
            result = run(graph, mode, name)
            assert (result.size, result.optimal) == (optimum, True)
    for mode, number in case["optimal_supports"].items():
        assert len(optimal_supports(Problem(graph, mode), budget=Budget()).supports) == number


@given(graphs(), modes)
def test_all_optimal_supports_are_listed_once(graph, mode):
    supports, complete = optimal_supports(Problem(graph, mode), budget=Budget())
    assert complete
    assert supports == sorted(tuple(sorted(support)) for support in reference.optimal_supports(graph, mode))


def test_a_list_of_supports_that_is_cut_off_says_so():
    triangle = SAMPLES["triangle"].load()
    assert optimal_supports(Problem(triangle), budget=Budget(), limit=3).complete
    supports, complete = optimal_supports(Problem(triangle), budget=Budget(), limit=2)
    assert (len(supports), complete) == (2, False)
    assert optimal_supports(Problem(SAMPLES["eurodist"].load()), budget=stop_after(50)) == ([], False)


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["general", "increase"])
def test_fpt_is_optimal_also_where_it_needs_its_second_branch(mode):
    second_branches = 0
    for seed in range(100):
        graph = generate("gnp", seed=seed, size=6, density=0.7, max_weight=6).graph
        graph = graph.with_weights(2**graph.weights)
        recorded = trace(graph, mode, "fpt")
        assert recorded.result.size == reference.optimum(graph, mode)
        second_branches += any("C₁" in step.facts.get("P comes from", "") for step in recorded.steps)
    assert second_branches >= 5


@settings(max_examples=40)
@given(graphs(7))
def test_c1_and_c2_are_the_extreme_chordless_cycles(graph):
    support, units = tuple(range(0, graph.edge_count, 3)), graph.units
    totals, margins = {}, {}
    for vertices in nx.chordless_cycles(graph.to_networkx()):
        cycle = {graph.edge_of(*pair) for pair in nx.utils.pairwise(vertices, cyclic=True)}
        shared, outside = tuple(sorted(cycle & set(support))), units[list(cycle - set(support))]
        if shared and len(outside) and outside.sum() <= 2 * units.max():
            totals.setdefault(shared, []).append(outside.sum())
            margins.setdefault(shared, []).append(2 * outside.max() - outside.sum())
    found = ChordlessCycles(Run(Problem(graph))).extremes(support)
    assert {entry.shared: (entry.lightest.amount, entry.most_lopsided.amount) for entry in found} == {
        shared: (min(totals[shared]), max(margins[shared])) for shared in totals
    }


@settings(max_examples=30)
@given(graphs(5), hard_modes)
def test_fpt_stays_optimal_when_the_chordless_cycles_are_too_many_to_list(graph, mode):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("metric_repair.algorithms.shared.chordless._MOST_LISTED", 1)
        assert run(graph, mode, "fpt").size == reference.optimum(graph, mode)


@pytest.mark.slow
def test_fpt_copes_with_exponentially_many_broken_chordless_cycles():
    assert run(diamond_chain(70), "general", "fpt").size == 1


def test_fpt_can_be_stopped_among_exponentially_many_chordless_cycles():
    chain, hard = diamond_chain(40), SAMPLES["chordless-not-enough"].load()
    edges = [(*hard.ends(edge), 100 * weight) for edge, weight in enumerate(hard.weights)]
    edges += [(*chain.ends(edge), 1) for edge in range(chain.edge_count - 1)]
    edges += [("A", chain.labels[0], 650), (chain.labels[-1], "C", 1)]
    result = run_algorithm(Problem(Graph.from_edges(edges)), "fpt", budget=stop_after(20_000))
    assert not result.finished and result.lower_bound >= 2


def test_exhaustive_search_tries_the_sets_in_order_and_refutes_each():
    graph = SAMPLES["chordless-not-enough"].load()
    refuted = [step for step in trace(graph, "general", "exhaustive").steps if step.heavy]
    subsets = (subset for size in range(3) for subset in combinations(range(graph.edge_count), size))
    cycles = {(cycle.heavy, cycle.light) for cycle in reference.broken_cycles(graph)}
    assert len(refuted) > graph.edge_count
    for step, subset in zip(refuted, subsets, strict=False):
        assert (step.heavy[0], frozenset(step.light)) in cycles
        assert set(subset).isdisjoint(step.heavy + step.light)
