"""What the source problems share: choose the fewest items so that no demand is left unmet."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from metric_repair.core.budget import Budget
from metric_repair.core.graph import Graph


class Demand(NamedTuple):
    """A solution has to contain one of the ``items``: the edges of a path, say, or the ends of an edge."""

    items: tuple[int, ...]
    vertices: tuple[int, ...]  # Where it lies in the graph, in order.


class HittingSet(ABC):
    """An instance of a source problem. Its items are edges of ``graph``, unless a subclass says otherwise."""

    graph: Graph

    @abstractmethod
    def unmet(self, chosen: Collection[int]) -> Demand | None:
        """A demand that contains none of the chosen items, or None if they are a solution."""

    def labelled(self, items: Iterable[int]) -> list[Any]:
        return [self.graph.ends(edge) for edge in sorted(items)]

    def completed(self, chosen: Iterable[int]) -> frozenset[int]:
        """A solution that contains the chosen items, and one more for each demand that it then found unmet."""
        solution = set(chosen)
        while demand := self.unmet(solution):
            solution.add(demand.items[0])
        return frozenset(solution)

    def solve(self, budget: Budget | None = None) -> frozenset[int] | None:
        """A smallest solution, by branch and bound on this problem alone. None if the budget runs out."""
        best = self.completed(())
        stack: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(), frozenset())]
        while stack:
            if budget is not None and budget.expired():
                return None
            chosen, barred = stack.pop()
            demands = self._disjoint_demands(chosen, barred, len(best) - len(chosen))
            if len(chosen) + len(demands) >= len(best) or not all(demands):
                continue
            if demands:
                items = min(demands, key=len)
                stack += [(chosen | {item}, barred.union(items[:place])) for place, item in enumerate(items)]
            else:
                best = chosen
        return best

    def _disjoint_demands(self, chosen: frozenset[int], barred: frozenset[int], most: int) -> list[list[int]]:
        """The items still allowed in unmet demands that share none: each of those costs one more item."""
        taken = set(chosen)
        demands: list[list[int]] = []
        while len(demands) < most and all(demands) and (demand := self.unmet(taken)):
            demands.append([item for item in demand.items if item not in barred])
            taken.update(demands[-1])
        return demands
