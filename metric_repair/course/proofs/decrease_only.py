"""Why lowering every heavy edge is the best decrease-only repair (appendix A of the paper)."""

from collections.abc import Iterator

from metric_repair.core.numbers import show_number
from metric_repair.core.steps import Question
from metric_repair.core.wording import counted
from metric_repair.course.basics import FOUR_DETOURS
from metric_repair.course.proofs.shared.claim import Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, changes
from metric_repair.course.small import reweighted

_ARGUMENT = {
    "theorem": "Theorem 3.1, and Theorem 2.1 for complete graphs. If weights may only fall, it is optimal to lower "
    "each heavy edge to the distance between its ends.",
    "must": "Falling weights only shorten detours. So every heavy edge must fall, at least to that distance.",
    "enough": "A lowered edge ties with a path that was there before. So no distance changes, and nothing is heavy "
    "any more.",
    "least": "Every repair moves these edges at least this far. So none is smaller, by count or in any ℓp norm "
    "(Corollary A.1). The distances take O(n³) time.",
}


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    graph, worst, repair = on.graph, on.cycles[0], on.run("dmr", "decrease")
    heavy = tuple(repair.changed.tolist())
    yield Claim("theorem", f"This graph is not a metric. {worst}.", cycles=(worst,))
    question = Question("Weights may only fall. Which edge of the graph has to change?", heavy)
    for place, edge in enumerate(heavy):
        cycle = next(cycle for cycle in on.cycles if cycle.heavy == edge)
        text = f"{cycle}. That detour cannot grow, so {graph.edge_name(edge)} must end at {cycle.length} or less."
        yield Claim("must", text, support=heavy[: place + 1], cycles=(cycle,), ask=None if place else question)
    text = f"Lower just these: {changes(graph, repair.graph)}. Each is now exactly as long as its shortest detour."
    yield Claim("enough", text, support=heavy, weights=repair.graph)
    total = graph.scale.to_weight(float(graph.units.sum() - graph.scale.to_units(repair.graph.weights).sum()))
    text = f"So no decrease-only repair makes fewer than {counted(len(heavy), 'change')}, or takes off less than "
    text += f"{show_number(total)} in all."
    yield Claim("least", text, {"total": total}, heavy, repair.graph)


DECREASE_ONLY = Theorem(
    slug="decrease-only",
    lesson="three-repairs",
    title="Decrease-only is easy",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: reweighted(FOUR_DETOURS, 0, 1),
    departure="We prove the second half of Theorem 3.1, that any allowed rise makes repair hard, with Vertex Cover.",
)
