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

from metric_repair.core.problem import Problem
from metric_repair.core.quick_covers import quick_cover
from metric_repair.instances.generators import generate
from metric_repair.solver.bounds import disjoint_triangles
from metric_repair.solver.bounds.cliques import Conflicts
from metric_repair.solver.bounds.integer import smallest_hitting_set
from metric_repair.solver.bounds.mantel import BrokenSets
from metric_repair.solver.bounds.relaxation import dual_credits
from metric_repair.solver.bounds.worker import solve_apart
from metric_repair.solver.covers import insertion
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.scoreboard import Entry, Scoreboard
from metric_repair.solver.separation import missed_rows, uncovered_edges
from metric_repair.solver.strategies import prove_bounds, solve_directly
from metric_repair.solver.workload import Workload
from tests import reference
from tests.strategies import graphs, graphs_and_digraphs, hard_modes, problems

hard_problems = problems(graphs_and_digraphs(), hard_modes)


class HaltAfter(threading.Event):
    """Becomes set when it has been looked at so many times."""

    def __init__(self, looks):
        super().__init__()
        self.looks, self.counter = looks, count()

    def is_set(self):
        return next(self.counter) >= self.looks


def lane_for(graph, mode, looks=math.inf):
    return lane_of(Problem(graph, mode), looks)


def lane_of(problem, looks=math.inf):
    workload = replace(Workload.of(problem), interpreted=False)
    if not len(workload.heavy) or (problem.locked and not is_cover(problem, problem.unlocked)):
        reject()
    return Lane(workload, Scoreboard(workload.first_cover(), 0), HaltAfter(looks), 0, 0)


def in_a_thread(function, *arguments):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def is_cover(problem, mask):
    cycles, edges = reference.broken_cycles(problem.graph, problem.noise), np.flatnonzero(mask).tolist()
    return problem.locked.isdisjoint(edges) and reference.covers(cycles, edges, problem.mode)


def optimum(problem):
    return reference.optimum(problem.graph, problem.mode, problem.noise, problem.locked)


def as_rows(sets):
    return Rows.listing(sets)


def as_sets(rows):
    return [frozenset(part.tolist()) for part in np.split(rows.edges, rows.start[1:])[:-1]]


@given(hard_problems)
def test_the_bounding_lane_alone_equals_brute_force(problem):
    lane = lane_of(problem)
    in_a_thread(prove_bounds, lane)
    assert lane.bound == lane.size == optimum(problem)
    assert is_cover(problem, lane.cover)


@pytest.mark.parametrize("mode", ["general", "increase"])
@pytest.mark.parametrize("seed", range(4))
def test_the_bounding_lane_agrees_with_highs_alone(mode, seed):
    graph = generate("gnp", size=14, density=0.7, max_weight=30, seed=seed).graph
    direct, lane = lane_for(graph, mode), lane_for(graph, mode)
    in_a_thread(solve_directly, direct)
    in_a_thread(prove_bounds, lane)
    assert direct.bound <= lane.bound == lane.size <= direct.size


@given(hard_problems, st.sampled_from([prove_bounds, solve_directly]), st.integers(0, 60))
def test_a_halt_at_any_moment_leaves_a_cover_and_a_true_bound(problem, strategy, looks):
    lane = lane_of(problem, looks)
    in_a_thread(strategy, lane)
    assert lane.bound <= optimum(problem)
    assert is_cover(problem, lane.cover)


@settings(max_examples=40)
@given(hard_problems)
def test_the_local_search_reaches_the_optimum(problem):
    lane = lane_of(problem)
    best, search = optimum(problem), CoverSearch(lane)
    lane.prove(best)
    for _ in range(30):
        search.advance()
    assert lane.size == best and is_cover(problem, lane.cover)


@given(problems(graphs(7) | graphs(5, directed=True), hard_modes), st.integers(0, 99))
def test_separation_finds_missed_cycles_and_nothing_else(problem, seed):
    lane, graph, mode = lane_of(problem), problem.graph, problem.mode
    support = (np.random.default_rng(seed).random(graph.edge_count) < 0.25) & problem.unlocked
    broken = reference.broken_cycles(graph, problem.noise)
    cycles = [c for c in broken if not reference.covers([c], np.flatnonzero(support), mode)]
    uncovered = uncovered_edges(lane, support)
    found = set(as_sets(missed_rows(lane, support, uncovered, 4)))
    assert set(uncovered.tolist()) == {cycle.heavy for cycle in cycles}
    assert found <= {(c.light | {c.heavy} if mode == "general" else c.light) - problem.locked for c in cycles}
    assert bool(found) == bool(cycles)
    assert is_cover(problem, quick_cover(problem, support, uncovered))


@given(problems(graphs(complete=True) | graphs(4, complete=True, directed=True), hard_modes))
def test_a_packing_is_a_true_bound(problem):
    lane = lane_of(problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(disjoint_triangles, "MOST_HEAVY_EDGES", 0)
        disjoint_triangles.pack_triangles(lane)
    triangles = [c for c in reference.broken_cycles(problem.graph, problem.noise) if len(c.light) == 2]
    assert bool(triangles) <= lane.bound <= optimum(problem)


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


@given(problems(graphs(7) | graphs(5, directed=True), hard_modes), st.booleans())
def test_insertion_by_search_equals_insertion_by_matrix(problem, may_raise):
    workload, graph, results = lane_of(problem).workload, problem.graph, []
    for by_matrix in (True, False):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(insertion, "uses_matrix", lambda *_, answer=by_matrix: answer)
            rest = insertion.Insertion(workload, problem.unlocked)
        rest.run(np.flatnonzero(problem.unlocked), may_raise, lambda: False)
        results.append(np.where(rest.absent, np.inf, rest.current))
    assert all(is_cover(problem, result != graph.units) for result in results)
    if not (problem.rule.lenient and may_raise):  # Else the order decides which cycles are mended in full.
        np.testing.assert_array_equal(*results)


@given(st.lists(st.tuples(st.sets(st.integers(0, 5), min_size=1), st.floats()), min_size=1, max_size=8))
def test_any_duals_give_a_true_bound(rows):
    sets, duals = zip(*rows, strict=True)
    smallest = min(size for size in range(7) for s in combinations(range(6), size) if all(set(s) & r for r in sets))
    assert dual_credits(as_rows([list(members) for members in sets]), np.array(duals), 6).sum() <= smallest


def test_rows_are_not_repeated():
    rows = as_rows([[1, 2], [3]]).extended(as_rows([[2, 1], [0, 3], [3, 0]]))
    assert as_sets(rows) == [{1, 2}, {3}, {0, 3}]


@pytest.mark.slow
def test_the_worker_process_answers_as_highs_does_here():
    ring, everything = as_rows([[i, (i + 1) % 9] for i in range(9)]), np.ones(9, bool)
    here = in_a_thread(smallest_hitting_set, ring, everything, lambda _: True)
    apart = solve_apart(ring, everything, lambda _: True, lambda: False)
    assert apart.bound == here.bound == apart.chosen.sum() == 5
    assert (apart.chosen == here.chosen).all()


@pytest.mark.slow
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
