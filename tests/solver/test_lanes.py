"""The parts that only large graphs reach, run on graphs that are small enough for brute force."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.graphs import squared_distances
from metric_repair.core.problem import Problem
from metric_repair.core.quick_covers import quick_cover
from metric_repair.instances.generators import generate
from metric_repair.instances.random_graphs import planted_plane
from metric_repair.solver.bounds.cliques import Conflicts
from metric_repair.solver.bounds.cores import smallest_by_cores
from metric_repair.solver.bounds.disjoint_cycles import Packing
from metric_repair.solver.bounds.integer import smallest_hitting_set
from metric_repair.solver.bounds.mantel import BrokenSets
from metric_repair.solver.bounds.relaxation import dual_credits
from metric_repair.solver.bounds.worker import solve_apart
from metric_repair.solver.covers import insertion
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.scoreboard import Entry, Scoreboard
from metric_repair.solver.second_opinions import give_second_opinions
from metric_repair.solver.separation import missed_rows, uncovered_edges
from metric_repair.solver.strategies import prove_bounds, solve_directly
from tests import reference
from tests.solver.lanes import as_rows, as_sets, hard_problems, in_a_thread, is_cover, lane_for, lane_of, optimum
from tests.strategies import graphs, hard_modes, problems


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


@given(hard_problems, st.sampled_from([math.inf, 0, 10**6]))
def test_a_packing_is_a_true_bound(problem, effort):
    lane = lane_of(problem)
    Packing(lane).with_effort(effort)
    triangles = [c for c in reference.broken_cycles(problem.graph, problem.noise) if len(c.light) == 2]
    assert bool(triangles) <= lane.bound <= optimum(problem)


@pytest.mark.slow
def test_the_head_start_lasts_as_long_as_triangles_are_plentiful():
    few, many = lane_for(planted_plane(600, 1_000).graph, "general"), lane_for(squared_distances(600), "general")
    for lane in (few, many):
        Packing(lane).while_plentiful()
    assert 0 < 3 * few.work < many.work
    assert many.bound > many.graph.edge_count / 5  # No packing of triangles gets beyond a third.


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


@settings(max_examples=300)
@given(st.lists(st.tuples(st.sets(st.integers(0, 8), min_size=2, max_size=4), st.booleans()), min_size=1, max_size=25))
def test_cores_find_a_smallest_hitting_set_of_cycles_and_cliques(wishes):
    needs = np.array([len(members) - 1 if clique else 1 for members, clique in wishes])
    rows = replace(as_rows([list(members) for members, _ in wishes]), needs=needs)
    supports = (np.arange(512)[:, None] >> np.arange(9)) & 1
    enough = (np.add.reduceat(supports[:, rows.edges], rows.start[:-1], axis=1) >= needs).all(axis=1)
    found = smallest_by_cores(rows, lambda _: True)
    assert enough[sum(1 << edge for edge in found)] and len(found) == supports[enough].sum(axis=1).min()


@pytest.mark.parametrize("seed", range(5))
def test_cores_agree_with_highs_where_shrinking_leaves_work(seed):
    random = np.random.default_rng(seed)
    rows = as_rows([random.choice(50, random.integers(2, 4), replace=False) for _ in range(130)]).compacted()[1]
    answer = in_a_thread(smallest_hitting_set, rows, np.ones(rows.edges.max() + 1, bool), lambda _: True)
    found = smallest_by_cores(rows, lambda _: True)
    assert len(found) == answer.bound and all(found & row for row in as_sets(rows))


@pytest.mark.slow
def test_a_second_opinion_closes_the_gap_from_any_rows():
    problem = Problem(generate("complete", size=7, max_weight=50).graph, "increase")
    lane = lane_of(problem)
    lane.board.hard_rows = missed_rows(lane, problem.graph.mask(), lane.workload.heavy[:1], 1)
    give_second_opinions(lane)
    assert lane.bound == lane.size == optimum(problem)
    assert not lane.board.awaits_opinion  # Or the lane that looks for covers would go on pausing.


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


def test_a_spare_lane_improves_the_result_but_never_ends_a_run():
    spare, main = Entry(1, (1, 2), np.array([True, False])), Entry(1, (9, 0), np.array([False, True]))
    board = Scoreboard(np.ones(2, bool), 1)
    board.offer(spare)
    assert board.best is spare and not board.settled_before((10**9, 0))
    board.offer(main)
    assert board.best is main and board.settled_before((0, 2)) and not board.settled_before((0, 1))
