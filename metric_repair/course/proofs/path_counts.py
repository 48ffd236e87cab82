"""How the most broken cycles through an edge are counted without listing them (section 6.2, appendix B)."""

from collections import defaultdict
from collections.abc import Iterator

from metric_repair.core.paths import distances_to, shortest_path_arcs
from metric_repair.core.wording import counted, shortened
from metric_repair.course.counts import tally
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, stated
from metric_repair.course.small import sketch

_ARGUMENT = {
    "goal": "The broken cycles with the largest deficit, δ, can be counted through each edge without listing them.",
    "shortest": "Such a cycle’s detour is a shortest path: a shorter one would give a deficit above δ.",
    "count": "Lemma B.1. Let #(a, v) count the shortest paths from a to v, so #(a, a) = 1. Nearest vertex first, it "
    "is the sum of the counts just before v on them.",
    "heavy": "Lemma 6.4. So an edge a–b is heavy in #(a, b) of them if it exceeds d(a, b) by δ, and otherwise in none.",
    "product": "Lemma 6.5. If those paths cross an edge from s to t, it is light in #(a, s) · #(t, b) of them.",
    "simple": "Any two such pieces join into a shortest walk, and with positive weights that repeats no vertex.",
    "sum": "Add this up over the heavy edges, in both directions. That is O(m) time for each edge (Corollary 6.6).",
}
_EXAMPLE = sketch(
    {"AG": 8, "AB": 1, "BD": 2, "AC": 2, "CD": 1, "AD": 3, "DE": 1, "EF": 1, "FG": 1, "EG": 2, "DG": 4},
    A=(0, 0), B=(-0.9, 2.9), C=(2.3, 1.1), D=(1.9, 3.4), E=(5, 3.8), F=(7.6, 2.6), G=(6.6, 0),
)  # fmt: skip


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    on.require_positive_weights()
    graph, worst, found = on.graph, on.cycles[0], tally(on.graph)
    names, deficit, (start, *_, goal) = graph.labels, worst.deficit, worst.vertices
    yield Claim("goal", f"The largest deficit here is δ = {deficit}. {worst}.", {"deficit": deficit}, cycles=(worst,))
    arcs = shortest_path_arcs(graph, graph.mask(), worst.heavy, worst.length_units, 0.0, fewest_edges=False)
    text = f"So with {graph.edge_name(worst.heavy)} as the heavy edge, only the paths of length {worst.length} count. "
    text += "These are their edges."
    yield Claim("shortest", text, heavy=(worst.heavy,), light=tuple(edge for _, _, edge in arcs))

    before, after = {start: 1}, defaultdict(int, {goal: 1})
    for tail, head, _ in arcs:
        after[tail] += after[head]
    distance = distances_to(graph, start, worst.length_units + 1)
    for vertex in sorted({head for _, head, _ in arcs}, key=distance.__getitem__):
        tails = {tail: edge for tail, head, edge in sorted(arcs) if head == vertex}
        before[vertex] = sum(before[tail] for tail in tails)
        terms = f"{' + '.join(str(before[tail]) for tail in tails)} = " if len(tails) > 1 else ""
        last = shortened([str(names[tail]) for tail in tails], " or ")
        text = f"On a shortest path from {names[start]}, the vertex just before {names[vertex]} is {last}. "
        text += f"So #({names[start]}, {names[vertex]}) is {terms}{before[vertex]}."
        yield Claim("count", text, {"paths": before[vertex]}, light=tuple(tails.values()), vertices=(start, vertex))
    text = f"{stated(graph, worst.heavy)}, which is {worst.length} + {deficit}. Each shortest path closes one cycle "
    text += f"with it, so it is heavy in {before[goal]} of deficit {deficit}."
    yield Claim("heavy", text, {"cycles": before[goal]}, heavy=(worst.heavy,), light=tuple(edge for _, _, edge in arcs))

    tail, head, edge = max(arcs, key=lambda arc: (min(before[arc[0]], after[arc[1]]), before[arc[0]] * after[arc[1]]))
    ways, onward = before[tail], after[head]
    question = Choice(
        f"With x shortest paths from {names[start]} to {names[tail]}, and y from {names[head]} to {names[goal]}, how "
        f"many of these cycles pass through {graph.edge_name(edge)}?",
        "x · y",
        {"x + y": "A cycle needs one of each, not one of either.", "min(x, y)": "Two cycles may share a piece."},
    )
    text = f"#({names[start]}, {names[tail]}) is {ways} and #({names[head]}, {names[goal]}) is {onward}. So "
    text += f"{graph.edge_name(edge)} is on {ways} × {onward} = {ways * onward} of them."
    numbers = {"before": ways, "after": onward, "cycles": ways * onward}
    yield Claim("product", text, numbers, heavy=(worst.heavy,), chosen=(edge,), vertices=(tail, head), ask=question)
    joined = next(
        cycle for cycle in on.cycles if (cycle.heavy, cycle.deficit) == (worst.heavy, deficit) and edge in cycle.light
    )
    text = (
        f"Each pair has length {worst.length}, as {joined.route} does. If it met a vertex twice, cutting out the loop "
    )
    text += "would give a path shorter than the shortest. So each pair really is a cycle."
    yield Claim("simple", text, cycles=(joined,), chosen=(edge,))
    text = f"In all, {counted(found.cycles, 'cycle has', 'cycles have')} deficit {deficit}. "
    text += "The badges count them through each edge."
    labels = {edge: str(count) for edge, count in found.counts.items()}
    yield Claim("sum", text, {"cycles": found.cycles}, heavy=found.heavy, labels=labels)


PATH_COUNTS = Theorem(
    slug="path-counts",
    lesson="deficit-greedy",
    title="Counting cycles",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: _EXAMPLE,
    departure="Its proof multiplies the two counts without showing that the pieces form a cycle. That step needs "
    "positive weights.",
)
