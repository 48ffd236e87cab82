"""Listing broken cycles, largest deficit first. There can be exponentially many, so the work is bounded."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from metric_repair.core.budget import Budget
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.paths import distances_to, suits_matrix
from metric_repair.core.problem import Problem
from metric_repair.core.report import Report, check_problem

WORK_LIMIT = 300_000  # Edges looked at. Counting work, not seconds, gives every machine the same list.


class CycleListing(NamedTuple):
    cycles: list[BrokenCycle]
    complete: bool


class _Partial(NamedTuple):
    """A path from a heavy edge's u towards its v, ordered by the largest deficit that it might still reach."""

    minus_deficit: float
    minus_depth: int
    heavy: int
    light: tuple[int, ...]
    vertices: tuple[int, ...]
    length: float


def list_broken_cycles(
    problem: Problem,
    *,
    chordless: bool = False,
    through: int | None = None,
    limit: int = 1000,
    budget: Budget | None = None,
    report: Report | None = None,
) -> CycleListing:
    """Up to ``limit`` broken cycles: all, only the chordless ones, or only those that use the edge ``through``.

    Among arcs, a chord is one that skips part of the detour.
    A caller that has checked the graph already passes its ``report``, which saves checking it again.
    """
    search = _Search(report or check_problem(problem), chordless, through)
    cycles: list[BrokenCycle] = []
    for cycle in search.run():
        if cycle is None:
            if search.work > WORK_LIMIT or (budget is not None and budget.expired()):
                return CycleListing(cycles, False)
        elif len(cycles) == limit:
            return CycleListing(cycles, False)
        else:
            cycles.append(cycle)
    return CycleListing(cycles, True)


class _Search:
    """A* over the detours of all heavy edges at once, guided by true distances."""

    def __init__(self, report: Report, chordless: bool, through: int | None) -> None:
        graph = report.graph
        self.graph, self.report, self.chordless, self.through = graph, report, chordless, through
        self.work = 0
        self.limits = report.problem.limits
        self.reach = float(self.limits[self.report.heavy_edges.indices].max(initial=0.0))
        self.edges_at = cache(self._edges_at)
        self.neighbours = cache(lambda vertex: {other for other, _, _ in self.edges_at(vertex)})
        self.distances_to = cache(self._distances_to)

    def run(self) -> Iterator[BrokenCycle | None]:
        """Yields each cycle, and None between pieces of work so that the caller can stop."""
        graph, heap = self.graph, list[_Partial]()
        for heavy in map(int, self.report.heavy_edges.indices):
            minus_deficit = float(self.report.distances[heavy] - graph.units[heavy])
            yield from self._drain(heap, minus_deficit)
            heapq.heappush(heap, _Partial(minus_deficit, 0, heavy, (), (int(graph.u[heavy]),), 0.0))
        yield from self._drain(heap, math.inf)

    def _drain(self, heap: list[_Partial], threshold: float) -> Iterator[BrokenCycle | None]:
        while heap and heap[0].minus_deficit <= threshold:
            path = heapq.heappop(heap)
            if path.vertices[-1] == self.graph.v[path.heavy]:
                yield BrokenCycle(self.graph, path.heavy, path.light)
                continue
            yield None
            for longer in self._extensions(path):
                heapq.heappush(heap, longer)

    def _extensions(self, path: _Partial) -> Iterator[_Partial]:
        heavy, vertices = path.heavy, path.vertices
        goal, limit = int(self.graph.v[heavy]), float(self.limits[heavy])
        weight, to_goal = float(self.graph.units[heavy]), self.distances_to(goal)
        owed = None if self.through == heavy or self.through in path.light else self.through
        must_close = self.chordless and len(vertices) > 1 and goal in self.neighbours(vertices[-1])
        for other, edge, units in self.edges_at(vertices[-1]):
            self.work += 1
            length = path.length + units
            if length >= limit:
                break
            if length + to_goal[other] >= limit or other in vertices or (must_close and other != goal):
                continue
            if self.chordless and other != goal and any(other in self.neighbours(x) for x in vertices[:-1]):
                continue
            if owed is None or edge == owed:
                best = length + to_goal[other]
            else:
                best = math.inf if other == goal else length + self._length_via(owed, other, goal)
            if best < limit:
                yield _Partial(best - weight, -len(vertices), heavy, (*path.light, edge), (*vertices, other), length)

    def _length_via(self, edge: int, start: int, goal: int) -> float:
        u, v = int(self.graph.u[edge]), int(self.graph.v[edge])
        ways = [(u, v)] if self.graph.directed else [(u, v), (v, u)]
        around = min(self.distances_to(first)[start] + self.distances_to(goal)[second] for first, second in ways)
        return float(self.graph.units[edge]) + around

    def _edges_at(self, vertex: int) -> list[tuple[int, int, float]]:
        start, neighbour, edge, units = self.graph.adjacency
        slots = slice(start[vertex], start[vertex + 1])
        self.work += int(slots.stop - slots.start)
        return list(zip(neighbour[slots].tolist(), edge[slots].tolist(), units[slots].tolist(), strict=True))

    def _distances_to(self, target: int) -> Sequence[float] | dict[int, float]:
        if suits_matrix(self.graph):
            return self.report.all_distances[:, target].tolist()
        distances = distances_to(self.graph, target, self.reach)
        self.work += len(distances)
        return defaultdict(lambda: math.inf, distances)
