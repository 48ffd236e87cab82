"""Why Vertex Cover is metric repair of a complete graph, which the paper cites in section 4."""

from collections.abc import Iterator

from metric_repair.core.steps import Question
from metric_repair.core.wording import counted, shortened
from metric_repair.course.proofs.shared.claim import Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph
from metric_repair.reductions.sources import sample_sources
from metric_repair.reductions.vertex_cover import EDGE_WEIGHT

_ARGUMENT = {
    "theorem": "Vertex Cover reduces to repair of a complete graph, general or increase-only. So both are APX-hard "
    "(Theorem 2.4).",
    "build": "Edges weigh 3 and other pairs 2. A new vertex, the apex, has a spoke of weight 1 to each.",
    "only": "A detour is two spokes, or weighs at least 3. So the only broken cycles are 3 > 1 + 1, one for each edge.",
    "forward": "⇒ Raise the spokes of a vertex cover from 1 to 2. No 3 is left between two 1s.",
    "one size": "Every change is +1, and scaling makes that any +α. So one allowed rise makes repair hard "
    "(Theorem 3.1, second half).",
    "triangles": "⇐ A support has an edge of each broken triangle: a spoke, or the 3.",
    "trade": "A 3 is on one broken triangle only, so a spoke of that can replace it. The spokes name a vertex cover.",
    "equal": "The optima are equal, and no solution grows on the way back.",
}


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    shown, target = on.shown, on.graph
    assert shown is not None
    reduction, source, cover = shown.reduction, shown.source.graph, on.source_solution()

    def names(vertices: frozenset[int]) -> str:
        return "{" + shortened([str(label) for label in reduction.source.labelled(vertices)], ", ") + "}"

    yield Claim("theorem", f"Choose the fewest vertices that touch all {counted(source.edge_count, 'edge')}.")
    new, spokes = tuple((target.weights < EDGE_WEIGHT).nonzero()[0].tolist()), tuple(reduction.images.values())
    text = f"The new graph is complete, with {target.vertex_count} vertices."
    yield Claim("build", text, chosen=spokes, revealed=new)
    text = f"{on.cycles[0]}. There are {len(on.cycles)} such triangles, and a 2 only ties with 1 + 1."
    yield Claim("only", text, {"broken": len(on.cycles)}, cycles=(on.cycles[0],))
    support = tuple(sorted(reduction.image(cover)))
    repaired = target.with_weights(target.weights + target.mask(support))
    text = f"{names(cover)} touches every edge. With its spokes at 2, each such triangle has at worst 3 ≤ 2 + 1."
    yield Claim("forward", text, support=support, weights=repaired, items=cover)
    text = "Each change here added exactly 1. With weights 3α, 2α and α, it would add exactly α."
    yield Claim("one size", text, support=support, weights=repaired, items=cover)

    left = [cycle for cycle in on.cycles if set(support[:-1]).isdisjoint(cycle.light)]
    mixed = (*support[:-1], *(cycle.heavy for cycle in left))
    text = f"Here is another support, of {counted(len(mixed), 'edge')}. It covers this triangle with "
    text += f"{target.edge_name(left[0].heavy)}, which names no vertex."
    yield Claim("triangles", text, support=mixed, cycles=(left[0],), items=reduction.preimage(mixed))
    question = Question(f"Which edge can always take the place of {target.edge_name(left[0].heavy)}?", left[0].light)
    traded = tuple(dict.fromkeys((*support[:-1], *(cycle.light[0] for cycle in left))))
    back = reduction.preimage(traded)
    text = f"Trade each 3 for a spoke at one of its ends. That gives the vertex cover {names(back)}, of size "
    text += f"{len(back)} ≤ {len(mixed)}."
    yield Claim("trade", text, {"before": len(mixed)}, traded, chosen=left[0].light[:1], items=back, ask=question)
    text = f"The smallest vertex cover and OPT are both {len(cover)}, whether or not weights may fall."
    yield Claim("equal", text, {"optimum": len(cover)}, support, repaired, items=cover)


VERTEX_COVER = Theorem(
    slug="vertex-cover",
    lesson="hardness",
    title="Vertex Cover",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: sample_sources("vertex-cover")[0],
    departure="It cites this reduction without giving it, and says APX-complete. That would need a constant "
    "ratio, which it does not give, so we say APX-hard.",
    chosen="spoke",
    reduction="vertex-cover",
)
