"""An independent reference: every cycle enumerated, in exact arithmetic, with none of the product's algorithms."""

import math
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import combinations
from operator import or_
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
    # In whole numbers, which are as exact as fractions and far quicker.
    unit = math.lcm(*(weight.denominator for weight in weights))
    counts = [int(weight * unit) for weight in weights]
    limits = [math.ceil(((1 - noise) * (1 - slack) * weight - tolerance) / (1 + noise) * unit) for weight in weights]
    found = []
    for edges in _cycles(graph.directed, tuple(zip(graph.u.tolist(), graph.v.tolist(), strict=True))):
        heavy = edges[0] if graph.directed else max(edges, key=counts.__getitem__)
        length = sum(map(counts.__getitem__, edges)) - counts[heavy]
        if length < limits[heavy]:
            found.append(Cycle(heavy, frozenset(edges) - {heavy}, Fraction(counts[heavy] - length, unit)))
    return found


@lru_cache(1024)
def _cycles(directed, ends):
    """The edges of each cycle. Among arcs, one arc and then a path with the same ends."""
    network = nx.DiGraph() if directed else nx.Graph()
    network.add_edges_from((u, v, {"index": edge}) for edge, (u, v) in enumerate(ends))
    if directed:
        walks = ([arc, *path] for arc in network.edges for path in nx.all_simple_edge_paths(network, *arc))
    else:
        walks = (list(nx.utils.pairwise(vertices, cyclic=True)) for vertices in nx.simple_cycles(network))
    return [tuple(network.edges[pair]["index"] for pair in walk) for walk in walks if len(walk) > 2]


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
    # One bit for each cycle that the edge covers.
    bits = {edge: sum(covers([cycle], [edge], mode) << k for k, cycle in enumerate(cycles)) for edge in useful}
    every = 2 ** len(cycles) - 1
    for size in range(len(useful) + 1 if covers(cycles, useful, mode) else 0):
        if found := [frozenset(s) for s in combinations(useful, size) if reduce(or_, map(bits.get, s), 0) == every]:
            return found
    return []


def optimum(graph, mode, noise=0, locked=()):
    return len(optimal_supports(graph, mode, noise, locked)[0])


def content(graph):
    """Equal for graphs with the same labels, edges, weights and tolerance, in the same order."""
    arrays = (tuple(array.tolist()) for array in (graph.u, graph.v, graph.weights))
    return graph.labels, graph.directed, graph.tolerance, *arrays
