"""The Verifier's answer for a long series of small supports."""

from collections.abc import Collection

from metric_repair.algorithms.shared.timeouts import heed
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.steps import Run
from metric_repair.core.verifier import verify_support


class Refuter:
    """Remembers the cycles that the Verifier found, as one of them refutes most later supports at a glance."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._known: list[tuple[frozenset[int], BrokenCycle]] = []

    def uncovered_cycle(self, support: Collection[int]) -> BrokenCycle | None:
        """A broken cycle that the support does not cover, or None if it is a cover."""
        run = self._run
        heed(run.budget)
        for edges, known in self._known:
            if edges.isdisjoint(support):
                return known
        cycle = verify_support(run.problem, run.graph.mask(support)).cycle
        if cycle is not None:
            self._known.append((frozenset(run.problem.menders(cycle)), cycle))
        return cycle
