"""What the pages, the command line and the tests know about an algorithm."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Pseudocode, Run, Steps


@dataclass(frozen=True, kw_only=True)
class Algorithm:
    """A row of the table. The opening step of a trace marks the first line of pseudocode, the closing step the last."""

    name: str
    title: str
    idea: str
    modes: tuple[Mode, ...]
    exact: bool  # Whether a finished run is always optimal.
    guarantee: str
    pseudocode: Callable[[Mode], Pseudocode]
    steps: Callable[[Run], Steps]
    sample: str  # The small sample that best repays stepping.
    playable: bool = True
    is_own: bool = False  # A user's function, which is in no table and may fail in any way.
    log_title: str = ""  # The heading of the list that `Step.logged` fills.
    shows_matrix: bool = False
    needs_complete_graph: bool = False  # An undirected one.
    needs_chordless_lemma: bool = False  # That a broken graph has a broken chordless cycle.
    modes_with_locks: tuple[Mode, ...] | None = None  # None: all its modes.

    def obstacle(self, problem: Problem) -> str | None:
        """Why the algorithm does not apply, or None if it does."""
        if problem.mode not in self.modes:
            return f"{self.title} has no {problem.mode} mode. It works in {' or '.join(self.modes)} mode."
        reason = self._incomplete(problem) or self._without_lemma(problem) or self._locked(problem)
        return reason and f"{self.title} {reason}"

    def _incomplete(self, problem: Problem) -> str | None:
        graph = problem.graph
        if self.needs_complete_graph and graph.directed:
            return "needs an undirected graph. It relies on a symmetric table, with one weight for each pair."
        if self.needs_complete_graph and not graph.is_complete:
            return (
                "needs a complete graph, with a weight for every pair of vertices. "
                f"This one has weights for {graph.edge_count:,} of its {math.comb(graph.vertex_count, 2):,} pairs."
            )
        return None

    def _without_lemma(self, problem: Problem) -> str | None:
        if self.needs_chordless_lemma and problem.graph.directed:
            return "needs an undirected graph. It relies on the chordless-cycle lemma, which is not proved for arcs."
        if self.needs_chordless_lemma and problem.rule.lenient:
            kind = "noise" if problem.noise else "tolerance"
            return (
                f"needs a {kind} of 0. It relies on chordless cycles, and with a {kind} above 0 "
                "a graph can be broken although none of those is."
            )
        return None

    def _locked(self, problem: Problem) -> str | None:
        if problem.locked and self.modes_with_locks is not None and problem.mode not in self.modes_with_locks:
            return f"cannot keep locked entries in {problem.mode} mode. It relies on being free to change any edge."
        return None
