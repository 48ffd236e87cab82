"""Why the supports of repairs are exactly the covers (section 3.1 of the paper)."""

from collections.abc import Iterator

from metric_repair.algorithms.shared.narration import edge_set
from metric_repair.core.graph import Graph
from metric_repair.core.wording import counted
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, changes, stated, summed, weight
from metric_repair.course.small import reweighted, sample

_ARGUMENT = {
    "theorem": "Theorem 3.2, and Theorem 2.2 for complete graphs. New weights on S can give a metric exactly when "
    "S is a cover.",
    "missed": "⇒ Suppose that S misses a broken cycle.",
    "stuck": "No weight on that cycle changes, so it stays broken.",
    "cover": "⇐ Let S be a cover.",
    "raise": "Give every edge of S the largest weight, M.",
    "through": "A detour through S costs at least M, and beats no edge.",
    "around": "A detour that avoids S beats no edge outside S, or S would have missed a broken cycle.",
    "shorten": "Give each edge the distance between its ends. By the last two lines, only S moves.",
    "metric": "Distances are always a metric. This is the Verifier, and takes O(n³) time (Proposition 3.3, "
    "Theorem 2.3).",
    "needs light": "If weights may only rise, a heavy edge is no help: S must be a light cover.",
    "rises": "Then no detour that avoids S beats an edge in S either. So no weight falls.",
}
_MOST_OPTIMA = 20  # To find one with a weight that falls, beside those that rise.
_FIRST_WEIGHT = Choice(
    "Now to find the weights. What should S get first, so that no detour through it beats any edge?",
    "The largest weight",
    {
        "Zero": "Detours through S would get shorter, and beat more edges.",
        "The mean weight": "Such a detour could still beat an edge above the mean.",
    },
)


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    graph, worst, heavy = on.graph, on.cycles[0], {cycle.heavy for cycle in on.cycles}
    cover = max(on.optima("general", _MOST_OPTIMA), key=lambda cover: len(heavy.intersection(cover)) == 1)
    raised = on.mixed(graph.with_weights(graph.weights.max().repeat(graph.edge_count)), cover)
    text = f"This graph has {counted(len(on.cycles), 'broken cycle')}. A cover must hold an edge of each. {worst}."
    yield Claim("theorem", text, {"broken": len(on.cycles)}, cycles=(worst,))
    yield from _only_covers(on, cover[:-1], raised)
    yield from _every_cover(on, cover, raised)
    text = f"Raising {graph.edge_name(worst.heavy)} would only add to its deficit of {worst.deficit}. "
    yield Claim("needs light", f"{text}An edge of {worst.route} has to rise.", cycles=(worst,))
    light_cover = on.optimal("increase")
    repaired = on.repaired(light_cover, "increase")
    text = f"This light cover goes through the same steps, and every move is upwards: {changes(graph, repaired)}."
    yield Claim("rises", text, support=light_cover, weights=repaired)


def _only_covers(on: WorkedGraph, partial: tuple[int, ...], raised: Graph) -> Iterator[Claim]:
    graph, missed = on.graph, next(cycle for cycle in on.cycles if set(partial).isdisjoint(cycle.edges))
    text = f"Try S = {edge_set(graph, partial)}. It has no edge of this cycle: {missed}."
    yield Claim("missed", text, support=partial, cycles=(missed,))
    text = f"Whatever weights S gets, {stated(graph, missed.heavy)} and its detour is {summed(graph, missed.light)}. "
    text += "So only a cover can support a repair."
    yield Claim("stuck", text, support=partial, weights=on.mixed(raised, partial), cycles=(missed,))


def _every_cover(on: WorkedGraph, cover: tuple[int, ...], raised: Graph) -> Iterator[Claim]:
    graph, largest, repaired = on.graph, weight(raised, cover[0]), on.repaired(cover)
    yield Claim("cover", f"Now take S = {edge_set(graph, cover)}. Every broken cycle has an edge in it.", support=cover)
    text = f"The largest weight is M = {largest}. For now, every edge of S gets it."
    yield Claim("raise", text, support=cover, weights=raised, ask=_FIRST_WEIGHT)
    if crossing := next((cycle for cycle in on.cycles if set(cover) & set(cycle.light)), None):
        text = f"{crossing.route} used to beat {graph.edge_name(crossing.heavy)}. Now it costs "
        text += f"{summed(raised, crossing.light)}, and no edge is longer than {largest}."
        yield Claim("through", text, support=cover, weights=raised, chosen=(crossing.heavy,), light=crossing.light)
    else:
        text = f"Any detour through S now costs {largest} or more, and no edge is longer than that."
        yield Claim("through", text, support=cover, weights=raised)
    outside = [found for edge in range(graph.edge_count) if edge not in cover and (found := on.detour(edge, cover))]
    if closest := max(outside, key=lambda cycle: cycle.deficit_units, default=None):
        text = f"The closest call: {stated(graph, closest.heavy)}, and {closest.route} is "
        text += f"{summed(graph, closest.light)}. Were that less, they would form a broken cycle with no edge in S."
        yield Claim("around", text, support=cover, weights=raised, chosen=(closest.heavy,), light=closest.light)
    else:
        yield Claim("around", "Here no edge outside S has such a detour at all.", support=cover, weights=raised)
    shown = raised
    for edge in cover:
        shown, name = reweighted(shown, edge, repaired.weights[edge]), graph.edge_name(edge)
        detour, path = on.detour(edge, cover), tuple[int, ...]()
        text = f"No detour of {name} is shorter than {largest}, so it keeps that weight."
        if detour and detour.length < raised.weights[edge]:
            path = detour.light
            text = f"The shortest way between the ends of {name} is {detour.route}: {summed(graph, path)}. "
            text += "That is its new weight."
        yield Claim("shorten", text, support=cover, weights=shown, chosen=(edge,), light=path)
    text = f"No detour beats a shortest path, so no cycle is broken. The repair is {changes(graph, repaired)}."
    yield Claim("metric", text, support=cover, weights=repaired)


STRUCTURE = Theorem(
    slug="structure",
    lesson="covers",
    title="Supports are covers",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: sample("tour"),
    departure="Its proof gives an edge of S the full length of its detour. That can exceed 2M, and break a cycle "
    "through two edges of weight M. We stop at M, as the Verifier does.",
)
