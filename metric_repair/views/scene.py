"""What of a graph gets drawn, and where: all of it, or the neighbourhood of the edges under discussion."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from metric_repair.core.directions import has_reverse
from metric_repair.core.editing import induced
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.views.layout import is_small, positions_of, spread
from metric_repair.views.short_names import TICK_LENGTH, short_names

_NAME_LENGTH = 22
_ALL_EDGES_DRAWN = 300
_BACKDROP_EDGES_PER_VERTEX = 3
_SPARSE_NEIGHBOURHOOD = 30
_DENSE_NEIGHBOURHOOD = 14
_MOST_SUBJECT_VERTICES = 120


def fits_whole(graph: Graph) -> bool:
    return graph.vertex_count <= 130 or (graph.vertex_count <= 400 and graph.edge_count <= 2500)


@dataclass(frozen=True, eq=False)
class Scene:
    """A graph ready to draw. Scenes with the same ``layout`` share dragged vertices and keep their zoom."""

    drawn: Graph
    positions: Floats
    layout: str
    # For an excerpt: the indices that its vertices and edges have in the whole graph.
    vertex_ids: Indices | None = None
    edge_ids: Indices | None = None
    notice: str = ""
    weighted: bool = True
    late_vertices: frozenset[int] = frozenset()  # In a player, hidden until one of their edges is revealed.
    corners: Floats | None = None  # Points to keep in view, so that two scenes are framed alike.

    @property
    def is_uncluttered(self) -> bool:
        pairs = self.drawn.edge_count - int(has_reverse(self.drawn).sum()) // 2
        return is_small(self.drawn) or pairs <= 2.5 * self.drawn.vertex_count

    @cached_property
    def data(self) -> dict[str, Any]:
        graph = self.drawn
        vertex_ids = np.arange(graph.vertex_count) if self.vertex_ids is None else self.vertex_ids
        edge_ids = np.arange(graph.edge_count) if self.edge_ids is None else self.edge_ids
        short = zip(*(short_names(graph.labels, length) for length in (_NAME_LENGTH, TICK_LENGTH)), strict=True)
        vertices = zip(vertex_ids.tolist(), graph.labels, short, self.positions.tolist(), strict=True)
        ends = (vertex_ids[graph.u].tolist(), vertex_ids[graph.v].tolist())
        weights = [show_number(weight) if self.weighted else "" for weight in graph.weights.tolist()]
        flags = ((~_backdrop(graph)).tolist(), has_reverse(graph).tolist())
        edges = zip(edge_ids.tolist(), *ends, weights, *flags, strict=True)
        return {
            "layout": self.layout,
            "small": is_small(graph),
            "directed": graph.directed,
            "notice": self.notice,
            "corners": [] if self.corners is None else [{"x": x, "y": y} for x, y in self.corners.tolist()],
            "vertices": [
                {"id": vertex, "label": str(label), "x": x, "y": y, "late": vertex in self.late_vertices}
                | {"name": name, "tick": tick}
                for vertex, label, (name, tick), (x, y) in vertices
            ],
            "edges": [
                {"id": edge, "u": u, "v": v, "weight": weight, "quiet": quiet} | ({"twin": True} if twin else {})
                for edge, u, v, weight, quiet, twin in edges
            ],
        }


def whole_scene(graph: Graph, positions: Floats | None = None, layout: str | None = None) -> Scene:
    """All of a graph that `fits_whole`."""
    positions = positions_of(graph) if positions is None else positions
    layout = layout or hashlib.blake2b(repr(graph.labels).encode() + positions.tobytes(), digest_size=8).hexdigest()
    thinned = not _backdrop(graph).all()
    notice = f"Only the shortest untouched {graph.edge_noun}s are drawn." if thinned else ""
    return Scene(graph, positions, layout, notice=notice)


def neighbourhood_scene(graph: Graph, subject: Iterable[int]) -> Scene:
    """The subject's edges, most important first, with the vertices nearest to them."""
    dense = graph.edge_count > 5 * graph.vertex_count
    vertices = neighbourhood(graph, subject, _DENSE_NEIGHBOURHOOD if dense else _SPARSE_NEIGHBOURHOOD)
    part, edges = excerpt(graph, vertices)
    notice = f"A neighbourhood: {len(vertices)} of the {graph.vertex_count:,} vertices."
    return replace(whole_scene(part), vertex_ids=vertices, edge_ids=edges, notice=notice)


def excerpt(graph: Graph, vertices: Indices) -> tuple[Graph, Indices]:
    """Like `induced`, with room around each vertex: near neighbours would otherwise sit in tight clumps."""
    part, edges = induced(graph, vertices)
    if len(vertices) < 3:
        return part, edges
    positions = positions_of(part)
    squared_up = positions / np.maximum(np.ptp(positions, axis=0), 1e-9 * np.ptp(positions)) * [1.3, 1]
    return replace(part, positions=spread(squared_up, 0.6)), edges


def neighbourhood(graph: Graph, subject: Iterable[int], size: int) -> Indices:
    """The ends of the subject's edges, topped up to ``size`` vertices with ever more distant neighbours."""
    found: dict[int, None] = {}
    for edge in subject:
        if len(found) >= _MOST_SUBJECT_VERTICES:
            break
        found.update({int(graph.u[edge]): None, int(graph.v[edge]): None})
    if not found:
        found = dict.fromkeys(graph.u[:1].tolist() or range(min(size, graph.vertex_count)))
    grown = True
    while grown and len(found) < size:
        grown = False
        for vertex in list(found):
            other = next((other for other in _nearest(graph, vertex, size + 1) if other not in found), None)
            if other is not None and len(found) < size:
                found[other], grown = None, True
    return np.array(sorted(found), dtype=np.int64)


def _nearest(graph: Graph, vertex: int, most: int) -> Iterator[int]:
    """Where a vertex leads, nearest first, and then from where it is reached."""
    for side in ("adjacency", "incoming"):  # Each is sorted only when first asked for.
        start, neighbour, _, _ = getattr(graph, side)
        yield from neighbour[start[vertex] : start[vertex + 1]][:most].tolist()


def _backdrop(graph: Graph) -> Mask:
    """The edges that are drawn even when nothing marks them."""
    if graph.edge_count <= max(_ALL_EDGES_DRAWN, 2 * graph.vertex_count):
        return ~graph.mask()
    drawn = graph.mask()
    for start, _, edge, _ in (graph.adjacency, graph.incoming):
        rank = np.arange(len(edge)) - np.repeat(start[:-1], np.diff(start))
        drawn[edge[rank < _BACKDROP_EDGES_PER_VERTEX]] = True
    return drawn
