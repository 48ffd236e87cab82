"""A user's function in the place of an algorithm's name."""

import itertools
import math
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import networkx as nx
import numpy as np
import pytest

import metric_repair as mr
from metric_repair.experiments import find_bad_instance, sweep
from metric_repair.experiments.executors import process_pool
from tests import reference

ROADS = mr.Graph.from_edges([("A", "B", 2), ("B", "C", 1), ("C", "D", 3), ("A", "D", 9)])
MISSED = "A–D is 9, but A–B–C–D is 2 + 1 + 3 = 6: deficit 3"


def heavy_edges(G, mode):
    for u, v, weight in G.edges(data="weight"):
        if nx.dijkstra_path_length(G, u, v) < weight:
            yield u, v


def nothing(G, mode):
    return []


def crashes(G, mode):
    return G.edges["nowhere", "else"]


def spins(G, mode):
    while True:
        try:
            sum(range(100))
        except Exception:
            continue


def repeats(G, mode):
    yield from itertools.cycle(list(G.edges)[:1])


def own(answer, graph=ROADS, **options):
    return mr.repair(graph, algorithm=lambda G, mode: answer, **options)


@pytest.mark.parametrize("mode", ["general", "increase", "decrease"])
def test_every_support_is_judged_as_brute_force_judges_it(mode):
    graph = mr.sample("chordless-not-enough")
    pairs, optimum = [graph.ends(edge) for edge in range(graph.edge_count)], reference.optimum(graph, mode)
    sizes = []
    for support in itertools.chain.from_iterable(itertools.combinations(pairs, k) for k in range(len(pairs) + 1)):
        try:
            result = own(support, graph, mode=mode)
        except mr.InfeasibleError as error:
            assert not {graph.ends(edge) for edge in mr.repair(graph, mode).problem.menders(error.cycle)} & {*support}
            assert error.cycle.deficit > 0
        else:
            assert {change[:2] for change in result.changes} <= {*support} and mr.check(result.graph).is_metric
            assert result.lower_bound <= optimum
            sizes.append(result.size)
    assert min(sizes) == optimum


@pytest.mark.parametrize(
    "answer",
    [
        [("D", "A")],
        [("A", "D"), ["D", "A"]],
        [("A", "D", {"weight": 9})],
        [("A", "D", 0, {})],
        {frozenset("AD")},
        {("A", "D"): 6},
        np.array([["A", "D"]]),
        [mr.Change("A", "D", 9, 6)],
    ],
)
def test_the_ways_to_name_an_edge(answer):
    assert own(answer, mode="decrease").changes == [("A", "D", 9, 6)]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "lambda returned None"),
        (3, "lambda returned 3"),
        (nx.path_graph(2), "returned a graph"),
        (("A", "D"), "gave 'A'. That is not an edge"),
        ([None], "gave None"),
        ([(["A"], "D")], "not an edge"),
        ([["A", "B", "C"]], "looks like a path"),
        ([("A", "C")], "no edge between 'A' and 'C'"),
        ([("A", "Z")], "no vertex 'Z'"),
    ],
)
def test_an_answer_that_is_no_list_of_edges(answer, message):
    with pytest.raises(mr.InputError, match=message):
        own(answer)


def test_its_repair_can_be_certified():
    assert mr.verify_certificate(ROADS, mr.certificate(own([("B", "C")]))).proven_bound == 1


def test_slips_in_the_call_itself():
    with pytest.raises(mr.InputError, match="must take two arguments"):
        mr.repair(ROADS, algorithm=lambda G: [])
    with pytest.raises(mr.InputError, match="algorithm="):
        mr.repair(ROADS, nothing)
    with pytest.raises(mr.InputError, match="without calling it"):
        mr.repair(ROADS, algorithm=[("A", "D")])
    with pytest.raises(mr.InputError, match="must be a list"):
        mr.compare(ROADS, nothing)


