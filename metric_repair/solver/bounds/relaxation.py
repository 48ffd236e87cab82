"""The linear relaxation, solved by a first-order method that has a true bound at every step."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from metric_repair.core.compiled import Kernel
from metric_repair.core.types import Floats, Indices
from metric_repair.solver import work
from metric_repair.solver.bounds.cliques import Conflicts
from metric_repair.solver.bounds.mantel import BrokenSets
from metric_repair.solver.bounds.worst_triangles import worst_triangles
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Narrow, Rows
from metric_repair.solver.separation import LEAST_VIOLATION, TRIANGLES, uncovered_edges, violated_rows

_PLENTY = 0.2  # Of new rows, as a share of the pool.
_ENTRIES_WORTH_PRUNING = 30_000
_FEW_LEVELS, _LEVELS = 4, 10
_ROWS_BEYOND_HIGHS, _ROWS_WORTH_HASTE = 15_000, 70_000
_SETBACK, _MOST_DAMPING = 0.999, 27.0
_UNSETTLED = 1.01
_PATIENCE, _LEAST_GAIN, _LEAST_RELATIVE_GAIN = 3, 0.1, 1e-4


def dual_credits(rows: Rows, duals: Floats, edge_count: int) -> Floats:
    """Credits of edges whose sum is at most the size of any hitting set, also within each group of connected rows.

    This is weak duality, so it holds for any duals. Cutting them to multiples of 2**-24 makes every sum exact.
    """
    duals = np.floor(np.clip(np.nan_to_num(duals), 0.0, 1.0) * 2**24) / 2**24
    loads = np.bincount(rows.edges, np.repeat(duals, rows.lengths), edge_count)
    earned = np.bincount(rows.first_edges, duals * rows.needs, edge_count).astype(np.float64)
    return earned - np.maximum(loads - 1, 0.0)


def stronger_rows(lane: Lane) -> Callable[[Floats], Rows]:
    """A search for the rows that need several edges, and that given shares violate."""
    return (BrokenSets(lane) if lane.problem.freedom.falls else Conflicts(lane)).violated


class Relaxation:
    """Gives each edge a share between 0 and 1, so that every row has its need, and each row a dual."""

    def __init__(self, lane: Lane) -> None:
        self.rows = Rows()
        self.shares = np.zeros(lane.graph.edge_count)
        self.credits = np.zeros(lane.graph.edge_count)
        self._lane = lane
        self._duals = np.zeros(0)
        self._values = [0.0]
        self._last_found = 0
        self._damping = 1.0

    @property
    def stalled(self) -> bool:
        """Whether the last rounds have gained next to nothing."""
        unsettled = self.shares.sum() > _UNSETTLED * self._values[-1]  # The duals lag behind, and will catch up.
        patience = _PATIENCE * (3 if unsettled else 1)
        before, since = self._values[:-patience], self._values[-patience:]
        return bool(before) and max(since) < max(before) + max(_LEAST_GAIN, _LEAST_RELATIVE_GAIN * max(before))

    def advance(self, offered: Rows) -> None:
        """Drop rows that do not bind, add violated ones, iterate, and prove the bound."""
        lane = self._lane
        found = Rows.joined([offered.where(offered.slacks(self.shares) < -LEAST_VIOLATION), self._violated()])
        if lane.done():
            return
        kept = (self._duals > 0) | (len(self.rows.edges) < _ENTRIES_WORTH_PRUNING)
        if len(self.rows) < _ROWS_WORTH_HASTE:
            kept |= self.rows.slacks(self.shares) < 0.1
            self.rows = self.rows.where(kept).extended(found)
        else:  # A row that comes twice does no harm.
            self.rows = Rows.joined([self.rows.where(kept), found])
        self._duals = np.concatenate([self._duals[kept], np.zeros(len(self.rows) - kept.sum())])
        lane.work += work.RENEW_ENTRY * len(self.rows.edges) + work.SPREAD_SHARES * len(self.shares)
        if len(self.rows):
            self._iterate(self._passes(len(found) / len(self.rows)))
        self.credits = dual_credits(self.rows, self._duals, len(self.shares))
        self._values.append(float(self.credits.sum()))
        if self._values[-1] < _SETBACK * self._values[-2]:  # Among long rows that overlap, large moves swing.
            self._damping = min(3 * self._damping, _MOST_DAMPING)
        lane.prove_by_shares(self.rows, self._duals, self._values[-1])

    @cached_property
    def _stronger(self) -> Callable[[Floats], Rows]:
        return stronger_rows(self._lane)

    def _violated(self) -> Rows:
        """Triangles are the cheapest to find and the strongest, so the other rows wait until those run short."""
        lane, shares, pool = self._lane, self.shares, len(self.rows)
        per_edge = min(max(3, pool // max(1, 4 * self._last_found)), 20)
        # Then too few shares are whole to rule out heavy edges. A pool that HiGHS might take is better kept small.
        crowded = lane.workload.is_crowded(lane.bound) and pool > _ROWS_BEYOND_HIGHS
        heavy = lane.workload.heavy if crowded else uncovered_edges(lane, shares >= 1 - LEAST_VIOLATION)
        if crowded and (triangles := lane.workload.triangle_bits):
            found = worst_triangles(lane, triangles, shares)
        else:
            found = violated_rows(lane, shares, heavy, TRIANGLES, per_edge)
        if pool and (len(found) <= _PLENTY * pool or pool < _ROWS_WORTH_HASTE) and not lane.done():
            found = Rows.joined([found, self._stronger(shares)])
        if len(found) <= min(_PLENTY * pool, np.inf if crowded else len(heavy)) and not lane.done():
            levels = _FEW_LEVELS if crowded and self._last_found > _PLENTY * pool / 10 else _LEVELS
            found = Rows.joined([found, violated_rows(lane, shares, heavy, levels, per_edge)])
        self._last_found = len(found)
        return found

    def _passes(self, new: float) -> int:
        """Precision is wasted while the share of new rows is large, unless the bound has stopped rising."""
        rising = self._values[-1] >= max(self._values)
        return 8 if rising and new > 0.1 else 24 if rising and new > 0.01 else 80

    def _iterate(self, passes: int) -> None:
        lane, (edges, rows) = self._lane, self.rows.compacted()
        shares = self.shares[edges]
        at_once = 1 + 2 * work.BETWEEN_CHECKS // len(rows.edges)
        while passes > 0 and not lane.done():
            ascend.compiled()(
                rows.start, rows.edges, rows.needs, shares, self._duals, min(passes, at_once), self._damping
            )
            lane.work += min(passes, at_once) * len(rows.edges)
            passes -= at_once
        self.shares[:] = 0.0
        self.shares[edges] = shares


@Kernel
def ascend(
    start: Indices, edges: Narrow, needs: Indices, shares: Floats, duals: Floats, passes: int, damping: float
) -> None:
    """The proximal point method, with one pass of coordinate ascent on the duals for each of its steps.

    An edge wants its share, plus the damping times what its load exceeds one by. Each row in turn moves its dual until
    the wants of its edges meet its need. Then the shares go part of the way to the wants.
    """
    wanted, pace = np.zeros(len(shares)), 0.5 / damping
    for edge in range(len(shares)):
        wanted[edge] = shares[edge] - damping
    for row in range(len(duals)):
        for edge in edges[start[row] : start[row + 1]]:
            wanted[edge] += damping * duals[row]
    for _ in range(passes):
        for row in range(len(duals)):
            first, stop = np.uint64(start[row]), np.uint64(start[row + 1])
            shortfall = float(needs[row])
            for place in range(first, stop):
                shortfall -= min(1.0, max(0.0, wanted[edges[place]]))
            change = max(-duals[row], shortfall / (damping * (stop - first)))
            duals[row] += change
            for place in range(first, stop):
                wanted[edges[place]] += damping * change
        for edge in range(len(shares)):
            move = pace * (min(1.0, max(0.0, wanted[edge])) - shares[edge])
            wanted[edge] += move
            shares[edge] += move
