"""A puzzle is a level with a seed. This finds the seeds that are worth playing, and reads and writes links."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from metric_repair.algorithms import optimal_supports, run_algorithm
from metric_repair.challenges.levels import LEVELS, SEEDS, VERSION, Difficulty
from metric_repair.core.budget import Budget
from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem


class Puzzle(NamedTuple):
    level: Difficulty
    seed: int

    @property
    def name(self) -> str:
        return f"Level {self.level.number}, puzzle {self.seed}"

    def graph(self) -> Graph:
        return self.level.graph(self.seed)

    def link(self) -> dict[str, str]:
        return {"v": str(VERSION), "level": str(self.level.number), "seed": str(self.seed)}


def from_link(parameters: Mapping[str, str]) -> Puzzle:
    version, level, seed = (_whole(parameters, name) for name in ("v", "level", "seed"))
    if version != VERSION:
        raise InputError(f"This link is for version {version} of the levels, and this release has version {VERSION}.")
    if level not in LEVELS:
        raise InputError(f"This link asks for level {level}, but the levels go from 1 to {len(LEVELS)}.")
    return Puzzle(LEVELS[level], seed)


@lru_cache(maxsize=256)
def next_puzzle(level: Difficulty, after: int = 0) -> Puzzle:
    """The first puzzle past that seed that has the level's OPT, and on which greedy falls as short as it should."""
    puzzles = (Puzzle(level, seed % SEEDS) for seed in count(after + 1))
    return next(filter(_is_worth_playing, puzzles))


def _is_worth_playing(puzzle: Puzzle) -> bool:
    level, graph = puzzle.level, puzzle.graph()
    return (
        len(check_problem(Problem(graph)).heavy_edges) > level.optimum  # Else picking every heavy edge might do.
        and run_algorithm(Problem(graph, level.mode), "greedy", budget=Budget()).size
        == level.optimum + level.greedy_excess
        and len(optimal_supports(Problem(graph, level.mode), budget=Budget(), limit=1).supports[0]) == level.optimum
    )


def _whole(parameters: Mapping[str, str], name: str) -> int:
    text = parameters.get(name, "")
    if not (text.isdecimal() and len(text) < len(str(SEEDS))):
        raise InputError(f"This link is damaged: its “{name}” should be a whole number below {SEEDS:,}.")
    return int(text)
