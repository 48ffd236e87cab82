"""Why Short Path Cover is within L + 1 times OPT (section 6.1 of the paper)."""

from collections.abc import Iterator

from metric_repair.core.wording import counted
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph
from metric_repair.course.small import sample

_ARGUMENT = {
    "theorem": "Theorem 6.1. If no broken cycle has more than L light edges, Short Path Cover takes at most "
    "(L + 1) · OPT edges.",
    "round": "A round moves a broken cycle from the graph into S. So it shares no edge with a later one.",
    "cover": "When nothing is left broken, S has an edge of every broken cycle, and supports a repair.",
    "disjoint": "An optimal support needs its own edge on each of the r cycles taken. So r ≤ OPT.",
    "size": "Each round took at most L + 1 edges. So |S| ≤ (L + 1) · r ≤ (L + 1) · OPT, in O(n³ · OPT) time.",
    "increase": "Remark 6.2. If weights may only rise, take just the light edges. The same argument gives L · OPT.",
}
_ROUNDS = Choice(
    "The r cycles that were taken share no edge. What does that say about OPT, on any graph?",
    "OPT ≥ r",
    {
        "OPT ≤ r": "One edge from each need not cover the cycles that were not taken.",
        "OPT = r": "The cycles that were not taken may need more edges.",
    },
)


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    taken, best = on.run("spc").cycles, on.optimal()
    longest = max(on.cycles, key=lambda cycle: len(cycle.light))
    most = len(longest.light)
    yield Claim("theorem", f"Here L is {most}, as in this cycle: {longest}.", {"L": most}, cycles=(longest,))
    support: tuple[int, ...] = ()
    for number, cycle in enumerate(taken, start=1):
        support += cycle.edges
        text = f"Round {number}. {cycle}. All its {len(cycle.edges)} edges go into S."
        yield Claim("round", text, support=support, cycles=(cycle,))
    text = f"After {counted(len(taken), 'round')}, no column of the matrix is left without an edge in S."
    yield Claim("cover", text, {"rounds": len(taken)}, support)
    text = f"No row has a mark in two of these columns. So this optimal support, like any, has at least {len(taken)} "
    text += f"of their edges. In all it has {len(best)}."
    yield Claim("disjoint", text, {"rounds": len(taken)}, cycles=taken, chosen=best, ask=_ROUNDS)
    text = f"So S has {len(support)} ≤ {most + 1} × {len(taken)} ≤ {most + 1} × {len(best)} edges. The run proves that "
    text += "without knowing OPT."
    yield Claim("size", text, {"per round": most + 1, "rounds": len(taken), "optimum": len(best)}, support)
    rising = on.run("spc", "increase").cycles
    light = tuple(edge for cycle in rising for edge in cycle.light)
    text = f"Then the cycles share no light edge, and each needs one. Here S has {len(light)} ≤ {most} × {len(rising)} "
    text += f"edges, and increase-only OPT is at least {len(rising)}."
    yield Claim("increase", text, {"L": most, "rounds": len(rising)}, light, cycles=rising)


SPC_RATIO = Theorem(
    slug="spc-ratio",
    lesson="short-path-cover",
    title="The ratio of Short Path Cover",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: sample("tour"),
    chosen="in an optimal support",
    shows_hitting_set=True,
)
