"""How many of the flagged edges meet at one vertex. Many there point to a fault in its whole row."""

from typing import NamedTuple

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.types import Indices

_FEWEST = 4
_LEAST_SHARE = 0.2
_CHANCE = 0.01
_HEADS = (10, 20, 50, 100, 200, 500, 1000)  # Among many small changes, a bad row shows only at the top of the list.


class Crowding(NamedTuple):
    """The vertex has ``flagged`` of the first ``among`` edges in a list of ``total``."""

    vertex: int
    flagged: int
    among: int
    total: int

    def sentence(self, graph: Graph, noun: str, first: str) -> str:
        """``first`` is the word for the top of the list, such as "largest"."""
        group = f"{self.among:,} {first} " if self.among < self.total else f"{self.total:,} "
        return f"Vertex {graph.labels[self.vertex]} carries {self.flagged:,} of the {group}{noun}s."


def edges_at(graph: Graph, vertex: int) -> Indices:
    """Arcs into the vertex count as well."""
    return np.flatnonzero((graph.u == vertex) | (graph.v == vertex))


def crowded_vertex(graph: Graph, ranked: Indices) -> Crowding | None:
    """The vertex with the largest share of the edges, or of the first of them, if chance cannot explain it."""
    heads = [*(head for head in _HEADS if head < len(ranked)), len(ranked)]
    found = []
    for head in heads:
        counts = np.bincount(np.append(graph.u[ranked[:head]], graph.v[ranked[:head]]), minlength=1)
        crowd = Crowding(int(counts.argmax()), int(counts.max()), head, len(ranked))
        is_many = crowd.flagged >= max(_FEWEST, _LEAST_SHARE * head)
        if is_many and _chance(graph, crowd) * graph.vertex_count * len(heads) < _CHANCE:
            found.append(crowd)
    return max(found, key=lambda crowd: (crowd.flagged / crowd.among, crowd.among), default=None)


def _chance(graph: Graph, crowd: Crowding) -> float:
    from scipy.special import bdtrc

    return float(bdtrc(crowd.flagged - 1, crowd.among, len(edges_at(graph, crowd.vertex)) / graph.edge_count))
