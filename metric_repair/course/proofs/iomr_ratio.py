"""Why IOMR-fixed can change about n/2 times as many entries as it must (appendix C.2 of the paper)."""

from collections.abc import Iterator

from metric_repair.core.numbers import show_number
from metric_repair.core.steps import Question
from metric_repair.core.wording import counted, shortened
from metric_repair.course.proofs.shared.claim import Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, changes, weight
from metric_repair.instances import iomr_worst_case

_ARGUMENT = {
    "lemma": "Lemma C.1. Put vertex i at 2^i from the first, and all other pairs at 0. IOMR-fixed changes "
    "(n − 1)(n − 2)/2 entries, where n − 2 would do.",
    "trusts": "The first column is swept first, while all else is 0. Nothing raises it then, and the sweep never "
    "returns to it.",
    "raises": "So each other pair i > k meets the first vertex in a broken triangle, and is raised to at least "
    "2^i − 2^k.",
    "few": "Raising the first row to its largest entry gives a metric too, with n − 2 changes.",
    "ratio": "Corollary C.2. So the ratio is at least (n − 1)/2, which grows in step with n.",
}


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    graph, repair, size = on.graph, on.run("iomr-fixed", "increase"), on.graph.vertex_count
    row, changed = tuple((graph.u == 0).nonzero()[0].tolist()), tuple(repair.changed.tolist())
    yield Claim(
        "lemma", f"With n = {size}, the first row is {shortened([weight(graph, e) for e in row], ', ')}.", chosen=row
    )
    text = "An entry is raised only to a difference of two others. Here those are 0 less an entry of the first row."
    yield Claim("trusts", text, chosen=row)
    triangle = next(cycle for cycle in on.cycles if len(cycle.edges) == 3)
    near, zero = triangle.light
    text = f"{triangle}. So {graph.edge_name(zero)} goes to at least "
    text += f"{triangle.weight} − {weight(graph, near)} = {triangle.deficit}."
    yield Claim("raises", text, support=(zero,), cycles=(triangle,))
    text = f"The same goes for every pair outside the first row: {counted(len(changed), 'change')}."
    yield Claim("raises", text, {"changes": len(changed)}, changed, repair.graph)
    best = on.mixed(graph.with_weights(graph.weights.max().repeat(graph.edge_count)), row)
    text = f"Set {changes(graph, best)}. Every cycle through the first vertex now has two edges of the largest weight, "
    text += "and any other is all zeros."
    question = Question("Far fewer changes would do. Which entry would a better repair raise?", row[:-1])
    yield Claim("few", text, support=row[:-1], weights=best, ask=question)
    text = f"Here IOMR-fixed makes {len(changed)} = {show_number((size - 1) / 2)} × {size - 2} changes."
    yield Claim("ratio", text, {"ratio": (size - 1) / 2}, changed, repair.graph)


IOMR_RATIO = Theorem(
    slug="iomr-ratio",
    lesson="complete-graphs",
    title="IOMR-fixed’s bad table",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: iomr_worst_case(5),
    departure="Its sweep writes one entry of each pair. We write both, or the table would end asymmetric.",
    chosen="first row",
    takes_other_graphs=False,
)
