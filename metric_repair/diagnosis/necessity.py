"""Does every optimal repair need this change? Solve again with the edge locked, and compare the proven bounds."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from metric_repair.algorithms import run_algorithm
from metric_repair.core.budget import Budget
from metric_repair.core.errors import InfeasibleError
from metric_repair.core.problem import Problem
from metric_repair.core.repair import Repair
from metric_repair.core.wording import counted


class Necessity(NamedTuple):
    edge: int
    needed: bool | None  # None if neither could be proved in the time.
    reason: str


def necessities(repair: Repair, edges: Iterable[int], budget: Budget) -> Iterator[Necessity]:
    """The answer for each of the repair's changed edges in turn, as far as the budget goes."""
    problem, best, least = repair.problem, repair, repair.lower_bound
    if not repair.optimal:
        solved = _solve(problem, budget.remaining() / 2, budget)
        best, least = min(repair, solved, key=lambda found: found.size), max(least, solved.lower_bound)
    spared = ~problem.graph.mask(best.changed) if best.size == least else problem.graph.mask()
    for position, edge in enumerate(edges):
        if not spared[edge]:
            if position and budget.expired():
                return
            try:
                other = _solve(replace(problem, locked=problem.locked | {edge}), budget.remaining(), budget)
            except InfeasibleError:
                yield Necessity(edge, True, "Needed: no repair at all can keep it.")
                continue
            if other.size > least:
                yield _compared(edge, best.size, other)
                continue
            spared |= ~problem.graph.mask(other.changed)  # One optimal repair clears every edge that it leaves alone.
        yield Necessity(edge, False, f"Not needed: an optimal repair, with {counted(least, 'change')}, keeps it.")


def _solve(problem: Problem, seconds: float, budget: Budget) -> Repair:
    return run_algorithm(problem, "auto", budget=Budget(seconds, budget.expired))


def _compared(edge: int, best: int, other: Repair) -> Necessity:
    if other.lower_bound > best:
        count = f"{'' if other.optimal else 'at least '}{other.lower_bound:,}"
        return Necessity(edge, True, f"Needed by every optimal repair: keeping it takes {count} changes, not {best:,}.")
    sizes = f"the best repair found has {counted(best, 'change')}, and the best that keeps it {other.size:,}"
    return Necessity(edge, None, f"Whether it is needed was not proved in the time: {sizes}.")
