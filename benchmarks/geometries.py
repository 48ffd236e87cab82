"""Tables of several kinds of geometry, with noise everywhere and a few gross errors."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform

from metric_repair import Graph
from metric_repair.core.types import Floats, Indices

ERROR_SHARE = 0.01


class Spoiled(NamedTuple):
    graph: Graph
    planted: Indices
    truth: Floats


def _plane(random: np.random.Generator, count: int) -> Floats:
    return squareform(pdist(random.random((count, 2))))


def _clusters(random: np.random.Generator, count: int) -> Floats:
    centres = random.random((6, 2))[random.integers(6, size=count)]
    return squareform(pdist(centres + random.normal(0, 0.04, (count, 2))))


def _globe(random: np.random.Generator, count: int) -> Floats:
    return squareform(np.arccos(1 - pdist(random.normal(size=(count, 3)), "cosine")))


def _city_blocks(random: np.random.Generator, count: int) -> Floats:
    return squareform(pdist(random.random((count, 3)), "cityblock"))


def _five_dimensions(random: np.random.Generator, count: int) -> Floats:
    return squareform(pdist(random.normal(size=(count, 5))))


def _tree(random: np.random.Generator, count: int) -> Floats:
    lengths, children = np.zeros((count, count)), np.arange(1, count)
    lengths[children, random.integers(children)] = random.uniform(0.2, 1, count - 1)
    return shortest_path(lengths, directed=False)


def _one_way_roads(random: np.random.Generator, count: int) -> Floats:
    straight = _plane(random, count)
    near = straight <= np.sort(straight)[:, [min(8, count - 1)]]
    times = np.where(near | near.T, straight, 4 * straight) * random.uniform(1, 2, (count, count))
    return shortest_path(times)


def _whole_miles(random: np.random.Generator, count: int) -> Floats:
    return 100 * _plane(random, count)


KINDS: dict[str, Callable[[np.random.Generator, int], Floats]] = {
    "Plane": _plane,
    "Clusters": _clusters,
    "Globe": _globe,
    "City blocks, 3 dimensions": _city_blocks,
    "Gaussian, 5 dimensions": _five_dimensions,
    "Tree": _tree,
    "One-way roads": _one_way_roads,
    "Plane, whole numbers": _whole_miles,
}


def spoiled(kind: str, count: int, noise: float, seed: int, error_share: float = ERROR_SHARE) -> Spoiled:
    """``noise`` is the standard deviation of a normal relative error. A gross one is a factor of two to four."""
    random = np.random.default_rng([seed, round(noise * 1000)])
    table = KINDS[kind](random, count)
    directed = not np.allclose(table, table.T)
    u, v = np.nonzero(~np.eye(count, dtype=bool)) if directed else np.triu_indices(count, 1)
    truth = table[u, v]
    weights = truth * (1 + noise * random.normal(size=len(u)))
    planted = np.sort(random.choice(len(u), round(error_share * len(u)), replace=False))
    weights[planted] *= random.uniform(2, 4, len(planted)) ** random.choice([-1, 1], len(planted))
    weights = np.rint(weights) if KINDS[kind] is _whole_miles else weights
    return Spoiled(Graph(tuple(range(count)), u, v, weights, directed=directed), planted, truth)
