"""A list of edges of any length, searched and sorted here and sent to the browser a page at a time."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.core.types import Indices
from metric_repair.core.wording import counted
from metric_repair.views.explore.label_search import Search, best_first
from metric_repair.views.explore.short_labels import short_edge_names

PAGE = 150
_MOST_VERTICES = 3

Column = Callable[[Indices], Sequence[float | str] | np.ndarray]  # The cells of the rows at some positions.


class Order(NamedTuple):
    column: int
    sign: int


@dataclass(frozen=True)
class PagedList:
    """Row ``i`` is about ``edges[i]``. A search also finds the graph's vertices and other edges, which are greyed.

    The browser knows a row as "row 3", "edge 17" or "vertex 5".
    """

    graph: Graph
    edges: Indices
    heading: str
    columns: Mapping[str, Column]
    footer: str
    settled: frozenset[int] = frozenset()  # Edges that the user has dealt with.
    pinned: Sequence[int] = ()  # Vertices to offer above the rows.
    unfinished: bool = False  # Whether a longer page would bring more rows.

    def data(self, search: Search, order: Order | None, length: int, selected: str | None) -> dict[str, Any]:
        positions, others = self._matches(search)
        if order:
            positions = self._sorted(positions, order)
        shown, extra = positions[:length], others[: max(0, length - len(positions))]
        kind, _, number = (selected or "").partition(" ")
        if kind == "row" and int(number) in positions[length:]:
            shown = np.append(shown, int(number))
        vertices = search.vertices[:_MOST_VERTICES] if search else self.pinned
        noun = self.graph.edge_noun
        footer = self.footer
        if search:
            footer = f"{len(positions):,} of {counted(len(self.edges), 'row')}"
            footer += f", and in grey {counted(len(others), 'other ' + noun)}." if len(others) else "."
        return {
            "kind": "listing",
            "columns": [self.heading, *self.columns],
            "rows": [
                *(self._aside(f"vertex {x}", f"All at {self.graph.labels[x]}") for x in vertices),
                *self._rows(shown),
                *(
                    self._aside(f"edge {e}", f"{self.graph.edge_name(e)}: {_text(self.graph.weights[e])}")
                    for e in extra
                ),
            ],
            "selected": selected,
            "footer": footer,
            "query": search.text,
            "placeholder": f"Search all vertices and {noun}s",
            "order": order and order._asdict(),
            "more": self.unfinished or len(positions) + len(others) > length,
        }

    def _matches(self, search: Search) -> tuple[Indices, Indices]:
        if not search:
            return np.arange(len(self.edges)), self.edges[:0]
        scores = search.edge_scores
        return best_first(scores[self.edges]), best_first(scores * ~self.graph.mask(self.edges))

    def _sorted(self, positions: Indices, order: Order) -> Indices:
        if order.column:
            keys = np.asarray(list(self.columns.values())[order.column - 1](positions))
        else:  # Numbers among the labels go by value.
            names = [str(label).casefold() for label in self.graph.labels]
            ranks = np.unique([name.zfill(20) if name.isdecimal() else name for name in names], return_inverse=True)[1]
            edges = self.edges[positions]
            keys = ranks[self.graph.u[edges]] * len(names) + ranks[self.graph.v[edges]]
        return positions[np.argsort(order.sign * np.unique(keys, return_inverse=True)[1], kind="stable")]

    def _rows(self, positions: Indices) -> list[dict[str, Any]]:
        edges, columns = self.edges[positions].tolist(), [column(positions) for column in self.columns.values()]
        return [
            {
                "id": f"row {position}",
                "cells": [name, *([_text(cell)] for cell in cells)],
                "hint": self.graph.edge_name(edge),
                "tone": "settled" if edge in self.settled else None,
            }
            for position, edge, name, *cells in zip(
                positions, edges, short_edge_names(self.graph, edges), *columns, strict=True
            )
        ]

    def _aside(self, name: str, text: str) -> dict[str, Any]:
        return {"id": name, "cells": [text, *([""] for _ in self.columns)], "tone": "aside"}


def _text(cell: float | str) -> str:
    return cell if isinstance(cell, str) else "" if math.isnan(cell) else show_number(cell)
