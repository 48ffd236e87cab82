"""What the algorithms for complete graphs share: the table of weights that they work on."""

import numpy as np

from metric_repair.algorithms.shared.timeouts import cut_short
from metric_repair.core.graph import Graph
from metric_repair.core.quick_covers import completed_cover
from metric_repair.core.report import check_problem
from metric_repair.core.steps import Guarantee, Outcome, Run
from metric_repair.core.types import Floats, Indices
from metric_repair.core.verifier import with_units

_LEFTOVER_NOTE = (
    "Rounding, or deficits within the tolerance or noise that added up along a longer cycle, left the table broken, "
    "so the support was completed and the Verifier chose the weights."
)


class WorkingMatrix:
    """A complete graph as a symmetric matrix of ``units`` that an algorithm may write to, and of ``edges``."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        shape = (graph.vertex_count, graph.vertex_count)
        self.units: Floats = np.zeros(shape)
        self.units[graph.u, graph.v] = self.units[graph.v, graph.u] = graph.units
        self.edges: Indices = np.full(shape, -1)
        self.edges[graph.u, graph.v] = self.edges[graph.v, graph.u] = np.arange(graph.edge_count)

    def along(self, *vertices: int) -> tuple[int, ...]:
        """The edges of the path through the vertices."""
        return tuple(self.edges[vertices[:-1], vertices[1:]].tolist())

    def name(self, first: int, second: int) -> str:
        return self.graph.edge_name(self.edges[first, second])

    def outcome(self, run: Run, guarantee: Guarantee, *, finished: bool) -> Outcome:
        """The repair that the table holds, once an algorithm has mended its triangles."""
        graph = self.graph
        units = self.units[graph.u, graph.v]
        support = units != graph.units
        if not finished:
            return cut_short(run, support, 0)
        compares_exactly = graph.scale.exact and not run.problem.rule.lenient
        if compares_exactly or check_problem(run.problem.about(with_units(graph, units))).is_metric:
            return Outcome(support, int(support.any()), units, guarantee=guarantee)
        return Outcome(completed_cover(run.problem, support), 1, notes=(_LEFTOVER_NOTE,))
