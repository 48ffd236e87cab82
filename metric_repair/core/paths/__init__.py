"""Every shortest-path kernel. Lengths are in the graph's units, and arcs are followed in their direction."""

from metric_repair.core.paths.between_ends import Detours, detours, measure
from metric_repair.core.paths.dense import distance_matrix, repays_matrix, suits_matrix
from metric_repair.core.paths.dijkstra import distances_to, path_between, shortest_path_arcs
from metric_repair.core.paths.spanning import Spans, spans

__all__ = [
    "Detours",
    "Spans",
    "detours",
    "distance_matrix",
    "distances_to",
    "measure",
    "path_between",
    "repays_matrix",
    "shortest_path_arcs",
    "spans",
    "suits_matrix",
]
