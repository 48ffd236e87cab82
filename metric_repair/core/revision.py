"""A graph before and after, whatever made the changes: an algorithm, the user or both."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from metric_repair.core.changes import Change, change_table, changes_of
from metric_repair.core.display import Table, Tabular
from metric_repair.core.graph import Graph
from metric_repair.core.types import Floats, Indices


class Revised(Protocol):
    """Any result that gives some edges new weights."""

    @property
    def original(self) -> Graph: ...
    @property
    def graph(self) -> Graph: ...
    @property
    def changed(self) -> Indices: ...
    @property
    def changes(self) -> list[Change]: ...


@dataclass(frozen=True, eq=False)
class Revision(Tabular):
    original: Graph
    graph: Graph

    @cached_property
    def moves(self) -> Floats:
        return np.abs(self.graph.weights - self.original.weights)

    @cached_property
    def changed(self) -> Indices:
        """Largest change first."""
        changed = np.flatnonzero(self.moves)
        return changed[np.argsort(-self.moves[changed], kind="stable")]

    @property
    def changes(self) -> list[Change]:
        return changes_of(self.original, self.graph, self.changed)

    def _table(self, most: int | None) -> Table:
        return change_table(self.original, self.graph, self.changed, most)
