"""Arcs, noise, locks and awkward numbers, for every algorithm that takes them, against brute force."""

import pickle
from functools import cache

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import metric_repair as mr
from metric_repair.algorithms import ALGORITHMS, optimal_supports, run_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from tests import reference
from tests.algorithms.runs import assert_valid, graphs_for, stop_after
from tests.strategies import awkward, graphs, graphs_and_digraphs, problems

ON_ARCS = ["auto", "exhaustive", "spc", "greedy", "dmr"]
TRIANGLE = Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("a", "c", 7)])


@cache
def problems_for(name):
    modes = st.sampled_from(ALGORITHMS[name].modes)
    return problems(graphs(5) | graphs(4 if name == "exhaustive" else 5, directed=True), modes)


@cache
def awkward_graphs_for(name):
    return awkward(graphs_for(name, 5) | graphs(4, directed=True) if name in ON_ARCS else graphs_for(name, 5))


def assert_answers(problem, name, budget=None):
    best = reference.optimal_supports(problem.graph, problem.mode, problem.noise, problem.locked)
    if not best:
        with pytest.raises(mr.InfeasibleError) as raised:
            run_algorithm(problem, name, budget=Budget())
        cycle = raised.value.cycle
        assert cycle.length < cycle.weight and not problem.menders(cycle)
        return
    result, optimum = run_algorithm(problem, name, budget=budget or Budget()), len(best[0])
    assert_valid(result)
    assert mr.check(result.graph, noise=problem.noise).is_metric
    assert min(optimum, 1) <= result.lower_bound <= optimum <= result.size
    assert result.optimal or not (ALGORITHMS[name].exact and result.finished)
    ratio = result.guarantee and result.guarantee.ratio
    assert not ratio or len(result.cover) <= ratio * optimum + 1e-9


@pytest.mark.parametrize("name", ON_ARCS)
@settings(max_examples=150)
@given(data=st.data())
def test_arcs_noise_and_locks(name, data):
    problem = data.draw(problems_for(name))
    assume(not ALGORITHMS[name].obstacle(problem))
    assert_answers(problem, name)


@pytest.mark.parametrize("name", ["auto", "spc"])
@given(problem=problems(graphs_and_digraphs(5), st.sampled_from(["general", "increase"])), checks=st.integers(0, 4))
def test_a_run_that_is_cut_short_keeps_the_locks(name, problem, checks):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("metric_repair.core.quick_covers._GRACE_SECONDS", 0)
        assert_answers(problem, name, stop_after(checks))


@pytest.mark.parametrize("name", ["five-cycle", "iomr-fixed", "pivot"])
@settings(max_examples=30)
@given(graph=graphs(5, complete=True), noise=st.sampled_from([0.05, 0.2]))
def test_the_algorithms_for_tables_take_noise(name, graph, noise):
    assert_answers(Problem(graph, noise=noise), name)


@pytest.mark.parametrize("name", ALGORITHMS)
@given(data=st.data())
def test_long_decimals_near_ties_and_mixed_magnitudes(name, data):
    assert_answers(
        Problem(data.draw(awkward_graphs_for(name)), data.draw(st.sampled_from(ALGORITHMS[name].modes))), name
    )


@settings(max_examples=60)
@given(awkward(graphs(5)), st.sampled_from(["general", "increase", "decrease"]), st.sampled_from(["csv", "json"]))
def test_a_repair_is_still_a_metric_when_it_is_read_back(tmp_path_factory, graph, mode, ending):
    assume(graph.edge_count and graph.weights.all())
    path = tmp_path_factory.mktemp("repaired") / f"repaired.{ending}"
    mr.write(mr.repair(graph, mode).graph, path)
    assert mr.check(mr.read(path)).is_metric


