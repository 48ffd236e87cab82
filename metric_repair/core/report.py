"""Is a graph a metric, and if not, which edges are heavy?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

import numpy as np

from metric_repair.core.cycles import BrokenCycle, cycle_table, measure_against_limits, worst_cycles
from metric_repair.core.display import Table, Tabular
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import plain_number, show_number, show_share
from metric_repair.core.paths import distance_matrix
from metric_repair.core.problem import Problem
from metric_repair.core.types import Floats, Indices
from metric_repair.core.wording import counted

_BATCH = 100_000


@dataclass(frozen=True, eq=False, repr=False)
class HeavyEdges(Sequence[BrokenCycle]):
    """The heavy edges, worst first. Order and detours are found on demand, as a dense table can have millions."""

    problem: Problem
    distances: Floats
    unsorted: Indices

    @cached_property
    def indices(self) -> Indices:
        deficits = (self.problem.graph.units - self.distances)[self.unsorted]
        return self.unsorted[np.argsort(-deficits, kind="stable")]

    def __len__(self) -> int:
        return len(self.unsorted)

    @overload
    def __getitem__(self, position: int) -> BrokenCycle: ...
    @overload
    def __getitem__(self, position: slice) -> list[BrokenCycle]: ...
    def __getitem__(self, position: int | slice) -> BrokenCycle | list[BrokenCycle]:
        cycles = worst_cycles(self.problem, np.atleast_1d(self.indices[position]))
        return cycles if isinstance(position, slice) else cycles[0]

    def __iter__(self) -> Iterator[BrokenCycle]:
        for first in range(0, len(self), _BATCH):
            yield from self[first : first + _BATCH]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'heavy ' + self.problem.graph.edge_noun)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Report(Tabular):
    """The answer of `metric_repair.check`."""

    problem: Problem
    distances: Floats  # In units, between the ends of each edge.
    heavy_edges: HeavyEdges

    @property
    def graph(self) -> Graph:
        return self.problem.graph

    @cached_property
    def all_distances(self) -> Floats:
        """In units, between all vertices. For graphs that suit a matrix."""
        return distance_matrix(self.graph)

    @property
    def is_metric(self) -> bool:
        return not self.heavy_edges

    @property
    def deficit_units(self) -> Floats:
        """The largest deficit of each edge as a heavy edge; zero for the others."""
        return np.where(self.distances < self.problem.limits, self.graph.units - self.distances, 0.0)

    @property
    def max_deficit(self) -> float:
        return plain_number(self.graph.scale.to_weight(self.deficit_units.max(initial=0.0)))

    def _table(self, most: int | None) -> Table:
        return cycle_table(self.heavy_edges if most is None else self.heavy_edges[:most], len(self.heavy_edges))

    def __str__(self) -> str:
        noun, noise = self.graph.edge_noun, self.problem.noise
        within = f" within {show_share(noise)} noise" if noise else ""
        if self.is_metric:
            return f"A metric{within}: no heavy {noun} among {counted(self.graph.edge_count, noun)}"
        return (
            f"Not a metric{within}: {counted(len(self.heavy_edges), 'heavy ' + noun)} of {self.graph.edge_count:,}, "
            f"largest deficit {show_number(self.max_deficit)}"
        )

    def __repr__(self) -> str:
        return f"<Report: {self}>"


def check_problem(problem: Problem) -> Report:
    distances, _ = measure_against_limits(problem, slice(None), problem.graph.units)
    return Report(problem, distances, HeavyEdges(problem, distances, np.flatnonzero(distances < problem.limits)))
