"""Compiles the solver's kernels ahead of a run, by using each on a broken triangle."""

import threading
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.solver.bounds.relaxation import Relaxation, stronger_rows
from metric_repair.solver.bounds.worst_triangles import worst_triangles
from metric_repair.solver.covers.chance import NO_ROOM
from metric_repair.solver.covers.local_search import CoverSearch
from metric_repair.solver.covers.shaking import Shaker
from metric_repair.solver.covers.stars import Stars
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.scoreboard import Scoreboard
from metric_repair.solver.separation import violated_rows
from metric_repair.solver.weights import nearest_units
from metric_repair.solver.workload import Workload


def compile_kernels(mode: Mode, stop: Callable[[], bool]) -> None:
    """Takes seconds once for each installation, and milliseconds from then on."""
    lane = _lane_on_a_triangle(mode)
    workload, shares = lane.workload, np.zeros(lane.graph.edge_count)
    steps: tuple[Callable[[], object], ...] = (
        lambda: nearest_units(workload, lane.cover, lambda: False),
        lambda: stronger_rows(lane)(shares),
        lambda: CoverSearch(lane).restart(lane.graph.mask(), Rows()),
        lambda: violated_rows(lane, shares, workload.heavy, levels=1, per_edge=1),
        lambda: Relaxation(lane).advance(Rows()),
    )
    for step in steps:
        if not stop():
            step()


def compile_kernels_for_crowded_graphs() -> None:
    """A run leaves these until it needs them."""
    lane = _lane_on_a_triangle("general")
    triangles = lane.workload.triangle_bits
    assert triangles is not None
    worst_triangles(lane, triangles, np.zeros(lane.graph.edge_count))
    Shaker(lane, triangles).shake(NO_ROOM, 1)
    Stars(lane, lane.cover).sweep(np.array([NO_ROOM]))


def _lane_on_a_triangle(mode: Mode) -> Lane:
    graph = Graph.from_edges([(0, 1, 1), (1, 2, 1), (0, 2, 3)])
    workload = replace(Workload.of(Problem(graph, mode)), interpreted=False)
    return Lane(workload, Scoreboard(~graph.mask(), 0), threading.Event(), 0, 0)
