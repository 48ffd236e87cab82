"""Run an algorithm at full speed, or record its steps for the player."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.shared.choosing import Choice, as_algorithm
from metric_repair.algorithms.shared.own_function import NotACoverError
from metric_repair.core.budget import Budget
from metric_repair.core.errors import InputError, NotApplicableError
from metric_repair.core.graph import Graph
from metric_repair.core.problem import Problem
from metric_repair.core.repair import Repair, certify
from metric_repair.core.steps import Outcome, Progress, Run, Step, Steps
from metric_repair.core.verifier import require_feasible
from metric_repair.core.wording import counted


@dataclass(frozen=True)
class Trace:
    """The steps of a run. If ``capped``, the closing step jumps over those that did not fit."""

    steps: tuple[Step, ...]
    capped: bool
    result: Repair
    algorithm: Algorithm

    def beside(self, best: Repair) -> "Trace":
        """With a closing step that sets the run against what an exact search knows of OPT."""
        size, closing = self.result.size, self.steps[-1]
        least, most = max(self.result.lower_bound, best.lower_bound), min(size, best.size)
        if not size:
            return self
        optimum = f"{least:,}" if least == most else f"from {least:,} to {most:,}"
        ratio = {"Ratio to OPT": f"{size / least:.3g}"} if 0 < least == most else {}
        text = _verdict(self.result, self.capped, f"{counted(size, 'change')}, where OPT is {optimum}")
        closing = replace(closing, text=text, facts={**closing.facts, "OPT": optimum, **ratio})
        return replace(self, steps=(*self.steps[:-1], closing))


def run_algorithm(
    problem: Problem,
    choice: Choice,
    *,
    budget: Budget,
    seed: int = 0,
    on_progress: Callable[[Progress], None] | None = None,
) -> Repair:
    """The verified repair that the algorithm finds."""
    run = Run(problem, budget, seed, on_progress=on_progress)
    algorithm = _applicable(choice, run)
    return certify(run, algorithm.name, _drive(algorithm.steps(run), lambda _: None))


def record(problem: Problem, choice: Choice, *, budget: Budget, seed: int = 0, max_steps: int = 2000) -> Trace:
    """The same run as `run_algorithm`, with at most ``max_steps`` steps, the opening and closing ones included."""
    run = Run(problem, budget, seed, watched=True)
    algorithm = _applicable(choice, run)
    first_line, *_, last_line = algorithm.pseudocode(problem.mode)
    steps = [_opening(first_line, problem.graph)]
    capped = False

    def keep(step: Step) -> None:
        nonlocal capped
        if len(steps) + 1 < max_steps:
            steps.append(step)
        else:
            capped, run.watched = True, False

    try:
        result = certify(run, algorithm.name, _drive(algorithm.steps(run), keep))
    except NotACoverError as refusal:
        heavy, light = (refusal.cycle.heavy,), refusal.cycle.light
        refusal.steps = (*steps, Step(last_line, str(refusal), added=refusal.support, heavy=heavy, light=light))
        raise
    closing = _closing(last_line, steps, result, capped)
    return Trace((*steps, closing), capped, result, algorithm)


def check_seed(seed: int) -> None:
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"The seed must be a whole number of zero or more, not {seed!r}.")


def _applicable(choice: Choice, run: Run) -> Algorithm:
    algorithm = as_algorithm(choice)
    check_seed(run.seed)
    if obstacle := algorithm.obstacle(run.problem):
        raise NotApplicableError(obstacle)
    require_feasible(run.problem)
    return algorithm


def _drive(steps: Steps, on_step: Callable[[Step], None]) -> Outcome:
    while True:
        try:
            on_step(next(steps))
        except StopIteration as end:
            return end.value


def _opening(line: str, graph: Graph) -> Step:
    size = f"{counted(graph.vertex_count, 'vertex', 'vertices')} and {counted(graph.edge_count, graph.edge_noun)}"
    return Step(
        line, f"The graph has {size}. The support, the set of {graph.edge_noun}s to change, is still empty.", True
    )


def _closing(line: str, steps: list[Step], result: Repair, capped: bool) -> Step:
    """The step that takes whatever the earlier ones left on show to the result."""
    support: set[int] = set()
    shown = result.original.weights.copy()
    for step in steps:
        support.difference_update(step.dropped)
        support.update(step.added)
        shown[list(step.weights)] = list(step.weights.values())
    cover = set(result.cover.tolist())
    moved = np.flatnonzero(shown != result.graph.weights)
    outdated = {name: "…" for step in steps for name in step.facts} if capped or not result.finished else {}
    return Step(
        line,
        _verdict(result, capped, str(result)),
        begins_iteration=True,
        added=tuple(sorted(cover - support)),
        dropped=tuple(sorted(support - cover)),
        weights=dict(zip(moved.tolist(), result.graph.weights[moved].tolist(), strict=True)),
        facts={**outdated, "Lower bound": f"{result.lower_bound:,}"},
    )


def _verdict(result: Repair, capped: bool, standing: str) -> str:
    if not result.size:
        return "No cycle is broken, so the graph is a metric already and nothing changes."
    lead = "The graph is now a metric"
    if not result.finished:
        lead = "The run ended early, so a quick fallback makes the graph a metric"
    elif capped:
        lead = "Skipping the remaining steps, the graph ends as a metric"
    spare = len(result.cover) - result.size
    if not spare:
        return f"{lead}: {standing}."
    keep = "keeps its weight" if spare == 1 else "keep their weights"
    support = counted(len(result.cover), result.graph.edge_noun)
    return f"{lead}: {standing}. Of the {support} in the support, {spare:,} {keep}."
