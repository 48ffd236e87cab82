"""5-cycle cover: cover the broken cycles of up to five edges, then catch the longer ones by their chords.

For complete graphs (appendix C.1 of the paper). If a longer cycle escapes, the support holds a 4-cycle of chords
whose diagonals are both light edges of that cycle.
"""

from collections.abc import Iterator

import numpy as np

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.deficits import DeficitQueue
from metric_repair.algorithms.shared.disjoint_cycles import DisjointCycles
from metric_repair.algorithms.shared.narration import ask
from metric_repair.algorithms.shared.timeouts import OutOfTime, cut_short, heed
from metric_repair.algorithms.shared.working_matrix import WorkingMatrix
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.modes import Mode
from metric_repair.core.numbers import show_number
from metric_repair.core.steps import Guarantee, Pseudocode, Run, Step, Steps
from metric_repair.core.types import Floats, Mask
from metric_repair.core.verifier import verify_support
from metric_repair.core.wording import counted

_LONGEST = 5


def _pseudocode(mode: Mode) -> Pseudocode:
    return {
        "start": "S ← ∅",
        "short": "while S misses a broken cycle of ≤ 5 edges:",
        "add": f"  add the {'light ' if mode == 'increase' else ''}edges of one with the fewest",
        "square": "chord4: for each 4-cycle made of those edges:",
        "diagonal": "  if S has neither diagonal, add one",
        "while": "while S still misses a broken cycle:",
        "escaped": "  cover it as Short Path Cover does",
        "return": "return Verifier(S)",
    }


def _steps(run: Run) -> Steps:
    taken, table = DisjointCycles(run), WorkingMatrix(run.graph)
    try:
        yield from _cover_short_cycles(taken, table)
        yield from _chord4(run, table, taken.support)
        covered, uncovered = taken.count, DeficitQueue(run, taken.support)
        while worst := uncovered.worst(1):
            taken.take(worst[0])
            if run.watched:
                yield taken.last_taken("escaped", f"A longer cycle escaped, so cover it directly: {worst[0]}.", True)
    except OutOfTime:
        return cut_short(run, taken.support, taken.count)
    escaped = taken.count - covered
    if run.watched and taken.count:
        yield Step("while", "The support now covers every broken cycle, so the Verifier can choose the weights.", True)
    notes = (f"chord4 missed {counted(escaped, 'broken cycle')}, which Short Path Cover covered.",) if escaped else ()
    return taken.outcome(_guarantee(taken), *notes)


def _cover_short_cycles(taken: DisjointCycles, table: WorkingMatrix) -> Iterator[Step]:
    run, graph, support = taken.run, taken.run.graph, taken.support
    problem, left = run.problem, table.units.copy()
    np.fill_diagonal(left, np.inf)
    for hops in range(2, _LONGEST):
        heed(run.budget)
        verdict = verify_support(problem, support)
        slacks = (verdict.distances - graph.units)[verdict.uncovered]
        for heavy in map(int, verdict.uncovered[np.argsort(slacks, kind="stable")]):
            while not (support[heavy] and problem.may_fall[heavy]):
                heed(run.budget)
                length, path = _shortest_walk(left, int(graph.u[heavy]), int(graph.v[heavy]), hops)
                if length >= problem.limits[heavy]:
                    break
                # With no broken cycle of fewer edges left, a walk this short repeats no vertex.
                cycle = BrokenCycle(graph, heavy, table.along(*path))
                taken.take(cycle)
                gone = list(problem.menders(cycle))
                left[graph.u[gone], graph.v[gone]] = left[graph.v[gone], graph.u[gone]] = np.inf
                if run.watched:
                    yield from _narrate_cycle(taken, cycle)


def _shortest_walk(weights: Floats, start: int, goal: int, hops: int) -> tuple[float, list[int]]:
    """The shortest walk of exactly that many edges, as its length and its vertices."""
    layers = [weights[start]]
    for _ in range(hops - 2):
        layers.append((weights + layers[-1]).min(axis=1))
    walk = [goal]
    for layer in reversed(layers):
        walk.append(int((layer + weights[walk[-1]]).argmin()))
    return float(layers[-1][walk[1]] + weights[walk[1], goal]), [start, *reversed(walk)]


