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
        self._end = time.monotonic() + self._limit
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
        """Give back as much of the wait as it takes to leave half the limit."""
        wanted = time.monotonic() + self._limit * _LEAST_SEARCH_SHARE
        self._end = max(self._end, min(wanted, self._end + seconds))

    def search_over(self, workload: Workload, size: int) -> bool:
        winding_down = workload.check_work
        return self._within(winding_down + insertion_work(workload, size) + _verification_work(workload, size))

    def for_weights(self, workload: Workload, size: int) -> Callable[[], bool]:
        """When to give up on nearer weights. They get a moment from now even if the time is up."""
        earliest = time.monotonic() + _GRACE_SECONDS
        return lambda: time.monotonic() > earliest and self._within(_verification_work(workload, size))

    def _within(self, needed: int) -> bool:
        reserve = min(self._pace * needed, self._limit * (1 - _LEAST_SEARCH_SHARE))
        return self.stopped() or time.monotonic() + reserve >= self._end


def _verification_work(workload: Workload, size: int) -> int:
    graph = workload.problem.graph
    tidying = 0 if graph.scale.exact else work.TIDY_WEIGHT * size
    return 3 * workload.check_work // 2 + work.VERIFY * graph.edge_count + tidying
