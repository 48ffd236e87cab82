"""Why a broken graph has a broken chordless cycle (Lemma 5.1 of the paper)."""

from collections.abc import Iterator

from metric_repair.core.steps import Question
from metric_repair.course.proofs.shared.claim import Claim
from metric_repair.course.proofs.shared.cycle_halves import all_halves
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, stated, summed
from metric_repair.course.small import sketch

_ARGUMENT = {
    "lemma": "Lemma 5.1. If any cycle is broken, then a chordless one is.",
    "chord": "A chord skips a stretch of light edges, and cuts the cycle in two.",
    "stands in": "If the chord is no longer than that stretch, it can stand in for it: the half with the heavy edge "
    "is broken.",
    "outweighs": "If the chord is longer, the other half is broken, with the chord as its heavy edge.",
    "ends": "Either way a broken cycle with fewer edges is left. That cannot go on for ever, so one has no chord.",
}
_EXAMPLE = sketch(
    {"AF": 12, "AB": 1, "BC": 2, "CD": 1, "DE": 1, "EF": 2, "AC": 2, "CF": 11},
    A=(0, 0), B=(-1, 2.2), C=(1.4, 3.8), D=(4.4, 3.8), E=(6.6, 2.2), F=(5.6, 0),
)  # fmt: skip


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    graph, cycle = on.graph, max(on.cycles, key=lambda cycle: len(cycle.light))
    yield Claim("lemma", f"Start from a broken cycle with {len(cycle.edges)} edges. {cycle}.", cycles=(cycle,))
    while cut := next(all_halves(cycle), None):
        text = f"The chord {stated(graph, cut.chord)}. It skips {cut.skipped.route}, which is "
        yield Claim("chord", f"{text}{summed(graph, cut.skipped.light)}.", cycles=(cycle,), chosen=(cut.chord,))
        broken = tuple(half.heavy for half in (cut.skipped, cut.shortened) if half.deficit_units > 0)
        question = Question(
            f"{graph.edge_name(cut.chord)} cuts the cycle in two. Which edge is heavy in its half?", broken
        )
        cycle = cut.skipped if cut.outweighs else cut.shortened
        line, sign = ("outweighs", ">") if cut.outweighs else ("stands in", "≤")
        text = f"As {cut.skipped.weight} {sign} {cut.skipped.length}, this half is broken: {cycle}."
        yield Claim(line, text, cycles=(cycle,), ask=question)
    text = f"No edge crosses this cycle of {len(cycle.edges)} edges, and it is broken: {cycle}."
    yield Claim("ends", text, cycles=(cycle,))


CHORDLESS_LEMMA = Theorem(
    slug="chordless-lemma",
    lesson="chordless-cycles",
    title="A chordless cycle breaks",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: _EXAMPLE,
    chosen="chord",
)
