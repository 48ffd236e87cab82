"""Exact counts of the most broken cycles through each edge, without listing the cycles (section 6.2 of the paper)."""

from collections import Counter
from typing import NamedTuple

from metric_repair.algorithms.shared.deficits import DeficitQueue
from metric_repair.algorithms.shared.timeouts import heed
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.paths import shortest_path_arcs
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Run
from metric_repair.core.types import Mask

_MOST_REMEMBERED = 1_000_000


class DeficitCounts(NamedTuple):
    """The largest deficit, and the edges' non-zero N_h and N_l: how many cycles with it they are heavy or light in."""

    deficit: float
    heavy: dict[int, int]
    light: dict[int, int]


def deficit_counts(problem: Problem, support: Mask | None = None) -> DeficitCounts:
    """Count the cycles that the support does not cover."""
    run, support = Run(problem), problem.graph.mask() if support is None else support
    if not (worst := DeficitQueue(run, support).worst()):
        return DeficitCounts(0, {}, {})
    level = DeficitLevel(run, support, worst)
    return DeficitCounts(level.deficit, level.heavy, dict(level.light))


def has_zero_weight(graph: Graph) -> bool:
    return not graph.units.all()


class DeficitLevel:
    """The cycles that share the largest deficit, counted in Python's integers, which never overflow.

    Zero weights put shortest paths in no order that they could be counted in. Then ``fewest_edges`` is true, and
    only the paths with the fewest edges count.
    """

    def __init__(self, run: Run, support: Mask, cycles: list[BrokenCycle]) -> None:
        self._run, self._support = run, support
        self.fewest_edges = has_zero_weight(run.graph)
        self.deficit = cycles[0].deficit
        self.heavy: dict[int, int] = {}
        self.light: Counter[int] = Counter()
        self._cycles = {cycle.heavy: cycle for cycle in cycles}
        self._may_fall = {heavy for heavy in self._cycles if run.problem.may_fall[heavy]}
        self._shares: dict[int, dict[int, int]] = {}  # What each heavy edge adds to `light`, as far as room allows.
        self._room = _MOST_REMEMBERED
        for heavy in self._cycles:
            self._add(heavy)

    def scores(self) -> dict[int, int]:
        """How many of the cycles each edge would cover."""
        heavy = {edge: count + self.light[edge] for edge, count in self.heavy.items() if edge in self._may_fall}
        return {**self.light, **heavy} if heavy else self.light

    def move_to_support(self, edge: int) -> None:
        """Take the edge out of the graph, and count again for the heavy edges whose cycles it may have been on."""
        touched = [h for h in self.heavy if h == edge or h not in self._shares or edge in self._shares[h]]
        left = [heavy for heavy in touched if heavy != edge and not self._loses_every_detour(heavy, edge)]
        for heavy in touched:
            self._subtract(heavy)
        self._support[edge] = True
        for heavy in left:
            self._add(heavy)

    def _loses_every_detour(self, heavy: int, edge: int) -> bool:
        """Known without a search, unless there may be detours that were not counted."""
        return not self.fewest_edges and self._shares.get(heavy, {}).get(edge) == self.heavy[heavy]

    def _add(self, heavy: int) -> None:
        total, share = self._count_detours(heavy)
        if total:
            self.heavy[heavy] = total
            self.light.update(share)
            if len(share) <= self._room:
                self._shares[heavy] = share
                self._room -= len(share)

    def _subtract(self, heavy: int) -> None:
        del self.heavy[heavy]
        share = self._shares.pop(heavy, {})
        self._room += len(share)
        for edge, count in (share or self._count_detours(heavy)[1]).items():
            self.light[edge] -= count
            if not self.light[edge]:
                del self.light[edge]

    def _count_detours(self, heavy: int) -> tuple[int, dict[int, int]]:
        """How many detours still give the heavy edge this level's deficit, and how many use each unlocked edge."""
        heed(self._run.budget)
        graph, length = self._run.graph, self._cycles[heavy].length_units
        # A detour that ties with the shortest counts, but only while it is still short enough to break the edge.
        room = float(self._run.problem.limits[heavy]) - length
        slack = min(graph.scale.slack(length), room / (2 * graph.vertex_count))
        arcs = shortest_path_arcs(graph, self._support, heavy, length + slack, slack, fewest_edges=self.fewest_edges)
        source, target = int(graph.u[heavy]), int(graph.v[heavy])
        to_target, from_source = {target: 1}, {source: 1}
        for tail, head, _ in arcs:
            to_target[tail] = to_target.get(tail, 0) + to_target[head]
        for tail, head, _ in reversed(arcs):
            from_source[head] = from_source.get(head, 0) + from_source[tail]
        locked = self._run.problem.locked
        uses = {edge: from_source[tail] * to_target[head] for tail, head, edge in arcs if edge not in locked}
        return from_source.get(target, 0), uses
