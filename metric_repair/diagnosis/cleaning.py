"""The recommended way to a metric for a noisy table: suspects first, and the nearest metric after.

The nearest metric alone spreads each gross error over all the entries around it, and suspects alone leave the noise.
"""

from dataclasses import dataclass

from metric_repair.core.budget import Budget
from metric_repair.core.problem import Problem
from metric_repair.core.revision import Revision
from metric_repair.core.verifier import require_feasible
from metric_repair.core.wording import counted
from metric_repair.diagnosis.nearest import Nearest, as_norm, find_nearest
from metric_repair.diagnosis.ranked_list import Suspect, Suspects

_SHARE_FOR_SUSPECTS = 0.6  # Of the time.


@dataclass(frozen=True, eq=False, repr=False)
class Cleaning(Revision):
    """Its changes are those of both steps together. ``nearest`` starts from the graph with the estimates in it."""

    suspects: Suspects
    estimated: list[Suspect]  # Those that are not locked.
    nearest: Nearest

    @property
    def finished(self) -> bool:
        return self.suspects.finished and self.nearest.finished

    @property
    def seconds(self) -> float:
        return self.nearest.seconds  # On the budget's clock, which both steps share.

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.suspects.notes, *self.nearest.notes)

    def __str__(self) -> str:
        first = f"{counted(len(self.estimated), 'suspect')} estimated, then " if self.estimated else ""
        return f"{first}{self.nearest}"


def clean(
    problem: Problem, norm: str = "l2", *, suspects: Suspects | None = None, choose_noise: bool = True, budget: Budget
) -> Cleaning:
    """Give each suspect its estimate, and then move to the nearest metric. Locked edges keep their weight.

    The ``suspects`` are looked for here, unless they are given: perhaps from before some of them were locked.
    """
    graph, budget = problem.graph, budget.for_work()
    if suspects is None:
        from metric_repair.diagnosis.suspects import find_suspects  # It loads the solver, which `verify` must not.

        as_norm(norm)  # Both faults would otherwise show only after the first search.
        require_feasible(Problem(graph.with_tolerance(0.0), locked=problem.locked))
        suspects = find_suspects(problem, choose_noise=choose_noise, budget=budget.for_work(_SHARE_FOR_SUSPECTS))
    estimated = [suspect for suspect in suspects.entries if suspect.edge not in problem.locked]
    weights = graph.weights.copy()
    weights[[suspect.edge for suspect in estimated]] = [suspect.estimate for suspect in estimated]
    nearest = find_nearest(problem.about(graph.with_weights(weights)), norm, budget=budget)
    return Cleaning(graph, nearest.graph, suspects, estimated, nearest)
