"""How good the repairs are, and how soon they are proven."""

from collections.abc import Iterator
from itertools import product
from statistics import geometric_mean

import numpy as np

import metric_repair as mr
from benchmarks import baseline
from benchmarks.measuring import HARD_MODES, NO_DATA, Data, header, row, timed
from metric_repair.instances.random_graphs import planted_plane

_TIES_AND_ZEROS = ("brg180", "cassiopeia_barcode_knn")
_HARD_TABLES = ("PlanetLabData_2", "flycns_male", "hotstuff_wonderproxy")
_MOMENTS = (1, 2, 5)
_CAP_SECONDS = 60
_COUNTED_FROM_SECONDS = 0.5
_WIDEST_KNOWN_GAP = 1.05


def quality(data: Data) -> Iterator[str]:
    if not data.facts:
        yield NO_DATA
        return
    yield from header(
        "Instance", "Edges", "Heavy", "Mode", "Size", "Bound", "Gap", "Seconds", "Known size", "Known bound"
    )
    for name, mode in product([*data.with_known_values(), *_TIES_AND_ZEROS], HARD_MODES):
        result, facts = mr.repair(data.read(name), mode), data.facts[name]
        gap = "optimal" if result.optimal else f"{1 - result.lower_bound / result.size:.1%}"
        known = reversed(data.known(name, mode) or ["", ""])
        found = (result.size, result.lower_bound, gap, f"{result.seconds:.2f}")
        yield row(name, facts["edges"], facts["heavy_edges"], mode, *found, *known)


def hard_tables(data: Data) -> Iterator[str]:
    """The figures before the end are those that `progress` had reported by then."""
    field = Data(data.folder / "field")
    if not data.facts or not field.facts:
        yield NO_DATA
        return
    yield from header("Bound to size", "Edges", "Mode", *(f"{moment} s" for moment in _MOMENTS), "Result", "Seconds")
    for name, mode in product(_HARD_TABLES, HARD_MODES):
        graph, seen = (data if name in data.facts else field).read(name), []
        result = mr.repair(graph, mode, progress=seen.append)
        latest = ([each for each in seen if each.seconds <= moment][-1:] for moment in _MOMENTS)
        ranges = [f"{each[0].lower_bound:,} to {each[0].size:,}" if each else "" for each in latest]
        ending = f"{result.lower_bound:,} to {result.size:,}", f"{result.seconds:.1f}"
        yield row(name, graph.edge_count, mode, *ranges, *ending)


def directed_time_to_proof(data: Data) -> Iterator[str]:
    """Every run is listed, also where the baseline is too quick to count."""
    return time_to_proof(Data(data.folder / "field"), list_all=True)


def time_to_proof(data: Data, *, list_all: bool = False) -> Iterator[str]:
    if not data.facts:
        yield NO_DATA
        return
    yield from header("Instance", "Mode", "Size", "Baseline, s", "`auto`, s", "Ratio")
    ratios, quick = [], 0
    for name, mode in product(data.with_known_values(), HARD_MODES):
        known = data.known(name, mode)
        if not known or known[1] > _WIDEST_KNOWN_GAP * known[0]:
            continue
        optimum, plain = timed(baseline.optimum, data.read(name), mode, _CAP_SECONDS)
        counts = plain > _COUNTED_FROM_SECONDS
        quick += not counts
        if not counts and not list_all:
            continue
        result, ours = timed(mr.repair, data.read(name), mode, time_limit=_CAP_SECONDS)
        if optimum is not None and not result.lower_bound <= optimum <= result.size:
            raise AssertionError(f"On {name} in {mode} mode the baseline finds {optimum}, and auto {result}.")
        ratio = min(plain, _CAP_SECONDS) / (ours if result.optimal else _CAP_SECONDS)
        ratios += [ratio] * counts
        times = _capped(plain, optimum is not None), _capped(ours, result.optimal)
        yield row(name, mode, result.size, *times, f"{ratio:.1f}" if counts else "")
    if len(ratios) > 1:
        yield f"\nGeometric mean of {len(ratios)} ratios: **{geometric_mean(ratios):.1f}**."
    yield f"Not counted: {quick} runs that the baseline finishes within {_COUNTED_FROM_SECONDS} s."


def _capped(seconds: float, proven: bool) -> str:
    return f"{seconds:.2f}" if proven else f"over {_CAP_SECONDS}"


def planted_errors(_: Data) -> Iterator[str]:
    yield from header("Seed", "Heavy edges", "Size", "Bound", "Seconds", "Precision", "Recall")
    for seed in range(3):
        instance = planted_plane(1_000, 2_000, seed=seed)
        assert instance.planted is not None
        result = mr.repair(instance.graph)
        hits = int(np.isin(result.changed, instance.planted).sum())
        scores = (f"{hits / result.size:.2%}", f"{hits / len(instance.planted):.2%}")
        heavy = len(mr.check(instance.graph).heavy_edges)
        yield row(seed, heavy, result.size, result.lower_bound, f"{result.seconds:.2f}", *scores)


def approximations(data: Data) -> Iterator[str]:
    if not data.facts:
        yield NO_DATA
        return
    yield from header("Instance", "Algorithm", "Mode", "Size", "Seconds")
    for name, algorithm, mode in product(("gr120", "bct_coactivation"), ("spc", "greedy"), HARD_MODES):
        result = mr.repair(data.read(name), mode, algorithm, _CAP_SECONDS)
        yield row(name, f"`{algorithm}`", mode, result.size, _capped(result.seconds, result.finished))
