"""An edge with its old and its new weight."""

from collections.abc import Hashable
from typing import NamedTuple

from metric_repair.core.display import Table
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import plain_number
from metric_repair.core.types import Indices


class Change(NamedTuple):
    u: Hashable
    v: Hashable
    old: float
    new: float


def changes_of(old: Graph, new: Graph, edges: Indices) -> list[Change]:
    return [Change(*new.ends(e), plain_number(old.weights[e]), plain_number(new.weights[e])) for e in edges]


def change_table(old: Graph, new: Graph, edges: Indices, most: int | None) -> Table:
    return Table(Change._fields, changes_of(old, new, edges[:most]), len(edges))
