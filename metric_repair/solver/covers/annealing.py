"""Covers for graphs in which a large share of all edges must change.

At first an edge may leave the cover even if several must replace it, and then ever less so. That finds the edges that
most others agree with. Tables go through this with their triangles alone, which is far quicker.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from metric_repair.core.quick_covers import quick_cover
from metric_repair.core.types import Mask
from metric_repair.solver.covers.chance import NO_ROOM, rooms_at
from metric_repair.solver.covers.rebuilding import Rebuilder
from metric_repair.solver.covers.shaking import Shaker
from metric_repair.solver.covers.stars import Stars
from metric_repair.solver.lane import Lane
from metric_repair.solver.separation import uncovered_edges, violated_rows
from metric_repair.solver.workload import Workload

_MOST_VERTICES = 1_500  # For the tables of `Stars`.
_TABLE_DENSITY, _SHARE_IF_SPARSE = 0.125, 0.2

_HEATS = (*np.linspace(0.95, 0.3, 14), *np.geomspace(0.25, 0.002, 16))
_FIRST_SWEEPS = 3  # At each heat.
_LEVELS, _MOST_CYCLES_OF_THE_INNOCENT = 3, 8
_HOTTEST_TURN, _COLDEST_TURN, _MOST_TURNS = 0.3, 0.001, 12
_FIRST_PATIENCE, _WORTHWHILE_GAIN = 4, 0.0004  # So many sweeps must take this share off the cover.
_CHECKS_BETWEEN_OFFERS = 5
_MISLEADING = 1.05


def suits_annealing(workload: Workload, size: int) -> bool:
    """Given about how large a cover must be. In a sparse graph, swaps do better until that is very large."""
    graph = workload.problem.graph
    is_table = graph.edge_count >= _TABLE_DENSITY * graph.vertex_count**2
    crowded = workload.is_crowded(size) if is_table else size >= _SHARE_IF_SPARSE * graph.edge_count
    return crowded and graph.vertex_count <= _MOST_VERTICES


def anneal(lane: Lane, first_round: int = 0) -> Iterator[bool]:
    """Start afresh again and again, each time more slowly. Pauses often, and says whether it has had its say yet."""
    triangles, tried_greedy = lane.workload.triangle_bits, False
    for number in count(first_round):
        has_offered, patience, hoped_for = number > first_round, _FIRST_PATIENCE * 2**number, 0
        if triangles:
            shaker = Shaker(lane, triangles)
            for heat in _HEATS:
                shaker.shake(rooms_at(heat), _FIRST_SWEEPS * 3**number)
                yield has_offered
            shaker.shake(NO_ROOM, 1)
            hoped_for = int(shaker.support.sum())
            if hoped_for < lane.size and (start := _completed(lane, shaker.support)).sum() > hoped_for:
                yield from _polish(lane, start, patience, has_offered)
        if lane.size > _MISLEADING * hoped_for and not lane.done():  # Longer cycles matter as much as triangles.
            start = lane.cover if tried_greedy else Rebuilder(lane).rebuild(lane.problem.unlocked, lane.graph.mask())
            tried_greedy = True
            yield from _polish(lane, start, patience, has_offered)
        yield True


def _completed(lane: Lane, support: Mask) -> Mask:
    """A cover that holds the support. One short edge can be to blame for many heavy ones, and goes in first."""
    uncovered = uncovered_edges(lane, support)
    cover = quick_cover(lane.problem, support, uncovered)
    if len(rows := violated_rows(lane, support.astype(float), uncovered, _LEVELS, 1)):
        blamed = np.bincount(rows.edges, minlength=len(support)) > _MOST_CYCLES_OF_THE_INNOCENT
        cover = min(cover, _verified(lane, support | blamed), key=np.count_nonzero)
    lane.offer(cover)
    return cover


def _polish(lane: Lane, start: Mask, patience: int, has_offered: bool) -> Iterator[bool]:
    if lane.done():
        return
    graph, stars = lane.graph, Stars(lane, start)
    # A visit to a vertex has a fixed cost, which a small star must spread over more turns.
    turns = np.clip(graph.vertex_count**2 // (8 * graph.edge_count), 2, _MOST_TURNS)
    rooms = np.array([*map(rooms_at, np.geomspace(_HOTTEST_TURN, _COLDEST_TURN, turns + 2)[1:-1]), NO_ROOM])
    sizes, offered_at = [int(start.sum())], -np.inf
    while len(sizes) <= patience or sizes[-1 - patience] - sizes[-1] > _WORTHWHILE_GAIN * sizes[-1]:
        stars.sweep(rooms)
        sizes.append(min(sizes[-1], int(stars.cover.sum())))
        if sizes[-1] < sizes[-2]:
            start = stars.cover
        if sizes[-1] < lane.size and lane.work >= offered_at + _CHECKS_BETWEEN_OFFERS * lane.check_work:
            lane.offer(_verified(lane, start))
            offered_at = lane.work
        yield has_offered or len(sizes) > _FIRST_PATIENCE
    if sizes[-1] < lane.size:
        lane.offer(_verified(lane, start))


def _verified(lane: Lane, support: Mask) -> Mask:
    return quick_cover(lane.problem, support, uncovered_edges(lane, support))
