"""The pictures of graphs that the lessons share."""

from collections.abc import Iterable
from dataclasses import replace

from metric_repair.core.graph import Graph
from metric_repair.core.verifier import Verdict
from metric_repair.course.small import moves
from metric_repair.views.figure import Figure, cycle_marks
from metric_repair.views.scene import whole_scene


def verdict_figure(verdict: Verdict, support: Iterable[int] = (), *, title: str = "", caption: str = "") -> Figure:
    """A support, with the Verifier's weights if it is a cover and with a cycle that it misses if not."""
    marks = cycle_marks(verdict.cycle)
    if edges := sorted(support):
        marks["support"] = edges
    return Figure(whole_scene(verdict.original), marks, moves(verdict), title=title, caption=caption)


def without_weights(figure: Figure) -> Figure:
    return replace(figure, scene=replace(figure.scene, weighted=False))


def framed_as(figure: Figure, whole: Graph) -> Figure:
    """The figure of part of a graph, with its vertices where they are once the whole is drawn."""
    frame = whole_scene(whole)
    return replace(figure, scene=replace(figure.scene, layout=frame.layout, corners=frame.positions))
