"""Why the 5-cycle cover is a cover, and where its ratio OPT^(1/3) comes from (appendix C.1 of the paper)."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from metric_repair.algorithms.shared.narration import edge_list
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.errors import NotApplicableError
from metric_repair.core.graph import Graph
from metric_repair.core.numbers import show_number
from metric_repair.core.steps import Question
from metric_repair.core.wording import counted
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.cycle_halves import all_halves, halves
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph
from metric_repair.course.small import sample
from metric_repair.instances.vertices import on_circle

_ARGUMENT = {
    "theorem": "On a complete graph, O(OPT^(4/3)) edges can be found that cover: a ratio of O(OPT^(1/3)) "
    "(Theorem 2.4). Let weights only rise.",
    "short": "Take the light edges of uncovered cycles of up to 5 edges. This S has m ≤ 4 · OPT edges.",
    "unit": "If a cycle escapes, and a chord outweighs what it skips, that smaller cycle escapes too. So take one with "
    "no such chord. It has at least 6 edges.",
    "chord": "Four of its chords each close a short broken cycle, whose only light edge in S can be the chord.",
    "square": "They form a 4-cycle in S, and both its diagonals are light edges of the escaped cycle.",
    "balance": "So each 4-cycle in S needs a diagonal. Call a vertex low if it has at most Δ = m^(1/3) edges in S.",
    "low": "Join all neighbours of each low vertex: at most m · Δ = m^(4/3) pairs.",
    "high": "Join all high vertices. They number at most 2m/Δ, so that is at most 2m^(4/3) pairs.",
    "total": "A 4-cycle has a low corner or four high ones, so it got a diagonal. In all that is O(OPT^(4/3)) edges.",
}
_SHORT = 5
_THRESHOLD = Choice(
    "S has m edges. Joining the neighbours of vertices of degree up to Δ costs about m · Δ pairs, and joining all the "
    "other vertices about (m/Δ)². Which Δ is best?",
    "m^(1/3)",
    {
        "m^(1/2)": "Then the first cost is m^(3/2), and the second only m.",
        "m^(1/4)": "Then the second cost is m^(3/2).",
    },
)


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    graph = on.graph
    if not graph.is_complete:
        raise NotApplicableError("The proof needs a complete graph, in which every cycle has all its chords.")
    taken = [cycle for cycle in on.run("five-cycle", "increase").cycles if len(cycle.edges) <= _SHORT]
    support = tuple(edge for cycle in taken for edge in cycle.light)
    text = (
        f"This table has {counted(len(on.cycles), 'broken cycle')}. We list only those of up to 5 edges, in O(n⁵) time."
    )
    yield Claim("theorem", text, {"broken": len(on.cycles)})
    text = f"That takes {counted(len(taken), 'cycle')} with no light edge in common, so OPT ≥ {len(taken)}. S has m = "
    text += f"{len(support)} ≤ 4 × {len(taken)} edges."
    yield Claim("short", text, {"rounds": len(taken)}, support, cycles=tuple(taken))
    if escaped := [cycle for cycle in on.cycles if set(support).isdisjoint(cycle.light)]:
        yield from _escape(escaped[0], support)
    else:
        yield Claim(
            "unit", "On this graph no cycle escapes. The lesson’s own graph shows one that does.", support=support
        )
    yield from _diagonals(graph, support, len(taken))


def _escape(cycle: BrokenCycle, support: tuple[int, ...]) -> Iterator[Claim]:
    graph = cycle.graph
    while cut := next((cut for cut in all_halves(cycle) if cut.outweighs), None):
        cycle = cut.skipped
    text = f"No light edge of this cycle is in S, and no chord outweighs what it skips: {cycle}."
    yield Claim("unit", text, support=support, cycles=(cycle,))
    last, chords = len(cycle.light), []
    for places in ((0, last - 2), (1, last - 2), (1, last - 1), (0, last - 1)):
        cut = halves(cycle, *places)
        assert cut is not None
        chords.append(cut.chord)
        text = f"{cut.shortened}. S covers so short a cycle, so it must have {graph.edge_name(cut.chord)}."
        yield Claim("chord", text, support=support, cycles=(cut.shortened,), chosen=(cut.chord,))
    yield Claim("square", f"The four chords are {edge_list(graph, chords)}.", support=support, chosen=tuple(chords))
    diagonals = (cycle.light[0], cycle.light[-2])
    text = f"Its diagonals are {edge_list(graph, diagonals)}, and either covers the cycle that escaped. So we never "
    text += "have to find that cycle."
    question = Question("Which edge, a diagonal of this 4-cycle, would cover the cycle that escaped?", diagonals)
    yield Claim(
        "square", text, support=support, cycles=(cycle,), candidates=tuple(chords), chosen=diagonals, ask=question
    )


def _diagonals(graph: Graph, support: tuple[int, ...], rounds: int) -> Iterator[Claim]:
    size, neighbours = len(support), [set[int]() for _ in graph.labels]
    for u, v in zip(graph.u[list(support)].tolist(), graph.v[list(support)].tolist(), strict=True):
        neighbours[u].add(v)
        neighbours[v].add(u)
    low = tuple(vertex for vertex, near in enumerate(neighbours) if len(near) ** 3 <= size)
    high = tuple(vertex for vertex in range(graph.vertex_count) if vertex not in low)

    def joining(vertices: set[int] | tuple[int, ...]) -> set[int]:
        return {graph.edge_of(graph.labels[u], graph.labels[v]) for u, v in combinations(vertices, 2)}

    around_low, among_high = set[int]().union(*(joining(neighbours[vertex]) for vertex in low)), joining(high)
    power = round(size ** (4 / 3), 2)
    text = f"Both costs are then about m^(4/3). With m = {size}, Δ is about {size ** (1 / 3):.1f}, which makes "
    text += f"{counted(len(low), 'vertex', 'vertices') if low else 'no vertex'} low."
    yield Claim("balance", text, support=support, vertices=low, ask=_THRESHOLD)
    text = (
        f"The degrees in S add up to 2m, and one of d ≤ Δ gives under d · Δ/2 pairs. Here that is {len(around_low)} ≤ "
    )
    text += f"{show_number(power)} pairs."
    yield Claim("low", text, support=support, candidates=tuple(around_low), vertices=low)
    text = f"Here {counted(len(high), 'vertex is', 'vertices are')} high, which gives {len(among_high)} ≤ 2 × "
    text += f"{show_number(power)} pairs."
    yield Claim("high", text, support=support, candidates=tuple(among_high), vertices=high)
    cover = tuple(sorted({*support, *around_low, *among_high}))
    text = f"Together that is {counted(len(cover), 'edge')}, and a light cover. As m + 3m^(4/3) ≤ 4m^(4/3) and "
    text += f"m ≤ 4 · OPT, it is always under 26 · OPT^(4/3). Here OPT ≥ {rounds}."
    if 2 * len(cover) > graph.edge_count:
        text += " Only on large tables is that a small share of the edges."
    yield Claim("total", text, {"rounds": rounds}, cover)


def _example() -> Graph:
    """The lesson's table, whose vertices are all high, and an eighth that breaks one triangle and so is low."""
    table = sample("unit-cycle")
    edges = [(*table.ends(edge), weight) for edge, weight in enumerate(table.weights.tolist())]
    edges += [(label, "H", 14 if label in "FG" else 15) for label in map(str, table.labels)]
    return Graph.from_edges(edges, [*table.labels, "H"], np.roll(on_circle(8), 3, axis=0))


CUBE_ROOT = Theorem(
    slug="cube-root",
    lesson="complete-graphs",
    title="Where the cube root comes from",
    argument=_ARGUMENT,
    claims=_claims,
    example=_example,
    departure="It only cites this ratio, so the count by degrees is not from it, and the player picks diagonals "
    "by another rule. For general repair, take whole cycles, and shrink only along chords outside S: a chord that "
    "still outweighs is then in S already.",
    candidates="pair in question",
)
