import csv
import io

import pytest
from hypothesis import given, settings

from metric_repair.algorithms import ALGORITHMS
from metric_repair.comparison import (
    Comparison,
    Optimum,
    applicable,
    closest,
    every_and_some,
    run_all,
    run_entry,
    summary_csv,
    supports_csv,
)
from metric_repair.core.budget import Budget
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.instances import SAMPLES, generate
from tests import reference
from tests.strategies import graphs, modes


def compared(graph, mode="general", **options):
    found = []
    run_all(Problem(graph, mode), on_entry=found.append, **{"seconds": 60, **options})
    order = applicable(Problem(graph, mode))
    return Comparison(Problem(graph, mode), tuple(sorted(found, key=lambda entry: order.index(entry.name))))


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@settings(max_examples=60, deadline=None, derandomize=True)
@given(graphs(max_vertices=5), modes)
def test_every_algorithm_is_measured_against_the_true_optimum(graph, mode):
    comparison, best = compared(graph, mode), reference.optimum(graph, mode)
    assert comparison.optimum[:2] == (best, best) and comparison.optimum.prover.name == "exhaustive"
    expected = {name for name, algorithm in ALGORITHMS.items() if not algorithm.obstacle(Problem(graph, mode))}
    assert {entry.name for entry in comparison.answered} == expected
    for entry in comparison.entries:
        moves = [abs(change.new - change.old) for change in entry.answer.changes]
        assert entry.total_and_largest_change == pytest.approx((sum(moves), max(moves, default=0)))
        assert entry.guaranteed_ratio is None or len(entry.support) <= entry.guaranteed_ratio * best + 1e-9


def test_on_a_larger_graph_the_solver_gives_opt_before_the_searches_begin():
    graph, found = SAMPLES["eurodist"].load(), []
    run_all(Problem(graph, "general"), seconds=60, on_entry=found.append, stop=lambda: len(found) >= 7)
    assert [(entry.name, entry.status) for entry in found[7:]] == [
        ("exhaustive", "not run"),
        ("fpt", "not run"),
    ]
    optimum = Comparison(Problem(graph, "general"), tuple(found)).optimum
    assert optimum.proven and optimum.prover.name == "auto"


def test_a_fallback_is_never_an_answer_but_the_solver_keeps_its_best():
    graph = generate("complete", size=30, max_weight=100).graph
    search, solver = (run_entry(Problem(graph, "general"), name, Budget(0)) for name in ("exhaustive", "auto"))
    assert search.answer is None and search.lower_bound >= 1 and "Out of time" in search.failure
    assert solver.status == "best so far"
    comparison = Comparison(Problem(graph, "general"), (solver, search))
    assert not comparison.optimum.proven and comparison.optimum.high == solver.answer.size
    assert rows(summary_csv(comparison))[1]["changes"] == "" and "exhaustive" not in rows(supports_csv(comparison))[0]


def test_without_a_proof_opt_and_the_ratios_are_intervals():
    assert str(Optimum(4, 5, None)) == "4 ≤ OPT ≤ 5" and Optimum(4, 5, None).ratio(10) == (2, 2.5)
    assert str(Optimum(4, None, None)) == "OPT ≥ 4"
    assert str(Optimum(0, 0, None)) == "OPT = 0" and Optimum(0, 0, None).ratio(0) == (1, 1)


def test_downloads():
    comparison = compared(Graph.from_edges([("=1+1", "b", 0.1), ("b", "c", 0.2), ("=1+1", "c", 0.9)]))
    summary = {row["algorithm"]: row for row in rows(summary_csv(comparison, frozenset({2})))}
    assert [summary["dmr"][column] for column in ("changes", "total_change", "corrupted_found")] == ["1", "0.6", "1"]
    heavy = next(row for row in rows(supports_csv(comparison)) if row["dmr"])
    assert (heavy["weight"], heavy["dmr"]) == ("0.9", "0.3") and not heavy["u"].startswith("=")


def test_supports_against_each_other():
    supports = [(0, 1), (0, 2), (0, 3)]
    assert every_and_some(supports) == ([0], [1, 2, 3])
    assert closest(supports, frozenset({2, 7})) == 1


def test_locks_raise_the_optimum_or_allow_no_repair():
    graph = Graph.from_edges([("A", "B", 9), ("A", "C", 1), ("C", "B", 1), ("A", "D", 1), ("D", "B", 1)])
    found = {}
    for mode in ("general", "decrease"):
        problem, entries = Problem(graph, mode, locked=frozenset([0])), []
        run_all(problem, seconds=60, on_entry=entries.append)
        found[mode] = Comparison(problem, tuple(entries))
    assert str(found["general"].optimum) == "OPT = 2" and not found["general"].refused
    assert all(0 not in entry.support for entry in found["general"].entries)
    assert found["decrease"].refused.locked_cycle.heavy == 0
    assert {row["status"] for row in rows(summary_csv(found["decrease"]))} == {"no repair"}
