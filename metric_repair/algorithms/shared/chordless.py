"""The chordless cycles that the FPT algorithm branches on."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from metric_repair.algorithms.shared.timeouts import heed
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.enumeration import list_broken_cycles
from metric_repair.core.steps import Run
from metric_repair.core.verifier import verify_support

_MOST_LISTED = 20_000
_CACHED_VERTICES = 1024


class Ranked(NamedTuple):
    """A chordless cycle's edges outside the support, heaviest first, and the amount in units that ranks it."""

    amount: float
    outside: tuple[int, ...]


class Extremes(NamedTuple):
    """Of the chordless cycles that meet the support in exactly ``shared``, the two that new weights break first."""

    shared: tuple[int, ...]
    lightest: Ranked  # C1: the least weight outside the support.
    most_lopsided: Ranked  # C2: the heaviest edge outside the support, less the other edges outside, is largest.


class ChordlessCycles:
    """Answers the two questions of the FPT algorithm without storing all chordless cycles."""

    def __init__(self, run: Run) -> None:
        heed(run.budget)
        self._run = run
        listing = list_broken_cycles(run.problem, chordless=True, limit=_MOST_LISTED, budget=run.budget)
        shortest_first = sorted(listing.cycles, key=lambda cycle: len(cycle.light))
        self._broken = [(frozenset(run.problem.menders(cycle)), cycle) for cycle in shortest_first]
        self._all_broken_listed = listing.complete
        self._edges_at = lru_cache(_CACHED_VERTICES)(self._read_edges_at)
        # New weights need never exceed the largest weight M, so none can break a cycle with over 2M outside S.
        self._too_long = 2 * float(run.graph.units.max(initial=0.0))

    def uncovered(self, support: Sequence[int]) -> BrokenCycle | None:
        """A broken chordless cycle that the support does not cover, with as few edges as possible."""
        return next((cycle for edges, cycle in self._broken if edges.isdisjoint(support)), None)

    def lemma_holds(self, support: Sequence[int]) -> bool:
        """Whether C1 and C2 are sure to lead on from a support for which `uncovered` finds nothing.

        Among long decimals, near ties on chordless cycles can add up to a faint deficit on a longer one.
        """
        graph = self._run.graph
        faint = 4 * graph.vertex_count * graph.scale.slack(self._too_long)
        if not self._all_broken_listed or not faint:
            return self._all_broken_listed
        worst = verify_support(self._run.problem, graph.mask(support)).cycle
        return worst is None or worst.deficit_units > faint

    def extremes(self, support: Sequence[int]) -> list[Extremes]:
        """One entry for each non-empty part of the support that some chordless cycle shares with it."""
        units = self._run.graph.units
        found: dict[tuple[int, ...], Extremes] = {}
        for edge in support:
            for cycle in self._through(edge, support):
                shared = tuple(member for member in support if member in cycle)
                outside = tuple(sorted((e for e in cycle if e not in shared), key=lambda e: -units[e]))
                total = float(sum(units[e] for e in outside))
                if not outside or total > self._too_long:
                    continue
                light, lopsided = Ranked(total, outside), Ranked(2 * float(units[outside[0]]) - total, outside)
                best = found.get(shared, Extremes(shared, light, lopsided))
                found[shared] = Extremes(shared, min(best.lightest, light), max(best.most_lopsided, lopsided))
        return sorted(found.values(), key=lambda entry: len(entry.shared))

    def _through(self, edge: int, support: Sequence[int]) -> Iterator[tuple[int, ...]]:
        """The chordless cycles through an edge: paths between its ends on which no vertex sees an earlier one."""
        graph = self._run.graph
        start, goal = int(graph.u[edge]), int(graph.v[edge])
        at_goal = self._edges_at(goal)
        path = [(start, edge, 0.0, iter(self._edges_at(start).items()))]
        while path:
            heed(self._run.budget)
            *_, length, onward = path[-1]
            other, step = next(onward, (None, edge))
            if other is None:
                path.pop()
                continue
            reach = length + (0.0 if step in support else float(graph.units[step]))
            if other in (start, goal) or reach > self._too_long:
                continue
            if any(other in self._edges_at(earlier[0]) for earlier in path[:-1]):
                continue
            if other in at_goal:
                yield (*(earlier[1] for earlier in path), step, at_goal[other])
            else:
                path.append((other, step, reach, iter(self._edges_at(other).items())))

    def _read_edges_at(self, vertex: int) -> dict[int, int]:
        start, neighbour, edge, _ = self._run.graph.adjacency
        slots = slice(start[vertex], start[vertex + 1])
        return dict(zip(neighbour[slots].tolist(), edge[slots].tolist(), strict=True))
