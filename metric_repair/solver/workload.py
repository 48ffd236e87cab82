"""A problem as the solver meets it: its heavy edges, what a check of it costs, and its first cover."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from metric_repair.core.compiled import THREADS, Kernel
from metric_repair.core.cycles import measure_against_limits
from metric_repair.core.problem import Problem
from metric_repair.core.quick_covers import quick_cover
from metric_repair.core.types import Indices, Mask
from metric_repair.solver import work
from metric_repair.solver.scoreboard import MAIN_LANES
from metric_repair.solver.triangle_bits import TriangleBits

_MOST_INTERPRETED_EDGES = 1_300
_CROWDED_SHARE = 0.05


@dataclass(frozen=True)
class Workload:
    problem: Problem
    heavy: Indices  # Removing edges makes no other edge heavy.
    check_work: int  # Of finding them.
    interpreted: bool  # Whether kernels run as plain Python, which is quicker than loading Numba for a small graph.

    @classmethod
    def of(cls, problem: Problem) -> "Workload":
        distances, spent = measure_against_limits(problem, slice(None), problem.graph.units)
        heavy = np.flatnonzero(distances < problem.limits)
        return cls(problem, heavy, spent, problem.graph.edge_count <= _MOST_INTERPRETED_EDGES)

    @property
    def work_between_checks(self) -> int:
        return work.BETWEEN_CHECKS // (work.INTERPRETER_SLOWDOWN if self.interpreted else 1)

    @property
    def spare_cores(self) -> int:
        return max(0, THREADS - MAIN_LANES)

    def kernel(self, kernel: Kernel) -> Callable[..., Any]:
        return kernel.interpreted if self.interpreted else kernel.compiled()

    def is_crowded(self, size: int) -> bool:
        """Whether a cover of this size is a large share of all edges, as in a noisy table."""
        return size >= _CROWDED_SHARE * self.problem.graph.edge_count

    @cached_property
    def triangle_bits(self) -> TriangleBits | None:
        return TriangleBits.of(self.problem)

    @cached_property
    def fullest_band(self) -> float:
        """The t with the most weights from t to 2t. Such weights break no cycle among themselves."""
        units = np.sort(self.problem.graph.units)
        return float(units[np.argmax(np.searchsorted(units, 2 * units, "right") - np.arange(len(units)))])

    def first_cover(self) -> Mask:
        """If every heavy edge may fall, this is never larger than the set of them."""
        problem, low = self.problem, self.fullest_band
        cover = quick_cover(problem, problem.graph.mask(), self.heavy)
        outside_band = (problem.graph.units < low) | (problem.graph.units > 2 * low)
        if not (problem.may_fall & problem.may_rise)[outside_band].all():
            return cover
        return min(cover, outside_band, key=np.count_nonzero)
