"""Covers for graphs with so many long broken cycles that the candidates are slow to become covers."""

import numpy as np

from metric_repair.core.types import Mask
from metric_repair.solver.covers.insertion import Insertion
from metric_repair.solver.lane import Lane

_LEAST_WAIT = 50_000_000
_AFFORDABLE_WORK = 200_000_000
_MOST_WORK_PER_EDGE = 2_000


class Rebuilder:
    """Takes edges out of the graph, and puts back every one that breaks no cycle. Gets a third of the lane's work."""

    def __init__(self, lane: Lane) -> None:
        self._lane = lane
        self._cost = 0
        self._idle_since = lane.work
        self._smallest: int | None = None

    def postpone(self) -> None:
        self._idle_since = self._lane.work

    def rebuild_if_due(self, candidate: Mask, completed: Mask) -> None:
        """``completed`` is a cover that holds the candidate. On a large graph, all other edges stay in."""
        lane, graph = self._lane, self._lane.graph
        each = min(graph.vertex_count, _MOST_WORK_PER_EDGE)
        affordable = each * graph.edge_count <= _AFFORDABLE_WORK
        if affordable and self._smallest is None:
            absent, last = lane.problem.unlocked, graph.mask()  # The candidate is still too crude to be a guide.
        elif self._smallest is None or lane.size < self._smallest:
            absent, last = lane.cover, candidate
        else:
            absent, last = lane.problem.unlocked if affordable else completed, candidate
        if (
            lane.work - self._idle_since >= max(_LEAST_WAIT, 2 * self._cost, each * int(absent.sum()))
            and not lane.done()
        ):
            self.rebuild(absent, last)

    def rebuild(self, absent: Mask, last: Mask) -> Mask:
        """Put back what fits of the absent edges, those of ``last`` after the others. Offers and returns the rest."""
        lane, edges = self._lane, np.flatnonzero(absent)
        # Weights near the middle of the fullest band get on with most others.
        middle, units = 2**0.5 * lane.workload.fullest_band, lane.graph.units[edges]
        likeness = np.minimum(units, middle) / np.maximum(units, max(middle, np.finfo(float).tiny))
        order = np.lexsort((lane.random.random(len(edges)), -likeness, last[edges]))

        insertion, started = Insertion(lane.workload, absent), lane.work
        most = max(_AFFORDABLE_WORK, 4 * (lane.work - self._idle_since))

        def enough() -> bool:
            lane.work = started + insertion.work
            return lane.done() or insertion.work > most

        insertion.run(edges[order], False, enough)
        lane.work = self._idle_since = started + insertion.work
        cover = insertion.absent
        lane.offer(cover)
        self._cost, self._smallest = insertion.work, min(int(cover.sum()), self._smallest or len(cover))
        return cover
