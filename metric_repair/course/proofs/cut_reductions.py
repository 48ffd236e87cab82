"""Why MULTICUT and length-bounded cut are increase-only repair in disguise (section 4 of the paper)."""

from collections.abc import Iterator

from metric_repair.algorithms.shared.narration import edge_list, edge_set
from metric_repair.core.wording import counted
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, changes, weight
from metric_repair.reductions.sources import sample_sources

_BOTH_DIRECTIONS = {
    "forward": "⇒ A cut has an edge of each such path, so it is a light cover, and supports a repair.",
    "uncut": "⇐ If such a path is left whole, its cycle stays broken. Raising a long edge is no help.",
    "back": "So the old edges of any support are a cut.",
}
_MULTICUT = {
    "theorem": "Theorem 4.1. MULTICUT (Problem 4.1) reduces to increase-only repair.",
    "build": "Give every edge weight 1. Join each pair of terminals by a long edge, of weight n.",
    "path": "A path between a pair has at most n − 1 edges, so it closes a broken cycle.",
    "only": "No other cycle is broken: it has no long edge, or at least two.",
    **_BOTH_DIRECTIONS,
    "equal": "The optima are equal, and no solution grows on the way back. Under the Unique Games Conjecture "
    "MULTICUT has no constant ratio, so neither has repair (Theorem 4.3).",
}
_LENGTH_BOUNDED_CUT = {
    "theorem": "Theorem 4.2. Length-bounded cut (Problem 4.2) reduces to increase-only repair.",
    "build": "Give every edge weight 1. Join the terminals by a long edge, of weight L + 1.",
    "path": "A path of at most L edges between them closes a broken cycle.",
    "only": "No other cycle is broken: it has no long edge, or at least L + 1 others.",
    **_BOTH_DIRECTIONS,
    "equal": "The optima are equal, and no solution grows on the way back. Under the Unique Games Conjecture the "
    "best ratio for this cut is Ω(√L), and so it is for repair (Theorem 4.3).",
}
_PROMPT = "Each edge weighs 1, and a new edge will join the terminals. Which weight is sure to make broken cycles of "
_WEIGHT_QUESTIONS = {
    "multicut": Choice(
        f"{_PROMPT}all paths between them?",
        "n",
        {"n − 1": "A path through all n vertices would tie with it.", "2": "Any path of two edges would tie with it."},
    ),
    "length-bounded-cut": Choice(
        f"{_PROMPT}just the paths of at most L edges?",
        "L + 1",
        {"L": "A path of L edges would tie with it.", "n": "Paths of more than L edges could break it too."},
    ),
}
_DEPARTURE = (
    "Its proof assumes that no pair of terminals is an edge. We put such an edge in the cut first, as every cut "
    "must, and leave it out of the new graph."
)


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    shown, target = on.shown, on.graph
    assert shown is not None
    source, reduction, forced = shown.source, shown.reduction, shown.reduction.forced_items
    long = tuple(dict.fromkeys(target.edge_of(*pair) for pair in source.pairs))
    pairs = ", and ".join(f"{s} from {t}" for s, t in source.pairs)
    text = f"Remove the fewest edges to separate {pairs}."
    if source.kind == "length-bounded-cut":
        s, t = source.pairs[0]
        text = f"Remove the fewest edges so that no path of at most L = {source.longest} edges joins {s} and {t}."
    if forced:
        text += f" Every cut has {edge_list(source.graph, sorted(forced))}, between terminals, so we set that aside."
    yield Claim("theorem", text, items=forced)
    text = f"So the new graph has {counted(len(long), 'long edge')} of weight {weight(target, long[0])}."
    yield Claim("build", text, chosen=long, revealed=long, items=forced, ask=_WEIGHT_QUESTIONS[source.kind])
    longest = on.cycles[-1]
    yield Claim("path", f"Take a longest path that must be cut. {longest}.", cycles=(longest,), items=forced)
    text = f"So paths to cut and broken cycles match one to one. Here there are {len(on.cycles)} of each."
    yield Claim("only", text, {"broken": len(on.cycles)}, items=forced)

    cut = on.source_solution()
    support = tuple(sorted(reduction.image(cut)))
    repaired = on.repaired(support, "increase")
    text = f"A smallest cut is {edge_set(source.graph, sorted(cut))}. Raising its edges gives a metric: "
    yield Claim("forward", f"{text}{changes(target, repaired)}.", support=support, weights=repaired, items=cut)
    left = next(cycle for cycle in on.cycles if set(support[:-1]).isdisjoint(cycle.light))
    attempt = (*support[:-1], left.heavy)
    text = f"Swap {target.edge_name(support[-1])} for the long edge, and a path is whole again. {left}."
    yield Claim("uncut", text, support=attempt, cycles=(left,), items=reduction.preimage(attempt) | forced)
    found = (*on.run("spc", "increase").cover.tolist(), left.heavy)
    back = reduction.preimage(found)
    text = f"This support of {len(found)} edges is wasteful, and even has a long one. Its "
    text += f"{counted(len(back), 'old edge')} still cut every path that must be cut."
    yield Claim("back", text, {"size": len(back)}, found, items=back | forced)
    text = f"The smallest cut has {counted(len(cut), 'edge')}, and OPT is {len(support)}"
    text += f", with {len(forced)} set aside." if forced else "."
    yield Claim("equal", text, {"cut": len(cut), "optimum": len(support)}, support, repaired, items=cut)


MULTICUT = Theorem(
    slug="multicut",
    lesson="hardness",
    title="MULTICUT",
    argument=_MULTICUT,
    claims=_claims,
    example=lambda: sample_sources("multicut")[0],
    departure=_DEPARTURE,
    chosen="long edge",
    reduction="multicut",
)
LENGTH_BOUNDED_CUT = Theorem(
    slug="length-bounded-cut",
    lesson="hardness",
    title="Length-bounded cut",
    argument=_LENGTH_BOUNDED_CUT,
    claims=_claims,
    example=lambda: sample_sources("length-bounded-cut")[0],
    departure=_DEPARTURE,
    chosen="long edge",
    reduction="length-bounded-cut",
)
