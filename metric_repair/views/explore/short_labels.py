"""Labels that fit in a sentence. A table of addresses would otherwise bury its numbers."""

from collections import Counter
from collections.abc import Hashable, Iterable
from functools import lru_cache

from metric_repair.core.graph import Graph

_LONGEST = 28


@lru_cache(maxsize=4)
def _short_forms(labels: tuple[Hashable, ...]) -> dict[str, str]:
    """Only for the long labels that can still be told apart."""
    cut = {name: f"{name[: _LONGEST - 4].rstrip()}…" for name in map(str, labels) if len(name) > _LONGEST}
    uses = Counter(cut.values())
    return {name: short for name, short in cut.items() if uses[short] == 1}


def short_edge_names(graph: Graph, edges: Iterable[int]) -> list[str]:
    forms = _short_forms(graph.labels)
    return [graph.link.join(forms.get(name, name) for name in map(str, graph.ends(edge))) for edge in edges]


def with_short_labels(sentence: str, graph: Graph) -> str:
    for name, short in _short_forms(graph.labels).items():
        sentence = sentence.replace(name, short)
    return sentence
