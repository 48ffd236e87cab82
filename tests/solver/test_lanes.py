"""The parts that only large graphs reach, run on graphs that are small enough for brute force."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations, count

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from metric_repair.instances.generators import generate
from metric_repair.solver import packing, weights
from metric_repair.solver.cliques import Conflicts
from metric_repair.solver.covers import CoverSearch
from metric_repair.solver.integer import smallest_hitting_set
from metric_repair.solver.lane import Lane
from metric_repair.solver.mantel import BrokenSets
from metric_repair.solver.problem import HittingSet
from metric_repair.solver.relaxation import dual_credits
from metric_repair.solver.rows import Rows
from metric_repair.solver.scoreboard import Entry, Scoreboard
from metric_repair.solver.separation import missed_rows, uncovered_edges
from metric_repair.solver.strategies import prove_bounds, solve_directly
from metric_repair.solver.worker import solve_apart
from tests import reference
from tests.strategies import graphs, hard_modes


class HaltAfter(threading.Event):
    """Becomes set when it has been looked at so many times."""

    def __init__(self, looks):
        super().__init__()
        self.looks, self.counter = looks, count()

    def is_set(self):
        return next(self.counter) >= self.looks


def lane_for(graph, mode, looks=math.inf):
    problem = replace(HittingSet.of(graph, mode), interpreted=False)
    if not len(problem.heavy):
        reject()
    return Lane(problem, Scoreboard(problem.first_cover(), 0), HaltAfter(looks), 0, 0)


def in_a_thread(function, *arguments):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def is_cover(graph, mode, mask):
    return reference.covers(reference.broken_cycles(graph), np.flatnonzero(mask).tolist(), mode)


def as_rows(sets):
    lengths = np.array([len(members) for members in sets])
    return Rows.of(lengths, np.concatenate(sets).astype(np.uint32), np.ones_like(lengths))


def as_sets(rows):
    return [frozenset(part.tolist()) for part in np.split(rows.edges, rows.start[1:])[:-1]]


@given(graphs(), hard_modes)
def test_the_bounding_lane_alone_equals_brute_force(graph, mode):
    lane = lane_for(graph, mode)
    in_a_thread(prove_bounds, lane)
    assert lane.bound == lane.size == reference.optimum(graph, mode)
    assert is_cover(graph, mode, lane.cover)


@pytest.mark.parametrize("mode", ["general", "increase"])
@pytest.mark.parametrize("seed", range(4))
def test_the_bounding_lane_agrees_with_highs_alone(mode, seed):
    graph = generate("gnp", size=14, density=0.7, max_weight=30, seed=seed).graph
    direct, lane = lane_for(graph, mode), lane_for(graph, mode)
    in_a_thread(solve_directly, direct)
    in_a_thread(prove_bounds, lane)
    assert direct.bound <= lane.bound == lane.size <= direct.size


@given(graphs(), hard_modes, st.sampled_from([prove_bounds, solve_directly]), st.integers(0, 60))
def test_a_halt_at_any_moment_leaves_a_cover_and_a_true_bound(graph, mode, strategy, looks):
    lane = lane_for(graph, mode, looks)
    in_a_thread(strategy, lane)
    assert lane.bound <= reference.optimum(graph, mode)
    assert is_cover(graph, mode, lane.cover)


@settings(max_examples=40)
@given(graphs(), hard_modes)
def test_the_local_search_reaches_the_optimum(graph, mode):
    lane = lane_for(graph, mode)
    optimum, search = reference.optimum(graph, mode), CoverSearch(lane)
    lane.prove(optimum)
    for _ in range(30):
        search.advance()
    assert lane.size == optimum and is_cover(graph, mode, lane.cover)


@given(graphs(max_vertices=7), hard_modes, st.integers(0, 99))
def test_separation_finds_missed_cycles_and_nothing_else(graph, mode, seed):
    lane, support = lane_for(graph, mode), np.random.default_rng(seed).random(graph.edge_count) < 0.25
    cycles = [c for c in reference.broken_cycles(graph) if not reference.covers([c], np.flatnonzero(support), mode)]
    uncovered = uncovered_edges(lane, support)
    found = set(as_sets(missed_rows(lane, support, uncovered, 4)))
    assert set(uncovered.tolist()) == {cycle.heavy for cycle in cycles}
    assert found <= {cycle.light | {cycle.heavy} if mode == "general" else cycle.light for cycle in cycles}
    assert bool(found) == bool(cycles)
    assert is_cover(graph, mode, lane.problem.completed(support, uncovered))


@given(graphs(complete=True), hard_modes)
def test_a_packing_is_a_true_bound(graph, mode):
    lane = lane_for(graph, mode)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(packing, "MOST_HEAVY_EDGES", 0)
        packing.pack_triangles(lane)
    assert 1 <= lane.bound <= reference.optimum(graph, mode)


def test_broken_sets_have_only_broken_triangles():
    graph = generate("complete", size=40, max_weight=100).graph
    graph = graph.with_weights(graph.weights**2)
    rows, table = BrokenSets(lane_for(graph, "general")).violated(np.full(graph.edge_count, 1 / 3)), graph.to_numpy()
    assert len(rows)
    for members, need in zip(as_sets(rows), rows.needs, strict=True):
        vertices = {*graph.u[list(members)], *graph.v[list(members)]}
        assert len(members) == math.comb(len(vertices), 2) == need + len(vertices) ** 2 // 4
        for triple in combinations(vertices, 3):
            sides = sorted(table[pair] for pair in combinations(triple, 2))
            assert sides[0] + sides[1] < sides[2]


def test_cliques_consist_of_conflicts():
    graph = generate("complete", size=20, max_weight=100).graph
    cliques = Conflicts(lane_for(graph, "increase")).violated(np.full(graph.edge_count, 0.5))
    assert len(cliques)
    for members, need in zip(as_sets(cliques), cliques.needs, strict=True):
        assert need == len(members) - 1
        for one, other in combinations(members, 2):
            spanning = graph.edge_of(*set(graph.ends(one)) ^ set(graph.ends(other)))
            assert graph.weights[spanning] > graph.weights[one] + graph.weights[other]


@given(graphs(max_vertices=7), hard_modes, st.booleans())
def test_insertion_by_search_equals_insertion_by_matrix(graph, mode, may_raise):
    problem, results = lane_for(graph, mode).problem, []
    for by_matrix in (True, False):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(weights, "_uses_matrix", lambda *_, answer=by_matrix: answer)
            insertion = weights.Insertion(problem, ~graph.mask())
        insertion.run(np.arange(graph.edge_count), may_raise, lambda: False)
        results.append(insertion.current)
    np.testing.assert_array_equal(*results)
    assert is_cover(graph, mode, results[0] != graph.units)


@given(st.lists(st.tuples(st.sets(st.integers(0, 5), min_size=1), st.floats()), min_size=1, max_size=8))
def test_any_duals_give_a_true_bound(rows):
    sets, duals = zip(*rows, strict=True)
    smallest = min(size for size in range(7) for s in combinations(range(6), size) if all(set(s) & r for r in sets))
    assert dual_credits(as_rows([list(members) for members in sets]), np.array(duals), 6).sum() <= smallest


def test_rows_are_not_repeated():
    rows = as_rows([[1, 2], [3]]).extended(as_rows([[2, 1], [0, 3], [3, 0]]))
    assert as_sets(rows) == [{1, 2}, {3}, {0, 3}]


def test_the_worker_process_answers_as_highs_does_here():
    ring, everything = as_rows([[i, (i + 1) % 9] for i in range(9)]), np.ones(9, bool)
    here = in_a_thread(smallest_hitting_set, ring, everything, lambda _: True)
    apart = solve_apart(ring, everything, lambda _: True, lambda: False)
    assert apart.bound == here.bound == apart.chosen.sum() == 5
    assert (apart.chosen == here.chosen).all()


def test_a_stop_kills_the_worker_process():
    random = np.random.default_rng(0)
    hopeless, bounds = as_rows([random.choice(1000, 3, replace=False) for _ in range(10_000)]), []
    answer = solve_apart(hopeless, np.ones(1000, bool), bounds.append, lambda: bool(bounds))
    assert answer.bound == 0 and answer.chosen.all()


def test_the_cover_found_with_less_work_wins_whichever_arrives_first():
    early, late = Entry(1, (5, 1), np.array([True, False])), Entry(1, (9, 0), np.array([False, True]))
    for entries in ((early, late), (late, early)):
        board = Scoreboard(np.ones(2, bool), 1)
        for entry in entries:
            board.offer(entry)
        assert board.best is early
        assert board.settled_before((6, 0)) and not board.settled_before((4, 0))
