"""What one thread of the search knows. The main lanes never read each other's results, so they repeat exactly."""

import math
import threading

import numpy as np

from metric_repair.core.steps import Shares
from metric_repair.core.types import Floats, Mask
from metric_repair.solver.rows import Rows
from metric_repair.solver.scoreboard import Entry, Scoreboard
from metric_repair.solver.workload import Workload

_REST_SECONDS = 0.02


class Lane:
    """``work`` is its clock: every decision rests on work done, none on time."""

    def __init__(self, workload: Workload, board: Scoreboard, halt: threading.Event, seed: int, number: int) -> None:
        self.workload, self.problem, self.graph = workload, workload.problem, workload.problem.graph
        self.random = np.random.default_rng([seed % 2**64, number])
        self.work = 0
        self.check_work = workload.check_work  # Of the last test of a support.
        self.size, _, self.cover = board.best
        self.bound = board.bound
        self.board, self._halt, self.number = board, halt, number

    def done(self) -> bool:
        return self._halt.is_set() or self.board.settled_before((self.work, self.number))

    def rest(self) -> None:
        """Wait a moment, or until the run ends."""
        self._halt.wait(_REST_SECONDS)

    def offer(self, cover: Mask) -> None:
        size = int(np.count_nonzero(cover))
        if size <= self.size:
            self.size, self.cover = size, cover.copy()
            self.board.offer(Entry(size, (self.work, self.number), self.cover))

    def catch_up(self) -> None:
        """Learn what the others have found. Only for a spare lane, which need not repeat itself."""
        (self.size, _, self.cover), self.bound = self.board.best, self.board.bound

    def without_locked(self, rows: Rows) -> Rows:
        """No row ends up empty, as the locks allow a repair."""
        return rows.within(self.problem.unlocked) if self.problem.locked else rows

    def prove(self, bound: int) -> None:
        self.bound = max(self.bound, bound)
        self.board.raise_bound(bound)

    def prove_by_shares(self, rows: Rows, duals: Floats, value: float) -> None:
        used = rows.where(duals > 0)
        self.board.keep_shares(Shares(used.start, used.edges, used.needs, duals[duals > 0]), value)
        self.prove(math.ceil(value))
