"""The compiled search for broken triangles, which are the strongest rows and the quickest to find."""

import numpy as np

from metric_repair.core.compiled import Kernel
from metric_repair.core.paths.dijkstra import Network
from metric_repair.core.paths.labelling import PricedQueries, Wanted
from metric_repair.core.types import Floats, Indices

_EDGE_WORK, _QUERY_WORK = 3, 20


@Kernel
def find_triangles(
    network: Network, price: Floats, queries: PricedQueries, wanted: Wanted
) -> tuple[int, int, Indices, Indices]:
    """Like `metric_repair.core.paths.labelling.find_detours`, for detours of two edges."""
    heavy, sources, targets, limits, allowances, offsets = queries
    per_edge, with_heavy, _, work_limit = wanted
    out, into = network.out, network.into
    count = len(out.start) - 1
    near, near_edge = np.full(count, np.inf), np.zeros(count, np.int64)
    row_edges = [0][:0]
    query = work = 0
    while query < len(heavy) and work < work_limit:
        source = sources[query]
        for slot in range(out.start[source], out.start[source + 1]):
            if price[out.edge[slot]] < 1:
                near[out.neighbour[slot]], near_edge[out.neighbour[slot]] = out.units[slot], out.edge[slot]
            work += _EDGE_WORK
        while query < len(heavy) and sources[query] == source:
            limit, missing = limits[query], per_edge
            low, high = into.start[targets[query]], into.start[targets[query] + 1]
            turn = low + offsets[query] % max(high - low, 1)
            for first, stop in ((turn, high), (low, turn)):
                units, others, place = into.units[first:stop], into.neighbour[first:stop], 0
                for place in range(len(units)):
                    if units[place] >= limit or not missing:
                        break
                    other = np.uint32(others[place])
                    if near[other] + units[place] < limit:
                        last_edge = np.int64(into.edge[first + place]).item()
                        work += _EDGE_WORK
                        if price[near_edge[other]] + price[last_edge] < allowances[query]:
                            missing -= 1
                            row_edges.append(near_edge[other])
                            row_edges.append(last_edge)
                            if with_heavy:
                                row_edges.append(heavy[query])
                work += _QUERY_WORK + place // 2
            query += 1
        for slot in range(out.start[source], out.start[source + 1]):
            near[out.neighbour[slot]] = np.inf
    length = 3 if with_heavy else 2
    return query, work, np.full(len(row_edges) // length, length), np.array(row_edges, np.int64)


@Kernel
def broken_triangles_on(network: Network, edge: int, a: int, b: int) -> Indices:
    """Rows (heavy, first, second) of the edge a→b and two that are not removed, in which heavy exceeds the others."""
    weight, found = network.lengths[edge], [0][:0]
    slot_of = np.empty(len(network.out.start) - 1, np.int64)  # Never cleared: an entry is checked before use.
    for role in range(3):  # The edge spans a→k→b, begins a→b→k, or ends k→a→b.
        at_a, at_b = network.into if role == 2 else network.out, network.out if role == 1 else network.into
        low, high = at_a.start[a], at_a.start[a + 1]
        for slot in range(low, high):
            slot_of[at_a.neighbour[slot]] = slot
        for slot in range(at_b.start[b], at_b.start[b + 1]):
            twin = slot_of[at_b.neighbour[slot]]
            if not low <= twin < high or at_a.neighbour[twin] != at_b.neighbour[slot]:
                continue
            x, y = at_a.units[twin], at_b.units[slot]
            if (x + y < weight) if role == 0 else (weight + y < x) if role == 1 else (x + weight < y):
                one, other = np.int64(at_a.edge[twin]).item(), np.int64(at_b.edge[slot]).item()
                if not network.removed[one] and not network.removed[other]:
                    found.append(edge if role == 0 else one if role == 1 else other)
                    found.append(edge if role == 1 else one)
                    found.append(edge if role == 2 else other)
    return np.array(found, np.int64).reshape(-1, 3)
