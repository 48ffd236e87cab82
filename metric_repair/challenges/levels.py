"""The levels, and the graph that each has for a seed.

Links hold a version, a level and a seed, so within a version nothing here may change a graph. That is why the only
source of chance is `random.Random.random`, which Python promises to keep, and why no algorithm has a say.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from random import Random

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode
from metric_repair.instances.vertices import vertex_names

VERSION = 1
SEEDS = 10**9

_ROW_HEIGHT = 1.7  # With neighbours in a row 2 apart, the triangles are about equilateral.
_JITTER = 0.4


@dataclass(frozen=True)
class Difficulty:
    number: int
    title: str
    mode: Mode
    rows: tuple[int, ...]  # Vertices in each row of a triangular lattice.
    gaps: int  # Edges to leave out, which makes faces longer than triangles.
    long_edges: int
    # What `puzzles.next_puzzle` looks for. These may change: they play no part in a graph.
    optimum: int
    greedy_excess: int

    def graph(self, seed: int) -> Graph:
        """A drawing with no crossing, mostly short edges, and a few long ones."""
        if not 0 <= seed < SEEDS:
            raise InputError(f"A puzzle's seed is a whole number from 0 to {SEEDS - 1:,}.")
        chance = Random(self.number * SEEDS + seed)
        places = [(2 * i - length, row) for row, length in enumerate(self.rows) for i in range(length)]
        pairs = _with_gaps(_neighbours(places), self.gaps, chance)
        long = set(_shuffled(pairs, chance)[: self.long_edges])
        names = vertex_names(len(places))
        edges = [(names[u], names[v], _between(chance, *((8, 16) if (u, v) in long else (1, 6)))) for u, v in pairs]
        points = [(x + _JITTER * chance.random(), _JITTER * chance.random() - _ROW_HEIGHT * y) for x, y in places]
        return Graph.from_edges(edges, names, points)


LEVELS: dict[int, Difficulty] = {
    level.number: level
    for level in (
        Difficulty(1, "Warm-up", "general", (2, 3), 0, 2, optimum=1, greedy_excess=0),
        Difficulty(2, "Shared edges", "general", (2, 3, 2), 0, 4, optimum=2, greedy_excess=0),
        Difficulty(3, "Raise only", "increase", (3, 2, 3), 0, 4, optimum=3, greedy_excess=0),
        Difficulty(4, "Greedy slips", "general", (3, 4, 3), 1, 6, optimum=3, greedy_excess=1),
        Difficulty(5, "Long way round", "increase", (4, 5, 4), 3, 7, optimum=4, greedy_excess=1),
        Difficulty(6, "Tangle", "general", (5, 6, 5), 3, 10, optimum=5, greedy_excess=2),
        Difficulty(7, "Summit", "general", (4, 5, 4, 5), 2, 13, optimum=7, greedy_excess=2),
    )
}

Pair = tuple[int, int]


def _neighbours(places: list[Pair]) -> list[Pair]:
    return [
        (u, v)
        for (u, (x, y)), (v, (other_x, other_y)) in combinations(enumerate(places), 2)
        if (abs(x - other_x), other_y - y) in ((2, 0), (1, 1))
    ]


def _with_gaps(pairs: list[Pair], gaps: int, chance: Random) -> list[Pair]:
    degree = Counter(vertex for pair in pairs for vertex in pair)
    gone: set[Pair] = set()
    for pair in _shuffled(pairs, chance):
        if len(gone) < gaps and all(degree[vertex] > 3 for vertex in pair):
            gone.add(pair)
            degree.subtract(pair)
    return [pair for pair in pairs if pair not in gone]


def _shuffled(pairs: list[Pair], chance: Random) -> list[Pair]:
    return sorted(pairs, key=lambda _: chance.random())


def _between(chance: Random, low: int, high: int) -> int:
    return low + int(chance.random() * (high - low + 1))