def _chord4(run: Run, table: WorkingMatrix, support: Mask) -> Iterator[Step]:
    """Give a diagonal to each 4-cycle of the edges that the support holds now."""
    graph = run.graph
    sides = np.zeros(table.edges.shape, np.bool_)
    sides[graph.u, graph.v] = sides[graph.v, graph.u] = support
    missing = ~sides
    np.fill_diagonal(missing, False)
    before = np.count_nonzero(support)
    if run.watched and before:
        yield Step(
            "square",
            "Every broken cycle of up to 5 edges is covered. If a longer one escaped, the support holds a 4-cycle of "
            "its chords, and both diagonals of that are light edges of it.",
            True,
        )
    common = sides.astype(np.float32) @ sides.astype(np.float32)
    pairs = np.argwhere(np.triu(missing & (common >= 2)))
    # A pair with many common neighbours is a diagonal of many 4-cycles, so it goes first.
    for first, third in pairs[np.argsort(-common[pairs[:, 0], pairs[:, 1]], kind="stable")]:
        heed(run.budget)
        corners = np.flatnonzero(sides[first] & sides[third])
        open_pairs = missing[np.ix_(corners, corners)]
        if open_pairs.any():
            missing[first, third] = missing[third, first] = False
            support[table.edges[first, third]] = True
            if run.watched:
                second, fourth = corners[np.argwhere(open_pairs)[0]]
                yield from _narrate_square(table, (int(first), int(second), int(third), int(fourth)))
    if run.watched and before and before == np.count_nonzero(support):
        yield Step("diagonal", "No 4-cycle in the support lacks both its diagonals, so chord4 adds nothing.")


def _guarantee(taken: DisjointCycles) -> Guarantee:
    size = int(np.count_nonzero(taken.support))
    ratio = size / taken.count if size else 1.0
    return Guarantee(
        ratio,
        f"At most {show_number(np.ceil(ratio * 100) / 100)} × OPT: the support has {counted(size, 'edge')}, "
        f"and every repair needs one for each of {counted(taken.count, 'disjoint cycle')}.",
    )


def _narrate_cycle(taken: DisjointCycles, cycle: BrokenCycle) -> Iterator[Step]:
    shape = "triangle" if len(cycle.edges) == 3 else f"cycle of {len(cycle.edges)} edges"
    yield Step("short", f"The support misses a broken {shape}: {cycle}.", True, heavy=(cycle.heavy,), light=cycle.light)
    mender = taken.run.problem.freedom.mender
    text = f"Add its {mender}s to the support. Every repair changes one of them, so OPT ≥ {taken.count:,}."
    yield taken.last_taken("add", text)


def _narrate_square(table: WorkingMatrix, corners: tuple[int, int, int, int]) -> Iterator[Step]:
    graph, sides = table.graph, table.along(*corners, corners[0])
    diagonals = table.along(*corners[::2]) + table.along(*corners[1::2])
    route = "–".join(str(graph.labels[corner]) for corner in (*corners, corners[0]))
    text = f"The support holds all four sides of {route}, but neither diagonal."
    yield Step("square", text, True, candidates=sides, vertices=corners)
    yield Step(
        "diagonal",
        f"Add the diagonal {graph.edge_name(diagonals[0])}. If a long broken cycle hides behind these four chords, "
        "both diagonals are its light edges, so either one covers it.",
        added=diagonals[:1],
        candidates=sides,
        chosen=diagonals[:1],
        vertices=corners,
        question=ask("Which edge does chord4 add?", diagonals),
    )


FIVE_CYCLE = Algorithm(
    name="five-cycle",
    title="5-cycle cover",
    idea="In a complete graph a long broken cycle has many chords. Cover the short cycles first, "
    "and the chords that this takes give away the long ones.",
    modes=("general", "increase"),
    exact=False,
    guarantee="The paper's ratio is O(OPT^(1/3)), for a choice of diagonals that it leaves open.",
    pseudocode=_pseudocode,
    steps=_steps,
    sample="unit-cycle",
    log_title="Disjoint broken cycles",
    needs_complete_graph=True,
    modes_with_locks=(),
)
