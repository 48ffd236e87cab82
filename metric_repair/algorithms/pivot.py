"""Pivot: trust a random vertex, make every triangle through it hold, and go on without it.

An expected O(log n) approximation for complete graphs, in cubic time. See Cohen-Addad, Fan, Lee and de Mesmay,
"Fitting Metrics and Ultrametrics with Minimum Disagreements", FOCS 2022.
"""

from collections.abc import Iterator

import numpy as np

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.narration import MOST_ANSWERS, ask, show_units
from metric_repair.algorithms.shared.working_matrix import WorkingMatrix
from metric_repair.core.steps import Guarantee, Run, Step, Steps
from metric_repair.core.types import Floats, Indices
from metric_repair.core.wording import counted

_PSEUDOCODE = {
    "start": "D ← the matrix of weights",
    "while": "while three or more vertices are left:",
    "pivot": "  p ← a random one of them",
    "pairs": "  for each pair j, k of the others:",
    "lower": "    lower D[j,k] to D[p,j] + D[p,k] if above",
    "raise": "    raise D[j,k] to |D[p,j] − D[p,k]| if below",
    "aside": "  set p aside",
    "return": "return D",
}
_GUARANTEE = Guarantee(None, "O(log n) × OPT on average over the seeds; none for a single run.")


def _steps(run: Run) -> Steps:
    table, limit = WorkingMatrix(run.graph), run.problem.rule.limit
    order = np.random.default_rng(run.seed).permutation(run.graph.vertex_count)
    rest = table.units[np.ix_(order, order)]  # In the pivots' order, the vertices that are left form a corner.
    for place, pivot in enumerate(order[:-2].tolist()):
        if run.budget.expired():
            return table.outcome(run, _GUARANTEE, finished=False)
        sides, rest, others = rest[0, 1:], rest[1:, 1:], order[place + 1 :]
        too_long = np.add.outer(sides, sides) < limit(rest)
        too_short = rest + sides < limit(sides)[:, None]
        j, k = np.nonzero(np.triu(too_long | too_short | too_short.T, 1))
        clamped = np.where(too_long[j, k], sides[j] + sides[k], np.abs(sides[j] - sides[k]))
        if run.watched:
            yield from _narrate(run, table, pivot, others, np.column_stack([others[j], others[k]]), clamped)
        rest[j, k] = rest[k, j] = table.units[others[j], others[k]] = table.units[others[k], others[j]] = clamped
    return table.outcome(run, _GUARANTEE, finished=True)


def _narrate(
    run: Run, table: WorkingMatrix, pivot: int, others: Indices, pairs: Indices, clamped: Floats
) -> Iterator[Step]:
    label, edges = table.graph.labels[pivot], table.edges[pairs[:, 0], pairs[:, 1]]
    yield Step(
        "pivot",
        f"The random pivot is {label}. Its distances to the {len(others):,} other vertices that are left are now "
        "final, and every pair of those must fit them.",
        True,
        facts={"Pivot": str(label), "Vertices left": f"{len(others) + 1:,}"},
        candidates=tuple(table.edges[pivot, others].tolist()),
        vertices=(pivot,),
    )
    for place, (pair, new) in enumerate(zip(pairs, clamped, strict=True)):
        if not run.watched:
            return
        answers = edges[place : place + MOST_ANSWERS + 1].tolist()
        yield _narrate_clamp(table, pivot, pair.tolist(), float(new), answers)
    done = (
        f"After {counted(len(pairs), 'change')}, every triangle" if len(pairs) else "Nothing to change: every triangle"
    )
    yield Step("aside", f"{done} through {label} holds. Set {label} aside.", vertices=(pivot,))


def _narrate_clamp(table: WorkingMatrix, pivot: int, pair: list[int], new: float, answers: list[int]) -> Step:
    graph, units = table.graph, table.units
    far, near = sorted(pair, key=lambda vertex: -units[pivot, vertex])
    long_side, short_side = table.along(far, pivot, near)
    (edge,), lowered = table.along(far, near), new < units[far, near]
    long, short = show_units(graph, units[pivot, far]), show_units(graph, units[pivot, near])
    reason = (
        f"more than the way through {graph.labels[pivot]}. Lower it to {long} + {short}"
        if lowered
        else f"too little when {table.name(pivot, far)} is {long} and {table.name(pivot, near)} only {short}. "
        f"Raise it to {long} − {short}"
    )
    restored = new == graph.units[edge]
    return Step(
        "lower" if lowered else "raise",
        f"{graph.edge_name(edge)} is {show_units(graph, units[far, near])}, {reason} = {show_units(graph, new)}.",
        added=() if restored else (edge,),
        dropped=(edge,) if restored else (),
        weights={edge: graph.scale.to_weight(new)},
        heavy=(edge if lowered else long_side,),
        light=(long_side if lowered else edge, short_side),
        chosen=(edge,),
        vertices=(pivot, far, near),
        question=ask(f"Which entry must change to fit the pivot {graph.labels[pivot]}?", answers),
    )


PIVOT = Algorithm(
    name="pivot",
    title="Pivot",
    idea="Trust the distances of one random vertex, and move every other entry just enough to agree with them. "
    "Then set that vertex aside and repeat.",
    modes=("general",),
    exact=False,
    guarantee="O(log n) × OPT in expectation.",
    pseudocode=lambda _: _PSEUDOCODE,
    steps=_steps,
    sample="noisy-table",
    shows_matrix=True,
    needs_complete_graph=True,
    modes_with_locks=(),
)
