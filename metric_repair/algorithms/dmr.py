"""Decrease Metric Repair: lower each heavy edge to the distance between its ends.

Optimal in decrease mode, in the time of one all-pairs shortest-path computation (appendix A of the paper).
"""

from collections.abc import Iterator

import numpy as np

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.narration import MOST_ANSWERS, ask
from metric_repair.core.numbers import show_number
from metric_repair.core.report import Report, check_problem
from metric_repair.core.steps import Guarantee, Outcome, Run, Step, Steps
from metric_repair.core.wording import counted

_PSEUDOCODE = {
    "start": "S ← ∅",
    "distances": "d ← the lengths of all shortest paths",
    "heavy": "for each edge uv with w(uv) > d(u, v), worst first:",
    "lower": "  w(uv) ← d(u, v); add uv to S",
    "return": "return w",
}


def _steps(run: Run) -> Steps:
    graph = run.graph
    report = check_problem(run.problem)
    support = graph.mask(report.heavy_edges.indices)
    if run.watched:
        yield from _narrate(run, report)
    units = np.where(support, report.distances, graph.units)
    noun = graph.edge_noun
    if not run.problem.freedom.rises:
        guarantee = Guarantee(1, f"Optimal: every heavy {noun} must fall, and nothing else changes.")
        return Outcome(support, len(report.heavy_edges), units, guarantee=guarantee)
    guarantee = Guarantee(None, f"None in general mode: raising one light {noun} may mend many heavy ones.")
    return Outcome(support, int(support.any()), units, guarantee=guarantee)


def _narrate(run: Run, report: Report) -> Iterator[Step]:
    graph, heavy, deficits = run.graph, report.heavy_edges.indices, report.deficit_units
    noun = graph.edge_noun
    yield Step(
        "distances",
        f"Find the shortest path between the ends of every {noun}. An {noun} that is longer than that path is heavy; "
        f"this graph has {counted(len(heavy), f'heavy {noun}') if len(heavy) else 'none'}.",
        facts={f"Heavy {noun}s left": f"{len(heavy):,}"},
    )
    for place, edge in enumerate(heavy):
        if not run.watched:
            return
        cycle = report.heavy_edges[place]
        coming = heavy[place : place + MOST_ANSWERS + 1]
        ties = coming[deficits[coming] >= deficits[edge] - graph.scale.slack(graph.units[edge])]
        question = ask(f"Which {noun} now exceeds its shortest detour by the most?", ties.tolist())
        yield Step("heavy", f"{cycle}.", True, heavy=(cycle.heavy,), light=cycle.light, question=question)
        yield Step(
            "lower",
            f"Lower {graph.edge_name(edge)} from {show_number(cycle.weight)} to {show_number(cycle.length)}. "
            "It now ties with its detour, so no shortest path gets any shorter.",
            added=(cycle.heavy,),
            weights={cycle.heavy: cycle.length},
            facts={f"Heavy {noun}s left": f"{len(heavy) - place - 1:,}"},
            chosen=(cycle.heavy,),
            light=cycle.light,
        )


DMR = Algorithm(
    name="dmr",
    title="DMR",
    idea="Lower every edge that is longer than a detour to the length of its shortest detour. "
    "When weights may only fall, nothing smaller works.",
    modes=("decrease", "general"),
    exact=False,
    guarantee="Optimal in decrease mode. Valid in general mode, with no guarantee.",
    pseudocode=lambda _: _PSEUDOCODE,
    steps=_steps,
    sample="tour",
    modes_with_locks=("decrease",),
)
