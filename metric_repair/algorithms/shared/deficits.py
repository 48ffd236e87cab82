"""The heavy edges of a graph that is losing edges, largest deficit first."""

import heapq

import numpy as np

from metric_repair.algorithms.shared.timeouts import heed
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.paths import detours
from metric_repair.core.steps import Run
from metric_repair.core.types import Mask
from metric_repair.core.verifier import verify_support

_BATCH = 16


class DeficitQueue:
    """Finds the most broken cycle that the support does not cover, while the caller adds to the support.

    Deficits only fall as edges go. An old deficit is therefore an upper bound, and an edge is measured again only
    when it comes to the front with its detour cut.
    """

    def __init__(self, run: Run, support: Mask) -> None:
        heed(run.budget)
        self._run, self._support = run, support
        verdict = verify_support(run.problem, support)
        slacks = (verdict.distances - run.graph.units)[verdict.uncovered]  # Minus the deficits, as heaps pop the least.
        order = np.argsort(slacks, kind="stable")
        # A dense table can have millions of heavy edges, so they wait in arrays until their turn.
        self._waiting, self._waiting_slacks = verdict.uncovered[order], slacks[order]
        self._heap: list[tuple[float, int, tuple[int, ...]]] = []

    def worst(self, most: int | None = None) -> list[BrokenCycle]:
        """Up to ``most`` cycles that tie for the largest deficit, one for each heavy edge, the lowest edge first."""
        graph, ties, least = self._run.graph, list[BrokenCycle](), 0.0
        while len(ties) != most and (cycle := self._pop(least)):
            if not ties:
                least = cycle.deficit_units - graph.scale.slack(float(graph.units[cycle.heavy]))
            ties.append(cycle)
        for cycle in ties:
            heapq.heappush(self._heap, (-cycle.deficit_units, cycle.heavy, cycle.light))
        return ties

    def _pop(self, least_deficit: float) -> BrokenCycle | None:
        """Take out the most broken cycle, if its deficit in units is that large."""
        while self._heap or len(self._waiting):
            heed(self._run.budget)
            if len(self._waiting) and (not self._heap or (self._waiting_slacks[0], self._waiting[0]) < self._heap[0]):
                self._measure(self._waiting[:_BATCH].tolist())
                self._waiting, self._waiting_slacks = self._waiting[_BATCH:], self._waiting_slacks[_BATCH:]
            elif -self._heap[0][0] < least_deficit:
                break
            elif self._front_is_intact():
                _, heavy, light = heapq.heappop(self._heap)
                return BrokenCycle(self._run.graph, heavy, light)
            else:
                self._measure(self._pop_outdated())
        return None

    def _needs_cover(self, heavy: int) -> bool:
        return not (self._support[heavy] and self._run.problem.may_fall[heavy])

    def _front_is_intact(self) -> bool:
        _, heavy, light = self._heap[0]
        return self._needs_cover(heavy) and not any(self._support[edge] for edge in light)

    def _pop_outdated(self) -> list[int]:
        edges: list[int] = []
        while self._heap and len(edges) < _BATCH and not self._front_is_intact():
            edges.append(heapq.heappop(self._heap)[1])
        return edges

    def _measure(self, edges: list[int]) -> None:
        graph = self._run.graph
        asked = np.array([edge for edge in edges if self._needs_cover(edge)], dtype=np.int64)
        found = detours(graph, asked, self._run.problem.limits[asked], self._support)
        for position, slack in enumerate((found.lengths - graph.units[asked]).tolist()):
            if light := found.path(position):
                heapq.heappush(self._heap, (slack, int(asked[position]), light))
