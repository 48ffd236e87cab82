"""Deficit greedy: among the cycles with the largest deficit, take the edge that lies on the most, and repeat.

The paper's ratio is O(κ log n) for κ distinct deficits (section 6.2). For one instance the counts prove more:
each level is a greedy hitting set, so it costs at most the harmonic number of its largest count, times OPT.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.counting import DeficitLevel, has_zero_weight
from metric_repair.algorithms.shared.deficits import DeficitQueue
from metric_repair.algorithms.shared.narration import ask, edge_list
from metric_repair.algorithms.shared.timeouts import OutOfTime, cut_short
from metric_repair.core.modes import Mode
from metric_repair.core.numbers import show_number
from metric_repair.core.steps import Bar, Guarantee, Outcome, Pseudocode, Run, Step, Steps
from metric_repair.core.types import Mask
from metric_repair.core.wording import about, counted

_MOST_BARS = 40
_MOST_DRAWN = 500
_SUMMED_TERMS = 1000
_ZEROS_NOTE = "Some weights are zero, so only the shortest paths with the fewest edges were counted."


def _pseudocode(mode: Mode) -> Pseudocode:
    return {
        "start": "S ← ∅; Rest ← all edges",
        "while": "while a broken cycle has its light edges in Rest:"
        if mode == "increase"
        else "while Rest has a broken cycle:",
        "deficit": "  δ ← the largest deficit of such a cycle",
        "count": "  for each edge, count its cycles of deficit δ:",
        "counts": "    Nₗ as a light edge" if mode == "increase" else "    Nₕ as the heavy edge, Nₗ as a light edge",
        "choose": f"  f ← an edge with the largest {'Nₗ' if mode == 'increase' else 'Nₕ + Nₗ'}",
        "move": "  move f from Rest to S",
        "return": "return Verifier(S)",
    }


def _steps(run: Run) -> Steps:
    support, proof = run.graph.mask(), _Proof(run)
    try:
        uncovered = DeficitQueue(run, support)
        while worst := uncovered.worst():
            level = DeficitLevel(run, support, worst)
            proof.add(level)
            while scores := level.scores():
                edge = min(scores, key=lambda edge: (-scores[edge], edge))
                if run.watched:
                    yield from _narrate_round(run, level, edge, len(proof.largest_counts))
                level.move_to_support(edge)
    except OutOfTime:
        return cut_short(run, support, proof.lower_bound)
    if run.watched and support.any():
        yield _narrate_end(len(proof.largest_counts))
    return proof.outcome(support)


class _Proof:
    """What the counts at the start of each level prove about OPT."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.largest_counts: list[int] = []
        self.lower_bound = 0

    def add(self, level: DeficitLevel) -> None:
        self.largest_counts.append(max(level.scores().values()))
        # No edge covers more than the largest count, which bounds how few can cover the level.
        self.lower_bound = max(self.lower_bound, -(-sum(level.heavy.values()) // self.largest_counts[-1]))
        self._run.report(None, self.lower_bound)

    def outcome(self, support: Mask) -> Outcome:
        if self.largest_counts and has_zero_weight(self._run.graph):
            guarantee = Guarantee(None, "None is proved: with zero weights the counts leave some cycles out.")
            note = about(self._run.graph.edge_noun, _ZEROS_NOTE)
            return Outcome(support, self.lower_bound, guarantee=guarantee, notes=(note,))
        ratio = max(1.0, sum(map(_harmonic, self.largest_counts)))
        levels = counted(len(self.largest_counts), "deficit level")
        text = (
            f"At most {show_number(math.ceil(ratio * 100) / 100)} × OPT: the sum, over "
            f"{levels}, of the harmonic number of the level's largest count."
        )
        return Outcome(support, self.lower_bound, guarantee=Guarantee(ratio, text))


def _harmonic(count: int) -> float:
    """1 + 1/2 + … + 1/count, or for a large count a bound just above that."""
    if count <= _SUMMED_TERMS:
        return sum(1 / term for term in range(1, count + 1))
    return math.log(count) + np.euler_gamma + 1 / (2 * count)


def _narrate_end(levels: int) -> Step:
    text = f"After {counted(levels, 'deficit level')}, every broken cycle is covered."
    return Step("while", f"{text} The Verifier can now choose the weights.", True)


def _narrate_round(run: Run, level: DeficitLevel, edge: int, level_number: int) -> Iterator[Step]:
    graph, scores, total = run.graph, level.scores(), sum(level.heavy.values())
    deficit, name, best = show_number(level.deficit), graph.edge_name(edge), scores[edge]
    heavy, light = tuple(islice(level.heavy, _MOST_DRAWN)), tuple(islice(level.light, _MOST_DRAWN))
    highest = heapq.nsmallest(_MOST_BARS, scores, key=lambda edge: (-scores[edge], edge))
    bars = tuple(Bar(e, scores[e] - level.light[e], level.light[e]) for e in highest)
    ties = [other for other, score in scores.items() if score == best]

    noun = graph.edge_noun
    have = "has" if total == 1 else "have"
    counting = f", counting only detours with the fewest {noun}s" if level.fewest_edges else ""
    yield Step(
        "deficit",
        f"The largest deficit is {deficit}: that is how far {edge_list(graph, level.heavy)} "
        f"{'exceeds its shortest detour' if len(level.heavy) == 1 else 'exceed their shortest detours'}. "
        f"{counted(total, 'cycle')} {have} this deficit{counting}.",
        True,
        level=level.deficit,
        facts={"δ": deficit, "Deficit levels": f"{level_number:,}", "Cycles of deficit δ": f"{total:,}"},
        heavy=heavy,
        light=light,
    )
    role = f"{f'as the heavy {noun} (Nₕ) or ' if run.problem.freedom.falls else ''}as a light {noun} (Nₗ)"
    yield Step(
        "counts",
        f"For each {noun}, count the cycles of deficit {deficit} that it lies on {role}. "
        "Their detours are shortest paths, which can be counted without listing them.",
        heavy=heavy,
        light=light,
        bars=bars,
    )
    share = f"{best:,} of the {total:,} cycles"
    if best == total:
        share = {1: "the only such cycle", 2: "both cycles"}.get(total, f"all {total:,} cycles")
    rivals = f"It ties with {counted(len(ties) - 1, f'other {noun}')}; any of them would do."
    yield Step(
        "choose",
        f"{name} lies on {share}. {rivals if len(ties) > 1 else f'No other {noun} covers as many.'}",
        heavy=heavy,
        light=light,
        bars=bars,
        chosen=(edge,),
        question=ask(f"Which {noun} does the greedy rule take?", ties),
    )
    kind = "counted cycle" if level.fewest_edges else "cycle"
    left = counted(total - best, kind) if total > best else f"no {kind}"
    yield Step(
        "move",
        f"Move {name} into the support. That leaves {left} of deficit {deficit} to cover.",
        added=(edge,),
        removed=(edge,),
        bars=bars,
        chosen=(edge,),
    )


GREEDY = Algorithm(
    name="greedy",
    title="Deficit greedy",
    idea="Broken cycles are hard to count, but the most broken ones follow shortest paths, and those can be "
    "counted. Take the edge that lies on the most of them, and repeat.",
    modes=("general", "increase"),
    exact=False,
    guarantee="The paper's ratio is O(κ log n), where κ is the number of distinct deficits.",
    pseudocode=_pseudocode,
    steps=_steps,
    sample="tour",
)
