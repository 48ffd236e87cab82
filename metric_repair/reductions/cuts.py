"""What MULTICUT and length-bounded cut share: both cut paths between terminals, and both reduce in the same way."""

from collections import deque
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

from metric_repair.core.errors import InputError
from metric_repair.core.graph import Graph
from metric_repair.reductions.hitting_set import Demand, HittingSet
from metric_repair.reductions.reduction import Reduction


@dataclass(frozen=True, eq=False)
class Cut(HittingSet):
    """Remove the fewest edges so that no path of at most ``longest`` edges joins a pair of terminals."""

    graph: Graph
    pairs: tuple[tuple[int, int], ...]
    longest: int

    def unmet(self, chosen: Collection[int]) -> Demand | None:
        paths = filter(None, (self._shortest_path(start, goal, chosen) for start, goal in self.pairs))
        return min(paths, key=lambda path: len(path.items), default=None)

    @cached_property
    def _edges_at(self) -> list[list[tuple[int, int]]]:
        edges_at: list[list[tuple[int, int]]] = [[] for _ in self.graph.labels]
        for edge, (u, v) in enumerate(zip(self.graph.u.tolist(), self.graph.v.tolist(), strict=True)):
            edges_at[u].append((v, edge))
            edges_at[v].append((u, edge))
        return edges_at

    def _shortest_path(self, start: int, goal: int, removed: Collection[int]) -> Demand | None:
        """Breadth-first search from the goal, so that the way back begins at the start."""
        onward = {goal: (goal, -1)}
        queue = deque([(goal, 0)])
        while queue and start not in onward:
            vertex, depth = queue.popleft()
            for other, edge in self._edges_at[vertex] if depth < self.longest else ():
                if other not in onward and edge not in removed:
                    onward[other] = (vertex, edge)
                    queue.append((other, depth + 1))
        if start not in onward:
            return None
        vertices = [start]
        while vertices[-1] != goal:
            vertices.append(onward[vertices[-1]][0])
        return Demand(tuple(onward[vertex][1] for vertex in vertices[:-1]), tuple(vertices))


def terminal_pairs(graph: Graph, pairs: Iterable[tuple[Hashable, Hashable]]) -> tuple[tuple[int, int], ...]:
    """The pairs as vertex indices, each once."""
    found: dict[frozenset[int], tuple[int, int]] = {}
    for first, second in pairs:
        for label in (first, second):
            if label not in graph.vertex_index:
                raise InputError(f"The terminal {label!r} is not a vertex of the graph.")
        ends = graph.vertex_index[first], graph.vertex_index[second]
        if ends[0] == ends[1]:
            raise InputError(f"No cut can separate the terminal {first!r} from itself.")
        found.setdefault(frozenset(ends), ends)
    return tuple(found.values())


def reduce_cut(problem: Cut) -> Reduction:
    """Join each pair by an edge just heavy enough to be broken by exactly the paths that must be cut."""
    source = problem.graph
    direct = {edge for pair in problem.pairs if (edge := source.edge_between(*pair)) is not None}
    kept = [edge for edge in range(source.edge_count) if edge not in direct]
    edges = [(*source.ends(edge), 1) for edge in kept]
    edges += [(source.labels[s], source.labels[t], problem.longest + 1) for s, t in problem.pairs]
    return Reduction(
        Graph.from_edges(edges, source.labels),
        "increase",
        problem,
        images={edge: place for place, edge in enumerate(kept)},
        forced_items=frozenset(direct if problem.longest else ()),
    )
