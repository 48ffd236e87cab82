"""The linear relaxation, solved by a first-order method that has a true bound at every step."""

from collections.abc import Callable

import numpy as np

from metric_repair.core.compiled import Kernel
from metric_repair.core.types import Floats, Indices
from metric_repair.solver import work
from metric_repair.solver.bounds.cliques import Conflicts
from metric_repair.solver.bounds.mantel import BrokenSets
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Narrow, Rows
from metric_repair.solver.separation import LEAST_VIOLATION, TRIANGLES, uncovered_edges, violated_rows

_STEPS_BETWEEN_RESTARTS = 80
_MOST_WORK_BETWEEN_RESTARTS = 30_000_000
_ENTRIES_WORTH_PRUNING = 30_000
_LEVELS = 10
_PATIENCE = 3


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
        self._stronger = stronger_rows(lane)
        self._duals = np.zeros(0)
        self._balance = 1.5  # Of the steps of shares against those of duals.
        self._values = [0.0]
        self._last_found = 0

    @property
    def stalled(self) -> bool:
        """Whether the last rounds have gained next to nothing."""
        values = self._values
        return len(values) > _PATIENCE and max(values[-_PATIENCE:]) < max(values[:-_PATIENCE]) + 0.1

    def advance(self, offered: Rows) -> None:
        """Drop rows that do not bind, add violated ones, iterate, and prove the bound."""
        lane = self._lane
        found = Rows.joined([offered.where(offered.slacks(self.shares) < -LEAST_VIOLATION), self._violated()])
        if lane.done():
            return
        kept = (
            (self._duals > 0) | (self.rows.slacks(self.shares) < 0.1) | (len(self.rows.edges) < _ENTRIES_WORTH_PRUNING)
        )
        self.rows = self.rows.where(kept).extended(found)
        self._duals = np.concatenate([self._duals[kept], np.zeros(len(self.rows) - kept.sum())])
        lane.work += work.RENEW_ENTRY * len(self.rows.edges) + work.SPREAD_SHARES * len(self.shares)
        if len(self.rows):
            self._iterate(1 if len(found) > 0.1 * len(self.rows) else 2 if len(found) > 0.01 * len(self.rows) else 4)
        self.credits = dual_credits(self.rows, self._duals, len(self.shares))
        self._values.append(float(self.credits.sum()))
        lane.prove_by_shares(self.rows, self._duals, self._values[-1])

    def _violated(self) -> Rows:
        lane, shares = self._lane, self.shares
        heavy = uncovered_edges(lane, shares >= 1 - LEAST_VIOLATION)
        per_edge = min(max(3, len(self.rows) // max(1, 4 * self._last_found)), 20)
        found = violated_rows(lane, shares, heavy, TRIANGLES, per_edge)
        if len(self.rows) and not lane.done():
            found = Rows.joined([found, self._stronger(shares)])
        if len(found) <= min(0.2 * len(self.rows), len(heavy)):
            found = Rows.joined([found, violated_rows(lane, shares, heavy, _LEVELS, per_edge)])
        self._last_found = len(found)
        return found

    def _iterate(self, restarts: int) -> None:
        lane, duals = self._lane, self._duals
        edges, rows = self.rows.compacted()
        shares, counts, lengths = self.shares[edges], np.bincount(rows.edges), rows.lengths
        steps = int(np.clip(_MOST_WORK_BETWEEN_RESTARTS // len(rows.edges), 5, _STEPS_BETWEEN_RESTARTS))
        for _ in range(restarts):
            if lane.done():
                break
            old_shares, old_duals = shares.copy(), duals.copy()
            sizes = (self._balance / counts, 1 / (self._balance * lengths))
            primal_dual.compiled()(rows.start, rows.edges, rows.needs, *sizes, shares, duals, steps)
            lane.work += steps * len(rows.edges)
            moved = np.sum(counts * (shares - old_shares) ** 2), np.sum(lengths * (duals - old_duals) ** 2)
            if min(moved) > 1e-9:
                self._balance = float(np.clip(self._balance**0.7 * (moved[0] / moved[1]) ** 0.15, 0.3, 10))
        self.shares[:] = 0.0
        self.shares[edges] = shares


@Kernel
def primal_dual(
    start: Indices,
    edges: Narrow,
    needs: Indices,
    edge_step: Floats,
    row_step: Floats,
    shares: Floats,
    duals: Floats,
    steps: int,
) -> None:
    """Primal-dual hybrid gradient steps, reflected and anchored at the starting point (Halpern's iteration)."""
    x, y = shares.copy(), duals.copy()
    ahead, loads = np.zeros(len(x)), np.zeros(len(x))
    for row in range(len(y)):
        for edge in edges[start[row] : start[row + 1]]:
            loads[edge] += y[row]
    for step in range(steps):
        pull, last = 1 / (step + 2), step == steps - 1
        for edge in range(len(x)):
            share = min(1.0, max(0.0, x[edge] + edge_step[edge] * (loads[edge] - 1)))
            ahead[edge] = 2 * share - x[edge]
            x[edge] = (1 - pull) * ahead[edge] + pull * shares[edge]
            loads[edge] = 0.0
            if last:
                shares[edge] = share
        for row in range(len(y)):
            first, stop = np.uint64(start[row]), np.uint64(start[row + 1])
            shortfall = float(needs[row])
            for place in range(first, stop):
                shortfall -= ahead[edges[place]]
            dual = max(0.0, y[row] + row_step[row] * shortfall)
            y[row] = anchored = (1 - pull) * (2 * dual - y[row]) + pull * duals[row]
            if last:
                duals[row] = dual
            if anchored != 0.0:
                for place in range(first, stop):
                    loads[edges[place]] += anchored
