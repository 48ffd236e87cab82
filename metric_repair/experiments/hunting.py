"""Search small graphs for one on which an algorithm is far from optimal."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from metric_repair.algorithms import (
    ALGORITHMS,
    Algorithm,
    Choice,
    NotACoverError,
    as_algorithm,
    fault_of,
    optimal_supports,
    run_algorithm,
)
from metric_repair.algorithms.shared.timeouts import OutOfTime
from metric_repair.core.budget import Budget
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.modes import HARD_MODES, Mode
from metric_repair.core.problem import Problem
from metric_repair.core.repair import Repair
from metric_repair.core.wording import counted
from metric_repair.instances.vertices import vertex_names

_WEIGHTS = (1, 1, 1, 2, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20)  # Small ones make long detours, and ties.
_NO_EDGE = 0
_TEMPERATURE = 0.12  # How far the ratio may typically fall in one move.
_RESTART = 500  # Tries.
_PATIENCE = 1.0  # Seconds.

Weights = tuple[int, ...]  # One for each pair of vertices.


@dataclass(frozen=True, eq=False)
class Find:
    repair: Repair
    optimal: tuple[int, ...]  # A smallest cover, proven by exhaustive search.
    tried: int = 0  # How many graphs had been tried when this one came up.

    @property
    def ratio(self) -> float:
        return self.repair.size / len(self.optimal)

    @property
    def merit(self) -> tuple[float, int]:
        """Of two equally bad graphs, the one with fewer edges is easier to read."""
        return self.ratio, -self.repair.original.edge_count


@dataclass(eq=False)
class Counterexample(Exception):
    """Ends a hunt: on this graph a user's function gives no repair, or a needless one."""

    graph: Graph
    note: str
    cycle: BrokenCycle | None = None


def huntable(mode: Mode) -> list[str]:
    """The algorithms that can miss OPT in this mode."""
    return [
        name for name, entry in ALGORITHMS.items() if not entry.exact and mode in entry.modes and mode in HARD_MODES
    ]


def hunt(choice: Choice, mode: Mode, *, vertices: int, tries: int, seed: int, budget: Budget) -> Iterator[Find | None]:
    """After each try, the worst graph so far. The search changes a weight or two at a time, and now and then restarts.

    It ends early when the budget runs out. Up to that point the same arguments give the same finds.
    """
    algorithm, chance, best = as_algorithm(choice), Random(seed), None
    choices = _WEIGHTS if algorithm.needs_complete_graph else _WEIGHTS + (_NO_EDGE,) * vertices
    current: Weights = ()
    current_ratio = 0.0
    for tried in range(tries):
        if tried % _RESTART == 0:
            current, current_ratio = tuple(chance.choices(choices, k=math.comb(vertices, 2))), 0.0
        weights = _mutated(current, choices, chance)
        needed = current_ratio + _TEMPERATURE * math.log(1 - chance.random())
        try:
            find = _examine(_graph(vertices, weights), algorithm, mode, needed, budget)
        except OutOfTime:
            return
        if find is not None or not current_ratio:
            current, current_ratio = weights, find.ratio if find else 0.0
        if find is not None and (best is None or find.merit > best.merit):
            best = replace(find, tried=tried + 1)
        yield best


def _mutated(weights: Weights, choices: tuple[int, ...], chance: Random) -> Weights:
    changed = list(weights)
    for pair in chance.sample(range(len(changed)), chance.choice((1, 1, 2))):
        changed[pair] = chance.choice([weight for weight in choices if weight != changed[pair]])
    return tuple(changed)


def _graph(vertices: int, weights: Weights) -> Graph:
    u, v = np.triu_indices(vertices, 1)
    values = np.array(weights, dtype=float)
    kept = values != _NO_EDGE
    used, ends = np.unique(np.concatenate([u[kept], v[kept]]), return_inverse=True)  # No vertex is left isolated.
    first, second = np.split(ends, 2)
    return Graph(vertex_names(len(used)), first, second, values[kept])


def _examine(graph: Graph, algorithm: Algorithm, mode: Mode, needed: float, budget: Budget) -> Find | None:
    """The graph as a find, unless it is a metric or its ratio is below what is needed."""
    repair = _repair(Problem(graph, mode), algorithm, budget)
    if not repair.finished or budget.expired():
        raise OutOfTime
    if not repair.size or repair.size < needed * repair.lower_bound:
        return None
    supports = optimal_supports(Problem(graph, mode), budget=budget, limit=1).supports
    if not supports:
        raise OutOfTime
    find = Find(repair, supports[0])
    return find if find.ratio >= needed else None


def _repair(problem: Problem, algorithm: Algorithm, budget: Budget) -> Repair:
    began = budget.elapsed()
    try:
        repair = run_algorithm(problem, algorithm, budget=budget)
    except (Exception, SystemExit) as error:
        if not algorithm.is_own:
            raise
        cycle = error.cycle if isinstance(error, NotACoverError) else None
        raise Counterexample(problem.graph, fault_of(error)[1], cycle) from error
    hung = budget.elapsed() - began > max(began, _PATIENCE)  # This one graph took most of the search's time.
    if algorithm.is_own and not repair.finished and hung:
        raise Counterexample(problem.graph, f"After {budget.elapsed() - began:.0f} s on this graph, {repair.notes[0]}")
    if algorithm.is_own and repair.finished and repair.size and not repair.lower_bound:
        note = f"{algorithm.name} changes {counted(repair.size, 'edge')} of a graph that is a metric already"
        raise Counterexample(problem.graph, note)
    return repair
