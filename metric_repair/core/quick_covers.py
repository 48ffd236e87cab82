"""Covers that cost almost nothing to find."""

from collections import Counter

import numpy as np
from numpy.typing import ArrayLike, NDArray

from metric_repair.core.budget import Budget
from metric_repair.core.cycles import worst_cycles
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.core.verifier import verify_support

_GRACE_SECONDS = 0.15
_CYCLES_A_ROUND = 1000
_FEW_PER_VERTEX = 20


def completed_cover(problem: Problem, support: Mask) -> Mask:
    """A cover that contains the support: chosen with some care for a moment, then all at once."""
    grace = Budget(_GRACE_SECONDS)
    cover = support.copy()
    while len(uncovered := verify_support(problem, cover).uncovered):
        if not problem.freedom.rises or grace.expired():
            return quick_cover(problem, cover, uncovered)
        cycles = [problem.menders(cycle) for cycle in worst_cycles(problem, uncovered[:_CYCLES_A_ROUND], cover)]
        load = Counter(edge for edges in cycles for edge in edges)
        for edges in cycles:
            if not cover[list(edges)].any():
                cover[max(edges, key=load.__getitem__)] = True
    return cover


def quick_cover(problem: Problem, support: Mask, uncovered: Indices) -> Mask:
    """A cover that holds the support, given the heavy edges of the cycles that it misses. The locks must allow one."""
    graph, falls = problem.graph, problem.may_fall[uncovered]
    cover, stuck = support | graph.mask(uncovered[falls]), uncovered[~falls]
    if not len(stuck):
        return cover
    u, v, limits = graph.u[stuck], graph.v[stuck], problem.limits[stuck]
    if problem.locked:
        # The first unlocked edge of a detour begins where locked edges lead from its start.
        places = connected_groups(graph.vertex_count, graph.u[~problem.unlocked], graph.v[~problem.unlocked])
        reach = _largest_at(graph, places[u], limits)[places]
        return cover | (_shorter(graph, reach, np.zeros_like(reach)) & problem.may_rise)
    # The first or the last edge of a detour is shorter than half its limit.
    options = [cover | _shorter(graph, _largest_at(graph, u, limits / 2), _largest_at(graph, v, limits / 2))]
    if len(stuck) <= _FEW_PER_VERTEX * graph.vertex_count:
        # Or cut off one end, which pays if many heavy edges share it.
        at_u = _shared_ends(u, v, graph.vertex_count) == u
        reaches = _largest_at(graph, u[at_u], limits[at_u]), _largest_at(graph, v[~at_u], limits[~at_u])
        options.append(cover | _shorter(graph, *reaches))
    return min(options, key=np.count_nonzero)


def connected_groups(count: int, firsts: ArrayLike, seconds: NDArray[np.integer]) -> Indices:
    """Number ``count`` things so that those that the pairs link have the same number."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(seconds), np.bool_), (firsts, seconds)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(np.int64)


def _largest_at(graph: Graph, vertices: Indices, lengths: Floats) -> Floats:
    largest = np.zeros(graph.vertex_count)
    np.maximum.at(largest, vertices, lengths)
    return largest


def _shorter(graph: Graph, leaving: Floats, entering: Floats) -> Mask:
    """The edges that leave or enter some vertex, and are shorter than that vertex's figure for it."""
    if not graph.directed:
        leaving = entering = np.maximum(leaving, entering)
    return graph.units < np.maximum(leaving[graph.u], entering[graph.v])


def _shared_ends(u: Indices, v: Indices, count: int) -> Indices:
    """One end of each edge, with few vertices among them: a vertex less busy than its neighbours is spared."""
    taken, tie_break = np.zeros(count, np.bool_), np.random.default_rng(0).random(count)
    first, second = u, v
    while len(first):
        load = np.bincount(np.concatenate([first, second]), minlength=count) + tie_break
        busier = np.where(load[first] > load[second], first, second)
        spared = np.ones(count, np.bool_)
        spared[busier] = False
        taken[busier[spared[first + second - busier]]] = True
        left = ~taken[first] & ~taken[second]
        first, second = first[left], second[left]
    return np.where(taken[u], u, v)
