"""Projects the weights onto the cycles that matter, one at a time, and proves a bound from their duals."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from metric_repair.core.compiled import Kernel
from metric_repair.core.problem import Problem
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.diagnosis.nearest.norms import Norm
from metric_repair.diagnosis.nearest.violations import Cycles, Places

_SWEEPS = 20
_OVERSHOOT = 1.7  # Anything below 2 converges, and going beyond a tie converges sooner.
_L1_RESTARTS = 2
_ZONE_IN_CHANGES = 5  # A narrower dead zone favours the metric, and a wider one the bound.
_NEARLY_TIGHT = 0.025  # Of the dead zone.
_ROUNDING = 1e-10  # More than the sums of the bound can lose, relatively.


class _Active(NamedTuple):
    """The cycles that are being watched."""

    start: Places
    edges: Places
    deficits: Floats  # Under the original weights.
    keys: Indices  # A hash of the edges, by which a cycle is known again.
    duals: Floats

    @classmethod
    def with_room(cls, cycles: int, edges: int) -> "_Active":
        places = np.zeros(cycles + 1, np.uint32), np.empty(edges, np.uint32)
        return cls(*places, np.empty(cycles), np.empty(cycles, np.int64), np.empty(cycles))

    def first(self, count: int) -> "_Active":
        start, edges, deficits, keys, duals = self
        return _Active(start[: count + 1], edges[: start[count]], deficits[:count], keys[:count], duals[:count])


class Ascent:
    """Each cycle has a dual, with which it pushes its heavy edge down and its light edges up.

    For L2 an edge changes by the sum of the pushes on it: this is Hildreth's method, as in triangle fixing. For L1 it
    changes only by what exceeds a dead zone. That minimises the L1 change plus a pull towards the previous answer, and
    repeating it converges to the L1 optimum (the proximal point method).
    """

    def __init__(self, problem: Problem, norm: Norm, typical_change: float) -> None:
        self._problem, self._norm = problem, norm
        self.changes = np.zeros(problem.graph.edge_count)
        self._pushes = np.zeros(problem.graph.edge_count)
        self._marks = np.random.default_rng(0).integers(2**40, size=problem.graph.edge_count)
        self._zone = _ZONE_IN_CHANGES * typical_change if norm.order == 1 else 0.0
        self._active = _Active.with_room(0, 0)

    @property
    def weights(self) -> Floats:
        return self._problem.graph.weights + self.changes

    def take(self, offered: Cycles) -> int:
        """Forget the cycles that push no more, and add the new broken ones. Returns their number."""
        old, most = self._active, len(self._active.duals) + len(offered.start)
        new = _Active.with_room(most, len(old.edges) + len(offered.edges))
        holders = np.full(2 << most.bit_length(), -1, np.int32)
        by_edge = (self._problem.graph.weights, self.changes, self._marks)
        renew = _renew.for_size(len(self.changes))
        kept, count = renew(old, offered, new, holders, by_edge, _NEARLY_TIGHT * self._zone)
        self._active = new.first(count)
        return count - kept

    def advance(self) -> None:
        active, zone, unlocked, size = self._active, self._zone, self._problem.unlocked, len(self.changes)
        if zone or self._problem.locked or len(active.edges) > 3 * len(active.duals):
            for _ in range(_L1_RESTARTS if zone else 1):
                pushes = self._pushes + (self.changes if zone else 0.0)
                _sweep.for_size(size)(active, pushes, unlocked, zone)
                self._pushes = _add_pushes.for_size(size)(active, size) * unlocked
                self.changes = pushes - np.clip(pushes, -zone, zone)
        else:
            _sweep_triangles.for_size(size)(active.edges.reshape(-1, 3), active.duals, self.weights)
            self._pushes = self.changes = _add_pushes.for_size(size)(active, size)

    def lower_bound(self) -> float:
        """Any change that gives a metric takes at least its deficit off each cycle. Weigh those by the duals and add:
        the sum of dual × deficit is at most pushes · change, and by Hölder's inequality that is at most the dual norm
        of the pushes times the norm of the change. This holds for any duals of zero or more.
        """
        pressure = self._norm.dual_of(self._pushes)
        gain = float((self._active.duals / pressure * self._active.deficits).sum()) if pressure else 0.0
        return max(0.0, gain * (1 - _ROUNDING))


@Kernel
def _renew(
    old: _Active,
    offered: Cycles,
    new: _Active,
    holders: NDArray[np.int32],
    by_edge: tuple[Floats, Floats, Indices],
    margin: float,
) -> tuple[int, int]:
    """Copy the old cycles that push or are within the margin of broken, then the offered ones that are broken.

    ``holders`` is an empty hash table, which keeps out doubles. Returns how many were old, and how many there are.
    """
    old_start, old_edges, old_deficits, old_keys, old_duals = old
    start, edges, deficits, keys, duals = new
    weights, changes, marks = by_edge
    kept = count = 0
    for is_old in (True, False):
        their_start, their_edges = (old_start, old_edges) if is_old else (offered.start, offered.edges)
        kept = count
        for cycle in range(len(their_start) - 1):
            first, stop = np.int64(their_start[cycle]), np.int64(their_start[cycle + 1])
            if is_old and old_duals[cycle] > 0:
                deficit, key = old_deficits[cycle], old_keys[cycle]
            else:
                heavy = their_edges[first]
                deficit, change, key = weights[heavy], changes[heavy], -marks[heavy]
                for place in range(first + 1, stop):
                    edge = their_edges[place]
                    deficit, change, key = deficit - weights[edge], change - changes[edge], key + marks[edge]
                if deficit + change <= -margin * is_old:
                    continue
            slot = key & (len(holders) - 1)
            while holders[slot] >= 0 and keys[holders[slot]] != key:
                slot = (slot + 1) & (len(holders) - 1)
            if holders[slot] < 0:
                holders[slot], keys[count], deficits[count] = count, key, deficit
                duals[count] = old_duals[cycle] if is_old else 0.0
                end = start[count]
                for place in range(first, stop):
                    edges[end] = their_edges[place]
                    end += 1
                count += 1
                start[count] = end
    return kept, count


@Kernel
def _sweep(active: _Active, pushes: Floats, unlocked: Mask, zone: float) -> None:
    """Raise the dual of each broken cycle, and lower that of each slack one, but not below zero."""
    start, edges, deficits, _, duals = active
    for _ in range(_SWEEPS):
        for cycle in range(len(duals)):
            first, stop = start[cycle], start[cycle + 1]
            deficit, free, sign = deficits[cycle], 0, 1.0
            for place in range(first, stop):
                push = pushes[edges[place]]
                deficit += sign * (push - min(zone, max(-zone, push)))
                free, sign = free + int(unlocked[edges[place]]), -1.0
            step = max(deficit * (_OVERSHOOT / free), -duals[cycle]) if free else 0.0
            if step:
                duals[cycle] += step
                push = -step
                for place in range(first, stop):
                    pushes[edges[place]] += push * unlocked[edges[place]]
                    push = step


@Kernel
def _sweep_triangles(triangles: Places, duals: Floats, weights: Floats) -> None:
    """`_sweep` for the commonest case, at several times the speed: L2, no locks, and no longer cycle."""
    for _ in range(_SWEEPS):
        for cycle in range(len(duals)):
            heavy, one, other = triangles[cycle, 0], triangles[cycle, 1], triangles[cycle, 2]
            step = max((weights[heavy] - weights[one] - weights[other]) * (_OVERSHOOT / 3), -duals[cycle])
            duals[cycle] += step
            weights[heavy] -= step
            weights[one] += step
            weights[other] += step


@Kernel
def _add_pushes(active: _Active, edge_count: int) -> Floats:
    """Afresh from the duals, so that the bound does not rest on what many small steps have added up to."""
    start, edges, _, _, duals = active
    pushes = np.zeros(edge_count)
    for cycle in range(len(duals)):
        push = -duals[cycle]
        for place in range(start[cycle], start[cycle + 1]):
            pushes[edges[place]] += push
            push = duals[cycle]
    return pushes
