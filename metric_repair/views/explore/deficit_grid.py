"""Deficits as a matrix that is small enough to draw."""

import math
from typing import NamedTuple

import numpy as np

from metric_repair.core.report import Report
from metric_repair.core.types import Floats

_MOST_CELLS = 130


class DeficitGrid(NamedTuple):
    """The worst deficit between each two blocks of ``block`` vertices; NaN where no edge joins them."""

    names: list[str]
    deficits: Floats
    block: int
    directed: bool  # Then a cell runs from its row to its column.


def deficit_grid(report: Report) -> DeficitGrid:
    graph = report.graph
    block = max(1, math.ceil(graph.vertex_count / _MOST_CELLS))
    parts = (graph.labels[first : first + block] for first in range(0, graph.vertex_count, block))
    names = [str(part[0]) if len(part) == 1 else f"{part[0]} … {part[-1]}" for part in parts]
    cells = np.full(len(names) ** 2, -1.0)
    np.maximum.at(cells, graph.u // block * len(names) + graph.v // block, report.deficit_units)
    deficits = np.where(cells < 0, np.nan, graph.scale.to_weights(cells)).reshape(len(names), len(names))
    return DeficitGrid(names, deficits if graph.directed else np.fmax(deficits, deficits.T), block, graph.directed)
