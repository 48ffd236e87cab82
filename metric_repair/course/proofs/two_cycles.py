"""Why the FPT algorithm need only branch on C₁ and C₂, and how large its tree gets (section 5 of the paper)."""

from collections.abc import Iterator

from metric_repair.algorithms.shared.chordless import ChordlessCycles, Extremes
from metric_repair.algorithms.shared.narration import edge_list, edge_set, show_units
from metric_repair.core.budget import Budget
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.parameters import chordality
from metric_repair.core.problem import Problem
from metric_repair.core.steps import Run
from metric_repair.course.proofs.shared.claim import Choice, Claim
from metric_repair.course.proofs.shared.theorem import Theorem
from metric_repair.course.proofs.shared.worked_graph import WorkedGraph, summed, weight
from metric_repair.course.small import broken_cycles, sketch

_ARGUMENT = {
    "lemma": "Lemma 5.2. If S is part of an optimal support S*, but not all, the candidates P hold another edge of S*.",
    "first": "If S misses a broken chordless cycle, P is that cycle. S* has an edge of it.",
    "trap": "Otherwise S covers all the broken chordless cycles. But it is smaller than OPT, so it is no cover.",
    "imagine": "Give S its weights from the optimal repair. By Lemma 5.1 a chordless cycle C is still broken. "
    "So it has edges in S, which we call s, and an edge outside that the repair changes.",
    "lightest": "If C’s heavy edge is in s, then C₁ is broken too: it meets S in s, with the least weight outside.",
    "lopsided": "If not, C₂ is broken too: it meets S in s, and outside, its longest edge less the others is largest.",
    "hit": "The repair mends that cycle, so S* has an edge of it outside S. Finding C₁ and C₂ needs no new weights.",
    "bound": "Lemma 5.3. Each s has at most ς − 1 edges and gives two cycles, so |P| ≤ 2ς|S|^ς.",
    "tree": "So a tree of depth k = OPT has at most (2ςk^ς)^k leaves, and each optimal support is one (Corollary 5.5). "
    "Searching it takes O((2ςk^ς)^(k+1) n^ς) time (Theorem 5.4).",
}
_MOST_OPTIMA = 60
_EXAMPLE = sketch(
    {"XY": 9, "XB": 1, "BY": 1, "XA": 1, "AY": 2, "XD": 6, "DY": 1, "XE": 7, "EY": 1},
    X=(0, 0), Y=(0, 5), A=(-4, 2.5), B=(-1.8, 2.5), D=(1.8, 2.5), E=(4, 2.5),
)  # fmt: skip
_PROMPT = "The search cannot know these weights. Of the chordless cycles that meet S in s, which is surely broken too?"
_FEWEST = {"The one with the fewest edges": "A few edges can still weigh a lot."}
_LIGHTEST = Choice(
    _PROMPT,
    "The lightest outside S",
    {"The heaviest outside S": "More weight on the light side mends a cycle.", **_FEWEST},
)
_LOPSIDED = Choice(
    _PROMPT,
    "The most lopsided outside S",
    {"The lightest outside S": "Now the heavy edge is outside S, and that cycle may have no long edge.", **_FEWEST},
)


def _claims(on: WorkedGraph) -> Iterator[Claim]:
    graph, optima, chordless = on.graph, on.optima("general", _MOST_OPTIMA), broken_cycles(on.graph, chordless=True)
    trap = next((found for best in optima if (found := _false_cover(best, chordless))), ())
    optima = [best for best in optima if set(trap) <= set(best)]
    size, first = len(optima[0]), chordless[0]
    text = (
        f"Here OPT is {size}, and one optimal support is S* = {edge_set(graph, optima[0])}. The search knows neither."
    )
    yield Claim("lemma", text, {"optimum": size}, chosen=optima[0])
    hit = tuple(edge for edge in first.edges if edge in optima[0])
    text = f"At the start S is empty. {first}. Every repair changes an edge of it, and S* has {edge_list(graph, hit)}."
    yield Claim("first", text, cycles=(first,), chosen=hit)
    longest = chordality(graph).value
    if trap:
        yield from _second_branch(on, trap, optima, longest)
    else:
        text = "That does not happen to the optimal supports that we tried on this graph: each needs all its edges for "
        yield Claim("trap", f"{text}the chordless cycles. The lesson’s own graph shows C₁ and C₂ at work.")
    branches = 2 * longest * size**longest
    text = f"With ς = {longest} and k = {size}, no node has more than {branches:,} branches. That is generous, but it "
    text += "is the same for a graph of any size."
    yield Claim("tree", text, {"chordality": longest, "optimum": size, "branches": branches}, optima[0])


