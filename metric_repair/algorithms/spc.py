"""Short Path Cover: take a whole broken cycle into the support, and repeat.

At most L + 1 times OPT, or L times in increase mode, where no broken cycle has more than L light edges
(section 6.1 of the paper).
"""

from collections.abc import Iterator
from dataclasses import replace

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.deficits import DeficitQueue
from metric_repair.algorithms.shared.disjoint_cycles import DisjointCycles
from metric_repair.algorithms.shared.narration import MOST_ANSWERS, ask, edge_list
from metric_repair.algorithms.shared.timeouts import OutOfTime, cut_short
from metric_repair.core.cycles import BrokenCycle
from metric_repair.core.modes import Mode
from metric_repair.core.numbers import show_number
from metric_repair.core.steps import Guarantee, Pseudocode, Run, Step, Steps
from metric_repair.core.wording import about, counted


def _pseudocode(mode: Mode) -> Pseudocode:
    return {
        "start": "S ← ∅; Rest ← all edges",
        "while": "while an edge is longer than a detour in Rest:",
        "heavy": "  h ← such an edge with the largest deficit",
        "path": "  P ← a shortest path in Rest between h's ends",
        "move": f"  move {'the edges of P' if mode == 'increase' else 'h and the edges of P'} from Rest to S",
        "return": "return Verifier(S)",
    }


def _steps(run: Run) -> Steps:
    taken = DisjointCycles(run)
    try:
        uncovered = DeficitQueue(run, taken.support)
        while worst := uncovered.worst(MOST_ANSWERS + 1 if run.watched else 1):
            taken.take(worst[0])
            if run.watched:
                yield from _narrate_round(taken, worst)
    except OutOfTime:
        return cut_short(run, taken.support, taken.count)
    if run.watched and taken.count:
        yield _narrate_end(run.graph.edge_noun)
    return taken.outcome(_guarantee(taken))


def _guarantee(taken: DisjointCycles) -> Guarantee:
    ratio, noun = max(taken.longest, 1), taken.run.graph.edge_noun
    reason = f"no cycle gave the support more than {counted(ratio, noun)}, and every repair changes one of each"
    return Guarantee(ratio, f"At most {ratio} × OPT: {reason}.")


def _narrate_end(noun: str) -> Step:
    text = f"No {noun} is longer than a detour in what is left, so the support covers every broken cycle."
    return Step("while", f"{text} The Verifier can now choose its weights.", True)


def _narrate_round(taken: DisjointCycles, ties: list[BrokenCycle]) -> Iterator[Step]:
    problem, graph, cycle = taken.run.problem, taken.run.graph, ties[0]
    yield Step(
        "heavy",
        f"{graph.edge_name(cycle.heavy)} is heavy: at {show_number(cycle.weight)} it is longer than a detour between "
        f"its ends. No other {graph.edge_noun} exceeds its detour by more.",
        True,
        heavy=(cycle.heavy,),
        question=ask(
            f"Which {graph.edge_noun} now exceeds its shortest detour by the most?", (tie.heavy for tie in ties)
        ),
    )
    yield Step("path", f"{cycle}.", heavy=(cycle.heavy,), light=cycle.light)
    mender = about(graph.edge_noun, problem.freedom.mender)
    reason = (
        f"Every repair changes one of this cycle's {mender}s"
        if taken.count == 1
        else f"The {taken.count:,} cycles so far share no {mender} and each needs a change"
    )
    text = f"Move {edge_list(graph, problem.menders(cycle))} into the support. {reason}, so OPT ≥ {taken.count:,}."
    step = taken.last_taken("move", text)
    yield replace(step, facts={**step.facts, "Guarantee": f"≤ {taken.longest} × OPT"})


SPC = Algorithm(
    name="spc",
    title="Short Path Cover",
    idea="Every repair changes some edge of a broken cycle. Not knowing which, take them all, "
    "remove them from the graph and look for the next cycle.",
    modes=("general", "increase"),
    exact=False,
    guarantee="At most (L + 1) × OPT, or L × OPT in increase mode, where L is the most light edges in a broken cycle.",
    pseudocode=_pseudocode,
    steps=_steps,
    sample="tour",
    log_title="Disjoint broken cycles",
)
