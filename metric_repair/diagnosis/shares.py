"""How many of the flagged edges meet at one vertex. Many there point to a fault in its whole row."""

from typing import NamedTuple

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.types import Indices

_FEWEST = 4
_LEAST_SHARE = 0.1
_CHANCE = 0.01


class Share(NamedTuple):
    vertex: int
    flagged: int
    total: int


def edges_at(graph: Graph, vertex: int) -> Indices:
    """Arcs into the vertex count as well."""
    return np.flatnonzero((graph.u == vertex) | (graph.v == vertex))


def crowded_vertex(graph: Graph, flagged: Indices) -> Share | None:
    """The vertex with the most flagged edges, if they are many, and far more than chance would put on any vertex."""
    counts = np.bincount(np.append(graph.u[flagged], graph.v[flagged]), minlength=1)
    vertex, count = int(counts.argmax()), int(counts.max())
    if count < max(_FEWEST, _LEAST_SHARE * len(flagged)):
        return None
    from scipy.special import bdtrc

    chance = bdtrc(count - 1, len(flagged), len(edges_at(graph, vertex)) / graph.edge_count)
    return Share(vertex, count, len(flagged)) if chance * graph.vertex_count < _CHANCE else None
