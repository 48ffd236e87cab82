"""All that a proof borrows from the solver: its searches for violated rows, and its relaxation."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from metric_repair.certificates.cases import Case
from metric_repair.certificates.pool import Pool
from metric_repair.core.compiled import SMALL_GRAPH_EDGES
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Shares
from metric_repair.core.types import Floats
from metric_repair.solver.bounds.relaxation import Relaxation, stronger_rows
from metric_repair.solver.lane import Lane
from metric_repair.solver.rows import Rows
from metric_repair.solver.scoreboard import Scoreboard
from metric_repair.solver.separation import TRIANGLES, violated_rows
from metric_repair.solver.workload import Workload

_ROWS_PER_EDGE, _LEVELS, _FEW_TRIANGLES = 5, 10, 20


class RowSearch:
    """Adds rows that given shares violate. It ignores the locks, so that a row holds all of its cycle."""

    def __init__(self, pool: Pool, halt: threading.Event) -> None:
        self._pool, self._halt = pool, halt
        self._workload = Workload.of(replace(pool.problem, locked=frozenset()))
        self._lane = self._new_lane(interpreted=pool.problem.graph.edge_count <= SMALL_GRAPH_EDGES)

    def add_cycles(self, shares: Floats) -> int:
        added = 0
        for levels in (TRIANGLES, _LEVELS):
            if added < _FEW_TRIANGLES:
                added += self._add(violated_rows(self._lane, shares, self._workload.heavy, levels, _ROWS_PER_EDGE))
        return added

    def add_stronger(self, shares: Floats) -> int:
        return self._add(self._stronger(shares))

    @cached_property
    def _stronger(self) -> Callable[[Floats], Rows]:
        self._lane = self._new_lane(interpreted=False)  # These need Numba, so from here on it costs nothing more.
        return stronger_rows(self._lane)

    def _new_lane(self, *, interpreted: bool) -> Lane:
        return _lane(replace(self._workload, interpreted=interpreted), self._halt)[0]

    def _add(self, rows: Rows) -> int:
        before = len(self._pool)
        _justified(self._pool, rows)
        return len(self._pool) - before


def relaxed(problem: Problem, halt: threading.Event) -> Shares | None:
    """The solver's relaxation, for graphs that are too large to start with the simplex method."""
    lane, board = _lane(replace(Workload.of(problem), interpreted=False), halt)
    relaxation = Relaxation(lane)
    while not (relaxation.stalled or lane.done()):
        relaxation.advance(Rows())
    return board.shares


def case_from(pool: Pool, shares: Shares) -> Case:
    places = np.array(_justified(pool, shares), np.int64)
    duals = np.bincount(places[places >= 0], shares.duals[places >= 0], len(pool)).astype(np.float64)
    return Case.of(pool, {}, np.arange(len(pool)), duals)


def _justified(pool: Pool, rows: Rows | Shares) -> list[int]:
    """The place of each row in the pool, or -1."""
    edges, spans = rows.edges.tolist(), zip(pairwise(rows.start.tolist()), rows.needs.tolist(), strict=True)
    places = (pool.justify(edges[first:stop], need) for (first, stop), need in spans)
    return [-1 if place is None else place for place in places]


def _lane(workload: Workload, halt: threading.Event) -> tuple[Lane, Scoreboard]:
    board = Scoreboard(~workload.problem.graph.mask(), 0)
    return Lane(workload, board, halt, 0, 0), board
