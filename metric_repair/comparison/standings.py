"""What the runs found, and what that proves about OPT."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from metric_repair.algorithms import ALGORITHMS
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.repair import Repair
from metric_repair.core.types import Indices


@dataclass(frozen=True, eq=False)
class Contender:
    """One algorithm's run. It has no ``answer`` while it is ``pending``, nor if it ended early or failed."""

    name: str
    answer: Repair | None = None
    lower_bound: int = 0
    seconds: float = 0.0
    pending: bool = False
    failure: str = ""  # Why there is no answer.
    fault: str = ""  # The status of a run that failed through no lack of time.
    locked_cycle: BrokenCycle | None = None  # Shows that the locks allow no repair at all.

    @property
    def title(self) -> str:
        return ALGORITHMS[self.name].title

    @property
    def status(self) -> str:
        if self.locked_cycle:
            return "no repair"
        if self.fault:
            return self.fault
        if self.answer is None:
            return "pending" if self.pending else "not finished" if self.seconds else "not run"
        return "finished" if self.answer.finished else "best so far"

    @cached_property
    def support(self) -> frozenset[int]:
        """The edges that really changed."""
        return frozenset(self.answer.changed.tolist() if self.answer else ())

    @property
    def guaranteed_ratio(self) -> float | None:
        """The most that size / OPT can be by the algorithm's own proof, or None if it has no such proof."""
        if self.answer is None:
            return None
        if self.answer.guarantee:
            return self.answer.guarantee.ratio
        return max(self.answer.size, 1) / max(self.lower_bound, 1) if ALGORITHMS[self.name].exact else None

    @cached_property
    def total_and_largest_change(self) -> tuple[float, float] | None:
        if self.answer is None:
            return None
        old, new, changed = self.answer.original, self.answer.graph, self.answer.changed
        moves = np.abs(old.scale.to_units(new.weights[changed]) - old.units[changed])
        return old.scale.to_weight(moves.sum()), old.scale.to_weight(moves.max(initial=0.0))


class Optimum(NamedTuple):
    """OPT is at least ``low``, as ``prover`` showed, and at most ``high``, the smallest repair found."""

    low: int
    high: int | None
    prover: Contender | None

    @property
    def proven(self) -> bool:
        return self.low == self.high

    def ratio(self, size: int) -> tuple[float, float]:
        """The least and the most that size / OPT can be. Where nothing needs to change, the ratio is 1."""
        return max(size, 1) / max(self.high or size, 1), max(size, 1) / max(self.low, 1)

    def __str__(self) -> str:
        if self.high is None:
            return f"OPT ≥ {self.low:,}"
        return f"OPT = {self.low:,}" if self.proven else f"{self.low:,} ≤ OPT ≤ {self.high:,}"


@dataclass(frozen=True, eq=False)
class Comparison:
    """The runs so far. The first entry is the algorithm that OPT is meant to come from."""

    problem: Problem
    entries: tuple[Contender, ...]

    @property
    def graph(self) -> Graph:
        return self.problem.graph

    @property
    def refused(self) -> Contender | None:
        """A run that found the locks to allow no repair. Then no run can find one."""
        return next((entry for entry in self.entries if entry.locked_cycle), None)

    @property
    def answered(self) -> list[Contender]:
        return [entry for entry in self.entries if entry.answer]

    @cached_property
    def changed_edges(self) -> Indices:
        """The edges that some algorithm changed, beginning with those that most did."""
        counts = np.zeros(self.graph.edge_count, dtype=np.int8)
        for entry in self.entries:
            if entry.answer:
                counts[entry.answer.changed] += 1
        return np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]

    @cached_property
    def optimum(self) -> Optimum:
        ended = [entry for entry in self.entries if not entry.pending]
        prover = max(ended, key=lambda entry: (entry.lower_bound, entry.answer is not None), default=None)
        high = min((len(entry.support) for entry in self.answered), default=None)
        return Optimum(prover.lower_bound if prover else 0, high, prover)
