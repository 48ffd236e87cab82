"""A chord of a broken cycle, and the two cycles into which it cuts it."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from metric_repair.core.cycles import BrokenCycle


class Halves(NamedTuple):
    """Either half need not be broken, but at least one is."""

    chord: int
    skipped: BrokenCycle  # The chord against the light edges that it skips.
    shortened: BrokenCycle  # The heavy edge, with the chord in place of those.

    @property
    def outweighs(self) -> bool:
        return self.skipped.deficit_units > 0


def halves(cycle: BrokenCycle, first: int, last: int) -> Halves | None:
    """For the chord between two places along the detour, if the graph has it."""
    graph, vertices, light = cycle.graph, cycle.vertices, cycle.light
    if (chord := graph.edge_between(vertices[first], vertices[last])) is None:
        return None
    stretch = light[first:last] if graph.u[chord] == vertices[first] else light[first:last][::-1]
    shortened = BrokenCycle(graph, cycle.heavy, (*light[:first], chord, *light[last:]))
    return Halves(chord, BrokenCycle(graph, chord, stretch), shortened)


def all_halves(cycle: BrokenCycle) -> Iterator[Halves]:
    for first, last in combinations(range(len(cycle.light) + 1), 2):
        if 1 < last - first < len(cycle.light) and (found := halves(cycle, first, last)):
            yield found
