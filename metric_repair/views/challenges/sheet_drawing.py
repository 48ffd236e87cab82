"""A small graph with no crossing as SVG for paper. Width and weight carry every meaning, so grey print works."""

from collections.abc import Collection
from html import escape

import numpy as np

from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.views.layout import positions_of
from metric_repair.views.palette import LIGHT

_EDGE_LENGTH = 88
_MARGIN = 24
_RADIUS = 12
_CHARACTER_WIDTH = 7


def drawing(graph: Graph, thick: Collection[int] = ()) -> str:
    points = positions_of(graph) * [1, -1]
    points *= _EDGE_LENGTH / np.median(np.hypot(*(points[graph.u] - points[graph.v]).T))
    points += _MARGIN - points.min(axis=0)
    width, height = points.max(axis=0) + _MARGIN
    lines, tags = [], []
    for edge, ((x1, y1), (x2, y2)) in enumerate(zip(points[graph.u], points[graph.v], strict=True)):
        colour, thickness = (LIGHT["support"], 5) if edge in thick else (LIGHT["untouched"], 1.3)
        lines.append(f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}" stroke-width="{thickness}"/>')
        tags.append(_tag(show_number(graph.weights[edge]), (x1 + x2) / 2, (y1 + y2) / 2, bold=edge in thick))
    vertices = [
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{_RADIUS}" fill="white" stroke="black"/>{_text(str(label), x, y, True)}'
        for label, (x, y) in zip(graph.labels, points, strict=True)
    ]
    return (
        f'<svg role="img" aria-label="A graph with {graph.vertex_count} vertices" width="{width:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-size="13" text-anchor="middle">'
        f"{''.join([*lines, *vertices, *tags])}</svg>"
    )


def _tag(text: str, x: float, y: float, bold: bool) -> str:
    width = _CHARACTER_WIDTH * len(text) + 6
    box = f'<rect x="{x - width / 2:.1f}" y="{y - 8:.1f}" width="{width}" height="16" rx="5" fill="white"/>'
    return box + _text(text, x, y, bold)


def _text(text: str, x: float, y: float, bold: bool) -> str:
    return f'<text x="{x:.1f}" y="{y + 4.5:.1f}" font-weight="{700 if bold else 400}">{escape(text)}</text>'
