"""Compiles the solver's kernels ahead of a run, by using each on a broken triangle."""

import threading
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.solver.bounds.relaxation import Relaxation, stronger_rows
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.scoreboard import Scoreboard
from metric_repair.solver.separation import violated_rows
from metric_repair.solver.weights import nearest_units
from metric_repair.solver.workload import Workload


def compile_kernels(mode: Mode, stop: Callable[[], bool]) -> None:
    """Takes seconds once for each installation, and milliseconds from then on."""
    graph = Graph.from_edges([(0, 1, 1), (1, 2, 1), (0, 2, 3)])
    workload = replace(Workload.of(Problem(graph, mode)), interpreted=False)
    lane = Lane(workload, Scoreboard(~graph.mask(), 1), threading.Event(), 0, 0)
    shares = np.zeros(graph.edge_count)
    steps: tuple[Callable[[], object], ...] = (
        lambda: nearest_units(workload, lane.cover, lambda: False),
        lambda: stronger_rows(lane)(shares),
        lambda: CoverSearch(lane).restart(graph.mask(), Rows()),
        lambda: violated_rows(lane, shares, workload.heavy, levels=1, per_edge=1),
        lambda: Relaxation(lane).advance(Rows()),
    )
    for step in steps:
        if not stop():
            step()