@pytest.mark.parametrize("name", ["auto", "exhaustive", "fpt", "spc", "greedy", "dmr"])
def test_lowering_an_outlier_does_not_break_the_thirds_beside_it(name):
    thirds = [("a", "b", 0.333333333333333), ("b", "c", 0.333333333333333), ("a", "c", 0.666666666666667)]
    graph = Graph.from_edges([*thirds, ("c", "d", 0.1), ("d", "e", 0.1), ("c", "e", 5)])
    result = mr.repair(graph, algorithm=name)
    assert set(result.changed) <= {3, 4, 5} and mr.check(result.graph).is_metric
    assert mr.repair(graph, "decrease").changes == [("c", "e", 5, 0.2)]


def test_greedy_counts_no_detour_that_is_a_tie():
    weights = [1.8121878856368265, 0.9060939428190474, 2.7182818284609485]
    weights += [0.9060939428184133, 0.906093942820316, 1.812187885640632]
    graph = Graph(range(4), *np.triu_indices(4, 1), weights)
    assert reference.optimum(graph, "general") == mr.repair(graph, algorithm="greedy").lower_bound == 1


def test_a_repair_that_leaves_only_huge_integers_passes_their_exact_rule():
    huge = [("a", "b", 4 * 10**14), ("b", "c", 4 * 10**14), ("a", "c", 8 * 10**14 + 1)]
    graph = Graph.from_edges([*huge, ("x", "y", 1), ("y", "z", 1), ("x", "z", 2.5)])
    result = mr.repair(graph, "decrease")
    assert mr.check(result.graph).is_metric and (result.lower_bound, result.size) == (1, 2)


@given(problems(graphs_and_digraphs(5)))
def test_all_optimal_supports_are_listed(problem):
    expected = reference.optimal_supports(problem.graph, problem.mode, problem.noise, problem.locked)
    assume(expected)
    assert set(map(frozenset, optimal_supports(problem, budget=Budget()).supports)) == set(expected)


@pytest.mark.parametrize("name", sorted(set(ALGORITHMS) - set(ON_ARCS)))
def test_the_others_say_why_they_take_neither_arcs_nor_locks(name):
    one_way = Graph(TRIANGLE.labels, TRIANGLE.u, TRIANGLE.v, TRIANGLE.weights, directed=True)
    with pytest.raises(mr.NotApplicableError, match=r"needs an undirected graph\. It relies on"):
        mr.repair(one_way, algorithm=name)
    with pytest.raises(mr.NotApplicableError, match="cannot keep locked entries"):
        mr.repair(TRIANGLE, algorithm=name, locked=[("a", "b")])


def test_an_arc_and_its_reverse_do_not_constrain_each_other():
    graph = Graph.from_edges([("a", "b", 1), ("b", "a", 100), ("b", "c", 2), ("a", "c", 7)], directed=True)
    assert [str(cycle) for cycle in mr.check(graph).heavy_edges] == ["a→c is 7, but a→b→c is 1 + 2 = 3: deficit 4"]


def test_locks_that_allow_no_repair_show_the_cycle():
    with pytest.raises(mr.InfeasibleError, match=r"every light edge .* a–c is 7, but a–b–c is 1 \+ 2") as raised:
        mr.repair(TRIANGLE, "increase", locked=[("b", "a"), ("b", "c")])
    assert pickle.loads(pickle.dumps(raised.value)).cycle.detour == ("a", "b", "c")


def test_noise_excuses_a_deficit_up_to_and_including_its_share():
    graph = Graph.from_edges([("a", "b", 9), ("b", "c", 10), ("a", "c", 21)])
    assert str(mr.check(graph, noise=0.05)) == "A metric within 5% noise: no heavy edge among 3 edges"
    assert not mr.check(graph, noise=0.0499).is_metric


@pytest.mark.parametrize("noise", [-0.1, 1, 5, float("nan"), "5%", None])
def test_a_noise_that_is_no_share_is_refused(noise):
    with pytest.raises(mr.InputError, match=r"such as 0\.05 for 5%"):
        mr.check(TRIANGLE, noise=noise)