def test_a_missed_cycle_and_an_error_reach_the_caller():
    with pytest.raises(mr.InfeasibleError, match=r"misses every light edge of a broken cycle: A–D is 9") as refusal:
        mr.repair(ROADS, "increase", heavy_edges)
    assert str(pickle.loads(pickle.dumps(refusal.value)).cycle) == MISSED
    with pytest.raises(KeyError, match="nowhere"):
        mr.repair(ROADS, algorithm=crashes)


def test_the_function_gets_its_own_copy_with_arcs_and_locks():
    given = nx.DiGraph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1}), (0, 2, {"weight": 5})])
    graph = mr.as_graph(given, directed=True)

    def vandal(G, mode):
        free = [(u, v) for u, v, locked in G.edges(data="locked") if not locked]
        assert (G.is_directed(), mode, free) == (True, "general", [(1, 2)])
        G.clear()
        return free

    for _ in range(2):
        assert mr.repair(graph, algorithm=vandal, locked=[(0, 1), (0, 2)]).changes == [(1, 2, 1, 5)]
    with pytest.raises(mr.InputError, match="no arc from 2 to 0"):
        own([(2, 0)], graph)
    with pytest.raises(mr.InputError, match="no order"):
        own([{0, 2}], graph)
    with pytest.raises(mr.InfeasibleError):
        own([(0, 2)], graph, locked=[(0, 2)])


@pytest.mark.parametrize("endless", [spins, repeats])
def test_an_endless_function_ends_at_the_time_limit_in_any_thread(endless):
    run = partial(mr.repair, ROADS, algorithm=endless, time_limit=0.2)
    with ThreadPoolExecutor(1) as pool:
        for result in run(), pool.submit(run).result():
            assert not result.finished and mr.check(result.graph).is_metric and "still running" in result.notes[0]
    assert "metric-repair-watchdog" not in [thread.name for thread in threading.enumerate()]


def test_a_stop_names_the_line_that_was_running():
    begun = threading.Event()

    def stuck(G, mode):
        yield "A", "D"
        while True:
            pass

    def announced(G, mode):
        for edge in stuck(G, mode):
            yield edge
            begun.set()

    result = mr.repair(ROADS, algorithm=announced, time_limit=None, stop=begun.is_set)
    assert result.changes == [("A", "D", 9, 6)] and "named 1 edge" in result.notes[0] and "in line" in result.notes[0]


def test_compare_has_a_row_for_whatever_happens():
    def greedy(G, mode):
        raise SystemExit

    graph = mr.sample("greedy-misses")
    entries = ["greedy", heavy_edges, nothing, crashes, greedy, "pivot", lambda G, mode: None, lambda G, mode: G.edges]
    table = mr.compare(graph, [*entries, nothing]).set_index("algorithm")
    assert table["status"].to_dict() == {
        "greedy": "finished",
        "heavy_edges": "finished",
        "nothing": "not a cover",
        "crashes": "error",
        "greedy (2)": "error",
        "pivot": "not applicable",
        "lambda": "error",
        "lambda (2)": "finished",
    }
    optimum, heavy = reference.optimum(graph, "general"), mr.check(graph).heavy_edges
    assert set(table["opt"]) == {optimum} and table["size"].isna().sum() == 5
    assert table.loc["heavy_edges", ["size", "ratio"]].tolist() == [len(heavy), len(heavy) / optimum]
    assert str(heavy[0]) in table["note"]["nothing"] and str(heavy[0]) in mr.compare(graph, [nothing])._repr_html_()
    assert "KeyError" in table["note"]["crashes"] and 'of crashes: return G.edges["nowhere"' in table["note"]["crashes"]


def test_compare_claims_no_ratio_without_a_proof():
    table = mr.compare(mr.sample("tour"), [spins, "auto"], time_limit=0)
    assert table["status"].tolist() == ["not finished", "best so far"]
    assert table[["ratio", "opt"]].isna().all(axis=None)
    table = mr.compare(ROADS)
    assert {"auto", "spc"} <= {*table["algorithm"]} and (table["ratio"] == table["size"]).all()  # OPT is 1.