def _false_cover(best: tuple[int, ...], chordless: list[BrokenCycle]) -> tuple[int, ...]:
    """A least part of the support that covers the chordless cycles, or nothing if they need all of it."""
    kept = set(best)
    for edge in reversed(best):
        if all((kept - {edge}) & set(cycle.edges) for cycle in chordless):
            kept.remove(edge)
    return tuple(sorted(kept)) if len(kept) < len(best) else ()


def _second_branch(
    on: WorkedGraph, trap: tuple[int, ...], optima: list[tuple[int, ...]], longest: int
) -> Iterator[Claim]:
    graph, missed = on.graph, next(cycle for cycle in on.cycles if set(trap).isdisjoint(cycle.edges))
    text = (
        f"S = {edge_set(graph, trap)} covers every broken chordless cycle, but misses this one with a chord: {missed}."
    )
    yield Claim("trap", text, support=trap, cycles=(missed,))
    extremes = {
        frozenset(entry.shared): entry for entry in ChordlessCycles(Run(Problem(graph), Budget())).extremes(trap)
    }
    cases = {  # One for each place of the heavy edge. The mildest cycle comes last, and is least like C₁ or C₂.
        cycle.heavy in trap: (best, cycle)
        for best in reversed(optima)
        for cycle in broken_cycles(on.mixed(on.repaired(best), trap), chordless=True)
    }
    for _, (best, cycle) in sorted(cases.items(), reverse=True):
        yield from _case(trap, best, cycle, extremes[frozenset(trap).intersection(cycle.edges)])
    ranked = [cycle for entry in extremes.values() for cycle in (entry.lightest, entry.most_lopsided)]
    candidates, bound = tuple({edge for cycle in ranked for edge in cycle.outside}), 2 * longest * len(trap) ** longest
    text = f"No chordless cycle here has more than ς = {longest} edges. With |S| = {len(trap)}, the candidates number "
    text += f"{len(candidates)} ≤ {bound:,}."
    yield Claim("bound", text, {"chordality": longest, "bound": bound}, trap, candidates=candidates)


def _case(trap: tuple[int, ...], best: tuple[int, ...], cycle: BrokenCycle, extremes: Extremes) -> Iterator[Claim]:
    graph, shared, inside = cycle.graph, extremes.shared, cycle.heavy in trap
    text = f"Say that S* is {edge_set(graph, best)}. With its weights on S alone, {cycle}. The heavy edge is "
    text += f"{'in' if inside else 'outside'} s = {edge_set(graph, shared)}."
    yield Claim("imagine", text, support=trap, weights=graph, cycles=(cycle,))
    outside = (extremes.lightest if inside else extremes.most_lopsided).outside
    heavy = cycle.heavy if inside else outside[0]
    light = tuple(edge for edge in (*shared, *outside) if edge != heavy)
    own = float(graph.units[[edge for edge in cycle.light if edge not in trap]].sum())
    if inside:
        line, name, question = "lightest", "C₁", _LIGHTEST
        text = f"Outside S, C weighs {show_units(graph, own)} and C₁ weighs {summed(graph, outside)}."
    else:
        line, name, question = "lopsided", "C₂", _LOPSIDED
        rest = show_units(graph, float(graph.units[list(outside[1:])].sum()))
        text = f"Outside S, C has {cycle.weight} against {show_units(graph, own)}, and C₂ has {weight(graph, heavy)} "
        text += f"against {rest}."
    text += f" Both have the same edges in S, so {name} is broken too: {weight(graph, heavy)} > {summed(graph, light)}."
    yield Claim(line, text, support=trap, weights=graph, heavy=(heavy,), light=light, ask=question)
    hit = tuple(edge for edge in outside if edge in best)
    text = f"S has its final weights already, so the repair must change another edge of {name}. It changes "
    text += f"{edge_list(graph, hit)}, and that is among the candidates."
    yield Claim("hit", text, support=trap, weights=graph, candidates=outside, chosen=hit)


TWO_CYCLES = Theorem(
    slug="two-cycles",
    lesson="chordless-cycles",
    title="C₁ and C₂ suffice",
    argument=_ARGUMENT,
    claims=_claims,
    example=lambda: _EXAMPLE,
    departure="Its proof adds up the new weights of all of S, where only those on the cycle count. Its bound on |P| is "
    "0 for an empty S, which has up to ς candidates. The bound with k holds throughout.",
    chosen="in S*",
)
