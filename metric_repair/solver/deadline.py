"""When to end the search, so that the whole run ends on time."""

import time
from collections.abc import Callable

from metric_repair.core.budget import Budget
from metric_repair.solver import work
from metric_repair.solver.weights import insertion_work
from metric_repair.solver.workload import Workload

_LEAST_SEARCH_SHARE = 0.5
_GRACE_SECONDS = 0.3


class Deadline:
    """Sets time aside for the final weights and for the Verifier, at the pace that this machine has shown."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._limit = budget.remaining()
        self._end = self._planned_end = time.monotonic() + self._limit
        self._owed, self._owed_until = 0.0, time.monotonic()
        self._check_pace = self._pace = 0.0  # Seconds for a unit of work.

    def time_check(self, workload: Workload) -> None:
        self._check_pace = self._budget.elapsed() / workload.check_work

    def time_search(self, seconds: float, spent: int) -> None:
        """Both paces include some setting up, so the quicker is the truer."""
        self._pace = min(self._check_pace, seconds / max(spent, 1))

    def stopped(self) -> bool:
        return self._budget.is_stopped()

    def allows_search(self) -> bool:
        return self._limit > 0 and not self.stopped()

    def make_up_for_compiling(self, seconds: float) -> None:
        """After a long wait the search still gets half the limit, however slow the machine seems."""
        self._owed = min(self._owed + seconds, self._limit * _LEAST_SEARCH_SHARE)
        self._owed_until = time.monotonic() + self._owed

    def search_over(self, workload: Workload, size: int) -> bool:
        winding_down = workload.check_work
        needed = winding_down + insertion_work(workload, size) + _verification_work(workload, size)
        self._end = max(self._planned_end, self._owed_until + min(self._owed, self._reserve(needed)))
        return self._within(needed)

    def for_weights(self, workload: Workload, size: int) -> Callable[[], bool]:
        """When to give up on nearer weights. They get a moment from now even if the time is up."""
        earliest = time.monotonic() + _GRACE_SECONDS
        return lambda: time.monotonic() > earliest and self._within(_verification_work(workload, size))

    def _within(self, needed: int) -> bool:
        return self.stopped() or time.monotonic() + self._reserve(needed) >= self._end

    def _reserve(self, needed: int) -> float:
        return min(self._pace * needed, self._limit * (1 - _LEAST_SEARCH_SHARE))


def _verification_work(workload: Workload, size: int) -> int:
    graph = workload.problem.graph
    tidying = 0 if graph.scale.exact else work.TIDY_WEIGHT * size
    return 3 * workload.check_work // 2 + work.VERIFY * graph.edge_count + tidying
