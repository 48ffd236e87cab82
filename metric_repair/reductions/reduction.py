"""The result of a reduction."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.core.modes import Mode
from metric_repair.core.problem import Problem
from metric_repair.core.verifier import Verdict, verify_support
from metric_repair.reductions.arguments import label_pairs
from metric_repair.reductions.hitting_set import HittingSet


class Bundle(NamedTuple):
    """The gadget's copies beside one heavy edge. Copy j is ``vertices[j]``, with ``edges[2j]`` (long) and the next."""

    heavy: int
    vertices: range
    edges: range


@dataclass(frozen=True, eq=False, repr=False)
class Reduction:
    """An instance of metric repair, ``graph`` in ``mode``, whose OPT plus ``len(forced)`` is the source's optimum."""

    graph: Graph  # Begins with the source's vertices, in their order.
    mode: Mode
    source: HittingSet
    images: Mapping[int, int]  # The edge of `graph` that stands for an item of the source.
    forced_items: frozenset[int] = frozenset()
    bundles: tuple[Bundle, ...] = ()

    @property
    def forced(self) -> list[Any]:
        """What every solution of the source contains, and ``graph`` therefore leaves out."""
        return self.source.labelled(self.forced_items)

    def lift(self, support: Iterable[Sequence[Hashable]]) -> list[Any]:
        """A solution of the source problem, from any valid support of ``graph`` (pairs of labels, or changes).

        It holds ``forced``, and beyond that is no larger than the support. An invalid support raises `InputError`.
        """
        edges = {self.graph.edge_of(*pair) for pair in label_pairs(support, "The support")}
        if cycle := self.verdict(edges).cycle:
            raise InputError(f"The support is not valid in {self.mode} mode. It leaves a cycle broken: {cycle}.")
        return self.source.labelled(self.source.completed(self.preimage(edges) | self.forced_items))

    def verdict(self, support: Iterable[int]) -> Verdict:
        return verify_support(Problem(self.graph, self.mode), self.graph.mask(support))

    def image(self, items: Iterable[int]) -> frozenset[int]:
        return frozenset(self.images[item] for item in items if item in self.images)

    def preimage(self, edges: Iterable[int]) -> frozenset[int]:
        wanted = set(edges)
        return frozenset(item for item, edge in self.images.items() if edge in wanted)

    def __repr__(self) -> str:
        return f"<Reduction to {self.mode} mode: {repr(self.graph).removeprefix('<Graph: ')}"
