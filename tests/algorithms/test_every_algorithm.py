import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metric_repair.algorithms import ALGORITHMS, run_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.errors import InputError, NotApplicableError
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.instances import SAMPLES, generate
from tests import reference
from tests.algorithms.runs import PLAYABLE, assert_valid, graphs_for, run, stop_after

every_run = pytest.mark.parametrize(("name", "mode"), PLAYABLE)


@every_run
@settings(max_examples=40)
@given(data=st.data())
def test_results_are_metrics_with_true_bounds_and_guarantees(name, mode, data):
    graph = data.draw(graphs_for(name))
    result, optimum = run(graph, mode, name), reference.optimum(graph, mode)
    assert_valid(result)
    assert result.finished
    assert min(optimum, 1) <= result.lower_bound <= optimum <= result.size
    assert result.optimal or not ALGORITHMS[name].exact
    assert result.guarantee.ratio is None or len(result.cover) <= result.guarantee.ratio * optimum + 1e-9


@every_run
@settings(max_examples=20)
@given(data=st.data(), checks=st.integers(0, 25))
def test_a_run_stopped_at_any_moment_gives_a_valid_repair_and_a_true_bound(name, mode, data, checks):
    graph = data.draw(graphs_for(name, 5))
    result = run_algorithm(Problem(graph, mode), name, budget=stop_after(checks))
    assert_valid(result)
    assert result.lower_bound <= reference.optimum(graph, mode)
    assert result.finished or "fallback" in result.notes[0]


@pytest.mark.parametrize(("name", "mode"), [(name, mode) for name, mode in PLAYABLE if name != "dmr"])
def test_a_stop_is_heeded_and_reported(name, mode):
    result = run_algorithm(Problem(SAMPLES["eurodist"].load(), mode), name, budget=stop_after(10))
    assert not result.finished and not result.optimal and result.guarantee is None
    assert "was stopped" in result.notes[0] and f"at least {result.lower_bound}" in result.notes[0]
    assert check_problem(Problem(result.graph)).is_metric


@pytest.mark.parametrize("mode", ["general", "increase"])
def test_the_fallback_is_a_cover_when_it_has_no_time_for_care(mode, monkeypatch):
    monkeypatch.setattr("metric_repair.core.quick_covers._GRACE_SECONDS", 0)
    for seed in range(20):
        result = run_algorithm(
            Problem(generate("gnp", seed=seed, size=7, density=0.8).graph, mode), "spc", budget=Budget(0)
        )
        assert_valid(result)
        assert result.size == 0 or "ran out of time" in result.notes[0]


@pytest.mark.parametrize(("name", "mode"), [(name, mode) for name, mode in PLAYABLE if name != "fpt"])
@settings(max_examples=20)
@given(data=st.data(), tolerance=st.sampled_from([0.1, 1, 2]))
def test_a_tolerance_is_respected(name, mode, data, tolerance):
    graph = data.draw(graphs_for(name, 5)).with_tolerance(tolerance)
    result, optimum = run(graph, mode, name), reference.optimum(graph, mode)
    assert_valid(result)
    assert result.lower_bound <= optimum <= result.size
    assert (result.size == 0) == (optimum == 0)
    assert result.size == optimum or not ALGORITHMS[name].exact


@pytest.mark.parametrize("name", ["iomr-fixed", "pivot"])
def test_deficits_that_only_add_up_along_a_longer_cycle_are_still_repaired(name):
    edges = [("A", "B", 1), ("B", "C", 1), ("C", "D", 1), ("A", "C", 3), ("B", "D", 3), ("A", "D", 5)]
    result = run(Graph.from_edges(edges).with_tolerance(1), "general", name)
    assert_valid(result)
    assert result.size == 1 and "longer cycle" in result.notes[0]


@every_run
@settings(max_examples=15)
@given(data=st.data(), power=st.sampled_from([-12, -3, 2, 9]))
def test_scaling_by_a_power_of_ten_changes_no_choice(name, mode, data, power):
    graph = data.draw(graphs_for(name, 5))
    scaled = graph.with_weights(np.array([float(f"{weight}e{power}") for weight in graph.weights]))
    assert run(scaled, mode, name).changed.tolist() == run(graph, mode, name).changed.tolist()


@every_run
@settings(max_examples=15)
@given(data=st.data(), divisor=st.sampled_from([3, 7]))
def test_non_terminating_decimals_keep_their_ties(name, mode, data, divisor):
    graph = data.draw(graphs_for(name, 5))
    result, optimum = run(graph.with_weights(graph.weights / divisor), mode, name), reference.optimum(graph, mode)
    assert check_problem(Problem(result.graph)).is_metric
    assert result.lower_bound <= optimum <= result.size
    assert result.size == optimum or (optimum and not ALGORITHMS[name].exact)


@pytest.mark.parametrize(("name", "mode"), [(name, mode) for name, mode in PLAYABLE if not ALGORITHMS[name].exact])
def test_eurodist_gets_an_integer_repair(name, mode):
    result = run(SAMPLES["eurodist"].load(), mode, name)
    table = result.graph.to_numpy()
    assert result.finished and (table == table.round()).all()
    assert (table[:, None, :] <= table[:, :, None] + table[None, :, :]).all()


@every_run
def test_the_empty_graph_needs_nothing(name, mode):
    assert run(Graph.from_edges([]), mode, name).size == 0


@pytest.mark.parametrize("mode", ["general", "increase", "decrease"])
def test_auto_is_optimal(mode):
    graph = SAMPLES["tour"].load()
    result = run(graph, mode, "auto")
    assert result.optimal and result.size == reference.optimum(graph, mode)


def test_progress_reports_a_rising_bound():
    reports = []
    run(SAMPLES["tour"].load(), "general", "spc", on_progress=reports.append)
    assert [report.lower_bound for report in reports] == [1, 2, 3]


@pytest.mark.parametrize(
    ("name", "mode", "tolerance", "reason"),
    [
        ("spc", "decrease", 0, "no decrease mode"),
        ("pivot", "general", 0, "14 of its 28 pairs"),
        ("fpt", "general", 1, "tolerance of 0"),
    ],
)
def test_an_algorithm_says_why_it_does_not_apply(name, mode, tolerance, reason):
    with pytest.raises(NotApplicableError, match=reason):
        run(SAMPLES["tour"].load().with_tolerance(tolerance), mode, name)


@pytest.mark.parametrize(
    ("name", "mode", "seed", "reason"),
    [
        ("best", "general", 0, "Unknown algorithm"),
        ("spc", "up", 0, "Unknown mode"),
        ("spc", "general", -1, "seed"),
        ("spc", "general", 1.5, "seed"),
    ],
)
def test_bad_arguments_are_named(name, mode, seed, reason):
    with pytest.raises(InputError, match=reason):
        run(SAMPLES["triangle"].load(), mode, name, seed=seed)
