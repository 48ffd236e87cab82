"""The parameters in the paper's guarantees: L, kappa and chordality."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from metric_repair.core.enumeration import list_broken_cycles
from metric_repair.core.graph import Graph
from metric_repair.core.report import Report

_CYCLE_LIMIT = 3_000
_PATH_WORK_LIMIT = 200_000
_SAMPLED_EDGES = 20


class Measured(NamedTuple):
    """A count that is exact, or only a lower bound because the enumeration was cut short."""

    value: int
    exact: bool

    def __str__(self) -> str:
        return f"{self.value:,}" if self.exact else f"at least {self.value:,}"


class Parameters(NamedTuple):
    broken_cycles: Measured
    most_light_edges: Measured  # L
    distinct_deficits: Measured  # kappa
    chordality: Measured  # Edges of the longest chordless cycle; 0 for a forest.


def measure_parameters(report: Report) -> Parameters:
    graph = report.graph
    cycles, complete = list_broken_cycles(report.problem, limit=_CYCLE_LIMIT, report=report)
    longest = max((len(cycle.light) for cycle in cycles), default=0)
    heavy = report.heavy_edges.indices
    # Each heavy edge's worst deficit is known even if the list was cut short.
    deficits = np.sort(np.concatenate([[cycle.deficit_units for cycle in cycles], report.deficit_units[heavy]]))
    slack = graph.scale.slack(float(graph.units[heavy].max(initial=0.0)))
    return Parameters(
        Measured(len(cycles), complete),
        Measured(longest, complete or longest == graph.vertex_count - 1),
        Measured(int((np.diff(deficits) > slack).sum()) + (not report.is_metric), complete),
        chordality(graph),
    )


def chordality(graph: Graph) -> Measured:
    """Grow induced paths from each vertex, through later vertices only, until they close. Arcs count as edges."""
    if graph.is_complete:
        return Measured(3 if graph.vertex_count >= 3 else 0, True)

    @cache
    def neighbours(vertex: int) -> frozenset[int]:
        sides = (graph.adjacency, graph.incoming)
        return frozenset().union(*(near[start[vertex] : start[vertex + 1]].tolist() for start, near, _, _ in sides))

    longest = work = 0
    for first in range(graph.vertex_count):
        paths: list[tuple[int, ...]] = [(first, second) for second in neighbours(first) if second > first]
        while paths:
            path = paths.pop()
            work += len(path) + len(neighbours(path[-1]))
            if work > _PATH_WORK_LIMIT:
                return Measured(max(longest, _sampled_chordless_length(graph, neighbours)), False)
            inner = set(path[1:-1])
            for other in neighbours(path[-1]):
                if other > first and other not in inner and neighbours(other).isdisjoint(inner):
                    if other in neighbours(first):
                        longest = max(longest, len(path) + 1)
                    else:
                        paths.append((*path, other))
    return Measured(longest, True)


def _sampled_chordless_length(graph: Graph, neighbours: Callable[[int], frozenset[int]]) -> int:
    """A floor for a search that got lost: the cycle with the fewest edges through any edge has no chord."""
    longest = 0
    for edge in np.linspace(0, graph.edge_count - 1, _SAMPLED_EDGES, dtype=int):
        first, goal = int(graph.u[edge]), int(graph.v[edge])
        frontier, seen, length = neighbours(first) - {goal}, {first, goal}, 3
        while frontier and len(seen) < _PATH_WORK_LIMIT // _SAMPLED_EDGES:
            if not frontier.isdisjoint(neighbours(goal)):
                longest = max(longest, length)
                break
            seen |= frontier
            frontier, length = frozenset().union(*map(neighbours, frontier)) - seen, length + 1
    return longest
