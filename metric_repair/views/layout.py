"""Where to draw the vertices of a graph that brings no coordinates. The same graph always gets the same answer."""

import numpy as np

from metric_repair.core.directions import without_directions
from metric_repair.core.editing import induced
from metric_repair.core.graph import Graph
from metric_repair.core.paths import distance_matrix
from metric_repair.core.types import Floats, Indices

SMALL_EDGES = 36
SMALL_VERTICES = 24
_ATTEMPTS = 12
_PART_GAP = 0.8


def is_small(graph: Graph) -> bool:
    """Whether there is room to write every weight."""
    return graph.edge_count <= SMALL_EDGES and graph.vertex_count <= SMALL_VERTICES


def positions_of(graph: Graph) -> Floats:
    """The graph's own coordinates; else a tidy drawing if it is small, and a map of its distances if not."""
    count = graph.vertex_count
    if graph.positions is not None and (count < 2 or np.ptp(graph.positions, axis=0).any()):
        return graph.positions
    graph = without_directions(graph)
    if count < 3 or graph.edge_count == 0 or (graph.is_complete and is_small(graph)):
        return _circle(count)
    parts = _components(graph)
    if len(parts) > 1:
        return _packed(graph, parts)
    if is_small(graph):
        # Weights would put a detour right on top of its heavy edge, so a small drawing counts hops.
        hops = _distances(graph, np.ones(graph.edge_count))
        random = np.random.default_rng(0)
        drawings = [_majorize(hops, random.normal(size=(count, 2)), 50) for _ in range(_ATTEMPTS)]
        return _levelled(min([*drawings, _circle(count)], key=lambda points: _untidiness(graph, points)))
    # A little extra on each edge keeps twins and near-twins apart.
    typical = float(np.median(graph.units)) or float(graph.units.max()) or 1.0
    distances = _distances(graph, np.minimum(graph.units / typical, 20) + (0.03 if graph.is_complete else 0.5))
    return _levelled(spread(_majorize(distances, _classical_scaling(distances), 60), 0.28))


def _circle(count: int) -> Floats:
    angles = np.pi / 2 - 2 * np.pi * (np.arange(count) - (0.5 if count % 2 == 0 else 0)) / max(count, 1)
    return np.column_stack([1.15 * np.cos(angles), np.sin(angles) if count > 2 else np.zeros(count)])


def _distances(graph: Graph, lengths: Floats) -> Floats:
    distances = distance_matrix(Graph(graph.labels, graph.u, graph.v, lengths))
    return distances / distances.max()


def _components(graph: Graph) -> list[Indices]:
    """The vertices of each component, largest first."""
    first_reached = np.isfinite(distance_matrix(graph)).argmax(axis=1)
    return sorted((np.flatnonzero(first_reached == first) for first in np.unique(first_reached)), key=len, reverse=True)


def _packed(graph: Graph, parts: list[Indices]) -> Floats:
    """Each component by itself, with an area to suit its size, in columns from left to right."""
    drawings = []
    for part in parts:
        points = positions_of(induced(graph, part)[0])
        drawings.append((points - points.min(0)) * np.sqrt(len(part) - 1) / (np.ptp(points, axis=0).max() or 1))
    tallest = max(0.7 * np.sqrt(graph.vertex_count), *(points[:, 1].max() for points in drawings))
    positions = np.zeros((graph.vertex_count, 2))
    left = right = bottom = 0.0
    for part, points in zip(parts, drawings, strict=True):
        width, height = points.max(0)
        if bottom + height > tallest:
            left, bottom = right, 0.0
        positions[part] = points + np.array([left, bottom])
        right, bottom = max(right, left + width + _PART_GAP), bottom + height + _PART_GAP
    return positions


def _classical_scaling(distances: Floats) -> Floats:
    squares = distances**2
    centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    jitter = np.random.default_rng(0).normal(scale=1e-3, size=(len(distances), 2))
    return vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1])) + jitter


def _gaps(points: Floats) -> Floats:
    x, y = points.T
    return np.hypot(x[:, None] - x, y[:, None] - y) + 1e-12


def _majorize(distances: Floats, points: Floats, rounds: int) -> Floats:
    """Stress majorization (Gansner, Koren and North, 2004), with near pairs weighing most."""
    pull = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    inverse = np.linalg.pinv(np.diag(pull.sum(1)) - pull, hermitian=True)
    for _ in range(rounds):
        push = pull * distances / _gaps(points)
        points = inverse @ (push.sum(1)[:, None] * points - push @ points)
    return points


def spread(points: Floats, evenness: float) -> Floats:
    """Push vertices apart, until their gaps are this share of those of an even grid."""
    least = evenness * np.ptp(points, axis=0).max() / np.sqrt(len(points))
    for _ in range(30):
        gaps = _gaps(points)
        push = np.maximum(least - gaps, 0) / gaps / 3
        np.fill_diagonal(push, 0)
        points = points + push.sum(1)[:, None] * points - push @ points
    return points


def _untidiness(graph: Graph, points: Floats) -> float:
    """Crossings, plus a heavier price for a vertex on an edge or on another vertex."""
    places = (points[:, 0] + 1j * points[:, 1]) / np.ptp(points, axis=0).max()
    start, along = places[graph.u, None], (places[graph.v] - places[graph.u])[:, None] + 1e-12
    seen_from_edge = (places - start) / along  # Each edge runs from 0 to 1 in its own row.
    on_edge = (np.abs(seen_from_edge.real - 0.5) < 0.49) & (np.abs(seen_from_edge.imag * np.abs(along)) < 0.05)
    straddles = seen_from_edge.imag[:, graph.u] * seen_from_edge.imag[:, graph.v] < -1e-9
    crowded = np.abs(places[:, None] - places) < 0.1
    return float((straddles & straddles.T).sum() / 2 + 3 * on_edge.sum() + 2 * crowded.sum())


def _levelled(points: Floats) -> Floats:
    """Turn the drawing so that it is wider than tall, like the screen."""
    centred = points - points.mean(0)
    return centred @ np.linalg.svd(centred, full_matrices=False)[2].T
