"""Small random graphs, with ties, zeros, decimals and several components."""

from functools import cache
from itertools import combinations, permutations

import numpy as np
from hypothesis import strategies as st

from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem

modes = st.sampled_from(["general", "increase", "decrease"])
hard_modes = st.sampled_from(["general", "increase"])

_DIGITS = st.integers(0, 9)
_LOCKS = st.just(frozenset()) | st.frozensets(st.integers(0, 11), max_size=4)


@cache
def _among(*values):
    """Hypothesis inspects every new strategy, which takes longer than drawing from it."""
    return st.sampled_from(values)


@st.composite
def graphs(draw, max_vertices=6, complete=False, zeros=True, directed=False):
    count = draw(_among(1, 2, 3, *[n for n in range(4, max_vertices + 1) for _ in range(4)]))
    values = draw(_among((0, 1, 2, 3), (0, 0, 1, 5), (1, 1, 2, 3, 5, 8, 13), tuple(range(1, 30))))
    weights = _among(*(value for value in values if zeros or value))
    divisor = draw(_among(1, 1, 10))
    density = 10 if complete else draw(_among(7, 10, 4))
    pairs = [pair for pair in (permutations if directed else combinations)(range(count), 2) if draw(_DIGITS) < density]
    return Graph.from_edges([(u, v, draw(weights) / divisor) for u, v in pairs], range(count), directed=directed)


def graphs_and_digraphs(max_vertices=6):
    """Digraphs have one vertex less, as brute force has twice the edges to try."""
    return graphs(max_vertices) | graphs(max_vertices - 1, directed=True)


@st.composite
def awkward(draw, plain):
    """The same shapes with long decimals, near ties or mixed magnitudes."""
    graph, random = draw(plain), np.random.default_rng(draw(st.integers(0, 2**32)))
    weights, count = graph.weights, graph.edge_count
    kind = draw(_among("written", "near ties", "magnitudes", "large near ties"))
    if kind == "written":
        divisor, digits = draw(_among(3, 7, 30)), draw(_among(14, 15, 16, 17))
        weights = [float(f"{weight / divisor:.{digits}g}") for weight in weights]
    elif kind == "magnitudes":
        weights = weights / random.choice([1, 3], count) * 10.0 ** random.choice([-9, -3, 0, 0, 6, 11], count)
    else:
        # In steps that keep every deficit clear of 10⁻¹², where exact and rounded sums may disagree.
        steps = np.where(random.random(count) < 0.7, random.integers(-3, 4, count), 0)
        weights = weights * (np.e / 3 if kind == "near ties" else np.pi * 1e9) * (1 + steps * 3.517e-13)
    return graph.with_weights(np.array(weights))


@st.composite
def problems(draw, graphs, modes=modes):
    """With any mixture of tolerance, noise and locks. The locks may allow no repair."""
    graph = draw(graphs).with_tolerance(draw(_among(0, 0, 0, 0.2, 1)))
    locked = draw(_LOCKS)
    noise = draw(_among(0, 0, 0.05, 0.2))
    return Problem(graph, draw(modes), noise=noise, locked=frozenset(e for e in locked if e < graph.edge_count))
