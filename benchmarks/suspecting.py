"""How well `suspects` finds planted errors among noise, and how near to the truth a cleaned table is."""

from collections.abc import Iterator
from itertools import product
from statistics import fmean

import numpy as np

import metric_repair as mr
from benchmarks.geometries import KINDS, Spoiled, spoiled
from benchmarks.measuring import Data, header, in_new_process, peak_megabytes, row, timed
from metric_repair.core.types import Floats, Indices

_POINTS = 100
_NOISES = (0, 0.01, 0.02, 0.03, 0.04, 0.05)
_SEED = 2026  # The rule for choosing the noise was tuned on other seeds.
_REPAIR_SECONDS = 3


def planted_among_noise(_: Data) -> Iterator[str]:
    noises = (f"{noise:.0%}" for noise in _NOISES)
    yield from header("F1 at noise", *noises, "Mean", "Counting triangles", "Suspects with noise alone")
    ours, theirs = [], []
    for kind in KINDS:
        tables = [spoiled(kind, _POINTS, noise, _SEED) for noise in _NOISES]
        found = [_f1(_suspected(table.graph), table.planted) for table in tables]
        counted = [_f1(_on_most_broken_triangles(table), table.planted) for table in tables]
        false = max(len(_suspected(spoiled(kind, _POINTS, noise, _SEED, 0).graph)) for noise in _NOISES)
        yield row(kind, *(f"{score:.3f}" for score in (*found, fmean(found), fmean(counted))), f"at most {false}")
        ours, theirs = ours + found, theirs + counted
    yield f"\nMean F1: **{fmean(ours):.3f}**, lowest {min(ours):.3f}. Counting triangles: {fmean(theirs):.3f}."


def _suspected(graph: mr.Graph) -> Indices:
    return np.array([entry.edge for entry in mr.suspects(graph).entries], np.int64)


def _f1(found: Indices, planted: Indices) -> float:
    return 2 * len(np.intersect1d(found, planted)) / (len(found) + len(planted))


def _on_most_broken_triangles(table: Spoiled) -> Indices:
    """The rival of Blouvshtein and Cohen-Or, told how many errors there are."""
    graph, distances = table.graph, table.graph.to_numpy()
    broken = distances[:, :, None] + distances[None, :, :] < distances[:, None, :] * (1 - 1e-12)  # From, via, to.
    counts = broken.sum(axis=0) + broken.sum(axis=1) + broken.sum(axis=2)
    return np.argsort(-counts[graph.u, graph.v], kind="stable")[: len(table.planted)]


def cleaning(_: Data) -> Iterator[str]:
    yield from header("Error against the truth", "Noise", "As given", "`repair`", "`nearest`", "Suspects, then nearest")
    for kind, noise in product(KINDS, (0.01, 0.05)):
        graph, _planted, truth = spoiled(kind, _POINTS, noise, _SEED)
        repaired, near = mr.repair(graph, time_limit=_REPAIR_SECONDS).graph, mr.nearest(graph).graph
        cleaned = mr.nearest(mr.suspects(graph).graph).graph
        yield row(kind, f"{noise:.0%}", *(_error(each.weights, truth) for each in (graph, repaired, near, cleaned)))


def _error(weights: Floats, truth: Floats) -> str:
    return f"{np.linalg.norm(weights - truth) / np.linalg.norm(truth):.2%}"


def large_tables(_: Data) -> Iterator[str]:
    yield from header("1,000 points", "Noise", "Chosen", "Planted", "Suspects", "F1", "Seconds", "Peak MB")
    for kind, noise in (("Plane", 0), ("Plane", 0.05), ("Tree", 0.03), ("One-way roads", 0.03)):
        yield in_new_process(_large, kind, noise)


def _large(kind: str, noise: float) -> str:
    graph, planted, _ = spoiled(kind, 1_000, noise, _SEED)
    found, seconds = timed(mr.suspects, graph)
    score = _f1(np.array([entry.edge for entry in found.entries]), planted)
    time = f"{seconds:.1f}" + ("" if found.finished else ", ended early")
    counts = len(planted), len(found.entries)
    return row(kind, f"{noise:.0%}", found.allowance or "none", *counts, f"{score:.3f}", time, round(peak_megabytes()))
