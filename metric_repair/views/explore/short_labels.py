"""Labels that fit in a sentence. A table of addresses would otherwise bury its numbers."""

from collections import Counter
from collections.abc import Hashable, Iterable
from functools import lru_cache

from metric_repair.core.graph import Graph

_LONGEST, _KEPT = 28, 24


def _by_letters(name: str) -> str:
    return name[:_KEPT].rstrip()


def _by_words(name: str) -> str:
    words = name[: _KEPT + 1].rpartition(" ")[0].rstrip()
    return words if 2 * len(words) >= _KEPT else _by_letters(name)


@lru_cache(maxsize=4)
def _short_forms(labels: tuple[Hashable, ...]) -> dict[str, str]:
    """Only for the long labels that can still be told apart."""
    long, forms = [name for name in map(str, labels) if len(name) > _LONGEST], dict[str, str]()
    for cut in (_by_letters, _by_words):  # The later is better, where it will do.
        uses = Counter(map(cut, long))
        forms |= {name: f"{cut(name)}…" for name in long if uses[cut(name)] == 1}
    return forms


def short_edge_names(graph: Graph, edges: Iterable[int]) -> list[str]:
    forms = _short_forms(graph.labels)
    return [graph.link.join(forms.get(name, name) for name in map(str, graph.ends(edge))) for edge in edges]


def with_short_labels(sentence: str, graph: Graph) -> str:
    for name, short in _short_forms(graph.labels).items():
        sentence = sentence.replace(name, short)
    return sentence
