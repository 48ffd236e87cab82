"""What the trusted entries say about a doubted one: the range that they allow it, and the cycles that accuse it."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from metric_repair.core.cycles import BrokenCycle, worst_cycle
from metric_repair.core.paths import Spans, path_between, spans
from metric_repair.core.problem import Problem
from metric_repair.core.types import Floats, Indices, Mask

MOST_CYCLES = 5


class Evidence(NamedTuple):
    """From ``low`` to ``high``, an entry breaks no cycle with the trusted ones. ``high`` is infinite with no detour."""

    low: float
    high: float
    cycles: list[BrokenCycle]  # The worst few, of this entry and trusted ones alone.


def evidence(problem: Problem, doubted: Iterable[int], edge: int) -> Evidence:
    """The case against one edge, from all the edges that are not doubted."""
    return Witnesses(problem, problem.graph.mask([*doubted, edge]), np.array([edge])).evidence(0)


class Triangles(NamedTuple):
    heavy: Indices
    first: Indices  # Of the detour.
    second: Indices


class Witnesses:
    """The graph without its ``doubted`` edges, ready to testify about the ``asked`` ones among them."""

    def __init__(self, problem: Problem, doubted: Mask, asked: Indices | None = None) -> None:
        self.problem, self.doubted = problem, doubted
        self.asked = np.flatnonzero(doubted) if asked is None else asked

    @cached_property
    def spans(self) -> Spans:
        return spans(self.problem.graph, self.problem.limits, self.doubted, self.asked)

    @cached_property
    def ranges(self) -> tuple[Floats, Floats]:
        """The least and the largest weight, in units, at which each asked edge breaks no cycle."""
        return self.spans.shortfall, self.problem.rule.longest(self.spans.distance)

    def evidence(self, place: int) -> Evidence:
        scale, (low, high) = self.problem.graph.scale, (float(ends[place]) for ends in self.ranges)
        if scale.exact:  # Inwards, to values that the table could hold.
            low, high = np.ceil(low), np.floor(high)
        return Evidence(scale.to_weight(low), scale.to_weight(high) if high < np.inf else np.inf, self.cycles(place))

    def cycles(self, place: int) -> list[BrokenCycle]:
        """Triangles, which are the easiest to follow. Failing those, the cycle that sets the end of the range."""
        problem, graph, edge = self.problem, self.problem.graph, int(self.asked[place])
        heavy, first, second = found = self.triangles(edge)
        broken = np.flatnonzero(graph.units[first] + graph.units[second] < problem.limits[heavy])
        worst = broken[np.argsort(-self.strains(found)[broken], kind="stable")[:MOST_CYCLES]]
        if len(worst):
            return [self._cycle(int(heavy[i]), (int(first[i]), int(second[i]))) for i in worst]
        if graph.units[edge] >= self.spans.shortfall[place]:
            return [cycle] if (cycle := worst_cycle(problem, edge, self.doubted)) else []
        spanned, start, end = self.spans.spanning[place].tolist()
        before = path_between(graph, start, int(graph.u[edge]), self.doubted)
        after = path_between(graph, int(graph.v[edge]), end, self.doubted)
        return [self._cycle(spanned, (*before, edge, *after))]

    def triangles(self, edge: int) -> Triangles:
        """The edge a→b with two trusted ones, in each role: spanning a→k→b, and first or second on a detour."""
        graph = self.problem.graph
        a, b = int(graph.u[edge]), int(graph.v[edge])
        from_a, from_b, to_a, to_b = (self._trusted_at(end, leaving) for leaving in (True, False) for end in (a, b))
        across, ahead, behind = _common(from_a, to_b), _common(from_a, from_b), _common(to_b, to_a)
        own = [np.full(len(pair[0]), edge) for pair in (across, ahead, behind)]
        columns = (own[0], ahead[0], behind[0]), (across[0], own[1], behind[1]), (across[1], ahead[1], own[2])
        return Triangles(*map(np.concatenate, columns))

    def strains(self, triangles: Triangles) -> Floats:
        """For each triangle, the least noise that explains it; zero or less if it needs none."""
        units = self.problem.graph.units
        weight, length = units[triangles.heavy], units[triangles.first] + units[triangles.second]
        return (weight - length) / np.maximum(weight + length, np.finfo(float).tiny)

    def _trusted_at(self, vertex: int, leaving: bool) -> tuple[Indices, Indices]:
        graph = self.problem.graph
        start, neighbour, edge, _ = graph.adjacency if leaving else graph.incoming
        slots = slice(start[vertex], start[vertex + 1])
        kept = ~self.doubted[edge[slots]]
        return neighbour[slots][kept], edge[slots][kept]

    def _cycle(self, heavy: int, light: tuple[int, ...]) -> BrokenCycle:
        graph = self.problem.graph
        from_u = graph.u[heavy] in (graph.u[light[0]], graph.v[light[0]])
        return BrokenCycle(graph, heavy, light if from_u else light[::-1])


def _common(one: tuple[Indices, Indices], other: tuple[Indices, Indices]) -> tuple[Indices, Indices]:
    """Of two lists of neighbours with their edges: the edges to the neighbours that they share."""
    edge_to = np.full(max(one[0].max(initial=0), other[0].max(initial=0)) + 1, -1, np.int32)
    edge_to[one[0]] = one[1]
    shared = edge_to[other[0]]
    return shared[shared >= 0], other[1][shared >= 0]
