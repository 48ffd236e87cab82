"""Closes the gap that the relaxation leaves, one group of connected rows at a time."""

from collections.abc import Iterator

import numpy as np

from metric_repair.core.quick_covers import connected_groups
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.solver import work
from metric_repair.solver.bounds.integer import Answer, smallest_hitting_set
from metric_repair.solver.bounds.worker import solve_apart
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows

_SMALL_MODEL_ENTRIES = 4_000  # Up to here HiGHS notices a stop soon enough.
_WORK_PER_SQUARED_GAP = 1_000_000
_WIDEST_GAP_FOR_CORES = 30


class ExactSearch:
    """``support`` hits all of ``rows``. In each group of rows, its credits add up to a bound."""

    def __init__(self, lane: Lane) -> None:
        self.rows = Rows()
        self.support = lane.cover.copy()
        self._lane = lane
        self._credits = np.zeros(lane.graph.edge_count)

    def advance(self, rows: Rows, credits: Floats) -> bool:
        """Solve the groups that are within reach. The credits must rest on these rows. Returns whether any was."""
        lane = self._lane
        self.rows = self.rows.extended(rows)
        firsts = np.repeat(self.rows.first_edges, self.rows.lengths)
        group = connected_groups(lane.graph.edge_count, firsts, self.rows.edges)
        row_group = group[self.rows.first_edges]
        lane.work += work.GROUP_ENTRY * (len(self.rows.edges) + len(group))

        stale = np.bincount(group, self.support) > np.bincount(group, lane.cover)
        stale[row_group[self.rows.slacks(self.support) < 0]] = True
        self.support = np.where(stale[group], lane.cover, self.support) & lane.graph.mask(self.rows.edges)
        bounds = np.ceil(np.maximum(np.bincount(group, credits), np.bincount(group, self._credits)))
        lane.prove(int(bounds.sum()))

        # A wide gap would take HiGHS ages, so the other searches get their time first.
        gaps = np.bincount(group, self.support) - bounds
        lane.board.hard_rows = self.rows if 0 < gaps.max() <= _WIDEST_GAP_FOR_CORES else None
        due = np.flatnonzero((gaps > 0) & (gaps**2 * _WORK_PER_SQUARED_GAP <= lane.work))
        for batch in _batches(due, np.bincount(group[self.rows.edges])):
            edges, model = self.rows.where(np.isin(row_group, batch)).compacted()
            elsewhere = int(bounds.sum() - bounds[batch].sum())
            answer = self._solve(model, self.support[edges], elsewhere)
            self.support[edges] = answer.chosen
            if answer.bound < answer.chosen.sum():
                break
            bounds[batch] = np.bincount(group[edges], answer.chosen, len(bounds))[batch]
            if lane.done():
                break
        self._credits[:] = 0.0
        self._credits[np.unique(group, return_index=True)[1]] = bounds
        return len(due) > 0 or not (gaps > 0).any()

    def _solve(self, model: Rows, chosen: Mask, elsewhere: int) -> Answer:
        lane, entries = self._lane, len(model.edges)

        def go_on(bound: int) -> bool:
            lane.work += work.HARD_HIGHS_ENTRY * entries
            lane.prove(elsewhere + bound)
            return not lane.done()

        lane.work += work.starting_highs(entries)
        if entries <= _SMALL_MODEL_ENTRIES:
            answer = smallest_hitting_set(model, chosen, go_on)
        else:
            answer = solve_apart(model, chosen, go_on, lane.done)
        lane.prove(elsewhere + answer.bound)
        return answer


def _batches(groups: Indices, entries: Indices) -> Iterator[Indices]:
    """The groups from small to large, with the smallest bundled to save calls."""
    groups = groups[np.argsort(entries[groups], kind="stable")]
    bundle = np.cumsum(entries[groups]) // (_SMALL_MODEL_ENTRIES // 4)
    if len(groups):
        yield from np.split(groups, np.flatnonzero(np.diff(bundle)) + 1)
