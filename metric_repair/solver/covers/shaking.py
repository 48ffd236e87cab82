"""The quick move of the annealing, which knows only triangles: an edge leaves the support, and its rivals enter."""

import numpy as np

from metric_repair.core.compiled import Kernel, inner_subroutine
from metric_repair.core.types import Indices, Mask
from metric_repair.solver import work
from metric_repair.solver.covers.chance import ROOM_BITS, next_random
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Narrow
from metric_repair.solver.triangle_bits import ONE, TriangleBits, Words, count_bits

_EDGES_PER_WORK, _TRY_WORK, _FLIP_WORK = 4, 8, 12


class Shaker:
    """``support`` meets every broken triangle. It starts as all the edges that may change."""

    def __init__(self, lane: Lane, triangles: TriangleBits) -> None:
        self.support = lane.problem.unlocked.copy()
        self._lane, self._triangles = lane, triangles
        self._kept = triangles.as_stars(~self.support)
        self._may_leave = self.support.copy()
        if lane.problem.locked:  # Else no edge is the only one that can mend a triangle.
            for role in range(triangles.thirds.shape[1]):
                one, other = triangles.stars[:, role].T
                self._may_leave &= ~(triangles.thirds[:, role] & self._kept[one] & self._kept[other]).any(axis=1)
        self._waiting = np.zeros(len(self.support) + 1, np.uint32)

    def shake(self, rooms: Indices, sweeps: int) -> None:
        """Go through the support so many times. Each edge draws from ``rooms`` how many may replace it."""
        lane = self._lane
        state = self._triangles, self.support, self._kept, self._may_leave, lane.problem.unlocked, self._waiting
        at_once = 1 + work.BETWEEN_CHECKS // (_TRY_WORK * len(self.support))
        while sweeps > 0 and not lane.done():
            lane.work += _sweep.compiled()(*state, rooms, min(sweeps, at_once), int(lane.random.integers(2**32)))
            sweeps -= at_once


@Kernel
def _sweep(
    triangles: TriangleBits,
    support: Mask,
    kept: Words,
    may_leave: Mask,
    unlocked: Mask,
    waiting: Narrow,
    rooms: Indices,
    sweeps: int,
    random: int,
) -> int:
    thirds, stars, edge_at = triangles.thirds, triangles.stars, triangles.edge_at
    spent = 0
    for _ in range(sweeps):
        count = 0
        for edge in range(len(support)):
            waiting[count] = edge
            count += support[edge] & may_leave[edge]
        spent += len(support) // _EDGES_PER_WORK + _TRY_WORK * count
        for edge in waiting[:count]:
            random = next_random(random)
            if _has_more_rivals(triangles, kept, edge, rooms[random >> (32 - ROOM_BITS)]):
                continue
            for role in range(thirds.shape[1]):
                one, other = stars[edge, role, 0], stars[edge, role, 1]
                for place in range(kept.shape[1]):
                    left = thirds[edge, role, place] & kept[one, place] & kept[other, place]
                    while left:
                        third, random = 64 * place + count_bits(~left & (left - ONE)), next_random(random)
                        rival, second = edge_at[one, third], edge_at[other, third]
                        if second >= 0 and unlocked[second] and (random >> 31 or not unlocked[rival]):
                            rival = second
                        spent += _flip(triangles, support, kept, rival)
                        left &= left - ONE
            spent += _flip(triangles, support, kept, edge)
    return spent


@inner_subroutine
def _has_more_rivals(triangles: TriangleBits, kept: Words, edge: int, room: int) -> bool:
    for role in range(triangles.thirds.shape[1]):
        one, other = triangles.stars[edge, role, 0], triangles.stars[edge, role, 1]
        for place in range(kept.shape[1]):
            room -= count_bits(triangles.thirds[edge, role, place] & kept[one, place] & kept[other, place])
            if room < 0:
                return True
    return False


@inner_subroutine
def _flip(triangles: TriangleBits, support: Mask, kept: Words, edge: int) -> int:
    support[edge] = not support[edge]
    for end in range(2):
        star, place = triangles.ends[edge, end, 0], triangles.ends[edge, end, 1]
        kept[star, place >> 6] ^= ONE << np.uint64(place & 63)
    return _FLIP_WORK
