"""The default: DMR where that is optimal, and the certified solver elsewhere."""

from metric_repair.algorithms.dmr import DMR
from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.core.modes import MODES
from metric_repair.core.steps import Run, Steps


def _steps(run: Run) -> Steps:
    run.watched = False
    if not run.problem.freedom.rises:
        return (yield from DMR.steps(run))
    from metric_repair.solver import solve  # Slow to import.

    return solve(run)


AUTO = Algorithm(
    name="auto",
    title="Certified solver",
    idea="Search for a small repair and prove a lower bound at the same time, until the two meet or time runs out.",
    modes=MODES,
    exact=True,
    guarantee="Optimal if it finishes; otherwise within a proven gap.",
    pseudocode=lambda _: {"search": "close in on OPT from both sides", "return": "return the best repair found"},
    steps=_steps,
    sample="eurodist",
    playable=False,
)
