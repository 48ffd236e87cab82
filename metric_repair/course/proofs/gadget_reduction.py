"""Why the gadget turns increase-only repair into general repair (section 3.2 of the paper)."""

from collections.abc import Iterator

from metric_repair.algorithms.shared.narration import edge_set
from metric_repair.core.steps import Question
from metric_repair.course.growing_gadget import THREE_DETOURS
from metric_repair.course.proofs.shared.claim import Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, changes, stated, summed, weight
from metric_repair.reductions.demonstration import Demonstration

_ARGUMENT = {
    "theorem": "Theorem 3.5. Increase-only repair of G reduces to general repair of a larger graph G′.",
    "build": "Give each heavy edge s–t, of weight w, |E| + 1 new vertices v, at Z from s and Z − w from t. Z exceeds "
    "every old weight.",
    "tie": "Each triangle s, v, t is an exact tie.",
    "twin": "So a detour beats s–t exactly when, extended to v, it beats s–v. Each broken cycle gets |E| + 1 twins.",
    "no other": "Nothing else breaks: with one new vertex only s–v can be heavy, and with more, two edges weigh Z.",
    "costly": "A cover of G′ with no light edge of some old cycle pays for each twin apart: more than |E| edges.",
    "forward": "⇒ A light cover of G covers all cycles and their twins.",
    "back": "⇐ A cover of G′ with at most |E| edges holds a light cover of G. Trade a larger one for all of E.",
    "equal": "So the optima are equal, and every ratio carries over. G′ is never complete.",
}


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    shown, target = on.shown, on.graph
    assert shown is not None
    worst, bundles, cover = on.cycles[0], shown.reduction.bundles, tuple(sorted(on.source_solution()))
    copies, twin = len(bundles[0].vertices), shown.through_bundle(worst)
    yield Claim("theorem", f"{worst}. A general solver may just lower it, which we must prevent.", cycles=(worst,))
    yield from _construction(on, shown)

    bundle = next(bundle for bundle in bundles if bundle.heavy == worst.heavy)
    dear = (worst.heavy, *bundle.edges[::2])
    text = f"Lowering {target.edge_name(worst.heavy)} mends no twin. The twins share no new edge, so without an edge "
    text += f"of {worst.route} they need {copies} changes of their own. All of G has only {copies - 1} edges."
    yield Claim("costly", text, {"copies": copies}, dear, cycles=(twin,))
    repaired = on.repaired(cover)
    text = f"A light edge of a cycle is on all its twins. So the light cover {edge_set(target, cover)} repairs G′: "
    question = Question(
        f"Which single edge would cover this twin, the other {copies - 1} and the old cycle?", worst.light
    )
    yield Claim(
        "forward",
        f"{text}{changes(target, repaired)}.",
        support=cover,
        weights=repaired,
        chosen=tuple(edge for edge in cover if edge in worst.light),
        ask=question,
    )
    text = f"Take any cover of G′ with at most {copies - 1} edges, such as this. It cannot have paid for twins one by "
    text += "one, so its old edges include a light edge of every broken cycle of G."
    yield Claim("back", text, support=cover)
    text = f"Increase-only OPT of G and general OPT of G′ are both {len(cover)}. No two new vertices are joined, so "
    text += "this says nothing of complete graphs. For those the question is open."
    yield Claim("equal", text, {"optimum": len(cover)}, cover)


def _construction(on: WorkedGraph, shown: Demonstration) -> Iterator[Claim]:
    target, worst, bundles = on.graph, on.cycles[0], shown.reduction.bundles
    twin, copies = shown.through_bundle(worst), len(bundles[0].vertices)
    long, short = twin.heavy, twin.light[-1]
    text = f"G has {copies - 1} edges, so a heavy edge gets {copies} new vertices, drawn as one. With Z = "
    text += f"{weight(target, long)}, each is at {weight(target, long)} from {worst.u} and at "
    text += f"{weight(target, long)} − {worst.weight} = {weight(target, short)} from {worst.v}."
    new = tuple(edge for bundle in bundles for edge in bundle.edges)
    yield Claim("build", text, {"copies": copies}, chosen=(long, short), revealed=new)
    text = f"{stated(target, long)}, and the way through {worst.v} is {summed(target, (worst.heavy, short))} too."
    yield Claim("tie", text, chosen=(long,), light=(worst.heavy, short))
    text = f"{twin}. That is the old cycle’s deficit, but {target.edge_name(worst.heavy)} is not on this one."
    yield Claim("twin", text, cycles=(twin,))
    total = len(on.cycles) * (copies + 1)
    text = f"No edge is longer than {weight(target, long)}, so a cycle with two such edges is not broken. That leaves "
    text += f"the old broken cycles and their twins: {len(on.cycles)} × {copies + 1} = {total}."
    yield Claim("no other", text, {"broken": total}, chosen=(long,))


GADGET = Theorem(
    slug="gadget",
    lesson="increase-to-general",
    title="The gadget",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: THREE_DETOURS,
    departure="Its proof carries back only optimal supports. Keeping a ratio needs that for every support, which is "
    "why we trade in the large ones.",
    reduction="increase-to-general",
)
