"""Why the repairs on one support form a closed convex set (Theorem 3.4 of the paper)."""

from collections.abc import Iterator

from metric_repair.algorithms.shared.narration import edge_set
from metric_repair.core.graph import Graph
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, changes, summed, weight
from metric_repair.course.region import FOUR_POINTS
from metric_repair.course.small import judge, reweighted

_ARGUMENT = {
    "theorem": "Theorem 3.4. The repairs on a support S form a closed convex set. It is bounded if the graph is "
    "connected without S.",
    "repair": "Take two repairs on S.",
    "linear": "A metric is a list of linear inequalities: each edge of each cycle is at most the sum of the others. "
    "Ties are allowed, so the set is closed.",
    "blend": "A weighted mean of two true inequalities is true. So every blend of two repairs is a repair.",
    "bounded": "No weight is below 0, and a detour that avoids S is a fixed ceiling.",
}
_BLEND = Choice(
    "The inequality holds in both repairs. What follows for the weights halfway between them?",
    "It holds there too",
    {
        "It holds only if both were ties": "Add the two inequalities and halve them: that needs no tie.",
        "Nothing": "Each side is a sum of weights, so halfway it is the mean of its two values.",
    },
)


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    graph, cycle, cover = on.graph, on.cycles[0], on.optimal()
    high = low = on.repaired(cover)
    for edge in cover:  # At weight zero, the worst deficit is just what the edge lacks.
        lack = judge(reweighted(low, edge, 0), (), "general").cycle
        low = reweighted(low, edge, lack.deficit if lack else 0)
    units = graph.scale.to_units(high.weights) + graph.scale.to_units(low.weights)
    blend = graph.with_weights(graph.scale.to_weights(5 * units) / 10)

    def inequality(weights: Graph) -> str:
        return f"{weight(weights, cycle.heavy)} ≤ {summed(weights, cycle.light)}"

    yield Claim("theorem", f"S = {edge_set(graph, cover)} is a cover, so it has a repair.", support=cover)
    yield Claim("repair", f"The first is the Verifier’s: {changes(graph, high)}.", support=cover, weights=high)
    text = f"For the second, lower each edge of S in turn as far as it will go: {changes(graph, low)}."
    yield Claim("repair", text, support=cover, weights=low)
    text = f"One of them sets {graph.edge_name(cycle.heavy)} against {cycle.route}. In the first repair it reads "
    text += f"{inequality(high)}. In the second it reads {inequality(low)}."
    yield Claim("linear", text, support=cover, weights=low, chosen=(cycle.heavy,), light=cycle.light)
    text = f"Halfway it reads {inequality(blend)}. Every other inequality survives in the same way."
    yield Claim("blend", text, support=cover, weights=blend, chosen=(cycle.heavy,), light=cycle.light, ask=_BLEND)
    for edge in cover:
        name, detour = graph.edge_name(edge), on.detour(edge, cover)
        text = f"{name} has no detour that avoids S. The graph falls apart without S, so no ceiling is promised."
        if detour:
            text = f"In every repair on S, {name} is at most {detour.route}, which is {summed(graph, detour.light)}."
        yield Claim("bounded", text, support=cover, chosen=(edge,), light=detour.light if detour else ())


CONVEX_REPAIRS = Theorem(
    slug="convex-repairs",
    lesson="convexity",
    title="The repairs are convex",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: FOUR_POINTS,
    departure="Its proof uses triangles only, but a graph with missing edges can be broken without one. And S must "
    "be the edges that may change: if they had to, the set might be neither closed nor convex.",
)
