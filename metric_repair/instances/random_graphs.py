"""Random graphs: some weighted at random, others a metric with errors planted in it."""

import bisect
import math
from dataclasses import dataclass, replace

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.paths import detours
from metric_repair.core.types import Floats, Indices
from metric_repair.instances.vertices import on_circle, vertex_names

_CELL = 10  # Points keep to cells of this width, so that none hides another.
_JITTER = 6


@dataclass(frozen=True, eq=False)
class Instance:
    """A generated graph. If errors were planted: which edges they are on, and the weights from before."""

    graph: Graph
    planted: Indices | None = None
    true_weights: Floats | None = None


def planted_plane(size: int, errors: int, *, seed: int = 0) -> Instance:
    """The full table of distances between ``size`` points in the plane, with exactly ``errors`` wrong entries."""
    if size < 0 or not 0 <= errors <= math.comb(size, 2):
        raise InputError(f"A table of {size:,} points cannot have {errors:,} wrong entries.")
    random = np.random.default_rng(seed)
    return _scale_some(random, _measured(_scattered(random, size), *np.triu_indices(size, 1)), errors)


def plane(random: np.random.Generator, size: int, density: float, corrupted: float, noise: float) -> Instance:
    points = _scattered(random, size)
    u, v = np.triu_indices(size, 1)
    if density < 1:
        nearest = np.argsort(np.hypot(*(points[u] - points[v]).T), kind="stable")
        kept = np.sort(nearest[: _share(density, len(u))])
        u, v = u[kept], v[kept]
    return _with_noise(random, _scale_some(random, _measured(points, u, v), _share(corrupted, len(u))), noise)


def gnp(random: np.random.Generator, size: int, density: float, max_weight: int) -> Instance:
    u, v = np.triu_indices(size, 1)
    kept = random.random(len(u)) < density
    weights = random.integers(1, max_weight + 1, np.count_nonzero(kept)).astype(float)
    return Instance(Graph(vertex_names(size), u[kept], v[kept], weights))


def complete(random: np.random.Generator, size: int, max_weight: int) -> Instance:
    return Instance(replace(gnp(random, size, 1, max_weight).graph, positions=on_circle(size)))


def grid(random: np.random.Generator, size: int, corrupted: float) -> Instance:
    return _inflate_some(random, _timed_streets(random, *_street_plan(size), directed=False), corrupted)


def streets(random: np.random.Generator, size: int, one_way: float, corrupted: float) -> Instance:
    """The grid with a time for each direction. Some streets lose one of the two."""
    points, u, v = _street_plan(size)
    closed = random.choice(len(u), _share(one_way, len(u)), replace=False)
    closed += len(u) * random.integers(0, 2, len(closed))
    u, v = np.delete(np.concatenate([[u, v], [v, u]], axis=1), closed, axis=1)
    return _inflate_some(random, _timed_streets(random, points, u, v, directed=True), corrupted)


def chordal(random: np.random.Generator, size: int, density: float, corrupted: float) -> Instance:
    """Points on a ring arrive in random order. Each joins a clique, so every chordless cycle is a triangle."""
    first, second, *arrivals = random.permutation(size).tolist()
    ring, neighbours = sorted([first, second]), {first: {second}, second: {first}}
    for vertex in arrivals:
        place = bisect.bisect(ring, vertex)
        clique = {ring[place - 1], ring[place % len(ring)]}
        for other in sorted(neighbours[ring[place - 1]] - clique):
            if clique <= neighbours[other] and random.random() < density:
                clique.add(other)
        ring.insert(place, vertex)
        neighbours[vertex] = clique
        for other in clique:
            neighbours[other].add(vertex)
    u, v = np.array(sorted((u, v) for u, others in neighbours.items() for v in others if u < v)).T
    return _inflate_some(random, _measured(on_circle(size) * size / 2, u, v), corrupted)


def cycle_with_chords(random: np.random.Generator, size: int, density: float, corrupted: float) -> Instance:
    u, v = np.triu_indices(size, 1)
    kept = (v - u == 1) | (v - u == size - 1)
    chords = np.flatnonzero(~kept)
    kept[random.choice(chords, _share(density, len(chords)), replace=False)] = True
    return _inflate_some(random, _measured(on_circle(size) * size / 2, u[kept], v[kept]), corrupted)


def _share(share: float, total: int) -> int:
    """That share of the total, and at least one if neither is zero."""
    return max(round(share * total), int(share * total > 0))


def _scattered(random: np.random.Generator, size: int) -> Floats:
    side = math.ceil(math.sqrt(2 * size))
    cells = np.column_stack(np.divmod(random.choice(side * side, size, replace=False), side))
    return (cells * _CELL + random.integers(0, _JITTER, (size, 2))).astype(float)


def _street_plan(size: int) -> tuple[Floats, Indices, Indices]:
    width = math.ceil(math.sqrt(size))
    row, column = np.divmod(np.arange(size), width)
    left, upper = np.flatnonzero(column[:-1] < width - 1), np.arange(size - width)
    points = np.column_stack([column, -row]).astype(float)
    return points, np.concatenate([left, upper]), np.concatenate([left + 1, upper + width])


def _timed_streets(random: np.random.Generator, points: Floats, u: Indices, v: Indices, *, directed: bool) -> Graph:
    """A detour has at least three edges, so weights from 2 to 6 are a metric."""
    weights = random.integers(2, 7, len(u)).astype(float)
    return Graph(vertex_names(len(points)), u, v, weights, positions=points, directed=directed)


def _measured(points: Floats, u: Indices, v: Indices) -> Graph:
    """Distances rounded up. Unlike rounding to the nearest, that keeps every triangle inequality."""
    x, y = points.T
    distances = np.sqrt((x[u] - x[v]) ** 2 + (y[u] - y[v]) ** 2)
    return Graph(vertex_names(len(points)), u, v, np.ceil(distances.round(9)), positions=points)


def _scale_some(random: np.random.Generator, metric: Graph, errors: int) -> Instance:
    """Make each chosen weight two to four times too large or too small."""
    planted = np.sort(random.choice(metric.edge_count, errors, replace=False))
    factors = random.uniform(2, 4, errors) ** random.choice([-1, 1], errors)
    return _planted(metric, planted, np.rint(metric.weights[planted] * factors))


def _with_noise(random: np.random.Generator, instance: Instance, noise: float) -> Instance:
    """Move each correct weight by up to that share of itself, in tenths."""
    weights = instance.graph.weights
    tenths = np.trunc(10 * weights * random.uniform(-noise, noise, len(weights)))
    tenths[instance.planted] = 0
    return replace(instance, graph=instance.graph.with_weights((10 * weights + tenths) / 10))


def _inflate_some(random: np.random.Generator, metric: Graph, corrupted: float) -> Instance:
    """Lift each chosen weight above its detour. In a sparse graph a milder error would seldom break a cycle."""
    planted = np.sort(random.choice(metric.edge_count, _share(corrupted, metric.edge_count), replace=False))
    lengths = detours(metric, planted, np.full(len(planted), np.inf), metric.mask(planted), with_paths=False).lengths
    lengths = np.where(np.isfinite(lengths), lengths, 3 * metric.weights[planted])
    return _planted(metric, planted, np.ceil(lengths * random.uniform(1.1, 1.8, len(planted))))


def _planted(metric: Graph, planted: Indices, wrong: Floats) -> Instance:
    weights = metric.weights.copy()
    weights[planted] = wrong
    return Instance(metric.with_weights(weights), planted, metric.weights)
