"""A scene with marks on it, and the lists that stand beside it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.numbers import show_number
from metric_repair.core.report import Report
from metric_repair.core.revision import Revised
from metric_repair.views.palette import ROLES, Role, legend
from metric_repair.views.scene import Scene


@dataclass(frozen=True)
class Figure:
    """Edges and vertices are indices of the whole graph; those outside the scene are ignored. All text is plain."""

    scene: Scene
    marks: Mapping[Role, Iterable[int]] = field(default_factory=dict)
    texts: Mapping[int, str] = field(default_factory=dict)  # Written in place of a weight.
    vertices: Iterable[int] = ()  # Ringed.
    legend: Mapping[Role, str] | None = None  # None names the roles in ``marks`` in the usual words.
    title: str = ""
    caption: str = ""

    @property
    def data(self) -> dict[str, Any]:
        shown = None if self.scene.edge_ids is None else set(self.scene.edge_ids.tolist())
        marks = {
            role: [edge for edge in map(int, edges) if shown is None or edge in shown]
            for role, edges in self.marks.items()
        }
        return {
            "kind": "figure",
            "scene": self.scene.data,
            "look": {
                "marks": marks,
                "texts": {int(edge): text for edge, text in self.texts.items()},
                "vertices": [int(vertex) for vertex in self.vertices],
            },
            "legend": {
                role: words.replace("edge", self.scene.drawn.edge_noun) if words == ROLES[role].meaning else words
                for role, words in (legend(*marks) if self.legend is None else self.legend).items()
            },
            "title": self.title,
            "caption": self.caption,
        }


def cycle_marks(cycle: BrokenCycle | None) -> dict[Role, Iterable[int]]:
    return {"heavy": [cycle.heavy], "light": cycle.light} if cycle else {}


def report_figure(scene: Scene, report: Report, cycle: BrokenCycle | None) -> Figure:
    """One broken cycle drawn strongly, with the other heavy edges too where there is room."""
    if cycle is None:
        beyond = " by more than the noise or the tolerance explains" if report.problem.rule.lenient else ""
        caption = f"No edge is longer than a detour between its ends{beyond}, so no cycle is broken."
        return Figure(scene, caption=caption)
    marks, heavy = cycle_marks(cycle), report.heavy_edges.indices
    if len(heavy) > 1 and scene.is_uncluttered:
        marks["broken"] = heavy
    return Figure(scene, marks, legend=legend(*marks, "untouched"), caption=str(cycle))


def change_texts(result: Revised, scene: Scene) -> dict[int, str]:
    """ "9 → 6" for each changed edge in the scene."""
    edges = set(result.changed.tolist())
    if scene.edge_ids is not None:
        edges &= set(scene.edge_ids.tolist())
    old, new = result.original.weights, result.graph.weights
    return {edge: f"{show_number(old[edge])} → {show_number(new[edge])}" for edge in edges}


class TableRow(NamedTuple):
    id: int
    cells: Sequence[str | float]  # Numbers are shown short and sorted by value.
    hint: str = ""


def table_data(columns: Sequence[str], rows: Iterable[TableRow], selected: int | None, footer: str) -> dict[str, Any]:
    def cell(value: str | float) -> str | list[str | float]:
        return value if isinstance(value, str) else [show_number(value), float(value)]

    lines = [{"id": int(row.id), "cells": [cell(value) for value in row.cells], "hint": row.hint} for row in rows]
    return {"kind": "table", "columns": list(columns), "rows": lines, "selected": selected, "footer": footer}
