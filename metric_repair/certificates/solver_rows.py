"""All that a proof borrows from the solver: its searches for violated rows, and its relaxation."""

import threading
from collections.abc import Callable, Iterator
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
_ROWS_BETWEEN_STOPS = 5_000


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
        return len({place for place in _justified(self._pool, rows) if place is not None and place >= before})


def relaxed(problem: Problem, halt: threading.Event) -> Shares | None:
    """The solver's relaxation, for graphs that are too large to start with the simplex method."""
    lane, board = _lane(replace(Workload.of(problem), interpreted=False), halt)
    relaxation = Relaxation(lane)
    while not (relaxation.stalled or lane.done()):
        relaxation.advance(Rows())
    return board.shares


def case_from(pool: Pool, shares: Shares, stop: Callable[[], bool]) -> Case:
    """After a stop, with the rows that have their reasons by then."""
    duals = dict[int, float]()
    for number, (place, dual) in enumerate(zip(_justified(pool, shares), shares.duals.tolist(), strict=True), 1):
        if place is not None:
            duals[place] = duals.get(place, 0.0) + dual
        if number % _ROWS_BETWEEN_STOPS == 0 and stop():
            break
    return Case.of(pool, {}, np.array(list(duals), np.int64), np.array(list(duals.values())))


def _justified(pool: Pool, rows: Rows | Shares) -> Iterator[int | None]:
    """The place of each row in the pool."""
    edges, spans = rows.edges.tolist(), zip(pairwise(rows.start.tolist()), rows.needs.tolist(), strict=True)
    return (pool.justify(edges[first:last], need) for (first, last), need in spans)


def _lane(workload: Workload, halt: threading.Event) -> tuple[Lane, Scoreboard]:
    board = Scoreboard(~workload.problem.graph.mask(), 0)
    return Lane(workload, board, halt, 0, 0), board
