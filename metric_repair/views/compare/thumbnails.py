"""Every support as a small still picture. At this size the interactive canvas would show little but labels."""

import base64
import html
from collections.abc import Sequence

import numpy as np

from metric_repair.comparison import Contender
from metric_repair.core.directions import has_reverse
from metric_repair.views.layout import is_small
from metric_repair.views.palette import CHART, LIGHT
from metric_repair.views.scene import Scene

_WIDTH, _HEIGHT = 200, 160
_MOST_NAMED = 12
_MOST_BACKDROP_EDGES = 400
_MOST_SUPPORT_EDGES = 600
_TWIN_BOW = 9
_HEAD_AT = 0.64
_HEAD = np.array([0.65, -0.45 + 0.45j, -0.25, -0.45 - 0.45j])  # Pointing along the real axis.


def thumbnails_html(scene: Scene, entries: Sequence[Contender]) -> str:
    """A grid of images with one layout."""
    sketch, cards = _Sketch(scene), []
    for entry in entries:
        title = html.escape(f"{entry.title}: {f'{len(entry.support):,}' if entry.answer else entry.status}")
        image = base64.b64encode(sketch.svg(entry.support).encode(errors="replace")).decode()
        cards.append(
            f'<figure class="{"" if entry.answer else "unanswered"}"><figcaption>{title}</figcaption>'
            f'<img alt="The support of {title}" src="data:image/svg+xml;base64,{image}"></figure>'
        )
    return f'<div class="thumbnails" style="--across:{3 if len(cards) > 6 else 2}">{"".join(cards)}</div>'


class _Sketch:
    def __init__(self, scene: Scene) -> None:
        self._graph = graph = scene.drawn
        self._edge_ids = range(graph.edge_count) if scene.edge_ids is None else scene.edge_ids.tolist()
        names = [str(label) for label in graph.labels]
        named = len(names) <= _MOST_NAMED and all(len(name) <= 2 and name.isprintable() for name in names)
        self._radius = 9 if named else 2.4 if len(names) <= 60 else 1.3
        self._places = _fitted(scene.positions[:, 0] - 1j * scene.positions[:, 1], self._radius + 5)
        self._twins = has_reverse(graph)
        backdrop = range(graph.edge_count if graph.edge_count <= _MOST_BACKDROP_EDGES else 0)
        lines = self._lines(backdrop, CHART["untouched"], 0.8, heads=scene.is_uncluttered)
        self._under = f'<g opacity="{0.8 if scene.is_uncluttered else 0.18}">{lines}</g>'
        self._over = "".join(
            f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{self._radius}" fill="{LIGHT["muted"]}"/>'
            + (f'<text x="{at.real:.1f}" y="{at.imag + 4:.1f}" fill="#fff">{html.escape(name)}</text>' if named else "")
            for name, at in zip(names, self._places, strict=True)
        )

    def svg(self, support: frozenset[int]) -> str:
        edges = [edge for edge, whole in enumerate(self._edge_ids) if whole in support]
        edges = edges[:: len(edges) // _MOST_SUPPORT_EDGES + 1]
        width = float(np.clip(9 / max(len(edges), 1) ** 0.6, 0.4, 4))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="none" '
            f'font-family="sans-serif" font-size="11" font-weight="600" text-anchor="middle">{self._under}'
            f"{self._lines(edges, CHART['support'], width)}{self._over}</svg>"
        )

    def _lines(self, edges: Sequence[int], colour: str, width: float, *, heads: bool = True) -> str:
        curves = [self._curve(edge) for edge in edges]
        path = "".join("M{} Q{} {}".format(*map(_point, curve)) for curve in curves)
        lines = f'<path d="{path}" stroke="{colour}" stroke-width="{width:.2f}"/>'
        if not (heads and self._graph.directed):
            return lines
        outlines = "".join(f"M{' '.join(map(_point, _arrowhead(*curve, 3.5 + 2.4 * width)))}z" for curve in curves)
        return f'{lines}<path d="{outlines}" fill="{colour}"/>'

    def _curve(self, edge: int) -> tuple[complex, complex, complex]:
        start, end = self._places[self._graph.u[edge]], self._places[self._graph.v[edge]]
        bow = self._bow(start, end) if is_small(self._graph) else 0
        if self._twins[edge]:  # To its right, as on the canvas.
            length = abs(end - start) + 1e-9
            bow = 1j * (end - start) / length * (abs(bow) or min(_TWIN_BOW, length / 3))
        return start, (start + end) / 2 + bow, end

    def _bow(self, start: complex, end: complex) -> complex:
        """How far an edge arcs away from a vertex in its way."""
        length = abs(end - start) + 1e-9
        along = (end - start) / length
        seen = (self._places - start) * along.conjugate()
        in_the_way = seen[(seen.real > 1) & (seen.real < length - 1) & (np.abs(seen.imag) < self._radius)]
        return along * 1j * (-1 if in_the_way[0].imag > 0 else 1) * (3 * self._radius + 8) if len(in_the_way) else 0


def _point(at: complex) -> str:
    return f"{at.real:.1f} {at.imag:.1f}"


def _arrowhead(start: complex, via: complex, end: complex, size: float) -> np.ndarray:
    before, after = start + _HEAD_AT * (via - start), via + _HEAD_AT * (end - via)
    along = (after - before) / (abs(after - before) + 1e-9)
    return before + _HEAD_AT * (after - before) + size * along * _HEAD


def _fitted(places: np.ndarray, margin: float) -> np.ndarray:
    """Points of the complex plane, scaled and centred to fill the picture."""
    if not len(places):
        return places
    low, size = complex(places.real.min(), places.imag.min()), complex(np.ptp(places.real), np.ptp(places.imag))
    shrink = max(size.real / (_WIDTH - 2 * margin), size.imag / (_HEIGHT - 2 * margin)) or 1.0
    return (places - low - size / 2) / shrink + complex(_WIDTH, _HEIGHT) / 2
