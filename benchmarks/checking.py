"""Time and memory of `check`. Each line runs in a new process, so that the peak is its own."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse.csgraph import floyd_warshall

import metric_repair as mr
from benchmarks.graphs import roads
from benchmarks.measuring import Data, header, in_new_process, peak_megabytes, row, timed
from metric_repair.instances.random_graphs import planted_plane

_POINTS = 2_000
_REPEATS = 3


def dense(_: Data, directed: bool = False) -> Iterator[str]:
    yield from header(f"{_POINTS:,} points", "Heavy edges", "Seconds", "Peak MB")
    sides = {"SciPy's `floyd_warshall`": False, "`check`": True}
    runs = {title: in_new_process(_dense, ours, directed) for title, ours in sides.items()}
    for title, (heavy, seconds, megabytes) in runs.items():
        yield row(title, heavy, f"{seconds:.2f}", round(megabytes))
    theirs, ours = (seconds for _, seconds, _ in runs.values())
    yield f"\n`check` is **{theirs / ours:.1f}** times as fast."


def _dense(ours: bool, directed: bool) -> tuple[int, float, float]:
    table = planted_plane(_POINTS, 2 * _POINTS).graph.to_numpy()
    if directed:
        table = np.rint(table * np.random.default_rng(0).uniform(1, 1.2, table.shape))

    def count() -> int:
        if ours:
            return len(mr.check(mr.as_graph(table, directed=directed)).heavy_edges)
        return int(np.count_nonzero(floyd_warshall(table) < table)) // (1 if directed else 2)

    return *min(timed(count) for _ in range(_REPEATS)), peak_megabytes()


def sparse(_: Data) -> Iterator[str]:
    yield from header("Vertices", "Edges", "Heavy edges", "Seconds", "Peak MB", "Added bytes per edge")
    for vertices in (25_000, 250_000, 2_500_000):
        yield in_new_process(_sparse, vertices)


def _sparse(vertices: int) -> str:
    mr.check(roads(1_000))
    before = peak_megabytes()
    graph = roads(vertices)
    report, seconds = timed(mr.check, graph)
    peak = peak_megabytes()
    added = round((peak - before) * 1e6 / graph.edge_count)
    return row(graph.vertex_count, graph.edge_count, len(report.heavy_edges), f"{seconds:.2f}", round(peak), added)
