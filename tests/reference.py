"""An independent reference: every cycle enumerated, in exact arithmetic, with none of the product's algorithms."""

from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import networkx as nx


class Cycle(NamedTuple):
    heavy: int
    light: frozenset
    deficit: Fraction


def broken_cycles(graph, noise=0):
    """A deficit counts beyond the tolerance, the noise and, among decimals, 10⁻¹² of the weight."""
    weights = [Fraction(repr(weight)) for weight in graph.weights.tolist()]
    tolerance, noise = Fraction(repr(graph.tolerance)), Fraction(repr(noise))
    slack = 0 if all(weight.denominator == 1 and weight <= 2**53 for weight in weights) else Fraction(1, 10**12)
    found = []
    for heavy, light in _arc_cycles(graph) if graph.directed else _cycles(graph, weights):
        length = sum(weights[edge] for edge in light)
        if (1 - noise) * (1 - slack) * weights[heavy] - (1 + noise) * length > tolerance:
            found.append(Cycle(heavy, frozenset(light), weights[heavy] - length))
    return found


def _network(graph):
    network = nx.DiGraph() if graph.directed else nx.Graph()
    for edge, (u, v) in enumerate(zip(graph.u.tolist(), graph.v.tolist(), strict=True)):
        network.add_edge(u, v, index=edge)
    return network


def _cycles(graph, weights):
    network = _network(graph)
    for vertices in nx.simple_cycles(network):
        edges = {network.edges[pair]["index"] for pair in nx.utils.pairwise(vertices, cyclic=True)}
        heavy = max(edges, key=weights.__getitem__)
        yield heavy, edges - {heavy}


def _arc_cycles(graph):
    network = _network(graph)
    for u, v, heavy in network.edges(data="index"):
        for path in nx.all_simple_edge_paths(network, u, v):
            if len(path) > 1:
                yield heavy, [network.edges[pair]["index"] for pair in path]


def covers(cycles, support, mode):
    support = set(support)
    return all(
        (mode != "increase" and cycle.heavy in support) or (mode != "decrease" and cycle.light & support)
        for cycle in cycles
    )


def optimal_supports(graph, mode, noise=0, locked=()):
    """Empty if the locks allow no repair."""
    cycles = broken_cycles(graph, noise)
    useful = sorted({edge for cycle in cycles for edge in (cycle.heavy, *cycle.light)} - set(locked))
    for size in range(len(useful) + 1 if covers(cycles, useful, mode) else 0):
        if found := [frozenset(s) for s in combinations(useful, size) if covers(cycles, s, mode)]:
            return found
    return []


def optimum(graph, mode, noise=0, locked=()):
    return len(optimal_supports(graph, mode, noise, locked)[0])


def content(graph):
    """Equal for graphs with the same labels, edges, weights and tolerance, in the same order."""
    arrays = (tuple(array.tolist()) for array in (graph.u, graph.v, graph.weights))
    return graph.labels, graph.directed, graph.tolerance, *arrays
