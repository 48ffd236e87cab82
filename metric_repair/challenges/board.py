"""A graph to play on, and what a choice of edges has achieved on it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from metric_repair.core.cycles import BrokenCycle, worst_cycles
from metric_repair.core.enumeration import CycleListing, list_broken_cycles
from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.core.verifier import Verdict, verify_support

_MOST_LISTED = 200
_MOST_EDGES_TO_LIST = 80


@dataclass(frozen=True, eq=False)
class Position:
    verdict: Verdict
    uncovered: list[BrokenCycle]  # Most broken first.
    total: int | None  # The number of broken cycles. None if too many: `uncovered` then has one per heavy edge.


@dataclass(frozen=True, eq=False)
class Board:
    graph: Graph
    mode: Mode

    def position(self, picked: Collection[int]) -> Position:
        verdict = self._verdict(picked)
        cycles, complete = self._listing
        if complete:
            left = [cycle for cycle in cycles if not any(e in picked for e in self._problem.menders(cycle))]
        else:
            left = worst_cycles(self._problem, verdict.uncovered[:_MOST_LISTED], verdict.removed)
        return Position(
            verdict, sorted(left, key=lambda cycle: -cycle.deficit_units), len(cycles) if complete else None
        )

    def spare_edge(self, cover: Collection[int]) -> int | None:
        """An edge without which the cover is still one."""
        return next((edge for edge in sorted(cover) if self._verdict(set(cover) - {edge}).ok), None)

    def _verdict(self, picked: Collection[int]) -> Verdict:
        return verify_support(self._problem, self.graph.mask(picked))

    @cached_property
    def _problem(self) -> Problem:
        return Problem(self.graph, self.mode)

    @cached_property
    def _listing(self) -> CycleListing:
        if self.graph.edge_count > _MOST_EDGES_TO_LIST:
            return CycleListing([], False)
        return list_broken_cycles(self._problem, limit=_MOST_LISTED)
