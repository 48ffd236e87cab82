"""Finding the vertices and edges of a whole graph by their labels."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from metric_repair.core.graph import Graph
from metric_repair.core.types import Indices

Scores = NDArray[np.int8]

_BETWEEN_LABELS = re.compile(r"[\s,–→>-]+")
_MOST_SPLITS = 12


def _folded(text: object) -> str:
    """Without case and accents."""
    signs = unicodedata.normalize("NFKD", str(text).strip())
    return "".join(sign for sign in signs if not unicodedata.combining(sign)).casefold()


def _scores(labels: list[str], text: str) -> Scores:
    """3 where a label is the text, 2 where it starts with it, 1 where it holds it, and else 0."""
    return np.array([(text in label) + label.startswith(text) + (label == text) for label in labels], np.int8)


def best_first(scores: Scores) -> Indices:
    """The positions of the matches. Equal ones keep their order."""
    matches = np.flatnonzero(scores)
    return matches[np.argsort(-scores[matches], kind="stable")]


@dataclass(frozen=True)
class Search:
    """The ``text`` names one end of an edge, or both. With a ``vertex``, exactly its edges match."""

    graph: Graph
    text: str = ""
    vertex: int | None = None

    def __bool__(self) -> bool:
        return self.vertex is not None or bool(self.text.strip())

    @cached_property
    def _labels(self) -> list[str]:
        return [_folded(label) for label in self.graph.labels]

    @cached_property
    def vertices(self) -> list[int]:
        if self.vertex is not None:
            return [self.vertex]
        scores = _scores(self._labels, _folded(self.text))
        return best_first(scores * (scores == scores.max(initial=0))).tolist()

    @cached_property
    def edge_scores(self) -> Scores:
        """The higher the better, and 0 for no match. An arc goes before its reverse.

        A label may hold spaces and hyphens itself, so every way to split the text is tried.
        """
        graph, text = self.graph, _folded(self.text)
        if self.vertex is not None:
            return ((graph.u == self.vertex) | (graph.v == self.vertex)).astype(np.int8)
        gaps = list(_BETWEEN_LABELS.finditer(text))[:_MOST_SPLITS]
        scores = np.zeros(graph.edge_count, np.int8)
        for parts in [(text, ""), *((text[: gap.start()], text[gap.end() :]) for gap in gaps)]:
            first, second = (_scores(self._labels, part) for part in parts)
            along, against = first[graph.u] * second[graph.v], first[graph.v] * second[graph.u]
            second_best = (against > 0) & (graph.directed and all(parts))
            scores = np.maximum(scores, np.maximum(2 * along, 2 * against - second_best))
        return scores
