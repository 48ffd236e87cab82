from collections import Counter
from itertools import permutations
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metric_repair.algorithms import deficit_counts
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.instances import SAMPLES, diamond_chain, generate, iomr_worst_case, spc_worst_case
from tests import reference
from tests.algorithms.runs import assert_valid, run, trace
from tests.strategies import graphs, graphs_and_digraphs, hard_modes


def counts_by_enumeration(cycles, removed, mode, zeros):
    left = [cycle for cycle in cycles if not reference.covers([cycle], removed, mode)]
    deficit = max((cycle.deficit for cycle in left), default=0)
    worst = [cycle for cycle in left if cycle.deficit == deficit]
    if zeros:
        worst = [c for c in worst if len(c.light) == min(len(o.light) for o in worst if o.heavy == c.heavy)]
    return float(deficit), Counter(c.heavy for c in worst), Counter(edge for c in worst for edge in c.light)


@given(graphs(7) | graphs(5, directed=True), hard_modes, st.sets(st.integers(0, 20), max_size=3))
def test_counts_equal_those_from_enumeration(graph, mode, removed):
    removed = {edge for edge in removed if edge < graph.edge_count}
    expected = counts_by_enumeration(reference.broken_cycles(graph), removed, mode, 0 in graph.weights)
    assert deficit_counts(Problem(graph, mode), graph.mask(removed)) == expected


@given(graphs(6, zeros=False))
def test_counts_keep_their_ties_in_thirds(graph):
    assert deficit_counts(Problem(graph.with_weights(graph.weights / 3)))[1:] == deficit_counts(Problem(graph))[1:]


def test_seventy_diamonds_do_not_wrap_around():
    chain = diamond_chain(70)
    counts = deficit_counts(Problem(chain))
    assert counts.heavy == {280: 2**70}
    assert counts.light == dict.fromkeys(range(280), 2**69)
    assert run(chain, "general", "greedy").size == 1
    increase = run(chain, "increase", "greedy")
    assert increase.size == increase.lower_bound == 2
    assert increase.guarantee.ratio == pytest.approx(69 * np.log(2) + np.euler_gamma)


@pytest.mark.parametrize("room", [0, 5, 10**6])
@settings(max_examples=40)
@given(graphs_and_digraphs(), hard_modes)
def test_greedy_always_takes_an_edge_on_the_most_cycles(room, graph, mode):
    cycles, support = reference.broken_cycles(graph), set()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("metric_repair.algorithms.shared.counting._MOST_REMEMBERED", room)
        steps = trace(graph, mode, "greedy").steps
    levels = iter([step.level for step in steps if step.level is not None])
    for step in (step for step in steps if step.question):
        deficit, heavy, light = counts_by_enumeration(cycles, support, mode, 0 in graph.weights)
        scores = light if mode == "increase" else heavy + light
        assert next(levels) == deficit
        assert {bar.edge: bar.heavy + bar.light for bar in step.bars} == scores
        assert set(step.question.answers) == {edge for edge in scores if scores[edge] == max(scores.values())}
        assert step.chosen[0] in step.question.answers
        support.update(step.chosen)
    assert reference.covers(cycles, support, mode)


def test_greedy_says_how_it_counts_with_zeros():
    result = run(iomr_worst_case(5), "general", "greedy")
    assert "fewest edges" in result.notes[0] and result.guarantee.ratio is None


@given(graphs_and_digraphs(), hard_modes)
def test_spc_takes_disjoint_cycles_worst_first_and_stays_within_its_ratio(graph, mode):
    cycles, recorded, support = reference.broken_cycles(graph), trace(graph, mode, "spc"), set()
    longest = max((len(cycle.light) for cycle in cycles), default=1) + (mode == "general")
    assert recorded.result.guarantee.ratio <= longest
    assert len(recorded.result.cover) <= longest * reference.optimum(graph, mode)
    for step in recorded.steps[:-1]:
        if step.question:
            _, heavy, _ = counts_by_enumeration(cycles, support, mode, zeros=False)
            assert sorted(step.question.answers) == sorted(heavy)
        assert support.isdisjoint(step.added)
        support.update(step.added)
    assert sum(step.logged is not None for step in recorded.steps) == recorded.result.lower_bound


@pytest.mark.parametrize("light_edges", [2, 3, 8])
def test_spc_meets_its_bound_on_its_worst_case(light_edges):
    graph = spc_worst_case(light_edges)
    for mode, ratio in (("general", light_edges + 1), ("increase", light_edges)):
        assert (run(graph, mode, "spc").size, reference.optimum(graph, mode)) == (ratio, 1)


@given(graphs())
def test_dmr_lowers_exactly_the_heavy_edges_by_their_largest_deficit(graph):
    deficits = {cycle.heavy: cycle.deficit for cycle in sorted(reference.broken_cycles(graph), key=lambda c: c.deficit)}
    result = run(graph, "decrease", "dmr")
    assert result.optimal
    assert {e: graph.weights[e] - result.graph.weights[e] for e in result.changed} == pytest.approx(deficits)


@pytest.mark.parametrize("size", [3, 5, 12, 52])
def test_iomr_fixed_changes_every_zero_of_its_worst_case(size):
    assert run(iomr_worst_case(size), "increase", "iomr-fixed").size == comb(size - 1, 2)


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["general", "increase"])
def test_five_cycle_covers_the_short_cycles_then_gives_each_square_a_diagonal(mode):
    for seed in range(8):
        graph = generate("complete", seed=seed, size=7, max_weight=60).graph
        recorded = trace(graph, mode, "five-cycle")
        first = {edge for step in recorded.steps if step.line == "add" for edge in step.added}
        assert reference.covers([c for c in reference.broken_cycles(graph) if len(c.light) < 5], first, mode)
        cover = set(recorded.result.cover)
        for a, b, c, d in permutations(graph.labels, 4):
            if {graph.edge_of(*side) for side in ((a, b), (b, c), (c, d), (d, a))} <= first:
                assert graph.edge_of(a, c) in cover or graph.edge_of(b, d) in cover


def test_five_cycle_completes_its_cover_if_chord4_falls_short(monkeypatch):
    monkeypatch.setattr("metric_repair.algorithms.five_cycle._chord4", lambda *_: iter(()))
    recorded = trace(SAMPLES["unit-cycle"].load(), "increase", "five-cycle")
    assert_valid(recorded.result)
    assert "Short Path Cover" in recorded.result.notes[0]
    assert any("escaped, so cover it" in step.text and step.added for step in recorded.steps)


def test_pivot_follows_its_seed():
    graph = SAMPLES["eurodist"].load()
    first, again, other = (run(graph, "general", "pivot", seed=seed).changes for seed in (1, 1, 2))
    assert first == again != other


def test_pivot_clamps_from_both_sides():
    triangle = Graph.from_edges([("A", "B", 3), ("B", "C", 4), ("A", "C", 9)])
    outcomes = {tuple(run(triangle, "general", "pivot", seed=seed).changes) for seed in range(20)}
    assert outcomes == {(("A", "C", 9, 7),), (("A", "B", 3, 5),), (("B", "C", 4, 6),)}
