"""Which broken cycles does a support miss?"""

from functools import partial

import numpy as np

from metric_repair.core.compiled import in_threads
from metric_repair.core.cycles import measure_against_limits, worst_cycles
from metric_repair.core.numbers import SUMMING_ERROR
from metric_repair.core.paths.dijkstra import Network
from metric_repair.core.paths.labelling import PricedQueries, Wanted, find_detours
from metric_repair.core.paths.triangles import find_triangles
from metric_repair.core.types import Floats, Indices, Mask
from metric_repair.solver import work
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows

LEAST_VIOLATION = 0.02
TRIANGLES = 0  # In place of a number of levels.
MOST_HEAVY_EDGES = 60_000  # For one search.

_MOST_ROWS = 500_000
_LEAST_WORK = 30_000_000
_LEVELS_FOR_WHOLE_SHARES = 3
_PARTS, _FEW_VERTICES = 4, 100


def uncovered_edges(lane: Lane, support: Mask) -> Indices:
    """The heavy edges of the cycles that the support misses."""
    edges = lane.problem.still_to_cover(lane.workload.heavy, support)
    if not support.any():
        return edges
    limits = lane.problem.limits[edges]
    # Among long decimals, a cap above the limit tells the close calls from the rest.
    caps = limits if lane.graph.scale.exact else limits * (1 + 2 * SUMMING_ERROR)
    distances, lane.check_work = measure_against_limits(lane.problem, edges, caps, support)
    lane.work += lane.check_work + work.TEST_SUPPORT * lane.graph.edge_count
    return edges[distances < limits]


def missed_rows(lane: Lane, support: Mask, uncovered: Indices, per_edge: int) -> Rows:
    """Some rows that the support misses: triangles, and longer cycles once triangles are scarce."""
    shares = support.astype(np.float64)
    rows = violated_rows(lane, shares, uncovered, TRIANGLES, per_edge)
    if len(rows) < min(len(uncovered), MOST_HEAVY_EDGES):
        rows = Rows.joined([rows, violated_rows(lane, shares, uncovered, _LEVELS_FOR_WHOLE_SHARES, per_edge)])
    if len(rows) or lane.done():
        return rows
    # What is left is broken by less than those searches trust their own sums.
    return Rows.listing([lane.problem.menders(cycle) for cycle in worst_cycles(lane.problem, uncovered, support)])


def violated_rows(lane: Lane, shares: Floats, heavy: Indices, levels: int, per_edge: int) -> Rows:
    """Cycles of these heavy edges whose shares add up to less than one, for as long as the search repays itself."""
    if lane.done():
        return Rows()
    graph, falls = lane.graph, lane.problem.freedom.falls
    queries = _queries(lane, shares, heavy, levels)
    count = len(queries.heavy)
    if not falls:
        # A heavy edge that cannot fall may need a separate edge for each of many detours.
        enough_rows = min(graph.edge_count, _MOST_ROWS) // (2 if levels == TRIANGLES else 20)
        per_edge = max(per_edge, enough_rows // (count + 1))
    find = lane.workload.kernel(find_triangles if levels == TRIANGLES else find_detours)
    network = Network.of(graph, shares >= 1 - LEAST_VIOLATION).thinned()
    # The same parts on every machine, so that more cores give the same rows sooner.
    parts = _parts(queries, _PARTS if levels != TRIANGLES and count > graph.vertex_count > _FEW_VERTICES else 1)
    wanted = Wanted(per_edge, falls, levels, lane.workload.work_between_checks // len(parts))

    found: list[Rows] = []
    enough, search = lane.work + max(_LEAST_WORK, 2 * lane.check_work), partial(find, network, shares)
    while (parts := [part for part in parts if len(part.heavy)]) and (lane.work < enough or not found):
        if lane.done():
            break
        answers = (in_threads if lane.workload.spare_cores else map)(lambda part: search(part, wanted), parts)
        for place, (done, spent, lengths, members) in enumerate(list(answers)):
            parts[place] = PricedQueries._make(column[done:] for column in parts[place])
            lane.work += spent + work.COLLECT_ENTRY * len(members)
            if len(lengths):
                found.append(Rows.of(lengths, members.astype(np.uint32), np.ones_like(lengths)))
    lane.work += work.START_SEARCH + work.QUERY * count
    return lane.without_locked(Rows.joined(found))


def _parts(queries: PricedQueries, count: int) -> list[PricedQueries]:
    """Deal out the sources in turn."""
    hand = np.cumsum(np.diff(queries.sources, prepend=-1) != 0) % count
    return [PricedQueries._make(column[hand == part] for column in queries) for part in range(count)]


def _queries(lane: Lane, shares: Floats, heavy: Indices, levels: int) -> PricedQueries:
    graph, problem = lane.graph, lane.problem
    allowances = 1 - LEAST_VIOLATION - shares * problem.may_fall
    edges, sources = _grouped_by_source(lane, heavy[allowances[heavy] > 0])
    limits = problem.limits[edges]
    if levels != TRIANGLES and not graph.scale.exact:
        limits = limits * (1 - SUMMING_ERROR)  # A row must be broken in whatever order it is added up.
    offsets = lane.random.integers(graph.vertex_count, size=len(edges))
    return PricedQueries(edges, sources, graph.u[edges] + graph.v[edges] - sources, limits, allowances[edges], offsets)


def _grouped_by_source(lane: Lane, edges: Indices) -> tuple[Indices, Indices]:
    """Some of the edges in random groups, each with the end to search from: mostly the one that serves more edges."""
    graph, random = lane.graph, lane.random
    if len(edges) > MOST_HEAVY_EDGES:
        edges = random.choice(edges, MOST_HEAVY_EDGES, replace=False)
    u, v = graph.u[edges], graph.v[edges]
    load = np.bincount(np.concatenate([u, v]), minlength=graph.vertex_count) * random.uniform(1, 2, graph.vertex_count)
    sources = u if graph.directed else np.where(load[u] > load[v], u, v)
    # A search costs the same however many edges it serves, so busy sources tend to come first.
    turns = random.exponential(size=len(load)) / np.maximum(np.bincount(sources, minlength=len(load)), 1)
    order = np.argsort(turns[sources], kind="stable")
    return edges[order], sources[order]
