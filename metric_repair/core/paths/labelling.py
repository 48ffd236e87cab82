"""The search for detours that are both short and cheap, where edges have a price from 0 to 1 beside their length."""

import heapq
from typing import NamedTuple

import numpy as np

from metric_repair.core.compiled import Kernel, subroutine
from metric_repair.core.graph import Adjacency
from metric_repair.core.paths.dijkstra import Network
from metric_repair.core.types import Floats, Indices

_SETTLE_WORK, _LABEL_WORK, _ENDING_WORK = 50, 40, 10
_PRICE_OF_A_HOP = 0.05  # Of two detours, the one with fewer edges makes the stronger row.

# A path: its length, price, edge count, last vertex, last edge, parent label, and an older label of that vertex.
_Label = tuple[float, float, int, int, int, int, int]


class PricedQueries(NamedTuple):
    """Heavy edges, grouped by source. Their detours must be shorter than the limit and cheaper than the allowance."""

    heavy: Indices
    sources: Indices
    targets: Indices
    limits: Floats
    allowances: Floats
    offsets: Indices  # The detours of one heavy edge end in different edges, which are scanned from here.


class Wanted(NamedTuple):
    per_edge: int
    with_heavy: bool  # Whether a row holds the heavy edge beside its detour.
    levels: int
    work_limit: int


class _Marks(NamedTuple):
    """What is known at each vertex."""

    shortest: Floats  # For each level.
    newest: Indices  # The labels of a vertex form a linked list.
    awaited: Floats  # The allowance of a target that has no detour yet.
    levels: int


@Kernel
def find_detours(
    network: Network, price: Floats, queries: PricedQueries, wanted: Wanted
) -> tuple[int, int, Indices, Indices]:
    """Returns the number of heavy edges dealt with, the work done, and the lengths and edges of the rows found."""
    count, levels = len(network.out.start) - 1, wanted.levels
    marks = _Marks(np.full(count * levels, np.inf), np.full(count, -1), np.zeros(count), levels)
    row_lengths, row_edges = [0][:0], [0][:0]
    first = work = 0
    while first < len(queries.heavy) and work < wanted.work_limit:
        source, last, bound, allowance = queries.sources[first], first, 0.0, 0.0
        while last < len(queries.heavy) and queries.sources[last] == source:
            marks.awaited[queries.targets[last]] = queries.allowances[last]
            bound, allowance = max(bound, queries.limits[last]), max(allowance, queries.allowances[last])
            last += 1
        labels, spent = _label(network.out, price, marks, source, bound, allowance, last - first)
        work += spent

        for query in range(first, last):
            target, found = queries.targets[query], 0
            marks.awaited[target] = 0.0
            endings, spent = _endings(network.into, price, marks, labels, queries, query)
            work += spent
            while endings and found < wanted.per_edge:
                _, _, best, last_edge = heapq.heappop(endings)
                label = best
                while label > 0 and labels[label][3] != target:
                    label = labels[label][5]
                if label > 0:  # The path has met the target before, so it is no cycle.
                    continue
                found += 1
                row_lengths.append(labels[best][2] + 1 + wanted.with_heavy)
                row_edges.append(last_edge)
                if wanted.with_heavy:
                    row_edges.append(queries.heavy[query])
                while best > 0:
                    row_edges.append(labels[best][4])
                    best = labels[best][5]

        for _, _, _, vertex, _, _, _ in labels:
            marks.newest[vertex] = -1
            for level in range(levels):
                marks.shortest[vertex * levels + level] = np.inf
        first = last
    return first, work, np.array(row_lengths, np.int64), np.array(row_edges, np.int64)


@subroutine
def _label(
    out: Adjacency, price: Floats, marks: _Marks, source: int, bound: float, allowance: float, waiting: int
) -> tuple[list[_Label], int]:
    """Dijkstra's algorithm with several labels at a vertex. It is exact when every price is 0 or 1.

    A longer path survives if it is on a lower level, which means cheaper or with fewer edges.
    """
    first_slot, neighbour, edge_at, units_at = out
    shortest, newest, awaited, levels = marks
    labels = [(0.0, 0.0, 0, source, -1, -1, -1)]
    for level in range(levels):
        shortest[source * levels + level] = 0.0
    heap, work = [(0.0, 0)], 0
    while heap and waiting:
        label = heapq.heappop(heap)[1]
        length, cost, hops, vertex, _, _, _ = labels[label]
        if length > shortest[vertex * levels + min(levels - 1, int(cost * levels) + max(0, hops - 1))]:
            continue
        if cost < awaited[vertex]:
            awaited[vertex] = 0.0
            waiting -= 1
        work += _SETTLE_WORK
        onward_level = min(levels - 1, int(cost * levels) + hops)
        for slot in range(first_slot[vertex], first_slot[vertex + 1]):
            reach = length + units_at[slot]
            if reach >= bound:
                break
            work += 1
            other = np.int64(neighbour[slot]).item()
            if reach >= shortest[other * levels + onward_level]:
                continue
            total = cost + price[edge_at[slot]]
            place = other * levels + min(levels - 1, int(total * levels) + hops)
            if total < allowance and reach < shortest[place]:
                while place < (other + 1) * levels and reach < shortest[place]:
                    shortest[place] = reach
                    place += 1
                heapq.heappush(heap, (reach, len(labels)))
                labels.append((reach, total, hops + 1, other, np.int64(edge_at[slot]).item(), label, newest[other]))
                newest[other] = len(labels) - 1
                work += _LABEL_WORK
    return labels, work


@subroutine
def _endings(
    into: Adjacency, price: Floats, marks: _Marks, labels: list[_Label], queries: PricedQueries, query: int
) -> tuple[list[tuple[float, int, int, int]], int]:
    """A heap with the best label for each last edge of a detour: merit, turn, label and that edge."""
    first_slot, neighbour, edge_at, units_at = into
    shortest, newest, _, levels = marks
    target, limit, allowance = queries.targets[query], queries.limits[query], queries.allowances[query]
    degree = first_slot[target + 1] - first_slot[target]
    turn = queries.offsets[query] % max(degree, 1)
    endings, work = [(0.0, 0, 0, 0)][:0], degree
    for step in range(turn, turn + degree):
        slot = first_slot[target] + (step if step < degree else step - degree)
        if shortest[(neighbour[slot] + 1) * levels - 1] + units_at[slot] >= limit:
            continue
        label, best, merit = newest[neighbour[slot]], -1, np.inf
        work += _ENDING_WORK
        while label >= 0:
            length, cost, hops, _, _, _, older = labels[label]
            if length + units_at[slot] < limit:
                cost += price[edge_at[slot]]
                if cost < allowance and cost + _PRICE_OF_A_HOP * hops < merit:
                    best, merit = label, cost + _PRICE_OF_A_HOP * hops
            label = older
        if best >= 0:
            heapq.heappush(endings, (merit, step, best, np.int64(edge_at[slot]).item()))
    return endings, work
