"""Exercises for a sheet, with the answers that the engine computes."""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from metric_repair.challenges.levels import SEEDS, Difficulty
from metric_repair.challenges.puzzles import Puzzle, next_puzzle
from metric_repair.challenges.rivals import Rivals, find_rivals
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.core.verifier import verify_support

_NEAR_MISSES = 0.65


@dataclass(frozen=True, eq=False)
class Exercise:
    puzzle: Puzzle
    graph: Graph
    heavy_edges: list[BrokenCycle]
    proposal: tuple[int, ...]  # A set of edges to judge.
    refutation: BrokenCycle | None  # A cycle that the proposal misses.
    rivals: Rivals
    repaired: Graph  # The Verifier's weights for the first of the optimal covers.


def exercises(levels: Iterable[Difficulty], seed: int) -> list[Exercise]:
    """One exercise for each level given. An exercise stays the same when other levels are added or left out."""
    return [_exercise(level, Random(seed * SEEDS + level.number)) for level in levels]


def _exercise(level: Difficulty, chance: Random) -> Exercise:
    puzzle = next_puzzle(level, int(chance.random() * 100_000))
    graph, mode = puzzle.graph(), level.mode
    heavy_edges, rivals = list(check_problem(Problem(graph)).heavy_edges), find_rivals(graph, mode)
    proposal = _proposal(graph, mode, rivals, chance)
    refutation = verify_support(Problem(graph, mode), graph.mask(proposal)).cycle
    repaired = verify_support(Problem(graph, mode), graph.mask(rivals.best_covers[0])).graph
    assert repaired is not None
    return Exercise(puzzle, graph, heavy_edges, tuple(sorted(proposal)), refutation, rivals, repaired)


def _proposal(graph: Graph, mode: Mode, rivals: Rivals, chance: Random) -> set[int]:
    """A cover that is too large to give OPT away, or more often a near miss of the same size."""
    everything, edges = set(range(graph.edge_count)), set(rivals.repairs["greedy"].changed.tolist())
    while len(edges) < rivals.best_size + 2:
        edges.add(_any(everything - edges, chance))
    if chance.random() < _NEAR_MISSES:
        for _ in everything:
            if verify_support(Problem(graph, mode), graph.mask(edges)).ok:
                edges ^= {_any(edges, chance), _any(everything - edges, chance)}
    return edges


def _any(edges: set[int], chance: Random) -> int:
    return sorted(edges)[int(chance.random() * len(edges))]