def test_needless_changes_to_a_metric():
    def everything(G, mode):
        return G.edges

    metric = mr.Graph.from_edges([("A", "B", 1), ("B", "C", 2)])
    assert mr.compare(metric, [everything, nothing])["ratio"].tolist() == [math.inf, 1]
    assert mr.repair(metric, algorithm=repeats, time_limit=0.1).lower_bound == 0
    assert "4 steps" in repr(mr.play(metric, everything))
    (row,) = sweep("plane", "corrupted", [0], algorithms=[everything], seeds=1).rows
    assert (row.opt, row.ratio) == (0, math.inf)
    found = find_bad_instance(everything, vertices=3)
    assert found.ratio == math.inf and mr.check(found.graph).is_metric


def test_a_sweep_has_rows_for_functions_and_their_failures():
    result = sweep(
        "plane", "size", [6], algorithms=[heavy_edges, nothing, crashes], seeds=[1], fixed={"corrupted": 0.3}
    )
    good, lazy, broken = result.rows
    report = mr.check(mr.generate("plane", 1, size=6, corrupted=0.3))
    assert (good.changes, good.note, good.opt) == (
        len(report.heavy_edges),
        "",
        reference.optimum(report.graph, "general"),
    )
    assert (lazy.status, lazy.changes, broken.status) == ("not a cover", None, "error")
    assert str(report.heavy_edges[0]) in lazy.note and result.to_pandas()["note"].tolist()[1] == lazy.note
    assert "1 × not a cover" in result._repr_html_() and "not a cover" in repr(mr.show(result))


@pytest.mark.slow
def test_a_closure_reaches_another_process():
    count, lock = 1000, threading.Lock()
    run = partial(sweep, "plane", "size", [5], seeds=2, mode="decrease", fixed={"corrupted": 0.3})
    algorithms = [lambda G, mode: list(G.edges)[:count], lambda G, mode: 1 / 0]
    with process_pool(1) as pool:
        rows = run(algorithms=algorithms, executor=pool).rows
        with pytest.raises(mr.InputError, match="cannot be sent to another process"):
            run(algorithms=[lambda G, mode: [lock]], executor=pool)
    assert [(row.status, row.ratio) for row in rows] == [("finished", 1), ("error", None)] * 2
    assert "ZeroDivisionError" in rows[1].note


def test_the_bad_instance_is_as_bad_as_it_claims():
    found = find_bad_instance(heavy_edges, vertices=5, tries=40)
    assert found.finished and len(found.to_pandas()) == found.graph.edge_count
    assert found.ratio == len(mr.check(found.graph).heavy_edges) / reference.optimum(found.graph, "general") > 1
    assert f"ratio {found.ratio:.3g}" in repr(mr.show(found))
    assert find_bad_instance("greedy", stop=lambda: True) is None


@pytest.mark.parametrize(
    ("function", "words"), [(nothing, "misses every edge"), (crashes, "KeyError"), (spins, "still running")]
)
def test_a_graph_that_gets_no_repair_is_the_worst_of_all(function, words, monkeypatch):
    monkeypatch.setattr("metric_repair.experiments.hunting._PATIENCE", 0.1)
    found = find_bad_instance(function, time_limit=0.5 if function is spins else None)
    assert found.ratio == math.inf and words in found.note and (found.cycle is None) == (function is not nothing)
    assert mr.show(found).to_pyvis().num_edges() == found.graph.edge_count


@pytest.mark.parametrize("bad", [{"vertices": 2}, {"vertices": 4.0}, {"tries": 0}, {"seed": -1}, {"mode": "up"}])
def test_the_search_checks_its_arguments(bad):
    with pytest.raises(mr.InputError):
        find_bad_instance(nothing, **bad)
