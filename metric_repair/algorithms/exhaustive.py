"""Exhaustive search: try every set of edges, smallest first. Also the list of all optimal supports."""

import math
from collections.abc import Iterator
from itertools import combinations, count
from typing import NamedTuple

import numpy as np

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.narration import edge_set, misses
from metric_repair.algorithms.shared.refuter import Refuter
from metric_repair.algorithms.shared.timeouts import OutOfTime, cut_short
from metric_repair.core.budget import Budget
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.modes import MODES
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.core.steps import Guarantee, Outcome, Run, Step, Steps
from metric_repair.core.verifier import require_feasible
from metric_repair.core.wording import counted

_PSEUDOCODE = {
    "start": "S ← ∅",
    "size": "for k = 0, 1, 2, …:",
    "sets": "  for each set S of k edges:",
    "miss": "    if S misses a broken cycle: try the next",
    "cover": "    otherwise S is a smallest cover: stop",
    "return": "return Verifier(S)",
}


class OptimalSupports(NamedTuple):
    supports: list[tuple[int, ...]]  # Each in increasing order of its edges.
    complete: bool


def optimal_supports(problem: Problem, *, budget: Budget, limit: int = 1000) -> OptimalSupports:
    """Up to ``limit`` supports of optimal repairs. The list is empty only if the budget ran out before the first."""
    require_feasible(problem)
    if not problem.freedom.rises:
        return OptimalSupports([tuple(sorted(check_problem(problem).heavy_edges.indices.tolist()))], True)
    refuter = Refuter(Run(problem, budget))
    found: list[tuple[int, ...]] = []
    sizes = count()
    try:
        while not found:
            for cover in _covers(refuter, problem, next(sizes)):
                if len(found) >= limit:
                    return OptimalSupports(sorted(found), False)
                found.append(tuple(sorted(cover)))
    except OutOfTime:
        return OptimalSupports(sorted(found), False)
    return OptimalSupports(sorted(found), True)


def _covers(refuter: Refuter, problem: Problem, size: int) -> Iterator[tuple[int, ...]]:
    """Each cover of the least size once: branch on an uncovered cycle, and bar the edges of earlier branches."""
    stack: list[tuple[tuple[int, ...], frozenset[int]]] = [((), frozenset())]
    while stack:
        support, barred = stack.pop()
        if (cycle := refuter.uncovered_cycle(support)) is None:
            yield support
        elif len(support) < size:
            edges = [edge for edge in problem.menders(cycle) if edge not in barred]
            stack += [((*support, edge), barred.union(edges[:place])) for place, edge in enumerate(edges)]


def _steps(run: Run) -> Steps:
    graph, refuter, narrator = run.graph, Refuter(run), _Narrator(run)
    edges, size = np.flatnonzero(run.problem.unlocked).tolist(), 0
    try:
        while True:
            run.report(None, size)
            if run.watched:
                yield narrator.new_size(size)
            for subset in combinations(edges, size):
                cycle = refuter.uncovered_cycle(subset)
                if run.watched:
                    yield narrator.tried(subset, cycle)
                if cycle is None:
                    guarantee = Guarantee(1, f"Optimal: every smaller set of {graph.edge_noun}s was refuted.")
                    return Outcome(graph.mask(subset), size, guarantee=guarantee)
            size += 1
    except OutOfTime:
        return cut_short(run, graph.mask(), size)


class _Narrator:
    def __init__(self, run: Run) -> None:
        self._graph, self._problem = run.graph, run.problem
        self._shown: tuple[int, ...] = ()
        self._tried = 0

    def new_size(self, size: int) -> Step:
        text = "Start with the empty set: perhaps nothing needs to change."
        if size:
            sets = counted(math.comb(int(self._problem.unlocked.sum()), size), "set")
            edges = counted(size, self._graph.edge_noun)
            text = f"Every smaller set failed, so OPT ≥ {size}. Now try the {sets} of {edges}."
        dropped, self._shown = self._shown, ()
        return Step("size", text, True, dropped=dropped, facts={"k": str(size), "S": "∅", "Lower bound": str(size)})

    def tried(self, subset: tuple[int, ...], cycle: BrokenCycle | None) -> Step:
        before, self._shown = self._shown, subset
        self._tried += 1
        name = edge_set(self._graph, subset)
        subject = name if subset else "The empty set"
        return Step(
            "miss" if cycle else "cover",
            f"{subject} fails. It {misses(cycle, self._problem)}."
            if cycle
            else f"{subject} covers every broken cycle. No smaller set did, so OPT = {len(subset)}.",
            added=tuple(edge for edge in subset if edge not in before),
            dropped=tuple(edge for edge in before if edge not in subset),
            facts={"S": name, "Sets tried": f"{self._tried:,}"},
            heavy=(cycle.heavy,) if cycle else (),
            light=cycle.light if cycle else (),
        )


EXHAUSTIVE = Algorithm(
    name="exhaustive",
    title="Exhaustive search",
    idea="Try every set of edges, smallest first. The first set that covers all broken cycles is optimal.",
    modes=MODES,
    exact=True,
    guarantee="Optimal, after trying about m^OPT sets of the m edges.",
    pseudocode=lambda _: _PSEUDOCODE,
    steps=_steps,
    sample="chordless-not-enough",
)
