"""A reduction as steps for the player. Edges are the target's; a step names one copy of a bundle for all of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from metric_repair.core.cycles import worst_cycle
from metric_repair.core.modes import FREEDOMS
from metric_repair.core.numbers import show_number
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Pseudocode, Step
from metric_repair.core.wording import counted
from metric_repair.reductions.demonstration import Demonstration
from metric_repair.reductions.descriptions import DESCRIPTIONS, size_text
from metric_repair.reductions.vertex_cover import APEX_WEIGHT, EDGE_WEIGHT, NON_EDGE_WEIGHT

_COPY = "copy the graph, with weight 1 on each edge"
_FORCE = "  if they are adjacent: that edge is forced"
_GADGET = {
    "long": "Z ← 1 + the largest weight",
    "heavy": "for each heavy edge s–t, of weight w:",
    "bundle": "  add |E| + 1 vertices, Z from s and Z − w from t",
}
_LINES = {
    "multicut": {
        "copy": _COPY,
        "pairs": "for each pair of terminals:",
        "force": _FORCE,
        "join": "  join them by an edge of weight n",
    },
    "length-bounded-cut": {
        "copy": _COPY,
        "pairs": "for the terminals s and t:",
        "force": _FORCE,
        "join": "  join them by an edge of weight L + 1",
    },
    "increase-to-general": {"copy": "copy the graph, with its weights"},
    "vertex-cover": {
        "copy": f"copy the graph, with weight {EDGE_WEIGHT} on each edge",
        "fill": f"join all other pairs with weight {NON_EDGE_WEIGHT}",
        "apex": f"add an apex, at {APEX_WEIGHT} from every vertex",
        "triangles": "each 3 now makes one broken triangle",
    },
}


class Construction(NamedTuple):
    pseudocode: Pseudocode
    steps: tuple[Step, ...]


def construction(shown: Demonstration) -> Construction:
    source, freedom = shown.source, FREEDOMS[shown.reduction.mode]
    lines = dict(_LINES[source.kind])
    copy = _copy_steps if source.is_weighted else _cut_steps if source.is_cut else _cover_steps
    steps = list(copy(shown))
    if freedom.falls and source.kind != "vertex-cover":
        steps += _gadget_steps(shown)
        lines |= _GADGET
    lines["repair"] = f"repair the result in {freedom.title} mode"
    return Construction(lines, (*steps, _closing(shown)))


def _copy_steps(shown: Demonstration) -> Iterator[Step]:
    text = f"{DESCRIPTIONS[shown.source.kind].task} The target begins as a copy, but may also lower weights."
    yield Step("copy", text, facts={"|E|, the number of edges": str(shown.core.edge_count)})


def _cut_steps(shown: Demonstration) -> Iterator[Step]:
    source, core = shown.source, shown.core
    name, size = (
        ("n, the number of vertices", source.graph.vertex_count) if source.kind == "multicut" else ("L", source.longest)
    )
    yield Step(
        "copy",
        f"{DESCRIPTIONS[source.kind].task} The target begins as a copy, and is a metric.",
        facts={name: str(size)},
    )
    forced = {frozenset(pair) for pair in shown.reduction.forced}
    for s, t in source.pairs:
        edge = core.edge_of(s, t)
        ends, weight = (int(core.u[edge]), int(core.v[edge])), int(core.weights[edge])
        if frozenset((s, t)) in forced:
            text = f"{s} and {t} are adjacent, so every cut has the edge {s}–{t}. The copy leaves it out."
            yield Step("force", text, vertices=ends, logged=f"{s}–{t}")
        paths = f"every path of at most {counted(weight - 1, 'edge')}" if name == "L" else "every path"
        text = f"Join {s} and {t} with weight {weight}, so that {paths} between them is shorter than the new edge."
        yield Step("join", text, revealed=(edge,), chosen=(edge,), vertices=ends)
        if cycle := worst_cycle(Problem(core), edge):
            text = f"A path that must be cut has become a broken cycle. {cycle}."
            yield Step("join", text, heavy=(edge,), light=cycle.light)
        else:
            yield Step("join", f"No such path joins {s} and {t}, so the new edge breaks no cycle.", vertices=ends)


def _cover_steps(shown: Demonstration) -> Iterator[Step]:
    core = shown.core
    non_edges, spokes = (tuple(np.flatnonzero(core.weights == w).tolist()) for w in (NON_EDGE_WEIGHT, APEX_WEIGHT))
    yield Step(
        "copy",
        f"{DESCRIPTIONS['vertex-cover'].task} The target begins as a copy, with weight {EDGE_WEIGHT}.",
        facts={"Edges to cover": str(shown.source.graph.edge_count)},
    )
    text = (
        f"Fill in {counted(len(non_edges), 'missing pair')}. Nothing is broken yet: any two edges add up to 4 or more."
    )
    yield Step("fill", text, revealed=non_edges, chosen=non_edges)
    text = "The apex offers a detour of 1 + 1 = 2 between any two vertices. That breaks the 3s, and ties with the 2s."
    yield Step("apex", text, revealed=spokes, chosen=spokes, vertices=(core.vertex_count - 1,))
    for number, cycle in enumerate(shown.cycles().cycles, 1):
        text = f"{cycle}. Raising the edge from the apex to {cycle.u} or to {cycle.v} mends it: choose that vertex."
        yield Step(
            "triangles", text, heavy=(cycle.heavy,), light=cycle.light, facts={"Broken triangles so far": str(number)}
        )


def _gadget_steps(shown: Demonstration) -> Iterator[Step]:
    target, core, bundles = shown.reduction.graph, shown.core, shown.reduction.bundles
    if not bundles:
        yield Step("heavy", "No edge is heavy, so there is nothing to add.")
        return
    copies, long = len(bundles[0].vertices), show_number(target.weights[bundles[0].edges[0]])
    text = (
        f"General repair could simply lower the {counted(len(bundles), 'heavy edge')}. To prevent it, take Z = {long}."
    )
    yield Step(
        "long",
        text,
        heavy=tuple(bundle.heavy for bundle in bundles),
        facts={"Z": long, "|E| + 1, the copies": str(copies)},
    )
    for bundle in bundles:
        (s, t), weight = core.ends(bundle.heavy), show_number(core.weights[bundle.heavy])
        short, pair = show_number(target.weights[bundle.edges[1]]), tuple(bundle.edges[:2])
        text = f"Add {copies} vertices, each at {long} from {s} and at {long} − {weight} = {short} from {t}."
        yield Step("bundle", text, revealed=tuple(bundle.edges), chosen=pair)
        if cycle := worst_cycle(Problem(core), bundle.heavy):
            copy = shown.through_bundle(cycle)
            text = (
                f"The broken cycle along {cycle.route} now has {copies} copies that avoid {s}–{t}. One of its light "
                f"edges covers them all. Any other way takes {copies} changes, more than there were edges."
            )
            yield Step("bundle", text, heavy=(copy.heavy,), light=copy.light)


def _closing(shown: Demonstration) -> Step:
    solution = DESCRIPTIONS[shown.source.kind].solution
    forced = ", less the forced edges" if shown.reduction.forced_items else ""
    text = f"The target has {size_text(shown.reduction.graph)}. Its OPT is the size of the source's smallest "
    return Step("repair", f"{text}{solution}{forced}.")
