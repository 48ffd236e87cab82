"""Increase-only to general repair (section 3.2 of the paper)."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import Scale
from metric_repair.core.problem import Problem
from metric_repair.core.report import check_problem
from metric_repair.core.verifier import verify_support
from metric_repair.formats import as_graph
from metric_repair.reductions.arguments import check_size, new_labels
from metric_repair.reductions.hitting_set import Demand, HittingSet
from metric_repair.reductions.reduction import Bundle, Reduction

_TINY_WEIGHTS = 1e-3


@dataclass(frozen=True, eq=False)
class IncreaseOnly(HittingSet):
    """Choose the fewest edges so that every broken cycle has a light edge among them."""

    graph: Graph

    def unmet(self, chosen: Collection[int]) -> Demand | None:
        cycle = verify_support(Problem(self.graph, "increase"), self.graph.mask(chosen)).cycle
        return Demand(cycle.light, cycle.vertices) if cycle else None


def increase_to_general(graph: Any) -> Reduction:
    """Reduce increase-only repair of ``graph`` (anything that `as_graph` takes) to general repair.

    Beside each heavy edge s–t of weight w go |E| + 1 new vertices, each at Z from s and Z − w from t, where Z is the
    largest weight plus 1. ``lift`` gives a list of edges that supports an increase-only repair.
    """
    source = as_graph(graph)
    if source.directed:
        raise InputError("The gadget needs an undirected graph: its argument is not proved for arcs.")
    report = check_problem(Problem(source))
    heavy, copies = np.sort(report.heavy_edges.indices), source.edge_count + 1
    check_size(source.edge_count + 2 * len(heavy) * copies)
    long = _long_units(source)
    if (report.distances[heavy] + source.scale.slack(long) >= report.problem.limits[heavy]).any():
        raise InputError("A deficit is too small beside the largest weight: the gadget would lose it to rounding.")
    names = [f"v{i + 1}.{j + 1}" for i in range(len(heavy)) for j in range(copies)]
    ends = np.column_stack([source.u[heavy], source.v[heavy]])
    units = np.column_stack([np.full(len(heavy), long), long - source.units[heavy]])
    weights = source.scale.to_weights(units) if source.scale.exact else units
    target = Graph(
        (*source.labels, *new_labels(source, names)),
        np.concatenate([source.u, np.repeat(ends, copies, axis=0).ravel()]),
        np.concatenate([source.v, np.repeat(source.vertex_count + np.arange(len(names)), 2)]),
        np.concatenate([source.weights, np.repeat(weights, copies, axis=0).ravel()]),
        tolerance=source.tolerance,
    )
    images = {edge: edge for edge in range(source.edge_count)}
    bundles = tuple(_bundle(source, place, int(edge)) for place, edge in enumerate(heavy))
    return Reduction(target, "general", IncreaseOnly(source), images, bundles=bundles)


def with_gadget(reduction: Reduction) -> Reduction:
    """Chain a reduction to increase-only repair with the gadget, which keeps the numbers of all edges."""
    gadget = increase_to_general(reduction.graph)
    return replace(reduction, graph=gadget.graph, mode=gadget.mode, bundles=gadget.bundles)


def _long_units(source: Graph) -> float:
    """Z. The largest weight itself serves too, and stands in where adding 1 would cost digits."""
    largest = float(source.weights.max(initial=0.0))
    keeps_digits = Scale.of(np.append(source.weights, largest + 1)) == source.scale
    return float(source.scale.to_units(np.array([largest + (keeps_digits and largest > _TINY_WEIGHTS)]))[0])


def _bundle(source: Graph, place: int, heavy: int) -> Bundle:
    copies = source.edge_count + 1
    vertex, edge = source.vertex_count + place * copies, source.edge_count + 2 * place * copies
    return Bundle(heavy, range(vertex, vertex + copies), range(edge, edge + 2 * copies))
