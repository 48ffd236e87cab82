"""The parts for noisy tables, against brute force."""

from itertools import combinations, islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metric_repair.core.problem import Problem
from metric_repair.core.verifier import verify_support
from metric_repair.instances.generators import generate
from metric_repair.solver.bounds.worst_triangles import worst_triangles
from metric_repair.solver.covers.annealing import anneal
from metric_repair.solver.covers.chance import NO_ROOM, rooms_at
from metric_repair.solver.covers.shaking import Shaker
from metric_repair.solver.covers.stars import Stars
from metric_repair.solver.separation import LEAST_VIOLATION
from tests import reference
from tests.solver.lanes import as_sets, hard_problems, is_cover, lane_of, optimum


def triangle_rows(problem):
    cycles = [cycle for cycle in reference.broken_cycles(problem.graph, problem.noise) if len(cycle.light) == 2]
    return {(c.light | {c.heavy} if problem.mode == "general" else c.light) - problem.locked for c in cycles}


def noisy_problem(mode, directed, density, noise):
    """More vertices than fit one word of bits, with a few locks."""
    graph, random = generate("gnp", size=70, density=density, max_weight=99).graph, np.random.default_rng(0)
    if directed:
        weights = random.integers(1, 99, 2 * graph.edge_count)
        graph = type(graph)(graph.labels, [*graph.u, *graph.v], [*graph.v, *graph.u], weights, directed=True)
    return Problem(graph, mode, noise=noise, locked=frozenset(np.flatnonzero(graph.weights == 50).tolist()))


@given(hard_problems)
def test_shaking_meets_every_broken_triangle_with_no_edge_to_spare(problem):
    lane, rows = lane_of(problem), triangle_rows(problem)
    shaker = Shaker(lane, lane.workload.triangle_bits)
    for rooms in (rooms_at(0.9), rooms_at(0.1), NO_ROOM):
        shaker.shake(rooms, 2)
        support = set(np.flatnonzero(shaker.support).tolist())
        assert all(row & support for row in rows) and support.isdisjoint(problem.locked)
    assert all(any(row & support == {edge} for row in rows) for edge in support)


@given(hard_problems, st.integers(0, 99))
def test_the_worst_triangles_are_true_rows_and_violated(problem, seed):
    lane, rows = lane_of(problem), triangle_rows(problem)
    shares = np.random.default_rng(seed).uniform(0, 0.6, problem.graph.edge_count) * problem.unlocked
    found = worst_triangles(lane, lane.workload.triangle_bits, shares)
    for members, need in zip(as_sets(found), found.needs, strict=True):
        assert shares[list(members)].sum() < need
        for support in combinations(members, need - 1):  # Too few, even if all other edges change.
            assert any(row <= members - set(support) for row in rows)
    if problem.mode == "general":
        assert len(found) or all(shares[list(row)].sum() > 1 - 3 * LEAST_VIOLATION for row in rows)


@pytest.mark.parametrize("noise", [0, 0.05])
@pytest.mark.parametrize("density", [0.1, 1])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("mode", ["general", "increase"])
def test_stars_keep_a_cover_and_leave_no_edge_to_spare(mode, directed, density, noise):
    problem = noisy_problem(mode, directed, density, noise)
    lane = lane_of(problem)
    stars = Stars(lane, lane.cover)
    for heat in (0.8, 0.3, 0.01):
        stars.sweep(np.array([rooms_at(heat)]))
        assert verify_support(problem, stars.cover).ok and not (stars.cover & ~problem.unlocked).any()
    stars = Stars(lane, stars.cover)  # Without the traces of edges that have left.
    stars.sweep(np.array([NO_ROOM]))
    for edge in np.flatnonzero(stars.cover)[:: stars.cover.sum() // 20 + 1]:
        assert not verify_support(problem, stars.cover & ~problem.graph.mask([edge])).ok


@settings(max_examples=40)
@given(hard_problems)
def test_annealing_reaches_the_optimum(problem):
    lane, best = lane_of(problem), optimum(problem)
    lane.prove(best)
    for _ in islice(anneal(lane), 150):
        if lane.size == best:
            break
    assert lane.size == best and is_cover(problem, lane.cover)
