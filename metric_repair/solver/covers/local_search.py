"""The search for small covers: hit the known cycles, look for missed ones, and repeat."""

import numpy as np

from metric_repair.core.quick_covers import quick_cover
from metric_repair.core.types import Mask
from metric_repair.solver import work
from metric_repair.solver.covers.rebuilding import Rebuilder
from metric_repair.solver.covers.swaps import WeightedRows, swap_search
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.separation import missed_rows, uncovered_edges

_LEAST_EFFORT = 1_000_000
_MOST_EFFORT = 40_000_000
_MOST_ENTRIES = 1_500_000
_ROWS_PER_EDGE = 4


class CoverSearch:
    """``candidate`` hits all of ``rows``, and is a cover once it misses no other cycle."""

    def __init__(self, lane: Lane) -> None:
        self.rows = Rows()
        self.candidate = lane.graph.mask()
        self._lane = lane
        self._walker = lane.graph.mask()  # Where the swaps stand.
        self._weights = np.zeros(0, np.int64)
        self._effort = _LEAST_EFFORT
        self._rebuilder = Rebuilder(lane)

    def restart(self, support: Mask, rows: Rows) -> None:
        """Go on from a support that came from elsewhere, along with the rows that shaped it."""
        self._learn(rows.where(rows.needs == 1))
        self._walker = support.copy()
        self._swap(0)

    def advance(self, *, may_rebuild: bool = True) -> bool:
        """Test the candidate and find the next one. Returns whether it was a cover."""
        lane, started = self._lane, self._lane.work
        uncovered = uncovered_edges(lane, self.candidate)
        completed = quick_cover(lane.problem, self.candidate, uncovered)
        lane.offer(completed)
        if not len(uncovered):
            self._rebuilder.postpone()
            self._effort = min(_MOST_EFFORT, int(1.5 * self._effort))
            self._swap(self._effort)
            return True
        missed = missed_rows(lane, self.candidate, uncovered, _ROWS_PER_EDGE)
        if lane.done():
            return False
        self._learn(missed)
        effort = min(_MOST_EFFORT, max(_LEAST_EFFORT, (lane.work - started) // 4))
        if completed.sum() > 1.02 * self.candidate.sum() and may_rebuild:
            self._rebuilder.rebuild_if_due(self.candidate, completed)
        self._walker = self.candidate.copy()
        self._swap(effort)
        return False

    def _learn(self, rows: Rows) -> None:
        if len(self.rows.edges) > _MOST_ENTRIES:
            # A row that is hit many times over is the least likely to matter again.
            ease = self.rows.slacks(self.candidate) + self._lane.random.random(len(self.rows))
            kept = ease <= np.quantile(ease, 0.7)
            self.rows, self._weights = self.rows.where(kept), self._weights[kept]
        self.rows = self.rows.extended(rows)
        self._weights = np.concatenate([self._weights, np.ones(len(self.rows) - len(self._weights), np.int64)])
        self._lane.work += work.KEEP_ROW * len(self.rows) + work.LEARN_ENTRY * len(rows.edges)

    def _swap(self, effort: int) -> None:
        lane, rows = self._lane, self.rows
        if not lane.done():
            state = (WeightedRows(rows.start, rows.edges, self._weights), self._walker, self.candidate)
            lane.work += swap_search.compiled()(*state, lane.bound, effort, int(lane.random.integers(2**32)))
